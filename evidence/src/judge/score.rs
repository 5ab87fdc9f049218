//! `evidence/records/judge.json`: what each series has given, on its seeds from 1 up.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::Result;
use rsarng_verdict::{Grade, Verdict};
use serde::{Deserialize, Serialize};

use super::series::{Found, Series};
use crate::files;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Score {
    series: String,
    pub commits: BTreeSet<String>,
    pub runs: u64,
    /// The results that counted, in all runs.
    pub results: usize,
    /// For each number of suspect or extreme results, the runs that had so many.
    pub suspects: BTreeMap<usize, u64>,
    /// The seeds that did not pass.
    pub fail: Vec<u64>,
    pub invalid: Vec<u64>,
}

impl Score {
    /// Enters the run of the next seed.
    pub fn add(&mut self, found: &Found, commit: &str) {
        let having = |grade| found.rows.iter().filter(|row| row.grade == grade).count();
        let suspects = having(Grade::Suspect) + having(Grade::Fail);
        self.commits.insert(commit.into());
        self.runs += 1;
        self.results += found.rows.len() - having(Grade::Ignored);
        *self.suspects.entry(suspects).or_default() += 1;
        match found.verdict {
            Verdict::Pass => {}
            Verdict::Fail => self.fail.push(self.runs),
            Verdict::Invalid => self.invalid.push(self.runs),
        }
    }

    /// The runs that did not pass.
    pub fn alarms(&self) -> u64 {
        (self.fail.len() + self.invalid.len()) as u64
    }

    pub fn verdict(&self, seed: u64) -> Verdict {
        match (self.fail.contains(&seed), self.invalid.contains(&seed)) {
            (true, _) => Verdict::Fail,
            (_, true) => Verdict::Invalid,
            _ => Verdict::Pass,
        }
    }
}

pub struct Scores(BTreeMap<String, Score>);

fn path(root: &Path) -> PathBuf {
    root.join("evidence/records/judge.json")
}

impl Scores {
    pub fn read(root: &Path) -> Result<Scores> {
        let scores: Vec<Score> = files::json(&path(root))?.unwrap_or_default();
        let named = scores.into_iter().map(|it| (it.series.clone(), it));
        Ok(Scores(named.collect()))
    }

    pub fn write(&self, root: &Path) -> Result<()> {
        files::replace(&path(root), &(files::json_lines(self.0.values())? + "\n"))
    }

    pub fn get(&self, series: &Series) -> Score {
        let series = series.to_string();
        self.0.get(&series).cloned().unwrap_or(Score {
            series,
            ..Score::default()
        })
    }

    pub fn set(&mut self, score: Score) {
        self.0.insert(score.series.clone(), score);
    }

    pub fn forget(&mut self, series: &Series) {
        self.0.remove(&series.to_string());
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.0.keys()
    }
}
