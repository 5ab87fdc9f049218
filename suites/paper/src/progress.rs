//! A progress bar, when stderr is a terminal.

use std::io::{self, Read};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use rsarng_paper_tests::{Options, Outcome, Test};

/// It counts the estimated nanoseconds of work and not words, because the tests differ tenfold in
/// speed and the time left covers them all.
pub struct Progress<'a> {
    pub bar: ProgressBar,
    options: &'a Options,
}

fn work(test: &Test, words: u64) -> u64 {
    (1e9 * words as f64 / test.words_per_second) as u64
}

impl<'a> Progress<'a> {
    pub fn new(tests: &[Test], options: &'a Options) -> Result<Progress<'a>> {
        let style = ProgressStyle::with_template("{msg:14} {wide_bar} {percent:>3}%, {eta} left")?;
        let bar = ProgressBar::new(
            tests
                .iter()
                .map(|test| work(test, options.words(test)))
                .sum(),
        );
        Ok(Progress {
            bar: bar.with_style(style),
            options,
        })
    }

    /// Gives the test its share of the words.
    pub fn run(&self, test: &Test, source: &mut dyn Read) -> io::Result<Outcome> {
        self.bar.set_message(test.id);
        let bar = &self.bar;
        test.run(&mut Counted { source, test, bar }, self.options.words(test))
    }
}

struct Counted<'a> {
    source: &'a mut dyn Read,
    test: &'a Test,
    bar: &'a ProgressBar,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.source.read(buffer)?;
        self.bar.inc(work(self.test, bytes as u64 / 4));
        Ok(bytes)
    }
}
