//! A review, for programs and for people.

pub mod page;
mod plot;
pub mod text;

use std::collections::BTreeMap;

use anyhow::Result;
use rsarng_verdict::Verdict;

use crate::attempt::sound;
use crate::folder::{Folder, RESULTS, SUMMARY, json, replace};
use crate::judge::Outcome;
use crate::plan::FORMAT;
use crate::review::{Finding, Pattern, Review};
use crate::words::{count, duration, p_value};

pub struct Run {
    pub folder: Folder,
    pub review: Review,
}

impl Run {
    /// Writes `results.tsv` and `summary.json`.
    pub fn save(&self) -> Result<()> {
        let Run { folder, review } = self;
        replace(&folder.path.join(RESULTS), results(review).as_bytes())?;
        replace(&folder.path.join(SUMMARY), &json(review))
    }
}

/// The verdict on several runs, and its line.
pub fn conclusion(runs: &[Run]) -> (Verdict, String) {
    if let [only] = runs {
        return (only.review.verdict, only.review.last_line());
    }
    let reviews = || runs.iter().map(|run| &run.review);
    let having = |verdict| reviews().filter(|review| review.verdict == verdict).count();
    let [passed, failed, invalid] = [Verdict::Pass, Verdict::Fail, Verdict::Invalid].map(having);
    let verdict = match (failed, invalid) {
        (0, 0) => Verdict::Pass,
        (0, _) => Verdict::Invalid,
        _ => Verdict::Fail,
    };
    let line = format!(
        "{verdict}: {} runs, {passed} passed, {failed} failed, {invalid} invalid; {}, {} suspect (chance predicts {:.2})",
        runs.len(),
        count(reviews().map(|review| review.results).sum(), "result"),
        reviews().map(|review| review.suspects).sum::<usize>(),
        reviews()
            .map(|review| review.suspects_by_chance)
            .sum::<f64>(),
    );
    (verdict, line)
}

/// Every p-value of every sound attempt. It holds no times, so equal runs give equal files.
fn results(review: &Review) -> String {
    let mut text = format!("# rsarng results {FORMAT}\n# command: {}\n", review.command);
    text += "suite\tjob\tname\tp\tgrade\toutcome\trepeat\tattempt\tseed\tdiscard\n";
    let outcomes: BTreeMap<_, _> = review
        .doubts
        .iter()
        .map(|doubt| ((doubt.task, &doubt.name), doubt.outcome))
        .collect();
    for (&task, attempts) in &review.record {
        for (attempt, number) in sound(attempts).zip(1..) {
            for row in &attempt.rows {
                let outcome = outcomes
                    .get(&(task, &row.name))
                    .copied()
                    .map_or("-".into(), Outcome::name);
                let (seed, discard) = (attempt.start.seed, attempt.start.discard);
                text += &format!(
                    "{row}\t{outcome}\t{}\t{number}\t{seed}\t{discard}\n",
                    task.repeat
                );
            }
        }
    }
    text + "# " + &review.last_line() + "\n"
}

/// The p-values of a doubtful result, attempt by attempt.
fn history(finding: &Finding) -> String {
    let ps: Vec<String> = finding
        .attempts
        .iter()
        .map(|attempt| p_value(attempt.p))
        .collect();
    ps.join(", then ")
}

fn recurrence(pattern: &Pattern) -> String {
    let Pattern {
        job,
        name,
        failed,
        doubtful,
        repeats,
    } = pattern;
    format!(
        "job {job}: {name} is doubtful in {doubtful} of {repeats} repeats, and fails in {failed}"
    )
}

fn effort(review: &Review) -> String {
    format!(
        "{} of {} and {} in {}, with {} of CPU time",
        review.jobs_done,
        count(review.jobs, "job"),
        count(review.retests, "retest"),
        duration(review.wall_seconds),
        duration(review.cpu_seconds),
    )
}

fn versions(review: &Review) -> String {
    Vec::from_iter(review.suite_versions.iter().cloned()).join("; ")
}
