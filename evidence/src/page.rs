//! `docs/studies/evidence.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;
use rsarng_check::SuiteId;
use rsarng_harness::text::duration;
use rsarng_verdict::{Outcome, p_value};

use crate::claims::{Claim, ClaimedRun, List};
use crate::compare;
use crate::files::replace;
use crate::headline::{self, Bearing, Runs};
use crate::markdown::cell;
use crate::record::{self, Call, Record};
use crate::setup::cpu_name;
use crate::survey::{self, LEAST_CHANCE};

const TEMPLATE: &str = include_str!("page.md");

pub fn write(root: &Path, list: &List) -> Result<()> {
    let (mut lead, mut sections) = (headline::HEAD.to_string(), String::new());
    let mut machines = BTreeMap::<_, BTreeSet<&str>>::new();
    let mut engines = BTreeSet::<String>::new();
    let (mut changes, mut sound) = (String::new(), BTreeMap::<_, Vec<Call>>::new());
    for claim in &list.claims {
        let runs = claim
            .runs
            .iter()
            .map(|run| Ok((run, record::read(root, run)?)));
        let runs = runs.collect::<Result<Vec<_>>>()?;
        lead += &headline::row(claim, &runs);
        sections += &section(root, claim, &runs);
        for (run, record) in runs {
            let bearing = Bearing::of(run, record.as_ref());
            let Some(record) = record else { continue };
            changes += &changed(run, &record);
            for summary in &record.summaries {
                engines.extend(summary.suite_versions.iter().map(|version| cell(version)));
            }
            for setup in record.setups {
                let machine = (cpu_name(&setup.cpu), setup.kernel);
                machines.entry(machine).or_default().insert(run.id.as_str());
            }
            if !matches!(bearing, Bearing::FailedAsClaimed | Bearing::FailedOutside) {
                sound.entry(run.suite()).or_default().extend(record.calls);
            }
        }
    }
    if !changes.is_empty() {
        changes.insert_str(
            0,
            "These verdicts differ from those that the runs got when they were made:\n\n",
        );
    }
    let page = TEMPLATE
        .replace("{machines}\n", &machine_rows(machines))
        .replace("{engines}", &Vec::from_iter(engines).join("; "))
        .replace("{compared}\n", &compare::report(root, list)?.0)
        .replace("{changes}\n", &changes)
        .replace("{suspects}\n", &suspects(&sound))
        .replace("{sections}\n", &sections)
        .replace("{lead}\n", &lead);
    replace(&root.join("docs/studies/evidence.md"), &page)
}

/// How many runs each CPU made with each kernel.
fn machine_rows(machines: BTreeMap<(String, String), BTreeSet<&str>>) -> String {
    let rows = machines.into_iter().map(|((cpu, kernel), ids)| {
        format!("| {} | {} | {} |\n", cell(&cpu), cell(&kernel), ids.len())
    });
    rows.collect()
}

/// The suspects of each suite's runs, and of all, beside chance.
fn suspects(suites: &BTreeMap<SuiteId, Vec<Call>>) -> String {
    let row = |title: &str, calls: Vec<&Call>| {
        let (runs, counts) = (calls.len(), record::result_counts(calls));
        let chance = survey::at_least(counts.suspects as u64, counts.by_chance);
        format!(
            "| {title} | {runs} | {} | {} | {:.2} | {chance:.2} |\n",
            counts.results, counts.suspects, counts.by_chance,
        )
    };
    let mut text = String::from(
        "| suite | runs | results | suspect | by chance | chance of at least as many |\n|---|--:|--:|--:|--:|--:|\n",
    );
    for (suite, calls) in suites {
        text += &row(suite.title, calls.iter().collect());
    }
    text + &row("**all**", suites.values().flatten().collect())
}

