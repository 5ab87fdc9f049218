//! The numbers under test, a block at a time.

use std::io::Read;
use std::time::{Duration, Instant};

/// Small, so as to leave the cache to TestU01's tables.
const BLOCK_BYTES: usize = 1 << 15;

pub struct Blocks {
    source: Box<dyn Read>,
    /// Whether the numbers are doubles, and not 32-bit words.
    pub doubles: bool,
    /// Aligned for either kind.
    block: Vec<u64>,
    /// The numbers in all the blocks so far.
    pub given: u64,
    /// Time spent making numbers or waiting for them.
    pub busy: Duration,
}

impl Blocks {
    /// Each read of `source` must give whole little-endian numbers, except at its end.
    pub fn new(source: impl Read + 'static, doubles: bool) -> Blocks {
        Blocks {
            source: Box::new(source),
            doubles,
            block: vec![0; BLOCK_BYTES / 8],
            given: 0,
            busy: Duration::ZERO,
        }
    }

    /// The next numbers in this machine's byte order, and how many they are. There are none once
    /// the source has ended or failed; the harness knows which.
    pub fn next_block(&mut self) -> (&[u8], usize) {
        let (start, size) = (Instant::now(), if self.doubles { 8 } else { 4 });
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.block);
        let count = self.source.read(bytes).unwrap_or(0) / size;
        if cfg!(target_endian = "big") {
            bytes.chunks_mut(size).for_each(<[u8]>::reverse);
        }
        self.given += count as u64;
        self.busy += start.elapsed();
        (bytes, count)
    }
}
