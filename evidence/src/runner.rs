//! Takes one run through `rsarng-check`, which does the resuming.

use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Context, Result, bail};
use rsarng_harness::dependant;

use crate::claims::Run;
use crate::record;
use crate::setup::Setup;

/// Returns whether the run came to a verdict, and so has a record now.
pub fn perform(
    root: &Path,
    check: &Path,
    jobs: Option<NonZeroUsize>,
    setup: Setup,
    run: &Run,
) -> Result<bool> {
    let work = root.join("evidence/work").join(&run.id);
    let setups = setup.join(&work)?;
    let mut folders = Vec::new();
    for (number, arguments) in run.calls().iter().enumerate() {
        eprintln!("\n{}: rsarng-check {arguments}", run.id);
        let folder = work.join(number.to_string());
        let status = dependant(check)
            .args(arguments.split_whitespace())
            .args(jobs.map(|jobs| format!("--jobs={jobs}")))
            .arg("--out")
            .arg(&folder)
            .status()
            .with_context(|| format!("cannot start {check:?}"))?;
        match status.code() {
            // A FAIL is a finding, and is recorded like a PASS.
            Some(0 | 1) => folders.push(folder),
            Some(3) => return Ok(false),
            _ => bail!("{} stopped: {status}", run.id),
        }
    }
    record::write(root, run, &setups, &folders)?;
    Ok(true)
}
