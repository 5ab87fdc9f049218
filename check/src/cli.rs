//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use rsarng::cli::{GeneratorArgs, number_in, parse_number, parse_size};

use crate::plan::MOST_SEEDS;
use crate::shard::Shard;
use crate::suite::Suite;

const AFTER_HELP: &str = "\
Examples:
  rsarng-check smallcrush --seed 1 --out small
  rsarng-check bigcrush --seed 1 --exponent 3 --out big     (the same command resumes it)
  mpirun -n 8 rsarng-check crush --seed 1 --out crush --shard rank --jobs 1
  rsarng-check report big crush --html report.html

The last line starts with the verdict. Exit status: 0 PASS, 1 FAIL, 2 wrong usage, 3 INVALID.";

/// Runs a statistical test suite on the generator, in parallel and resumably. Retests what is
/// suspect on fresh data, and gives one verdict.
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Check(Box<Check>),
    /// Judge the runs in some folders, and write an HTML page
    Report {
        #[arg(value_name = "DIR", required = true)]
        folders: Vec<PathBuf>,
        /// Where to write the page [default: DIR/report.html; rsarng-report.html for several]
        #[arg(long, value_name = "FILE")]
        html: Option<PathBuf>,
    },
}

#[derive(Subcommand)]
pub enum Check {
    /// TestU01's SmallCrush: 10 jobs, seconds
    Smallcrush(Battery),
    /// TestU01's Crush: 96 jobs, about half a CPU hour
    Crush(Battery),
    /// TestU01's BigCrush: 106 jobs, several CPU hours
    Bigcrush(Battery),
    /// All of dieharder: 80 jobs, about half a CPU hour
    Dieharder {
        /// Run fewer tests, at their full sample counts
        #[arg(long)]
        quick: bool,
        #[command(flatten)]
        common: Common,
    },
    /// Your copy of the NIST STS: one job
    Nist {
        /// The STS's program [default: $NIST_STS_ASSESS]
        #[arg(long, value_name = "PATH")]
        assess: Option<String>,
        /// How many sequences
        #[arg(long, value_name = "N", default_value = "1000", value_parser = parse_number)]
        sequences: u64,
        /// The bits in each
        #[arg(long, value_name = "N", default_value = "1e6", value_parser = parse_number)]
        bits: u64,
        #[command(flatten)]
        common: Common,
    },
    /// Your copy of PractRand: one job
    Practrand {
        /// PractRand's program [default: $PRACTRAND_RNG_TEST, or RNG_test in PATH]
        #[arg(long, value_name = "PATH")]
        rng_test: Option<String>,
        /// The bytes to test
        #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = parse_size)]
        length: u64,
        #[command(flatten)]
        common: Common,
    },
    /// The paper's own tests: 14 jobs
    Paper {
        /// Words for each test
        #[arg(long, value_name = "WORDS", default_value = "2^28", value_parser = parse_number)]
        size: u64,
        /// Side of the Ising lattice [default: what rsarng-paper-tests picks for the size]
        #[arg(long, value_name = "L", value_parser = parse_number)]
        lattice: Option<u64>,
        /// Run the tests of the least significant bits
        #[arg(long)]
        low_bits: bool,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(Args)]
pub struct Battery {
    /// Run only these tests, as in 1,5-9
    #[arg(long, value_name = "LIST")]
    tests: Option<String>,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct Common {
    /// The run's folder: made if new, resumed if it holds the same run
    #[arg(long, value_name = "DIR")]
    pub out: String,
    /// How many jobs to run at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = number_in::<usize>(1..=4096))]
    pub jobs: Option<usize>,
    /// Repeat the run on N sets of fresh data, and report what fails systematically
    #[arg(long, value_name = "N", default_value = "1", value_parser = number_in::<u32>(1..=MOST_SEEDS.into()))]
    pub seeds: u32,
    /// Make the run of just these jobs, named as by the suite's --list-jobs
    #[arg(long, value_name = "ID,...", value_delimiter = ',')]
    pub only: Vec<String>,
    /// Do share I of N, counted from 0; `rank` takes both from mpirun or srun
    #[arg(long, value_name = "I/N|rank")]
    pub shard: Option<Shard>,
    /// Show no progress
    #[arg(short, long)]
    pub quiet: bool,
    #[command(flatten)]
    pub generator: GeneratorArgs,
}

/// A suite's subcommand, in the terms that all share.
pub struct Request {
    pub suite: Suite,
    /// The suite's options that are part of the run, spelt one way.
    pub options: Vec<String>,
    /// Those that only say where the suite is installed.
    pub paths: Vec<String>,
    /// More than any one job reads.
    pub job_words: u64,
    pub common: Common,
}

impl From<Check> for Request {
    fn from(check: Check) -> Request {
        let request = |suite, options: &[Vec<String>], paths, job_words, common| Request {
            suite,
            options: options.concat(),
            paths,
            job_words,
            common,
        };
        let flag = |name: &str, set: bool| Vec::from_iter(set.then(|| name.to_string()));
        // The fixed bounds exceed what each whole battery reads.
        let battery = |suite, Battery { tests, common }, job_words| {
            request(
                suite,
                &[option("--tests", tests)],
                vec![],
                job_words,
                common,
            )
        };
        match check {
            Check::Smallcrush(arguments) => battery(Suite::Smallcrush, arguments, 1 << 28),
            Check::Crush(arguments) => battery(Suite::Crush, arguments, 1 << 36),
            Check::Bigcrush(arguments) => battery(Suite::Bigcrush, arguments, 1 << 39),
            Check::Dieharder { quick, common } => request(
                Suite::Dieharder,
                &[flag("--quick", quick)],
                vec![],
                1 << 36,
                common,
            ),
            Check::Nist {
                assess,
                sequences,
                bits,
                common,
            } => {
                let options = [
                    option("--sequences", Some(sequences)),
                    option("--bits", Some(bits)),
                ];
                let words = sequences.saturating_mul(bits) / 16;
                request(
                    Suite::Nist,
                    &options,
                    option("--assess", assess),
                    words,
                    common,
                )
            }
            Check::Practrand {
                rng_test,
                length,
                common,
            } => {
                let options = [option("--length", Some(length))];
                request(
                    Suite::Practrand,
                    &options,
                    option("--rng-test", rng_test),
                    length / 2,
                    common,
                )
            }
            Check::Paper {
                size,
                lattice,
                low_bits,
                common,
            } => {
                let options = [
                    option("--size", Some(size)),
                    option("--lattice", lattice),
                    flag("--low-bits", low_bits),
                ];
                request(
                    Suite::Paper,
                    &options,
                    vec![],
                    size.saturating_mul(2),
                    common,
                )
            }
        }
    }
}

/// An option with its value, if it has one.
pub fn option(name: &str, value: Option<impl ToString>) -> Vec<String> {
    value.map_or_else(Vec::new, |value| vec![name.into(), value.to_string()])
}
