//! The margin of safety: ever larger copies of the recurrence, each read by PractRand until it fails.

mod fit;
pub mod page;
mod plot;
mod practrand;

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::thread;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::setup::Setup;

/// What `make evidence RUNS=…` calls the study.
pub const ID: &str = "margin";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Study {
    least_bits: u32,
    instances: Vec<Instance>,
    series: Vec<Series>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Instance {
    seed: u64,
    /// PractRand reads up to 2 to this power bytes.
    limit: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Series {
    /// None for the control, which has no recurrence.
    exponent: Option<u32>,
    #[serde(default = "one")]
    lanes: u32,
    /// The bits from one rung to the next.
    #[serde(default = "one")]
    step: u32,
}

fn one() -> u32 {
    1
}

impl Series {
    /// Those of `rsarng-shrunk`.
    fn arguments(&self, seed: u64, bits: u32) -> String {
        let source = match self.exponent {
            Some(exponent) => format!("--exponent {exponent} --lanes {}", self.lanes),
            None => "--control".into(),
        };
        format!("--seed {seed} --bits {bits} {source}")
    }

    fn name(&self) -> String {
        match (self.exponent, self.lanes) {
            (None, _) => "control".into(),
            (Some(exponent), 1) => format!("e = {exponent}"),
            (Some(exponent), lanes) => format!("e = {exponent}, {lanes} lanes"),
        }
    }
}

/// One run of PractRand.
#[derive(Clone, Serialize, Deserialize)]
struct Rung {
    arguments: String,
    /// Q, the two primes, and the multiplier.
    parameters: [u64; 4],
    /// The last report covered 2 to this power bytes.
    length: u32,
    /// The first few tests that failed there. None means that the run reached its limit.
    failed: Vec<String>,
}

impl Rung {
    /// The logarithms of n and of the bytes.
    fn point(&self) -> (f64, f64) {
        let [_, p, q, _] = self.parameters.map(|x| x as f64);
        ((p * q).log2(), self.length.into())
    }
}

#[derive(Default, Deserialize)]
struct Record {
    setups: Vec<Setup>,
    rungs: Vec<Rung>,
}

fn path(root: &Path, extension: &str) -> PathBuf {
    root.join(format!("evidence/records/{ID}.{extension}"))
}

impl Record {
    fn read(root: &Path) -> Result<Record> {
        let path = path(root, "json");
        if !path.exists() {
            return Ok(Record::default());
        }
        serde_json::from_str(&crate::read(&path)?).with_context(|| format!("cannot use {path:?}"))
    }

    fn write(&mut self, root: &Path) -> Result<()> {
        self.rungs.sort_by(|a, b| a.arguments.cmp(&b.arguments));
        let rungs = self.rungs.iter().map(serde_json::to_string);
        let rungs = rungs.collect::<Result<Vec<String>, _>>()?.join(",\n");
        let setups = serde_json::to_string(&self.setups)?;
        let text = format!("{{\"setups\": {setups},\n\"rungs\": [\n{rungs}\n]}}\n");
        crate::replace(&path(root, "json"), &text)
    }
}

/// One instance of one series, at size after size.
#[derive(Clone, Copy)]
struct Ladder<'a> {
    least_bits: u32,
    series: &'a Series,
    instance: &'a Instance,
}

impl Ladder<'_> {
    /// The recorded rungs with their bits, and the arguments of the next. A ladder ends once a rung
    /// needs over a quarter of the limit, since the next would most likely outlast it.
    fn progress<'r>(&self, record: &'r Record) -> (Vec<(u32, &'r Rung)>, Option<String>) {
        let mut rungs = Vec::new();
        for bits in (self.least_bits..=63).step_by(self.series.step.max(1) as usize) {
            let arguments = self.series.arguments(self.instance.seed, bits);
            let Some(rung) = record.rungs.iter().find(|rung| rung.arguments == arguments) else {
                return (rungs, Some(arguments));
            };
            rungs.push((bits, rung));
            if rung.length + 2 > self.instance.limit {
                break;
            }
        }
        (rungs, None)
    }
}

impl Study {
    fn ladders<'a>(&'a self, series: &'a Series) -> impl Iterator<Item = Ladder<'a>> {
        self.instances.iter().map(move |instance| Ladder {
            least_bits: self.least_bits,
            series,
            instance,
        })
    }

    fn all_ladders(&self) -> impl Iterator<Item = Ladder<'_>> {
        self.series.iter().flat_map(|series| self.ladders(series))
    }

    /// Reads the record, and refuses one with runs that the page would leave out.
    fn record(&self, root: &Path) -> Result<Record> {
        let record = Record::read(root)?;
        let shown = self.all_ladders().flat_map(|l| l.progress(&record).0);
        let shown = Vec::from_iter(shown.map(|(_, rung)| &rung.arguments));
        for Rung { arguments, .. } in &record.rungs {
            ensure!(
                shown.contains(&arguments),
                "the margin's record has `{arguments}`, which claims.toml no longer leads to"
            );
        }
        Ok(record)
    }

    /// Runs every rung that has no record, `jobs` at a time, and records each as it ends.
    pub fn perform(&self, root: &Path, shrunk: &Path, jobs: usize, setup: &Setup) -> Result<()> {
        let record = Mutex::new(self.record(root)?);
        let record = || record.lock().expect("no worker panics");
        let ladders = Mutex::new(self.all_ladders());
        let ladder = || ladders.lock().expect("no worker panics").next();
        let next = |ladder: Ladder| ladder.progress(&record()).1;
        let work = || -> Result<()> {
            while let Some(ladder) = ladder() {
                while let Some(arguments) = next(ladder) {
                    let rung = practrand::run(shrunk, &arguments, ladder.instance.limit)
                        .with_context(|| format!("no result for rsarng-shrunk {arguments}"))?;
                    eprintln!("{ID}: {arguments}: 2^{} bytes", rung.length);
                    let mut record = record();
                    record.rungs.push(rung);
                    if !record.setups.contains(setup) {
                        record.setups.push(setup.clone());
                    }
                    record.write(root)?;
                }
            }
            Ok(())
        };
        thread::scope(|scope| {
            let workers = Vec::from_iter((0..jobs).map(|_| scope.spawn(work)));
            let mut ended = workers.into_iter().map(|worker| worker.join());
            ended.try_for_each(|outcome| outcome.expect("no worker panics"))
        })
    }
}
