//! A run over so many streams that some fail by chance. It is judged by its tails, as the paper
//! judged its own, and its record has a line for each stream.

use anyhow::{Context, Result, bail};
use rsarng_check::StoredSummary;
use rsarng_check::recorded::{self, Attempt, Results};
use rsarng_harness::Suite;
use rsarng_paper_tests::FACTS;
use rsarng_verdict::{
    Case, Data, Facts, Grade, Graded, Limits, Row, Trial, Verdict, judge, p_value,
};
use serde::{Deserialize, Serialize};
use statrs::distribution::{DiscreteCDF, Poisson};

/// Each of its jobs has one result, which is a column of the table.
pub const SUITE: &str = FACTS.name;

/// The paper counts p-values within 10^−3 of an end, and saw none within 10^−6. A single one within
/// 10^−10 fails a survey of up to a million results.
const POWERS: [i32; 5] = [2, 3, 4, 6, 10];

/// A survey fails if one of its counts is less likely than this.
pub const LEAST_CHANCE: f64 = 1e-4;

/// The sum of the streams' summaries, with every p-value of each result that did not pass at once.
#[derive(Serialize, Deserialize)]
pub struct Total {
    #[serde(flatten)]
    pub summary: StoredSummary,
    #[serde(default)]
    pub doubts: Vec<Doubt>,
}

#[derive(Serialize, Deserialize)]
pub struct Doubt {
    stream: Option<u64>,
    job: String,
    name: String,
    attempts: Vec<Sighting>,
}

#[derive(Serialize, Deserialize)]
struct Sighting {
    p: Option<f64>,
}

/// How often something happened, and how often it would on average for a perfect generator.
#[derive(Clone, Serialize, Deserialize)]
pub struct Count {
    pub what: String,
    pub seen: u64,
    pub expected: f64,
}

impl Count {
    /// The chance of a count this far out, on its own side of the mean.
    pub fn chance(&self) -> f64 {
        let at_most = 1.0 - at_least(self.seen + 1, self.expected);
        at_least(self.seen, self.expected).min(at_most)
    }
}

/// The chance of `seen` or more independent events, where `expected` are due.
pub fn at_least(seen: u64, expected: f64) -> f64 {
    let above = |k| Poisson::new(expected).map_or(0.0, |poisson| poisson.sf(k));
    seen.checked_sub(1).map_or(1.0, above)
}

pub fn tails(all: &[f64]) -> Vec<Count> {
    let both = |power: i32| {
        let tail = 10f64.powi(-power);
        let count = |what, beyond: &dyn Fn(f64) -> bool| Count {
            what,
            seen: all.iter().filter(|&&p| beyond(p)).count() as u64,
            expected: tail * all.len() as f64,
        };
        [
            count(format!("p < 10^−{power}"), &|p| p < tail || p.is_nan()),
            count(format!("p > 1 − 10^−{power}"), &|p| p > 1.0 - tail),
        ]
    };
    POWERS.into_iter().flat_map(both).collect()
}

/// The runs that do not pass, beside the bound of `docs/studies/judging.md` for so many `results` in
/// all. `runs` says what they are.
pub fn alarms(facts: &Facts, runs: &str, verdicts: &[Verdict], results: usize) -> Count {
    let each_result = facts.suspect_chance.powi(2) + 4.0 * facts.fail_below;
    let each_run = Limits::new(facts).cleared;
    Count {
        what: format!("{runs} that do not pass"),
        seen: verdicts.iter().filter(|&&it| it != Verdict::Pass).count() as u64,
        expected: results as f64 * each_result + verdicts.len() as f64 * each_run,
    }
}

/// The judge is shown each count's chance as a p-value.
pub fn verdict(counts: &[Count]) -> Verdict {
    let facts = Facts {
        two_sided: false,
        suspect_below: LEAST_CHANCE,
        ..Facts::two_sided("survey", LEAST_CHANCE)
    };
    let graded = |it: &Count| Graded::new(&facts, row("tails", &it.what, it.chance()), None);
    let trial = Trial {
        attempts: vec![counts.iter().map(graded).collect()],
        ..Trial::default()
    };
    judge(&Case::new(&facts, Data::Separate, vec![trial])).verdict
}

fn row(job: &str, name: &str, p: f64) -> Row {
    Row {
        suite: SUITE.to_string(),
        job: job.into(),
        name: name.into(),
        p,
        grade: Grade::Pass,
    }
}

