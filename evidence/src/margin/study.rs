//! The runs that `claims.toml` asks for.

use std::path::Path;

use anyhow::{Result, ensure};
use serde::Deserialize;

use super::record::{Record, Rung};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Study {
    least_bits: u32,
    instances: Vec<Instance>,
    pub series: Vec<Series>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Instance {
    seed: u64,
    /// PractRand reads up to 2 to this power bytes.
    pub limit: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Series {
    /// None for the control, which has no recurrence.
    pub exponent: Option<u32>,
    #[serde(default = "one")]
    pub lanes: u32,
    /// The bits from one rung to the next.
    #[serde(default = "one")]
    step: u32,
}

fn one() -> u32 {
    1
}

impl Series {
    /// Those of `rsarng-shrunk`.
    pub fn arguments(&self, seed: u64, bits: u32) -> String {
        let source = match self.exponent {
            Some(exponent) => format!("--exponent {exponent} --lanes {}", self.lanes),
            None => "--control".into(),
        };
        format!("--seed {seed} --bits {bits} {source}")
    }

    pub fn name(&self) -> String {
        match (self.exponent, self.lanes) {
            (None, _) => "control".into(),
            (Some(exponent), 1) => format!("e = {exponent}"),
            (Some(exponent), lanes) => format!("e = {exponent}, {lanes} lanes"),
        }
    }
}

/// One instance of one series, at size after size.
#[derive(Clone, Copy)]
pub struct Ladder<'a> {
    least_bits: u32,
    series: &'a Series,
    pub instance: &'a Instance,
}

impl Ladder<'_> {
    /// The recorded rungs with their bits, and the arguments of the next. A ladder ends once a rung
    /// needs over a quarter of the limit, since the next would most likely outlast it.
    pub fn progress<'r>(&self, record: &'r Record) -> (Vec<(u32, &'r Rung)>, Option<String>) {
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
    pub fn ladders<'a>(&'a self, series: &'a Series) -> impl Iterator<Item = Ladder<'a>> {
        self.instances.iter().map(move |instance| Ladder {
            least_bits: self.least_bits,
            series,
            instance,
        })
    }

    pub fn all_ladders(&self) -> impl Iterator<Item = Ladder<'_>> {
        self.series.iter().flat_map(|series| self.ladders(series))
    }

    /// Reads the record, and refuses one with runs that the page would leave out.
    pub fn record(&self, root: &Path) -> Result<Record> {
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
}
