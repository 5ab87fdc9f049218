//! The numbers of the cells that a test's points fall in, a block at a time.
//!
//! A coordinate is the top `s` bits of a number. TestU01 multiplies the number by 2^`s` and rounds
//! down, which is exact.

use std::io;

use super::columns::{self, Column, LANES};
use crate::{Test, Words};

/// `n` points of `t` words each. The first word gives the highest digit.
pub fn separate(test: Test, words: &mut Words, mut visit: impl FnMut(&[u64])) -> io::Result<()> {
    let mut cells = Vec::new();
    words.groups(test.n, test.t, |block| {
        cells.resize(block.len() / test.t, 0);
        join(test, block, &mut cells);
        visit(&cells);
    })
}

dispatched! {
    fn join(test: Test, block: &[u32], cells: &mut [u64]) {
        let t = test.t;
        specialised!(t in [2, 3, 4, 7, 8, 16] => {
            for (cell, point) in cells.iter_mut().zip(block.chunks_exact(t)) {
                let digits = point.iter().map(|&word| u64::from(test.bits(word)));
                *cell = digits.fold(0, |cell, digit| cell << test.s | digit);
            }
        })
    }
}

/// The points that start at each of `n` words, which are read as a circle.
pub fn overlapping(test: Test, words: &mut Words, mut visit: impl FnMut(&[u64])) -> io::Result<()> {
    let first = words.ahead(test.t - 1)?[..test.t - 1].to_vec();
    words.pass(first.len());
    let (mut cells, mut cell) = (Vec::new(), 0);
    slide(test, &first, &mut cell, &mut cells);
    let mut more = |block: &[u32]| {
        slide(test, block, &mut cell, &mut cells);
        visit(&cells);
    };
    words.groups(test.n - first.len() as u64, 1, &mut more)?;
    more(&first);
    Ok(())
}

dispatched! {
    fn slide(test: Test, block: &[u32], last: &mut u64, cells: &mut Vec<u64>) {
        let (mut recent, mask) = (*last, u64::MAX >> (64 - test.s * test.t as u32));
        cells.resize(block.len(), 0);
        for (cell, &word) in cells.iter_mut().zip(block) {
            recent = recent << test.s | u64::from(test.bits(word));
            *cell = recent & mask;
        }
        *last = recent;
    }
}

/// How many cells [`orders`] has.
pub fn order_count(test: Test) -> u64 {
    (1..=test.t as u64).product()
}

/// The orders of `n` groups of `t` numbers, by Knuth's Algorithm P (3.3.2). Equal numbers do occur,
/// so it matters that the first of two counts as the larger.
pub fn orders(test: Test, words: &mut Words, mut visit: impl FnMut(&[u64])) -> io::Result<()> {
    let mut cells = Vec::new();
    columns::each(test, words, test.t, |columns, used| {
        cells.extend(&number_orders(columns)[..used]);
        if cells.len() >= 1 << 11 {
            visit(&cells);
            cells.clear();
        }
    })?;
    visit(&cells);
    Ok(())
}

dispatched! {
    fn number_orders(columns: &mut [Column]) -> [u64; LANES] {
        let mut cells = [0; LANES];
        for last in (1..columns.len()).rev() {
            let (moved, mut largest) = (columns[last], columns[last]);
            for column in &columns[..last] {
                for lane in 0..LANES {
                    largest[lane] = largest[lane].max(column[lane]);
                }
            }
            // The last number takes the place of the largest. Masks keep this in vectors.
            let (mut places, mut seeking) = ([0_u32; LANES], [u32::MAX; LANES]);
            for column in &mut columns[..last] {
                for lane in 0..LANES {
                    let is_largest = u32::from(column[lane] == largest[lane]).wrapping_neg();
                    let found = is_largest & seeking[lane];
                    column[lane] ^= (column[lane] ^ moved[lane]) & found;
                    seeking[lane] ^= found;
                    places[lane] = places[lane].wrapping_sub(seeking[lane]);
                }
            }
            for lane in 0..LANES {
                cells[lane] = cells[lane] * u64::from(last as u32 + 1) + u64::from(places[lane]);
            }
        }
        cells
    }
}
