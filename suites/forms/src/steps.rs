//! The three steps, joined.

use crate::bits::{Converter, Notation};
use crate::block;
use crate::find::{Cells, Finder, cell_values, with_sign};
use crate::options::Range;
use crate::pack::Packer;
use crate::vector::vectorised;

pub struct Steps {
    pub values: Values,
    pub converter: Converter,
    pub packer: Packer,
}

pub enum Values {
    /// Words that are passed on as they are, with any bytes after the last.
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
                let used = if is_last {
                    bytes.len()
                } else {
                    bytes.len() & !3
                };
                packer.bytes.extend(&bytes[..used]);
                used
            }
            Values::Binary(cells, Content::Bit) if packer.push_bit_bytes(bytes) => {
                converter.watch(bytes.iter().map(|&bit| bit.into()));
                cells.position += bytes.len() as u64;
                bytes.len()
            }
            &mut Values::Binary(ref mut cells, content) => {
                let (cell, width, range) = (cells.cell, converter.width, converter.range());
                let fault = |value| content.fault(value, cell.size, width, range);
                vectorised(
                    #[inline(always)]
                    || {
                        cells.scan(
                            bytes,
                            #[inline(always)]
                            |bytes| match block::convert(bytes, cell, content, converter, packer) {
                                true => Ok(()),
                                false => content.convert(
                                    cell_values(cell, bytes),
                                    cell.size,
                                    converter,
                                    packer,
                                ),
                            },
                            fault,
                        )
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
        converter.finish(is_last, packer);
        Ok(used)
    }
}

impl Content {
    /// The whole number in a cell of `size` bytes.
    #[inline(always)]
    pub fn integer(self, cell: u64, size: usize) -> i128 {
        match self {
            Content::Integer { signed: true } => with_sign(cell, size),
            _ => cell.into(),
        }
    }

    /// Packs the bits of `cells`. The error is the index of the first that holds no valid value.
    #[inline(always)]
    pub fn convert(
        self,
        mut cells: Vec<u64>,
        size: usize,
        converter: &mut Converter,
        out: &mut Packer,
    ) -> Result<(), usize> {
        if converter.range().is_some() {
            let refuses = |&cell: &u64| !converter.integer(self.integer(cell, size), out);
            return cells.iter().position(refuses).map_or(Ok(()), Err);
        }
        if self == Content::Float {
            for cell in &mut cells {
                *cell = converter.leading(fraction(*cell, size));
            }
        }
        converter.unsigned(cells, out)
    }

    #[cold]
    fn fault(self, cell: u64, size: usize, width: u32, range: Option<Range>) -> String {
        let value = self.integer(cell, size);
        match (self, range) {
            (Content::Bit, _) => format!("{value} is not 0 or 1"),
            (Content::Float, _) => format!("{:?} is not in [0, 1)", fraction(cell, size)),
            (_, None) => format!("{value} does not fit in {width} bits"),
            (_, Some(range)) => {
                format!("{value} is outside --range {range}; --cell gives the bytes of each value")
            }
        }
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
