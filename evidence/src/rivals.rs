//! `docs/studies/rivals.md`. Its template names a run's id in braces where that run's verdict goes.

use std::path::Path;

use anyhow::Result;
use rsarng_verdict::Verdict;

use crate::claims::{ClaimedRun, List};
use crate::files::replace;
use crate::markdown::cell;
use crate::record::{self, Record};

const TEMPLATE: &str = include_str!("rivals.md");

pub fn write(root: &Path, list: &List) -> Result<()> {
    if list.rivals.is_empty() {
        return Ok(());
    }
    let mut page = TEMPLATE.to_string();
    for run in list.runs() {
        let place = format!("{{{}}}", run.id);
        if page.contains(&place) {
            let text = record::read(root, run)?.map(|record| verdict(run, &record));
            page = page.replace(&place, text.as_deref().unwrap_or("*not run*"));
        }
    }
    replace(&root.join("docs/studies/rivals.md"), &page)
}

/// After a FAIL come the number of failed results, and their arrangements or else their tests.
fn verdict(run: &ClaimedRun, record: &Record) -> String {
    let link = format!(
        "[{}](../../evidence/records/{}.tsv)",
        record.verdict, run.id
    );
    let (Verdict::Fail, [call]) = (record.verdict, &record.calls[..]) else {
        return link;
    };
    let failed = call.found.doubts.iter().filter(|it| it.1.outcome.fails());
    let mut names = Vec::from_iter(failed.map(|(place, doubt)| {
        match call.case.trials[*place].job.split_once('-') {
            Some((_, arrangement)) => arrangement.replace('-', " "),
            None => doubt.name.split([' ', ',']).take(1).collect(),
        }
    }));
    let (count, all) = (names.len(), call.found.counts.results);
    names.sort();
    names.dedup();
    format!("{link}, {count} of {all}: {}", cell(&names.join(", ")))
}
