//! The command line.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use rsarng::cli::{GeneratorArgs, Recipe, parse_number, shell_quote};
use rsarng_verdict::Job;

use crate::battery::{Battery, parse_tests};

/// Which TestU01 the build script found or built, and under what licence.
pub const TESTU01: &str = concat!("TestU01: ", env!("TESTU01_ORIGIN"));

const LONG_VERSION: &str = concat!(
    env!("CARGO_PKG_VERSION"),
    "\nTestU01: ",
    env!("TESTU01_ORIGIN")
);

const EXAMPLES: &str = "\
Examples:
  rsarng-testu01 smallcrush --seed 1
  rsarng-testu01 crush --tests 1,5-9 --word low --reverse-bits
  my-generator | rsarng-testu01 smallcrush --stdin

Exit status: 0 PASS, 1 FAIL, 2 wrong usage, 3 INVALID (no conclusion).";

/// Runs a battery of TestU01 on the generator, and ends with PASS, FAIL or INVALID
#[derive(clap::Parser)]
#[command(version = LONG_VERSION, after_help = EXAMPLES)]
pub struct Args {
    pub battery: Battery,

    /// Only these tests, numbered as in TestU01's guide, such as 1,5-9
    #[arg(long, value_name = "LIST")]
    tests: Option<String>,

    /// The bits that each test of rabbit or alphabit reads [default: 2^26]
    #[arg(long, value_name = "N", value_parser = parse_number)]
    pub bits: Option<u64>,

    /// Test the little-endian 32-bit words on standard input, from any generator
    #[arg(long)]
    pub stdin: bool,

    /// Print the jobs that the other options select, and run nothing
    #[arg(long)]
    pub list_jobs: bool,

    /// Run that job alone; its ID is the test's number
    #[arg(long, value_name = "ID")]
    job: Option<String>,

    /// Also write the p-values to FILE
    #[arg(long, value_name = "FILE")]
    pub rows: Option<PathBuf>,

    #[command(flatten)]
    pub generator: GeneratorArgs,
}

impl Args {
    /// The tests to run, by number and as jobs.
    pub fn selected(&self, bits: u64) -> Result<(Vec<usize>, Vec<Job>)> {
        let all = self.battery.jobs(bits);
        let mut tests = match &self.tests {
            Some(list) => parse_tests(list, all.len())?,
            None => (1..=all.len()).collect(),
        };
        if let Some(id) = &self.job {
            tests.retain(|test| all[test - 1].id == *id);
            ensure!(
                !tests.is_empty(),
                "there is no job {id}; --list-jobs shows them"
            );
        }
        let jobs = tests.iter().map(|test| all[test - 1].clone()).collect();
        Ok((tests, jobs))
    }

    /// The command that repeats the run. There is no recipe with `--stdin`.
    pub fn command(&self, recipe: Option<&Recipe>) -> String {
        let program = std::env::args_os().next().unwrap_or_default();
        let mut words = vec![program.to_string_lossy().into_owned(), self.battery.name()];
        for (flag, value) in [
            ("--tests", self.tests.clone()),
            ("--job", self.job.clone()),
            ("--bits", self.bits.map(|bits| bits.to_string())),
        ] {
            words.extend(value.into_iter().flat_map(|value| [flag.into(), value]));
        }
        words.extend(recipe.map_or(vec!["--stdin".into()], Recipe::arguments));
        let words: Vec<String> = words.iter().map(|word| shell_quote(word)).collect();
        words.join(" ")
    }
}
