//! A run over so many streams that some fail by chance. It is judged by its tails, as the paper
//! judged its own, and its record has a line for each stream.

use anyhow::{Context, Result};
use rsarng_verdict::p_value;
use serde::{Deserialize, Serialize};
use statrs::distribution::{DiscreteCDF, Poisson};

use crate::record::{Doubt, Summary};

/// The paper counts p-values within 10^−3 of an end, and saw none within 10^−6. A single one within
/// 10^−10 fails a survey of up to a million results.
const POWERS: [i32; 5] = [2, 3, 4, 6, 10];

/// A survey fails if one of its counts is less likely than this.
pub const LEAST_CHANCE: f64 = 1e-4;

/// How often something happened, and how often it would on average for a perfect generator.
#[derive(Serialize, Deserialize)]
pub struct Count {
    pub what: String,
    pub seen: u64,
    pub expected: f64,
}

impl Count {
    /// The chance of a count this far out, on its own side of the mean.
    pub fn chance(&self) -> f64 {
        let Ok(poisson) = Poisson::new(self.expected) else {
            return 0.0;
        };
        let at_least = self.seen.checked_sub(1).map_or(1.0, |k| poisson.sf(k));
        at_least.min(poisson.cdf(self.seen))
    }
}

/// What one stream's folder holds.
pub struct Stream {
    pub number: u64,
    pub results: String,
    pub summary: Summary,
}

pub struct Survey {
    pub table: String,
    pub summary: Summary,
    pub counts: Vec<Count>,
}

/// The job and the p-value of each first attempt.
fn first_attempts(results: &str) -> Option<Vec<(&str, f64)>> {
    let mut lines = results.lines().filter(|line| !line.starts_with('#'));
    let head = Vec::from_iter(lines.next()?.split('\t'));
    let column = |name| head.iter().position(|&column| column == name);
    let (job, p, attempt) = (column("job")?, column("p")?, column("attempt")?);
    let rows = lines.map(|line| Vec::from_iter(line.split('\t')));
    rows.filter(|row| row.get(attempt) == Some(&"1"))
        .map(|row| Some((*row.get(job)?, row.get(p)?.parse().ok()?)))
        .collect()
}

pub fn gather(streams: Vec<Stream>) -> Result<Survey> {
    let (mut table, mut all) = (String::new(), Vec::new());
    let (mut total, mut failed) = (Summary::default(), 0);
    for Stream {
        number,
        results,
        summary,
    } in streams
    {
        let firsts = first_attempts(&results)
            .filter(|firsts| firsts.len() == summary.results)
            .with_context(|| format!("cannot use the results of stream {number}"))?;
        if table.is_empty() {
            let jobs = Vec::from_iter(firsts.iter().map(|first| first.0));
            table = format!("stream\tverdict\t{}\n", jobs.join("\t"));
            total.suite_versions = summary.suite_versions;
        }
        let cells = Vec::from_iter(firsts.iter().map(|first| p_value(first.1)));
        table += &format!("{number}\t{}\t{}\n", summary.verdict, cells.join("\t"));
        all.extend(firsts.iter().map(|first| first.1));
        failed += u64::from(summary.verdict != "PASS");
        total.results += summary.results;
        total.suspects += summary.suspects;
        total.suspects_by_chance += summary.suspects_by_chance;
        total.cpu_seconds += summary.cpu_seconds;
        total.wall_seconds += summary.wall_seconds;
        let stream = Some(number);
        let doubts = summary.doubts.into_iter();
        total.doubts.extend(doubts.map(|d| Doubt { stream, ..d }));
    }

    let mut counts = Vec::new();
    let mut count = |what, seen, chance: f64| {
        let expected = chance * all.len() as f64;
        counts.push(Count {
            what,
            seen,
            expected,
        })
    };
    for power in POWERS {
        let tail = 10f64.powi(-power);
        let high = all.iter().filter(|&&p| p > 1.0 - tail).count();
        let low = all.iter().filter(|&&p| p < tail || p.is_nan()).count();
        count(format!("p < 10^−{power}"), low as u64, tail);
        count(format!("p > 1 − 10^−{power}"), high as u64, tail);
    }
    count("streams that FAIL".into(), failed, FALSE_ALARM);
    let sound = counts.iter().all(|count| count.chance() >= LEAST_CHANCE);
    total.verdict = if sound { "PASS" } else { "FAIL" }.into();
    Ok(Survey {
        table,
        summary: total,
        counts,
    })
}

/// The chance that a result of the paper's tests fails a perfect generator: s² + 2x in
/// `docs/check.md`. Other suites have a lower one, so a survey takes only this suite.
const FALSE_ALARM: f64 = 0.002 * 0.002 + 2.0 * 2e-6;

#[cfg(test)]
mod tests {
    use super::*;

    const STREAMS: u64 = 20_000;

    /// The verdict on evenly spread p-values, after `change`, with so many streams that FAIL.
    fn verdict(change: impl Fn(f64) -> f64, failing: u64) -> String {
        let stream = |number| {
            let p = change((number as f64 + 0.5) / STREAMS as f64);
            let summary = Summary {
                verdict: if number < failing { "FAIL" } else { "PASS" }.into(),
                results: 1,
                ..Summary::default()
            };
            let results = format!("# note\njob\tp\tattempt\ngaps\t{p}\t1\ngaps\t0\t2\n");
            Stream {
                number,
                results,
                summary,
            }
        };
        let survey = gather((0..STREAMS).map(stream).collect()).unwrap();
        assert_eq!(survey.table.lines().count() as u64, STREAMS + 1);
        survey.summary.verdict
    }

    #[test]
    fn tails_that_chance_does_not_explain_fail() {
        assert_eq!(verdict(|p| p, 0), "PASS");
        assert_eq!(verdict(|p| p, 1), "PASS");
        assert_eq!(verdict(|p| p, 4), "FAIL");
        assert_eq!(verdict(|p| p.powf(1.2), 0), "FAIL");
        assert_eq!(verdict(|p| 0.02 + 0.96 * p, 0), "FAIL");
        assert_eq!(verdict(|p| if p > 0.99995 { 1.0 } else { p }, 0), "FAIL");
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
