//! Fractions in 52-bit limbs, for AVX-512 IFMA: 13 multiplies for the fifth power.
//!
//! A residue x travels with its fraction F ≈ 2^52·x/p. With k = −x·p⁻¹ mod 2^52, the limbs (k, F)
//! are the first 104 bits of y/p for y = x·2^−52 mod p. So low(b·k) + high(b·F) is the fraction of
//! b·y mod p, and one more multiply, by p, gives that residue.
//!
//! The multiplier ignores bits from 52 up, so nothing is ever masked.

use super::{CONSTANTS, Field, message_scale};
use crate::kernel::table::Columns;
use crate::kernel::vector::Ifma;
use crate::math::wrapping_inverse;

const PRIME: usize = 0;
const MINUS_PRIME: usize = 1;
const MINUS_INVERSE: usize = 2;
/// The first two limbs of [`message_scale`].
const SCALE_HIGH: usize = 3;
const SCALE_LOW: usize = 4;

/// Keeps a fraction above the truth, by less than the 2^20 units between residues, so that
/// high(F·p) is exact. The worst shortfall is 2^12 + 2 units, in `reduce`.
const BIAS: u64 = 1 << 13;

#[derive(Clone, Copy)]
pub struct IfmaField<V> {
    /// The message's k and F.
    limbs: (V, V),
}

#[derive(Clone, Copy)]
pub struct Power<V> {
    value: V,
    fraction: V,
}

impl<V: Ifma> Field for IfmaField<V> {
    type Vector = V;
    type Power = Power<V>;

    const FRACTION_BITS: u32 = 52;

    fn constants(prime: u64, exponent: u64, cofactor: u64) -> [u64; CONSTANTS] {
        let bits = message_scale(prime, exponent, cofactor, Self::FRACTION_BITS);
        let minus_inverse = wrapping_inverse(prime).wrapping_neg();
        [
            prime,
            prime.wrapping_neg(),
            minus_inverse,
            (bits >> 76) as u64,
            (bits >> 24) as u64,
        ]
    }

    #[inline(always)]
    fn reduce(message: V, columns: Columns<'_, V>) -> (Self, Power<V>) {
        let (high, low) = (columns.get(SCALE_HIGH), columns.get(SCALE_LOW));
        let fraction = product(message, (high, low)).add_low(message.shr(52), low);
        let power = power(fraction, columns);
        (
            IfmaField {
                limbs: limbs(power, columns),
            },
            power,
        )
    }

    #[inline(always)]
    fn square(x: Power<V>, columns: Columns<'_, V>) -> Power<V> {
        power(product(x.value, limbs(x, columns)), columns)
    }

    #[inline(always)]
    fn times_message(self, x: Power<V>, columns: Columns<'_, V>) -> Power<V> {
        power(product(x.value, self.limbs), columns)
    }

    #[inline(always)]
    fn finish(self, power: Option<Power<V>>, columns: Columns<'_, V>) -> V {
        let Some(Power { value, fraction }) = power else {
            return product(self.limbs.0.splat(1), self.limbs);
        };
        // Shoup's method. The bias can make the quotient one too large, so the square starts
        // from p and ends below 2p.
        let quotient = value.splat(0).add_high(value, fraction);
        let square = columns.get(PRIME).add_low(value, value);
        product(
            square.add_low(quotient, columns.get(MINUS_PRIME)),
            self.limbs,
        )
    }

    #[inline(always)]
    fn fraction(result: V) -> V {
        result
    }

    #[inline(always)]
    fn residue(result: V, columns: Columns<'_, V>) -> V {
        power(result, columns).value
    }

    #[inline(always)]
    fn fold_product(skip: V, multiplier: V) -> V {
        let high = skip
            .splat(0)
            .add_high(skip, multiplier)
            .add_low(skip.shr(52), multiplier);
        let below = high
            .shl52()
            .and(skip.splat(u64::MAX >> 1))
            .add_low(skip, multiplier);
        below.add_low(high.shr(11), skip.splat(25))
    }
}

/// The biased fraction of `factor` times the number whose fraction has these limbs.
#[inline(always)]
fn product<V: Ifma>(factor: V, (high, low): (V, V)) -> V {
    factor
        .splat(BIAS)
        .add_high(factor, low)
        .add_low(factor, high)
}

#[inline(always)]
fn power<V: Ifma>(fraction: V, columns: Columns<'_, V>) -> Power<V> {
    Power {
        value: fraction.splat(0).add_high(fraction, columns.get(PRIME)),
        fraction,
    }
}

#[inline(always)]
fn limbs<V: Ifma>(x: Power<V>, columns: Columns<'_, V>) -> (V, V) {
    (
        x.value
            .splat(0)
            .add_low(x.value, columns.get(MINUS_INVERSE)),
        x.fraction,
    )
}
