//! AppearanceSpacings is Maurer's test: it adds the logarithms of the distances back to each
//! block's last appearance. The rounding of so long a sum shows in the p-value, so the terms are
//! added in order, but nearly all of them come from a table of the C library's logarithms.

use std::io;

use crate::outcome::replicate;
use crate::{Library, Outcome, Score, Test, Words};

const BITS: u32 = 15;
const BLOCKS: usize = 1 << BITS;
/// For such blocks, Maurer's mean and variance of a logarithm to base 2.
const MOMENTS: (f64, f64) = (14.1674884, 3.41943);
/// Coron and Naccache's d and e, which correct that variance for the terms' dependence.
const CORRECTION: (f64, f64) = (0.3915202, 0.3595571);

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let logarithms = Vec::from_iter((0..8 * BLOCKS).map(|distance| (distance as f64).ln()));
    let n = test.n as f64;
    let deviation = ((CORRECTION.0 + CORRECTION.1 * BLOCKS as f64 / n) * MOMENTS.1 / n).sqrt();
    let statistics = replicate(test, || {
        let (mut last, mut now, mut terms) = (vec![0; BLOCKS], 0, Vec::new());
        each_block(test, words, test.t as u64, |blocks| {
            look_back(blocks, &mut last, &mut now);
        })?;
        let mut sum = 0.0;
        each_block(test, words, test.n, |blocks| {
            look_back(blocks, &mut last, &mut now);
            terms.clear();
            terms.extend(blocks.iter().map(|&distance| {
                let known = logarithms.get(distance as usize).copied();
                known.unwrap_or_else(|| f64::from(distance).ln())
            }));
            sum = terms.iter().fold(sum, |sum, term| sum + term);
        })?;
        Ok((sum * (1.0 / (std::f64::consts::LN_2 * n)) - MOMENTS.0) / deviation)
    })?;
    Ok(Score::normal(library, &statistics).into())
}

/// Replaces each block with the distance to its last appearance, or to the start.
fn look_back(blocks: &mut [u32], last: &mut [u32], now: &mut u32) {
    for (place, block) in (*now..).zip(&mut *blocks) {
        *block = place - std::mem::replace(&mut last[*block as usize], place);
    }
    *now += blocks.len() as u32;
}

/// A word of 30 bits gives two blocks, its low half first. Shorter words are joined.
fn each_block(
    test: Test,
    words: &mut Words,
    count: u64,
    mut visit: impl FnMut(&mut [u32]),
) -> io::Result<()> {
    let mut blocks = Vec::new();
    let size = BITS.div_ceil(test.s) as usize;
    let groups = if test.s == 2 * BITS { count / 2 } else { count };
    words.groups(groups, size, |words| {
        blocks.clear();
        if test.s == 2 * BITS {
            let halves = |bits: u32| [bits % BLOCKS as u32, bits >> BITS];
            blocks.extend(words.iter().flat_map(|&word| halves(test.bits(word))));
        } else {
            let join = |all: u32, &word: &u32| all << test.s | test.bits(word);
            let block = |group: &[u32]| group.iter().fold(0, join) >> (size as u32 * test.s - BITS);
            specialised!(size in [2, 5] => blocks.extend(words.chunks_exact(size).map(block)));
        }
        visit(&mut blocks);
    })
}
