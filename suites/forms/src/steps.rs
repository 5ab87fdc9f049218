//! The three steps, joined.

use crate::bits::{Converter, Notation};
use crate::find::{Cells, Finder, with_sign};
use crate::pack::Packer;

pub struct Steps {
    pub values: Values,
    pub converter: Converter,
    pub packer: Packer,
}

pub enum Values {
    /// Words that are passed on as they are.
    Raw,
    Binary(Cells, Content),
    Text(Box<Finder>, Notation),
}

/// What a binary cell holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Bit,
    Integer { signed: bool },
    Float,
}

impl Steps {
    /// Packs the bits of the complete values in `bytes`, and says how many bytes are done with.
    pub fn decode(&mut self, bytes: &[u8], is_last: bool) -> Result<usize, String> {
        let Steps {
            values,
            converter,
            packer,
        } = self;
        let used = match values {
            Values::Raw => {
                packer.bytes.extend(bytes);
                bytes.len()
            }
            Values::Binary(cells, Content::Bit) => {
                let outcome = packer.push_symbols(bytes, [0, 1]);
                cells.advance(
                    bytes.len(),
                    outcome.map_err(|at| (at, format!("{} is not 0 or 1", bytes[at]))),
                )?
            }
            &mut Values::Binary(ref mut cells, Content::Integer { signed }) => {
                let size = cells.cell.size;
                cells.scan(
                    bytes,
                    #[inline(always)]
                    |cell| {
                        let value = if signed {
                            with_sign(cell, size)
                        } else {
                            cell.into()
                        };
                        if converter.integer(value, packer) {
                            Ok(())
                        } else {
                            Err(misfit(value, converter))
                        }
                    },
                )?
            }
            Values::Binary(cells, Content::Float) => {
                let size = cells.cell.size;
                cells.scan(
                    bytes,
                    #[inline(always)]
                    |cell| match fraction(cell, size) {
                        x @ 0.0..1.0 => {
                            packer.push(converter.leading(x), converter.width);
                            Ok(())
                        }
                        x => Err(format!("{x:?} is not in [0, 1)")),
                    },
                )?
            }
            Values::Text(finder, notation) => finder.scan(
                bytes,
                is_last,
                #[inline(always)]
                |token| notation.decode(token, converter, packer),
            )?,
        };
        if is_last {
            converter.finish(packer);
        }
        Ok(used)
    }
}

/// The float in a cell of `size` bytes.
#[inline(always)]
pub fn fraction(cell: u64, size: usize) -> f64 {
    if size == 4 {
        f32::from_bits(cell as u32).into()
    } else {
        f64::from_bits(cell)
    }
}

#[cold]
fn misfit(value: i128, converter: &Converter) -> String {
    match converter.range() {
        Some(range) => {
            format!("{value} is outside --range {range}; --cell gives the bytes of each value")
        }
        None => format!("{value} does not fit in {} bits", converter.width),
    }
}
