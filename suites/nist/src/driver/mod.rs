//! The suite as a program: the built-in tests, the user's `assess`, and input files for it.
//!
//! Each built-in test is a job, which `rsarng-check` can resume and retest by itself. `assess`
//! runs all its tests as one job.

mod assess;
mod built_in;
mod faults;
mod files;
mod fit;
mod lengths;
mod memory;
mod options;
mod report;

use std::io::Read;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::thread::available_parallelism;

use anyhow::{Result, bail, ensure};
use rsarng::cli::files::is_replaced;
use rsarng_harness::text::{option, say};
use rsarng_harness::{Definition, Driver, Facts, Run, Scratch, SizedJob, Suite, TableHead, usage};
use rsarng_verdict::Grade;

use crate::table::Line;
use crate::{Finding, Test};
use faults::Faults;
use files::Format;
pub use options::Options;
use options::{ASSESS, Task};

/// The one job of `assess`.
const WHOLE: &str = "all";

pub const FACTS: Facts = Facts {
    two_sided: false,
    suspect_chance: 1e-3,
    // The one job of `assess` has a p-value in every row.
    may_ignore: |row| row.job != WHOLE && row.p.is_nan(),
    // At the limit for failing, the χ² of ten small counts understates the chance up to fourfold.
    is_final: |row| row.p < 1e-8 || row.p.is_nan(),
    ..Facts::two_sided("nist", crate::FAIL_BELOW)
};

#[doc(hidden)]
pub const DEFINITION: Definition = Definition {
    example: "--file random.bin",
    stand_in: Some("nist-sts.sh"),
    other_jobs: Some("assess and the built-in tests never share a folder"),
    plot_note: Some(
        "The STS's p-values come from counts, so they fall on steps, and only small ones are bad.",
    ),
    table: Some(TableHead {
        title: "NIST's table of proportions",
        note: "C1 to C10 count the sequences whose p-values fell in each tenth of the unit interval. \
               The p-value says how evenly they fell, or is that of the only sequence. The proportion \
               is of the sequences with p ≥ 0.01. NIST's stars play no part in the verdict, because \
               a perfect generator often gets one.",
        columns: Line::HEADS,
    }),
    ..Definition::new::<Options, Nist>(&FACTS, "NIST STS", "The NIST Statistical Test Suite", 13)
};

const EXAMPLES: &str = "\
Examples:
  nist-sts.sh -- --seed 1
  nist-sts.sh --file bits.txt
  nist-sts.sh --assess ~/sts-2.1.2/assess --sequences 100 -- --seed 1
  nist-sts.sh --output input.bin -- --seed 1";

/// Runs the 15 tests of NIST SP 800-22, and ends with PASS, FAIL or INVALID
#[derive(clap::Parser)]
#[command(after_help = EXAMPLES)]
pub struct Nist {
    #[command(flatten)]
    options: Options,

    /// Write each sequence's p-values to FILE, one line for each
    #[arg(long, value_name = "FILE")]
    p_values: Option<PathBuf>,

    /// Test at most N sequences at once [default: one for each core]
    #[arg(long, value_name = "N")]
    cores: Option<NonZero<usize>>,

    /// The form of the input file for assess
    #[arg(long, value_name = "FORM", default_value = "binary", help_heading = ASSESS)]
    format: Format,

    /// Keep the input for assess in FILE. With no assess that is the whole task: status 0, no verdict
    #[arg(short, long, value_name = "FILE", help_heading = ASSESS)]
    output: Option<PathBuf>,
}

impl Driver for Nist {
    const SCRIPT: bool = true;

    fn suite(&mut self) -> &mut dyn Suite {
        self.options.keeps_input = self.output.is_some();
        self.options.ascii = self.format == Format::Ascii;
        &mut self.options
    }

    fn own_arguments(&self) -> Vec<String> {
        let format = option(
            "--format",
            (self.format == Format::Ascii).then_some("ascii"),
        );
        [
            format,
            option("--output", self.output.as_deref().map(Path::display)),
        ]
        .concat()
    }

