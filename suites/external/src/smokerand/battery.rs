//! SmokeRand's batteries that give p-values, and how much they read.

/// The largest tests of `express` read 2^22 numbers, of up to 64 bits.
pub const EXPRESS_TEST_BYTES: u64 = 8 << 22;

/// Each test of `unitsphere` draws 2 × 10^9 points in so many dimensions.
const DIMENSIONS: [u64; 8] = [2, 3, 4, 5, 6, 10, 12, 15];
const SPHERE_BYTES: u64 = 8 * 2_000_000_000;

/// A test of `ising` makes 1.05 × 10^8 passes over 256 spins, with under 4 numbers for each spin.
const ISING_TEST_BYTES: u64 = 8 * 105_000_000 * 256 * 4;

/// `freq` reports after each 2^30 numbers.
const FREQUENCY_ROUND_BYTES: u64 = 8 << 30;

/// A round of `coll64dec` reads less the more memory it has: 2^74 over the bytes of memory, which
/// are rounded to a power of two. This allows for as little as 1 GiB.
const COLLISION_ROUND_BYTES: u64 = 1 << 44;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Battery {
    Express,
    Brief,
    Default,
    Full,
    Ising,
    Unitsphere,
    Freq,
    Coll64dec,
}

use Battery::*;

impl Battery {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Whether it has one test, which goes on in rounds for as long as the generator passes.
    pub fn has_rounds(self) -> bool {
        matches!(self, Freq | Coll64dec)
    }

    /// The most that all of it reads, or one round, as numbers of so many `bits`. The figures of
    /// the large general batteries are those of SmokeRand's help, which understates `express`.
    pub fn bytes(self, bits: u32) -> u64 {
        match self {
            Express if bits == 32 => 83_971_072,
            Express => 151_155_712,
            Brief => 1 << 37,
            Default => 1 << 38,
            Full => 1 << 41,
            Ising => 2 * ISING_TEST_BYTES,
            Unitsphere => DIMENSIONS.iter().sum::<u64>() * SPHERE_BYTES,
            Freq => FREQUENCY_ROUND_BYTES,
            Coll64dec => COLLISION_ROUND_BYTES,
        }
    }

    /// The most that any one test reads, at either width.
    pub fn test_bytes(self) -> u64 {
        match self {
            Express => EXPRESS_TEST_BYTES,
            _ => self.bytes(64),
        }
    }

    /// The name of each test and the most that it reads, where SmokeRand cannot list them.
    pub fn unlisted_tests(self) -> Option<Vec<(String, u64)>> {
        let ising = |name| (format!("ising16_{name}"), ISING_TEST_BYTES);
        let sphere = |count| (format!("usphere_{count}d"), count * SPHERE_BYTES);
        match self {
            Express | Brief | Default | Full => None,
            Ising => Some(["metropolis", "wolff"].map(ising).into()),
            Unitsphere => Some(DIMENSIONS.map(sphere).into()),
            Freq | Coll64dec => Some(vec![(self.name(), self.bytes(64))]),
        }
    }
}
