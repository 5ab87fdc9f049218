use std::fs;
use std::path::Path;
use std::process::Command;

use rsarng_verdict::Grade;
use rsarng_verdict::Verdict::{self, Fail, Invalid, Pass};

use crate::harness::*;

const SUITE: &str = "rsarng-check suite smokerand --battery express";

/// SmokeRand exits with 1 both on a failure and when its input ends.
fn replay(output: &Path, status: u8) -> Command {
    let mut suite = command(SUITE);
    suite.env("SMOKERAND", path("tests/stand-ins/smokerand"));
    suite.env("RECORDED", output);
    suite.env("STATUS", status.to_string());
    suite
}

/// The good run, after `edit`.
fn edited(edit: impl FnOnce(String) -> String) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    let good = fs::read_to_string(recorded("smokerand-good.txt")).unwrap();
    fs::write(&file, edit(good)).unwrap();
    file
}

#[test]
fn a_recorded_good_run_passes_with_the_rows_of_its_table() {
    let run = expect(Pass, &mut replay(&recorded("smokerand-good.txt"), 0));
    assert_eq!(run.rows.version, "SmokeRand 0.49-gcc-linux64");
    assert_eq!(
        Vec::from_iter(run.rows.rows.iter().map(|row| (&*row.name, row.p))),
        [
            ("byte_freq", 0.269),
            ("bspace32_1d", 0.613),
            ("bspace8_4d", 0.627),
            ("bspace4_8d", 0.766),
            ("bspace4_8d_dec", 0.516),
            ("linearcomp_high", 0.167),
            ("linearcomp_low", 0.667),
        ]
    );
}

#[test]
fn a_recorded_bad_run_fails_in_three_tests() {
    let run = expect(Fail, &mut replay(&recorded("smokerand-bad.txt"), 1));
    let failed = run.rows.rows.iter().filter(|row| row.grade == Grade::Fail);
    assert_eq!(
        Vec::from_iter(failed.map(|row| &*row.name)),
        ["bspace8_4d", "bspace4_8d", "bspace4_8d_dec"]
    );
}

#[test]
fn a_run_that_is_cut_short_is_invalid() {
    let run = expect(
        Invalid,
        &mut replay(&recorded("smokerand-cut-short.txt"), 1),
    );
    assert!(run.rows.rows.is_empty());
    let half_a_table = edited(|good| good[..good.find("    4 bspace4_8d ").unwrap()].into());
    expect(Invalid, &mut replay(half_a_table.path(), 0));
    expect(Invalid, &mut replay(&recorded("smokerand-good.txt"), 2)).says("status 2");
}

#[test]
fn a_recorded_run_of_one_test_passes_only_for_that_test() {
    let job = |id| {
        let mut suite = replay(&recorded("smokerand-one-test.txt"), 0);
        suite.args(["--job", id]);
        suite
    };
    assert_eq!(expect(Pass, &mut job("3")).rows.rows[0].p, 0.021);
    expect(Invalid, &mut job("4"));
}

#[test]
fn each_form_of_p_value_is_read_and_a_missing_one_is_no_pass() {
    let ending = |verdict, end: &str, status| {
        let output = edited(|good| good.replace("0.269 Ok", end));
        expect(verdict, &mut replay(output.path(), status))
    };
    let run = ending(Invalid, "1 - 2.50e-06 SUSPICIOUS", 0);
    run.says("1 suspect");
    assert_eq!(run.rows.rows[0].p, 1.0 - 2.5e-6);
    assert_eq!(ending(Fail, "1.00e-12 FAIL", 1).rows.rows[0].p, 1e-12);
    ending(Invalid, "NAN Ok", 0).says("no p-value");
}

#[test]
fn a_missing_smokerand_is_named() {
    let mut suite = command(&format!("{SUITE} --smokerand ./absent"));
    expect(Invalid, &mut suite).says("SmokeRand is missing");
}

#[test]
fn the_real_smokerand_judges_good_bad_and_short() {
    let Some(program) = given("SMOKERAND") else {
        return;
    };
    let real = |options: &str| {
        let mut suite = command(&format!("{SUITE} {options}"));
        suite.env("SMOKERAND", &program);
        suite
    };
    expect(Pass, &mut real("--seed 1")).says("7 results");
    expect(Fail, &mut real(WEAK));
    expect(
        Invalid,
        real("--stdin").stdin(stream("--seed 1 --bytes 1M")),
    )
    .says("input ended");
}

#[test]
fn smokerand_is_told_the_width_of_the_numbers() {
    for (options, told) in [
        ("", "stdin32"),
        ("--input u64", "stdin64"),
        ("--input u64 --discard 1", "stdin32"),
        ("--input u64 --view high", "stdin32"),
        ("--input u64 --word-bits 32", "stdin32"),
        ("--word-bits 64", "stdin64"),
        ("--cell 2", "stdin32"),
    ] {
        let mut suite = command(&format!("{SUITE} --stdin {options}"));
        suite.env("SMOKERAND", path("tests/stand-ins/smokerand-arguments"));
        let run = expect(Invalid, suite.stdin(stream("--seed 1")));
        has(&run.stdout, &format!("arguments: express {told}\n"));
    }
    refused(&format!("{SUITE} --word-bits 16"), "expected 32 or 64");
}

