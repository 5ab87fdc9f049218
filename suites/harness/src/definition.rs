//! A suite's description of itself, which is all that `rsarng-check` knows of it.

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{ArgMatches, Args, Command};

use crate::{Driver, Facts, Suite};

/// A suite's options, of whichever type.
pub type SuiteOptions = Box<dyn Suite>;

/// A suite's program. It takes the start of the command that runs it, and the rest.
pub type Main = fn(&[String], Vec<OsString>) -> ExitCode;

/// What holds for a suite whatever its options. The rest is in its [`Suite`].
pub struct Definition {
    pub facts: &'static Facts,
    /// Its name for people.
    pub title: &'static str,
    /// Its line in the help, and the options of the example there.
    pub about: &'static str,
    pub example: &'static str,
    /// The arguments of `rsarng-check` for its smallest run, and the bytes that this reads.
    pub least: (&'static str, u64),
    /// Adds its options to a command line.
    pub declare: fn(Command) -> Command,
    /// Reads its options from the first command line, and then any that the others add.
    pub read: fn(&ArgMatches, &[&ArgMatches]) -> clap::error::Result<SuiteOptions>,
    /// What `rsarng-check suite` runs.
    pub main: Option<Main>,
    /// The name of a program in `RSARNG_SUITES` that takes the place of `main`.
    pub stand_in: Option<&'static str>,
    /// Whether it can test the generator's doubles.
    pub takes_doubles: bool,
    /// Whether it has to run another program to list its jobs.
    pub asks_for_jobs: bool,
    /// Why the same options may give other jobs.
    pub other_jobs: Option<&'static str>,
    /// The job that draws a figure.
    pub figure: Option<&'static str>,
    /// What a reader of a plot of its p-values should know.
    pub plot_note: Option<&'static str>,
    /// A table of its own for the page, whose lines its jobs record.
    pub table: Option<TableHead>,
}

pub struct TableHead {
    pub title: &'static str,
    /// How to read it.
    pub note: &'static str,
    pub columns: &'static [&'static str],
}

impl Definition {
    /// A suite with the options `S` and the program `D`, whose smallest run reads `least_bytes`.
    pub const fn new<S: Suite + Args + 'static, D: Driver>(
        facts: &'static Facts,
        title: &'static str,
        about: &'static str,
        least_bytes: u64,
    ) -> Definition {
        Definition {
            main: Some(crate::main::<D>),
            takes_doubles: D::BUILT_IN,
            ..Definition::without_program::<S>(facts, title, about, least_bytes)
        }
    }

    /// Likewise, for a suite that only a [separate program](Suite::separate_program) runs.
    pub const fn without_program<S: Suite + Args + 'static>(
        facts: &'static Facts,
        title: &'static str,
        about: &'static str,
        least_bytes: u64,
    ) -> Definition {
        Definition {
            facts,
            title,
            about,
            example: "--seed 1",
            least: (facts.name, least_bytes),
            declare: S::augment_args,
            read: |first, others| Ok(Box::new(read_options::<S>(first, others)?)),
            main: None,
            stand_in: None,
            takes_doubles: false,
            asks_for_jobs: false,
            other_jobs: None,
            figure: None,
            plot_note: None,
            table: None,
        }
    }

    /// The options that `words` spell, with any that are `typed` in their place. `None` if this
    /// version cannot read them.
    pub fn parse(&self, words: &[String], typed: &[&ArgMatches]) -> Option<SuiteOptions> {
        let command = (self.declare)(Command::new("")).no_binary_name(true);
        (self.read)(&command.try_get_matches_from(words).ok()?, typed).ok()
    }
}

/// What [`Definition::read`] does, for options of any type.
pub fn read_options<T: Args>(first: &ArgMatches, others: &[&ArgMatches]) -> clap::error::Result<T> {
    let mut options = T::from_arg_matches(first)?;
    for more in others {
        options.update_from_arg_matches(more)?;
    }
    Ok(options)
}
