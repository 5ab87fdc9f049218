//! Residues as signed doubles, for vector units whose widest multiplier is the floating-point one.
//!
//! Every value before the last step is an integer below 2^53, so nothing is rounded away: a fused
//! multiply-add recovers what a product lost.

use super::{CONSTANTS, Field};
use crate::kernel::table::Columns;
use crate::kernel::vector::Fma;

const PRIME: usize = 0;
const RECIPROCAL: usize = 1;
/// The cofactor over p, as the sum of two doubles.
const SCALE_HIGH: usize = 2;
const SCALE_LOW: usize = 3;
/// p·`TO_2048`.
const SHIFTED_PRIME: usize = 4;

/// Adding this rounds a double of either sign to an integer, which then fills its low bits.
const TO_INTEGER: f64 = (3u64 << 51) as f64;
/// Adding this rounds to a multiple of 2^11.
const TO_2048: f64 = TO_INTEGER * 2048.0;

#[derive(Clone, Copy)]
pub struct FmaField<V> {
    /// About 1.5·2^32 in size at most.
    message: V,
}

impl<V: Fma> Field for FmaField<V> {
    type Vector = V;
    type Power = V;

    const FRACTION_BITS: u32 = 50;

    fn constants(prime: u64, _exponent: u64, cofactor: u64) -> [u64; CONSTANTS] {
        let (p, cofactor) = (prime as f64, cofactor as f64);
        let high = cofactor / p;
        let low = (-high).mul_add(p, cofactor) / p;
        [p, 1.0 / p, high, low, p * TO_2048].map(f64::to_bits)
    }

    #[inline(always)]
    fn reduce(message: V, columns: Columns<'_, V>) -> (Self, V) {
        let (high, low) = message.halves();
        let message = remainder(high, columns).fadd(low);
        (FmaField { message }, message)
    }

    #[inline(always)]
    fn square(power: V, columns: Columns<'_, V>) -> V {
        product(power, power, columns)
    }

    #[inline(always)]
    fn times_message(self, power: V, columns: Columns<'_, V>) -> V {
        product(power, self.message, columns)
    }

    #[inline(always)]
    fn finish(self, power: Option<V>, columns: Columns<'_, V>) -> V {
        let message = self.message;
        let value = match power {
            None => message,
            Some(power) => {
                // The last product need only come down to 2^43. Its quotient, below 2^32, is cut
                // to 21 bits, so that its multiple of p is a double.
                let square = Self::square(power, columns);
                let share = message.fmul(columns.get(RECIPROCAL));
                let quotient = square.fmadd(share, message.splat(TO_2048.to_bits()));
                square.fmsub(
                    message,
                    quotient.fmsub(columns.get(PRIME), columns.get(SHIFTED_PRIME)),
                )
            }
        };
        // u/p less a whole number: within 1/2 + 2^−10 of zero, and right to 2^−52.
        let scale = columns.get(SCALE_HIGH);
        value.fmadd(
            columns.get(SCALE_LOW),
            value.fmsub(scale, round_product(value, scale)),
        )
    }

    #[inline(always)]
    fn fraction(result: V) -> V {
        // Doubles from 4 to 8 have 50 bits after the point.
        result.fadd(result.splat(6f64.to_bits()))
    }

    #[inline(always)]
    fn residue(result: V, columns: Columns<'_, V>) -> V {
        let (prime, magic) = (columns.get(PRIME), result.splat(TO_INTEGER.to_bits()));
        let signed = result.fmadd(prime, magic).sub(magic);
        let prime = prime.fadd(magic).sub(magic);
        signed.add(prime).reduce_once(prime)
    }

    #[inline(always)]
    fn fold_product(skip: V, multiplier: V) -> V {
        let low = skip.mul32(multiplier);
        let high = skip.shr(32).mul32(multiplier).add(low.shr(32));
        let below = high.join(low).and(skip.splat(u64::MAX >> 1));
        below.add(high.shr(31).mul32(skip.splat(25)))
    }
}

#[inline(always)]
fn round_product<V: Fma>(x: V, y: V) -> V {
    let magic = x.splat(TO_INTEGER.to_bits());
    x.fmadd(y, magic).fsub(magic)
}

#[inline(always)]
fn remainder<V: Fma>(x: V, columns: Columns<'_, V>) -> V {
    round_product(x, columns.get(RECIPROCAL)).fnmadd(columns.get(PRIME), x)
}

/// x·y mod p, within p/2 + 2^14 of zero.
#[inline(always)]
fn product<V: Fma>(x: V, y: V, columns: Columns<'_, V>) -> V {
    let rounded = x.fmul(y);
    remainder(rounded, columns).fadd(x.fmsub(y, rounded))
}
