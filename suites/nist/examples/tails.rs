//! Measures how often a sound source gets small p-values, before and after the judge's correction.
//!
//!     cargo run --release -p rsarng-nist --example tails -- RUNS SEQUENCES BITS [TEST[=LENGTH]...]
//!
//! Each figure is how many times likelier than nominal such a p-value was, over all of a test's
//! rows. The source is ChaCha8, seeded with BITS.

mod choice;

use std::error::Error;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rsarng_nist::{Battery, Finding, Tally, Test};

const LEVELS: [f64; 3] = [1e-3, 1e-4, 1e-5];

#[derive(Clone, Copy, Default)]
struct Seen {
    all: u64,
    /// Below each level, as the test gives them and as corrected.
    below: [[u64; 3]; 2],
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [runs, sequences, bits, tests @ ..] = &arguments[..] else {
        return Err("usage: tails RUNS SEQUENCES BITS [TEST[=LENGTH]...]".into());
    };
    let (runs, sequences): (u64, u64) = (runs.parse()?, sequences.parse()?);
    let settings = choice::settings(bits, tests)?;
    let battery = Battery::new(&settings)?;
    let mut source = ChaCha8Rng::seed_from_u64(settings.bits as u64);
    let mut bytes = vec![0; settings.bits.div_ceil(8)];
    let mut seen = [Seen::default(); Test::ALL.len()];
    for _ in 0..runs {
        let mut tally = Tally::new(&battery);
        for _ in 0..sequences {
            source.fill_bytes(&mut bytes);
            tally.add(&battery.p_values(&bytes));
        }
        for (row, finding) in battery.rows().iter().zip(tally.findings()) {
            let Finding::P(p) = finding else { continue };
            let seen = &mut seen[row.test as usize];
            seen.all += 1;
            if p < LEVELS[0] {
                let both = [p, settings.true_p(row.test, sequences, p)];
                for (counts, p) in seen.below.iter_mut().zip(both) {
                    (counts.iter_mut().zip(LEVELS)).for_each(|(n, at)| *n += u64::from(p < at));
                }
            }
        }
    }
    println!("test                      p-values  1e-3  1e-4  1e-5   corrected");
    for (test, seen) in Test::ALL.into_iter().zip(seen).filter(|it| it.1.all > 0) {
        let [given, corrected] = seen.below.map(|counts| {
            let factor = |(count, at)| format!("{:6.1}", count as f64 / seen.all as f64 / at);
            String::from_iter(counts.into_iter().zip(LEVELS).map(factor))
        });
        println!("{:24} {:9}{given}{corrected}", test.to_string(), seen.all);
    }
    Ok(())
}
