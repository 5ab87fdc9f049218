//! WeightDistrib counts the numbers of each group that are below 2^−`s`. Those are the words whose
//! `s` chosen bits are all zero.

use std::io;

use crate::{Library, Outcome, Test, Words};

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    Outcome::of_histograms(test, library, |_| {
        let mut weights = vec![0; test.t + 1];
        words.groups(test.n, test.t, |block| count(test, block, &mut weights))?;
        Ok(weights)
    })
}

dispatched! {
    fn count(test: Test, block: &[u32], weights: &mut [u64]) {
        let mask = test.mask(test.s);
        for group in block.chunks_exact(test.t) {
            let weight: u32 = group.iter().map(|word| u32::from(word & mask == 0)).sum();
            weights[weight as usize] += 1;
        }
    }
}
