//! A segmented sieve for safe primes between 2^18 and 2^32.

use std::ops::RangeInclusive;

/// Sieves the candidates 12·i + 11, the form of every safe prime above 7.
pub struct Sieve {
    /// Each prime from 5 to 2^16, with the i mod that prime at which it divides the candidate, and
    /// the i at which it divides (candidate − 1)/2 = 6·i + 5.
    strikers: Vec<(u32, [u32; 2])>,
}

impl Sieve {
    pub fn new() -> Sieve {
        let mut composite = vec![false; 1 << 16];
        let mut strikers = Vec::new();
        for n in (3..1 << 16).step_by(2) {
            if composite[n] {
                continue;
            }
            for multiple in (n * n..1 << 16).step_by(2 * n) {
                composite[multiple] = true;
            }
            if n > 3 {
                // Every unit mod 12 is its own inverse, so this multiple of n is 11 mod 12.
                let (prime, root) = (n as u32, (n * (11 * n % 12) / 12) as u32);
                strikers.push((prime, [root, (2 * root + 1) % prime]));
            }
        }
        Sieve { strikers }
    }

    /// The safe primes in `range`, rising.
    pub fn safe_primes(&self, range: RangeInclusive<u32>) -> Vec<u32> {
        debug_assert!(*range.start() >= 1 << 18);
        let first = range.start() / 12;
        let length = ((range.end() - 11) / 12 + 1).saturating_sub(first) as usize;
        // One spare slot takes the strikes that miss, which spares the large primes a branch.
        let mut struck = vec![false; length + 1];
        for &(prime, roots) in &self.strikers {
            let offset = prime - first % prime;
            for root in roots {
                let mut index = (root + offset).min((root + offset).wrapping_sub(prime)) as usize;
                loop {
                    struck[index.min(length)] = true;
                    index += prime as usize;
                    if index >= length {
                        break;
                    }
                }
            }
        }
        let survivors = (first..)
            .zip(&struck[..length])
            .filter(|&(_, &struck)| !struck);
        survivors.map(|(i, _)| 12 * i + 11).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::is_safe_prime;

    #[test]
    fn agrees_with_miller_rabin() {
        let sieve = Sieve::new();
        let prime = 3466636919;
        for range in [
            1 << 18..=300_000,
            (1 << 31) - 7..=(1 << 31) + 100_000,
            u32::MAX - 100_000..=u32::MAX,
            prime..=prime,
            prime - 5..=prime - 1,
            prime + 1..=prime + 5,
        ] {
            let expected: Vec<u32> = range.clone().filter(|&n| is_safe_prime(n)).collect();
            assert_eq!(sieve.safe_primes(range), expected);
        }
    }
}
