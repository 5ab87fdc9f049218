//! What is kept of the p-values of any number of sequences.

use crate::statistic::frequency::RUNS_PREREQUISITE;
use crate::{Battery, Test, law};

/// A sequence fails a test if its p-value is below this.
pub(crate) const LEVEL: f64 = 0.01;

/// One row of `finalAnalysisReport.txt`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// How many p-values fell in each tenth of the unit interval.
    pub bins: [u64; 10],
    /// How many were below 0.01.
    pub failed: u64,
}

impl Counts {
    /// How many sequences were counted.
    pub fn total(&self) -> u64 {
        self.bins.iter().sum()
    }

    pub(crate) fn add(&mut self, p: f64, times: u64) {
        self.bins[((p * 10.0) as usize).min(9)] += times;
        self.failed += if p < LEVEL { times } else { 0 };
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Summary {
    pub counts: Counts,
    /// P-values that `assess` leaves out of its counts. It writes 0 for an excursion test that
    /// does not apply, and cannot tell that from a p-value below 5 × 10^-7.
    pub dropped: u64,
    /// The sum of -ln p, over those too.
    pub surprise: f64,
    /// The latest p-value.
    pub last: f64,
}

/// What a p-value of 0 stands for. A sound sequence misses the prerequisite of the runs test once
/// in 16,000 times, so that zero is worth no more than this.
pub(crate) fn worth(test: Test, p: f64) -> f64 {
    match test {
        Test::Runs if p == 0.0 => law::two_sided_normal(RUNS_PREREQUISITE),
        _ => p.max(f64::MIN_POSITIVE),
    }
}

/// Sums up the p-values of a battery, in memory that does not grow with their number.
pub struct Tally<'a> {
    pub(crate) battery: &'a Battery,
    pub(crate) sequences: u64,
    pub(crate) rows: Vec<Summary>,
}

impl<'a> Tally<'a> {
    /// A tally of no sequences.
    pub fn new(battery: &'a Battery) -> Tally<'a> {
        let rows = vec![Summary::default(); battery.rows().len()];
        Tally {
            battery,
            sequences: 0,
            rows,
        }
    }

    /// Counts one sequence's p-values.
    pub fn add(&mut self, p_values: &[Option<f64>]) {
        self.sequences += 1;
        for ((summary, row), p) in self.rows.iter_mut().zip(self.battery.rows()).zip(p_values) {
            let Some(p) = *p else { continue };
            summary.last = p;
            summary.surprise -= worth(row.test, p).ln();
            if !self.battery.settings.like_assess {
                summary.counts.add(p, 1);
                continue;
            }
            // `assess` prints six decimals, and reads them back in single precision.
            match f64::from(((p * 1e6).round() / 1e6) as f32) {
                0.0 if row.test.needs_cycles() => summary.dropped += 1,
                printed => summary.counts.add(printed, 1),
            }
        }
    }

    /// The counts of each row.
    pub fn counts(&self) -> impl Iterator<Item = Counts> {
        self.rows.iter().map(|summary| summary.counts)
    }
}
