//! What the three scripts share.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use rsarng_verdict::Verdict::{Invalid, Pass};

use crate::harness::*;

const SCRIPTS: [&str; 3] = ["dieharder.sh", "nist-sts.sh", "practrand.sh"];

#[test]
fn wrong_usage_is_refused_with_the_cause() {
    for script in SCRIPTS {
        for (options, cause) in [
            ("--seed 1", "after --"),
            ("--job", "needs a value"),
            ("--job 015", "no job 015"),
            ("--stdin=yes", "takes no value"),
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
    expect(Invalid, &mut command("nist-sts.sh")).says("--assess");
    expect(Invalid, &mut command("nist-sts.sh --assess /dev/null")).says("cannot run");
    expect(Invalid, &mut command("practrand.sh --rng-test=./absent")).says("cannot run");
    for script in SCRIPTS {
        expect(Invalid, command(script).env("RSARNG", "./absent")).says("RSARNG");
    }
}

#[test]
fn a_generator_that_crashes_is_invalid_even_if_the_suite_finished() {
    let mut suite = command("practrand.sh --length 2M");
    suite.env("PRACTRAND_RNG_TEST", path("tests/stand-ins/dieharder"));
    suite.env("RECORDED", recorded("practrand-good.txt"));
    suite.env("RSARNG", path("tests/stand-ins/rsarng"));
    expect(Invalid, suite.env("REAL_RSARNG", rsarng())).says("rsarng stream stopped");
}

#[test]
fn copies_run_side_by_side_from_awkward_paths() {
    if !has_dieharder() {
        return;
    }
    let dir = tempfile::tempdir().unwrap();
    let home = dir.path().join("it's $HOME = a \\t b");
    let scratch = home.join("tmp");
    fs::create_dir_all(&scratch).unwrap();
    // By another process: a file that this one had open for writing might refuse to run.
    let mut copy = Command::new("cp");
    copy.arg("-R").arg(path("../scripts")).arg(&home);
    assert!(copy.status().unwrap().success());

    let run = || {
        let mut suite = Command::new(home.join("scripts/dieharder.sh"));
        suite.args(["--job", "8", "--", "--seed", "1"]);
        suite.env("RSARNG", rsarng()).env("TMPDIR", "tmp");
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
        let output = command.env("RSARNG", rsarng()).current_dir(&dir).output();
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
        run(Command::new("bash").args(["-c", repeat.unwrap()])).1,
        first
    );
}

fn kill(arguments: &str) -> bool {
    let line = format!("kill {arguments} 2>/dev/null");
    let status = Command::new("bash").args(["-c", &line]).status();
    status.unwrap().success()
}

#[test]
fn a_signal_leaves_no_process_no_file_and_no_old_verdict() {
    let stand_in = path("tests/stand-ins/endless");
    // Ctrl-C reaches the whole group; `kill` reaches the script alone.
    for (signal, group) in [(2, "-"), (15, "")] {
        for script in ["nist-sts.sh --sequences 55", "practrand.sh"] {
            let (dir, rows) = (tempfile::tempdir().unwrap(), tempfile::NamedTempFile::new());
            let rows = rows.unwrap();
            fs::write(&rows, "an earlier run's rows").unwrap();
            let mut suite = command(script);
            suite
                .arg("--rows")
                .arg(rows.path())
                .env("TMPDIR", dir.path());
            suite.env("NIST_STS_ASSESS", &stand_in);
            suite.env("PRACTRAND_RNG_TEST", &stand_in);
            // A shell cannot catch a signal that it inherits as ignored, as under `cargo test &`.
            // SAFETY: signal() may be called between fork and exec.
            unsafe {
                suite.pre_exec(|| {
                    libc::signal(libc::SIGINT, libc::SIG_DFL);
                    Ok(())
                });
            }
            let mut child = suite
                .process_group(0)
                .stdout(Stdio::piped())
                .spawn()
                .unwrap();
            let mut stdout = BufReader::new(child.stdout.take().unwrap());
            let mut text = String::new();
            while !text.contains("Running") {
                assert_ne!(stdout.read_line(&mut text).unwrap(), 0, "{text}");
            }

            // bash can miss a signal that arrives just as it forks, so one a second, as a user would.
            let id = child.id();
            let ended = (0..1000).find_map(|tick| {
                if tick % 50 == 0 {
                    kill(&format!("-{signal} -- {group}{id}"));
                }
                thread::sleep(Duration::from_millis(20));
                child.try_wait().unwrap()
            });
            let survivors = kill(&format!("-KILL -- -{id}"));
            child.wait().unwrap();
            stdout.read_to_string(&mut text).unwrap();
            assert!(!survivors, "{script}");
            assert_eq!(ended.unwrap().signal(), Some(signal), "{text}");
            assert!(text.ends_with("\nINVALID: interrupted\n"), "{text}");
            assert_eq!(dir.path().read_dir().unwrap().count(), 0);
            assert_eq!(fs::read(&rows).unwrap(), b"");
        }
    }
}

#[test]
fn a_closed_stdout_ends_a_long_run() {
    for line in ["rsarng-testu01 bigcrush --seed 1", "practrand.sh"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut suite = command(line);
        suite.env("PRACTRAND_RNG_TEST", path("tests/stand-ins/dieharder"));
        suite.env("RECORDED", recorded("practrand-bad.txt"));
        let output = suite.stdout(writer).output().unwrap();
        assert_eq!(output.status.code(), Some(3), "{line}");
    }
}
