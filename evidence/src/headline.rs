//! A claim in one line, for the table that leads the page.

use crate::claims::{Claim, Expected, Run};
use crate::markdown::cell;
use crate::record::Record;

/// A claim's runs, each with its record if it has one.
pub type Runs<'a> = [(&'a Run, Option<Record>)];

/// What a run says of its claim.
#[derive(Clone, Copy, PartialEq)]
pub enum Bearing {
    Passed,
    /// The claim is that it fails.
    FailedAsClaimed,
    Refutes,
    PassedOutside,
    FailedOutside,
    NotRun,
}

use Bearing::*;

impl Bearing {
    pub fn of(run: &Run, record: Option<&Record>) -> Bearing {
        match (record.map(Record::passed), run.expect) {
            (None, _) => NotRun,
            (Some(true), Expected::Pass) => Passed,
            (Some(false), Expected::Fail) => FailedAsClaimed,
            (Some(true), Expected::Nothing) => PassedOutside,
            (Some(false), Expected::Nothing) => FailedOutside,
            _ => Refutes,
        }
    }
}

pub const HEAD: &str = "| the claim | what we ran | what we found | what is less than the paper did |\n|---|---|---|---|\n";

pub fn row(claim: &Claim, runs: &Runs) -> String {
    let ran = [
        Passed,
        FailedAsClaimed,
        Refutes,
        PassedOutside,
        FailedOutside,
    ];
    let passed = Vec::from_iter(having(runs, &[Passed]).flat_map(|run| &run.1));
    let found = if is_refuted(runs) {
        sentence("**Refuted** by", runs, &[Refutes])
    } else if having(runs, &[FailedAsClaimed]).next().is_some() {
        Some("**Confirmed.** The flaw makes the suite fail, as claimed.".into())
    } else {
        let summaries = || passed.iter().flat_map(|record| &record.summaries);
        (!passed.is_empty()).then(|| {
            format!(
                "**Confirmed.** Of {} results, {} were suspect; chance predicts {:.2}.",
                summaries().map(|s| s.results).sum::<usize>(),
                summaries().map(|s| s.suspects).sum::<usize>(),
                summaries().map(|s| s.suspects_by_chance).sum::<f64>(),
            )
            .replace(", 1 were", ", 1 was")
        })
    };
    let less = claim.less.as_ref().map(|less| less.replace('\n', " "));
    let less = join([less, sentence("*Not run:*", runs, &[NotRun])]);
    format!(
        "| {} | {} | {} | {} |\n",
        cell(&claim.title),
        labels(runs, &ran).map_or("Nothing yet.".into(), |labels| labels + "."),
        join([found, outside(runs)]),
        if less.is_empty() { "Nothing." } else { &less },
    )
}

fn is_refuted(runs: &Runs) -> bool {
    having(runs, &[Refutes]).next().is_some()
}

fn outside(runs: &Runs) -> Option<String> {
    let failed = labels(runs, &[FailedOutside])?;
    Some(format!("Outside the claim, it fails {failed}."))
}

fn sentence(lead: &str, runs: &Runs, bearings: &[Bearing]) -> Option<String> {
    Some(format!("{lead} {}.", labels(runs, bearings)?))
}

fn join<const N: usize>(sentences: [Option<String>; N]) -> String {
    Vec::from_iter(sentences.into_iter().flatten()).join(" ")
}

fn having<'a, 'r>(
    runs: &'a Runs<'r>,
    bearings: &[Bearing],
) -> impl Iterator<Item = &'a (&'r Run, Option<Record>)> {
    let bears =
        |run: &&(&Run, Option<Record>)| bearings.contains(&Bearing::of(run.0, run.1.as_ref()));
    runs.iter().filter(bears)
}

/// Neighbouring labels that differ only within braces are merged.
fn labels(runs: &Runs, bearings: &[Bearing]) -> Option<String> {
    let parts = Vec::from_iter(having(runs, bearings).map(|(run, _)| {
        let (before, rest) = run.label.split_once('{').unwrap_or((&run.label, ""));
        let (value, after) = rest.split_once('}').unwrap_or((rest, ""));
        ((before, after), value)
    }));
    let merged = parts.chunk_by(|one, next| one.0 == next.0).map(|alike| {
        let values = Vec::from_iter(alike.iter().map(|part| part.1));
        let (before, after) = alike[0].0;
        cell(&format!("{before}{}{after}", values.join(", ")))
    });
    (!parts.is_empty()).then(|| Vec::from_iter(merged).join("; "))
}
