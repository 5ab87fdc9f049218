//! `docs/evidence.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;
use rsarng_verdict::p_value;

use crate::claims::{Claim, List, Run};
use crate::headline::{self, Bearing, Runs};
use crate::markdown::{self, cell};
use crate::record::{self, Doubt, Record};
use crate::survey::LEAST_CHANCE;
use crate::{margin, replace};

const TEMPLATE: &str = include_str!("page.md");

pub fn write(root: &Path, list: &List) -> Result<()> {
    let mut lead = headline::HEAD.to_string();
    let (mut sections, mut versions) = (String::new(), BTreeSet::new());
    let mut setups = BTreeMap::<_, Vec<&str>>::new();
    for claim in &list.claims {
        let runs = claim
            .runs
            .iter()
            .map(|run| Ok((run, record::read(root, run)?)));
        let runs = runs.collect::<Result<Vec<_>>>()?;
        lead += &headline::row(claim, &runs);
        sections += &section(root, claim, &runs);
        for (run, record) in runs {
            let Some(record) = record else { continue };
            for setup in record.setups {
                setups.entry(setup).or_default().push(&run.id);
            }
            let summaries = record.summaries.into_iter();
            versions.extend(summaries.flat_map(|summary| summary.suite_versions));
        }
    }
    if let Some(study) = &list.margin {
        margin::page::write(root, study)?;
    }
    let page = TEMPLATE
        .replace("{versions}", &cell(&Vec::from_iter(versions).join(", ")))
        .replace("{setups}\n", &markdown::setups(&setups))
        .replace("{sections}\n", &sections)
        .replace("{lead}\n", &lead);
    replace(&root.join("docs/evidence.md"), &page)
}

fn section(root: &Path, claim: &Claim, runs: &Runs) -> String {
    let mut text = format!("\n## {}\n\n{}\n\n", claim.title, claim.note);
    text += "| run | command | verdict | results | suspect | by chance | CPU | elapsed |\n|---|---|---|--:|--:|--:|--:|--:|\n";
    let mut details = String::new();
    for (run, record) in runs {
        text += &format!("| {} | `{}` | ", run.id, run.command().replace('|', "\\|"));
        let Some(record) = record else {
            text += "*not run* | | | | | |\n";
            continue;
        };
        let word = if record.passed() { "PASS" } else { "FAIL" };
        let verdict = match Bearing::of(run, Some(record)) {
            Bearing::Refutes => format!("**{word}, against the claim**"),
            Bearing::FailedAsClaimed => format!("{word}, as claimed"),
            Bearing::FailedOutside => format!("{word}, outside the claim"),
            _ => word.into(),
        };
        text += &format!(
            "[{verdict}](../evidence/records/{}.tsv) | {} | {} | {:.2} | {} | {} |\n",
            run.id,
            record.total(|summary| summary.results),
            record.total(|summary| summary.suspects),
            record.total(|summary| summary.suspects_by_chance),
            duration(record.total(|summary| summary.cpu_seconds)),
            duration(record.total(|summary| summary.wall_seconds)),
        );
        details += &tails(run, record);
        details += &doubts(run, record);
        if run.figure && record::path(root, run, "svg").exists() {
            details += &format!(
                "\n![The Ising energies of {0}, and their exact distribution](../evidence/records/{0}.svg)\n",
                run.id
            );
        }
    }
    text + &details
}

/// A survey's counts beside those of chance.
fn tails(run: &Run, record: &Record) -> String {
    if record.counts.is_empty() {
        return String::new();
    }
    let mut text = format!(
        "\nThe verdict of {} is FAIL if a count lies so far out that its chance is below {LEAST_CHANCE}.\n\n\
         | count of | seen | by chance | chance of a count so far out |\n|---|--:|--:|--:|\n",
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

/// Every retest, and the results that failed without one. A survey's cleared results are too many.
fn doubts(run: &Run, record: &Record) -> String {
    let (mut lines, mut at_once) = (String::new(), Vec::new());
    for (i, summary) in record.summaries.iter().enumerate() {
        for Doubt {
            stream,
            job,
            name,
            outcome,
            attempts,
        } in &summary.doubts
        {
            let call = match stream {
                Some(_) if outcome == "cleared" => continue,
                Some(stream) => format!("Stream {stream}, "),
                None if record.summaries.len() > 1 => format!("i = {i}, "),
                None => String::new(),
            };
            if outcome == "extreme" && attempts.len() == 1 {
                at_once.push(format!("{call}{} (job {job})", cell(name)));
                continue;
            }
            let history: Vec<String> = attempts
                .iter()
                .map(|attempt| p_value(attempt.p.unwrap_or(f64::NAN)))
                .collect();
            lines += &format!(
                "- {call}{} (job {job}): p = {}; {outcome}.\n",
                cell(name),
                history.join(", then ")
            );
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

fn duration(seconds: f64) -> String {
    match seconds {
        ..120.0 => format!("{seconds:.0} s"),
        ..7200.0 => format!("{:.0} min", seconds / 60.0),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}
