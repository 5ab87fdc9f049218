//! Counts of results, over one run or many.

use std::fmt;

use crate::rules::chance_of_as_many;
use crate::{Case, Grade, Trial, count};

/// It counts first attempts only. `Display` gives the suspects beside chance.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// Those that count.
    pub results: usize,
    pub ignored: usize,
    pub suspects: usize,
    /// The suspects that a perfect generator gets on average.
    pub by_chance: f64,
    /// The results that count, or for PractRand the reports.
    pub(crate) chances: usize,
    /// The largest of these limits among the runs.
    company: f64,
    pub(crate) cleared: f64,
}

impl Tally {
    pub fn add(&mut self, case: &Case, trial: &Trial) {
        let (rows, limits) = (trial.first(), case.rules.limits(&case.facts));
        let results = rows.iter().filter(|result| result.counts()).count();
        let chances = case.facts.chances(results).min(results);
        self.results += results;
        // PractRand lists tests that have not begun yet, which are no news.
        self.ignored += (rows.len() - results) * usize::from(!case.facts.by_report);
        self.suspects += rows.iter().filter(|it| it.grade == Grade::Suspect).count();
        self.chances += chances;
        self.by_chance += chances as f64 * case.rules.suspect_chance;
        self.cleared = self.cleared.max(limits.cleared);
        self.company = self.company.max(limits.company);
    }

    /// The chance that a perfect generator gets as many suspects.
    pub fn chance_of_as_many(&self) -> f64 {
        chance_of_as_many(self.suspects, self.by_chance, self.company)
    }

    pub(crate) fn results(&self) -> String {
        count(self.results, "result")
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (suspects, chance) = (self.suspects, self.by_chance);
        write!(f, "{suspects} suspect (chance predicts {chance:.2})")
    }
}
