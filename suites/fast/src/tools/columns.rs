//! Groups of numbers side by side, one group in each lane of a vector.

use std::io;

use crate::{Test, Words};

pub const LANES: usize = 32;

/// The numbers that have the same place in their groups.
pub type Column = [u32; LANES];

/// Uses the test's `n` groups of `size` words. `visit` gets `size` columns of their
/// [numbers](Test::number), and how many lanes hold a group.
pub fn each(
    test: Test,
    words: &mut Words,
    size: usize,
    mut visit: impl FnMut(&mut [Column], usize),
) -> io::Result<()> {
    let mut columns = vec![[0; LANES]; size];
    words.groups(test.n, size, |block| {
        for groups in block.chunks(LANES * size) {
            turn(test, groups, &mut columns);
            visit(&mut columns, groups.len() / size);
        }
    })
}

dispatched! {
    fn turn(test: Test, groups: &[u32], columns: &mut [Column]) {
        let size = columns.len();
        if groups.len() < LANES * size {
            let mut padded = groups.to_vec();
            padded.resize(LANES * size, 0);
            return turn(test, &padded, columns);
        }
        for (part, groups) in groups.chunks_exact(8 * size).enumerate().take(LANES / 8) {
            let rows: [&[u32]; 8] = std::array::from_fn(|row| &groups[row * size..][..size]);
            for place in 0..size {
                columns[place].as_chunks_mut().0[part] = rows.map(|row| test.number(row[place]));
            }
        }
    }
}
