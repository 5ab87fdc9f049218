//! What is kept of a finished run: `ID.json`, `ID.tsv`, and `ID.svg` where there is a figure.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::claims::Run;
use crate::replace;
use crate::setup::Setup;

#[derive(Deserialize)]
pub struct Record {
    command: String,
    /// Each machine and build that did part of the run. The oldest records have none.
    #[serde(default)]
    pub setups: Vec<Setup>,
    /// The `summary.json` of each call.
    pub summaries: Vec<Summary>,
}

/// The fields of `summary.json` that the page uses.
#[derive(Deserialize)]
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

#[derive(Deserialize)]
pub struct Doubt {
    pub job: String,
    pub name: String,
    pub outcome: String,
    pub attempts: Vec<Attempt>,
}

#[derive(Deserialize)]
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
    ensure!(
        record.command == run.command() && record.summaries.len() == run.calls().len(),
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
    replace(&path(root, run, "tsv"), &each("results.tsv")?.concat())?;
    if let [folder] = folders
        && folder.join("ising.svg").exists()
    {
        replace(&path(root, run, "svg"), &each("ising.svg")?[0])?;
    }
    // No string in JSON spans lines, so this changes only the layout.
    let one_line = |json: &String| json.lines().map(str::trim).collect::<String>();
    let summaries = each("summary.json")?
        .iter()
        .map(one_line)
        .collect::<Vec<String>>()
        .join(",\n");
    let command = serde_json::to_string(&run.command())?;
    let setups = serde_json::to_string(setups)?;
    replace(
        &path(root, run, "json"),
        &format!(
            "{{\"command\": {command},\n\"setups\": {setups},\n\"summaries\": [\n{summaries}\n]}}\n"
        ),
    )
}
