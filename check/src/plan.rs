//! What a run consists of. A plan is fixed when its folder is made and is stored as `run.json`,
//! so every runner and every later version judges the folder by the same rules.

use std::collections::HashSet;

use anyhow::{Result, ensure};
use rsarng_verdict::Job;
use serde::{Deserialize, Serialize};

use crate::fresh::{Start, Subject, hash};
use crate::rules::Rules;
use crate::suite::Suite;
use crate::words::command_line;

/// The version of the folder's layout and of every file in it.
pub const FORMAT: u32 = 1;
pub const MOST_SEEDS: u32 = 10_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    pub format: u32,
    /// The version of `rsarng-check` that began the run.
    pub rsarng: String,
    pub suite: Suite,
    /// The suite's own options, which select and size its jobs.
    pub suite_options: Vec<String>,
    /// The jobs named by `--only`; empty for all.
    pub only: Vec<String>,
    pub seeds: u32,
    pub generator: Subject,
    pub rules: Rules,
    pub jobs: Vec<PlannedJob>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PlannedJob {
    pub id: String,
    pub results: usize,
    pub seconds: f64,
    pub name: String,
}

impl From<Job> for PlannedJob {
    fn from(job: Job) -> PlannedJob {
        PlannedJob {
            id: job.id,
            results: job.results,
            seconds: job.seconds,
            name: job.name,
        }
    }
}

/// One job in one repeat of the run, with its retests: the unit that a runner claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Task {
    /// Counts from 1 to `--seeds`.
    pub repeat: u32,
    /// An index into [`Plan::jobs`].
    pub job: usize,
}

impl Plan {
    /// Refuses a plan that would pass without a test, or write outside its folder.
    pub fn validate(&self) -> Result<()> {
        let plain = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
        let mut ids = HashSet::new();
        for job in &self.jobs {
            let valid = job.id.chars().all(plain) && job.results > 0 && job.seconds >= 0.0;
            ensure!(
                valid && ids.insert(&job.id),
                "job {:?} is invalid or listed twice",
                job.id
            );
        }
        ensure!(!ids.is_empty(), "there are no jobs");
        ensure!(
            (1..=MOST_SEEDS).contains(&self.seeds),
            "the number of seeds is out of range"
        );
        ensure!(self.rules.attempts >= 2, "the rules allow no retest");
        Ok(())
    }

    pub fn tasks(&self) -> Vec<Task> {
        (1..=self.seeds)
            .flat_map(|repeat| (0..self.jobs.len()).map(move |job| Task { repeat, job }))
            .collect()
    }

    pub fn job(&self, task: Task) -> &PlannedJob {
        &self.jobs[task.job]
    }

    /// The task's name for people.
    pub fn label(&self, task: Task) -> String {
        match self.seeds {
            1 => format!("job {}", self.job(task).id),
            _ => format!("job {} of repeat {}", self.job(task).id, task.repeat),
        }
    }

    /// The task's name among files. A job's ID holds no dot.
    pub fn key(&self, task: Task) -> String {
        format!("{}.{}", self.job(task).id, task.repeat)
    }

    /// The name of one attempt, counted from 1.
    pub fn attempt_key(&self, task: Task, attempt: usize) -> String {
        format!("{}.{attempt}", self.key(task))
    }

    /// Where an attempt's data begin. As in a sequential battery, the first job reads the very
    /// stream that the user named.
    pub fn start(&self, task: Task, attempt: usize) -> Start {
        if (task.job, task.repeat, attempt) == (0, 1, 1) {
            return self.generator.start;
        }
        let label = format!("{}.{}", self.suite, self.attempt_key(task, attempt));
        let round = (task.repeat as usize - 1) * self.rules.attempts + attempt - 1;
        self.generator.fresh_start(&label, round as u64)
    }

    /// The command that makes or resumes this run, but for `--out`.
    pub fn command(&self) -> String {
        let mut words = vec!["rsarng-check".to_string(), self.suite.to_string()];
        words.extend(self.suite_options.iter().cloned());
        if !self.only.is_empty() {
            words.extend(["--only".into(), self.only.join(",")]);
        }
        if self.seeds > 1 {
            words.extend(["--seeds".into(), self.seeds.to_string()]);
        }
        words.extend(self.generator.arguments(self.generator.start));
        command_line(&words)
    }

    /// Stamped on each attempt, so that a file from another run is never counted in this one.
    pub fn fingerprint(&self) -> String {
        let Subject { options, start, .. } = &self.generator;
        let options = [&self.suite_options, &self.only, options].map(|words| words.join(" "));
        let text = format!("{} {} {}", self.suite, options.join(" "), start.discard);
        format!("{:016x}", hash(start.seed, &text))
    }

    /// Whether the suite still has the jobs that it had when `other` was made.
    pub fn same_jobs(&self, other: &Plan) -> bool {
        let shape = |job: &PlannedJob| (job.id.clone(), job.results);
        self.jobs.iter().map(shape).eq(other.jobs.iter().map(shape))
    }
}
