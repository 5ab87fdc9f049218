//! Measures how far a sound source's p-values are from uniform, beside what the judge allows for.
//!
//!     cargo run --release -p rsarng-nist --example calibrate -- SEQUENCES BITS [TEST[=LENGTH]...]
//!
//! The source is ChaCha8, seeded with BITS. A test with several rows shows its worst. `noise` is
//! the unevenness that sampling alone would show, and its square has been taken off the measured
//! square.

mod choice;

use std::convert::Infallible;
use std::error::Error;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rsarng_nist::{Battery, Counts, Tally, Test};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [sequences, bits, tests @ ..] = &arguments[..] else {
        return Err("usage: calibrate SEQUENCES BITS [TEST[=LENGTH]...]".into());
    };
    let (sequences, settings) = (sequences.parse()?, choice::settings(bits, tests)?);
    let battery = Battery::new(&settings)?;
    let mut source = ChaCha8Rng::seed_from_u64(settings.bits as u64);
    let mut tally = Tally::new(&battery);
    let read = |bytes: &mut [u8]| {
        source.fill_bytes(bytes);
        Ok::<(), Infallible>(())
    };
    battery.run(
        sequences,
        std::thread::available_parallelism()?.get(),
        read,
        |p_values| {
            tally.add(p_values);
            Ok(())
        },
    )?;

    println!("test                     unevenness    noise  allowed   failing    noise  allowed");
    let counts: Vec<Counts> = tally.counts().collect();
    for test in Test::ALL {
        let Some(allowed) = battery.allowance(test) else {
            continue;
        };
        let rows: Vec<usize> = (0..counts.len())
            .filter(|&i| battery.rows()[i].test == test)
            .collect();
        let total = counts[rows[0]].total() as f64;
        let worst =
            |of: &dyn Fn(&Counts) -> f64| rows.iter().map(|&i| of(&counts[i])).fold(0.0, f64::max);
        let square = |count: &u64| (*count as f64 / total - 0.1).powi(2) / 0.1;
        let uneven = worst(&|row| row.bins.iter().map(square).sum::<f64>() - 9.0 / total).sqrt();
        let failing = worst(&|row| row.failed as f64 / total);
        println!(
            "{:24} {uneven:10.5} {:8.5} {:8.5} {failing:9.5} {:8.5} {:8.5}",
            test.to_string(),
            (9.0 / total).sqrt(),
            allowed.unevenness,
            (0.0099 / total).sqrt(),
            allowed.failing,
        );
    }
    Ok(())
}
