//! The fast engine against the real library.

mod cases;
mod program;
mod sources;

use std::io::{ErrorKind, Read};

use rsarng_fast::battery::{BIGCRUSH, CRUSH, SMALLCRUSH};
use rsarng_fast::{Family, Outcome, Test, Words};
use rsarng_testu01::{Blocks, Linked, single};

use sources::Source;

/// Within 10^-9, and closer in the tails. Near 1, doubles are too coarse to ask for more.
fn p_agrees(ours: f64, theirs: f64) -> bool {
    let tail = theirs.min(1.0 - theirs).abs();
    (ours - theirs).abs() <= (1e-6 * tail).clamp(1e-14, 1e-9)
}

/// Runs `test` in both engines, and once more in ours on input that is a byte too short.
fn compare(test: Test, source: Source) -> Outcome {
    let case = format!("{test:?} on {source:?}");
    let theirs = single::run(test, &mut Blocks::new(source.open(), false));
    let Some(used) = theirs.used else {
        let ended = test
            .run(&mut Words::new(source.open()), &Linked)
            .unwrap_err();
        assert_eq!(ended.kind(), ErrorKind::UnexpectedEof, "{case}");
        return Outcome::default();
    };
    let mut words = Words::new(source.ragged().take(4 * used));
    let ours = test.run(&mut words, &Linked).expect(&case);
    assert_eq!(words.position(), used, "{case}");
    assert_eq!(ours.scores.len(), theirs.outcome.scores.len(), "{case}");
    for (ours, theirs) in ours.scores.iter().zip(&theirs.outcome.scores) {
        // A bad source gets p = 0 from a wrong statistic too.
        let close =
            (ours.statistic - theirs.statistic).abs() <= 1e-8 * theirs.statistic.abs().max(1.0);
        assert!(
            close && p_agrees(ours.p, theirs.p),
            "{case}: {ours:?}, {theirs:?}"
        );
    }
    // A test that gives up has no counts to speak of.
    if ours.scores[0].statistic != -1.0 {
        assert_eq!(ours.counts, theirs.outcome.counts, "{case}");
    }
    if let Source::Sound(_) = source {
        let mut short = Words::new(source.open().take(4 * used - 1));
        let ended = test.run(&mut short, &Linked).unwrap_err();
        assert_eq!(ended.kind(), ErrorKind::UnexpectedEof, "{case}");
    }
    ours
}

/// Each shape that the batteries give the family, made small, and then seeded random parameters.
/// All run on a sound source, and each bad source gets some of them.
fn check(family: Family) {
    let all = [SMALLCRUSH, CRUSH, BIGCRUSH]
        .into_iter()
        .flat_map(|battery| battery.tests());
    let mut tests = Vec::from_iter(all.filter(|test| test.family == family).map(cases::shrunk));
    tests.sort_by_key(|test| (test.s, test.t));
    tests.dedup_by_key(|test| (test.s, test.t));
    tests.extend((0..4).map(|seed| cases::random(family, seed)));
    for (seed, &test) in (0..).zip(&tests) {
        let outcome = compare(test, Source::Sound(seed));
        assert!(
            !outcome.helped && outcome.scores[0].p > 0.0,
            "{test:?}: {outcome:?}"
        );
    }
    let mut failed = false;
    for (turn, source) in sources::BAD.into_iter().enumerate() {
        for place in [turn, tests.len() - 1 - turn % 4] {
            let test = cases::bearable(tests[place % tests.len()], source);
            let scores = compare(test, source).scores;
            failed |= scores
                .iter()
                .any(|score| score.p >= 0.0 && score.p.min(1.0 - score.p) < 1e-10);
        }
    }
    assert!(failed, "no bad source failed {family:?}");
}

macro_rules! families {
    ($($family:ident)*) => {
        #[allow(non_snake_case)]
        mod agrees_on {
            use super::*;

            $(#[test]
            fn $family() {
                check(Family::$family);
            })*

            /// This does not compile if a family is missing.
            fn _all(family: Family) {
                match family {
                    $(Family::$family)|* => {}
                }
            }
        }
    };
}

families! {
    AppearanceSpacings AutoCor BirthdaySpacings ClosePairs ClosePairsBitMatch Collision
    CollisionOver CollisionPermut CouponCollector Fourier3 Gap Gcd HammingCorr HammingIndep
    HammingWeight2 LempelZiv LinearComp LongestHeadRun MatrixRank MaxOft PeriodsInStrings
    Permutation RandomWalk1 Run RunOfBits SampleCorr SampleMean SampleProd Savir2 SerialOver
    SimpPoker SumCollector WeightDistrib
}

/// How far apart the two engines' first statistics are, on a sound source.
fn gap(family: Family, n: u64, t: usize, seed: u64) -> f64 {
    let test = Test {
        family,
        replications: 1,
        n,
        r: 0,
        s: 30,
        t,
    };
    let source = Source::Sound(seed);
    let theirs = single::run(test, &mut Blocks::new(source.open(), false));
    let ours = test.run(&mut Words::new(source.open()), &Linked).unwrap();
    (ours.scores[0].statistic - theirs.outcome.scores[0].statistic).abs()
}

/// These errors are far below 10^-9 in a small test, but pass it at the sizes of BigCrush.
#[test]
fn the_rounding_of_testu01s_factorials_and_transform_is_kept() {
    for seed in 0..3 {
        assert_eq!(gap(Family::SampleMean, 50, 30, seed), 0.0);
        let gap = gap(Family::Fourier3, 1000, 14, seed);
        assert!(gap < 5e-11, "{gap:e}");
    }
}

#[test]
fn a_bucket_that_a_bad_source_overfills_is_dealt_again() {
    for family in [
        Family::BirthdaySpacings,
        Family::CollisionOver,
        Family::MaxOft,
        Family::SampleMean,
    ] {
        let (s, t) = if family == Family::CollisionOver {
            (21, 2)
        } else {
            (32, 2)
        };
        let test = Test {
            family,
            replications: 1,
            n: 300_000,
            r: 0,
            s,
            t,
        };
        for source in [Source::Narrow(12), Source::Period(3), Source::Constant(0)] {
            compare(test, source);
        }
    }
}

#[test]
fn crowded_points_go_to_testu01_and_say_so() {
    let test = Test {
        family: Family::ClosePairs,
        replications: 2,
        n: 4000,
        r: 0,
        s: 0,
        t: 3,
    };
    assert!(compare(test, Source::Narrow(28)).helped);
    assert!(!compare(test, Source::Narrow(31)).helped);
}
