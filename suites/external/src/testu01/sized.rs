//! What depends on the size of Rabbit and Alphabit: which tests run, and which p-values count.
//! `docs/suites.md` says how the limits were found.

use std::ops::{Range, RangeInclusive};

use rsarng_verdict::Row;

use super::Battery;

/// The fewest bits at which Rabbit runs all of its tests, to a power of two.
pub const DEFAULT_BITS: u64 = 1 << 26;
/// The fewest at which Alphabit does.
pub const LEAST_BITS: u64 = 1 << 16;
pub const MOST_BITS: u64 = 1 << 40;

/// The tests that Rabbit leaves out without a word, and the bits below which it does.
const RABBIT_NEEDS: [(usize, u64); 3] = [(22, 5_120_000), (23, 52_428_800), (26, 300_480)];

/// The p-values that a test gives a sound source too often, and why.
struct Flaw {
    p_values: RangeInclusive<f64>,
    reason: &'static str,
}

/// A χ² of few classes moves in steps, and its best step can be an exact fit, with p = 1. A size has
/// this flaw if that step has a chance above 10^-5. Small p-values are sound, and still count.
const COARSE: Flaw = Flaw {
    p_values: 0.999..=1.0,
    reason: "its chi-squared has so few classes that a sound source often fits it this closely",
};

/// The chance is understated less than 10^6 times, so a p-value beyond these is still a failure.
const HEAVY: Flaw = Flaw {
    p_values: 1e-20..=1e-3,
    reason: "a sound source gets a p-value this small too often",
};

/// Rabbit's flawed results: the test, the start of the result's name, and the sizes. Alphabit has
/// none.
const RABBIT_FLAWS: [(&str, &str, Range<u64>, Flaw); 9] = [
    // It has 30 or 60 blocks, until they are long enough to make 600.
    ("9", "LongestHeadRun", 0..61_000_000, COARSE),
    ("17", "HammingIndep", 0..140_000, COARSE),
    // Its first classes of their own expect ten pairs each, beside one that expects a thousand.
    ("17", "HammingIndep", 130_000..200_000, HEAVY),
    // From here on it adds up several samples, and the error in its degrees of freedom with them.
    ("20", "Run of bits (1)", 5_000_000_000..u64::MAX, HEAVY),
    // These need 7200 matrices,
    ("21", "MatrixRank", 0..7200 * 32 * 32, COARSE),
    ("22", "MatrixRank", 0..7200 * 320 * 320, COARSE),
    ("23", "MatrixRank", 0..7200 * 1024 * 1024, COARSE),
    // and these 80 walks.
    ("25", "RandomWalk1", 0..80 * 1024, COARSE),
    ("26", "RandomWalk1", 0..80 * 10_016, COARSE),
];

/// The largest size that a file of so many bytes serves, or the least size.
pub fn fitting(bytes: u64) -> u64 {
    let whole_words = (bytes / 4).saturating_mul(32);
    whole_words.clamp(LEAST_BITS, MOST_BITS)
}

pub fn is_left_out(battery: Battery, bits: u64, test: usize) -> bool {
    let short = |&(other, least): &(usize, u64)| other == test && bits < least;
    battery == Battery::Rabbit && RABBIT_NEEDS.iter().any(short)
}

/// Why `row` does not count at this size, if it does not.
pub fn ignores(battery: Battery, bits: u64, row: &Row) -> Option<String> {
    let (.., flaw) = RABBIT_FLAWS.iter().find(|(job, name, sizes, flaw)| {
        let is_named = battery == Battery::Rabbit && row.job == *job && row.name.starts_with(name);
        is_named && sizes.contains(&bits) && flaw.p_values.contains(&row.p)
    })?;
    Some(format!("at {bits} bits, {}", flaw.reason))
}

#[test]
fn only_the_flawed_end_is_ignored_and_only_at_the_flawed_sizes() {
    for (job, name, bits, p, ignored) in [
        (26, "RandomWalk1 H (L = 10016)", 300_480, 1.0, true),
        (26, "RandomWalk1 H (L = 10016)", 300_480, 0.99, false),
        (26, "RandomWalk1 H (L = 10016)", 300_480, 1e-12, false),
        (26, "RandomWalk1 H (L = 10016)", 1 << 20, 1.0, false),
        (26, rsarng_verdict::REPEATS, 300_480, 0.0, false),
        (24, "RandomWalk1 H", 300_480, 1.0, false),
        (21, "MatrixRank, 32 x 32", 1 << 16, 0.9995, true),
        (21, "MatrixRank, 32 x 32", 1 << 16, f64::NAN, false),
        (17, "HammingIndep, L = 64", 1 << 17, 1e-11, true),
        (17, "HammingIndep, L = 64", 1 << 17, 1e-30, false),
        (17, "HammingIndep, L = 64", 1 << 18, 1e-11, false),
        (20, "Run of bits (1)", 1 << 36, 1e-4, true),
        (20, "Run of bits (2)", 1 << 36, 1e-4, false),
    ] {
        let row: Row = format!("rabbit\t{job}\t{name}\t{p}\tpass").parse().unwrap();
        let found = ignores(Battery::Rabbit, bits, &row);
        assert_eq!(found.is_some(), ignored, "{row} at {bits}");
        assert_eq!(ignores(Battery::Crush, bits, &row), None);
    }
}
