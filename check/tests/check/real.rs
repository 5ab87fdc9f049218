//! The real suites, at small sizes, on the default generator and on a bad one.

use std::env;
use std::path::Path;
use std::process::Command;

use crate::support::{CHECK, Mock, ends, has, skip, succeeds};

const BAD: &str = "--lanes 1 --exponent 1 --constant-skip 1";

/// Whether the workspace's other programs are built, as `cargo test --workspace` leaves them.
fn built(programs: &[&str]) -> bool {
    let missing = programs
        .iter()
        .find(|name| !Path::new(CHECK).with_file_name(name).exists());
    missing
        .inspect(|name| skip(&format!("{name} is not built")))
        .is_none()
}

fn given(variable: &str) -> bool {
    env::var_os(variable).is_some() || {
        skip(&format!("{variable} is not set"));
        false
    }
}

fn run(place: &Mock, arguments: &str, status: i32) -> String {
    let mut command = Command::new(CHECK);
    ends(
        &command
            .current_dir(place.path(""))
            .args(arguments.split(' '))
            .output()
            .unwrap(),
        status,
    )
}

fn good_passes_and_bad_fails(suite: &str, last_line: &str) -> Mock {
    let place = Mock::new(&[]);
    has(
        &run(&place, &format!("{suite} --seed 1 --out good"), 0),
        last_line,
    );
    run(&place, &format!("{suite} --seed 1 {BAD} --out bad"), 1);
    place
}

#[test]
fn smallcrush_and_the_command_that_repeats_a_job() {
    if !built(&["rsarng-testu01"]) {
        return;
    }
    let place = good_passes_and_bad_fails("smallcrush --tests 1,6,10", "PASS: 8 results");
    // This seed was picked for its suspect result.
    let said = run(
        &place,
        "smallcrush --seed 4918528171004198476 --tests 10 --out odd",
        0,
    );
    has(&said, "cleared by a retest");
    let command = said.lines().find(|line| line.starts_with("    ")).unwrap();
    let mut shell = place.command("sh");
    ends(
        &shell
            .args(["-c", &format!("{command} --rows again")])
            .output()
            .unwrap(),
        0,
    );
    let again = place.read("again");
    has(
        &place.read("odd/results.tsv"),
        again.lines().find(|row| row.ends_with("suspect")).unwrap(),
    );
    has(&run(&place, "crush --tests 97 --out none", 2), "1 to 96");
}

#[test]
fn dieharder() {
    if !succeeds("dieharder", &["-l"]) {
        return skip("dieharder is not installed");
    }
    if built(&["rsarng"]) {
        // Test 14 is not counted.
        let place = good_passes_and_bad_fails("dieharder --only 8,14,15,100", "PASS: 4 results");
        let said = run(&place, "dieharder --only 14 --seed 1 --out none", 3);
        has(&said, "counts none");
    }
}

#[test]
fn paper() {
    if built(&["rsarng", "rsarng-paper-tests"]) {
        let place = good_passes_and_bad_fails(
            "paper --size 2^24 --lattice 8 --only poker,gaps,ising",
            "PASS: 3 results",
        );
        has(&place.read("good/ising.svg"), "<svg");
    }
}

#[test]
fn nist() {
    if given("NIST_STS_ASSESS") && built(&["rsarng"]) {
        good_passes_and_bad_fails("nist --sequences 55", "PASS: 188 results");
    }
}

#[test]
fn practrand() {
    if given("PRACTRAND_RNG_TEST") && built(&["rsarng"]) {
        good_passes_and_bad_fails("practrand --length 16M", "PASS: ");
    }
}
