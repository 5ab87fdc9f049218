//! Shows what a suite would read: decodes standard input to raw words on standard output, and
//! names the form on standard error.
//!
//!     cargo run -p rsarng-forms --example decode -- --width 31 < numbers.txt > words.bin

use std::io;
use std::process::ExitCode;

use clap::Parser;
use rsarng_forms::{Decoder, Delivery, Options, Reads};

#[derive(Parser)]
struct Args {
    #[command(flatten)]
    options: Options,

    /// Mirror each 32-bit word
    #[arg(long)]
    reverse_bits: bool,
}

fn main() -> ExitCode {
    let args = Args::parse();
    let delivery = Delivery {
        reverse_bits: args.reverse_bits,
        reads: Reads::BitsOfBytes,
    };
    let mut decoder = match Decoder::open(Box::new(io::stdin()), &args.options, delivery) {
        Ok(decoder) => decoder,
        Err(error) => return fail(&error, if error.is_usage() { 2 } else { 1 }),
    };
    eprintln!("input: {}", decoder.description());
    for note in [decoder.notes(), decoder.remarks()].concat() {
        eprintln!("note: {note}");
    }
    if let Some(hint) = decoder.hint() {
        eprintln!("hint: {hint}");
    }
    if let Err(error) = io::copy(&mut decoder, &mut io::stdout()) {
        return fail(&error, 1);
    }
    if let Some(flaw) = decoder.flaw() {
        eprintln!("flaw: {flaw}");
    }
    ExitCode::SUCCESS
}

fn fail(error: &dyn std::error::Error, status: u8) -> ExitCode {
    eprintln!("error: {error}");
    ExitCode::from(status)
}