#[test]
fn the_real_smokerand_fails_the_lowest_bit_of_xoroshiro128plus() {
    let Some(smokerand) = given("SMOKERAND") else {
        return;
    };
    let mut suite = command(&format!("{SUITE} --input u64 --seed 1"));
    suite.args(["--command", "\"$GENERATORS\" xoroshiro128plus {seed}"]);
    suite.env("GENERATORS", program("examples/generators"));
    let run = expect(Fail, suite.env("SMOKERAND", smokerand));
    run.says("1 of 7 results failed");
    has(&run.stdout, "job 7: linearcomp_low");
}

#[test]
fn the_real_smokerand_reads_no_more_than_we_say() {
    let Some(smokerand) = given("SMOKERAND") else {
        return;
    };
    for (input, bytes) in [("u32", 83_971_072), ("u64", 151_155_712)] {
        let on = |verdict, bytes: u32| {
            let mut suite = command(&format!("{SUITE} --stdin --input {input}"));
            suite.stdin(stream(&format!("--seed 1 --bytes {bytes}")));
            expect(verdict, suite.env("SMOKERAND", &smokerand))
        };
        on(Pass, bytes);
        on(Invalid, bytes - 8).says(&format!("reads up to {bytes} bytes"));
    }
    let dir = tempfile::tempdir().unwrap();
    let mut writer = command("rsarng stream --seed 1 --bytes 32M -o in");
    assert!(writer.current_dir(&dir).status().unwrap().success());
    let mut suite = command(&format!("{SUITE} --file in --input u64"));
    expect(Pass, suite.env("SMOKERAND", smokerand).current_dir(&dir)).says("7 results");
}

/// Replays `reports` as the output of a battery that goes on in rounds.
fn in_rounds(verdict: Verdict, battery: &str, reports: &str) -> Run {
    let output = edited(|_| reports.into());
    let mut suite = command(&format!("rsarng-check suite smokerand --battery {battery}"));
    suite.env("SMOKERAND", path("tests/stand-ins/smokerand"));
    expect(verdict, suite.env("RECORDED", output.path()))
}

#[test]
fn the_last_report_of_freq_counts_and_only_its_small_p_values_are_bad() {
    let first = fs::read_to_string(recorded("smokerand-freq.txt")).unwrap();
    let with_second = |p| first.clone() + &first.replace(" 0.17 ", p);
    let run = in_rounds(Pass, "freq --rounds 1", &with_second(" 1 "));
    let p_values = Vec::from_iter(run.rows.rows.iter().map(|row| row.p));
    assert_eq!(p_values, [0.079, 0.81, 0.85, 1.0]);
    // SmokeRand itself stops at such a result, so the later rounds are not missed.
    in_rounds(Fail, "freq", &with_second(" 3e-11 ")).says("1 of 4 results failed");
    in_rounds(Invalid, "freq --rounds 1", &first).says("1 of the 2 reports");
    in_rounds(Pass, "freq --rounds 1 --word-bits 64", &first);
}

#[test]
fn too_few_collisions_and_too_many_fail() {
    let rounds = |results: &[(u32, &str, &str)]| {
        let line = |(&(found, lower, upper), round): (&(u32, &str, &str), u32)| {
            format!(
                "  Result for lambda = {} (1 TiB processed): ncoll = {found}; p = {lower}; 1-p = {upper}\n",
                4 * round
            )
        };
        String::from_iter(results.iter().zip(1..).map(line))
    };
    let sound = rounds(&[(3, "0.43347", "0.56653"), (9, "0.716624", "0.283376")]);
    let run = in_rounds(Pass, "coll64dec --rounds 2", &sound);
    assert!((run.rows.rows[0].p - 0.716624).abs() < 1e-12);
    in_rounds(Invalid, "coll64dec", &sound).says("2 of the 8 reports");
    in_rounds(Fail, "coll64dec", &rounds(&[(0, "3.77513e-11", "1")]));
    in_rounds(Fail, "coll64dec", &rounds(&[(40, "1", "3e-27")]));
}

#[test]
fn the_special_batteries_have_jobs_though_smokerand_lists_none() {
    for (battery, last) in [("ising", "2\t1\t"), ("unitsphere", "\tusphere_15d\n")] {
        let mut suite = command(&format!(
            "rsarng-check suite smokerand --battery {battery} --list-jobs"
        ));
        let listed = suite
            .env("SMOKERAND", path("tests/stand-ins/smokerand"))
            .output()
            .unwrap();
        has(&String::from_utf8_lossy(&listed.stdout), last);
    }
}

#[test]
fn slow_the_real_smokerand_fails_uneven_bytes() {
    let Some(smokerand) = given("SMOKERAND") else {
        return;
    };
    // The ciphertexts lie below 2^63.
    let mut suite = command("rsarng-check suite smokerand --battery freq --rounds 1 --stdin");
    suite
        .env("SMOKERAND", smokerand)
        .stdin(stream("--seed 1 --word cipher"));
    expect(Fail, &mut suite).says("4 of 4 results failed");
}
