//! A suite's program, from its arguments to its exit status.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use rsarng::cli::files::{FileId, Replacement, check_unshared, is_replaced};
use rsarng::cli::rank_from_env;
use rsarng_verdict::{Conclusion, Job, Rows, Verdict, format_jobs};

use crate::case::conclude;
use crate::options::{Common, parse};
use crate::outputs::{cannot_write, keep_apart};
use crate::source::Gauge;
use crate::text::{command_line, flag, option, say, warn};
use crate::{
    Demand, Driver, Kind, Origin, Run, caveats, cleanup, is_usage, select, usage,
    warn_of_idle_options,
};

/// Runs the suite `D`. `program` is the start of the command that did so, and `arguments` the rest.
pub fn main<D: Driver>(program: &[String], arguments: Vec<OsString>) -> ExitCode {
    let start = || {
        let (mut driver, common) = parse::<D>(&command_line(program), arguments)?;
        match common.list_jobs {
            true => list_jobs(&mut driver, &common),
            false => test(&mut driver, &common, program),
        }
    };
    exit(start())
}

/// The status for an outcome. Wrong usage goes to stderr, and any other error is the last line.
pub fn exit(outcome: Result<ExitCode>) -> ExitCode {
    match outcome.inspect_err(|_| cleanup::yield_to_signal()) {
        Ok(status) => status,
        Err(error) if is_usage(&error) => {
            warn(&format!("error: {error:#}"));
            ExitCode::from(2)
        }
        Err(error) => {
            let line = Conclusion::invalid(&format!("{error:#}")).text;
            if say(&line).is_err() {
                warn(&line);
            }
            Verdict::Invalid.into()
        }
    }
}

fn list_jobs<D: Driver>(driver: &mut D, common: &Common) -> Result<ExitCode> {
    let jobs = match common.source.file {
        Some(_) => {
            let origin = origin(driver, common)?;
            select(driver.suite(), &origin, common.job.as_slice())?
        }
        None => driver.suite().jobs(common.job.as_slice())?,
    };
    print_jobs(&Vec::from_iter(jobs.into_iter().map(|sized| sized.job)))
}

/// What `--list-jobs` prints.
#[doc(hidden)]
pub fn print_jobs(jobs: &[Job]) -> Result<ExitCode> {
    match io::stdout().write_all(format_jobs(jobs).as_bytes()) {
        // A reader that stops early, such as `head`, has all that it wants.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(ExitCode::SUCCESS),
    }
}

fn origin<D: Driver>(driver: &mut D, common: &Common) -> Result<Origin> {
    let source = &common.source;
    let unnamed = common.load_state.is_none() && !source.names_a_source();
    let stdin = common.stdin || source.is_dash() || (D::READS_STDIN && unnamed);
    let origin = source.resolve(stdin, common.load_state.as_deref(), D::BUILT_IN)?;
    Ok(origin.read_by(driver.suite().facts()))
}

fn test<D: Driver>(driver: &mut D, common: &Common, program: &[String]) -> Result<ExitCode> {
    cleanup::catch_signals()?;
    let origin = origin(driver, common)?;
    let mut outputs = driver.outputs();
    outputs.extend(common.rows.as_deref().map(|path| ("--rows", path)));
    outputs.extend(common.status.as_deref().map(|path| ("--status", path)));
    let mut inputs = Vec::from_iter(common.source.file_read());
    inputs.push(match origin.kind {
        Kind::Stdin => ("standard input", FileId::of_fd(io::stdin())),
        _ => (
            "--load-state",
            common.load_state.as_deref().and_then(FileId::of_path),
        ),
    });
    keep_apart(&outputs, &inputs)?;
    if let (Kind::Generator(recipe), true) =
        (&origin.kind, common.source.generator.streams_by_rank())
    {
        for (_, path) in outputs {
            check_unshared(path, rank_from_env()?, recipe.options.stream)?;
        }
    }
    let jobs = select(driver.suite(), &origin, common.job.as_slice());
    let jobs = match jobs.and_then(|jobs| driver.vet(&jobs).map(|()| jobs)) {
        Err(error) if is_usage(&error) => return Err(error),
        jobs => jobs,
    };
    let rows_file = common.rows.as_deref().map(empty).transpose()?;
    warn_of_idle_options(driver.suite());
    if let (Kind::Generator(recipe), false) = (&origin.kind, common.quiet) {
        let idle = common.source.generator.idle_warnings(recipe, false);
        (recipe.warning().iter().chain(&idle)).for_each(|warning| warn(warning));
    }

    let command = repeat_command(driver, common, program, &origin);
    let (facts, notes) = (
        driver.suite().facts(),
        caveats(driver.suite(), common.job.as_slice()),
    );
    let mut run = Run {
        jobs: Vec::new(),
        version: facts.name.into(),
        origin,
        wants_rows: common.job.is_some() || common.rows.is_some(),
        has_verdict: true,
        facts,
        rows: Vec::new(),
        gauge: Arc::new(Gauge::new(common.status.clone())),
        feeder: None,
        opened: false,
    };
    let outcome = jobs.and_then(|jobs| {
        run.origin.demand = Demand::of(&jobs);
        run.jobs = jobs;
        say(&format!("To repeat: {command}\n"))?;
        let outcome = catch_unwind(AssertUnwindSafe(|| driver.run(&mut run)));
        outcome.unwrap_or_else(|_| Err(anyhow!("the suite crashed")))
    });
    // Read before the source is stopped, which would look like its failure.
    let fault = run.gauge.fault();
    cleanup::finish();
    let conclusion = match (fault, outcome) {
        (_, Err(error)) if is_usage(&error) => return Err(error),
        (None, Ok(())) if !run.has_verdict => return Ok(ExitCode::SUCCESS),
        (fault, outcome) => conclude(&mut run, driver.suite(), fault, outcome, notes),
    };

    run.gauge.publish()?;
    if let Some((mut file, path)) = rows_file {
        let rows = Rows {
            version: run.version,
            command: command.clone(),
            rows: run.rows,
            verdict: conclusion.verdict,
        };
        (file.write_all(rows.to_string().as_bytes())).with_context(|| cannot_write(path))?;
    }
    let repeat = match run.opened {
        true => format!("\nTo repeat: {command}\n\n"),
        false => String::new(),
    };
    say(&(repeat + &conclusion.text))?;
    Ok(conclusion.verdict.into())
}

/// The rows file is emptied at the start, so that a killed run cannot leave an earlier verdict.
fn empty(path: &Path) -> Result<(File, &Path)> {
    let file = match is_replaced(path) {
        true => File::create(path),
        false => Replacement::begin(path).and_then(|direct| direct.file().try_clone()),
    };
    let file = file.map_err(|error| usage(format!("{}: {error}", cannot_write(path))))?;
    Ok((file, path))
}

fn repeat_command<D: Driver>(
    driver: &mut D,
    common: &Common,
    program: &[String],
    origin: &Origin,
) -> String {
    let is_generator = matches!(origin.kind, Kind::Generator(_));
    let parts = [
        program.to_vec(),
        driver.own_arguments(),
        driver.suite().locations(),
        driver.suite().arguments(),
        option("--job", common.job.as_ref()),
        flag("--", D::SCRIPT && is_generator),
        origin.arguments(),
        common.source.speed_arguments(),
    ];
    command_line(&parts.concat())
}
