//! `rsarng-check report`: judges folders as they are, and runs nothing.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::Result;
use rsarng_verdict::Verdict;

use crate::folder::{Folder, replace};
use crate::output::{Run, conclusion, page, text};
use crate::review::Review;
use crate::suite::Tools;
use crate::{locate, say, warn};

pub fn report(paths: &[PathBuf], html: Option<PathBuf>) -> Result<Verdict> {
    let mut folders: Vec<Folder> = paths
        .iter()
        .map(|path| Folder::open(path))
        .collect::<Result<_>>()?;
    let mut seen = HashSet::new();
    folders.retain(|folder| seen.insert(folder.path.canonicalize().unwrap_or(folder.path.clone())));

    let mut runs = Vec::new();
    for folder in folders {
        let claim = folder.claim_summary();
        let run = Run {
            review: Review::of(&folder)?,
            folder,
        };
        // A folder that cannot be written can still be judged.
        if let Err(error) = claim.and_then(|_held| run.save()) {
            warn(&format!("warning: {error:#}"));
        }
        runs.push(run);
    }

    let html = html.unwrap_or_else(|| match &runs[..] {
        [only] => only.folder.path.join("report.html"),
        _ => "rsarng-report.html".into(),
    });
    replace(&html, page::page(&runs).as_bytes())?;
    for run in &runs {
        let suite = run.folder.plan.suite;
        let tools = locate::tools(suite).map_or_else(|_| Tools::portable(suite), locate::as_typed);
        let mut summary = text::summary(run, &tools);
        if runs.len() > 1 {
            summary += &format!(
                "{}: {}\n",
                run.folder.path.display(),
                run.review.last_line()
            );
        }
        say(&summary)?;
    }
    let (verdict, line) = conclusion(&runs);
    say(&format!("The page is {}\n{line}", html.display()))?;
    Ok(verdict)
}
