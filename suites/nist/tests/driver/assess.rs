use std::fs;
use std::path::Path;
use std::process::Command;

use rsarng_verdict::Grade;
use rsarng_verdict::Verdict::{Fail, Invalid, Pass};
use tempfile::TempDir;

use crate::harness::*;

const REPORT: &str = "finalAnalysisReport.txt";

fn replay(folder: &Path) -> Command {
    let mut command = command("nist-sts.sh --sequences 55 --bits 400000 -- --seed 1");
    command.env("NIST_STS_ASSESS", path("tests/stand-ins/assess"));
    command.env("RECORDED", folder);
    command
}

/// A copy of a recorded run with one file changed.
fn altered(run: &str, name: &str, change: impl Fn(String) -> String) -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    for file in [REPORT, "freq.txt", "stdout.txt"] {
        let text = fs::read_to_string(recorded(run).join(file)).unwrap();
        let text = if file == name { change(text) } else { text };
        fs::write(dir.path().join(file), text).unwrap();
    }
    dir
}

/// The good run with another row for the test `name`.
fn with_row(name: &str, row: &str) -> TempDir {
    altered("nist-good", REPORT, |text| {
        let ending = format!(" {name}");
        let old = text.lines().find(|line| line.ends_with(&ending)).unwrap();
        text.replacen(old, &format!("{row} {name}"), 1)
    })
}

#[test]
fn recorded_runs_pass_and_fail() {
    let run = expect(Pass, &mut replay(&recorded("nist-good")));
    run.says("188 results");
    assert!(run.stdout.contains("PROPORTION  STATISTICAL TEST"));
    expect(Fail, &mut replay(&recorded("nist-bad"))).says("of 188 results failed");
}

#[test]
fn the_report_invented_from_short_input_is_invalid() {
    expect(Invalid, &mut replay(&recorded("nist-cut-short"))).says("error");
    let silent = altered("nist-cut-short", "stdout.txt", |_| String::new());
    expect(Invalid, &mut replay(silent.path())).says("did not read 55 sequences");
}

#[test]
fn a_damaged_report_or_a_crash_is_invalid() {
    let half = altered("nist-good", REPORT, |text| text[..text.len() / 2].into());
    expect(Invalid, &mut replay(half.path())).says("cut short");
    let missing = with_row("Rank", "");
    expect(Invalid, &mut replay(missing.path())).says("187 results");
    let empty = with_row("RandomExcursions", "0 0 0 0 0 0 0 0 0 0 ---- ------");
    expect(Invalid, &mut replay(empty.path())).says("no p-value");
    let fewer = with_row("Rank", "5 5 5 5 5 5 5 5 5 5 1.000000 50/50");
    expect(Invalid, &mut replay(fewer.path())).says("no p-value");
    let good = recorded("nist-good");
    expect(Invalid, replay(&good).env("STATUS", "139")).says("status 139");
}

#[test]
fn the_zeros_that_assess_reports_when_out_of_memory_are_invalid() {
    let mut starved = replay(&recorded("nist-bad"));
    starved.env("STATS", "Unable to allocate working arrays for the DFT.");
    expect(Invalid, &mut starved).says("out of memory");
}

#[test]
fn counts_too_far_out_for_a_double_fail() {
    let hopeless = with_row(
        "RandomExcursions",
        "900000 0 0 0 0 0 0 0 0 0 0.000000 * 0/900000 *",
    );
    let run = expect(Fail, &mut replay(hopeless.path()));
    assert!(run.rows.rows.iter().any(|row| row.p == 0.0));
}

