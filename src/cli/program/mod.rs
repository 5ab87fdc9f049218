//! The command line of the `rsarng` program. It is declared in the library so that `rsarng-check`
//! can write its manual pages and completions, and `rsarng` need not carry the code for that.

mod format;

use std::path::PathBuf;

use clap::Parser;

use super::{GeneratorArgs, parse_number, parse_size};

pub use format::Format;

const EXAMPLES: &str = "\
Examples:
  rsarng stream | dieharder -a -g 200                   feed a test suite
  rsarng stream --seed 1 --bytes 1G -o random.bin       write a file
  rsarng stream --word double --format text --count 5   print five doubles
  rsarng stream --seed 1 --count 1e9 --save-state s -o 1.bin
  rsarng stream --load-state s --count 1e9 -o 2.bin     go on from there
  mpirun rsarng stream --seed 1 --stream rank --bytes 1G -o 'part-{stream}.bin'
  rsarng info --seed 1 --stream 7                       show the parameters

Numbers may be written 1000000, 1_000_000, 1e6, 2^20 or 0xF4240.
Exit status: 0 done or reader gone, 1 could not write or read, 2 wrong usage.";

/// The RSA-exponentiation random number generator of Datephanyawat and Beale (arXiv 1811.11629),
/// as a byte stream for statistical test suites. Not for cryptography.
#[derive(Parser)]
#[command(name = "rsarng", version, max_term_width = 100, after_help = EXAMPLES)]
pub enum Command {
    /// Write random words to standard output or a file
    #[command(after_help = EXAMPLES)]
    Stream(StreamArgs),
    /// Print a stream's parameters and the command that repeats it
    Info(InfoArgs),
    /// Check known answers on each kernel of this CPU
    Selftest,
}

#[derive(clap::Args)]
pub struct StreamArgs {
    /// Stop after N words [default: never]
    #[arg(long, value_name = "N", value_parser = parse_number, allow_negative_numbers = true)]
    pub count: Option<u64>,

    /// Stop after SIZE bytes: 4096, 64K, 2GiB, 500MB
    #[arg(long, value_name = "SIZE", value_parser = parse_size, allow_hyphen_values = true, conflicts_with = "count")]
    pub bytes: Option<u64>,

    /// Little-endian bytes, a decimal number a line, or a line of 0 and 1 a word
    #[arg(long, value_enum, default_value = "raw")]
    pub format: Format,

    /// Write to FILE, replacing it only when the run is complete; {stream} becomes the stream's number
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// After a finite run, save the state for --load-state; - is standard output
    #[arg(long, value_name = "FILE")]
    pub save_state: Option<PathBuf>,

    /// No seed line, warnings or progress
    #[arg(short, long)]
    pub quiet: bool,

    #[command(flatten)]
    pub source: SourceArgs,
}

#[derive(clap::Args)]
pub struct InfoArgs {
    /// Print one JSON object; numbers that can exceed 2^53 are strings
    #[arg(long)]
    pub json: bool,

    /// No warnings
    #[arg(short, long)]
    pub quiet: bool,

    #[command(flatten)]
    pub source: SourceArgs,
}

#[derive(clap::Args)]
#[group(id = "source")]
pub struct SourceArgs {
    /// Continue from a saved state (- is standard input); generator options may be left out, or must agree with it
    #[arg(long, value_name = "FILE")]
    pub load_state: Option<PathBuf>,

    #[command(flatten)]
    pub generator: GeneratorArgs,
}

impl SourceArgs {
    /// Whether the seed comes from the operating system.
    pub fn draws_seed(&self) -> bool {
        self.load_state.is_none() && !self.generator.has_seed()
    }
}
