//! `rsarng-check SUITE`: plans a run, or finds it begun, and does this runner's share.

use std::path::Path;
use std::process::{Command, Stdio};
use std::thread::available_parallelism;

use anyhow::{Context, Result, bail, ensure};
use rsarng::cli::UsageError;
use rsarng::{Kernel, Word};
use rsarng_verdict::{Job, Verdict, parse_jobs};

use crate::cli::{Request, option};
use crate::folder::Folder;
use crate::fresh::Subject;
use crate::output::{Run, text};
use crate::plan::{FORMAT, Plan, PlannedJob};
use crate::progress::Progress;
use crate::review::Review;
use crate::rules::Rules;
use crate::runner::Runner;
use crate::shard::Shard;
use crate::suite::Tools;
use crate::{locate, say};

pub fn check(request: Request) -> Result<Verdict> {
    let (plan, tools) = prepare(&request)?;
    let common = &request.common;
    let folder = Folder::open_or_create(Path::new(&common.out), &plan)?;
    agree(plan, &folder, common.generator.has_seed())?;

    let shard = common.shard.unwrap_or(Shard::WHOLE);
    let cores = || available_parallelism().map_or(1, usize::from);
    let slots = common.jobs.unwrap_or_else(cores);
    // One rank speaks for all.
    let silent = shard.together && shard.index > 0;
    let runners = if shard.together { shard.count } else { 1 };
    let progress = Progress::new(&folder.plan, slots.saturating_mul(runners), common.quiet);
    let signal = Runner::new(&folder, &tools, &shard.queue(&folder.plan), slots, progress)
        .and_then(Runner::run)
        .context("stopped, to be resumed by the same command")?;

    let claim = folder.claim_summary()?;
    let run = Run {
        review: Review::of(&folder)?,
        folder,
    };
    run.save()?;
    drop(claim);
    let summary = if silent {
        String::new()
    } else {
        text::summary(&run, &locate::as_typed(tools))
    };
    let said = say(&(summary + &run.review.last_line()));
    if let Some(signal) = signal {
        // Dying of the signal stops a shell's loop over runs too.
        signal_hook::low_level::emulate_default_handler(signal)?;
    }
    said.map(|()| run.review.verdict)
}

fn prepare(request: &Request) -> Result<(Plan, Tools)> {
    let Request { suite, common, .. } = request;
    let recipe = common.generator.resolve()?;
    ensure!(
        !common.out.is_empty(),
        UsageError("--out needs the name of a folder".into())
    );
    let word = recipe.options.word;
    ensure!(
        word.bytes() == 4 || (suite.is_testu01() && word == Word::Double),
        UsageError("this suite needs uniform bits: use --word top or low".into())
    );
    let generator = Subject::new(&recipe, request.job_words)?;
    let tuning = [
        option("--threads", (recipe.threads > 1).then_some(recipe.threads)),
        option(
            "--kernel",
            (recipe.kernel != Kernel::best()).then_some(recipe.kernel),
        ),
    ]
    .concat();
    let suite_paths = request.paths.clone();
    let tools = Tools {
        suite_paths,
        tuning,
        ..locate::tools(*suite)?
    };

    let jobs = select_jobs(&tools, &request.options, &common.only)?;
    let results: usize = jobs.iter().map(|job| suite.chances(job.results)).sum();
    let plan = Plan {
        format: FORMAT,
        rsarng: env!("CARGO_PKG_VERSION").into(),
        suite: *suite,
        suite_options: request.options.clone(),
        only: common.only.clone(),
        seeds: common.seeds,
        generator,
        rules: Rules::new(*suite, results * common.seeds as usize),
        jobs: jobs.into_iter().map(PlannedJob::from).collect(),
    };
    plan.validate()
        .context("the suite's job list is unusable")?;
    Ok((plan, tools))
}

/// All the jobs, or those named. The suite is asked for each by itself, since a size that is too
/// small for one job may suit another.
fn select_jobs(tools: &Tools, options: &[String], only: &[String]) -> Result<Vec<Job>> {
    if only.is_empty() {
        return list_jobs(tools, options);
    }
    let mut jobs: Vec<Job> = Vec::new();
    for id in only {
        let listed = list_jobs(tools, &[options, &option("--job", Some(id))].concat())?;
        let job = listed.into_iter().find(|job| job.id == *id);
        ensure!(
            jobs.iter().all(|job| job.id != *id),
            UsageError(format!("--only names {id} twice"))
        );
        jobs.push(job.ok_or_else(|| UsageError(format!("the suite has no job {id:?}")))?);
    }
    Ok(jobs)
}

/// Also has the suite vet its options, before a folder is made for them.
fn list_jobs(tools: &Tools, options: &[String]) -> Result<Vec<Job>> {
    let words = tools.call(options);
    let program = &tools.program;
    let output = Command::new(program)
        .args(&words[1..])
        .arg("--list-jobs")
        .stdin(Stdio::null())
        .output();
    let output = output.with_context(|| format!("cannot start {program}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    let cause = complaint
        .lines()
        .next()
        .unwrap_or_default()
        .trim_start_matches("error: ");
    match output.status.code() {
        Some(0) => parse_jobs(&String::from_utf8_lossy(&output.stdout))
            .with_context(|| format!("{program} --list-jobs")),
        Some(2) => bail!(UsageError(cause.into())),
        _ => bail!(
            "{program} --list-jobs ended with {}: {cause}",
            output.status
        ),
    }
}

/// Refuses a folder that holds another run than `wanted`. A seed that was not given is the folder's.
fn agree(mut wanted: Plan, Folder { path, plan }: &Folder, seeded: bool) -> Result<()> {
    if !seeded {
        wanted.generator.start.seed = plan.generator.start.seed;
    }
    let path = path.display();
    ensure!(
        wanted.command() == plan.command(),
        UsageError(format!(
            "{path} holds a different run; choose another --out\n  it holds:  {}\n  you asked: {}",
            plan.command(),
            wanted.command()
        ))
    );
    ensure!(
        wanted.same_jobs(plan),
        UsageError(format!(
            "{path} holds a different run: the suite had other jobs then; choose another --out"
        ))
    );
    Ok(())
}
