//! A sound source passes, also where the standard's approximations would fail it.

use rsarng_nist::{Battery, FAIL_BELOW, Finding, Settings, Tally, Test};

use crate::sources::{battery, sound, tally};

fn assert_passes(tally: &Tally) {
    let findings = tally.findings();
    assert!(
        findings
            .iter()
            .any(|finding| matches!(finding, Finding::P(_)))
    );
    for (row, finding) in findings.iter().enumerate() {
        match finding {
            Finding::P(p) => assert!(*p >= FAIL_BELOW, "row {row}: {p}\n{tally}"),
            Finding::Ignored(why) => assert!(why.starts_with("too short")),
            Finding::Invalid => panic!("row {row} is invalid"),
        }
    }
}

/// What the judge of `assess` makes of the first row, with no allowance for any error.
fn without_allowance(tally: &Tally) -> f64 {
    let counts: Vec<_> = tally.counts().collect();
    match battery(1_000_000, &[Test::Rank], true).findings_of_report(55, &counts)[0] {
        Finding::P(p) => p,
        _ => panic!("no p-value"),
    }
}

#[test]
fn every_test_is_uniform_over_thousands_of_sequences() {
    let battery = battery(400_000, &Test::ALL, false);
    let tally = tally(&battery, 1, 2000, 2);
    assert!(tally.counts().all(|counts| counts.total() > 700));
    assert_passes(&tally);
}

#[test]
fn coarse_p_values_of_short_sequences_are_allowed_for() {
    for bits in [100, 128, 1000, 6272] {
        assert_passes(&tally(&battery(bits, &Test::ALL, false), 2, 30_000, 2));
    }
    for (test, bits) in [
        (Test::Frequency, 100),
        (Test::Fft, 1000),
        (Test::Rank, 38_912),
    ] {
        let battery = battery(bits, &[test], false);
        let tally = tally(&battery, 3, 10_000, 2);
        assert_passes(&tally);
        assert!(without_allowance(&tally) < FAIL_BELOW, "{test}");
    }
}

#[test]
fn accurate_constants_pass_where_those_of_assess_fail() {
    for (test, bits, sequences) in [
        (Test::OverlappingTemplate, 40_000_000, 200),
        (Test::ApproximateEntropy, 65_536, 5000),
    ] {
        let [accurate, like] = [false, true].map(|like| battery(bits, &[test], like));
        assert!(
            without_allowance(&tally(&accurate, 4, sequences, 2)) > FAIL_BELOW,
            "{test}"
        );
        let biased = tally(&like, 4, sequences, 2);
        assert!(without_allowance(&biased) < FAIL_BELOW, "{test}");
        assert!(matches!(biased.findings()[0], Finding::Invalid), "{test}");
    }
}

#[test]
fn heavy_tails_of_short_sequences_are_corrected() {
    for (test, bits, length, sequences) in [
        (Test::NonOverlappingTemplate, 20_600, 7, 20_000),
        (Test::Serial, 128, 4, 400_000),
    ] {
        let mut settings = Settings::new(bits);
        settings.tests = vec![test];
        settings.block_lengths.insert(test, length);
        let battery = Battery::new(&settings).unwrap();
        let size = bits / 8;
        let bytes = sound(5, size * sequences);
        let all = bytes.chunks(size).flat_map(|bytes| battery.p_values(bytes));
        let small = Vec::from_iter(all.flatten().filter(|&p| p < 1e-4));
        let still = |p: &&f64| settings.true_p(test, 1, **p) < 1e-4;
        let (given, corrected) = (small.len(), small.iter().filter(still).count());
        // Uniform p-values would give 80.
        assert!(
            given > 110 && (30..100).contains(&corrected),
            "{test}: {given}, {corrected}"
        );
    }
}
