//! `evidence/records/margin.json`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::files;
use crate::setup::Setup;

/// What `make evidence RUNS=…` calls the study.
pub const ID: &str = "margin";

/// One run of PractRand.
#[derive(Clone, Serialize, Deserialize)]
pub struct Rung {
    pub arguments: String,
    /// Q, the two primes, and the multiplier.
    pub parameters: [u64; 4],
    /// The last report covered 2 to this power bytes.
    pub length: u32,
    /// The first few tests that failed there. None means that the run reached its limit.
    pub failed: Vec<String>,
}

impl Rung {
    /// The logarithms of n and of the bytes.
    pub fn point(&self) -> (f64, f64) {
        let [_, p, q, _] = self.parameters.map(|x| x as f64);
        ((p * q).log2(), self.length.into())
    }
}

#[derive(Default, Deserialize)]
pub struct Record {
    pub setups: Vec<Setup>,
    pub rungs: Vec<Rung>,
}

pub fn path(root: &Path, extension: &str) -> PathBuf {
    root.join(format!("evidence/records/{ID}.{extension}"))
}

impl Record {
    pub fn read(root: &Path) -> Result<Record> {
        Ok(files::json(&path(root, "json"))?.unwrap_or_default())
    }

    pub fn write(&mut self, root: &Path) -> Result<()> {
        self.rungs.sort_by(|a, b| a.arguments.cmp(&b.arguments));
        let rungs = files::json_lines(&self.rungs)?;
        let setups = serde_json::to_string(&self.setups)?;
        let text = format!("{{\"setups\": {setups},\n\"rungs\": {rungs}}}\n");
        files::replace(&path(root, "json"), &text)
    }
}
