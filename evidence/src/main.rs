//! `make evidence`, `make judge` and `make compare-fast`: they make the runs that have no record
//! yet, keep the records, and write the pages.

mod arguments;
mod claims;
mod compare;
mod files;
mod headline;
mod judge;
mod margin;
mod markdown;
mod page;
mod parallel;
mod record;
mod repeats;
mod rivals;
mod runner;
mod setup;
mod survey;
mod workplace;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::thread::available_parallelism;

use anyhow::{Result, bail, ensure};
use clap::{Parser, Subcommand};

use claims::List;
use workplace::Workplace;

/// Runs the claims in evidence/claims.toml that have no record yet, and rewrites the pages that
/// docs/studies has about them. After an interruption, the same command resumes.
#[derive(Parser)]
struct Args {
    /// The runs to do, in this order; `margin` is the study of small copies [default: all]
    ids: Vec<String>,
    /// Only rewrite the pages
    #[arg(long, conflicts_with = "ids")]
    page: bool,
    /// Jobs at once [default: one for each core]
    #[arg(short, long, value_name = "N", global = true)]
    jobs: Option<NonZeroUsize>,
    /// The checkout
    #[arg(long, value_name = "DIR", default_value = ".", global = true)]
    root: PathBuf,
    /// The runner [default: the rsarng-check beside this program]
    #[arg(long, value_name = "PATH", global = true)]
    check: Option<PathBuf>,
    #[command(subcommand)]
    other: Option<Other>,
}

#[derive(Subcommand)]
enum Other {
    /// Measure the judge's false alarms and its power, as evidence/judge/studies.toml lists them
    Judge {
        /// The suites to study [default: all]
        suites: Vec<rsarng_check::SuiteId>,
        /// Measure these suites afresh, on the same seeds, as after a change to the judge
        #[arg(long, requires = "suites")]
        again: bool,
    },
    /// Repeat recorded runs of TestU01 on our own engine, and compare every p-value
    Compare {
        /// The runs to repeat [default: all]
        ids: Vec<String>,
        /// Use the built-in engine, and not --fast
        #[arg(long)]
        built_in: bool,
        /// Compare these runs afresh, as after a change to the fast engine
        #[arg(long, requires = "ids")]
        again: bool,
    },
}

fn main() -> ExitCode {
    if let Err(error) = run(Args::parse()) {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(args: Args) -> Result<()> {
    let own = std::env::current_exe()?;
    let workplace = Workplace {
        check: args.check.unwrap_or(own.with_file_name("rsarng-check")),
        jobs: args.jobs.map_or_else(available_parallelism, Ok)?.get(),
        commit: setup::commit(&args.root),
        root: args.root,
    };
    let list = claims::read(&workplace.root)?;
    write_pages(&workplace.root, &list)?;
    let done = match args.other {
        _ if args.page => return Ok(()),
        Some(Other::Judge { suites, again }) => judge::perform(&workplace, &suites, again),
        Some(Other::Compare {
            ids,
            built_in,
            again,
        }) => {
            let engine = if built_in { "--built-in" } else { "--fast" };
            compare::perform(&workplace, &list, &ids, engine, again)
        }
        None => return gather(&workplace, &list, &args.ids, &own),
    };
    write_pages(&workplace.root, &list).and(done)
}

fn write_pages(root: &Path, list: &List) -> Result<()> {
    page::write(root, list)?;
    rivals::write(root, list)?;
    if let Some(study) = &list.margin {
        margin::page::write(root, study)?;
    }
    judge::page::write(root)
}

fn gather(workplace: &Workplace, list: &List, chosen: &[String], own: &Path) -> Result<()> {
    let mut ids = Vec::from_iter(list.runs().map(|run| &run.id[..]));
    ids.extend(list.margin.as_ref().map(|_| margin::ID));
    if let Some(id) = chosen.iter().find(|id| !ids.contains(&&id[..])) {
        bail!("there is no run {id:?}");
    }
    if !chosen.is_empty() {
        ids = chosen.iter().map(String::as_str).collect();
    }
    let mut unfinished = Vec::new();
    // One suite that is not installed should not hold up the others.
    for id in ids {
        let finished = match (list.runs().find(|run| run.id == id), &list.margin) {
            (Some(run), _) if record::read(&workplace.root, run)?.is_none() => {
                runner::perform(workplace, run)?
            }
            (None, Some(study)) => {
                margin::perform(workplace, study, &own.with_file_name("rsarng-shrunk"))
                    .inspect_err(|error| eprintln!("{id}: {error:#}"))
                    .is_ok()
            }
            _ => continue,
        };
        write_pages(&workplace.root, list)?;
        if !finished {
            unfinished.push(id);
        }
    }
    ensure!(
        unfinished.is_empty(),
        "no verdict, so no record, for {}",
        unfinished.join(", ")
    );
    Ok(())
}
