//! What a decoder has to tell beside its words: a flaw in the raw values, and the last few bits.

use std::io::{self, Read};
use std::sync::Arc;

use rsarng_forms::Decoder;
use serde::{Deserialize, Serialize};

use super::{Fault, Gauge};

pub const NOT_RANDOM: &str = "fault: the raw values are not random";

/// The bits at the end of a sequence that fill no byte.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Spare {
    /// They are its highest, and the others are 0.
    pub byte: u8,
    pub bits: u32,
}

impl Spare {
    pub fn of(decoder: &Decoder) -> Option<Spare> {
        decoder
            .spare_bits()
            .map(|(byte, bits)| Spare { byte, bits })
    }

    /// The byte, if a suite that reads exactly `wanted` bits needs it after `whole` bytes, and will
    /// not read the zeros that fill it up.
    pub fn padded(self, whole: u64, wanted: Option<u64>) -> Option<u8> {
        let missing = wanted?.checked_sub(whole.saturating_mul(8))?;
        (1..=self.bits.into())
            .contains(&missing)
            .then_some(self.byte)
    }
}

/// Puts the `flaw` of a decoder on record. The suite may still finish and show its results.
pub fn report(flaw: Option<String>, gauge: &Gauge) {
    if let Some(detail) = flaw {
        gauge.readings().late_fault = Some(Fault::Fails {
            name: NOT_RANDOM,
            detail,
        });
    }
}

/// The words of an input that is decoded as the suite reads it.
pub struct Stream {
    decoder: Decoder,
    gauge: Arc<Gauge>,
    /// All the bits that the suite reads, if it can stop within a byte.
    wanted: Option<u64>,
    given: u64,
}

impl Stream {
    pub fn new(decoder: Decoder, gauge: &Arc<Gauge>, wanted: Option<u64>) -> Stream {
        Stream {
            decoder,
            gauge: gauge.clone(),
            wanted,
            given: 0,
        }
    }
}

impl Read for Stream {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        let mut count = self.decoder.read(target)?;
        let has_ended = count == 0 && !target.is_empty();
        let last = Spare::of(&self.decoder).and_then(|spare| spare.padded(self.given, self.wanted));
        if let Some(byte) = last.filter(|_| has_ended) {
            (target[0], count) = (byte, 1);
        }
        let before = self.given;
        self.given += count as u64;
        // Every look is a chance of a false alarm, so there are few. One comes just before the
        // suite has all that it needs, and the others at 1/16, 1/256 and 1/4096 of that.
        let needed = self.gauge.readings().needed;
        let mut looks = [0, 4, 8, 12]
            .map(|power| (needed - needed / 16) >> power)
            .into_iter();
        if has_ended || looks.any(|look| before < look && look <= self.given) {
            report(self.decoder.flaw(), &self.gauge);
        }
        Ok(count)
    }
}