#[test]
fn rows_are_corrected_for_their_number() {
    // Each p is 1 - (1 - q)^2, where q is from SciPy's binom.sf or chi2.sf.
    for (row, p, grade) in [
        (
            "6 5 6 5 6 5 6 5 6 5 0.999980 51/55 *",
            4.539408e-3,
            Grade::Pass,
        ),
        (
            "6 5 6 5 6 5 6 5 6 5 0.999980 50/55 *",
            4.589793e-4,
            Grade::Suspect,
        ),
        (
            "6 5 6 5 6 5 6 5 6 5 0.999980 48/55 *",
            2.665538e-6,
            Grade::Fail,
        ),
        (
            "14 2 3 5 5 5 5 5 5 6 0.051641 55/55",
            1.006143e-1,
            Grade::Pass,
        ),
        (
            "19 4 4 4 4 4 4 4 4 4 0.000028 * 55/55",
            5.671656e-5,
            Grade::Suspect,
        ),
        (
            "28 3 3 3 3 3 3 3 3 3 0.000000 * 55/55",
            1.091063e-17,
            Grade::Fail,
        ),
    ] {
        let verdict = if grade == Grade::Fail { Fail } else { Pass };
        let run = expect(verdict, &mut replay(with_row("Frequency", row).path()));
        let first = &run.rows.rows[0];
        assert!((first.p / p - 1.0).abs() < 1e-5, "{row}: {}", first.p);
        assert_eq!(first.grade, grade, "{row}");
    }
}

#[test]
fn both_forms_hold_the_stream_with_no_sts_installed() {
    let dir = tempfile::tempdir().unwrap();
    let written = |options: &str| {
        let line = format!("nist-sts.sh --sequences 3 --bits 96 -o input {options}");
        let mut command = command(&line);
        let output = command.current_dir(&dir).stdin(stream("--seed 1"));
        let output = output.output().unwrap();
        assert!(output.status.success());
        assert!(String::from_utf8_lossy(&output.stdout).contains("./assess 96"));
        fs::read(dir.path().join("input")).unwrap()
    };
    let bytes = std::io::Read::bytes(std::io::BufReader::new(stream("--seed 1 --bytes 36")));
    let bytes: Vec<u8> = bytes.map(Result::unwrap).collect();
    let line = |word: &[u8]| format!("{:032b}\n", u32::from_be_bytes(word.try_into().unwrap()));
    let bits: String = bytes.chunks(4).map(line).collect();
    for source in ["-- --seed 1", "--stdin"] {
        assert_eq!(written(source), bytes);
        assert_eq!(
            written(&format!("--format ascii {source}")),
            bits.as_bytes()
        );
    }
}

#[test]
fn a_file_alone_is_no_verdict_and_short_input_replaces_nothing() {
    let dir = tempfile::tempdir().unwrap();
    let files = || -> Vec<_> { dir.path().read_dir().unwrap().flatten().collect() };
    let mut plain = command("nist-sts.sh --sequences 2 -o input");
    assert!(plain.current_dir(&dir).output().unwrap().status.success());
    let file = files()[0].path();
    let before = fs::read(&file).unwrap();
    assert_eq!(before.len(), 250_000);

    for format in ["binary", "ascii"] {
        let mut short = command(&format!(
            "nist-sts.sh --stdin --sequences 2 --format {format}"
        ));
        short.arg("-o").arg(&file);
        let output = short.stdin(stream("--seed 2 --bytes 249999")).output();
        assert!(ends_with(Invalid, &output.unwrap()).contains("input ended"));
        assert_eq!((files().len(), &fs::read(&file).unwrap()), (1, &before));
    }
}

#[test]
fn the_real_assess_gives_one_report_for_both_forms() {
    let Some(program) = given("NIST_STS_ASSESS") else {
        return;
    };
    let real = |verdict, options: &str| {
        let line = format!("nist-sts.sh --sequences 55 --bits 400000 {options}");
        expect(verdict, command(&line).env("NIST_STS_ASSESS", &program))
    };
    let report = |run: Run| -> Vec<String> {
        let lines = run
            .stdout
            .lines()
            .filter(|line| !line.contains("To repeat"));
        lines.map(String::from).collect()
    };
    let binary = report(real(Pass, "-- --seed 1"));
    assert_eq!(report(real(Pass, "--format ascii -- --seed 1")), binary);
    real(Fail, &format!("-- {RAMP}"));
}

#[test]
fn sizes_that_give_no_honest_verdict_are_refused() {
    refused("nist-sts.sh --bits 1000 -o input", "multiple of 32");
    refused("nist-sts.sh --assess assess --bits 387808", "387840");
    refused("nist-sts.sh --assess assess --sequences 54", "55");
    refused("nist-sts.sh --sequences 0", "from 1 to");
    refused("nist-sts.sh --sequences 1.000", "from 1 to");
    refused("nist-sts.sh --format hex", "binary, ascii");
    refused("nist-sts.sh -o /dev/null", "regular file");
}
