//! Each suite's options and driver. All else about a suite is in the table of `rsarng-verdict`.

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{ArgMatches, Args, Command, ValueEnum};
use rsarng_external::dieharder::Dieharder;
use rsarng_external::nist;
use rsarng_external::practrand::PractRand;
use rsarng_external::smokerand::SmokeRand;
use rsarng_external::testu01::{self, Battery, TestU01};
use rsarng_harness::main;
use rsarng_verdict::Suite;

pub type Options = Box<dyn rsarng_harness::Suite>;

/// It takes the start of the command that runs it, and the rest.
type Main = fn(&[String], Vec<OsString>) -> ExitCode;

/// A suite as this program offers it.
pub struct Front {
    pub about: &'static str,
    /// The options of one good run.
    pub example: &'static str,
    /// What `rsarng-check suite` runs, if this program drives the suite itself.
    pub alone: Option<Main>,
    /// Whether only the suite's own program knows its jobs.
    pub is_opaque: bool,
    /// A flag that chooses a faster engine. Retests leave it out, and so check that engine too.
    pub shortcut: Option<&'static str>,
    pub declare: fn(Command) -> Command,
    /// Reads the options of the first command line, and then those that the others add.
    pub read: fn(Suite, &ArgMatches, &[&ArgMatches]) -> clap::error::Result<Options>,
}

pub fn front(suite: Suite) -> Front {
    let (seed, file) = ("--seed 1", "--file random.bin");
    match suite {
        Suite::Smallcrush => battery("TestU01's SmallCrush: 10 jobs, seconds", seed),
        Suite::Crush => battery("TestU01's Crush: 96 jobs, about half a CPU hour", seed),
        Suite::Bigcrush => battery("TestU01's BigCrush: 106 jobs, several CPU hours", seed),
        Suite::Rabbit => battery("TestU01's Rabbit: 26 jobs of a given number of bits", file),
        Suite::Alphabit => battery("TestU01's Alphabit: 9 jobs of a given number of bits", file),
        Suite::Dieharder => Front {
            alone: Some(main::<Dieharder>),
            ..plain::<Dieharder>("All of dieharder: 80 jobs, about half a CPU hour", seed)
        },
        Suite::Nist => Front {
            alone: Some(main::<nist::Nist>),
            ..plain::<nist::Options>("The NIST Statistical Test Suite", file)
        },
        Suite::Practrand => Front {
            alone: Some(main::<PractRand>),
            ..plain::<PractRand>("Your copy of PractRand: one job", "--seed 1 --length 32G")
        },
        Suite::Smokerand => Front {
            alone: Some(main::<SmokeRand>),
            is_opaque: true,
            ..plain::<SmokeRand>("Your copy of SmokeRand: a job for each test", seed)
        },
        Suite::Paper => {
            plain::<rsarng_paper_tests::Options>("The paper's own tests: 14 jobs", seed)
        }
    }
}

fn plain<T: Args + rsarng_harness::Suite + 'static>(
    about: &'static str,
    example: &'static str,
) -> Front {
    Front {
        about,
        example,
        alone: None,
        is_opaque: false,
        shortcut: None,
        declare: T::augment_args,
        read: |_, first, others| Ok(Box::new(read::<T>(first, others)?)),
    }
}

fn battery(about: &'static str, example: &'static str) -> Front {
    Front {
        shortcut: Some("--fast"),
        declare: testu01::Options::augment_args,
        read: |suite, first, others| {
            let battery = Battery::from_str(suite.facts().name, false).expect("a battery's name");
            let options = read(first, others)?;
            Ok(Box::new(TestU01 { battery, options }))
        },
        ..plain::<TestU01>(about, example)
    }
}

fn read<T: Args>(first: &ArgMatches, others: &[&ArgMatches]) -> clap::error::Result<T> {
    let mut options = T::from_arg_matches(first)?;
    others
        .iter()
        .try_for_each(|more| options.update_from_arg_matches(more))?;
    Ok(options)
}

/// The options that `words` spell, with any that are `typed` in their place. `None` if this version
/// cannot read them.
pub fn parse(suite: Suite, words: &[String], typed: &[&ArgMatches]) -> Option<Options> {
    let front = front(suite);
    let command = (front.declare)(Command::new("")).no_binary_name(true);
    (front.read)(suite, &command.try_get_matches_from(words).ok()?, typed).ok()
}
