//! The numbers of the cells that a test's points fall in, a block at a time.
//!
//! A coordinate is the top `s` bits of a number. TestU01 multiplies the number by 2^`s` and rounds
//! down, which is exact.

use std::io;

use super::columns::{self, Column, LANES, lanes};
use crate::{Test, Words};

/// `n` points of `t` words each. The first word gives the highest digit.
pub fn separate(test: Test, words: &mut Words, visit: impl FnMut(&[u64])) -> io::Result<()> {
    numbered(test, words, |columns| join(test.s, columns), visit)
}

/// Shows what `number` makes of `n` groups of `t` numbers.
fn numbered(
    test: Test,
    words: &mut Words,
    number: impl Fn(&mut [Column]) -> [u64; LANES],
    mut visit: impl FnMut(&[u64]),
) -> io::Result<()> {
    let (mut cells, mut count) = ([0; 32 * LANES], 0);
    columns::each(test, words, test.t, |columns, used| {
        cells[count..][..LANES].copy_from_slice(&number(columns));
        count += used;
        if count + LANES > cells.len() {
            visit(&cells[..std::mem::take(&mut count)]);
        }
    })?;
    visit(&cells[..count]);
    Ok(())
}

dispatched! { Avx512:
    fn join(s: u32, columns: &[Column]) -> [u64; LANES] {
        let mut cells = [0; LANES];
        // A vector holds twice as many digits while they fit in 32 bits.
        for columns in columns.chunks((32 / s) as usize) {
            let (mut digits, mut bits) = ([0_u32; LANES], 0);
            for column in columns {
                for lane in lanes(LANES) {
                    digits[lane] |= (column[lane] & u32::MAX << (32 - s)) >> bits;
                }
                bits += s;
            }
            for lane in lanes(LANES) {
                cells[lane] = cells[lane] << bits | u64::from(digits[lane] >> (32 - bits));
            }
        }
        cells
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
pub fn orders(test: Test, words: &mut Words, visit: impl FnMut(&[u64])) -> io::Result<()> {
    numbered(test, words, number_orders, visit)
}

dispatched! { Avx512:
    fn number_orders(columns: &mut [Column]) -> [u64; LANES] {
        // AVX2 has registers for only half of the lanes.
        const PART: usize = if matches!(VECTORS, Vectors::Avx512) { LANES } else { LANES / 2 };
        // Storing every lane, changed or not, keeps the compiler from AVX2's masked stores, which
        // make the loop about four times as slow on a Zen 3.
        let zero = if PART == LANES { 0 } else { std::hint::black_box(0) };
        for part in 0..LANES / PART {
            let (mut emptied, mut moved) = ([u32::MAX; PART], [0; PART]);
            for last in (1..columns.len()).rev() {
                // One pass moves the former last number to where the largest was, and finds the
                // next largest. It goes backward, so that the first of equals wins.
                let (mut largest, mut places) = ([0; PART], [0; PART]);
                for (place, column) in (0..last as u32 + 1).zip(&mut columns[..=last]).rev() {
                    let column = &mut column.as_chunks_mut::<PART>().0[part];
                    for lane in lanes(PART) {
                        let empty = u32::from(emptied[lane] == place).wrapping_neg();
                        column[lane] ^= (column[lane] ^ moved[lane]) & empty ^ zero;
                        largest[lane] = largest[lane].max(column[lane]);
                        let found = u32::from(column[lane] == largest[lane]).wrapping_neg();
                        places[lane] ^= (places[lane] ^ place) & found;
                    }
                }
                // The last column is now free to hold the places, which are the cells' digits.
                let free = &mut columns[last].as_chunks_mut().0[part];
                (emptied, moved) = (places, std::mem::replace(free, places));
            }
        }
        // Digits are joined in 32 bits while they fit, which takes fewer and cheaper products.
        let (mut cells, mut last) = ([0; LANES], columns.len() - 1);
        while last > 0 {
            let (mut digits, mut values) = ([0_u32; LANES], 1_u32);
            while let Some(more) = values.checked_mul(last as u32 + 1).filter(|_| last > 0) {
                for lane in lanes(LANES) {
                    digits[lane] = digits[lane] * (last as u32 + 1) + columns[last][lane];
                }
                (values, last) = (more, last - 1);
            }
            for lane in lanes(LANES) {
                cells[lane] = cells[lane] * u64::from(values) + u64::from(digits[lane]);
            }
        }
        cells
    }
}
