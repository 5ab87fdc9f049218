//! Powers mod one prime p between 2^31 and 2^32, in three kinds of arithmetic.
//!
//! Each raises a message to its exponent, multiplies by a fixed cofactor, and gives the result u
//! both exactly and as the fraction u/p.

#[cfg(target_arch = "x86_64")]
mod fma;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod plantard;

pub use plantard::PlantardField;
#[cfg(target_arch = "x86_64")]
pub use {fma::FmaField, ifma::IfmaField};

use super::table::Columns;
use super::vector::Vector;
use crate::math::{fraction_bits, inverse_mod, mul_mod, pow_mod};

/// The table rows that one prime takes.
pub const CONSTANTS: usize = 5;

/// A message mod p, with what its powers need.
pub trait Field: Copy {
    type Vector: Vector;
    /// A power of the message.
    type Power: Copy;

    /// The bits after the point in [`Field::fraction`].
    const FRACTION_BITS: u32;

    /// What the methods below find in their columns. `exponent` is coprime to `prime` − 1.
    fn constants(prime: u64, exponent: u64, cofactor: u64) -> [u64; CONSTANTS];

    /// Any 64-bit message mod p, and its first power.
    fn reduce(message: Self::Vector, columns: Columns<'_, Self::Vector>) -> (Self, Self::Power);
    fn square(power: Self::Power, columns: Columns<'_, Self::Vector>) -> Self::Power;
    fn times_message(self, power: Self::Power, columns: Columns<'_, Self::Vector>) -> Self::Power;

    /// u = cofactor · power² · message, in a form that only the next two methods read. No power
    /// stands for 1.
    fn finish(self, power: Option<Self::Power>, columns: Columns<'_, Self::Vector>)
    -> Self::Vector;
    /// u/p mod 1, plus an offset that is the same for every prime, to within 2 units of the last
    /// place. Bits before the point are undefined.
    fn fraction(result: Self::Vector) -> Self::Vector;
    /// u, from 0 to p − 1.
    fn residue(result: Self::Vector, columns: Columns<'_, Self::Vector>) -> Self::Vector;

    /// A number below 2·Q that equals a·s mod Q: the product's low 63 bits, and 25 times the rest.
    /// It belongs here because each kind of multiplier has its own quickest way.
    fn fold_product(skip: Self::Vector, multiplier: Self::Vector) -> Self::Vector;

    /// The result for an odd exponent, by squaring and multiplying from its top bit down.
    #[inline(always)]
    fn raise(
        message: Self::Vector,
        exponent: u32,
        columns: Columns<'_, Self::Vector>,
    ) -> Self::Vector {
        let (field, mut power) = Self::reduce(message, columns);
        if exponent == 1 {
            return field.finish(None, columns);
        }
        let mut bit = 1 << (exponent.ilog2() - 1);
        while bit > 1 {
            power = Self::square(power, columns);
            if exponent & bit != 0 {
                power = field.times_message(power, columns);
            }
            bit >>= 1;
        }
        field.finish(Some(power), columns)
    }
}

/// The first 128 bits of D/p, where D is the factor that an integer field scales its message by.
///
/// Every product but the last squaring brings a stray 2^−`limb_bits`. D is the e-th root that undoes
/// those and applies the cofactor, so the last product needs no constant.
fn message_scale(prime: u64, exponent: u64, cofactor: u64, limb_bits: u32) -> u128 {
    let stray = u64::from(limb_bits) * exponent.saturating_sub(2).max(1);
    let scale = mul_mod(cofactor, pow_mod(2, stray, prime), prime);
    let root = pow_mod(scale, inverse_mod(exponent, prime - 1), prime);
    fraction_bits(root, prime)
}
