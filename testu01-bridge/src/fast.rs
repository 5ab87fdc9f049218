//! `--fast`: the tests are counted by `rsarng-fast`, and TestU01 gives only the distributions.

use std::slice;
use std::time::{Duration, Instant};

use anyhow::Result;
use rsarng_fast::Words;
use rsarng_fast::battery::Battery;
use rsarng_harness::Run;
use rsarng_harness::text::{count, duration, say};
use rsarng_testu01::{Linked, shim};

use crate::rows;

/// The rows' version, when TestU01 had to count for so many tests.
fn version(library: &str, by_testu01: usize) -> String {
    let version = format!("{library}, fast engine {}", env!("CARGO_PKG_VERSION"));
    match by_testu01 {
        0 => version,
        _ => format!("{version} ({} went to TestU01)", count(by_testu01, "test")),
    }
}

/// Records that every test goes to TestU01.
pub fn decline(run: &mut Run, library: &str) -> Result<()> {
    run.version = version(library, run.jobs.len());
    say("note: the fast engine takes only 32-bit words, so every test of doubles goes to TestU01")
}

/// Returns the time that the source took.
pub fn run(run: &mut Run, battery: Battery, library: &str) -> Result<Duration> {
    let (mut busy, mut helped) = (Duration::ZERO, 0);
    run.version = version(library, helped);
    for jobs in run.passes() {
        let mut words = Words::new(run.open(&jobs)?);
        say(&format!(
            "\n{:>4}  {:40}{:>12}{:>9}",
            "test", "result", "p", "time"
        ))?;
        for sized in &jobs {
            let (number, start) = (sized.job.id.parse()?, Instant::now());
            let outcome = shim::watched(|| battery.test(number).run(&mut words, &Linked))?;
            helped += usize::from(outcome.helped);
            run.version = version(library, helped);
            let p_values = outcome.scores.iter().map(|score| score.p);
            let results = Vec::from_iter(battery.names(number).into_iter().zip(p_values));
            let mut time = duration(start.elapsed().as_secs_f64());
            for (job, name, p) in rows::assign(slice::from_ref(sized), &results)? {
                run.record(job, &name, p);
                let (p, time) = (rsarng_verdict::p_value(p), std::mem::take(&mut time));
                say(format!("{job:>4}  {name:40}{p:>12}{time:>9}").trim_end())?;
            }
        }
        busy += words.busy;
    }
    let all = count(run.jobs.len(), "test");
    say(&format!(
        "\nThe fast engine ran {all}, of which {helped} went to TestU01."
    ))?;
    Ok(busy)
}
