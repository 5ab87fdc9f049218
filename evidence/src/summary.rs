//! What is used of the `summary.json` of `rsarng-check`.

use std::path::Path;

use anyhow::Result;
use rsarng_verdict::Verdict;
use serde::de::{Error, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::files;

#[derive(Serialize, Deserialize)]
pub struct Summary {
    /// By the rules of its day. The pages judge the rows again.
    #[serde(serialize_with = "spell", deserialize_with = "read")]
    pub verdict: Verdict,
    pub suite_versions: Vec<String>,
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
    pub attempts: Vec<Sighting>,
}

#[derive(Serialize, Deserialize)]
pub struct Sighting {
    pub p: Option<f64>,
}

/// Whether every job of the run in `folder` was done. Such a run is `INVALID` only if chance hardly
/// explains its suspects, and that is a finding like any other verdict.
pub fn is_finished(folder: &Path) -> Result<bool> {
    #[derive(Deserialize)]
    struct Progress {
        jobs: usize,
        jobs_done: usize,
        broken: Vec<IgnoredAny>,
    }
    let progress = files::json::<Progress>(&folder.join("summary.json"))?;
    Ok(progress.is_some_and(|it| it.jobs_done == it.jobs && it.broken.is_empty()))
}

fn spell<S: Serializer>(verdict: &Verdict, to: S) -> Result<S::Ok, S::Error> {
    to.collect_str(verdict)
}

fn read<'a, D: Deserializer<'a>>(from: D) -> Result<Verdict, D::Error> {
    String::deserialize(from)?.parse().map_err(Error::custom)
}
