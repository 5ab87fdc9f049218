//! `rsarng-testu01` as its users run it.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Output, Stdio};

use rsarng_harness::testing::*;
use rsarng_verdict::Verdict::{Fail, Invalid, Pass};

#[test]
fn the_default_passes_smallcrush() {
    let run = expect(Pass, &mut command("rsarng-testu01 smallcrush --seed 1"));
    run.says("15 results");
    assert!(run.stdout.contains("Summary results of SmallCrush"));
    assert!(run.stdout.contains("licence"));
    has(&run.stdout, &format!("Version: {}\n", run.rows.version));
    for job in jobs("rsarng-testu01 smallcrush") {
        let rows = run.rows.rows.iter().filter(|row| row.job == job.id);
        let named = rows.filter(|row| row.name.starts_with(&job.name));
        assert_eq!(named.count(), job.results, "{job:?}");
    }
}

#[test]
fn a_unit_skip_fails_smallcrush() {
    let line = format!("rsarng-testu01 smallcrush {WEAK}");
    expect(Fail, &mut command(&line)).says("of 15 results failed");
}

#[test]
fn a_pipe_from_rsarng_stream_gives_the_same_p_values() {
    let options = "--seed 7 --stream 5 --lanes 3 --word low --reverse-bits --discard 11";
    let line = "rsarng-testu01 smallcrush --tests 4,8";
    let inside = expect(Pass, &mut command(&format!("{line} {options}")));
    let piped = expect(Pass, command(line).arg("--stdin").stdin(stream(options)));
    assert_eq!(inside.rows.rows.len(), 2);
    assert_eq!(inside.rows.rows, piped.rows.rows);
}

#[test]
fn doubles_are_tested_too() {
    let line = "rsarng-testu01 smallcrush --word double --tests 6,8";
    expect(Pass, command(line).args(["--seed", "1"]));
    expect(Fail, command(line).args(WEAK.split(' ')));
}

#[test]
fn input_must_last_to_the_last_byte() {
    // Test 4 deals 400,000 hands of 64.
    let needed = 4 * 64 * 400_000;
    let fed = |bytes: u32| {
        let mut command = command("rsarng-testu01 smallcrush --stdin --job 4");
        command.stdin(stream(&format!("--seed 1 --bytes {bytes}")));
        command
    };
    expect(Pass, &mut fed(needed));
    expect(Invalid, &mut fed(needed - 1)).says("input ended");
    expect(Invalid, &mut command("rsarng-testu01 smallcrush --stdin")).says("input ended");
}

#[test]
fn the_recorded_command_repeats_a_run_with_a_drawn_seed() {
    // A sound generator fails this once in 5 × 10^9 draws.
    repeats(&expect(
        Pass,
        &mut command("rsarng-testu01 smallcrush --job 4"),
    ));
}

#[test]
fn the_batteries_have_their_published_sizes() {
    assert_eq!(size("rsarng-testu01 smallcrush"), (10, 15));
    assert_eq!(size("rsarng-testu01 crush"), (96, 144));
    assert_eq!(size("rsarng-testu01 bigcrush"), (106, 160));
    assert_eq!(size("rsarng-testu01 rabbit"), (26, 40));
    assert_eq!(size("rsarng-testu01 alphabit"), (9, 17));
    let chosen = jobs("rsarng-testu01 crush --tests 9,1,5-7,6");
    let ids: Vec<&str> = chosen.iter().map(|job| &*job.id).collect();
    assert_eq!(ids, ["1", "5", "6", "7", "9"]);
}

#[test]
fn the_other_batteries_run() {
    let line = "rsarng-testu01 alphabit --bits 2^20";
    expect(Pass, command(line).args(["--seed", "1"])).says("17 results");
    expect(Fail, command(line).args(RAMP.split(' ')));
    // Rabbit's tests 23 and 26 are the first to drop out when bits are few.
    let line = "rsarng-testu01 rabbit --tests 23,26 --seed 1";
    expect(Pass, &mut command(line)).says("6 results");
    let run = expect(Pass, &mut command("rsarng-testu01 crush --job 45 --seed 1"));
    assert!(run.rows.rows[0].name.starts_with("SampleProd"));
}

#[test]
fn rabbits_first_test_is_judged_by_its_true_spread() {
    let run = |verdict, options: &str| {
        let line = format!("rsarng-testu01 rabbit --job 1 --bits 2^16 {options}");
        expect(verdict, &mut command(&line)).rows.rows.remove(0)
    };
    let rows = Vec::from_iter((0..100).map(|seed| run(Pass, &format!("--lanes 64 --seed {seed}"))));
    let far = rows
        .iter()
        .filter(|row| row.p.min(1.0 - row.p) < 1e-3)
        .count();
    let suspect = rows
        .iter()
        .filter(|row| row.grade == rsarng_verdict::Grade::Suspect)
        .count();
    // Uniform p-values would make 0.2 of them so far out.
    assert!(far >= 4 && suspect <= 1, "{far} {suspect}");
    run(Fail, RAMP);
}

#[test]
fn an_exact_fit_of_a_coarse_test_is_ignored_and_a_bad_source_still_fails_it() {
    let line = "rsarng-testu01 rabbit --tests 26 --bits 300480";
    let exact = (0..100).filter(|seed| {
        let run = command(&format!("{line} --lanes 64 --seed {seed}")).output();
        ends_with(Pass, &run.unwrap()).contains("ignored")
    });
    assert!(exact.count() >= 10);
    let line = "rsarng-testu01 rabbit --tests 21 --bits 300480";
    expect(Fail, command(line).args(RAMP.split(' ')));
}

