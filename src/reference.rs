//! The generator in plain arithmetic, written for reading. Every kernel is tested against it, and
//! falls back on it for the rare word that its own precision cannot settle.

use crate::math::{inverse_mod, pow_mod};
use crate::{Instance, Primes, Word};

/// The largest double below 1.
pub const BELOW_ONE: f64 = 1.0 - f64::EPSILON / 2.0;

/// One step of a lane: its next (skip, message).
#[cfg(test)]
pub fn step(instance: &Instance, (skip, message): (u64, u64)) -> (u64, u64) {
    let q = u128::from(crate::instance::Q);
    let skip = match instance.constant_skip {
        Some(constant) => u128::from(constant),
        None => u128::from(instance.multiplier) * u128::from(skip) % q,
    };
    let message = (u128::from(message) + skip) % u128::from(instance.modulus());
    (skip as u64, message as u64)
}

/// message^e mod n. With two exponents, Garner's formula joins the powers mod p and mod q.
pub fn ciphertext(instance: &Instance, message: u64) -> u64 {
    let [e, f] = instance.exponents.map(u64::from);
    match instance.primes {
        Primes::Two(p, q) if e != f => {
            let (p, q) = (u64::from(p), u64::from(q));
            let (c_p, c_q) = (pow_mod(message, e, p), pow_mod(message, f, q));
            (c_p + p - c_q % p) % p * inverse_mod(q, p) % p * q + c_q
        }
        _ => pow_mod(message, e, instance.modulus()),
    }
}

/// The bits of the word that a ciphertext gives.
pub fn word(word: Word, ciphertext: u64, modulus: u64) -> u64 {
    match word {
        Word::Top => ((u128::from(ciphertext) << 32) / u128::from(modulus)) as u64,
        Word::Low => ciphertext % (1 << 32),
        Word::Double => (ciphertext as f64 / modulus as f64)
            .min(BELOW_ONE)
            .to_bits(),
        Word::Cipher => ciphertext,
    }
}
