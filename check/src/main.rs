//! `rsarng-check`: from a generator to a verdict. `docs/check.md` is the manual.
//!
//! A request becomes a [`plan`], kept in a [`folder`]. The [`runner`] fills the folder with
//! [`attempt`]s until the [`judge`] wants no more, and a [`review`] of them becomes the [`output`].

mod attempt;
mod check;
mod cli;
mod folder;
mod fresh;
mod job;
mod judge;
mod locate;
mod output;
mod plan;
mod process;
mod progress;
mod report;
mod review;
mod rules;
mod runner;
mod shard;
mod suite;
mod words;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use rsarng::cli::UsageError;
use rsarng_verdict::{Conclusion, Verdict};

use cli::{Cli, Command};

/// A [`UsageError`] ends in status 2. Any other error makes the run INVALID.
fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Check(check) => check::check((*check).into()),
        Command::Report { folders, html } => report::report(&folders, html),
    };
    match outcome {
        Ok(verdict) => verdict.into(),
        Err(error) if error.is::<UsageError>() => {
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

/// Prints a line in one write, so that ranks which share stdout do not cut into it.
fn say(text: &str) -> Result<()> {
    io::stdout()
        .write_all(format!("{text}\n").as_bytes())
        .context("cannot write standard output")
}

/// A run of hours goes on though stderr cannot be written.
fn warn(text: &str) {
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}
