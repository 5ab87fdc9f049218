//! Shares a span of lanes among threads.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use crate::kernel::{Batch, CHUNK, Engine, tail};
use crate::{Error, Word};

pub const THREADS: RangeInclusive<u64> = 1..=1024;

/// Fewer words than this take less time than waking a thread.
const LEAST_WORDS: u64 = 8192;
/// A narrower share spends too much of its time starting each step.
const LEAST_LANES: usize = 256;
/// How long the caller stays awake for the other threads to finish.
const PATIENCE: Duration = Duration::from_micros(200);

/// Neighbouring lanes, from number `first`.
pub struct Span<'a> {
    pub first: usize,
    pub skips: &'a mut [u64],
    pub messages: &'a mut [u64],
}

/// A row of words, one for each lane of a span.
type Row<'a> = (Word, &'a mut [u8]);

impl Span<'_> {
    /// Takes `steps` steps, and fills a row with each for as long as there are rows.
    fn run<'a>(self, engine: &Engine, steps: u64, mut rows: impl Iterator<Item = Row<'a>>) {
        let stream = engine.wrap(self.first);
        for _ in 0..steps {
            engine.run(Batch {
                skips: Some(self.skips),
                messages: self.messages,
                stream,
                output: rows.next(),
            });
        }
    }
}

/// A span, and its part of every row.
struct Share<'a> {
    span: Span<'a>,
    rows: Vec<Row<'a>>,
}

impl<'a> Share<'a> {
    /// Keeps the first `lanes` lanes and returns the others.
    fn split_off(&mut self, lanes: usize) -> Share<'a> {
        let Span {
            first,
            skips,
            messages,
        } = &mut self.span;
        let span = Span {
            first: *first + lanes,
            skips: tail(skips, lanes),
            messages: tail(messages, lanes),
        };
        let rows = self
            .rows
            .iter_mut()
            .map(|(word, row)| (*word, tail(row, lanes * word.bytes())));
        Share {
            span,
            rows: rows.collect(),
        }
    }

    /// Takes some lanes from one end. Shares shrink as the lanes run out, so that all threads
    /// finish together even if one woke late.
    fn take(&mut self, front: bool, threads: usize, least: usize) -> Option<Share<'a>> {
        let left = self.span.messages.len();
        let lanes = (left / (2 * threads))
            .max(least)
            .next_multiple_of(CHUNK)
            .min(left);
        match (left, front) {
            (0, _) => None,
            (_, false) => Some(self.split_off((left - lanes) / CHUNK * CHUNK)),
            (_, true) => {
                let rest = self.split_off(lanes);
                Some(std::mem::replace(self, rest))
            }
        }
    }
}

/// The threads besides the caller's.
#[derive(Clone, Default)]
pub struct Threads(Option<Arc<ThreadPool>>);

impl Threads {
    pub fn new(count: usize) -> Result<Threads, Error> {
        Error::check_range("threads", count as u64, THREADS)?;
        let pool = (count > 1).then(|| ThreadPoolBuilder::new().num_threads(count - 1).build());
        let pool = pool
            .transpose()
            .map_err(|error| Error::Threads(error.to_string()))?;
        Ok(Threads(pool.map(Arc::new)))
    }

    /// Takes `steps` steps of the span. The output holds one row of words for each.
    pub fn step(&self, engine: &Engine, span: Span<'_>, steps: u64, output: Option<Row<'_>>) {
        let width = span.messages.len();
        let rows = output.into_iter().flat_map(|(word, bytes)| {
            bytes
                .chunks_mut(width * word.bytes())
                .map(move |row| (word, row))
        });
        let useful = (steps * width as u64 / LEAST_WORDS).min((width / CHUNK) as u64) as usize;
        let Some(pool) = self.0.as_ref().filter(|_| useful > 1) else {
            return span.run(engine, steps, rows);
        };

        let threads = useful.min(pool.current_num_threads() + 1);
        let least = LEAST_LANES.min(width / threads);
        let left = Mutex::new(Share {
            span,
            rows: rows.collect(),
        });
        // The caller works from the front, so that its lanes tend to be in its cache already.
        let work = |front: bool| {
            let take = || {
                left.lock()
                    .expect("taking a share cannot panic")
                    .take(front, threads, least)
            };
            while let Some(share) = take() {
                share.span.run(engine, steps, share.rows.into_iter());
            }
        };
        let running = AtomicUsize::new(threads - 1);
        pool.in_place_scope(|scope| {
            for _ in 1..threads {
                scope.spawn(|_| {
                    work(false);
                    running.fetch_sub(1, Relaxed);
                });
            }
            work(true);
            // Were the caller to sleep now, the others would fall asleep too before it woke. It
            // yields because one of them may be waiting for its core.
            let done = Instant::now();
            while running.load(Relaxed) > 0 && done.elapsed() < PATIENCE {
                std::thread::yield_now();
            }
        });
    }
}
