//! Plantard's reduction, for CPUs with a full 64-bit multiplier.
//!
//! For t < 2^64 and T = t·p⁻¹ mod 2^64, the high half of T·p is exactly −t·2^−64 mod p.

use super::{CONSTANTS, Field};
use crate::kernel::table::Columns;
use crate::kernel::vector::Mul64;
use crate::math::{fraction_bits, mul_mod, pow_mod, wrapping_inverse};

const PRIME: usize = 0;
const INVERSE: usize = 1;
/// The cofactor over p, as 128 bits, with the reductions' stray factors undone.
const SCALE_HIGH: usize = 2;
const SCALE_LOW: usize = 3;

#[derive(Clone, Copy)]
pub struct PlantardField<V> {
    message: V,
    /// message·p⁻¹ mod 2^64, which saves a multiply in each product with the message.
    prepared: V,
}

impl<V: Mul64> Field for PlantardField<V> {
    type Vector = V;
    /// The power, and its product with p⁻¹.
    type Power = (V, V);

    const FRACTION_BITS: u32 = 64;

    fn constants(prime: u64, exponent: u64, cofactor: u64) -> [u64; CONSTANTS] {
        // Each of e messages and each of e − 1 products brings one factor of −2^−64.
        let undo = pow_mod(prime - pow_mod(2, 64, prime), 2 * exponent - 1, prime);
        let scale = fraction_bits(mul_mod(cofactor, undo, prime), prime);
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
        let (message, prepared) = power(message.mul_low(columns.get(INVERSE)), columns);
        (PlantardField { message, prepared }, (message, prepared))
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
    fn finish(self, power: Option<(V, V)>, columns: Columns<'_, V>) -> V {
        let value = match power {
            Some(power) => self.times_message(Self::square(power, columns), columns).0,
            None => self.message,
        };
        let high = value.mul_low(columns.get(SCALE_HIGH));
        high.add(value.mul_high(columns.get(SCALE_LOW)))
    }

    #[inline(always)]
    fn fraction(result: V) -> V {
        result
    }

    #[inline(always)]
    fn residue(result: V, columns: Columns<'_, V>) -> V {
        // The fraction is short by less than 2 units, and must not be.
        result.add(result.splat(2)).mul_high(columns.get(PRIME))
    }

    #[inline(always)]
    fn fold_product(skip: V, multiplier: V) -> V {
        let doubled = skip.add(skip);
        let above = doubled.mul_high(multiplier).mul_low(skip.splat(25));
        doubled.mul_low(multiplier).shr(1).add(above)
    }
}

/// Reduces the t for which `prepared` = t·p⁻¹.
#[inline(always)]
fn power<V: Mul64>(prepared: V, columns: Columns<'_, V>) -> (V, V) {
    let value = prepared.mul_high(columns.get(PRIME));
    (value, value.mul_low(columns.get(INVERSE)))
}
