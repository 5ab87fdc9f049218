//! What is kept of a finished run: `ID.json`, `ID.tsv`, and `ID.svg` where there is a figure.
//! Reading a record judges its rows again, by today's rules.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rsarng_check::{StoredSummary, recorded};
use rsarng_verdict::{Case, Judgement, ResultCounts, Verdict, judge, judge_together};
use serde::Deserialize;

use crate::claims::ClaimedRun;
use crate::files::{self, replace};
use crate::repeats;
use crate::setup::Setup;
use crate::survey::{self, Count, Total};

/// `ID.json`.
#[derive(Deserialize)]
struct Stored {
    command: String,
    setups: Vec<Setup>,
    summaries: Vec<Total>,
    #[serde(default)]
    counts: Vec<Count>,
}

pub struct Record {
    pub verdict: Verdict,
    /// The verdict when the run was made.
    pub recorded: Verdict,
    pub calls: Vec<Call>,
    /// Each machine and build that did part of the run.
    pub setups: Vec<Setup>,
    /// The `summary.json` of each call, or for a survey their sum.
    pub summaries: Vec<StoredSummary>,
    /// What a survey is judged by, or what a run of many repeats measures.
    pub counts: Vec<Count>,
}

/// One call of `rsarng-check`.
pub struct Call {
    pub case: Case,
    pub found: Judgement,
    pub recorded: Verdict,
}

pub fn result_counts<'a>(calls: impl IntoIterator<Item = &'a Call>) -> ResultCounts {
    let mut counts = ResultCounts::default();
    for Call { case, .. } in calls {
        case.trials.iter().for_each(|trial| counts.add(case, trial));
    }
    counts
}

/// Whether every job of the run in `folder` was done, so that even an `INVALID` is a finding.
pub fn is_finished(folder: &Path) -> bool {
    StoredSummary::read(folder).is_ok_and(|summary| summary.is_finished())
}

pub fn path(root: &Path, run: &ClaimedRun, extension: &str) -> PathBuf {
    root.join(format!("evidence/records/{}.{extension}", run.id))
}

pub fn read(root: &Path, run: &ClaimedRun) -> Result<Option<Record>> {
    let (json, table) = (path(root, run, "json"), path(root, run, "tsv"));
    let Some(stored) = files::json::<Stored>(&json)? else {
        return Ok(None);
    };
    let (summaries, mut counts) = (stored.summaries, stored.counts);
    let (number, command) = (run.calls().len(), stored.command);
    ensure!(
        command == run.command() && summaries.len() == if run.survey { 1 } else { number },
        "{json:?} is the record of `{command}`: other arguments need a new id",
    );
    let cases = match run.survey {
        true => {
            let options = run.arguments.request()?.options;
            files::parse(&table, |text| {
                survey::streams(text, &*options, &summaries[0].doubts)
            })?
        }
        false => {
            let both = summaries.iter().zip(recorded::read(&table)?);
            let cases = both.map(|(it, results)| Ok((it.summary.verdict, results.case()?)));
            cases.collect::<Result<_>>()?
        }
    };
    let summaries = Vec::from_iter(summaries.into_iter().map(|it| it.summary));
    ensure!(cases.len() == number, "{table:?} lacks some of its runs");
    let calls = Vec::from_iter(cases.into_iter().map(|(recorded, case)| Call {
        found: judge(&case),
        case,
        recorded,
    }));
    let verdicts = Vec::from_iter(calls.iter().map(|call| call.found.verdict));
    let verdict = match verdicts[..] {
        _ if run.survey => {
            counts.push(survey::alarms(
                &calls[0].case.facts,
                "streams",
                &verdicts,
                result_counts(&calls).results,
            ));
            survey::verdict(&counts)
        }
        [only] => {
            counts = repeats::counts(&calls[0].case);
            only
        }
        _ => judge_together(&verdicts, &result_counts(&calls)).0,
    };
    let recorded = Vec::from_iter(summaries.iter().map(|summary| summary.verdict));
    Ok(Some(Record {
        verdict,
        recorded: judge_together(&recorded, &ResultCounts::default()).0,
        calls,
        setups: stored.setups,
        summaries,
        counts,
    }))
}

/// Gathers the folders of a run's calls. The JSON comes last, since it marks the run as done.
pub fn write(root: &Path, run: &ClaimedRun, setups: &[Setup], folders: &[PathBuf]) -> Result<()> {
    let each = |name: &str| {
        folders
            .iter()
            .map(|folder| files::read(&folder.join(name)))
            .collect::<Result<Vec<String>>>()
    };
    let (table, rest) = match run.survey {
        true => sum_up(run, folders)?,
        false => (each("results.tsv")?.concat(), list(&each("summary.json")?)),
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
fn sum_up(run: &ClaimedRun, folders: &[PathBuf]) -> Result<(String, String)> {
    let mut streams = Vec::new();
    for (number, folder) in run.streams().zip(folders) {
        let results = recorded::read(&folder.join("results.tsv"))?.pop();
        let results = results.with_context(|| format!("{folder:?} has no results"))?;
        streams.push((number, results, StoredSummary::read(folder)?));
    }
    let (table, tails, summary) = survey::gather(streams);
    let counts = serde_json::to_string(&tails)?;
    let summaries = list(&[serde_json::to_string(&summary)?]);
    Ok((table, format!("\"counts\": {counts},\n{summaries}")))
}
