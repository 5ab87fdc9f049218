//! Counts the points in each of up to millions of cells.
//!
//! A cell has one byte. What overflows goes to a second table, which a sound source hardly touches.
//! The cells are divided into parts that fit in the cache. Points wait in a queue for each part, and
//! are counted together when it is full.

use std::io;

use super::memory::{prefetch, sparse, table};

/// The cells of a part.
const PART: usize = 1 << 16;
/// The points in a full queue. With a power of two, the queues' ends would compete for the same
/// places in the cache.
const QUEUE: usize = (1 << 14) + 32;

pub struct Counts {
    low: Vec<u8>,
    high: Vec<u32>,
}

impl Counts {
    pub fn cells(&self) -> usize {
        self.high.len()
    }

    pub fn of(&self, cell: usize) -> f64 {
        f64::from(self.high[cell]) * 256.0 + f64::from(self.low[cell])
    }

    #[inline(always)]
    fn add(&mut self, part: usize, cells: impl Iterator<Item = u16>) {
        let low = &mut self.low.as_chunks_mut::<PART>().0[part];
        for cell in cells.map(usize::from) {
            low[cell] = low[cell].wrapping_add(1);
            if low[cell] == 0 {
                self.high[part * PART + cell] += 1;
            }
        }
    }

    #[inline(never)]
    fn add_queue(&mut self, part: usize, queue: &[u16]) {
        let lines = (part * PART..(part + 1) * PART).step_by(64);
        lines.for_each(|line| prefetch(&self.low, line));
        self.add(part, queue.iter().copied());
    }
}

pub struct Tally {
    counts: Counts,
    queues: Vec<[u16; QUEUE]>,
    lengths: Vec<u32>,
}

impl Tally {
    pub fn new(cells: usize) -> io::Result<Tally> {
        let parts = cells.div_ceil(PART);
        let (low, high) = (table(parts * PART)?, sparse(cells)?);
        Ok(Tally {
            counts: Counts { low, high },
            queues: table(parts)?,
            lengths: vec![0; parts],
        })
    }

    pub fn add(&mut self, cells: &[u64]) {
        if self.queues.len() == 1 {
            return self.counts.add(0, cells.iter().map(|&cell| cell as u16));
        }
        let queues = &mut self.queues[..];
        let lengths = &mut self.lengths[..queues.len()];
        for &cell in cells {
            let part = cell as usize / PART;
            let (queue, length) = (&mut queues[part], lengths[part] as usize);
            queue[length] = cell as u16;
            prefetch(queue, length + 32);
            lengths[part] += 1;
            if length + 1 == QUEUE {
                self.counts.add_queue(part, queue);
                lengths[part] = 0;
            }
        }
    }

    pub fn finish(mut self) -> Counts {
        for (part, (queue, length)) in self.queues.iter().zip(self.lengths).enumerate() {
            self.counts.add_queue(part, &queue[..length as usize]);
        }
        self.counts
    }
}

#[test]
fn every_point_is_counted_however_the_points_crowd() {
    let spread = |point: u64| point.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
    for cells in [6, PART, PART + 1, 3 * PART + 17] {
        for used in [1, 300, cells as u64] {
            let last = cells as u64 - 1;
            let points =
                Vec::from_iter((0..200_000).map(|p| last - spread(p) % used.min(last + 1)));
            let (mut tally, mut expected) = (Tally::new(cells).unwrap(), vec![0.0; cells]);
            points.chunks(999).for_each(|points| tally.add(points));
            for &point in &points {
                expected[point as usize] += 1.0;
            }
            let counts = tally.finish();
            assert!((0..cells).map(|cell| counts.of(cell)).eq(expected));
        }
    }
}
