//! Shares a span of lanes among threads.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use crate::kernel::{Batch, CHUNK, Engine};
use crate::{Error, Word};

pub const THREADS: RangeInclusive<u64> = 1..=1024;

/// Fewer words than this take less time than waking a thread.
const LEAST_SHARE: u64 = 8192;

/// Neighbouring lanes, from number `first`.
pub struct Span<'a> {
    pub first: usize,
    pub skips: &'a mut [u64],
    pub messages: &'a mut [u64],
}

impl Span<'_> {
    /// Takes one step for each output.
    fn run<'a>(self, engine: &Engine, outputs: impl Iterator<Item = Option<(Word, &'a mut [u8])>>) {
        let stream = engine.wrap(self.first);
        for output in outputs {
            engine.run(Batch {
                skips: Some(self.skips),
                messages: self.messages,
                stream,
                output,
            });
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
    pub fn step(
        &self,
        engine: &Engine,
        span: Span<'_>,
        steps: u64,
        output: Option<(Word, &mut [u8])>,
    ) {
        let width = span.messages.len();
        let silent = if output.is_none() { steps } else { 0 };
        let silent = move || (0..silent).map(|_| None);
        let rows = output.into_iter().flat_map(|(word, bytes)| {
            bytes
                .chunks_mut(width * word.bytes())
                .map(move |row| (word, row))
        });
        let useful = (steps * width as u64 / LEAST_SHARE).min((width / CHUNK) as u64) as usize;
        let Some(pool) = self.0.as_ref().filter(|_| useful > 1) else {
            return span.run(engine, rows.map(Some).chain(silent()));
        };

        let threads = useful.min(pool.current_num_threads() + 1);
        let share = width.div_ceil(threads).next_multiple_of(CHUNK);
        let mut outputs: Vec<Vec<(Word, &mut [u8])>> = (0..threads).map(|_| Vec::new()).collect();
        for (word, row) in rows {
            for (own, piece) in outputs.iter_mut().zip(row.chunks_mut(share * word.bytes())) {
                own.push((word, piece));
            }
        }
        let lanes = span
            .skips
            .chunks_mut(share)
            .zip(span.messages.chunks_mut(share));
        let firsts = (span.first..).step_by(share);
        let mut tasks = lanes
            .zip(firsts)
            .zip(outputs)
            .map(|(((skips, messages), first), own)| {
                let span = Span {
                    first,
                    skips,
                    messages,
                };
                move || span.run(engine, own.into_iter().map(Some).chain(silent()))
            });
        pool.in_place_scope(|scope| {
            let own = tasks.next();
            tasks.for_each(|task| scope.spawn(|_| task()));
            own.map(|task| task())
        });
    }
}
