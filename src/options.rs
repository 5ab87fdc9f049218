//! Everything that decides a generator's output.

use std::ops::RangeInclusive;

use crate::seeding::Key;
use crate::{Error, Instance, STREAMS, math, seeding};

pub(crate) const LANES: RangeInclusive<u64> = 1..=1 << 20;
pub(crate) const PRIMES: RangeInclusive<u64> = (1 << 31) + 1..=u32::MAX as u64;
pub(crate) const MULTIPLIERS: RangeInclusive<u64> = 2..=u32::MAX as u64;
pub(crate) const RANKS: RangeInclusive<u64> = 1..=10_000_000;
const ALL_LANES: RangeInclusive<u64> = 1..=1 << 26;

/// Where a stream starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub enum Seeding {
    /// Skips and messages come from SplitMix64 of the seed and the stream.
    Hashed,
    /// Every stream starts alike: the paper's worst case for correlation between streams.
    Shared,
    /// The numbers of the authors' C library, with the stream as the MPI rank.
    Reference {
        /// The MPI size, at most 10^7.
        ranks: u32,
    },
}

/// What is made of a ciphertext c, for the modulus n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub enum Word {
    /// The leading 32 bits of c/n.
    Top,
    /// c mod 2^32.
    Low,
    /// c/n as a double in [0, 1). Not uniform as bits.
    Double,
    /// c itself, in 64 bits. Not uniform as bits.
    Cipher,
}

impl Word {
    /// The size of one word: 4 or 8.
    pub const fn bytes(self) -> usize {
        match self {
            Word::Top | Word::Low => 4,
            Word::Double | Word::Cipher => 8,
        }
    }
}

/// The factors of a modulus, each between 2^31 and 2^32.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub enum Primes {
    /// A prime modulus.
    One(u32),
    /// p and q, in either order of size.
    Two(u32, u32),
}

/// A generator's settings. Start from [`Options::new`] and change fields.
///
/// ```
/// use rsarng::{Generator, Options, Weakness};
///
/// let mut options = Options::new(7, 0);
/// options.lanes = 1;
/// options.constant_skip = Some(1);
/// assert_eq!(Generator::with_options(&options)?.weaknesses(), [Weakness::ConstantSkip]);
/// # Ok::<(), rsarng::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Options {
    /// Any number.
    pub seed: u64,
    /// Below [`STREAMS`].
    pub stream: u64,
    /// Default: hashed.
    pub seeding: Seeding,
    /// From 1 to 2^20. Default 16384. A lane takes 16 bytes.
    pub lanes: u32,
    /// The exponents mod p and mod q: odd, and coprime to p − 1 and q − 1. Default `[5, 5]`.
    pub exponents: [u32; 2],
    /// Replaces the stream's primes.
    pub primes: Option<Primes>,
    /// Replaces the multiplier of the skips. At least 2.
    pub multiplier: Option<u32>,
    /// Replaces the pseudorandom skips. From 1 to n − 1.
    pub constant_skip: Option<u64>,
    /// Takes one word in turn from this many streams, from `stream` on. Default 1.
    pub interleave: u32,
    /// What [`Generator::fill_raw`](crate::Generator::fill_raw) writes. With [`Word::Low`], the
    /// `u32` methods give low words too. Default: top.
    pub word: Word,
    /// Mirrors each 32-bit word.
    pub reverse_bits: bool,
}

impl Options {
    /// The default generator for a seed and a stream.
    pub fn new(seed: u64, stream: u64) -> Options {
        Options {
            seed,
            stream,
            seeding: Seeding::Hashed,
            lanes: 16384,
            exponents: [5, 5],
            primes: None,
            multiplier: None,
            constant_skip: None,
            interleave: 1,
            word: Word::Top,
            reverse_bits: false,
        }
    }

    /// Checks the options, and finds the instance of each interleaved stream. No lane is made.
    pub fn instances(&self) -> Result<Vec<Instance>, Error> {
        self.check()?;
        seeding::instances(self, &self.keys())
    }

