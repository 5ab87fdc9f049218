//! What is kept of a finished run: `ID.json`, `ID.tsv`, and `ID.svg` where there is a figure.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::claims::Run;
use crate::replace;
use crate::setup::Setup;
use crate::survey::{self, Count};

#[derive(Deserialize)]
pub struct Record {
    command: String,
    /// Each machine and build that did part of the run.
    pub setups: Vec<Setup>,
    /// The `summary.json` of each call, or for a survey their sum.
    pub summaries: Vec<Summary>,
    /// The tails of a survey.
    #[serde(default)]
    pub counts: Vec<Count>,
}

/// The fields of `summary.json` that the page uses.
#[derive(Default, Serialize, Deserialize)]
pub struct Summary {
    pub verdict: String,
    pub suite_versions: Vec<String>,
    pub results: usize,
    pub suspects: usize,
    pub suspects_by_chance: f64,
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    pub doubts: Vec<Doubt>,
}

#[derive(Serialize, Deserialize)]
pub struct Doubt {
    /// Which of a survey's streams had it.
    pub stream: Option<u64>,
    pub job: String,
    pub name: String,
    pub outcome: String,
    pub attempts: Vec<Attempt>,
}

#[derive(Serialize, Deserialize)]
pub struct Attempt {
    pub p: Option<f64>,
}

impl Record {
    pub fn passed(&self) -> bool {
        self.summaries
            .iter()
            .all(|summary| summary.verdict == "PASS")
    }

    pub fn total<T: std::iter::Sum>(&self, field: impl Fn(&Summary) -> T) -> T {
        self.summaries.iter().map(field).sum()
    }
}

pub fn path(root: &Path, run: &Run, extension: &str) -> PathBuf {
    root.join(format!("evidence/records/{}.{extension}", run.id))
}

pub fn read(root: &Path, run: &Run) -> Result<Option<Record>> {
    let path = path(root, run, "json");
    if !path.exists() {
        return Ok(None);
    }
    let record: Record = serde_json::from_str(&crate::read(&path)?)
        .with_context(|| format!("cannot use {path:?}"))?;
    let summaries = if run.survey { 1 } else { run.calls().len() };
    ensure!(
        record.command == run.command() && record.summaries.len() == summaries,
        "{path:?} is the record of `{}`: other arguments need a new id",
        record.command
    );
    Ok(Some(record))
}

/// Gathers the folders of a run's calls. The JSON comes last, since it marks the run as done.
pub fn write(root: &Path, run: &Run, setups: &[Setup], folders: &[PathBuf]) -> Result<()> {
    let each = |name: &str| {
        folders
            .iter()
            .map(|folder| crate::read(&folder.join(name)))
            .collect::<Result<Vec<String>>>()
    };
    let (results, summaries) = (each("results.tsv")?, each("summary.json")?);
    let (table, rest) = match run.survey {
        true => sum_up(run, results, &summaries)?,
        false => (results.concat(), list(&summaries)),
    };
    replace(&path(root, run, "tsv"), &table)?;
    if let [folder] = folders
        && folder.join("ising.svg").exists()
    {
        replace(&path(root, run, "svg"), &each("ising.svg")?[0])?;
    }
    let command = serde_json::to_string(&run.command())?;
    let setups = serde_json::to_string(setups)?;
    replace(
        &path(root, run, "json"),
        &format!("{{\"command\": {command},\n\"setups\": {setups},\n{rest}}}\n"),
    )
}

/// The record's field of summaries, one to a line.
fn list(summaries: &[String]) -> String {
    // No string in JSON spans lines, so this changes only the layout.
    let one_line = |json: &String| json.lines().map(str::trim).collect::<String>();
    let lines = Vec::from_iter(summaries.iter().map(one_line));
    format!("\"summaries\": [\n{}\n]", lines.join(",\n"))
}

/// A survey's table, and the last fields of its record.
fn sum_up(run: &Run, results: Vec<String>, summaries: &[String]) -> Result<(String, String)> {
    let mut streams = Vec::new();
    for ((number, results), summary) in run.streams().zip(results).zip(summaries) {
        streams.push(survey::Stream {
            number,
            results,
            summary: serde_json::from_str(summary)
                .with_context(|| format!("cannot use the summary of stream {number}"))?,
        });
    }
    let survey = survey::gather(streams)?;
    let counts = serde_json::to_string(&survey.counts)?;
    let summaries = list(&[serde_json::to_string(&survey.summary)?]);
    Ok((survey.table, format!("\"counts\": {counts},\n{summaries}")))
}
