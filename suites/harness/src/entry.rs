//! A suite's program, from its arguments to its exit status.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, ensure};
use rsarng::cli::files::{FileId, Replacement, check_unshared, is_replaced};
use rsarng::cli::rank_from_env;
use rsarng_verdict::{Conclusion, Job, Rows, Verdict, format_jobs};

use crate::case::conclude;
use crate::options::{Common, parse};
use crate::outputs::{cannot_write, keep_apart};
use crate::source::SourceStatus;
use crate::text::{command_line, flag, option, say, warn};
use crate::{
    Coverage, Demand, Driver, Input, Origin, Run, SizedJob, SourceKind, SourceSpec, cleanup,
    fit_jobs, is_usage, remarks, usage, warn_of_idle_options,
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
        Some(_) => prepare(driver, common, &spec::<D>(common)?)?.1,
        None => driver.suite().jobs(common.job.as_slice())?,
    };
    print_jobs(&Vec::from_iter(jobs.into_iter().map(|sized| sized.job)))
}

/// What `--list-jobs` prints.
pub fn print_jobs(jobs: &[Job]) -> Result<ExitCode> {
    match io::stdout().write_all(format_jobs(jobs).as_bytes()) {
        // A reader that stops early, such as `head`, has all that it wants.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(ExitCode::SUCCESS),
    }
}

fn spec<D: Driver>(common: &Common) -> Result<SourceSpec> {
    let source = &common.source;
    let unnamed = common.load_state.is_none() && !source.names_a_source();
    let stdin = common.stdin || (D::READS_STDIN && unnamed);
    let spec = source.spec(stdin, common.load_state.as_deref(), D::BUILT_IN)?;
    ensure!(
        spec.arrangement.is_none_or(|it| it.order.is_some()),
        usage(
            "--vary needs --interleave or --first here; rsarng-check runs all three arrangements"
        )
    );
    Ok(spec)
}

/// Makes the source ready to be read, and sizes the jobs to it.
fn prepare<D: Driver>(
    driver: &mut D,
    common: &Common,
    spec: &SourceSpec,
) -> Result<(Input, Vec<SizedJob>)> {
    let (suite, access) = (driver.suite(), common.source.access(D::BUILT_IN));
    let mut input = Input::new(spec.clone(), access, suite.reads())?;
    let jobs = fit_jobs(suite, &mut input, common.job.as_slice())?;
    Ok((input, jobs))
}

/// Refuses outputs that would overwrite the input, each other, or those of another rank.
fn check_outputs(driver: &impl Driver, common: &Common, spec: &SourceSpec) -> Result<()> {
    let mut outputs = driver.outputs();
    outputs.extend(common.rows.as_deref().map(|path| ("--rows", path)));
    outputs.extend(common.status.as_deref().map(|path| ("--status", path)));
    let state = common.load_state.as_deref();
    let mut inputs = Vec::from_iter(common.source.file_read());
    inputs.push(match spec.kind {
        SourceKind::Stdin => ("standard input", FileId::of_fd(io::stdin())),
        _ => ("--load-state", state.and_then(FileId::of_path)),
    });
    keep_apart(&outputs, &inputs)?;
    if common.source.generator.streams_by_rank() {
        for (_, path) in outputs {
            check_unshared(path, rank_from_env()?, spec.stream)?;
        }
    }
    Ok(())
}

fn test<D: Driver>(driver: &mut D, common: &Common, program: &[String]) -> Result<ExitCode> {
    cleanup::catch_signals()?;
    let spec = spec::<D>(common)?;
    check_outputs(driver, common, &spec)?;
    let prepared = prepare(driver, common, &spec);
    let prepared = match prepared.and_then(|ready| driver.vet(&ready.1).map(|()| ready)) {
        Err(error) if is_usage(&error) => return Err(error),
        prepared => prepared,
    };
    let rows_file = common.rows.as_deref().map(empty).transpose()?;
    warn_of_idle_options(driver.suite(), &spec);
    if let Some(recipe) = spec.recipe().filter(|_| !common.quiet) {
        let idle = common.source.generator.idle_warnings(&recipe, false);
        (recipe.warning().iter().chain(&idle)).for_each(|warning| warn(warning));
    }

    let (facts, status) = (driver.suite().facts(), common.status.clone());
    let status = Arc::new(SourceStatus::new(status));
    let mut rows = Rows {
        version: facts.name.into(),
        command: repeat_command(driver, common, program, &spec),
        rows: Vec::new(),
        verdict: Verdict::Invalid,
    };
    let mut ending = String::new();
    let conclusion = match prepared {
        Err(error) => Conclusion::invalid(&format!("{error:#}")),
        Ok((input, jobs)) => {
            status.readings().demand = Demand::of(&jobs);
            let mut run = Run {
                jobs,
                version: rows.version,
                origin: Origin::new(spec, common.source.access(D::BUILT_IN)),
                input,
                wants_rows: common.job.is_some() || common.rows.is_some(),
                has_verdict: true,
                feeds_no_more_than_needed: false,
                facts,
                rows: Vec::new(),
                status: status.clone(),
                feeder: None,
                opened: false,
            };
            let repeat = format!("To repeat: {}\n", rows.command);
            let Some(conclusion) = perform(driver, common, &mut run, &repeat)? else {
                return Ok(ExitCode::SUCCESS);
            };
            ending.extend(run.opened.then(|| format!("\n{repeat}\n")));
            (rows.version, rows.rows) = (run.version, run.rows);
            conclusion
        }
    };

    status.publish()?;
    if let Some((mut file, path)) = rows_file {
        rows.verdict = conclusion.verdict;
        (file.write_all(rows.to_string().as_bytes())).with_context(|| cannot_write(path))?;
    }
    say(&(ending + &conclusion.text))?;
    Ok(conclusion.verdict.into())
}

/// Says `first`, and runs the driver. `None` if its task was not a test.
fn perform(
    driver: &mut impl Driver,
    common: &Common,
    run: &mut Run,
    first: &str,
) -> Result<Option<Conclusion>> {
    let outcome = say(first).and_then(|()| {
        let outcome = catch_unwind(AssertUnwindSafe(|| driver.run(run)));
        outcome.unwrap_or_else(|_| Err(anyhow!("the suite crashed")))
    });
    // Read before the source is stopped, which would look like its failure.
    let fault = run.status.fault();
    cleanup::finish();
    let (suite, only) = (driver.suite(), common.job.as_slice());
    let mut remarks = remarks(suite, only);
    remarks.extend(Coverage::of(suite, only).and_then(Coverage::remark));
    match (fault, outcome) {
        (_, Err(error)) if is_usage(&error) => Err(error),
        (None, Ok(())) if !run.has_verdict => Ok(None),
        (fault, outcome) => Ok(Some(conclude(run, suite, fault, outcome, remarks))),
    }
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
    spec: &SourceSpec,
) -> String {
    let parts = [
        program.to_vec(),
        driver.own_arguments(),
        driver.suite().locations(),
        driver.suite().arguments(),
        option("--job", common.job.as_ref()),
        flag("--", D::SCRIPT && spec.is_generator()),
        spec.arguments(),
        common.source.speed_arguments(),
    ];
    command_line(&parts.concat())
}
