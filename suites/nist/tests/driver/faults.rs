//! Files that are faulty in one part, or too small for the default block lengths.

use rsarng_verdict::Verdict::{Fail, Pass};

use crate::built_in::{on_file, sound};
use crate::harness::*;

/// Sets one bit in every `step` bytes.
fn tilt(bytes: &mut [u8], step: usize) {
    bytes.iter_mut().step_by(step).for_each(|byte| *byte |= 1);
}

#[test]
fn one_faulty_sequence_among_many_fails_and_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let mut bytes = sound(55 * 50_000);
    expect(Pass, &mut on_file(folder.path(), &bytes, "--bits 400000"));
    tilt(&mut bytes[450_000..500_000], 4);
    let assess = format!("--assess={}", path("tests/stand-ins/assess").display());
    for option in [
        None,
        Some("--job=Frequency"),
        Some("--like-assess"),
        Some(&assess),
    ] {
        let mut suite = on_file(folder.path(), &bytes, "--bits 400000");
        suite.args(option);
        let run = expect(Fail, suite.env("RECORDED", recorded("nist-good")));
        run.says("sequence 10 of 55 (bits 3600001 to 4000000) is faulty");
    }
}

#[test]
fn a_sequence_that_chance_can_give_is_no_fault() {
    let folder = tempfile::tempdir().unwrap();
    let mut bytes = sound(60 * 12_500);
    // This adds five deviations, so that the runs test also misses its prerequisite and gives 0.
    tilt(&mut bytes[..12_500], 8);
    expect(Pass, &mut on_file(folder.path(), &bytes, "--bits 100000"));
}

#[test]
fn the_end_of_a_file_is_tested() {
    let folder = tempfile::tempdir().unwrap();
    for (length, bad) in [(245_000, 120_000), (260_000, 10_000)] {
        let mut bytes = sound(length);
        expect(Pass, &mut on_file(folder.path(), &bytes, ""));
        tilt(&mut bytes[length - bad..], 1);
        expect(Fail, &mut on_file(folder.path(), &bytes, ""));
    }
}

#[test]
fn a_small_file_gets_the_pattern_tests() {
    let folder = tempfile::tempdir().unwrap();
    let mut bytes = sound(2500);
    expect(Pass, &mut on_file(folder.path(), &bytes, ""));
    (bytes.iter_mut()).for_each(|byte| *byte ^= byte.count_ones() as u8 & 1);
    repeats_in(
        folder.path(),
        &expect(Fail, &mut on_file(folder.path(), &bytes, "")),
    );
}

/// The sizes in the command that repeats a run give the same rows.
fn repeats_in(folder: &std::path::Path, run: &Run) {
    let mut shell = in_workspace("sh");
    shell.args(["-c", &format!("{} \"$@\"", run.rows.command), "sh"]);
    let again = expect(Fail, shell.current_dir(folder));
    assert_eq!(again.rows.to_string(), run.rows.to_string());
}
