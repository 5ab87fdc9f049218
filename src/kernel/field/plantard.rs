//! Plantard's reduction, for CPUs with a full 64-bit multiplier: 9 multiplies for the fifth power.
//!
//! For t < 2^64 and T = t·p⁻¹ mod 2^64, the high half of T·p is exactly −t·2^−64 mod p.
//!
//! The last square is never reduced. For the message x, the limbs −x·p⁻¹ and 2^64·x/p are the first
//! 128 bits of y/p for y = x·2^−64 mod p, which is enough for a product with any 64-bit number.

use super::{CONSTANTS, Field, message_scale};
use crate::kernel::table::Columns;
use crate::kernel::vector::Mul64;
use crate::math::wrapping_inverse;

const PRIME: usize = 0;
const INVERSE: usize = 1;
/// The two halves of [`message_scale`].
const SCALE_HIGH: usize = 2;
const SCALE_LOW: usize = 3;

/// A fraction falls short by less than this, and must not if high(F·p) is to be its residue.
const BIAS: u64 = 2;

#[derive(Clone, Copy)]
pub struct PlantardField<V> {
    /// x·p⁻¹ mod 2^64, which saves a multiply in each product with the message.
    prepared: V,
    /// Above 2^64·x/p, by `BIAS` at most.
    fraction: V,
}

impl<V: Mul64> Field for PlantardField<V> {
    type Vector = V;
    /// The power, and its product with p⁻¹.
    type Power = (V, V);

    const FRACTION_BITS: u32 = 64;

    fn constants(prime: u64, exponent: u64, cofactor: u64) -> [u64; CONSTANTS] {
        // The last square cancels the reductions' minus signs.
        let scale = message_scale(prime, exponent, cofactor, Self::FRACTION_BITS);
        [
            prime,
            wrapping_inverse(prime),
            (scale >> 64) as u64,
            scale as u64,
            0,
        ]
    }

    #[inline(always)]
    fn reduce(message: V, columns: Columns<'_, V>) -> (Self, (V, V)) {
        let fraction = (message.mul_low(columns.get(SCALE_HIGH)))
            .add(message.mul_high(columns.get(SCALE_LOW)))
            .add(message.splat(BIAS));
        let (value, prepared) = power(fraction, columns);
        (PlantardField { prepared, fraction }, (value, prepared))
    }

    #[inline(always)]
    fn square((value, prepared): (V, V), columns: Columns<'_, V>) -> (V, V) {
        power(value.mul_low(prepared), columns)
    }

    #[inline(always)]
    fn times_message(self, (value, _): (V, V), columns: Columns<'_, V>) -> (V, V) {
        power(value.mul_low(self.prepared), columns)
    }

    #[inline(always)]
    fn finish(self, power: Option<(V, V)>, _columns: Columns<'_, V>) -> V {
        let square = match power {
            Some((value, _)) => value.mul_low(value),
            None => self.prepared.splat(1),
        };
        square
            .mul_high(self.fraction)
            .sub(square.mul_low(self.prepared))
    }

    #[inline(always)]
    fn fraction(result: V) -> V {
        result
    }

    #[inline(always)]
    fn residue(result: V, columns: Columns<'_, V>) -> V {
        result.add(result.splat(BIAS)).mul_high(columns.get(PRIME))
    }

    #[inline(always)]
    fn fold_product(skip: V, multiplier: V) -> V {
        let doubled = skip.add(skip);
        let above = doubled.mul_high(multiplier).mul_low(skip.splat(25));
        doubled.mul_low(multiplier).shr(1).add(above)
    }
}

/// The residue that has this fraction. That reduces t, if the fraction is t·p⁻¹.
#[inline(always)]
fn power<V: Mul64>(fraction: V, columns: Columns<'_, V>) -> (V, V) {
    let value = fraction.mul_high(columns.get(PRIME));
    (value, value.mul_low(columns.get(INVERSE)))
}
