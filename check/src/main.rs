//! `rsarng-check`: from a generator to a verdict. `docs/check.md` is the manual.
//!
//! Each module imports only from those before it here. A request for a [`suite`] becomes a
//! [`plan`], which is kept in a [`folder`]. A [`review`] of the folder has the judge's verdict. The
//! [`runner`] fills the folder with attempts until the judge wants no more, and the review becomes
//! the [`output`]. The commands [`check`] and [`report`] join these steps, and [`cli`] picks one.

mod check;
mod cli;
mod folder;
mod manual;
mod output;
mod plan;
mod report;
mod review;
mod runner;
mod suite;

fn main() -> std::process::ExitCode {
    rsarng_harness::exit(cli::run())
}
