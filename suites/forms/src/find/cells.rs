//! The values of binary input: one in each cell of a fixed size.

use crate::Form;
use crate::options::{Cell, Options};

pub struct Cells {
    pub cell: Cell,
    /// The option that gives this form, for messages.
    name: String,
    /// The bytes of the input that are done with.
    position: u64,
}

impl Cells {
    pub fn new(options: &Options) -> Cells {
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
            position: options.skipped_bytes(),
        }
    }

    /// Hands each whole cell to `take`, and says how many bytes they took.
    #[inline(always)]
    pub fn scan(
        &mut self,
        bytes: &[u8],
        take: impl FnMut(u64) -> Result<(), String>,
    ) -> Result<usize, String> {
        let outcome = scan(self.cell, bytes, take);
        self.advance(bytes.len(), outcome)
    }

    /// Moves past the whole cells in `length` bytes, or words the fault that was met among them.
    pub fn advance(
        &mut self,
        length: usize,
        outcome: Result<(), (usize, String)>,
    ) -> Result<usize, String> {
        outcome.map_err(|(at, fault)| {
            let (offset, name) = (self.position + at as u64, &self.name);
            format!("at byte {offset} of the input, read as {name}: {fault}")
        })?;
        let used = length - length % self.cell.size;
        self.position += used as u64;
        Ok(used)
    }
}

/// The values of the whole cells in `bytes`.
pub fn cell_values(cell: Cell, bytes: &[u8]) -> Vec<u64> {
    let mut values = Vec::new();
    let _never_fails = scan(cell, bytes, |value| {
        values.push(value);
        Ok(())
    });
    values
}

/// The value of a cell of `size` bytes in two's complement.
#[inline(always)]
pub fn with_sign(value: u64, size: usize) -> i128 {
    let unused = 64 - 8 * size;
    ((value << unused) as i64 >> unused).into()
}

#[inline(always)]
fn scan(
    cell: Cell,
    bytes: &[u8],
    take: impl FnMut(u64) -> Result<(), String>,
) -> Result<(), (usize, String)> {
    match cell.size {
        1 => sized::<1>(bytes, cell.big_endian, take),
        2 => sized::<2>(bytes, cell.big_endian, take),
        4 => sized::<4>(bytes, cell.big_endian, take),
        _ => sized::<8>(bytes, cell.big_endian, take),
    }
}

#[inline(always)]
fn sized<const N: usize>(
    bytes: &[u8],
    big_endian: bool,
    mut take: impl FnMut(u64) -> Result<(), String>,
) -> Result<(), (usize, String)> {
    for (index, cell) in bytes.as_chunks::<N>().0.iter().enumerate() {
        let mut long = [0; 8];
        long[..N].copy_from_slice(cell);
        let value = match big_endian {
            true => u64::from_be_bytes(long) >> (64 - 8 * N),
            false => u64::from_le_bytes(long),
        };
        take(value).map_err(|fault| (index * N, fault))?;
    }
    Ok(())
}