/// The verdicts of a record that today's rules change.
fn changed(run: &ClaimedRun, record: &Record) -> String {
    let calls = record.calls.iter().zip(run.call_names());
    let calls = calls.map(|(call, name)| (name, call.recorded, call.found.verdict));
    let whole = (String::new(), record.recorded, record.verdict);
    let all = [whole]
        .into_iter()
        .chain(calls.filter(|it| !it.0.is_empty()));
    all.filter(|(_, then, now)| then != now)
        .map(|(name, then, now)| format!("- {}: {name}{now}, recorded as {then}.\n", run.id))
        .collect()
}

fn section(root: &Path, claim: &Claim, runs: &Runs) -> String {
    let mut text = format!("\n## {}\n\n{}\n\n", claim.title, claim.note);
    text += "| run | arguments | verdict | CPU time |\n|---|---|---|--:|\n";
    let mut details = String::new();
    for (run, record) in runs {
        text += &format!("| {} | `{}` | ", run.id, run.line().replace('|', "\\|"));
        let Some(record) = record else {
            text += "*not run* | |\n";
            continue;
        };
        let word = record.verdict;
        let verdict = match Bearing::of(run, Some(record)) {
            Bearing::Refutes => format!("**{word}, against the claim**"),
            Bearing::FailedAsClaimed => format!("{word}, as claimed"),
            Bearing::FailedOutside => format!("{word}, outside the claim"),
            _ => word.to_string(),
        };
        text += &format!(
            "[{verdict}](../../evidence/records/{}.tsv) | {} |\n",
            run.id,
            duration(record.summaries.iter().map(|it| it.cpu_seconds).sum()),
        );
        details += &tails(run, record);
        details += &doubts(run, record);
        if run.figure && record::path(root, run, "svg").exists() {
            details += &format!(
                "\n![The Ising energies of {0}, and their exact distribution](../../evidence/records/{0}.svg)\n",
                run.id
            );
        }
    }
    text + &details
}

/// A run's counts beside those of chance.
fn tails(run: &ClaimedRun, record: &Record) -> String {
    if record.counts.is_empty() {
        return String::new();
    }
    let rule = match run.survey {
        true => format!("fails if any chance in the last column is below {LEAST_CHANCE}"),
        false => {
            "checks [the derived rates](judging.md). A test without a suspect has no row".into()
        }
    };
    let mut text = format!(
        "\nThe run {} {rule}.\n\n\
         | count of | seen | by chance | chance of so extreme a count |\n|---|--:|--:|--:|\n",
        run.id
    );
    for count in &record.counts {
        let expected = match count.expected {
            tiny @ ..0.005 => format!("{tiny:.0e}"),
            expected => format!("{expected:.2}"),
        };
        let (what, seen, chance) = (cell(&count.what), count.seen, p_value(count.chance()));
        text += &format!("| {what} | {seen} | {expected} | {chance} |\n");
    }
    text
}

/// Every retest, and the results that failed without one. Where a table counts the cleared
/// results, they are not listed.
fn doubts(run: &ClaimedRun, record: &Record) -> String {
    let (mut lines, mut at_once) = (String::new(), Vec::new());
    for (Call { case, found, .. }, call) in record.calls.iter().zip(run.call_names()) {
        for (place, doubt) in &found.doubts {
            let trial = &case.trials[*place];
            let result = format!("{call}{} (job {})", cell(&doubt.name), cell(&trial.job));
            let sightings = trial.sightings(&doubt.name);
            let history = sightings.map(|seen| p_value(seen.map_or(f64::NAN, |it| it.row.p)));
            match (doubt.outcome, &Vec::from_iter(history)[..]) {
                (Outcome::Cleared, _) if !record.counts.is_empty() => {}
                (Outcome::Extreme, [_]) => at_once.push(result),
                (outcome, history) => {
                    let (history, outcome) = (history.join(", then "), outcome.describe());
                    lines += &format!("- {result}: p = {history}; {outcome}.\n");
                }
            }
        }
    }
    if !at_once.is_empty() {
        lines += &format!("- Extreme at the first attempt: {}.\n", at_once.join("; "));
    }
    if lines.is_empty() {
        lines
    } else {
        format!("\nIn {}:\n\n{lines}", run.id)
    }
}
