//! What all test suites share. `docs/reference/contract.md` describes their command lines, and
//! `docs/reference/promises.md` says what is stable.
//!
//! A suite is a [`Suite`], which turns its options into jobs, and a [`Driver`], which runs them.
//! [`main`] does the rest: it reads the common options, and gives the driver a [`Run`]. The driver
//! reads a [`Source`] or has a child process fed, and reports rows. [`main`] judges those by the
//! suite's [`Facts`], writes the rows file and the last line, and returns the exit status.
//!
//! A driver need not think about bad input. Every source counts its bytes, stops a job that reads
//! without bound, and watches for data that repeat. What it finds overrides the driver's result.

#![warn(clippy::undocumented_unsafe_blocks)]

#[cfg(not(unix))]
compile_error!("rsarng-check and its suites need a Unix. On Windows, build them under WSL.");

mod case;
mod child;
mod cleanup;
mod compat;
mod definition;
mod entry;
mod fit;
mod group;
mod help;
mod memory;
mod options;
pub mod outputs;
pub mod programs;
mod run;
mod source;
mod suite;
#[cfg(feature = "testing")]
pub mod testing;
pub mod text;

pub use child::ChildOutcome;
pub use cleanup::{Scratch, SignalGuard, catch_signals, child_command, take_signal};
pub use compat::{Fed, Kind, LEAST_BYTES, Litter, Origin, Sample, caveats, dependant, select};
pub use entry::{exit, main};
pub use group::{Ended, Group, Process};
pub use rsarng_forms::View;
pub use rsarng_verdict::{Facts, flaw_in_rows, is_about_source};
pub use run::Run;
pub use source::{Source, SourceArgs, Status};
pub use suite::{Driver, SizedJob, Suite, choose};
#[doc(hidden)]
pub use {
    case::ignored_notes,
    cleanup::catch_signals_and_advise,
    definition::{Definition, SuiteOptions, TableHead, read_options},
    entry::print_jobs,
    fit::{fit_jobs, offer_suites, untested},
    help::with_help,
    memory::free_bytes,
    rsarng_forms::Reads,
    source::{
        Arrangement, Demand, Fingerprint, Input, Messages, Order, Preview, START, SourceKind,
        SourceSpec, StatusFile,
    },
    suite::{Coverage, SeparateProgram, grade, remarks, warn_of_idle_options},
};

/// An error that ends a program with status 2. Any other error makes a run INVALID.
pub fn usage(message: impl Into<String>) -> anyhow::Error {
    rsarng::cli::UsageError(message.into()).into()
}

/// Whether `error` came from [`usage`].
pub fn is_usage(error: &anyhow::Error) -> bool {
    error.is::<rsarng::cli::UsageError>()
}