    fn outputs(&self) -> Vec<(&'static str, &Path)> {
        let named = [("--output", &self.output), ("--p-values", &self.p_values)];
        named
            .into_iter()
            .filter_map(|(name, path)| Some((name, path.as_deref()?)))
            .collect()
    }

    fn vet(&self, _: &[SizedJob]) -> Result<()> {
        if let Some(path) = self.output.as_ref().filter(|path| !is_replaced(path)) {
            bail!(usage(format!(
                "--output must be a regular file: {}",
                path.display()
            )));
        }
        ensure!(
            self.p_values.is_none() || self.options.task() == Task::BuiltIn,
            usage(
                "--p-values needs the built-in tests, so not --output or assess; --like-assess gives the numbers of assess"
            )
        );
        Ok(())
    }

    fn run(&self, run: &mut Run) -> Result<()> {
        run.version = "NIST STS".into();
        match (self.options.task(), &self.output) {
            (Task::Assess, _) => self.run_assess(run),
            (_, Some(path)) => self.write_only(run, path),
            (_, None) => {
                let cores = self
                    .cores
                    .or(available_parallelism().ok())
                    .map_or(1, usize::from);
                built_in::run(run, &self.options, cores, self.p_values.as_deref())
            }
        }
    }
}

impl Nist {
    fn write_only(&self, run: &mut Run, path: &Path) -> Result<()> {
        ensure!(
            !run.wants_rows,
            "with no assess, --output only writes the file: leave it out, or give --assess PATH"
        );
        let jobs = run.jobs.clone();
        files::write_input(run.open_unwatched(&jobs)?, jobs[0].bytes, self.format, path)?;
        run.has_verdict = false;
        say(&assess::instructions(path, &self.options, self.format)?)
    }

    fn run_assess(&self, run: &mut Run) -> Result<()> {
        let (options, format) = (&self.options, self.format);
        let program = assess::PROGRAM.find(options.assess.as_deref())?;
        run.version = format!("NIST STS {}", assess::version(&program));
        let battery = options.battery(&Test::ALL)?;
        if let Some(bias) = options.bias(&battery) {
            bail!(
                "{bias}; --built-in judges this size, and --like-assess prints the table of assess"
            );
        }
        let (jobs, scratch) = (run.jobs.clone(), Scratch::new()?);
        let file = self.output.clone().unwrap_or(scratch.path().join("input"));
        // The report of `assess` cannot show one faulty sequence, so the built-in tests look for it
        // on the way. They do without the Fourier transform, which may need gigabytes.
        let mut tests = Test::ALL.to_vec();
        tests.retain(|&test| test != Test::Fft);
        let (screen, mut source) = (options.battery(&tests)?, run.open(&jobs)?);
        let mut faults = Faults::new(&screen, options.sequences());
        files::replace(&file, |write| {
            let read = |bytes: &mut [u8]| {
                source.read_exact(bytes)?;
                write(&format.spell(bytes))
            };
            screen.run(options.sequences(), 1, read, |p_values| {
                faults.add(p_values);
                Ok(())
            })
        })?;
        drop(source);
        let call = assess::Call {
            program: &program,
            folder: scratch.path(),
            file: &file,
            options,
            format,
        };
        let report = call.run(run)?;
        say(report.trim_end())?;
        let counts = report::counts(&report, battery.rows(), options.sequences())?;
        let lines = counts.iter().zip(battery.rows());
        run.record_table(lines.map(|(&counts, row)| Line::new(counts, true).cells(&row.name)));
        for (row, finding) in battery
            .rows()
            .iter()
            .zip(battery.findings_of_report(options.sequences(), &counts))
        {
            record(run, WHOLE, &row.name, &finding);
        }
        let fault = faults.record(run, Some(WHOLE), options.stride());
        fault.map_or(Ok(()), |line| say(&line))
    }
}

fn record(run: &mut Run, job: &str, name: &str, finding: &Finding) {
    match *finding {
        // The rows of this suite have nine digits.
        Finding::P(p) => run.record(job, name, format!("{p:.8e}").parse().unwrap_or(p)),
        Finding::Ignored(_) => run.record_graded(job, name, f64::NAN, Grade::Ignored),
        Finding::Invalid => run.record_graded(job, name, f64::NAN, Grade::Invalid),
    };
}
