//! `make evidence`: runs what `claims.toml` lists, keeps the records, and writes the page.

mod claims;
mod page;
mod record;
mod runner;
mod setup;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use rsarng::cli::files::write_atomically;

/// Runs the claims in evidence/claims.toml that have no record yet, and rewrites docs/evidence.md
/// and the README's headline lines. After an interruption, the same command resumes.
#[derive(Parser)]
struct Args {
    /// The runs to do, in this order [default: all]
    ids: Vec<String>,
    /// Only rewrite the page and the README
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
    let claims = claims::read(&args.root)?;
    let all = || claims.iter().flat_map(|claim| &claim.runs);
    let find = |id: &String| {
        all()
            .find(|run| run.id == *id)
            .with_context(|| format!("there is no run {id:?}"))
    };
    let runs: Vec<&claims::Run> = match &args.ids[..] {
        [] if !args.page => all().collect(),
        ids => ids.iter().map(find).collect::<Result<_>>()?,
    };
    let check = args
        .check
        .unwrap_or(std::env::current_exe()?.with_file_name("rsarng-check"));
    let commit = setup::commit(&args.root);

    page::write(&args.root, &claims)?;
    let mut unfinished = Vec::new();
    for run in runs {
        if record::read(&args.root, run)?.is_some() {
            continue;
        }
        let setup = setup::Setup::here(&commit, &check, run.suite());
        // One suite that is not installed should not hold up the others.
        if runner::perform(&args.root, &check, args.jobs, setup, run)? {
            page::write(&args.root, &claims)?;
        } else {
            unfinished.push(&run.id[..]);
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
