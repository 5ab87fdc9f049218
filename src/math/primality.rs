//! Deterministic Miller-Rabin.

use super::{mul_mod, pow_mod};

/// No composite below 2^32 is a strong pseudoprime to all of these.
const BASES: [u64; 5] = [2, 3, 5, 7, 11];

pub fn is_prime(n: u32) -> bool {
    let n = u64::from(n);
    match BASES.iter().find(|&&base| n % base == 0) {
        Some(&base) => n == base,
        None => n > 1 && BASES.iter().all(|&base| is_strong_probable_prime(n, base)),
    }
}

/// Whether both `n` and (`n` − 1)/2 are prime.
pub fn is_safe_prime(n: u32) -> bool {
    is_prime(n) && is_prime(n / 2)
}

fn is_strong_probable_prime(n: u64, base: u64) -> bool {
    let twos = (n - 1).trailing_zeros();
    let first = pow_mod(base, (n - 1) >> twos, n);
    let squares = std::iter::successors(Some(first), |&x| Some(mul_mod(x, x, n)));
    first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_trial_division() {
        for n in (0..5000).chain(u32::MAX - 2000..=u32::MAX) {
            let expected = n > 1 && (2..=n.isqrt()).all(|d| n % d != 0);
            assert_eq!(is_prime(n), expected, "{n}");
        }
    }

    #[test]
    fn rejects_the_least_strong_pseudoprimes() {
        // OEIS A014233. The last fools bases 2, 3, 5 and 7.
        for n in [2047, 1373653, 25326001, 3215031751] {
            assert!(!is_prime(n), "{n}");
        }
    }
}
