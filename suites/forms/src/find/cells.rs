//! The values of binary input: one in each cell of a fixed size.

use crate::Form;
use crate::options::{Cell, Options};

/// So many values at a time stay in the first level of cache.
pub const BLOCK: usize = 1024;

pub struct Cells {
    pub cell: Cell,
    /// The option that gives this form, for messages.
    name: String,
    /// The bytes of the input that are done with.
    pub position: u64,
}

impl Cells {
    pub fn new(options: &Options, position: u64) -> Cells {
        let form = options.form.input.unwrap_or(Form::U32);
        let size = match form {
            Form::BitBytes => 1,
            Form::U64 | Form::U64Be | Form::F64 => 8,
            _ => 4,
        };
        let big_endian = matches!(form, Form::U32Be | Form::U64Be);
        let (cell, name) = match options.steps.cell {
            Some(cell) => (cell, format!("--cell {cell}")),
            None => (Cell { size, big_endian }, form.to_string()),
        };
        Cells {
            cell,
            name,
            position,
        }
    }

    /// Hands the whole cells to `take` in blocks, and says how many bytes they took.
    /// If `take` gives the index of a value that it refuses, `fault` says what is wrong with it.
    #[inline(always)]
    pub fn scan(
        &mut self,
        bytes: &[u8],
        mut take: impl FnMut(&[u8]) -> Result<(), usize>,
        fault: impl Fn(u64) -> String,
    ) -> Result<usize, String> {
        let Cells {
            cell,
            name,
            position,
        } = self;
        let used = bytes.len() - bytes.len() % cell.size;
        for block in bytes[..used].chunks(BLOCK * cell.size) {
            take(block).map_err(|index| {
                let offset = *position + (index * cell.size) as u64;
                let fault = fault(cell_values(*cell, block)[index]);
                format!("at byte {offset} of the input, read as {name}: {fault}")
            })?;
            *position += block.len() as u64;
        }
        Ok(used)
    }
}

/// The values of the whole cells in `bytes`.
#[inline(always)]
pub fn cell_values(cell: Cell, bytes: &[u8]) -> Vec<u64> {
    let mut values = match cell.size {
        1 => widened::<1>(bytes),
        2 => widened::<2>(bytes),
        4 => widened::<4>(bytes),
        _ => widened::<8>(bytes),
    };
    if cell.big_endian {
        for value in &mut values {
            *value = value.swap_bytes() >> (64 - 8 * cell.size);
        }
    }
    values
}

#[inline(always)]
fn widened<const N: usize>(bytes: &[u8]) -> Vec<u64> {
    let mut values = vec![0; bytes.len() / N];
    for (value, cell) in values.iter_mut().zip(bytes.as_chunks::<N>().0) {
        let mut long = [0; 8];
        long[..N].copy_from_slice(cell);
        *value = u64::from_le_bytes(long);
    }
    values
}

/// The value of a cell of `size` bytes in two's complement.
#[inline(always)]
pub fn with_sign(value: u64, size: usize) -> i128 {
    let unused = 64 - 8 * size;
    ((value << unused) as i64 >> unused).into()
}
