//! Puts the numbers of many instances of any generator into one sequence.

use std::io::{self, Read};
use std::ops::Range;

use anyhow::Result;
use rsarng::Vary;
use rsarng_verdict::{EQUAL_SEEDS, EQUAL_STREAMS};

use super::{Arrangement, Fault, Order, START, SourceSpec, SourceStatus};

/// Fewer bytes than this could be equal by chance.
const LEAST_COMPARED: usize = 12;

/// The numbers that an interleaving takes from all its instances at a time. Long blocks let the CPU
/// foresee an instance's use of memory.
const IN_BLOCKS: usize = 1 << 19;
/// The numbers that it puts in order at a time. They stay in the cache.
const IN_ROUNDS: usize = 1 << 12;
/// So many numbers lie unused after each block, or else all blocks would share a set of the cache.
const PADDING: usize = 16;

/// A generator that can be started from any seed and stream.
pub trait Instances: Send + 'static {
    /// It gives little-endian numbers.
    type Instance: Read + Send;

    /// Whether a start takes so long that no instance should be started before it is needed.
    const STARTS_SLOWLY: bool = false;

    /// `spent` is an instance that is no longer needed, whose memory may serve again.
    fn start(&mut self, at: (u64, u64), spent: Option<Self::Instance>) -> Result<Self::Instance>;

    /// 4 or 8. It is asked only after a start.
    fn number_bytes(&self) -> usize;
}

/// The numbers of `spec`: those of its arrangement, or else of its one instance.
pub fn numbers<I: Instances>(
    mut instances: I,
    spec: &SourceSpec,
    status: &SourceStatus,
) -> Result<Box<dyn Read + Send>> {
    let origin = (spec.seed, spec.stream);
    let Some((arrangement, order)) = spec.arrangement.and_then(|it| Some((it, it.order?))) else {
        return Ok(Box::new(instances.start(origin, None)?));
    };
    compare_instances(&mut instances, spec, status)?;
    Ok(match order {
        Order::Interleave(count) => {
            let start = |index| instances.start(arrangement.instance(origin, index), None);
            Box::new(Interleaved {
                instances: (0..count.into()).map(start).collect::<Result<_>>()?,
                number_bytes: instances.number_bytes(),
                blocks: Vec::new(),
                left: 0..0,
                rounds: Vec::new(),
                given: 0,
                has_ended: false,
            })
        }
        Order::First(count) => Box::new(FirstNumbers {
            each: count.saturating_mul(instances.number_bytes() as u64),
            instances,
            arrangement,
            origin,
            started: 0,
            current: None,
            left: 0,
        }),
    })
}

/// Puts a fault on record if the first two instances begin alike.
pub fn compare_instances<I: Instances>(
    instances: &mut I,
    spec: &SourceSpec,
    status: &SourceStatus,
) -> Result<()> {
    let Some(arrangement) = spec.arrangement else {
        return Ok(());
    };
    let places = [0, 1].map(|index| arrangement.instance((spec.seed, spec.stream), index));
    let mut starts = [Vec::new(), Vec::new()];
    let compared = usize::from(arrangement.order != Some(Order::Interleave(1))) + 1;
    for (place, start) in places.iter().zip(&mut starts).take(compared) {
        instances
            .start(*place, None)?
            .take(START)
            .read_to_end(start)?;
    }
    let [one, other] = &starts;
    // A stuck generator has a fault of its own.
    if one != other || one.len() < LEAST_COMPARED || one.starts_with(&one[8..]) {
        return Ok(());
    }
    let fault = |name, [one, other]: [u64; 2]| {
        let detail = format!(
            "{}s {one} and {other} give the same numbers",
            arrangement.varied()
        );
        Some(Fault::Fails { name, detail })
    };
    let mut readings = status.readings();
    match arrangement.vary {
        Vary::Stream => readings.fault = fault(EQUAL_STREAMS, places.map(|place| place.1)),
        // Later seeds may differ, so the suite's results still tell something.
        Vary::Seed => readings.late_fault = fault(EQUAL_SEEDS, places.map(|place| place.0)),
    }
    Ok(())
}

