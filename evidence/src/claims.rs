//! The list of claims.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use rsarng_check::SuiteId;
use serde::Deserialize;

use crate::arguments::Arguments;
use crate::{files, margin, survey};

/// No run may have one of these ids, which name the other studies and their records.
const RESERVED: [&str; 4] = [margin::ID, "judge", "compare", "help"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct List {
    pub claims: Vec<Claim>,
    /// The runs of other generators, which bear on no claim.
    #[serde(default)]
    pub rivals: Vec<ClaimedRun>,
    pub margin: Option<margin::Study>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    pub title: String,
    /// Markdown: where the runs, once all are done, test less than the paper did.
    pub less: Option<String>,
    /// Markdown: how to read the runs.
    pub note: String,
    pub runs: Vec<ClaimedRun>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClaimedRun {
    pub id: String,
    #[serde(default)]
    pub label: String,
    pub arguments: Arguments,
    streams: Option<u64>,
    #[serde(default)]
    spacing: u64,
    #[serde(default)]
    also: Vec<u64>,
    #[serde(default)]
    pub survey: bool,
    #[serde(default)]
    pub expect: Expected,
    #[serde(default)]
    pub figure: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
pub enum Expected {
    #[default]
    #[serde(rename = "PASS")]
    Pass,
    #[serde(rename = "FAIL")]
    Fail,
    #[serde(rename = "none")]
    Nothing,
}

impl List {
    pub fn runs(&self) -> impl Iterator<Item = &ClaimedRun> {
        let claimed = self.claims.iter().flat_map(|claim| &claim.runs);
        claimed.chain(&self.rivals)
    }
}

impl ClaimedRun {
    pub fn suite(&self) -> SuiteId {
        self.arguments.suite
    }

    /// The streams that the run is repeated on, if any.
    pub fn streams(&self) -> impl Iterator<Item = u64> {
        let spaced = (0..self.streams.unwrap_or(0)).map(|i| i.saturating_mul(self.spacing));
        spaced.chain(self.also.iter().copied())
    }

    /// The arguments of each call of `rsarng-check`.
    pub fn calls(&self) -> Vec<String> {
        let call = |stream| format!("{} --stream {stream}", self.arguments);
        match self.streams {
            None => vec![self.arguments.to_string()],
            Some(_) => self.streams().map(call).collect(),
        }
    }

    /// What tells the calls apart at the start of a line.
    pub fn call_names(&self) -> Vec<String> {
        match self.streams {
            None => vec![String::new()],
            Some(_) => self.streams().map(|k| format!("Stream {k}, ")).collect(),
        }
    }

    pub fn command(&self) -> String {
        format!("rsarng-check {}", self.line())
    }

    /// The arguments of all the calls in one line.
    pub fn line(&self) -> String {
        let mut command = self.arguments.to_string();
        if let Some(count) = self.streams {
            let (spacing, last) = (self.spacing, count - 1);
            command += &format!(" --stream $(({spacing} * i))  # i = 0 to {last}");
        }
        if !self.also.is_empty() {
            let streams = Vec::from_iter(self.also.iter().map(u64::to_string));
            command += &format!(", and streams {}", streams.join(", "));
        }
        command
    }
}

pub fn read(root: &Path) -> Result<List> {
    let path = root.join("evidence/claims.toml");
    let list: List = files::parse(&path, |text| toml::from_str(text))?;
    let mut ids = BTreeSet::from(RESERVED);
    for run in list.runs() {
        let ClaimedRun {
            id,
            arguments,
            streams,
            spacing,
            ..
        } = run;
        let plain = !id.is_empty() && id.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        ensure!(
            plain && ids.insert(id),
            "the id {id:?} must be unique, and of letters, digits and `-`"
        );
        let request = (arguments.request()).with_context(|| format!("cannot use {id}"))?;
        let seeded = request.common.source.generator.has_seed();
        ensure!(seeded, "{id} needs a --seed, fixed before it is run");
        ensure!(
            streams.is_none_or(|count| count > 0 && *spacing > 0),
            "{id} needs `streams` and `spacing` above 0"
        );
        ensure!(
            streams.is_some() || (run.also.is_empty() && !run.survey),
            "{id} needs `streams` to go with `also` or `survey`"
        );
        ensure!(
            !run.survey || run.suite().name() == survey::SUITE,
            "{id} is a survey, which takes the paper's tests"
        );
    }
    Ok(list)
}
