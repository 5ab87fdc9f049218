//! The Hamming tests count the ones in blocks of `t` bits, which is a population count of each word
//! under a mask. HammingWeight2 tests the counts, HammingCorr the correlation of neighbours, and
//! HammingIndep the table of disjoint pairs. All their sums are of integers, and exact.

use std::io;

use crate::laws::chances::binomial;
use crate::laws::classes::LEAST_EXPECTED;
use crate::outcome::{pearson, replicate};
use crate::tools::columns::{self, Column, LANES, lanes};
use crate::{Library, Outcome, Score, Test, Words};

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
    let t = test.t as i32;
    let statistics = replicate(test, || {
        let (mut sum, mut before) = (0, 0);
        columns::each(test, words, test.block().0, |columns, used| {
            let weights = &weigh(test, columns)[..used];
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
    let (size, side) = (test.block().0, test.t + 1);
    let (apart, expected) = classes_of_pairs(test);
    let statistics = replicate(test, || {
        let mut table = vec![0_u32; side * side];
        columns::each(test, words, 2 * size, |columns, used| {
            let (firsts, seconds) = (weigh(test, &columns[..size]), weigh(test, &columns[size..]));
            for (&first, second) in firsts[..used].iter().zip(seconds) {
                table[first as usize * side + second as usize] += 1;
            }
        })?;
        let mut counts = Vec::from_iter(apart.iter().map(|&cell| u64::from(table[cell])));
        counts.push(test.n - counts.iter().sum::<u64>());
        Ok(pearson(&counts, &expected))
    })?;
    Ok(Score::chi_square(library, apart.len() as u64, &statistics).into())
}

/// The cells of the table that are classes of their own, and what each class expects. One more
/// class holds all other pairs. Every class must expect enough, so that one may need the last cell.
fn classes_of_pairs(test: Test) -> (Vec<usize>, Vec<f64>) {
    let (chances, side) = (binomial(test.t, 0.5), test.t + 1);
    let n = test.n as f64;
    let (mut apart, mut others) = (Vec::new(), 0.0);
    // The chances rise to the middle and fall alike, so a row's own classes lie between two tails.
    for (row, first) in chances.iter().enumerate() {
        let rare = |second: &&f64| n * first * *second < LEAST_EXPECTED;
        let tail = chances.iter().take_while(rare).count();
        apart.extend(row * side + tail..(row + 1) * side - tail);
        let ends = if tail == side { 1.0 } else { 2.0 };
        others += n * first * ends * chances[..tail].iter().sum::<f64>();
    }
    let mean = |cell: usize| n * chances[cell / side] * chances[cell % side];
    if others < LEAST_EXPECTED {
        others += apart.pop().map_or(0.0, mean);
    }
    let expected = apart
        .iter()
        .map(|&cell| mean(cell))
        .chain([others])
        .collect();
    (apart, expected)
}

dispatched! { Avx512:
    /// The ones in each lane's block, whose last word may give fewer bits.
    fn weigh(test: Test, columns: &[Column]) -> Column {
        let ((size, last), mut weights) = (test.block(), [0; LANES]);
        let (whole, end) = columns.split_at(size - 1);
        // Counting is dear without AVX-512, so the bits of several words are first put in one.
        for columns in whole.chunks((32 / test.s) as usize) {
            let mut joined = [0_u32; LANES];
            for column in columns {
                for lane in lanes(LANES) {
                    joined[lane] = joined[lane] >> (test.s % 32) | column[lane] & u32::MAX << (32 - test.s);
                }
            }
            for lane in lanes(LANES) {
                weights[lane] += joined[lane].count_ones();
            }
        }
        for lane in lanes(LANES) {
            weights[lane] += (end[0][lane] >> (32 - last)).count_ones();
        }
        weights
    }
}

dispatched! { Avx512:
    fn long_ones(words: &[u32], mask: u32) -> u32 {
        words.iter().map(|word| (word & mask).count_ones()).sum()
    }
}
