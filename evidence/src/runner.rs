//! Takes one run through `rsarng-check`, which does the resuming.

use anyhow::{Context, Result, bail};
use rsarng_harness::dependant;

use crate::bench::Bench;
use crate::claims::Run;
use crate::setup::Setup;
use crate::{record, summary};

/// Returns whether the run was finished, and so has a record now.
pub fn perform(bench: &Bench, run: &Run) -> Result<bool> {
    let (work, check) = (bench.work(&run.id), &bench.check);
    let setups = Setup::here(bench, run.suite()).join(&work)?;
    let mut folders = Vec::new();
    for (number, arguments) in run.calls().iter().enumerate() {
        eprintln!("\n{}: rsarng-check {arguments}", run.id);
        let folder = work.join(number.to_string());
        let status = dependant(check)
            .args(arguments.split_whitespace())
            .arg("--out")
            .arg(&folder)
            .arg(format!("--jobs={}", bench.jobs))
            .status()
            .with_context(|| format!("cannot start {check:?}"))?;
        match status.code() {
            // A FAIL is a finding, and is recorded like a PASS.
            Some(0 | 1) => folders.push(folder),
            Some(3) if summary::is_finished(&folder)? => folders.push(folder),
            Some(3) => return Ok(false),
            _ => bail!("{} stopped: {status}", run.id),
        }
    }
    record::write(&bench.root, run, &setups, &folders)?;
    Ok(true)
}
