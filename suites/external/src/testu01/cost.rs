//! Estimates of what a test of the three Crushes takes, from its parameters.

use rsarng_fast::Family::*;
use rsarng_fast::Test;

/// Rough CPU seconds with `--fast` and the default generator, on a Zen 3.
pub fn fast_seconds(test: Test, words: u64) -> f64 {
    let t = test.t as f64;
    let nanoseconds_a_sample = match test.family {
        Collision | CollisionOver | SerialOver | Gcd => 11.0,
        AppearanceSpacings => 4.0,
        BirthdaySpacings => 22.0,
        CollisionPermut | Permutation => t * t / 6.0,
        MaxOft | SampleProd => 55.0,
        ClosePairs | ClosePairsBitMatch => 70.0 + t * t * t / 3.0,
        SampleMean => 10.0 * t,
        MatrixRank => t * t / 3.0 + t * t * t / 5000.0,
        RandomWalk1 => t / 10.0,
        LinearComp => test.n as f64 / 60.0,
        LempelZiv => 3.0 * t.exp2(),
        Fourier3 => 3.0 * t.exp2(),
        _ => 0.0,
    };
    let samples = (test.replications * test.n) as f64;
    let tenths = (3.6 * words as f64 + nanoseconds_a_sample * samples) / 1e8;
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
        SerialOver => 6 << (u64::from(test.s) * t),
        LempelZiv => 1 << t >> 2,
        _ => 0,
    }
}

/// The bytes of TestU01's large tables.
pub fn testu01_bytes(test: Test) -> u64 {
    let (n, t) = (test.n, test.t as u64);
    // A hash table has slots of 16 bytes, and is a little under 3/4 full.
    let hashed = 23 * n;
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

#[test]
fn the_fast_engine_never_needs_larger_tables() {
    use rsarng_fast::battery::{BIGCRUSH, CRUSH, SMALLCRUSH};
    for battery in [SMALLCRUSH, CRUSH, BIGCRUSH] {
        for test in battery.tests() {
            assert!(fast_bytes(test) <= testu01_bytes(test), "{test:?}");
        }
    }
}
