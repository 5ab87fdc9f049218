//! The runs that `claims.toml` asks for.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, ensure};
use serde::Deserialize;

use super::record::{Record, Rung};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Study {
    #[serde(default)]
    copies: Copies,
    least_bits: u32,
    instances: Vec<Instance>,
    pub series: Vec<Series>,
    /// Studies of other copies, each for the table of its name in the page.
    #[serde(default)]
    pub more: BTreeMap<String, Study>,
}

/// What is shrunk.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Copies {
    /// Q and n together.
    #[default]
    Plain,
    /// Likewise, with the small factors of the real Q − 1.
    RealFactors,
    /// Q alone.
    SmallSkips,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Instance {
    seed: u64,
    /// PractRand reads up to 2 to this power bytes.
    pub limit: u32,
    /// The only sizes at which it runs, where it stands in for one that repeats a modulus.
    only_bits: Option<Vec<u32>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Series {
    /// The control has none, and nor has a `permutation` in place of the encryption.
    pub exponent: Option<u32>,
    #[serde(default)]
    pub permutation: bool,
    most_bits: Option<u32>,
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
    pub fn is_control(&self) -> bool {
        self.exponent.is_none() && !self.permutation
    }

    pub fn name(&self) -> String {
        let cipher = match self.exponent {
            _ if self.permutation => "permutation".into(),
            Some(exponent) => format!("e = {exponent}"),
            None => "control".into(),
        };
        match self.lanes {
            1 => cipher,
            lanes => format!("{cipher}, {lanes} lanes"),
        }
    }
}

/// One instance of one series, at size after size.
#[derive(Clone, Copy)]
pub struct Ladder<'a> {
    study: &'a Study,
    series: &'a Series,
    pub instance: &'a Instance,
}

impl Ladder<'_> {
    /// Those of `rsarng-shrunk`.
    fn arguments(&self, bits: u32) -> String {
        let size = match self.study.copies {
            Copies::Plain => format!("--bits {bits}"),
            Copies::RealFactors => format!("--bits {bits} --real-factors"),
            Copies::SmallSkips => format!("--skip-bits {bits}"),
        };
        let lanes = self.series.lanes;
        let source = match self.series.exponent {
            _ if self.series.permutation => format!("--permutation --lanes {lanes}"),
            Some(exponent) => format!("--exponent {exponent} --lanes {lanes}"),
            None => "--control".into(),
        };
        format!("--seed {} {size} {source}", self.instance.seed)
    }

    /// The recorded rungs with their bits, and the arguments of the next. A ladder ends once a rung
    /// needs over a quarter of the limit, since the next would most likely outlast it.
    pub fn progress<'r>(&self, record: &'r Record) -> (Vec<(u32, &'r Rung)>, Option<String>) {
        let mut rungs = Vec::new();
        let sizes = self.study.least_bits..=self.series.most_bits.unwrap_or(63);
        let only = self.instance.only_bits.as_ref();
        let sizes = sizes.step_by(self.series.step.max(1) as usize);
        for bits in sizes.filter(|bits| only.is_none_or(|only| only.contains(bits))) {
            let arguments = self.arguments(bits);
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
            study: self,
            series,
            instance,
        })
    }

    pub fn all_ladders(&self) -> impl Iterator<Item = Ladder<'_>> {
        let studies = [self].into_iter().chain(self.more.values());
        studies.flat_map(|study| study.series.iter().flat_map(|series| study.ladders(series)))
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
