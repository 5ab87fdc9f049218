//! `make evidence`: runs what `claims.toml` lists, keeps the records, and writes the page.

mod claims;
mod headline;
mod margin;
mod markdown;
mod page;
mod record;
mod runner;
mod setup;
mod survey;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::thread::available_parallelism;

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;
use rsarng::cli::files::write_atomically;

use setup::Setup;

/// Runs the claims in evidence/claims.toml that have no record yet, and rewrites docs/evidence.md
/// and docs/margin.md. After an interruption, the same command resumes.
#[derive(Parser)]
struct Args {
    /// The runs to do, in this order; `margin` is the study of small copies [default: all]
    ids: Vec<String>,
    /// Only rewrite the pages
    #[arg(long, conflicts_with = "ids")]
    page: bool,
    /// Jobs at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<std::num::NonZeroUsize>,
    /// The checkout
    #[arg(long, value_name = "DIR", default_value = ".")]
    root: PathBuf,
    /// The runner [default: the rsarng-check beside this program]
    #[arg(long, value_name = "PATH")]
    check: Option<PathBuf>,
}

fn main() -> ExitCode {
    if let Err(error) = gather(Args::parse()) {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn gather(args: Args) -> Result<()> {
    let (root, list) = (&args.root, claims::read(&args.root)?);
    let runs = Vec::from_iter(list.claims.iter().flat_map(|claim| &claim.runs));
    let mut ids = Vec::from_iter(runs.iter().map(|run| &run.id[..]));
    ids.extend(list.margin.as_ref().map(|_| margin::ID));
    if let Some(id) = args.ids.iter().find(|id| !ids.contains(&&id[..])) {
        bail!("there is no run {id:?}");
    }
    if args.page || !args.ids.is_empty() {
        ids = args.ids.iter().map(String::as_str).collect();
    }
    let own = std::env::current_exe()?;
    let check = args.check.unwrap_or(own.with_file_name("rsarng-check"));
    let commit = setup::commit(root);
    let setup = |suite| Setup::here(&commit, &check, suite);

    page::write(root, &list)?;
    let mut unfinished = Vec::new();
    // One suite that is not installed should not hold up the others.
    for id in ids {
        let finished = match (runs.iter().find(|run| run.id == id), &list.margin) {
            (Some(run), _) if record::read(root, run)?.is_none() => {
                runner::perform(root, &check, args.jobs, setup(run.suite()), run)?
            }
            (None, Some(study)) => {
                let jobs = args.jobs.map_or_else(available_parallelism, Ok)?.get();
                let shrunk = own.with_file_name("rsarng-shrunk");
                let outcome = study.perform(root, &shrunk, jobs, &setup("practrand"));
                outcome
                    .inspect_err(|error| eprintln!("{id}: {error:#}"))
                    .is_ok()
            }
            _ => continue,
        };
        page::write(root, &list)?;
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

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {path:?}"))
}

/// Writes a file whole or not at all.
fn replace(path: &Path, text: &str) -> Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    let written = fs::create_dir_all(folder).and_then(|()| write_atomically(path, text.as_bytes()));
    written.with_context(|| format!("cannot write {path:?}"))
}
