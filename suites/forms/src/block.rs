//! A quick way through a whole block of binary cells that each give up to 32 bits.
//!
//! It gives the same bits as taking the cells one by one, in loops that the compiler turns into
//! vector code. A block with a bad value is left to the slow way, which names it.

use std::iter::zip;

use crate::bits::Converter;
use crate::find::BLOCK;
use crate::options::Cell;
use crate::pack::Packer;
use crate::steps::Content;

/// Packs the bits of the cells in `bytes`, or does nothing and says so.
#[inline(always)]
pub fn convert(
    bytes: &[u8],
    cell: Cell,
    content: Content,
    converter: &mut Converter,
    out: &mut Packer,
) -> bool {
    let is_plain = bytes.len() == BLOCK * cell.size && !cell.big_endian && !out.high_first;
    let Some((lowest, bits @ ..=32, greatest)) = converter.part().filter(|_| is_plain) else {
        return false;
    };
    let (mask, numbers) = (u32::MAX >> (32 - bits), &mut [0; BLOCK]);
    let narrow = |value: u32| (value & mask, value <= greatest.min(u32::MAX.into()) as u32);
    let wide = |value: u64| ((value >> lowest) as u32 & mask, value <= greatest);
    let are_valid = match (content, cell.size) {
        (Content::Float, 4) if converter.width <= 32 => each(bytes, numbers, |cell| {
            // As `Converter::leading`. Only the floats in [0, 1) have less than the bits of 1.
            let x = u32::from_le_bytes(cell);
            let shift = (158 - converter.width).wrapping_sub(x >> 23);
            (
                (x << 8 | 1 << 31).unbounded_shr(shift) & mask,
                x < 1f32.to_bits(),
            )
        }),
        (Content::Float, 8) => each(bytes, numbers, |cell| {
            wide(converter.leading(f64::from_le_bytes(cell)))
        }),
        (Content::Float, _) => false,
        (_, 1) => each(bytes, numbers, |[cell]| narrow(cell.into())),
        (_, 2) => each(bytes, numbers, |cell| {
            narrow(u16::from_le_bytes(cell).into())
        }),
        (_, 4) => each(bytes, numbers, |cell| narrow(u32::from_le_bytes(cell))),
        _ => each(bytes, numbers, |cell| wide(u64::from_le_bytes(cell))),
    };
    if are_valid {
        converter.watch(numbers.iter().map(|&number| number.into()));
        pack(numbers, bits, out);
    }
    are_valid
}

/// Takes a number from each cell, and says whether all cells were valid.
#[inline(always)]
fn each<const SIZE: usize>(
    bytes: &[u8],
    numbers: &mut [u32],
    take: impl Fn([u8; SIZE]) -> (u32, bool),
) -> bool {
    let mut faults = 0;
    for (number, &cell) in numbers.iter_mut().zip(bytes.as_chunks().0) {
        let (value, is_valid) = take(cell);
        (*number, faults) = (value, faults | u32::from(!is_valid));
    }
    faults == 0
}

#[inline(always)]
fn pack(numbers: &mut [u32], mut width: u32, out: &mut Packer) {
    let mut room = [0; BLOCK / 2];
    let (mut numbers, mut room) = (numbers, &mut room[..]);
    while width <= 16 {
        let joined = &mut room[..numbers.len() / 2];
        for (both, pair) in joined.iter_mut().zip(numbers.as_chunks::<2>().0) {
            *both = (long(pair) | long(pair) >> (32 - width)) as u32;
        }
        (room, numbers, width) = (numbers, joined, 2 * width);
    }
    let (mut words, length) = ([0; BLOCK], numbers.len() * width as usize / 32);
    // The widths of `f32` and of C's `rand()` have loops of their own.
    let words = match width {
        32 => &*numbers,
        24 => {
            for (three, &[a, b, c, d]) in zip(words.as_chunks_mut().0, numbers.as_chunks().0) {
                *three = [a | b << 24, b >> 8 | c << 16, c >> 16 | d << 8];
            }
            &words[..length]
        }
        31 => {
            for (words, group) in zip(words.as_chunks_mut::<31>().0, numbers.as_chunks::<32>().0) {
                // Without this the compiler takes a group in each lane, and fetches each number alone.
                std::hint::black_box(());
                // The two halves overlap, so that each fills whole vectors.
                for start in [0, 15] {
                    let word =
                        |place: usize| group[place] >> place | group[place + 1] << (31 - place);
                    let half: [u32; 16] = std::array::from_fn(|offset| word(start + offset));
                    words[start..][..16].copy_from_slice(&half);
                }
            }
            &words[..length]
        }
        _ => return out.push_all(numbers.iter().map(|&number| number.into()).collect(), width),
    };
    out.push_longs(words.as_chunks().0.iter().map(long));
}

#[inline(always)]
fn long(pair: &[u32; 2]) -> u64 {
    u64::from(pair[0]) | u64::from(pair[1]) << 32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::find::cell_values;
    use crate::options::Options;

    #[test]
    fn a_block_gives_the_bits_of_its_cells_after_any_spare_bits() {
        let integer = Content::Integer { signed: false };
        let mut state = 1u64;
        for (content, size) in [
            (integer, 1),
            (integer, 2),
            (integer, 4),
            (integer, 8),
            (Content::Float, 4),
            (Content::Float, 8),
        ] {
            for width in 1..=32.min(8 * size as u32) {
                let mut bytes = Vec::new();
                for place in 0..BLOCK {
                    state = state.wrapping_mul(0xD134_2543_DE82_EF95).wrapping_add(1);
                    // These reach down to zero, through the floats that have no leading one.
                    let x = (state >> 40) as f64
                        * 0.5f64.powi(24 + [place % 3, 2 * place][place % 2] as i32);
                    let cell = match (content, size) {
                        (Content::Float, 4) => (x as f32).to_bits().into(),
                        (Content::Float, _) => x.to_bits(),
                        _ => state >> (64 - width),
                    };
                    bytes.extend(&cell.to_le_bytes()[..size]);
                }
                let cell = Cell {
                    size,
                    big_endian: false,
                };
                let converter =
                    &mut Converter::new(Some(width), false, &Options::default()).unwrap();
                let [mut quick, mut slow] = [false; 2].map(Packer::new);
                for out in [&mut quick, &mut slow] {
                    out.push((1 << (width % 8)) - 1, width % 8);
                }
                assert!(convert(&bytes, cell, content, converter, &mut quick));
                content
                    .convert(cell_values(cell, &bytes), size, converter, &mut slow)
                    .unwrap();
                quick.push(0, 7);
                slow.push(0, 7);
                assert_eq!(quick.bytes, slow.bytes, "{size} bytes, {width} bits");

                bytes[size..2 * size].fill(0xFF);
                let is_full = content == integer && width == 8 * size as u32;
                assert_eq!(
                    convert(&bytes, cell, content, converter, &mut quick),
                    is_full
                );
            }
        }
    }
}
