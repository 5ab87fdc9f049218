//! The third step: lays bits end to end in bytes.

use std::ops::BitOr;

use crate::vector::vectorised;

pub struct Packer {
    pub bytes: Vec<u8>,
    /// If so, the bits keep the order in which they are written, and fill each byte from its
    /// highest bit. If not, earlier numbers take the lower bits, so that numbers of 8, 16, 32 or 64
    /// bits give the bytes that a little-endian machine would have written for them.
    pub high_first: bool,
    spare: Spare,
}

/// The lowest `count` of `bits` are those that do not yet fill a byte.
#[derive(Clone, Copy, Default)]
struct Spare {
    bits: u64,
    count: u32,
}

impl Spare {
    /// Adds a number of up to 56 bits, and gives bytes of which so many are complete. To store all
    /// eight and drop some is quicker than a copy of any length.
    #[inline(always)]
    fn add(&mut self, number: u64, width: u32, high_first: bool) -> ([u8; 8], usize) {
        let total = self.count + width;
        let (whole, count) = (total & !7, total & 7);
        let (bytes, bits) = if high_first {
            let all = self.bits << width | number;
            (all.wrapping_shl(64 - total).to_be_bytes(), all)
        } else {
            let all = number << self.count | self.bits;
            (all.to_le_bytes(), all >> whole)
        };
        *self = Spare { bits, count };
        (bytes, whole as usize / 8)
    }
}

impl Packer {
    pub fn new(high_first: bool) -> Packer {
        let (bytes, spare) = Default::default();
        Packer {
            bytes,
            high_first,
            spare,
        }
    }

    /// Adds a number of `width` bits, which is 0 to 64.
    #[inline(always)]
    pub fn push(&mut self, number: u64, width: u32) {
        if width == 32 && self.spare.count == 0 && !self.high_first {
            return self.bytes.extend((number as u32).to_le_bytes());
        }
        let mut add = |number, width| {
            let (bytes, whole) = self.spare.add(number, width, self.high_first);
            self.bytes.extend(bytes);
            self.bytes.truncate(self.bytes.len() - 8 + whole);
        };
        if width <= 56 {
            return add(number, width);
        }
        let mut parts = [(number & 0xFFFF_FFFF, 32), (number >> 32, width - 32)];
        if self.high_first {
            parts.reverse();
        }
        parts.into_iter().for_each(|(part, width)| add(part, width));
    }

    /// Adds many numbers of `width` bits. Neighbours are joined first, which vector code can do.
    #[inline(always)]
    pub fn push_all(&mut self, mut numbers: Vec<u64>, mut width: u32) {
        while width <= 28 && numbers.len().is_multiple_of(2) {
            let (first, second) = if self.high_first {
                (width, 0)
            } else {
                (0, width)
            };
            let mut joined = vec![0; numbers.len() / 2];
            for (both, pair) in joined.iter_mut().zip(numbers.as_chunks::<2>().0) {
                *both = pair[0] << first | pair[1] << second;
            }
            (numbers, width) = (joined, 2 * width);
        }
        if width > 56 {
            return numbers
                .into_iter()
                .for_each(|number| self.push(number, width));
        }
        // Copies can stay in registers.
        let (mut spare, mut end, high_first) = (self.spare, self.bytes.len(), self.high_first);
        self.bytes
            .resize(end + numbers.len() * width as usize / 8 + 9, 0);
        let room = &mut self.bytes[..];
        for number in numbers {
            let (bytes, whole) = spare.add(number, width, high_first);
            room[end..end + 8].copy_from_slice(&bytes);
            end += whole;
        }
        self.bytes.truncate(end);
        self.spare = spare;
    }

    /// Adds numbers of 64 bits, in the packer's order.
    #[inline(always)]
    pub fn push_longs(&mut self, longs: impl ExactSizeIterator<Item = u64>) {
        let (end, high_first) = (self.bytes.len(), self.high_first);
        self.bytes.resize(end + 8 * longs.len(), 0);
        let places = self.bytes[end..].as_chunks_mut().0.iter_mut().zip(longs);
        let Spare { bits, count } = &mut self.spare;
        match (high_first, *count) {
            (false, 0) => places.for_each(|(place, long)| *place = long.to_le_bytes()),
            (false, count) => places.for_each(|(place, long)| {
                (*place, *bits) = ((long << count | *bits).to_le_bytes(), long >> (64 - count));
            }),
            (true, count) => places.for_each(|(place, long)| {
                (*place, *bits) = (
                    (bits.unbounded_shl(64 - count) | long >> count).to_be_bytes(),
                    long,
                );
            }),
        }
    }

    /// Adds a bit to a sequence for each byte if all are 0 or 1, and says whether they are.
    pub fn push_bit_bytes(&mut self, bytes: &[u8]) -> bool {
        let (whole, rest) = bytes.as_chunks::<64>();
        vectorised(
            #[inline(always)]
            || {
                if bytes.iter().fold(0, BitOr::bitor) > 1u8 {
                    return false;
                }
                self.push_longs(whole.iter().map(|bytes| {
                    let eights = bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes);
                    eights.fold(0, |long, eight| long << 8 | lowest_bits(eight))
                }));
                self.push_symbols(rest, [0, 1])
            },
        )
    }

    /// Adds a bit to a sequence for each symbol, and says whether all are `zero` or `one`.
    #[inline(always)]
    pub fn push_symbols(&mut self, mut symbols: &[u8], [zero, one]: [u8; 2]) -> bool {
        const ONES: u64 = 0x0101_0101_0101_0101;
        while let Some((&eight, rest)) = symbols.split_first_chunk() {
            let differences = u64::from_le_bytes(eight) ^ (ONES * u64::from(zero));
            let bits = differences >> (zero ^ one).trailing_zeros() & ONES;
            if differences != bits * u64::from(zero ^ one) {
                break;
            }
            self.push(lowest_bits(bits), 8);
            symbols = rest;
        }
        symbols.iter().all(|&symbol| {
            // No branch may depend on the bit, which no processor can predict.
            let is_bit = (symbol ^ zero).min(symbol ^ one) == 0;
            self.push((symbol == one).into(), is_bit.into());
            is_bit
        })
    }

    /// The bits of a sequence that fill no byte, at the high end of one, and their number.
    pub fn spare(&self) -> Option<(u8, u32)> {
        let Spare { bits, count } = self.spare;
        (self.high_first && count > 0).then(|| ((bits as u8) << (8 - count), count))
    }
}

/// Eight bytes that are 0 or 1 as the bits of one, the lowest byte's first.
#[inline(always)]
fn lowest_bits(eight: u64) -> u64 {
    eight.wrapping_mul(0x8040_2010_0804_0201) >> 56
}
