//! AppearanceSpacings is Maurer's test: it adds the logarithms of the distances back to each
//! block's last appearance. The rounding of so long a sum shows in the p-value, so the terms are
//! added in order, but nearly all of them come from a table of the C library's logarithms.

use std::io;

use crate::outcome::replicate;
use crate::tools::cells;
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
        let (mut last, mut now, mut sum) = (Box::new([0; BLOCKS]), 0, 0.0);
        each_block(test, words, test.t as u64, |blocks| {
            look_back(blocks, &mut last, &mut now, &logarithms, 0.0);
        })?;
        each_block(test, words, test.n, |blocks| {
            sum = look_back(blocks, &mut last, &mut now, &logarithms, sum);
        })?;
        Ok((sum * (1.0 / (std::f64::consts::LN_2 * n)) - MOMENTS.0) / deviation)
    })?;
    Ok(Score::normal(library, &statistics).into())
}

/// Adds to `sum` the logarithm of each block's distance to its last appearance, or to the start.
fn look_back(
    blocks: &[u64],
    last: &mut [u32; BLOCKS],
    now: &mut u32,
    logarithms: &[f64],
    sum: f64,
) -> f64 {
    let placed = (*now..).zip(blocks);
    *now += blocks.len() as u32;
    placed.fold(sum, |sum, (place, &block)| {
        let distance = place - std::mem::replace(&mut last[block as usize % BLOCKS], place);
        let known = logarithms.get(distance as usize).copied();
        sum + known.unwrap_or_else(|| f64::from(distance).ln())
    })
}

/// A word of 30 bits gives two blocks, its low half first. Shorter words are joined. Only the low
/// 15 bits of what `visit` gets belong to the block.
fn each_block(
    test: Test,
    words: &mut Words,
    count: u64,
    mut visit: impl FnMut(&[u64]),
) -> io::Result<()> {
    let (mut blocks, size) = (Vec::new(), BITS.div_ceil(test.s));
    let n = if test.s == 2 * BITS { count / 2 } else { count };
    let t = size as usize;
    cells::separate(Test { n, t, ..test }, words, |cells| {
        blocks.clear();
        if test.s == 2 * BITS {
            blocks.resize(2 * cells.len(), 0);
            let pairs = blocks.as_chunks_mut().0.iter_mut().zip(cells);
            pairs.for_each(|(pair, &bits)| *pair = [bits, bits >> BITS]);
        } else {
            blocks.extend(cells.iter().map(|bits| bits >> (size * test.s - BITS)));
        }
        visit(&blocks);
    })
}
