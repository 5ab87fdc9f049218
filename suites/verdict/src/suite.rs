//! The table of the suites. Shared code learns all that it knows of a suite from here.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, Normal};

use crate::{Facts, ParseError, Row};

/// Declares the enum and the list of its values together, so that the list cannot miss one.
macro_rules! suites {
    ($($suite:ident),*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(rename_all = "lowercase")]
        pub enum Suite { $($suite),* }

        impl Suite {
            pub const ALL: &[Suite] = &[$(Suite::$suite),*];
        }
    };
}

// In the order in which to offer them for a small source.
suites!(
    Nist, Alphabit, Rabbit, Practrand, Paper, Smokerand, Smallcrush, Dieharder, Crush, Bigcrush
);

/// What runs a suite's jobs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Program {
    /// `rsarng-testu01`, with the battery's name.
    TestU01,
    Paper,
    /// `rsarng-check suite`, or a front door of this name.
    Own(Option<&'static str>),
}

pub struct Entry {
    pub facts: Facts,
    /// Its name for people.
    pub title: &'static str,
    pub program: Program,
    /// The arguments of `rsarng-check` for its smallest run, and the bytes that this reads.
    pub least: (&'static str, u64),
    /// For a suite that tests a sequence of bits, how many it takes at a time, the highest first.
    pub sequence_unit: Option<u32>,
    /// The job that draws a figure.
    pub figure: Option<&'static str>,
    /// What a reader of a plot of its p-values should know.
    pub caveat: Option<&'static str>,
    /// Why the same options may give other jobs.
    pub other_jobs: Option<&'static str>,
    /// The chance of a result as bad, where that is known to be larger than its p-value says.
    pub tail: fn(&Row) -> Option<f64>,
}

const fn entry(title: &'static str, facts: Facts, program: Program, bytes: u64) -> Entry {
    Entry {
        facts,
        title,
        program,
        least: (facts.name, bytes),
        sequence_unit: None,
        figure: None,
        caveat: None,
        other_jobs: None,
        tail: |_| None,
    }
}

/// TestU01's summary lists what is within 10^-3 of 0 or 1, and its authors call a p-value within
/// 10^-10 a clear failure.
const fn testu01(title: &'static str, name: &'static str, bytes: u64) -> Entry {
    let facts = Facts::two_sided(name, 1e-10);
    entry(title, facts, Program::TestU01, bytes)
}

const fn testu01_of_bits(title: &'static str, name: &'static str) -> Entry {
    Entry {
        sequence_unit: Some(32),
        ..testu01(title, name, 1 << 13)
    }
}

const RABBIT: Entry = {
    let mut entry = testu01_of_bits("Rabbit", "rabbit");
    entry.facts.true_p = rabbit_p;
    entry
};

const DIEHARDER: Entry = {
    let facts = Facts {
        suspect_below: 0.005,
        // Nominally 0.01, but dieharder's last step leans toward p = 1. For the same reason, a
        // perfect generator gets a FAILED near 1 in one run of 100.
        suspect_chance: 0.021,
        is_final: |row| row.p <= 0.5 || row.p.is_nan(),
        // Dieharder itself marks this test "do not use".
        may_ignore: |row| row.job == "14",
        ..Facts::two_sided("dieharder", 1e-6)
    };
    let program = Program::Own(Some("dieharder.sh"));
    Entry {
        caveat: Some("Dieharder's p-values lean toward 1."),
        // The power law through the chances of 1 - p < 0.005 (0.016) and of 1 - p < 10^-6 (9e-5).
        tail: |row| (row.p > 0.995).then(|| 0.032 * ((1.0 - row.p) / 0.005).powf(0.608)),
        ..entry("dieharder", facts, program, 13_200_500_000)
    }
};

const NIST: Entry = {
    let facts = Facts {
        two_sided: false,
        suspect_chance: 1e-3,
        // The one job of `assess` has a p-value in every row.
        may_ignore: |row| row.job != "all" && row.p.is_nan(),
        // At the limit for failing, the χ² of ten small counts understates the chance up to fourfold.
        is_final: |row| row.p < 1e-8 || row.p.is_nan(),
        ..Facts::two_sided("nist", 1e-3 / 188.0)
    };
    Entry {
        caveat: Some(
            "The STS's p-values come from counts, so they fall on steps, and only small ones are bad.",
        ),
        sequence_unit: Some(8),
        other_jobs: Some("assess and the built-in tests never share a folder"),
        ..entry("NIST STS", facts, Program::Own(Some("nist-sts.sh")), 13)
    }
};

/// `RNG_test` weighs its tests and allows for their number, so its own grades decide. "Mildly
/// suspicious" is one report in 100. The thresholds only catch a label that cannot be true.
const PRACTRAND: Entry = {
    let facts = Facts {
        suspect_below: 1e-15,
        suspect_chance: 0.01,
        by_report: true,
        may_ignore: |row| row.p.is_nan(),
        ..Facts::two_sided("practrand", 1e-15)
    };
    let program = Program::Own(Some("practrand.sh"));
    Entry {
        caveat: Some("PractRand's p-values are rough, and many depend on each other."),
        ..entry("PractRand", facts, program, 1 << 20)
    }
};

/// The thresholds are SmokeRand's own.
const SMOKERAND: Entry = {
    let facts = Facts::two_sided("smokerand", 1e-10);
    let mut entry = entry("SmokeRand", facts, Program::Own(None), 1 << 26);
    entry.least.0 = "smokerand --battery express";
    entry
};

/// The thresholds are the paper's.
const PAPER: Entry = {
    let facts = Facts::two_sided("paper", 1e-6);
    Entry {
        figure: Some("ising"),
        ..entry("The paper's tests", facts, Program::Paper, 1 << 22)
    }
};

impl Suite {
    pub const fn entry(self) -> &'static Entry {
        match self {
            Suite::Smallcrush => const { &testu01("SmallCrush", "smallcrush", 206_880_000) },
            Suite::Crush => const { &testu01("Crush", "crush", 5_172_000_000) },
            Suite::Bigcrush => const { &testu01("BigCrush", "bigcrush", 51_720_000_000) },
            Suite::Alphabit => const { &testu01_of_bits("Alphabit", "alphabit") },
            Suite::Rabbit => &RABBIT,
            Suite::Dieharder => &DIEHARDER,
            Suite::Nist => &NIST,
            Suite::Practrand => &PRACTRAND,
            Suite::Smokerand => &SMOKERAND,
            Suite::Paper => &PAPER,
        }
    }

