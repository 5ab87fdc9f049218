//! MatrixRank counts the ranks of square matrices of bits. Neither the order of the columns nor
//! the choice of pivots changes a rank. Small matrices are reduced side by side. Large ones lose
//! several columns at a time, by a table of the pivots' sums: the method of the four Russians.

use std::io;

use crate::tools::bits::{self, words_in_piece};
use crate::tools::columns::{self, Column, LANES};
use crate::{Library, Outcome, Test, Words};

/// As much of a row as one instruction adds.
type Strip = [u64; 4];

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    Outcome::of_histograms(test, library, |_| {
        let mut ranks = vec![0; test.t + 1];
        if test.t <= 64 {
            columns::each(test, words, test.t * test.block().0, |columns, used| {
                let found = small_ranks(test, columns);
                found[..used]
                    .iter()
                    .for_each(|&rank| ranks[rank as usize] += 1);
            })?;
        } else {
            count_large(test, words, &mut ranks)?;
        }
        Ok(ranks)
    })
}

dispatched! {
    /// Each row clears its lowest one from all the later rows.
    fn small_ranks(test: Test, columns: &[Column]) -> [u64; LANES] {
        let (size, last) = test.block();
        let mut rows = vec![[0_u64; LANES]; test.t];
        for (row, columns) in rows.iter_mut().zip(columns.chunks_exact(size)) {
            for (place, column) in (1..).zip(columns) {
                let count = if place == size { last } else { test.s };
                for lane in 0..LANES {
                    row[lane] = row[lane] << count | u64::from(column[lane] >> (32 - count));
                }
            }
        }
        let mut ranks = [0; LANES];
        for done in 0..rows.len() {
            let row = rows[done];
            let pivots = row.map(|bits| bits & bits.wrapping_neg());
            for lane in 0..LANES {
                ranks[lane] += u64::from(row[lane] != 0);
            }
            for later in &mut rows[done + 1..] {
                for lane in 0..LANES {
                    later[lane] ^= if later[lane] & pivots[lane] == 0 { 0 } else { row[lane] };
                }
            }
        }
        ranks
    }
}

fn count_large(test: Test, words: &mut Words, ranks: &mut [u64]) -> io::Result<()> {
    let (size, last) = test.block();
    let limbs = size.div_ceil(words_in_piece(test));
    let width = limbs.div_ceil(4);
    let (mut matrix, mut sums) = (vec![[0; 4]; test.t * width], vec![[0; 4]; 256 * width]);
    let mut pieces = Vec::new();
    for _ in 0..test.n {
        matrix.fill([0; 4]);
        let mut rows = matrix.chunks_exact_mut(width);
        words.groups(test.t as u64, size, |block| {
            for (words, row) in block.chunks_exact(size).zip(&mut rows) {
                bits::pack(test, words, &mut pieces);
                let row = row.as_flattened_mut();
                for (limb, piece) in row.iter_mut().zip(&pieces) {
                    *limb = piece.bits >> (64 - piece.length);
                }
                row[limbs - 1] >>= test.s - last;
            }
        })?;
        ranks[large_rank(&mut matrix, width, &mut sums)] += 1;
    }
    Ok(())
}

dispatched! {
    fn large_rank(matrix: &mut [Strip], width: usize, sums: &mut [Strip]) -> usize {
        specialised!(width in [2, 4, 5] => eliminate(matrix, width, sums))
    }
}

/// For each digit of the rows, `sums` gets the sum of pivots that has each value of that digit. A row
/// whose digit is not yet among them is a new pivot, and leaves the matrix. Any other is cleared.
#[inline(always)]
fn eliminate(matrix: &mut [Strip], width: usize, sums: &mut [Strip]) -> usize {
    let (rows, mut rank) = (matrix.len() / width, 0);
    let mut spanned = Vec::with_capacity(256);
    for limb in 0..4 * width {
        // A short row is added whole, which saves the loop.
        let from = if width <= 5 { 0 } else { limb / 4 };
        let mut shift = 0;
        while shift < 64 && rank < rows {
            // The table should not cost more than the rows that it clears.
            let bits = (rows - rank).ilog2().saturating_sub(2).clamp(3, 8);
            let mut known = [false; 256];
            known[0] = true;
            spanned.clear();
            spanned.push(0);
            let remaining = rank..rows;
            for index in remaining {
                let row = &mut matrix[index * width..][..width];
                let digit = (row[limb / 4][limb % 4] >> shift) as usize & ((1 << bits) - 1);
                if known[digit & 255] {
                    for (strip, sum) in row
                        .iter_mut()
                        .zip(&sums[digit * width..][..width])
                        .skip(from)
                    {
                        *strip = add(*strip, *sum);
                    }
                    continue;
                }
                for place in 0..spanned.len() {
                    let (old, new) = (spanned[place], spanned[place] ^ digit);
                    for strip in from..width {
                        sums[new * width + strip] = add(sums[old * width + strip], row[strip]);
                    }
                    known[new & 255] = true;
                    spanned.push(new);
                }
                matrix.copy_within(rank * width..(rank + 1) * width, index * width);
                rank += 1;
            }
            shift += bits;
        }
    }
    rank
}

#[inline(always)]
fn add(a: Strip, b: Strip) -> Strip {
    [a[0] ^ b[0], a[1] ^ b[1], a[2] ^ b[2], a[3] ^ b[3]]
}
