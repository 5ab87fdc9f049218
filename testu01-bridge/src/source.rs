//! The numbers under test, a block at a time.

use std::ffi::CStr;
use std::io::{self, ErrorKind, Read};
use std::time::{Duration, Instant};

use rsarng::{Generator, Word};

/// Numbers in a block. Small, so as to leave the cache to TestU01's tables.
const BLOCK: usize = 1 << 13;

/// Empty once the input has ended.
pub enum Block<'a> {
    Words(&'a [u32]),
    Doubles(&'a [f64]),
}

enum Origin {
    Words(Generator, Vec<u32>),
    Doubles(Generator, Vec<f64>),
    Input(Input),
}

pub struct Source {
    origin: Origin,
    /// Time spent making numbers or waiting for them.
    pub busy: Duration,
}

impl Source {
    /// The words that `rsarng stream` would write. They must not be `Word::Cipher`.
    pub fn generator(generator: Generator) -> Source {
        Source::new(match generator.options().word {
            Word::Double => Origin::Doubles(generator, vec![0.0; BLOCK]),
            _ => Origin::Words(generator, vec![0; BLOCK]),
        })
    }

    /// The little-endian 32-bit words of `reader`.
    pub fn input(reader: impl Read + 'static) -> Source {
        Source::new(Origin::Input(Input {
            reader: Box::new(reader),
            bytes: vec![0; 4 * BLOCK],
            words: Vec::new(),
            total: 0,
            error: None,
        }))
    }

    fn new(origin: Origin) -> Source {
        let busy = Duration::ZERO;
        Source { origin, busy }
    }

    /// What TestU01's report calls it.
    pub fn name(&self) -> &'static CStr {
        match self.origin {
            Origin::Words(..) => c"rsarng",
            Origin::Doubles(..) => c"rsarng, doubles",
            Origin::Input(_) => c"standard input",
        }
    }

    pub fn gives_doubles(&self) -> bool {
        matches!(self.origin, Origin::Doubles(..))
    }

    pub fn next_block(&mut self) -> Block<'_> {
        let start = Instant::now();
        let block = match &mut self.origin {
            Origin::Words(generator, words) => {
                generator.fill_u32(words);
                Block::Words(words)
            }
            Origin::Doubles(generator, doubles) => {
                generator.fill_f64(doubles);
                Block::Doubles(doubles)
            }
            Origin::Input(input) => Block::Words(input.next_words()),
        };
        self.busy += start.elapsed();
        block
    }

    /// Why a block was empty.
    pub fn ending(&self) -> String {
        match &self.origin {
            Origin::Input(Input {
                error: Some(error), ..
            }) => format!("cannot read the input: {error}"),
            Origin::Input(Input { total, .. }) => {
                format!("the input ended after {total} words, before TestU01 had finished")
            }
            _ => unreachable!("a generator is endless"),
        }
    }
}

struct Input {
    reader: Box<dyn Read>,
    bytes: Vec<u8>,
    words: Vec<u32>,
    total: u64,
    error: Option<io::Error>,
}

impl Input {
    /// As many whole words as have arrived. Waiting for a full block could wait for words that
    /// the test does not need.
    fn next_words(&mut self) -> &[u32] {
        let mut filled = 0;
        while self.error.is_none() && (filled == 0 || filled % 4 != 0) {
            match self.reader.read(&mut self.bytes[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => self.error = Some(error),
            }
        }
        let (words, _) = self.bytes[..filled].as_chunks();
        self.words.clear();
        self.words
            .extend(words.iter().copied().map(u32::from_le_bytes));
        self.total += words.len() as u64;
        &self.words
    }
}