/// Makes a survey's table, its tails and the sum of its summaries from what each stream left.
pub fn gather(streams: Vec<(u64, Results, StoredSummary)>) -> (String, Vec<Count>, Total) {
    let (mut table, mut all, mut verdicts) = (String::new(), Vec::new(), Vec::new());
    let (mut suite_versions, mut doubts) = (Default::default(), Vec::new());
    let (mut cpu_seconds, mut wall_seconds) = (0.0, 0.0);
    for (number, results, summary) in streams {
        if table.is_empty() {
            let jobs = Vec::from_iter(results.first_rows().map(|row| &row.job[..]));
            table = format!("stream\tverdict\t{}\n", jobs.join("\t"));
            suite_versions = summary.suite_versions;
        }
        let cells = Vec::from_iter(results.first_rows().map(|row| p_value(row.p)));
        table += &format!("{number}\t{}\t{}\n", summary.verdict, cells.join("\t"));
        all.extend(results.first_rows().map(|row| row.p));
        verdicts.push(summary.verdict);
        cpu_seconds += summary.cpu_seconds;
        wall_seconds += summary.wall_seconds;
        for first in results.first_rows().filter(|row| row.grade != Grade::Pass) {
            let own = results.attempts.iter().filter(|it| it.job == first.job);
            let rows = own.flat_map(|attempt| &attempt.rows);
            doubts.push(Doubt {
                stream: Some(number),
                job: first.job.clone(),
                name: first.name.clone(),
                attempts: rows.map(|row| Sighting { p: Some(row.p) }).collect(),
            });
        }
    }
    let tails = tails(&all);
    let summary = StoredSummary {
        earlier_verdict: None,
        jobs: all.len(),
        jobs_done: all.len(),
        verdict: verdict(
            &[
                &tails[..],
                &[alarms(&FACTS, "streams", &verdicts, all.len())],
            ]
            .concat(),
        ),
        suite_versions,
        cpu_seconds,
        wall_seconds,
    };
    (table, tails, Total { summary, doubts })
}

/// Each stream's recorded verdict and its case. The table's p-values are rounded, so a doubtful
/// result comes from `doubts`, with its retests.
pub fn streams(table: &str, suite: &dyn Suite, doubts: &[Doubt]) -> Result<Vec<(Verdict, Case)>> {
    let mut lines = table.lines().map(|line| Vec::from_iter(line.split('\t')));
    let head = lines.next().context("it is empty")?;
    let stream = |cells: Vec<&str>| {
        let ([number, verdict, cells @ ..], true) = (&cells[..], cells.len() == head.len()) else {
            bail!("not a stream's line: {cells:?}");
        };
        let (stream, mut attempts) = (Some(number.parse()?), Vec::new());
        for (&job, cell) in head[2..].iter().zip(cells) {
            let rows = match doubts
                .iter()
                .find(|it| it.stream == stream && it.job == job)
            {
                Some(Doubt { name, attempts, .. }) => {
                    let seen = attempts.iter().map(|seen| seen.p.unwrap_or(f64::NAN));
                    seen.map(|p| row(job, name, p)).collect()
                }
                None => vec![row(job, job, rounded(cell)?)],
            };
            attempts.extend(rows.into_iter().zip(1..).map(|(row, number)| Attempt {
                job: job.into(),
                number,
                rows: vec![row],
                ..Attempt::default()
            }));
        }
        Ok((verdict.parse()?, recorded::case(suite, &attempts)))
    };
    lines.map(stream).collect()
}

/// Reads what `p_value` prints.
fn rounded(cell: &str) -> Result<f64> {
    Ok(match cell.strip_prefix("1 - ") {
        Some(rest) => 1.0 - rest.parse::<f64>()?,
        None => cell.replace("none", "NaN").parse()?,
    })
}

#[cfg(test)]
mod tests {
    use Verdict::{Fail, Pass};

    use super::*;

    const STREAMS: usize = 2000;
    const RESULTS: usize = 10 * STREAMS;

    /// The verdict on evenly spread p-values, after `change`, with so many streams that FAIL.
    fn survey(change: impl Fn(f64) -> f64, failing: usize) -> Verdict {
        let even = (0..RESULTS).map(|i| (i as f64 + 0.5) / RESULTS as f64);
        let mut counts = tails(&Vec::from_iter(even.map(change)));
        let mut verdicts = [Pass; STREAMS];
        verdicts[..failing].fill(Fail);
        counts.push(alarms(&FACTS, "streams", &verdicts, RESULTS));
        verdict(&counts)
    }

    #[test]
    fn tails_that_chance_does_not_explain_fail() {
        assert_eq!(survey(|p| p, 0), Pass);
        assert_eq!(survey(|p| p, 1), Pass);
        assert_eq!(survey(|p| p, 5), Fail);
        assert_eq!(survey(|p| p.powf(1.2), 0), Fail);
        assert_eq!(survey(|p| 0.02 + 0.96 * p, 0), Fail);
        assert_eq!(survey(|p| if p > 0.99995 { 1.0 } else { p }, 0), Fail);
    }

    #[test]
    fn a_count_has_its_poisson_chance() {
        let chance = |seen| {
            let (what, expected) = (String::new(), 2.0);
            Count {
                what,
                seen,
                expected,
            }
            .chance()
        };
        let none = (-2f64).exp();
        assert!((chance(0) - none).abs() < 1e-12);
        assert!((chance(3) - (1.0 - 5.0 * none)).abs() < 1e-12);
    }
}