    /// Refuses what [`instances`](Self::instances) refuses, but finds the primes only if it must.
    #[cfg(all(feature = "cli", any(unix, windows)))]
    pub(crate) fn validate(&self) -> Result<(), Error> {
        // Seeding chooses safe primes above 2^31, so the only odd factor of p − 1 exceeds 2^30.
        let suits_any_choice = self.exponents.iter().all(|&e| e < 1 << 30);
        if self.primes.is_none() && self.constant_skip.is_none() && suits_any_choice {
            return self.check();
        }
        self.instances().map(drop)
    }

    /// The lanes of all interleaved streams together.
    pub(crate) fn width(&self) -> usize {
        self.lanes as usize * self.interleave as usize
    }

    /// The seed and the number of each interleaved stream.
    pub(crate) fn keys(&self) -> Vec<Key> {
        let (seed, streams) = (self.seed, self.stream..);
        let keys = streams.map(|stream| Key { seed, stream });
        keys.take(self.interleave as usize).collect()
    }

    /// How many streams the seeding has.
    pub(crate) fn streams(&self) -> u64 {
        match self.seeding {
            Seeding::Reference { ranks } => ranks.into(),
            _ => STREAMS,
        }
    }

    /// What can be checked without knowing the streams' primes.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_conflicts()?;
        let (lanes, interleave) = (u64::from(self.lanes), u64::from(self.interleave));
        Error::check_range("lanes", lanes, LANES)?;
        let stream = match self.seeding {
            Seeding::Reference { ranks } => {
                Error::check_range("ranks", ranks.into(), RANKS)?;
                "stream (a rank, so below ranks)"
            }
            _ => "stream",
        };
        Error::check_range(stream, self.stream, 0..=self.streams() - 1)?;
        let left = self.streams() - self.stream;
        Error::check_range(
            "interleave (at most the streams left)",
            interleave,
            1..=left,
        )?;
        Error::check_range("interleave × lanes", interleave * lanes, ALL_LANES)?;
        if let Some(&even) = self.exponents.iter().find(|&&e| e % 2 == 0) {
            return Err(Error::EvenExponent(even));
        }
        if let Some(multiplier) = self.multiplier {
            Error::check_range("multiplier", multiplier.into(), MULTIPLIERS)?;
        }
        for prime in self.primes.into_iter().flat_map(Primes::list) {
            Error::check_range("a prime", prime.into(), PRIMES)?;
            if !math::is_prime(prime) {
                return Err(Error::NotPrime(prime));
            }
        }
        match self.primes {
            Some(Primes::Two(p, q)) if p == q => Err(Error::EqualPrimes(p)),
            _ => Ok(()),
        }
    }

    fn check_conflicts(&self) -> Result<(), Error> {
        let reference = matches!(self.seeding, Seeding::Reference { .. });
        let one_prime = matches!(self.primes, Some(Primes::One(_)));
        let conflicts = [
            (
                reference && self.primes.is_some(),
                "primes",
                "reference seeding",
            ),
            (
                reference && self.multiplier.is_some(),
                "a multiplier",
                "reference seeding",
            ),
            (
                self.interleave > 1 && self.primes.is_some(),
                "primes",
                "interleave",
            ),
            (
                one_prime && self.exponents[0] != self.exponents[1],
                "two exponents",
                "one prime",
            ),
            (
                self.reverse_bits && self.word.bytes() != 4,
                "reverse-bits",
                "double or cipher words",
            ),
        ];
        match conflicts.into_iter().find(|conflict| conflict.0) {
            Some((_, one, other)) => Err(Error::Conflict(one, other)),
            None => Ok(()),
        }
    }
}

impl Primes {
    pub(crate) fn list(self) -> impl Iterator<Item = u32> {
        match self {
            Primes::One(p) => [p, p].into_iter().take(1),
            Primes::Two(p, q) => [p, q].into_iter().take(2),
        }
    }
}