#[test]
fn zeros_fail_the_tests_that_they_would_hang_pass_or_crash() {
    for job in [
        "crush --job 55",
        "crush --job 91",
        "rabbit --job 20",
        "rabbit --job 23",
    ] {
        let mut suite = command(&format!("rsarng-testu01 {job} --stdin"));
        expect(Fail, suite.stdin(endless(&[0]))).says("stuck");
    }
}

#[test]
fn a_file_is_read_from_its_start_by_each_test_and_sizes_rabbit_and_alphabit() {
    let folder = tempfile::tempdir().unwrap();
    let on_file = |verdict, options: &str| {
        let mut suite = command(&format!("rsarng-testu01 {options} --file in"));
        expect(verdict, suite.current_dir(&folder))
    };
    for (bytes, left_out) in [(8192, "(22, 23, 26)"), (37_563, "(22, 23)")] {
        let mut writer = command(&format!("rsarng stream --seed 1 --bytes {bytes} -o in"));
        assert!(writer.current_dir(&folder).status().unwrap().success());
        on_file(Pass, "alphabit").says("17 results");
        let whole = on_file(Pass, "rabbit");
        whole.says(left_out);
        let line = format!(
            "rsarng-testu01 rabbit --job 21 --bits {} --seed 1",
            bytes / 4 * 32
        );
        let alone = expect(Pass, &mut command(&line));
        assert!(whole.rows.rows.contains(&alone.rows.rows[0]));
    }
    on_file(Invalid, "smallcrush").says("needs 206880000 bytes (206.9 MB)");
    on_file(Invalid, "alphabit --bits 2^20").says("needs 131072 bytes");
}

#[test]
fn each_test_of_smallcrush_reads_what_its_table_says() {
    use rsarng_external::testu01::TestU01;
    use rsarng_harness::{Status, Suite};
    #[derive(clap::Parser)]
    struct Only {
        #[command(flatten)]
        suite: TestU01,
    }
    let Only { suite } = clap::Parser::parse_from(["", "smallcrush", "--tests", "3-10"]);
    let file = tempfile::NamedTempFile::new().unwrap();
    for sized in suite.jobs(&[]).unwrap() {
        let line = format!(
            "rsarng-testu01 smallcrush --seed 1 --job {} --status",
            sized.job.id
        );
        expect(Pass, command(&line).arg(file.path()));
        let share = Status::read(file.path()).unwrap().bytes_read as f64 / sized.bytes as f64;
        assert!((0.98..=1.0).contains(&share), "{sized:?}: {share}");
    }
}

#[test]
fn a_closed_stdout_ends_a_long_run() {
    let mut suite = command("rsarng-testu01 bigcrush --seed 1");
    let mut child = suite.stdout(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

/// Sends a signal to BigCrush once it has begun.
fn signalled(signal: &str) -> Output {
    let mut suite = command("rsarng-testu01 bigcrush --seed 1");
    let mut child = suite.stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap());
    let mut text = String::new();
    while !text.contains("Starting BigCrush") {
        assert_ne!(lines.read_line(&mut text).unwrap(), 0, "{text}");
    }
    let kill = format!("kill -s {signal} {}", child.id());
    Command::new("sh").args(["-c", &kill]).status().unwrap();
    lines.read_to_string(&mut text).unwrap();
    Output {
        stdout: text.into(),
        ..child.wait_with_output().unwrap()
    }
}

#[test]
fn a_crash_or_an_interruption_is_invalid() {
    assert!(ends_with(Invalid, &signalled("SEGV")).contains("crashed"));
    let output = signalled("TERM");
    assert_eq!(output.status.signal(), Some(15));
    assert!(output.stdout.ends_with(b"\nINVALID: interrupted\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn an_error_in_testu01_is_invalid_although_it_exits_with_1() {
    // BigCrush's test 3 wants more memory than this.
    let line = "ulimit -v 200000; exec \"$0\" bigcrush --job 3 --seed 1";
    let program = env!("CARGO_BIN_EXE_rsarng-testu01");
    let output = Command::new("sh").args(["-c", line, program]).output();
    assert!(ends_with(Invalid, &output.unwrap()).contains("TestU01 stopped"));
}

#[test]
fn wrong_usage_is_refused_with_the_cause() {
    for (options, cause) in [
        ("megacrush", "smallcrush"),
        ("smallcrush --tests 0", "1 to 10"),
        ("smallcrush --tests 5-11", "1 to 10"),
        ("smallcrush --tests 5-2", "rising"),
        ("smallcrush --tests 1,", "1 to 10"),
        ("smallcrush --job 11", "no job 11"),
        ("smallcrush --tests 1-3 --job 4", "no job 4"),
        ("smallcrush --bits 2^30", "rabbit"),
        ("rabbit --bits 2^15", "2^16"),
        ("rabbit --bits 2^20 --tests 23", "2^26"),
        ("smallcrush --word cipher", "cipher"),
        ("smallcrush --exponent 4", "exponent"),
        ("smallcrush --stdin --seed 1", "--stdin"),
        ("smallcrush --rows /dev/null/rows", "/dev/null/rows"),
    ] {
        refused(&format!("rsarng-testu01 {options}"), cause);
    }
}
