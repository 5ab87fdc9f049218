//! The margin of safety: ever larger copies of the recurrence, each read by PractRand until it fails.

mod column;
mod fit;
pub mod page;
mod plot;
mod practrand;
mod record;
mod study;

use std::path::Path;
use std::sync::Mutex;

use anyhow::{Context, Result};
use rsarng_verdict::Suite;

use crate::bench::Bench;
use crate::parallel::{self, lock};
use crate::setup::Setup;
pub use record::ID;
pub use study::Study;

/// Runs every rung that has no record, and records each as it ends.
pub fn perform(bench: &Bench, study: &Study, shrunk: &Path) -> Result<()> {
    let setup = Setup::here(bench, Suite::Practrand);
    let record = Mutex::new(study.record(&bench.root)?);
    parallel::each(study.all_ladders(), bench.jobs, |ladder| {
        let next = || ladder.progress(&lock(&record)).1;
        while let Some(arguments) = next() {
            let rung = practrand::run(shrunk, &arguments, ladder.instance.limit)
                .with_context(|| format!("no result for rsarng-shrunk {arguments}"))?;
            eprintln!("{ID}: {arguments}: 2^{} bytes", rung.length);
            let mut record = lock(&record);
            record.rungs.push(rung);
            if !record.setups.contains(&setup) {
                record.setups.push(setup.clone());
            }
            record.write(&bench.root)?;
        }
        Ok(())
    })
}
