//! SumCollector counts the numbers that can be added before their sum passes `t`. Such sums of
//! multiples of 2^−32 are exact in doubles, so integers give the same counts.

use std::io;

use crate::{Library, Outcome, Test, Words};

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let goal = (test.t as u64) << 32;
    Outcome::of_histograms(test, library, |longest| {
        let (mut lengths, mut left, mut open) = (vec![0; longest + 1], test.n, (0, 0));
        words.until(|block| {
            let (mut sum, mut terms) = open;
            for (used, &word) in (1..).zip(block) {
                sum += u64::from(test.number(word));
                if sum <= goal {
                    terms += 1;
                    continue;
                }
                lengths[longest.min(terms)] += 1;
                (sum, terms, left) = (0, 0, left - 1);
                if left == 0 {
                    return Some(used);
                }
            }
            open = (sum, terms);
            None
        })?;
        Ok(lengths)
    })
}
