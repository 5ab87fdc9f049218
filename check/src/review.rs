//! A whole folder, judged. `Review` is what `summary.json` holds.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use rsarng_verdict::{Grade, Row, Verdict};
use serde::{Serialize, Serializer};

use crate::attempt::{Attempt, sound};
use crate::folder::Folder;
use crate::fresh::Start;
use crate::judge::{Outcome, Standing, doubts, standing};
use crate::plan::{FORMAT, Plan, Task};
use crate::rules::Rules;
use crate::suite::{Suite, Tools};
use crate::words::count;

/// Every attempt in a folder.
pub type Record = BTreeMap<Task, Vec<Attempt>>;

#[derive(Serialize)]
pub struct Review {
    format: u32,
    rsarng: String,
    pub command: String,
    #[serde(serialize_with = "as_text")]
    pub verdict: Verdict,
    /// The last line, after the verdict.
    pub reason: String,
    suite: Suite,
    pub suite_versions: BTreeSet<String>,
    suite_options: Vec<String>,
    generator_options: Vec<String>,
    pub instance: String,
    pub notes: Vec<String>,
    seeds: u32,
    rules: Rules,
    pub jobs: usize,
    pub jobs_done: usize,
    /// These three count first attempts only.
    pub results: usize,
    pub suspects: usize,
    pub suspects_by_chance: f64,
    pub retests: usize,
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    /// The worst first.
    pub doubts: Vec<Finding>,
    pub systematic: Vec<Pattern>,
    pub broken: Vec<Breakdown>,
    #[serde(skip)]
    pub record: Record,
}

/// A doubtful result, with what each attempt of its job made of it.
#[derive(Serialize)]
pub struct Finding {
    job: String,
    repeat: u32,
    pub name: String,
    pub outcome: Outcome,
    pub attempts: Vec<Sighting>,
    #[serde(skip)]
    pub task: Task,
    /// The data on which to see it again.
    #[serde(skip)]
    pub start: Start,
}

#[derive(Serialize)]
pub struct Sighting {
    /// NaN, which JSON writes as null, where the attempt has none.
    pub p: f64,
    grade: &'static str,
    pub command: String,
}

/// A result that is doubtful in repeat after repeat.
#[derive(Serialize)]
pub struct Pattern {
    pub job: String,
    pub name: String,
    pub failed: usize,
    pub doubtful: usize,
    pub repeats: usize,
}

#[derive(Serialize)]
pub struct Breakdown {
    job: String,
    repeat: u32,
    pub problem: String,
    command: String,
    #[serde(skip)]
    pub task: Task,
    #[serde(skip)]
    pub attempt: usize,
    #[serde(skip)]
    pub detail: String,
}

impl Review {
    pub fn of(folder: &Folder) -> Result<Review> {
        let plan = &folder.plan;
        let read = |task| Ok((task, folder.attempts(task)?));
        let record: Record = plan.tasks().into_iter().map(read).collect::<Result<_>>()?;
        let all = || record.values().flatten();
        let firsts = || {
            record
                .values()
                .filter_map(|attempts| sound(attempts).next())
        };
        let counted = |attempt| counted(plan.suite, attempt).count();
        let chances: usize = firsts()
            .map(|first| plan.suite.chances(counted(first)))
            .sum();
        let suspect = |row: &&Row| plan.suite.grade(row) == Grade::Suspect;
        let settled = |attempts: &&Vec<Attempt>| standing(plan, attempts) == Standing::Settled;
        let versions = record.values().flat_map(|attempts| sound(attempts));
        let doubts = findings(plan, &record);
        let mut review = Review {
            format: FORMAT,
            rsarng: plan.rsarng.clone(),
            command: plan.command(),
            verdict: Verdict::Invalid,
            reason: String::new(),
            suite: plan.suite,
            suite_versions: versions
                .map(|attempt| attempt.suite_version.clone())
                .collect(),
            suite_options: plan.suite_options.clone(),
            generator_options: plan.generator.arguments(plan.generator.start),
            instance: plan.generator.instance.clone(),
            notes: plan.generator.notes.clone(),
            seeds: plan.seeds,
            rules: plan.rules,
            jobs: record.len(),
            jobs_done: record.values().filter(settled).count(),
            results: firsts().map(counted).sum(),
            suspects: firsts()
                .flat_map(|first| &first.rows)
                .filter(suspect)
                .count(),
            suspects_by_chance: rounded(chances as f64 * plan.rules.suspect_chance),
            retests: record
                .values()
                .map(|attempts| attempts.len().saturating_sub(1))
                .sum(),
            cpu_seconds: rounded(all().map(|attempt| attempt.cpu_seconds).sum()),
            wall_seconds: rounded(wall_seconds(all())),
            systematic: patterns(plan, &record, &doubts),
            broken: breakdowns(plan, &record),
            doubts,
            record,
        };
        (review.verdict, review.reason) = review.conclude();
        Ok(review)
    }

