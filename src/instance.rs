//! The fixed parameters of one stream.

use crate::math::{gcd, pow_mod};
use crate::{Error, Primes};

/// The modulus of the skips: the largest prime below 2^63.
pub const Q: u64 = (1 << 63) - 25;

/// How far from Q the paper lets a modulus lie.
pub const NEAR_Q: u64 = Q / 1_000_000;

/// Q − 1 is the product of these, with 3 taken four times.
pub const ORDER_FACTORS: [u64; 6] = [2, 3, 17, 23, 319_279, 456_065_899];

/// The fixed parameters of one stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// The factors of the modulus.
    pub primes: Primes,
    /// The exponents mod p and mod q.
    pub exponents: [u32; 2],
    /// a, in s ← a·s mod 2^63 − 25.
    pub multiplier: u32,
    /// The skip, where it is constant and the multiplier unused.
    pub constant_skip: Option<u64>,
}

impl Instance {
    /// n, the product of the primes.
    pub fn modulus(&self) -> u64 {
        self.primes.list().map(u64::from).product()
    }

    /// The steps after which a lane repeats. Unknown where the multiplier is no primitive root.
    pub fn period(&self) -> Option<u128> {
        let n = self.modulus();
        match self.constant_skip {
            Some(skip) => Some((n / gcd(skip, n)).into()),
            // A cycle of skips adds Q·(Q − 1)/2, which has no prime factor between 2^31 and 2^32.
            None => is_primitive_root(self.multiplier).then(|| u128::from(Q - 1) * u128::from(n)),
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        for (prime, exponent) in self.primes.list().zip(self.exponents) {
            if gcd(exponent.into(), u64::from(prime) - 1) != 1 {
                return Err(Error::ExponentNotCoprime { exponent, prime });
            }
        }
        match self.constant_skip {
            Some(skip) => Error::check_range("constant-skip", skip, 1..=self.modulus() - 1),
            None => Ok(()),
        }
    }
}

fn is_primitive_root(multiplier: u32) -> bool {
    ORDER_FACTORS
        .iter()
        .all(|factor| pow_mod(multiplier.into(), (Q - 1) / factor, Q) != 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seeding::{FLAWED_MULTIPLIER, MULTIPLIERS};

    #[test]
    fn the_order_is_fully_factored() {
        assert_eq!(ORDER_FACTORS.iter().product::<u64>() * 27, Q - 1);
        assert!(
            ORDER_FACTORS
                .iter()
                .all(|&factor| crate::math::is_prime(factor as u32))
        );
    }

    #[test]
    fn the_nine_are_primitive_roots_and_the_papers_third_is_a_square() {
        assert!(MULTIPLIERS.into_iter().all(is_primitive_root));
        assert_eq!(pow_mod(FLAWED_MULTIPLIER.into(), (Q - 1) / 2, Q), 1);
        let small: Vec<u32> = (2..12).filter(|&a| is_primitive_root(a)).collect();
        assert_eq!(small, [3, 6, 7, 10, 11]);
    }
}
