//! GCD counts the greatest common divisors of pairs, and skips a pair with a zero. The batteries do
//! not use its count of Euclid's steps, so any way to the divisor will do. Here the pairs go side
//! by side in doubles, which are exact at this size, and each step takes the nearest remainder.

use std::io;

use crate::tools::columns::LANES;
use crate::{Library, Outcome, Test, Words};

/// Adding this to a small double rounds it to an integer.
const ROUNDER: f64 = (3_u64 << 51) as f64;

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    Outcome::of_histograms(test, library, |largest| {
        let (mut counts, mut left) = (vec![0; largest + 1], test.n);
        while left > 0 {
            words.groups(left, 2, |block| count(test, block, &mut counts))?;
            // The skipped pairs were counted under 0.
            left = std::mem::take(&mut counts[0]);
        }
        Ok(counts)
    })
}

dispatched! { Avx512:
    fn count(test: Test, block: &[u32], counts: &mut [u64]) {
        let largest = counts.len() - 1;
        for pairs in block.as_chunks::<2>().0.chunks(LANES) {
            let (mut a, mut b) = ([0.0; LANES], [0.0; LANES]);
            for (lane, pair) in pairs.iter().enumerate().take(LANES) {
                let [x, y] = pair.map(|word| test.bits(word));
                let kept = u32::from(x != 0 && y != 0).wrapping_neg();
                (a[lane], b[lane]) = (f64::from(x & kept), f64::from(y & kept));
            }
            while a.iter().zip(&b).fold(false, |busy, (a, b)| busy | (a * b != 0.0)) {
                reduce(&mut a, &b);
                reduce(&mut b, &a);
            }
            for (a, b) in a.iter().zip(&b).take(pairs.len()) {
                counts[largest.min((a + b).abs() as usize)] += 1;
            }
        }
    }
}

#[inline(always)]
fn reduce(numbers: &mut [f64; LANES], divisors: &[f64; LANES]) {
    for (number, &divisor) in numbers.iter_mut().zip(divisors) {
        let nonzero = if divisor == 0.0 { 1.0 } else { divisor };
        *number -= (*number / nonzero + ROUNDER - ROUNDER) * divisor;
    }
}
