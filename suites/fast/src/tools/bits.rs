//! The bit stream: the `s` chosen bits of each word, highest first, packed into 64-bit words.

use std::io;

use crate::{Test, Words};

/// The words whose bits fit in one piece.
pub fn words_in_piece(test: Test) -> usize {
    64 / test.s as usize
}

/// Some whole words' bits, at the top of `bits`. The rest is zero.
#[derive(Clone, Copy, Default)]
pub struct Piece {
    pub bits: u64,
    pub length: u32,
}

dispatched! {
    /// Replaces `pieces` with those of `block`. Only the last can be short.
    pub fn pack(test: Test, block: &[u32], pieces: &mut Vec<Piece>) {
        let s = test.s;
        specialised!(s in [3, 4, 5, 10, 15, 30] => {
            let test = Test { s, ..test };
            let groups = block.chunks_exact(64 / s as usize);
            let rest = groups.remainder();
            pieces.resize(groups.len(), Piece::default());
            for (place, group) in pieces.iter_mut().zip(groups) {
                *place = piece(test, group);
            }
            if !rest.is_empty() {
                pieces.push(piece(test, rest));
            }
        })
    }
}

#[inline(always)]
fn piece(test: Test, words: &[u32]) -> Piece {
    let mut piece = Piece::default();
    for &word in words {
        piece.length += test.s;
        piece.bits |= u64::from(test.bits(word)) << (64 - piece.length);
    }
    piece
}

/// Uses `count` words, and shows their pieces.
pub fn pieces(
    test: Test,
    words: &mut Words,
    count: u64,
    mut visit: impl FnMut(&[Piece]),
) -> io::Result<()> {
    let mut pieces = Vec::new();
    words.groups(count, 1, |block| {
        pack(test, block, &mut pieces);
        visit(&pieces);
    })
}

/// A string of bits without gaps, followed by zeros.
pub struct Bits(Vec<u64>);

impl Bits {
    /// Uses `count` words.
    pub fn read(test: Test, words: &mut Words, count: u64) -> io::Result<Bits> {
        let mut limbs = vec![0; (count * u64::from(test.s) / 64) as usize + 2];
        let mut at = 0;
        pieces(test, words, count, |pieces| {
            for piece in pieces {
                limbs[at / 64] |= piece.bits >> (at % 64);
                limbs[at / 64 + 1] = piece.bits << 1 << (63 - at % 64);
                at += piece.length as usize;
            }
        })?;
        Ok(Bits(limbs))
    }

    /// The 64 bits from `at`.
    #[inline(always)]
    pub fn window(&self, at: usize) -> u64 {
        self.0[at / 64] << (at % 64) | self.0[at / 64 + 1] >> 1 >> (63 - at % 64)
    }
}

/// Up to 32 flags as the bits of a word, the first lowest.
#[inline(always)]
pub fn flags(flags: impl Iterator<Item = bool>) -> u32 {
    let placed = flags.enumerate();
    placed.fold(0, |all, (place, flag)| all | u32::from(flag) << place)
}
