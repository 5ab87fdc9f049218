//! Instances of any size, in the proportions of the real ones.

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Result, bail};
use rsarng::{Options, Primes};

#[derive(Clone, Copy)]
pub struct Parameters {
    /// Q.
    pub skip_modulus: u64,
    primes: [u64; 2],
    pub multiplier: u64,
}

impl Parameters {
    pub fn modulus(self) -> u64 {
        self.primes[0] * self.primes[1]
    }

    /// Small safe primes are too scarce for n to come near a fixed Q, so n is drawn first. Both lie
    /// in the upper half of their octave, on a scale of logarithms.
    pub fn draw(bits: u32, seed: u64, real_factors: bool) -> Parameters {
        let mut hash = split_mix(seed ^ (u64::from(bits) << 56));
        let mut between = |low: f64, high: f64| {
            let (low, high) = (low as u64, high as u64);
            low + hash() % (high - low + 1)
        };
        let top = (1u64 << bits) as f64;
        let fits = |x: u64| x >> bits == 0 && x as f64 > top / 2f64.sqrt();
        let root = top.sqrt();
        let primes = loop {
            let mut safe_prime = |low, high| loop {
                let p = between(low, high);
                if is_prime(p) && is_prime(p / 2) {
                    break p;
                }
            };
            let primes = [
                safe_prime(root + 1.0, 2.0 * root),
                safe_prime(root / 2.0, root),
            ];
            if fits(primes[0] * primes[1]) {
                break primes;
            }
        };
        // The real n lies within 2^−20 of its 63-bit Q, and the real multipliers this near √Q.
        let n = (primes[0] * primes[1]) as f64;
        let near = n / (1u64 << (20 * bits / 63)) as f64;
        let skip_modulus = loop {
            let q = between(n - near, n + near);
            // As in the real instances, no factor of n divides Q − 1, which would cut the period.
            let whole_period = primes.iter().all(|p| q % p != 1);
            let factors_fit = !real_factors || (q % 12 == 7 && q % 5 != 1);
            if fits(q) && is_prime(q) && whole_period && factors_fit {
                break q;
            }
        };
        let (root, factors) = ((skip_modulus as f64).sqrt(), factors(skip_modulus - 1));
        let multiplier = loop {
            let a = between(0.75 * root, 1.15 * root);
            if is_primitive(a, skip_modulus, &factors) {
                break a;
            }
        };
        Parameters {
            skip_modulus,
            primes,
            multiplier,
        }
    }

    /// The largest Q of so many bits, and its first primitive root above √Q, with a real stream's n.
    pub fn under_real_modulus(bits: u32, stream: u64) -> Result<Parameters> {
        let Primes::Two(p, q) = Options::new(0, stream).instances()?[0].primes else {
            bail!("stream {stream} does not have two primes");
        };
        let largest = (3..1 << bits).rfind(|&it| is_prime(it));
        let skip_modulus = largest.context("there is no such Q")?;
        let factors = factors(skip_modulus - 1);
        let mut above = skip_modulus.isqrt() + 1..skip_modulus;
        let multiplier = above.find(|&a| is_primitive(a, skip_modulus, &factors));
        Ok(Parameters {
            skip_modulus,
            primes: [p, q].map(u64::from),
            multiplier: multiplier.context("there is no such multiplier")?,
        })
    }
}

/// `factors` are those of `prime` − 1.
fn is_primitive(a: u64, prime: u64, factors: &[u64]) -> bool {
    (factors.iter()).all(|factor| power(a, (prime - 1) / factor, prime) != 1)
}

impl fmt::Display for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [p, q] = self.primes;
        write!(f, "{},{p},{q},{}", self.skip_modulus, self.multiplier)
    }
}

impl FromStr for Parameters {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Parameters, Self::Err> {
        let numbers: Result<Vec<u64>, _> = text.split(',').map(str::parse).collect();
        let Ok(&[skip_modulus, p, q, multiplier]) = numbers.as_deref() else {
            return Err("expected four numbers between commas");
        };
        if skip_modulus >> 63 > 0 || !(2..skip_modulus).contains(&multiplier) {
            return Err("expected 1 < A < Q < 2^63");
        }
        // `Ratio` needs room above n for its remainders.
        let sizes = skip_modulus / 2 + 1..skip_modulus + skip_modulus / 4;
        if !p.checked_mul(q).is_some_and(|n| sizes.contains(&n)) {
            return Err("P1 times P2 must lie between a half and five quarters of Q");
        }
        Ok(Parameters {
            skip_modulus,
            primes: [p, q],
            multiplier,
        })
    }
}

/// The outputs of SplitMix64 from `state`.
pub fn split_mix(state: u64) -> impl FnMut() -> u64 {
    let mut drawn = 0;
    move || {
        drawn += 1;
        rsarng::split_mix(state, drawn - 1)
    }
}

/// For a base below the modulus.
#[inline]
pub fn power(base: u64, exponent: u64, modulus: u64) -> u64 {
    let Some(top) = exponent.checked_ilog2() else {
        return 1;
    };
    let times = |x: u64, y: u64| (u128::from(x) * u128::from(y) % u128::from(modulus)) as u64;
    (0..top)
        .rev()
        .fold(base, |power, bit| match (exponent >> bit) & 1 {
            0 => times(power, power),
            _ => times(times(power, power), base),
        })
}

fn least_factor(x: u64) -> u64 {
    let mut trials = [2].into_iter().chain((3..=x.isqrt()).step_by(2));
    trials.find(|&trial| x.is_multiple_of(trial)).unwrap_or(x)
}

/// Fermat's test spares the long search for a composite with only large factors.
fn is_prime(x: u64) -> bool {
    power(2, x - 1, x) == 1 && least_factor(x) == x
}

fn factors(mut x: u64) -> Vec<u64> {
    let mut factors = Vec::new();
    while x > 1 {
        factors.push(least_factor(x));
        x /= factors[factors.len() - 1];
    }
    factors
}
