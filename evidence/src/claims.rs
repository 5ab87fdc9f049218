//! The list of claims.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct List {
    claims: Vec<Claim>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    pub title: String,
    /// Markdown: how the runs differ from the paper's.
    pub note: String,
    pub runs: Vec<Run>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Run {
    pub id: String,
    pub label: String,
    arguments: String,
    streams: Option<u64>,
    #[serde(default)]
    spacing: u64,
    #[serde(default)]
    pub paper: Expected,
    #[serde(default)]
    pub figure: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
pub enum Expected {
    #[default]
    #[serde(rename = "PASS")]
    Pass,
    #[serde(rename = "none")]
    Nothing,
}

impl Run {
    pub fn suite(&self) -> &str {
        self.arguments.split_whitespace().next().unwrap_or_default()
    }

    /// The arguments of each call of `rsarng-check`.
    pub fn calls(&self) -> Vec<String> {
        let call = |i: u64| {
            format!(
                "{} --stream {}",
                self.arguments,
                i.saturating_mul(self.spacing)
            )
        };
        self.streams.map_or(vec![self.arguments.clone()], |count| {
            (0..count).map(call).collect()
        })
    }

    /// All the calls in one line.
    pub fn command(&self) -> String {
        match self.streams {
            None => format!("rsarng-check {}", self.arguments),
            Some(count) => format!(
                "rsarng-check {} --stream $(({} * i))  # i = 0 to {}",
                self.arguments,
                self.spacing,
                count - 1
            ),
        }
    }
}

pub fn read(root: &Path) -> Result<Vec<Claim>> {
    let path = root.join("evidence/claims.toml");
    let list: List =
        toml::from_str(&crate::read(&path)?).with_context(|| format!("cannot use {path:?}"))?;
    let mut ids = BTreeSet::new();
    for Run {
        id,
        arguments,
        streams,
        spacing,
        ..
    } in list.claims.iter().flat_map(|claim| &claim.runs)
    {
        let plain = !id.is_empty() && id.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        ensure!(
            plain && ids.insert(id),
            "the id {id:?} must be unique, and of letters, digits and `-`"
        );
        let seeded = arguments.split_whitespace().any(|word| word == "--seed");
        ensure!(seeded, "{id} needs a --seed, fixed before it is run");
        ensure!(
            streams.is_none_or(|count| count > 0 && *spacing > 0),
            "{id} needs `streams` and `spacing` above 0"
        );
    }
    Ok(list.claims)
}
