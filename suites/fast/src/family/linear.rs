//! LinearComp follows the linear complexity of a string bit by bit, and tests the number and the
//! sizes of its jumps. Berlekamp–Massey needs its two polynomials only for their errors in
//! predicting the string. So the strings of errors are kept in their place, and corrected 64 bits
//! at a time. There is one replication.

use std::io;

use crate::outcome::pearson;
use crate::tools::bits::Bits;
use crate::{Library, Outcome, Score, Test, Words};

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let count = test.n / u64::from(test.s);
    let n = (count * u64::from(test.s)) as usize;
    let jumps = jumps(&Bits::read(test, words, count)?, n);
    // The moments of the number of jumps, less terms in 2^−n, as TestU01's guide gives them.
    let (total, odd) = (jumps.len() as f64, (n % 2) as f64);
    let mean = n as f64 / 4.0 + (4.0 + odd) / 12.0;
    let variance = n as f64 / 8.0 - (2.0 - odd) / (9.0 - odd);
    // A jump has size k with chance 2^−k, and the last class expects ten or more.
    let classes = (mean / 10.0).log2() as usize;
    let mut counts = vec![0; classes];
    jumps
        .iter()
        .for_each(|&size| counts[size.min(classes) - 1] += 1);
    let expect = |size: usize| total / 2_f64.powi(size.min(classes - 1) as i32);
    let sizes = pearson(&counts, &Vec::from_iter((1..=classes).map(expect)));
    let scores = vec![
        Score::normal(library, &[(total - mean) / variance.sqrt()]),
        Score::chi_square(library, classes as u64 - 1, &[sizes]),
    ];
    Ok(Outcome::new(scores, counts))
}

/// The sizes of the jumps.
fn jumps(bits: &Bits, n: usize) -> Vec<usize> {
    // `current` has the errors of the present polynomial from bit `at`, and `former` those of the
    // one before the last jump, from its error there. The first is taken to be just before bit 0.
    let mut current = Vec::from_iter((0..n).step_by(64).map(|at| bits.window(at)));
    current.extend([0; 2]);
    let before = |limb: usize| if limb == 0 { 1 } else { current[limb - 1] };
    let shifted = (0..current.len()).map(|limb| before(limb) << 63 | current[limb] >> 1);
    let (mut former, mut next) = (Vec::from_iter(shifted), vec![0; current.len()]);
    let (mut jumps, mut complexity) = (Vec::new(), 0);
    let mut at = to_next_error(&current, &vec![0; current.len()], &mut next, n);
    while at < n {
        std::mem::swap(&mut current, &mut next);
        let skipped = to_next_error(&current, &former, &mut next, n - at);
        if 2 * complexity <= at {
            jumps.push(at + 1 - 2 * complexity);
            complexity = at + 1 - complexity;
            std::mem::swap(&mut current, &mut former);
        }
        at += skipped;
    }
    jumps
}

dispatched! {
    /// Writes the sum of two strings of `length` bits, from its first one, and says where that is.
    fn to_next_error(a: &[u64], b: &[u64], sum: &mut [u64], length: usize) -> usize {
        let limbs = length.div_ceil(64);
        let Some(first) = (0..limbs).find(|&limb| a[limb] != b[limb]) else {
            return length;
        };
        let shift = (a[first] ^ b[first]).leading_zeros();
        let (a, b, count) = (&a[first..=limbs], &b[first..=limbs], limbs - first);
        let (high, low) = (a[..count].iter().zip(b), a[1..].iter().zip(&b[1..]));
        for (limb, (high, low)) in sum.iter_mut().zip(high.zip(low)) {
            *limb = (high.0 ^ high.1) << shift | (low.0 ^ low.1) >> 1 >> (63 - shift);
        }
        64 * first + shift as usize
    }
}
