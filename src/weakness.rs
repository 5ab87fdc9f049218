//! Settings that are valid but unwise.

use std::fmt;

use crate::instance::{NEAR_Q, Q};
use crate::math::is_safe_prime;
use crate::seeding::{FLAWED_MULTIPLIER, MULTIPLIERS};
use crate::{Instance, Options, Primes};

/// A reason to expect less of a generator than of the default one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weakness {
    /// An exponent is 1.
    Unencrypted,
    /// This prime is not a safe prime.
    UnsafePrime(u32),
    /// The modulus is not within a millionth of 2^63 − 25.
    ModulusFarFromQ,
    /// The multiplier is 3163786287, which the paper wrongly lists as a primitive root.
    FlawedMultiplier,
    /// This multiplier is none of the paper's.
    UntestedMultiplier(u32),
    /// The skip is constant.
    ConstantSkip,
}

impl fmt::Display for Weakness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Weakness::Unencrypted => write!(f, "exponent 1 leaves the messages unencrypted"),
            Weakness::UnsafePrime(prime) => write!(f, "{prime} is not a safe prime"),
            Weakness::ModulusFarFromQ => {
                write!(
                    f,
                    "the modulus is far from Q = 2^63 - 25, which the skips are made for"
                )
            }
            Weakness::FlawedMultiplier => write!(
                f,
                "multiplier {FLAWED_MULTIPLIER} is not a primitive root mod Q, so lanes can share skips"
            ),
            Weakness::UntestedMultiplier(a) => {
                write!(
                    f,
                    "multiplier {a} is not one of the nine tested primitive roots"
                )
            }
            Weakness::ConstantSkip => {
                write!(f, "a constant skip makes the messages a plain counter")
            }
        }
    }
}

pub fn find(options: &Options, instances: &[Instance]) -> Vec<Weakness> {
    let mut found = Vec::new();
    if options.exponents.contains(&1) {
        found.push(Weakness::Unencrypted);
    }
    let chosen = options.primes.into_iter().flat_map(Primes::list);
    found.extend(
        chosen
            .filter(|&prime| !is_safe_prime(prime))
            .map(Weakness::UnsafePrime),
    );
    if options.primes.is_some() && instances[0].modulus().abs_diff(Q) > NEAR_Q {
        found.push(Weakness::ModulusFarFromQ);
    }
    if instances
        .iter()
        .any(|instance| instance.multiplier == FLAWED_MULTIPLIER)
    {
        found.push(Weakness::FlawedMultiplier);
    } else if let Some(a) = options.multiplier.filter(|a| !MULTIPLIERS.contains(a)) {
        found.push(Weakness::UntestedMultiplier(a));
    }
    if options.constant_skip.is_some() {
        found.push(Weakness::ConstantSkip);
    }
    found
}
