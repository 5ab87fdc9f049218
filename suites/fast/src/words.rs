//! The stream under test, in blocks. What one test does not use stays for the next.

use std::io::{self, ErrorKind, Read};
use std::time::{Duration, Instant};

use crate::tools::columns::LANES;

/// The words that are asked for at a time. They should still be in the cache when they are used.
const BLOCK: usize = 1 << 14;

/// The words in a cache line.
const LINE: usize = 16;

pub struct Words {
    source: Box<dyn Read>,
    buffer: Vec<u32>,
    /// The first word that is not used yet.
    start: usize,
    /// The bytes of `buffer` that have been read. They may end within a word.
    filled: usize,
    used: u64,
    /// The position that the present test must not pass.
    limit: u64,
    /// Time spent making words or waiting for them.
    pub busy: Duration,
}

impl Words {
    /// `source` gives little-endian 32-bit words.
    pub fn new(source: impl Read + 'static) -> Words {
        Words {
            source: Box::new(source),
            buffer: Vec::new(),
            start: 0,
            filled: 0,
            used: 0,
            limit: u64::MAX,
            busy: Duration::ZERO,
        }
    }

    /// How many words have been used.
    pub fn position(&self) -> u64 {
        self.used
    }

    /// The words at hand, which are `least` or more. They stay unused until they are
    /// [passed](Self::pass). Ask only for words that the test is sure to need.
    pub fn ahead(&mut self, least: usize) -> io::Result<&[u32]> {
        let allowed = usize::try_from(self.limit - self.used).unwrap_or(usize::MAX);
        if allowed < least {
            return Err(ErrorKind::QuotaExceeded.into());
        }
        while self.filled / 4 < self.start + least {
            self.read()?;
        }
        let block = &self.buffer[self.start..self.filled / 4];
        Ok(&block[..block.len().min(allowed)])
    }

    /// The result of `work`, or `None` if it wants more than `most` words.
    pub(crate) fn within<T>(
        &mut self,
        most: u64,
        work: impl FnOnce(&mut Words) -> io::Result<T>,
    ) -> io::Result<Option<T>> {
        self.limit = self.used + most;
        let result = work(self);
        self.limit = u64::MAX;
        match result {
            Err(error) if error.kind() == ErrorKind::QuotaExceeded => Ok(None),
            other => other.map(Some),
        }
    }

    pub fn pass(&mut self, count: usize) {
        self.start += count;
        self.used += count as u64;
    }

    fn read(&mut self) -> io::Result<()> {
        let (unused, kept) = (
            self.start..self.filled.div_ceil(4),
            self.filled - 4 * self.start,
        );
        let most = LINE + kept / 4 + BLOCK;
        self.buffer.resize(most.max(self.buffer.len()), 0);
        // New words start on a cache line. A 64-bit plugin would otherwise have to copy its numbers.
        self.start = (self.buffer.as_ptr().addr() / 4 + kept / 4).wrapping_neg() % LINE;
        self.buffer.copy_within(unused, self.start);
        self.filled = 4 * self.start + kept;
        let room = self.filled / 4 + BLOCK;
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.buffer[..room]);
        let began = Instant::now();
        let count = self.source.read(&mut bytes[self.filled..])?;
        self.busy += began.elapsed();
        if count == 0 {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        for word in &mut self.buffer[self.filled / 4..(self.filled + count) / 4] {
            *word = u32::from_le(*word);
        }
        self.filled += count;
        Ok(())
    }

    /// Uses `count` groups of `size` words. Each block holds whole groups, and all but the last
    /// hold a multiple of [`LANES`] of them.
    pub(crate) fn groups(
        &mut self,
        mut count: u64,
        size: usize,
        mut visit: impl FnMut(&[u32]),
    ) -> io::Result<()> {
        while count > 0 {
            let batch = count.min(LANES as u64) as usize;
            let block = self.ahead(batch * size)?;
            let groups = count.min((block.len() / size) as u64) as usize / batch * batch;
            visit(&block[..groups * size]);
            self.pass(groups * size);
            count -= groups as u64;
        }
        Ok(())
    }

    /// Uses `count + reach` words. Each block begins with the last `reach` words of the one before.
    pub(crate) fn overlapping(
        &mut self,
        mut count: u64,
        reach: usize,
        mut visit: impl FnMut(&[u32]),
    ) -> io::Result<()> {
        while count > 0 {
            let block = self.ahead(reach + 1)?;
            let length = count.min((block.len() - reach) as u64) as usize;
            visit(&block[..length + reach]);
            self.pass(length);
            count -= length as u64;
        }
        self.pass(reach);
        Ok(())
    }

    /// For a test whose length depends on the data. `visit` uses the whole of each block, until it
    /// finishes and says how many words of that one it used.
    pub(crate) fn until(
        &mut self,
        mut visit: impl FnMut(&[u32]) -> Option<usize>,
    ) -> io::Result<()> {
        loop {
            let block = self.ahead(1)?;
            let (whole, last) = (block.len(), visit(block));
            self.pass(last.unwrap_or(whole));
            if last.is_some() {
                return Ok(());
            }
        }
    }
}

#[test]
fn new_words_start_on_a_cache_line_however_many_are_left_over() {
    struct Counter(u32);
    impl Read for Counter {
        fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
            assert_eq!(target.as_ptr().addr() % 64, 0);
            for word in target.as_chunks_mut().0 {
                (*word, self.0) = (self.0.to_le_bytes(), self.0 + 1);
            }
            Ok(target.len())
        }
    }
    let mut words = Words::new(Counter(0));
    for left in (0..40).chain([3 * BLOCK]) {
        let first = words.position() as u32;
        let block = words.ahead(left + 1).unwrap();
        assert!(block.iter().zip(first..).all(|(&word, due)| word == due));
        let used = block.len().saturating_sub(left + 1);
        words.pass(used);
    }
}