    pub const fn facts(self) -> &'static Facts {
        &self.entry().facts
    }

    /// `None` for a suite of somebody else's.
    pub fn named(name: &str) -> Option<Suite> {
        (Suite::ALL.iter().copied()).find(|suite| suite.facts().name == name)
    }
}

impl fmt::Display for Suite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.facts().name)
    }
}

impl FromStr for Suite {
    type Err = ParseError;

    fn from_str(name: &str) -> Result<Suite, ParseError> {
        Suite::named(name).ok_or_else(|| ParseError(format!("not a suite: {name:?}")))
    }
}

/// Five of Rabbit's tests give p-values that are too extreme at every size.
fn rabbit_p(row: &Row) -> f64 {
    let (p, normal) = (row.p, Normal::standard());
    match &*row.name {
        _ if !(0.0..=1.0).contains(&p) => p,
        // It takes a count of collisions among overlapping strings for a Poisson variable. But each
        // collision is followed by another, one bit on, with chance 1/2. A run of them has mean
        // length 2 and mean square 6, so the variance is three times what TestU01 takes.
        "MultinomialBitsOver" => normal.cdf(normal.inverse_cdf(p) / 3f64.sqrt()),
        // These give the chance of a longer match than was seen, and not of one as long. In t
        // dimensions, one more matching bit is 2^t times rarer.
        "ClosePairsBitMatch, t = 2" if p < 0.5 => (4.0 * p).min(0.5),
        "ClosePairsBitMatch, t = 4" if p < 0.5 => (16.0 * p).min(0.5),
        // The two powers are fitted to measured tails. The terms that Fourier3 takes for
        // independent have a fixed sum, so they follow their law too closely.
        "Fourier3" if p > 0.5 => (1.0 - (1.0 - p).powf(0.9)).max(0.5),
        // Its 2k terms each have mean 1, but their sum is referred to 2k - 2 degrees of freedom.
        "Run of bits (1)" if p < 0.5 => p.powf(0.78).min(0.5),
        _ => p,
    }
}

#[test]
fn a_close_match_is_graded_by_the_chance_of_one_as_long() {
    use crate::Grade::{Fail, Invalid, Pass, Suspect};
    // Among 512 points, a match of 6 bits in each of 4 dimensions has chance 0.0078.
    for (p, grade) in [
        (4.87e-4, Pass),
        (3.05e-5, Suspect),
        (1e-12, Fail),
        (-1.0, Invalid),
    ] {
        let row = format!("rabbit\t3\tClosePairsBitMatch, t = 4\t{p}\tpass");
        assert_eq!(Suite::Rabbit.facts().grade(&row.parse().unwrap()), grade);
    }
}

#[test]
fn heavy_tails_of_rabbit_are_allowed_for_and_still_fail() {
    use crate::Grade::{Fail, Invalid, Pass, Suspect};
    for (name, p, grade) in [
        ("Run of bits (1)", 2e-4, Pass),
        ("Run of bits (1)", 1e-11, Suspect),
        ("Run of bits (1)", 1e-13, Fail),
        ("Run of bits (1)", -1.0, Invalid),
        ("Run of bits (2)", 2e-4, Suspect),
        ("Fourier3", 0.9994, Pass),
        ("Fourier3", 1.0, Fail),
    ] {
        let row = format!("rabbit\t1\t{name}\t{p}\tpass").parse().unwrap();
        assert_eq!(Suite::Rabbit.facts().grade(&row), grade, "{row}");
    }
}
