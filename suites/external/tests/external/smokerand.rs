use std::fs;

use rsarng_verdict::Verdict::{Fail, Invalid, Pass};

use crate::harness::*;

const SUITE: &str = "rsarng-check suite smokerand --battery express";

#[test]
fn each_form_of_p_value_is_read_and_a_missing_one_is_no_pass() {
    let replay = |verdict, end: &str, status: &str| {
        // The stand-in prints this both for the list of tests and for their results.
        let table = format!(
            "SmokeRand version: 0.49\n # Test name xemp p Interpretation Thr#\n 3 bspace 1089 {end} 0\n"
        );
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, table).unwrap();
        let mut suite = command(SUITE);
        suite.env("SMOKERAND", path("tests/stand-ins/dieharder"));
        expect(
            verdict,
            suite.env("RECORDED", file.path()).env("STATUS", status),
        )
    };
    let run = replay(Invalid, "1 - 2.50e-04 SUSPICIOUS", "0");
    run.says("1 suspect");
    replay(Pass, "0.500 Ok", "0");
    assert_eq!(
        (&*run.rows.version, run.rows.rows[0].p),
        ("SmokeRand 0.49", 0.99975)
    );
    replay(Fail, "1.00e-12 FAIL", "1");
    replay(Invalid, "NAN Ok", "0").says("no p-value");
    replay(Invalid, "0.500 Ok", "2").says("status 2");
    expect(
        Invalid,
        &mut command(&format!("{SUITE} --smokerand ./absent")),
    )
    .says("SmokeRand is missing");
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
