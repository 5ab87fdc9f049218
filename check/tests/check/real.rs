//! The real suites, at small sizes, on the default generator and on a bad one.

use std::fs;

use rsarng_harness::LEAST_BYTES;
use rsarng_harness::testing::{RAMP, given, installed, program};

use crate::support::{Mock, ends, has, with_generators, write_sound};

fn good_passes_and_bad_fails(suite: &str, last_line: &str) -> Mock {
    let place = Mock::new(&[]);
    has(
        &place.run_real(&format!("{suite} --seed 1 --out good"), 0),
        last_line,
    );
    place.run_real(&format!("{suite} {RAMP} --out bad"), 1);
    place
}

#[test]
fn smallcrush_and_the_command_that_repeats_a_job() {
    let place = good_passes_and_bad_fails("smallcrush --tests 1,6,10", "PASS: 8 results");
    // This seed was picked for its suspect result.
    let said = place.run_real(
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
    has(&place.run_real("crush --tests 97 --out none", 2), "1 to 96");
}

#[test]
fn dieharder() {
    if installed("dieharder") {
        // Test 14 is not counted.
        let place = good_passes_and_bad_fails("dieharder --only 8,14,15,100", "PASS: 4 results");
        let said = place.run_real("dieharder --only 14 --seed 1 --out none", 3);
        has(&said, "counts none");
    }
}

#[test]
fn paper() {
    let suite = "paper --size 2^24 --lattice 8 --only poker,gaps,ising";
    let place = good_passes_and_bad_fails(suite, "PASS: 3 results");
    has(&place.read("good/ising.svg"), "<svg");
    let mut dying = place.real(&format!("{suite} --out dead"));
    has(
        &ends(&dying.env("RSARNG", "false").output().unwrap(), 3),
        "rsarng stream stopped",
    );
}

#[test]
fn rabbit_and_alphabit() {
    good_passes_and_bad_fails(
        "rabbit --bits 2^19",
        "; 2 tests left out for want of data (22, 23)",
    );
    good_passes_and_bad_fails("alphabit --bits 2^20", "PASS: 17 results");
}

#[test]
fn nist() {
    if let Some(assess) = given("NIST_STS_ASSESS") {
        let place = Mock::new(&[]);
        let run = |arguments: &str, status| {
            let mut check = place.real(&format!("nist --sequences 55 {arguments} --assess"));
            ends(&check.arg(&assess).output().unwrap(), status)
        };
        has(&run("--seed 1 --out good", 0), "PASS: 188 results");
        run(&format!("{RAMP} --out bad"), 1);
        place.run_real("report good", 0);
        assert_eq!(
            place.read("good/report.html").matches("/55").count(),
            188 - 26
        );
    }
}

#[test]
fn the_page_of_the_sts_has_the_table_that_its_logs_have() {
    let place = Mock::new(&[]);
    place.run_real(
        "nist --sequences 100 --only Frequency,CumulativeSums --seed 1 --out out",
        0,
    );
    place.run_real("report out", 0);
    let page = place.read("out/report.html");
    let counts = "14  10   8  11  12   8  11   8   9   9  0.935716     98/100";
    has(&place.read("out/logs/CumulativeSums.1.1.log"), counts);
    let cells = Vec::from_iter(counts.split_whitespace()).join("</td><td>");
    has(&page, &format!("<td>CumulativeSums 1</td><td>{cells}</td>"));
    assert_eq!(page.matches("/100</td>").count(), 3);
}

#[test]
fn practrand() {
    if given("PRACTRAND_RNG_TEST").is_some() {
        let place = good_passes_and_bad_fails("practrand --length 16M", "first failure: > 16 MiB");
        assert_eq!(place.summary("bad")["first_failure"]["at"], 1024);
        write_sound(&place, "small", 5000);
        let said = place.run_real("practrand --file small --extra-folding --expanded", 0);
        has(&said, "first failure: > 4 KiB");
    }
}

#[test]
fn smokerand() {
    if given("SMOKERAND").is_some() {
        good_passes_and_bad_fails("smokerand --battery express", "PASS: 7 results");
    }
}

#[test]
fn the_suites_that_are_said_to_fit_a_file_do() {
    let place = Mock::new(&[]);
    let known = |suite: &str| match suite.split(' ').next() {
        Some("smokerand") => given("SMOKERAND").is_some(),
        Some("practrand") => given("PRACTRAND_RNG_TEST").is_some(),
        Some("dieharder") => installed("dieharder"),
        _ => true,
    };
    for (suite, least) in LEAST_BYTES.into_iter().filter(|entry| known(entry.0)) {
        place.write("empty", "");
        let said = place.run_real(&format!("{suite} --file empty --out out"), 3);
        has(&said, &format!(" needs {least} bytes"));
        if least <= 1 << 22 {
            write_sound(&place, "fitting", least as usize);
            place.run_real(&format!("{suite} --file fitting --out {suite}"), 0);
        }
    }
}

#[test]
fn generators_with_published_flaws_fail_and_a_cipher_passes() {
    let place = Mock::new(&[]);
    for (generator, suite, status, said) in [
        ("lcg", "smallcrush --tests 4", 1, "1 of 1 result failed"),
        ("chacha20", "smallcrush --tests 4", 0, "1 result"),
        ("mt19937", "crush --tests 71", 1, "1 of 2 results failed"),
        (
            "xoroshiro128plus",
            "crush --tests 71 --input u64 --view low --reverse-bits",
            1,
            "failed",
        ),
    ] {
        let mut check = place.real(&format!("{suite} --seed 1 --out {generator} --command"));
        check.arg(format!("\"$GENERATORS\" {generator} {{seed}}"));
        check.env("GENERATORS", program("examples/generators"));
        has(&ends(&check.output().unwrap(), status), said);
    }
}

/// The folders in `data` are real runs of released versions. They must never be regenerated.
#[test]
fn folders_of_every_format_open_and_resume_to_the_same_p_values() {
    for (sample, arguments) in [
        ("format-1", "smallcrush --tests 10"),
        (
            "format-1-dieharder",
            "dieharder --only 15,11 --seeding reference",
        ),
        (
            "format-1-paper",
            "paper --size 2e6 --lattice 16 --only gaps,poker --lanes 3",
        ),
        ("format-1-tests", "smallcrush --tests 4-5"),
        (
            "format-2-command",
            "rabbit --bits 2^16 --only 1,5 --command \"$RSARNG_PROGRAM\"\tstream\t--seed={seed32}",
        ),
        (
            "format-2-file",
            "alphabit --only 1 --file in --input u64 --view all",
        ),
        // Its file is longer than its one sequence, which today's sizing would not leave.
        ("format-2-nist", "nist --only Frequency,Serial --file long"),
        ("format-3", "alphabit --bits 2^16 --only 1,9 --file in"),
        (
            "format-4",
            "smallcrush --tests 4 --plugin sound.c --vary seed",
        ),
    ] {
        if sample.ends_with("dieharder") && !installed("dieharder") {
            continue;
        }
        let place = with_generators();
        write_sound(place.sample(sample, "out"), "in", 20_000);
        write_sound(&place, "long", 200_000);
        let results = place.read("out/results.tsv");
        // The last line may have a remark more.
        let is_as_before = || {
            place
                .read("out/results.tsv")
                .starts_with(results.trim_end())
        };
        fs::remove_file(place.path("out/results.tsv")).unwrap();
        place.run_real("report out", 0);
        assert!(is_as_before(), "{sample}");
        fs::remove_dir_all(place.path("out/attempts")).unwrap();
        place.run_real(&format!("{arguments} --out out"), 0);
        assert!(is_as_before(), "{sample}");
    }
}
