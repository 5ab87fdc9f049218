//! What the user has asked for.

use clap::ArgMatches;
use rsarng::cli::number_in;
use rsarng_harness::SourceArgs;
use rsarng_verdict::Suite;

use crate::plan::MOST_SEEDS;
use crate::runner::Shard;
use crate::suite::Options;

pub struct Request {
    pub suite: Suite,
    pub options: Options,
    /// The whole command line, from which the options were read.
    pub typed: ArgMatches,
    pub common: Common,
    /// `--view all`. The source's own view is then the high half.
    pub all_views: bool,
}

#[derive(clap::Args)]
pub struct Common {
    /// The run's folder: made if new, resumed if it holds the same run
    #[arg(long, value_name = "DIR", required_unless_present = "list_jobs")]
    pub out: Option<String>,
    /// How many jobs to run at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = number_in::<usize>(1..=4096))]
    pub jobs: Option<usize>,
    /// Show no progress
    #[arg(short, long)]
    pub quiet: bool,
    /// Print the jobs that the other options select, and run nothing
    #[arg(long)]
    pub list_jobs: bool,
    /// Make the run of just these jobs, named as by --list-jobs
    #[arg(long, value_name = "ID,...", value_delimiter = ',')]
    pub only: Vec<String>,
    /// Repeat the run on N sets of fresh data, and report what fails systematically
    #[arg(long, value_name = "N", default_value = "1", value_parser = number_in::<u32>(1..=MOST_SEEDS.into()))]
    pub seeds: u32,
    /// Do share I of N, counted from 0; `rank` takes both from mpirun or srun
    #[arg(long, value_name = "I/N|rank")]
    pub shard: Option<Shard>,
    #[command(flatten)]
    pub source: SourceArgs,
}
