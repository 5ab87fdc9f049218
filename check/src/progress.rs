//! Progress on stderr: a bar on a terminal, and elsewhere a line an attempt, for a log.

use std::io::{self, IsTerminal};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rsarng_verdict::Grade;

use crate::attempt::Attempt;
use crate::job::Running;
use crate::plan::{Plan, Task};
use crate::warn;
use crate::words::duration;

pub struct Progress<'a> {
    plan: &'a Plan,
    /// Attempts in flight at once, over all the runners that share the queue.
    slots: usize,
    quiet: bool,
    bar: Option<ProgressBar>,
    total: usize,
    /// The seconds that finished attempts took, and those that their suite had estimated.
    taken: f64,
    estimated: f64,
    /// Of attempts that have ended since the last update.
    news: Vec<String>,
}

impl<'a> Progress<'a> {
    pub fn new(plan: &'a Plan, slots: usize, quiet: bool) -> Progress<'a> {
        // As if one second had gone just as estimated, so that the first tiny job cannot mislead.
        let (taken, estimated) = (1.0, 1.0);
        Progress {
            plan,
            slots,
            quiet,
            bar: None,
            total: 0,
            taken,
            estimated,
            news: Vec::new(),
        }
    }

    pub fn begin(&mut self, total: usize, left: usize) {
        self.total = total;
        self.say(&format!(
            "{}: {} of {total} jobs are done already",
            self.plan.command(),
            total - left
        ));
        if !self.quiet && io::stderr().is_terminal() {
            let style = ProgressStyle::with_template("{wide_bar} {msg}").expect("a fixed template");
            let bar = ProgressBar::new(1000).with_style(style);
            self.bar = Some(bar.with_finish(ProgressFinish::AndClear));
        }
    }

    pub fn ended(&mut self, task: Task, number: usize, attempt: &Attempt) {
        let any = |grade| {
            attempt
                .rows
                .iter()
                .any(|row| self.plan.suite.grade(row) == grade)
        };
        let outcome = match &attempt.problem {
            Some(problem) => problem,
            None if any(Grade::Fail) => "extreme",
            None if any(Grade::Suspect) => "suspect",
            None => "pass",
        };
        if attempt.problem.is_none() {
            self.taken += attempt.wall_seconds;
            self.estimated += self.plan.job(task).seconds;
        }
        if self.bar.is_none() || outcome != "pass" || number > 1 {
            let retest = if number > 1 { ", retest" } else { "" };
            self.news
                .push(format!("{}{retest}: {outcome}", self.plan.label(task)));
        }
    }

    pub fn update<'r>(&mut self, waiting: &[Task], running: impl Iterator<Item = &'r Running>) {
        let pace = self.taken / self.estimated;
        let cost = |task: Task| pace * self.plan.job(task).seconds;
        let mut left: Vec<f64> = waiting.iter().map(|&task| cost(task)).collect();
        left.extend(
            running.map(|job| (cost(job.task) - job.began.elapsed().as_secs_f64()).max(0.0)),
        );
        let seconds = time_left(&left, self.slots);
        let mut state = format!("{}/{} jobs", self.total - left.len(), self.total);
        if seconds >= 1.0 {
            state += &format!(", about {} left", duration(seconds));
        }
        for line in std::mem::take(&mut self.news) {
            self.say(&format!("[{state}] {line}"));
        }
        if let Some(bar) = &self.bar {
            let spent = bar.elapsed().as_secs_f64();
            bar.set_position((1000.0 * spent / (spent + seconds)) as u64);
            bar.set_message(state);
        }
    }

    fn say(&self, line: &str) {
        match &self.bar {
            Some(bar) => bar.println(line),
            None if self.quiet => {}
            None => warn(line),
        }
    }
}

/// The work shared evenly, unless one job is longer than that.
fn time_left(costs: &[f64], slots: usize) -> f64 {
    let even = costs.iter().sum::<f64>() / slots as f64;
    costs.iter().copied().fold(even, f64::max)
}