struct Interleaved<R> {
    instances: Vec<R>,
    number_bytes: usize,
    /// A block of each instance, and the places in every block that are yet to be used.
    blocks: Vec<u8>,
    left: Range<usize>,
    /// Whole rounds of one number from each instance, of which `given` bytes have been read.
    rounds: Vec<u8>,
    given: usize,
    has_ended: bool,
}

impl<R: Read> Interleaved<R> {
    /// Makes the next rounds, or none if an instance has ended.
    fn refill<const BYTES: usize>(&mut self) -> io::Result<()> {
        let count = self.instances.len();
        let length = (IN_BLOCKS / count / 16 * 16).clamp(16, 4096);
        let stride = length + PADDING;
        self.blocks.resize(count * stride * BYTES, 0);
        let blocks = self.blocks.as_chunks_mut::<BYTES>().0;
        if self.left.is_empty() && !self.has_ended {
            let mut whole = length;
            for (instance, block) in self.instances.iter_mut().zip(blocks.chunks_mut(stride)) {
                whole = whole.min(fill(instance, block[..length].as_flattened_mut())? / BYTES);
            }
            (self.left, self.has_ended) = (0..whole, whole < length);
        }
        let (first, made) = (
            self.left.start,
            self.left.len().min(IN_ROUNDS.div_ceil(count)),
        );
        self.rounds.resize(made * count * BYTES, 0);
        let rounds = self.rounds.as_chunks_mut::<BYTES>().0;
        // The inner loop is the longer one.
        if made > count {
            for (place, block) in blocks.chunks_exact(stride).enumerate() {
                let pairs = rounds.chunks_exact_mut(count).zip(&block[first..]);
                pairs.for_each(|(round, number)| round[place] = *number);
            }
        } else {
            for (round, place) in rounds.chunks_exact_mut(count).zip(first..) {
                let pairs = round.iter_mut().zip(blocks.chunks_exact(stride));
                pairs.for_each(|(number, block)| *number = block[place]);
            }
        }
        (self.left.start, self.given) = (first + made, 0);
        Ok(())
    }
}

impl<R: Read> Read for Interleaved<R> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        if self.given == self.rounds.len() {
            match self.number_bytes {
                4 => self.refill::<4>()?,
                _ => self.refill::<8>()?,
            }
        }
        let count = (&self.rounds[self.given..]).read(target)?;
        self.given += count;
        Ok(count)
    }
}

struct FirstNumbers<I: Instances> {
    instances: I,
    arrangement: Arrangement,
    origin: (u64, u64),
    started: u64,
    /// The bytes to take from each instance, and those that are left of the current one.
    each: u64,
    left: u64,
    current: Option<I::Instance>,
}

impl<I: Instances> Read for FirstNumbers<I> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        let mut filled = 0;
        while filled < target.len() && (filled == 0 || !I::STARTS_SLOWLY) {
            let instance = match &mut self.current {
                Some(instance) if self.left > 0 => instance,
                spent => {
                    let place = self.arrangement.instance(self.origin, self.started);
                    let next = self.instances.start(place, spent.take());
                    (self.started, self.left) = (self.started + 1, self.each);
                    spent.insert(next.map_err(io::Error::other)?)
                }
            };
            let length = self.left.min((target.len() - filled) as u64) as usize;
            let count = instance.read(&mut target[filled..][..length])?;
            if count == 0 {
                break;
            }
            (filled, self.left) = (filled + count, self.left - count as u64);
        }
        Ok(filled)
    }
}

/// Reads until `target` is full or the input ends.
fn fill(reader: &mut impl Read, target: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < target.len()
        && let count @ 1.. = reader.read(&mut target[filled..])?
    {
        filled += count;
    }
    Ok(filled)
}
