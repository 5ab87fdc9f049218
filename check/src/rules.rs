//! How far each suite's grades are trusted. `docs/check.md` derives the false-alarm rates.

use rsarng_verdict::{Grade, Row};
use serde::{Deserialize, Serialize};

use crate::suite::Suite;

/// The most that chance alone may fail a run by keeping a result suspect.
const PERSISTENT_BUDGET: f64 = 1.5e-3;

/// The most that it may fail a run by making one suspect in many repeats.
const SYSTEMATIC_BUDGET: f64 = 1e-4;

/// The STS script fails a row at 0.001/188, where its χ² of ten small counts understates the
/// true chance up to fourfold.
const NIST_EXTREME: f64 = 1e-8;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Rules {
    /// The chance that a perfect generator makes one result suspect; for PractRand, one report.
    pub suspect_chance: f64,
    /// A result fails when it is suspect in this many attempts running.
    pub attempts: usize,
}

impl Rules {
    /// The fewest retests that keep `results` results, over all repeats, within the budget.
    pub fn new(suite: Suite, results: usize) -> Rules {
        let suspect_chance: f64 = match suite {
            Suite::Smallcrush | Suite::Crush | Suite::Bigcrush | Suite::Paper => 0.002,
            // Nominally 0.01, but dieharder's last step leans toward p = 1.
            Suite::Dieharder => 0.021,
            Suite::Nist => 0.001,
            Suite::Practrand => 0.01,
        };
        let mut attempts = 2;
        while results as f64 * suspect_chance.powi(attempts as i32) > PERSISTENT_BUDGET {
            attempts += 1;
        }
        Rules {
            suspect_chance,
            attempts,
        }
    }

    /// Whether one of `results` results is doubtful in more of the `repeats` than chance explains.
    /// The rate is doubled, since some tests' p-values are only roughly uniform.
    pub fn too_often(&self, doubtful: usize, repeats: usize, results: usize) -> bool {
        // Some set of that many repeats must be doubtful throughout: C(n, k)·s^k bounds the tail.
        let factor =
            |k: usize| ((repeats - k) as f64 / (k + 1) as f64 * 2.0 * self.suspect_chance).ln();
        let log_bound: f64 = (0..doubtful).map(factor).sum();
        doubtful >= 2 && results as f64 * log_bound.exp() < SYSTEMATIC_BUDGET
    }
}

impl Suite {
    /// The suite's own grade, except where it fails perfect generators too often to be final.
    pub fn grade(self, row: &Row) -> Grade {
        let probability = (0.0..=1.0).contains(&row.p);
        match (self, row.grade) {
            (_, Grade::Pass | Grade::Suspect) if !probability => Grade::Invalid,
            (Suite::Dieharder, Grade::Fail) if row.p > 0.5 => Grade::Suspect,
            (Suite::Nist, Grade::Fail) if row.p >= NIST_EXTREME => Grade::Suspect,
            (_, grade) => grade,
        }
    }

    /// How many chances to be suspect a job of so many results has.
    pub fn chances(self, results: usize) -> usize {
        if self == Suite::Practrand { 1 } else { results }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retests_grow_with_the_number_of_results() {
        let attempts = |suite, results| Rules::new(suite, results).attempts;
        assert_eq!(attempts(Suite::Bigcrush, 160), 2);
        assert_eq!(attempts(Suite::Bigcrush, 3 * 160), 3);
        assert_eq!(attempts(Suite::Dieharder, 114), 3);
        assert_eq!(attempts(Suite::Nist, 188), 2);
        assert_eq!(attempts(Suite::Practrand, 1), 2);
    }

    #[test]
    fn too_often_allows_for_the_number_of_repeats() {
        let rules = Rules::new(Suite::Smallcrush, 15);
        assert!(rules.too_often(3, 5, 15));
        assert!(!rules.too_often(2, 5, 15));
        assert!(!rules.too_often(3, 100, 15));
        assert!(!rules.too_often(20, 10_000, 15));
        assert!(rules.too_often(200, 10_000, 15));
    }
}
