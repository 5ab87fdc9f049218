//! The lanes of all interleaved streams, and the walk through them in the order of their words.

mod narrow;
mod threads;

use std::ops::Range;
use std::sync::Arc;

#[cfg(all(feature = "cli", any(unix, windows)))]
pub use threads::THREADS;
pub use threads::Threads;

use crate::aligned::Aligned;
use crate::instance::Q;
use crate::kernel::{Batch, Engine};
use crate::math::{inverse_mod, mul_mod};
use crate::seeding::{Key, Seeder, dropped_steps};
use crate::{Error, Instance, Kernel, Options, Word};
use narrow::Stepper;

/// With fewer lanes than this, vectors across lanes would be too empty.
const NARROW: usize = 64;

/// The most words that can be repeated. Narrow lanes make this many messages at a time.
pub const RECENT: usize = 1024;

/// Lane γ of stream j has index γ·streams + j, and word t comes from lane t mod the number of
/// lanes. No lane runs ahead of its words, so the state is exact at every position.
#[derive(Clone)]
pub struct Lanes {
    pub engine: Arc<Engine>,
    pub threads: Threads,
    pub skips: Aligned,
    /// Not reduced mod n: see [`crate::kernel::carry`].
    pub messages: Aligned,
    /// The words taken so far.
    pub position: u64,
    /// One for each instance if the lanes are narrow, else none.
    steppers: Box<[Stepper]>,
}

impl Lanes {
    /// Lanes that are yet to be given their skips and messages.
    pub fn blank(instances: &[Instance], width: usize) -> Result<Lanes, Error> {
        let narrow = if width < NARROW { instances } else { &[] };
        Ok(Lanes {
            threads: Threads::default(),
            skips: Aligned::zeroed(width)?,
            messages: Aligned::zeroed(width)?,
            position: 0,
            steppers: narrow.iter().map(Stepper::new).collect(),
            engine: Arc::new(Engine::new(Kernel::best(), instances.into())?),
        })
    }

    /// Goes to the start of the keys' streams, interleaved. There is an instance for each key, or
    /// one for all. Lanes that are fewer than the options say become the first of each stream.
    pub fn seed(&mut self, options: &Options, keys: &[Key]) {
        let (mut seeder, instances) = (Seeder::new(options), self.engine.instances());
        let (skips, messages) = (&mut *self.skips, &mut *self.messages);
        for (offset, (&key, instance)) in keys.iter().zip(instances.iter().cycle()).enumerate() {
            let mut index = offset;
            for start in seeder.lanes(key, instance) {
                (skips[index], messages[index]) = start;
                index += keys.len();
                if index >= skips.len() {
                    break;
                }
            }
        }
        self.position = 0;
        self.discard(dropped_steps(options.seeding) * self.messages.len() as u64);
        self.position = 0;
    }

    /// Takes as many words as fill `bytes`.
    pub fn fill(&mut self, word: Word, bytes: &mut [u8]) {
        if self.steppers.is_empty() {
            return self.walk((bytes.len() / word.bytes()) as u64, Some((word, bytes)));
        }
        for bytes in bytes.chunks_mut(RECENT * word.bytes()) {
            self.step_narrow(bytes.len() / word.bytes(), &mut [(word, bytes)]);
        }
    }

    /// Takes the same words for two outputs. There are no more than are [repeatable](Self::repeatable).
    pub fn fill_both<'a>(&mut self, first: (Word, &'a mut [u8]), second: (Word, &'a mut [u8])) {
        let count = first.1.len() / first.0.bytes();
        if !self.steppers.is_empty() {
            return self.step_narrow(count, &mut [first, second]);
        }
        self.fill(first.0, first.1);
        self.repeat(count, second.0, second.1);
    }

    /// Passes over `count` words without encrypting them.
    pub fn discard(&mut self, mut count: u64) {
        if self.steppers.is_empty() {
            return self.walk(count, None);
        }
        while count > 0 {
            let length = count.min(RECENT as u64);
            self.step_narrow(length as usize, &mut []);
            count -= length;
        }
    }

    /// How many words the next fill may take if they are to be [repeated](Self::repeat). A wide lane
    /// remembers only its last message, so the fill must stop at the end of the step.
    pub fn repeatable(&self) -> usize {
        match self.steppers.is_empty() {
            true => RECENT.min(self.messages.len() - self.next_lane()),
            false => RECENT,
        }
    }

    /// Fills `bytes` with words that were taken already, starting `age` words ago.
    pub fn repeat(&mut self, age: usize, word: Word, bytes: &mut [u8]) {
        let first = ((self.position - age as u64) % self.messages.len() as u64) as usize;
        let mut recalled;
        let messages = if self.steppers.is_empty() {
            &mut self.messages[first..]
        } else {
            recalled = vec![0; age];
            self.recall(&mut recalled);
            &mut recalled
        };
        let messages = &mut messages[..bytes.len() / word.bytes()];
        encrypt(&self.engine, first, messages, (word, bytes));
    }

    /// Each lane's skip and reduced message as they were `words` words ago.
    pub fn earlier(&self, words: usize) -> impl Iterator<Item = (u64, u64)> {
        let (width, next) = (self.messages.len(), self.next_lane());
        (0..width).map(move |lane| {
            let instance = &self.engine.instances()[self.engine.wrap(lane)];
            let n = instance.modulus();
            let (mut skip, mut message) = (self.skips[lane], self.messages[lane] % n);
            let age = (next + width - 1 - lane) % width;
            for _ in (age..words).step_by(width) {
                let back = skip % n;
                message = if message >= back {
                    message - back
                } else {
                    message + (n - back)
                };
                if instance.constant_skip.is_none() {
                    skip = mul_mod(skip, inverse_mod(instance.multiplier.into(), Q), Q);
                }
            }
            (skip, message)
        })
    }

    fn next_lane(&self) -> usize {
        (self.position % self.messages.len() as u64) as usize
    }

    /// Takes `count` words from wide lanes: the rest of this step, whole steps, part of another.
    fn walk(&mut self, mut count: u64, mut output: Option<(Word, &mut [u8])>) {
        let width = self.messages.len();
        while count > 0 {
            let first = self.next_lane();
            let length = count.min((width - first) as u64) as usize;
            let steps = if length == width {
                count / width as u64
            } else {
                1
            };
            let words = steps * length as u64;
            let piece = output.as_mut().map(|(word, bytes)| {
                let piece = bytes.split_off_mut(..words as usize * word.bytes());
                (*word, piece.expect("the output has room for `count` words"))
            });
            self.step(first..first + length, steps, piece);
            self.position += words;
            count -= words;
        }
    }

    fn step(&mut self, lanes: Range<usize>, steps: u64, output: Option<(Word, &mut [u8])>) {
        let span = threads::Span {
            first: lanes.start,
            skips: &mut self.skips[lanes.clone()],
            messages: &mut self.messages[lanes],
        };
        self.threads.step(&self.engine, span, steps, output);
    }
}

/// Writes the words of some messages, the first of which is from lane `first`.
fn encrypt(engine: &Engine, first: usize, messages: &mut [u64], output: (Word, &mut [u8])) {
    engine.run(Batch {
        skips: None,
        messages,
        stream: engine.wrap(first),
        output: Some(output),
    });
}
