//! What all test suites share. `docs/contract.md` describes their command lines, and
//! `docs/promises.md` says what is stable.
//!
//! A suite is a [`Suite`], which turns its options into jobs, and a [`Driver`], which runs them.
//! [`main`] does the rest: it reads the common options, and gives the driver a [`Run`]. The driver
//! reads a [`Source`] or has a child process fed, and reports rows. [`main`] judges those by the
//! suite's [`Facts`], writes the rows file and the last line, and returns the exit status.
//!
//! A driver need not think about bad input. Every source counts its bytes, stops a job that reads
//! without bound, and watches for data that repeat. What it finds overrides the driver's result.

#![warn(clippy::undocumented_unsafe_blocks)]

mod case;
mod child;
mod cleanup;
mod entry;
mod fit;
mod group;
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

pub use case::ignored_notes;
pub use child::Fed;
pub use cleanup::{
    Litter, Scratch, catch_signals, catch_signals_and_advise, dependant, take_signal,
};
pub use entry::{exit, main, print_jobs};
pub use fit::{LEAST_BYTES, select, untested};
pub use group::{Ended, Group, Process};
pub use memory::free_bytes;
pub use rsarng_forms::View;
pub use rsarng_verdict::{Facts, flaw_in_rows, is_about_source};
pub use run::Run;
#[doc(hidden)]
pub use source::{About, Demand, Fingerprint, Look, Pulse, START};
pub use source::{Kind, Origin, Sample, Source, SourceArgs, Status};
pub use suite::{Driver, SizedJob, Suite, caveats, choose, grade, warn_of_idle_options};

/// An error that ends a program with status 2. Any other error makes a run INVALID.
pub fn usage(message: impl Into<String>) -> anyhow::Error {
    rsarng::cli::UsageError(message.into()).into()
}

/// Whether `error` came from [`usage`].
pub fn is_usage(error: &anyhow::Error) -> bool {
    error.is::<rsarng::cli::UsageError>()
}
