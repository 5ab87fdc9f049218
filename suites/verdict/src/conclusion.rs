//! The lines that end the output of a suite that is run alone.

use crate::{Case, Data, Facts, Grade, Graded, Row, Trial, Verdict, cell, judge, p_value};

/// The most doubtful rows that a conclusion lists, failures first.
const LISTED: usize = 30;

/// A verdict and the lines that end a suite's output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conclusion {
    pub verdict: Verdict,
    /// The doubtful rows, then the line that starts with the verdict. No final newline.
    pub text: String,
}

impl Conclusion {
    /// A run that broke off, for the reason given.
    pub fn invalid(reason: &str) -> Conclusion {
        Conclusion {
            verdict: Verdict::Invalid,
            text: format!("INVALID: {}", cell(reason)),
        }
    }

    #[doc(hidden)]
    pub fn of(case: &Case) -> Conclusion {
        let results = case.trials.iter().flat_map(Trial::first);
        let is_news = |it: &&Graded| it.grade != Grade::Pass && (it.counts() || !it.row.p.is_nan());
        let mut doubtful = Vec::from_iter(results.filter(is_news));
        doubtful.sort_by_key(|result| (result.label() != Grade::Fail, !result.counts()));
        let mut text = String::new();
        for result in doubtful.iter().take(LISTED) {
            let Row { job, name, p, .. } = &result.row;
            let (grade, name, p) = (result.label().name(), cell(name), p_value(*p));
            text += &format!("  {grade:8} job {job}: {name}, p = {p}\n");
        }
        if doubtful.len() > LISTED {
            text += &format!("  and {} more\n", doubtful.len() - LISTED);
        }
        let found = judge(case);
        Conclusion {
            verdict: found.verdict,
            text: text + &found.last_line(),
        }
    }
}

/// Judges one run that should have given `expected` rows, each of which a perfect generator makes
/// suspect with probability `suspect_chance`. The suite's thresholds are not known here, so the
/// rows' own grades decide.
pub fn conclude(rows: &[Row], expected: usize, suspect_chance: f64) -> Conclusion {
    let facts = Facts {
        suspect_below: 0.0,
        suspect_chance,
        may_ignore: |_| true,
        ..Facts::two_sided("", 0.0)
    };
    let graded = |row: &Row| Graded {
        tail: 1.0,
        ..Graded::new(&facts, row.clone(), false)
    };
    let mut trial = Trial::default();
    match rows.len() {
        found if found == expected && found > 0 => {
            trial.attempts.push(rows.iter().map(graded).collect());
        }
        found => trial.broke = Some(format!("{found} results, not the {expected} expected")),
    }
    Conclusion::of(&Case::new(&facts, Data::Separate, vec![trial]))
}
