//! The batteries, their tests as jobs, and the choice of tests.

use anyhow::{Result, bail, ensure};
use clap::ValueEnum;
use rsarng_verdict::Job;

use crate::tables;

/// The fewest bits at which Rabbit runs all of its tests, to a power of two.
pub const DEFAULT_BITS: u64 = 1 << 26;
const MOST_BITS: u64 = 1 << 40;

/// In the order of `enum battery` in `shim.c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "lower")]
pub enum Battery {
    /// 10 tests, seconds
    SmallCrush,
    /// 96 tests, about half an hour
    Crush,
    /// 106 tests, hours
    BigCrush,
    /// 26 tests of a given number of bits
    Rabbit,
    /// 9 tests of a given number of bits, meant for hardware generators
    Alphabit,
}

impl Battery {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Checks `--bits`. With too few, TestU01 would leave tests out without a word.
    pub fn bits(self, asked: Option<u64>) -> Result<u64> {
        let Some(bits) = asked else {
            return Ok(DEFAULT_BITS);
        };
        let least = match self {
            Battery::Rabbit => DEFAULT_BITS,
            Battery::Alphabit => 1 << 20,
            _ => bail!("--bits is only for rabbit and alphabit"),
        };
        ensure!(
            (least..=MOST_BITS).contains(&bits),
            "{} takes --bits from 2^{} to 2^{}, not {bits}",
            self.name(),
            least.ilog2(),
            MOST_BITS.ilog2()
        );
        Ok(bits)
    }

    /// One job for each test; its ID is the test's number in TestU01's guide.
    pub fn jobs(self, bits: u64) -> Vec<Job> {
        let families = match self {
            Battery::SmallCrush => tables::SMALLCRUSH,
            Battery::Crush => tables::CRUSH,
            Battery::BigCrush => tables::BIGCRUSH,
            Battery::Rabbit => tables::RABBIT,
            Battery::Alphabit => tables::ALPHABIT,
        };
        let mut jobs = Vec::new();
        for &(name, results, times) in families {
            for seconds in times {
                jobs.push(Job {
                    id: (jobs.len() + 1).to_string(),
                    results,
                    seconds: seconds * (bits as f64 / DEFAULT_BITS as f64),
                    name: name.into(),
                });
            }
        }
        jobs
    }
}

/// Reads a list such as `1,5-9` of tests from 1 to `count`, and returns each once, in order.
pub fn parse_tests(list: &str, count: usize) -> Result<Vec<usize>> {
    let number = |text: &str| text.trim().parse().ok().filter(|n| (1..=count).contains(n));
    let mut tests = Vec::new();
    for item in list.split(',') {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        match (number(first), number(last)) {
            (Some(first), Some(last)) if first <= last => tests.extend(first..=last),
            _ => bail!("--tests takes 1 to {count} and rising ranges, as in 1,5-9, not {item:?}"),
        }
    }
    tests.sort_unstable();
    tests.dedup();
    Ok(tests)
}
