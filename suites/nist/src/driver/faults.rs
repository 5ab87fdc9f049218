//! Single sequences that no sound source gives. To the counts of a row, a sequence with p = 10^-300
//! is only one more below 0.01, so many sound sequences would hide it.

use rsarng_harness::Run;
use rsarng_verdict::p_value;

use crate::tally::worth;
use crate::{Battery, Row, Test};

/// The most that chance may give a run a faulty sequence.
const BEYOND_CHANCE: f64 = 1e-9;
/// The rows of a whole battery. A job allows for them all, as other jobs may read the same data.
const ROWS: f64 = 188.0;

pub struct Faults<'a> {
    battery: &'a Battery,
    sequences: u64,
    /// The tests whose constants are too far off at this size to be believed.
    biased: Vec<Test>,
    seen: u64,
    faulty: u64,
    /// The first faulty sequence, counted from 1, with its worst row and that row's p-value.
    first: Option<(u64, &'a Row, f64)>,
}

impl<'a> Faults<'a> {
    pub fn new(battery: &'a Battery, sequences: u64) -> Faults<'a> {
        let is_biased = |&test: &Test| battery.bias(test, sequences).is_some();
        Faults {
            battery,
            sequences,
            biased: Test::ALL.into_iter().filter(is_biased).collect(),
            seen: 0,
            faulty: 0,
            first: None,
        }
    }

    /// Takes the p-values of the next sequence.
    pub fn add(&mut self, p_values: &[Option<f64>]) {
        self.seen += 1;
        let limit = BEYOND_CHANCE / (ROWS * self.sequences as f64);
        let extreme = |(row, p): (&'a Row, &Option<f64>)| {
            let p = worth(row.test, (*p)?);
            let is_believed = || !self.biased.contains(&row.test);
            let chance = || self.battery.settings.far_p(row.test, p);
            (p < limit && is_believed() && chance() < limit).then_some((row, p))
        };
        let extremes = self.battery.rows().iter().zip(p_values).filter_map(extreme);
        if let Some((row, p)) = extremes.min_by(|a, b| a.1.total_cmp(&b.1)) {
            self.faulty += 1;
            self.first.get_or_insert((self.seen, row, p));
        }
    }

    /// Fails the run for its first faulty sequence, in the job `job` or else in that of the test.
    /// Where most sequences are faulty the rows fail anyway, and naming one would mislead.
    pub fn record(&self, run: &mut Run, job: Option<&str>, stride: u64) -> Option<String> {
        let (number, row, p) = self.first.filter(|_| 2 * self.faulty <= self.sequences)?;
        let (start, sequences) = ((number - 1) * stride, self.sequences);
        let (from, to) = (start + 1, start + self.battery.settings.bits as u64);
        let text = format!("sequence {number} of {sequences} (bits {from} to {to}) is faulty");
        run.record_fault(job.unwrap_or(&row.test.to_string()), &text, p);
        let (name, p, faulty) = (&row.name, p_value(p), self.faulty);
        Some(format!(
            "Sequence {number} alone has p = {p} in {name}. Sequences beyond chance: {faulty} of {sequences}."
        ))
    }
}
