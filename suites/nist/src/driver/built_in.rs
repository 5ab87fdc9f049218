//! Running the built-in tests. All the jobs of a run see the same sequences.

use std::io::{self, Read};
use std::path::Path;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use rsarng_harness::Run;
use rsarng_harness::text::{count, say};

use super::faults::Faults;
use super::{Options, files, memory, record};
use crate::{Battery, Finding, MANY_SEQUENCES, Tally, Test};

pub fn run(run: &mut Run, options: &Options, cores: usize, p_values: Option<&Path>) -> Result<()> {
    let constants = if options.like_assess {
        "the constants of assess"
    } else {
        "accurate constants"
    };
    run.version = format!(
        "NIST STS (built into rsarng {}, with {constants})",
        env!("CARGO_PKG_VERSION")
    );
    let is_chosen = |test: &Test| {
        run.jobs
            .iter()
            .any(|sized| sized.job.id == test.to_string())
    };
    let battery = options.battery(&Vec::from_iter(Test::ALL.into_iter().filter(is_chosen)))?;
    let (sequences, bits) = (options.sequences(), options.bits());
    say(&format!(
        "{}: {} of {bits} bits.",
        run.version,
        count(sequences as usize, "sequence")
    ))?;
    if let Some(bias) = options.bias(&battery) {
        say(&format!("This run cannot pass: {bias}."))?;
    }
    let threads = memory::threads_that_fit(&battery, cores.min(sequences as usize))?;

    let (tally, faults) = match p_values {
        None => test(run, options, &battery, threads, |_| Ok(()))?,
        Some(path) => files::replace(path, |write| {
            let mut line = |cells: Vec<String>| write((cells.join("\t") + "\n").as_bytes());
            line(battery.rows().iter().map(|row| row.name.clone()).collect())?;
            let cell = |p: &Option<f64>| format!("{:?}", p.unwrap_or(f64::NAN));
            test(run, options, &battery, threads, |found| {
                line(found.iter().map(cell).collect())
            })
        })?,
    };

    say(&format!("{tally}\n{}", method(sequences)))?;
    run.record_table(tally.lines().map(|(line, row)| line.cells(&row.name)));
    let mut previous = None;
    for (row, finding) in battery.rows().iter().zip(tally.findings()) {
        if let (Finding::Ignored(reason), true) =
            (&finding, previous.replace(row.test) != Some(row.test))
        {
            say(&format!("{} is ignored: {reason}.", row.test))?;
        }
        record(run, &row.test.to_string(), &row.name, &finding);
    }
    let fault = faults.record(run, None, options.stride());
    fault.map_or(Ok(()), |line| say(&line))
}

fn method(sequences: u64) -> &'static str {
    match sequences {
        1 => "Each row is judged by the sequence's own p-value. The stars play no part.",
        ..MANY_SEQUENCES => {
            "Each row is judged by Fisher's combination of its p-values. The stars play no part."
        }
        _ => {
            "Each row is judged by its counts. The stars play no part: a perfect generator often gets one."
        }
    }
}

fn test<'a>(
    run: &mut Run,
    options: &Options,
    battery: &'a Battery,
    threads: usize,
    mut keep: impl FnMut(&[Option<f64>]) -> Result<()>,
) -> Result<(Tally<'a>, Faults<'a>)> {
    let first = run.jobs[..1].to_vec();
    // The bar counts bytes as they arrive, so that it also moves with a slow source.
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%, {eta} left")?;
    let bar = ProgressBar::new(first[0].bytes).with_style(style);
    let source = bar.wrap_read(run.open(&first)?);
    let mut input = Cutter::new(source, options.bits(), options.stride());
    let mut tally = Tally::new(battery);
    let mut faults = Faults::new(battery, options.sequences());
    let read = |bytes: &mut [u8]| Ok(input.next(bytes)?);
    battery.run(options.sequences(), threads, read, |p_values| {
        tally.add(p_values);
        faults.add(p_values);
        keep(p_values)
    })?;
    Ok((tally, faults))
}

/// Cuts bytes into sequences, which may begin in the middle of one. It reads no byte early.
struct Cutter<R> {
    input: R,
    bits: u64,
    stride: u64,
    /// The place of the next sequence, in bits.
    start: u64,
    bytes_read: u64,
    last_byte: u8,
}

impl<R: Read> Cutter<R> {
    fn new(input: R, bits: u64, stride: u64) -> Cutter<R> {
        Cutter {
            input,
            bits,
            stride,
            start: 0,
            bytes_read: 0,
            last_byte: 0,
        }
    }

    fn next(&mut self, sequence: &mut [u8]) -> io::Result<()> {
        let (begin, end) = (self.start.div_ceil(8), (self.start + self.bits).div_ceil(8));
        self.input
            .read_exact(&mut [0; 4][..(begin - self.bytes_read) as usize])?;
        let fresh = (end - begin) as usize;
        self.input.read_exact(&mut sequence[..fresh])?;
        let mut before = self.last_byte;
        self.last_byte = sequence[..fresh].last().copied().unwrap_or(before);
        // So many bits of the byte before come first.
        let carried = 8 * begin - self.start;
        if carried > 0 {
            for byte in sequence {
                (before, *byte) = (
                    *byte,
                    (u16::from_be_bytes([before, *byte]) >> carried) as u8,
                );
            }
        }
        (self.start, self.bytes_read) = (self.start + self.stride, end);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sequences_are_cut_at_any_bit_and_no_byte_is_read_early() {
        let bit = |bytes: &[u8], i: u64| bytes[i as usize / 8] << (i % 8) >> 7;
        let mut bytes = [0; 400];
        rsarng::Generator::new(1, 0).unwrap().fill_raw(&mut bytes);
        for bits in 100..=132u64 {
            for stride in [bits, bits.next_multiple_of(32)] {
                let mut cutter = Cutter::new(&bytes[..], bits, stride);
                for start in (0..17).map(|index| index * stride) {
                    let mut sequence = vec![0; bits.div_ceil(8) as usize];
                    cutter.next(&mut sequence).unwrap();
                    assert!((0..bits).all(|i| bit(&sequence, i) == bit(&bytes, start + i)));
                    assert_eq!(400 - cutter.input.len() as u64, (start + bits).div_ceil(8));
                }
            }
        }
    }
}
