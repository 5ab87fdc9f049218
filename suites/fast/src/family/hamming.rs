//! The Hamming tests count the ones in blocks of `t` bits, which is a population count of each word
//! under a mask. HammingWeight2 tests the counts, HammingCorr the correlation of neighbours, and
//! HammingIndep the table of disjoint pairs. All their sums are of integers, and exact.

use std::io;

use crate::outcome::{pearson, replicate};
use crate::{Library, Outcome, Score, Test, Words};

/// The least count that a class of HammingIndep may expect.
const LEAST_EXPECTED: f64 = 10.0;

pub fn weight(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let (blocks, (size, last)) = (test.n / test.t as u64, test.block());
    let statistics = replicate(test, || {
        let mut squares = 0.0;
        for _ in 0..blocks {
            let mut weight = 0;
            for (count, bits) in [(size as u64 - 1, test.s), (1, last)] {
                words.groups(count, 1, |part| weight += long_ones(part, test.mask(bits)))?;
            }
            squares += (2.0 * f64::from(weight) - test.t as f64).powi(2);
        }
        Ok(squares / test.t as f64)
    })?;
    Ok(Score::chi_square(library, blocks, &statistics).into())
}

pub fn correlation(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let (mut weights, t) = (Vec::new(), test.t as i32);
    let statistics = replicate(test, || {
        let (mut sum, mut before) = (0, 0);
        words.groups(test.n, test.block().0, |block| {
            weigh(test, block, &mut weights);
            let excess = |weight: u32| i64::from(2 * weight as i32 - t);
            let products = weights
                .windows(2)
                .map(|pair| excess(pair[0]) * excess(pair[1]));
            sum += before * excess(weights[0]) + products.sum::<i64>();
            before = excess(weights[weights.len() - 1]);
        })?;
        Ok(sum as f64 / (f64::from(t) * (test.n as f64 - 1.0).sqrt()))
    })?;
    Ok(Score::normal(library, &statistics).into())
}

pub fn independence(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let chances = library.binomial(test.t, 0.5, 0.5);
    let row = |first| {
        chances
            .iter()
            .map(move |second| test.n as f64 * first * second)
    };
    let means = || chances.iter().flat_map(row);
    let (mut weights, mut freedom) = (Vec::new(), 0);
    let statistics = replicate(test, || {
        let mut table = vec![0_u32; chances.len().pow(2)];
        words.groups(test.n, 2 * test.block().0, |block| {
            weigh(test, block, &mut weights);
            for &[first, second] in weights.as_chunks().0 {
                table[first as usize * chances.len() + second as usize] += 1;
            }
        })?;
        let (counts, expected) = pool_rare(&table, means());
        freedom = counts.len() as u64 - 1;
        Ok(pearson(&counts, &expected))
    })?;
    Ok(Score::chi_square(library, freedom, &statistics).into())
}

/// The cells that expect too little make one class, or join the last if they are still too rare.
fn pool_rare(table: &[u32], means: impl Iterator<Item = f64>) -> (Vec<u64>, Vec<f64>) {
    let (mut classes, mut rare) = (Vec::new(), (0, 0.0));
    for (count, mean) in table.iter().map(|&count| u64::from(count)).zip(means) {
        if mean >= LEAST_EXPECTED {
            classes.push((count, mean));
        } else {
            rare = (rare.0 + count, rare.1 + mean);
        }
    }
    let joined = classes
        .pop_if(|_| rare.1 < LEAST_EXPECTED)
        .unwrap_or_default();
    classes.push((joined.0 + rare.0, joined.1 + rare.1));
    classes.into_iter().unzip()
}

dispatched! {
    /// Replaces `weights` with those of the blocks in `words`.
    fn weigh(test: Test, words: &[u32], weights: &mut Vec<u32>) {
        let (size, last) = test.block();
        let (mask, unused) = (test.mask(test.s), test.mask(test.s) ^ test.mask(last));
        weights.resize(words.len() / size, 0);
        specialised!(size in [1, 3, 10, 30, 40] => {
            for (weight, block) in weights.iter_mut().zip(words.chunks_exact(size)) {
                *weight = ones(block, mask) - (block[size - 1] & unused).count_ones();
            }
        })
    }
}

dispatched! {
    fn long_ones(words: &[u32], mask: u32) -> u32 {
        ones(words, mask)
    }
}

#[inline(always)]
fn ones(words: &[u32], mask: u32) -> u32 {
    words.iter().map(|word| (word & mask).count_ones()).sum()
}
