//! From a row's p-values to one p-value for the row. Only a small one counts against the source.

use crate::accuracy::{Accuracy, Allowance};
use crate::statistic::walk::{LEAST_CYCLES, chance_of_enough_cycles};
use crate::tally::{LEVEL, Summary};
use crate::{Battery, Counts, Tally, Test, law};

/// A row is suspect if its p-value is below this.
pub const SUSPECT_BELOW: f64 = 1e-3;
/// A row fails below this, so that one of 188 does so by chance in about one run of 1000.
pub const FAIL_BELOW: f64 = SUSPECT_BELOW / 188.0;
/// From this many sequences on, the standard tests their p-values for uniformity.
pub const MANY_SEQUENCES: u64 = 55;

/// A row with fewer p-values than this is not judged by its counts.
pub(crate) const LEAST_COUNTED: u64 = 10;
/// So small a chance adds nothing to the rate of false alarms.
const BEYOND_CHANCE: f64 = 1e-10;
/// A test of `assess` is not believed if it would fail a perfect source more often than this.
const MOST_FALSE_ALARMS: f64 = 0.005;

/// What a row shows.
#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    /// The chance that a perfect source does as badly.
    P(f64),
    /// The test does not apply, for this reason.
    Ignored(String),
    /// The row cannot be believed: see [`Battery::bias`] and [`Battery::findings_of_report`].
    Invalid,
}

impl Tally<'_> {
    /// One finding for each row.
    ///
    /// With one sequence it is that sequence's p-value. With fewer than [`MANY_SEQUENCES`] it is
    /// Fisher's combination of the p-values. With more it comes from the [`Counts`].
    pub fn findings(&self) -> Vec<Finding> {
        let judge = |summary: &Summary, allowance| {
            let mut counts = summary.counts;
            // One or two can be chance, and leaving them out keeps the counts those of `assess`.
            if summary.dropped > 2 {
                counts.add(0.0, summary.dropped);
            }
            let tested = summary.counts.total() + summary.dropped;
            // Only the excursion tests skip sequences. If they skip nearly all of many, that is
            // itself a flaw, and ignoring the row would hide it.
            let skip = 1.0 - chance_of_enough_cycles(self.battery.settings.bits);
            let so_few = || law::binomial(self.sequences, skip, self.sequences - tested);
            match tested {
                ..LEAST_COUNTED if so_few() < BEYOND_CHANCE => Finding::P(so_few()),
                0 => Finding::Ignored(format!(
                    "too few cycles; it needs a sequence with {LEAST_CYCLES}"
                )),
                _ if self.sequences == 1 => Finding::P(summary.last),
                _ if self.sequences >= MANY_SEQUENCES && counts.total() >= LEAST_COUNTED => {
                    Finding::P(from_counts(&counts, allowance))
                }
                _ => Finding::P(fisher(tested, summary.surprise)),
            }
        };
        self.battery.each_row(self.sequences, &self.rows, judge)
    }
}

impl Battery {
    /// One finding for each row of a report that `assess` made of [`MANY_SEQUENCES`] or more. A row
    /// that is missing, or counts fewer than ten sequences, is invalid.
    pub fn findings_of_report(&self, sequences: u64, report: &[Counts]) -> Vec<Finding> {
        self.each_row(sequences, report, |counts, allowance| {
            match counts.total() {
                // Not ignored, since `assess` also leaves out the sequences that fail worst.
                ..LEAST_COUNTED => Finding::Invalid,
                _ => Finding::P(from_counts(counts, allowance)),
            }
        })
    }

    /// Why `test` cannot be believed on so many sequences, if the errors of `assess` alone would
    /// fail it too often. Always None with accurate constants.
    pub fn bias(&self, test: Test, sequences: u64) -> Option<&'static str> {
        if !self.settings.like_assess || !self.applies(test) || sequences == 0 {
            return None;
        }
        let accuracy = Accuracy::new(test, &self.settings);
        let rows = self.rows().iter().filter(|row| row.test == test).count();
        (rows as f64 * false_alarms(&accuracy, sequences) > MOST_FALSE_ALARMS)
            .then_some(accuracy.cause)
    }

    /// How far a perfect source's p-values in `test` may be from uniform. None if the test does
    /// not apply.
    pub fn allowance(&self, test: Test) -> Option<Allowance> {
        self.applies(test)
            .then(|| Accuracy::new(test, &self.settings).allowance())
    }

    fn each_row<T>(
        &self,
        sequences: u64,
        data: &[T],
        judge: impl Fn(&T, Allowance) -> Finding,
    ) -> Vec<Finding> {
        let (mut findings, mut data) = (Vec::new(), data.iter());
        for rows in self.rows().chunk_by(|a, b| a.test == b.test) {
            let test = rows[0].test;
            let ground = if !self.applies(test) {
                let least = self.settings.least_bits(test);
                Err(Finding::Ignored(format!(
                    "too short; it needs sequences of {least} bits"
                )))
            } else if self.bias(test, sequences).is_some() {
                Err(Finding::Invalid)
            } else if self.settings.like_assess || sequences < MANY_SEQUENCES {
                Ok(Allowance::NONE)
            } else {
                Ok(Accuracy::new(test, &self.settings).allowance())
            };
            findings.extend(rows.iter().map(|_| match (data.next(), &ground) {
                (None, _) => Finding::Invalid,
                (_, Err(finding)) => finding.clone(),
                (Some(datum), Ok(allowance)) => judge(datum, *allowance),
            }));
        }
        findings
    }
}

fn fisher(p_values: u64, surprise: f64) -> f64 {
    law::chi_squared(2.0 * p_values as f64, 2.0 * surprise)
}

/// The standard's two checks (4.2), each against the worst that the allowance lets a perfect
/// source do: χ² for the ten bins, and the exact binomial chance of so many failures.
fn from_counts(counts: &Counts, allowance: Allowance) -> f64 {
    let total = counts.total();
    let statistic = law::pearson_sum(&counts.bins, &[0.1; 10]);
    let uniformity = law::noncentral_chi_squared(9.0, allowance.offset(total), statistic);
    let proportion = law::binomial(total, allowance.failing, counts.failed);
    // The smaller of the two, corrected for there being two.
    let p = uniformity.min(proportion);
    p * (2.0 - p)
}

/// About how often a row fails a perfect source when it is judged with no allowance.
fn false_alarms(accuracy: &Accuracy, sequences: u64) -> f64 {
    if sequences < MANY_SEQUENCES {
        let limit = law::inverse(|surprise| fisher(sequences, surprise), FAIL_BELOW);
        return fisher(sequences, limit / accuracy.mean_surprise());
    }
    let (allowance, level) = (accuracy.allowance(), FAIL_BELOW / 2.0);
    let counted = (sequences as f64 * accuracy.share_tested).ceil() as u64;
    let limit = law::inverse(|x| law::chi_squared(9.0, x), level);
    let usual = (counted as f64 * LEVEL) as u64;
    let too_many = (usual..=counted).find(|&failed| law::binomial(counted, LEVEL, failed) < level);
    law::noncentral_chi_squared(9.0, allowance.offset(counted), limit)
        + too_many.map_or(0.0, |failed| {
            law::binomial(counted, allowance.failing, failed)
        })
}
