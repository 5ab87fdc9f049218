//! What the three scripts share.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};
use std::thread;

use rsarng_verdict::Verdict::{Fail, Invalid, Pass};

use crate::harness::*;

const SCRIPTS: [&str; 3] = ["dieharder.sh", "nist-sts.sh", "practrand.sh"];

#[test]
fn wrong_usage_is_refused_with_the_cause() {
    for script in SCRIPTS {
        for (options, cause) in [
            ("--job", "value is required"),
            ("--job 015", "no job 015"),
            ("--stdin=yes", "unexpected value"),
            ("--stdin -- --seed 1", "--stdin"),
            ("-- --exponent 4", "exponent"),
            ("-- --bytes=1K", "the suite decides"),
            ("-- --word double", "tests bits"),
            ("-- --word=cipher", "tests bits"),
            ("--rows /dev/null/rows", "cannot write"),
        ] {
            refused(&format!("{script} {options}"), cause);
        }
    }
}

#[test]
fn a_missing_program_is_invalid() {
    expect(Invalid, &mut command("nist-sts.sh --job all")).says("--assess");
    expect(Invalid, &mut command("nist-sts.sh --assess /dev/null")).says("cannot run");
    expect(Invalid, &mut command("practrand.sh --rng-test=./absent")).says("cannot run");
    let mut lost = command("dieharder.sh");
    has(
        &ends_with(
            Invalid,
            &lost.env("RSARNG_CHECK", "./absent").output().unwrap(),
        ),
        "rsarng-check is missing",
    );
    expect(
        Invalid,
        command("rsarng-check suite dieharder").env("PATH", ""),
    )
    .says("dieharder is missing");
}

/// Each suite, with a program that would never end.
fn hanging() -> [Command; 3] {
    let stand_in = path("tests/stand-ins/endless");
    SCRIPTS.map(|script| {
        let mut suite = command(script);
        let search = std::env::var("PATH").unwrap();
        suite.env(
            "PATH",
            format!("{}:{search}", path("tests/stand-ins/hanging").display()),
        );
        suite
            .env("NIST_STS_ASSESS", &stand_in)
            .env("PRACTRAND_RNG_TEST", &stand_in);
        suite.args((script == "nist-sts.sh").then_some("--sequences=55"));
        suite
    })
}

#[test]
fn a_stuck_source_fails_every_suite_whatever_its_program_would_do() {
    for byte in [0, 0x55, 0xFF] {
        for mut suite in hanging() {
            expect(Fail, suite.arg("--stdin").stdin(endless(&[byte]))).says("stuck");
        }
    }
}

#[test]
fn a_generator_that_crashes_is_invalid_even_if_the_suite_finished() {
    let mut suite = command("practrand.sh --length 2M");
    suite.env("PRACTRAND_RNG_TEST", path("tests/stand-ins/dieharder"));
    suite.env("RECORDED", recorded("practrand-good.txt"));
    expect(Invalid, suite.env("RSARNG", "false")).says("rsarng stream stopped");
}

#[test]
fn installed_scripts_find_the_program_of_their_prefix() {
    let prefix = tempfile::tempdir().unwrap();
    let line =
        "mkdir -p bin share/rsarng && cp -R \"$0\" share/rsarng && ln -s \"$RSARNG_CHECK\" bin &&
        unset RSARNG_CHECK && share/rsarng/scripts/practrand.sh --list-jobs";
    let mut shell = in_workspace("sh");
    shell
        .args(["-c", line])
        .arg(script(""))
        .env("CARGO_TARGET_DIR", "none");
    let output = shell.current_dir(&prefix).output().unwrap();
    has(
        &String::from_utf8_lossy(&output.stdout),
        "PractRand to 1048576 KiB",
    );
}

#[test]
fn copies_run_side_by_side_from_awkward_paths() {
    if !installed("dieharder") {
        return;
    }
    let dir = tempfile::tempdir().unwrap();
    let home = dir.path().join("it's $HOME = a \\t b");
    let scratch = home.join("tmp");
    fs::create_dir_all(&scratch).unwrap();
    // By another process: a file that this one had open for writing might refuse to run.
    let mut copy = Command::new("cp");
    copy.arg("-R").arg(script("")).arg(&home);
    assert!(copy.status().unwrap().success());

    let run = || {
        let mut suite = in_workspace(home.join("scripts/dieharder.sh"));
        suite.args(["--job", "8", "--", "--seed", "1"]);
        suite.env("RSARNG", program("rsarng")).env("TMPDIR", "tmp");
        expect(Pass, suite.current_dir(&home))
    };
    let runs = thread::scope(|scope| [scope.spawn(run), scope.spawn(run)].map(|t| t.join()));
    let [first, second] = runs.map(Result::unwrap);
    assert_eq!(first.rows, second.rows);
    assert_eq!(scratch.read_dir().unwrap().count(), 0);
    repeats(&first);
}

#[test]
fn the_printed_command_repeats_a_run_with_a_drawn_seed() {
    let dir = tempfile::tempdir().unwrap();
    let run = |command: &mut Command| {
        let output = command
            .env("RSARNG", program("rsarng"))
            .current_dir(&dir)
            .output();
        let stdout = String::from_utf8(output.unwrap().stdout).unwrap();
        (stdout, fs::read(dir.path().join("input")).unwrap())
    };
    let line = "nist-sts.sh --sequences 1 --bits 128 -o input";
    let (stdout, first) = run(&mut command(line));
    assert_ne!(run(&mut command(line)).1, first);
    let repeat = stdout
        .lines()
        .find_map(|line| line.strip_prefix("To repeat: "));
    assert_eq!(
        run(in_workspace("bash").args(["-c", repeat.unwrap()])).1,
        first
    );
}

#[test]
fn a_signal_leaves_no_process_no_file_and_no_old_verdict() {
    // Ctrl-C reaches the whole group; `kill` reaches the script alone.
    for (fatal, sign) in [(libc::SIGINT, -1), (libc::SIGTERM, 1)] {
        for mut suite in hanging() {
            let (dir, rows) = (tempfile::tempdir().unwrap(), tempfile::NamedTempFile::new());
            let rows = rows.unwrap();
            fs::write(&rows, "an earlier run's rows").unwrap();
            suite
                .arg("--rows")
                .arg(rows.path())
                .env("TMPDIR", dir.path());
            let mut child = interruptible(&mut suite)
                .process_group(0)
                .stdout(Stdio::piped())
                .spawn()
                .unwrap();
            let mut stdout = BufReader::new(child.stdout.take().unwrap());
            let mut text = String::new();
            while !text.contains("Running") {
                assert_ne!(stdout.read_line(&mut text).unwrap(), 0, "{text}");
            }

            let id = child.id() as i32;
            signal(sign * id, fatal);
            let ended = child.wait().unwrap();
            let survivors = signal(-id, libc::SIGKILL);
            stdout.read_to_string(&mut text).unwrap();
            assert!(!survivors, "{text}");
            assert_eq!(ended.signal(), Some(fatal), "{text}");
            assert!(text.ends_with("\nINVALID: interrupted\n"), "{text}");
            assert_eq!(dir.path().read_dir().unwrap().count(), 0);
            assert_eq!(fs::read(&rows).unwrap(), b"");
        }
    }
}

#[test]
fn a_closed_stdout_ends_a_long_run() {
    for mut suite in hanging() {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            suite.stdout(writer).output().unwrap().status.code(),
            Some(3)
        );
    }
}
