//! Estimates of what a test of the three Crushes takes, from its parameters.

use rsarng_fast::Family::*;
use rsarng_fast::Test;

/// Rough CPU seconds with `--fast` and the default generator, on a Zen 3.
pub fn fast_seconds(test: Test, words: u64) -> f64 {
    let t = test.t as f64;
    let nanoseconds_a_sample = match test.family {
        Collision | CollisionOver | CollisionPermut | AppearanceSpacings | SerialOver => 4.0,
        BirthdaySpacings | Gcd => 12.0,
        MaxOft | SampleProd => 35.0,
        ClosePairs | ClosePairsBitMatch => 40.0 + t * t,
        SampleMean => 9.0 * t,
        MatrixRank => t * t / 10.0 + t * t * t / 10_000.0,
        RandomWalk1 => t / 10.0,
        LinearComp => test.n as f64 / 500.0,
        LempelZiv => t.exp2(),
        Fourier3 => 2.0 * t.exp2(),
        _ => 0.0,
    };
    let samples = (test.replications * test.n) as f64;
    let tenths = (4.0 * words as f64 + nanoseconds_a_sample * samples) / 1e8;
    tenths.ceil() / 10.0
}

/// The bytes of the fast engine's large tables.
pub fn fast_bytes(test: Test) -> u64 {
    let (n, t) = (test.n, test.t as u64);
    match test.family {
        Collision | CollisionOver | CollisionPermut | BirthdaySpacings => 9 * n,
        MaxOft | SampleMean | SampleProd => 9 * n,
        ClosePairs => (4 * t + 12) * n,
        ClosePairsBitMatch => 16 * n,
        SerialOver => 5 << (u64::from(test.s) * t),
        LempelZiv => 1 << t >> 2,
        _ => 0,
    }
}

/// The bytes of TestU01's large tables.
pub fn testu01_bytes(test: Test) -> u64 {
    let (n, t) = (test.n, test.t as u64);
    // A hash table has a prime near a power of two of 16-byte slots, and is at most 3/4 full.
    let hashed = 16 * (n * 4 / 3).next_power_of_two();
    match test.family {
        Collision | CollisionPermut => hashed,
        CollisionOver => hashed + hashed.min(16 << (u64::from(test.s) * (t - 1))),
        BirthdaySpacings | MaxOft | SampleMean | SampleProd => 16 * n,
        ClosePairs | ClosePairsBitMatch => (8 * t + 24 + 8 * t.min(12)) * n,
        SerialOver => 8 << (u64::from(test.s) * t),
        LempelZiv => 2 << t,
        HammingCorr | HammingIndep => 32 * t * t,
        _ => 0,
    }
}