    /// A failure stands though another job broke off, as a very bad generator can crash a test.
    /// But while any job is still to run there is no verdict.
    fn conclude(&self) -> (Verdict, String) {
        let having = |wanted: fn(Outcome) -> bool| {
            self.doubts
                .iter()
                .filter(|doubt| wanted(doubt.outcome))
                .count()
        };
        let (failed, missing) = (
            having(Outcome::fails),
            having(|outcome| outcome == Outcome::Missing),
        );
        let (jobs, broken) = (count(self.jobs, "job"), self.broken.len());
        let due = self.jobs - self.jobs_done - broken;
        let suspects = format!(
            "{} suspect (chance predicts {:.2})",
            self.suspects, self.suspects_by_chance
        );
        let results = count(self.results, "result");
        if due > 0 {
            let so_far = match failed {
                0 => String::new(),
                _ => format!("; {} failed so far", count(failed, "result")),
            };
            (
                Verdict::Invalid,
                format!("unfinished, {due} of {jobs} still to run{so_far}"),
            )
        } else if failed > 0 {
            (
                Verdict::Fail,
                format!("{failed} of {results} failed, {suspects}"),
            )
        } else if !self.systematic.is_empty() {
            let patterns = count(self.systematic.len(), "result");
            (
                Verdict::Fail,
                format!("{patterns} suspect in too many repeats for chance"),
            )
        } else if let Some(first) = self.broken.first() {
            (
                Verdict::Invalid,
                format!("{broken} of {jobs} broke off: {}", first.problem),
            )
        } else if missing > 0 {
            (
                Verdict::Invalid,
                format!("{} missing from a retest", count(missing, "suspect result")),
            )
        } else if self.results == 0 {
            (
                Verdict::Invalid,
                "the suite counts none of these results".into(),
            )
        } else {
            let cleared = if self.suspects > 0 {
                ", cleared on fresh data"
            } else {
                ""
            };
            (Verdict::Pass, format!("{results}, {suspects}{cleared}"))
        }
    }

    pub fn last_line(&self) -> String {
        format!("{}: {}", self.verdict, self.reason)
    }
}

pub fn counted(suite: Suite, attempt: &Attempt) -> impl Iterator<Item = &Row> {
    attempt
        .rows
        .iter()
        .filter(move |row| suite.grade(row) != Grade::Ignored)
}

fn findings(plan: &Plan, record: &Record) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (&task, attempts) in record {
        for doubt in doubts(plan, attempts) {
            let sighting = |attempt: &Attempt| {
                let row = attempt.row(&doubt.name);
                Sighting {
                    p: row.map_or(f64::NAN, |row| row.p),
                    grade: row.map_or("absent", |row| plan.suite.grade(row).name()),
                    command: portable_command(plan, task, attempt),
                }
            };
            findings.push(Finding {
                job: plan.job(task).id.clone(),
                repeat: task.repeat,
                outcome: doubt.outcome,
                attempts: sound(attempts).map(sighting).collect(),
                task,
                start: plan.start(task, doubt.attempt),
                name: doubt.name,
            });
        }
    }
    findings.sort_by_key(|finding| finding.outcome);
    findings
}

/// The results that fail in most repeats, or are doubtful in too many for chance.
fn patterns(plan: &Plan, record: &Record, findings: &[Finding]) -> Vec<Pattern> {
    let mut groups: BTreeMap<(usize, &str), Vec<Outcome>> = BTreeMap::new();
    for finding in findings {
        groups
            .entry((finding.task.job, &finding.name))
            .or_default()
            .push(finding.outcome);
    }
    let results = plan
        .jobs
        .iter()
        .map(|job| plan.suite.chances(job.results))
        .sum();
    let pattern = |((job, name), outcomes): ((usize, &str), Vec<Outcome>)| {
        let tried = |&repeat: &u32| sound(&record[&Task { repeat, job }]).next().is_some();
        let repeats = (1..=plan.seeds).filter(tried).count();
        let failed = outcomes.iter().filter(|outcome| outcome.fails()).count();
        let doubtful = outcomes.len();
        let systematic = (failed >= 2 && 2 * failed > repeats)
            || plan.rules.too_often(doubtful, repeats, results);
        let (job, name) = (plan.jobs[job].id.clone(), name.to_string());
        systematic.then_some(Pattern {
            job,
            name,
            failed,
            doubtful,
            repeats,
        })
    };
    groups.into_iter().filter_map(pattern).collect()
}

fn breakdowns(plan: &Plan, record: &Record) -> Vec<Breakdown> {
    let breakdown = |(&task, attempts): (&Task, &Vec<Attempt>)| {
        let last = attempts.last()?;
        Some(Breakdown {
            problem: last.problem.clone()?,
            job: plan.job(task).id.clone(),
            repeat: task.repeat,
            command: portable_command(plan, task, last),
            task,
            attempt: attempts.len(),
            detail: last.detail.clone(),
        })
    };
    record.iter().filter_map(breakdown).collect()
}

fn portable_command(plan: &Plan, task: Task, attempt: &Attempt) -> String {
    let tools = Tools::portable(plan.suite);
    tools
        .pipeline(plan, &plan.job(task).id, attempt.start, &[])
        .to_string()
}

/// The time during which any attempt was running, so pauses between sittings do not count.
fn wall_seconds<'a>(attempts: impl Iterator<Item = &'a Attempt>) -> f64 {
    let span = |attempt: &Attempt| (attempt.began, attempt.began + attempt.wall_seconds);
    let mut spans: Vec<(f64, f64)> = attempts.map(span).collect();
    spans.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut total, mut reached) = (0.0, 0.0_f64);
    for (began, ended) in spans {
        total += (ended - began.max(reached)).max(0.0);
        reached = reached.max(ended);
    }
    total
}

/// To three places. An empty sum is −0, which adding 0 makes plain.
fn rounded(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0 + 0.0
}

fn as_text<S: Serializer>(verdict: &Verdict, to: S) -> Result<S::Ok, S::Error> {
    to.collect_str(verdict)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_attempts_count_once_and_pauses_not_at_all() {
        let attempts =
            [(100.0, 5.0), (10.0, 4.0), (11.0, 1.0), (13.0, 2.0)].map(|(began, wall_seconds)| {
                Attempt {
                    began,
                    wall_seconds,
                    ..Attempt::default()
                }
            });
        assert_eq!(wall_seconds(attempts.iter()), 10.0);
    }
}
