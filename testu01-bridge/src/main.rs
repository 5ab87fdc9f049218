//! `rsarng-testu01`: TestU01's batteries on the generator, in one process, under the suites'
//! contract (`docs/contract.md`).

mod args;
mod battery;
mod judge;
mod shim;
mod source;
mod tables;

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use rsarng::Word;
use rsarng::cli::Recipe;
use rsarng_verdict::{Conclusion, Job, Rows, Verdict, format_jobs};

use crate::args::{Args, TESTU01};
use crate::battery::Battery;
use crate::source::Source;

const VERSION: &str = "TestU01 1.2.3";

/// A run whose options have all been checked.
struct Run {
    battery: Battery,
    tests: Vec<usize>,
    jobs: Vec<Job>,
    bits: u64,
    source: Source,
    command: String,
    rows_file: Option<File>,
}

fn main() -> ExitCode {
    match prepare(&Args::parse()) {
        Ok(None) => ExitCode::SUCCESS,
        Ok(Some(run)) => run.finish().unwrap_or_else(unwritten).into(),
        Err(error) => {
            tell(&format!("rsarng-testu01: {error:#}"));
            ExitCode::from(2)
        }
    }
}

fn unwritten(error: io::Error) -> Verdict {
    if error.kind() != io::ErrorKind::BrokenPipe {
        tell(&format!(
            "rsarng-testu01: cannot write the results: {error}"
        ));
    }
    Verdict::Invalid
}

fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Errors here are wrong usage. `--list-jobs` leaves nothing to run.
fn prepare(args: &Args) -> Result<Option<Run>> {
    let bits = args.battery.bits(args.bits)?;
    let (tests, jobs) = args.selected(bits)?;
    if args.list_jobs {
        // A reader that stops early, such as `head`, has all that it wants.
        match io::stdout().write_all(format_jobs(&jobs).as_bytes()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error)?,
            _ => return Ok(None),
        }
    }
    let (source, recipe) = open_source(args)?;
    // Emptied now, so that a crash cannot leave an earlier run's verdict.
    let create = |path| File::create(path).with_context(|| format!("cannot write {path:?}"));
    Ok(Some(Run {
        battery: args.battery,
        tests,
        jobs,
        bits,
        source,
        command: args.command(recipe.as_ref()),
        rows_file: args.rows.as_ref().map(create).transpose()?,
    }))
}

fn open_source(args: &Args) -> Result<(Source, Option<Recipe>)> {
    if args.stdin {
        ensure!(
            args.generator.is_empty(),
            "--stdin takes no generator options"
        );
        ensure!(
            !io::stdin().is_terminal(),
            "--stdin needs a pipe or a file, not a terminal"
        );
        return Ok((Source::input(io::stdin()), None));
    }
    let recipe = args.generator.resolve()?;
    ensure!(
        recipe.options.word != Word::Cipher,
        "--word cipher is not uniform as bits: use top, low or double"
    );
    if let Some(warning) = recipe.warning() {
        tell(&warning);
    }
    Ok((Source::generator(recipe.generator()?), Some(recipe)))
}

impl Run {
    fn finish(mut self) -> io::Result<Verdict> {
        let mut out = io::stdout();
        let repeat = format!("To repeat: {}\n", self.command);
        writeln!(out, "{TESTU01}\n{repeat}")?;
        out.flush()?;

        let start = Instant::now();
        let results = shim::run(&mut self.source, self.battery, &self.tests, self.bits);
        let seconds = start.elapsed().as_secs_f64();
        let (rows, mut conclusion) = match results {
            Some(results) => judge::judge(&self.battery.name(), &self.jobs, &results),
            None => (Vec::new(), Conclusion::invalid(&self.source.ending())),
        };

        if let Some(mut file) = self.rows_file {
            let rows = Rows {
                version: VERSION.into(),
                command: self.command,
                rows,
                verdict: conclusion.verdict,
            };
            if let Err(error) = file.write_all(rows.to_string().as_bytes()) {
                conclusion = Conclusion::invalid(&format!("cannot write the rows: {error}"));
            }
        }
        let share = 100.0 * self.source.busy.as_secs_f64() / seconds;
        writeln!(out, "\nThe generator took {share:.1}% of {seconds:.1} s.")?;
        writeln!(out, "{TESTU01}\n{repeat}\n{}", conclusion.text)?;
        Ok(conclusion.verdict)
    }
}
