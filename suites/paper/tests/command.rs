//! The program as its users run it.

mod common;

use std::fs;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Command, Stdio};

use common::chacha;
use rsarng_harness::testing::has;
use rsarng_verdict::{Grade, Rows, Verdict, parse_jobs};
use tempfile::tempdir;

/// The low words of a counter.
const SMALL_WORDS: &str =
    "--seed 0 --seeding shared --lanes 1 --exponent 1 --constant-skip 1 --word low";

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    #[track_caller]
    fn assert_ends(&self, status: i32, start: &str) {
        let last = self.stdout.lines().last().unwrap_or_default();
        assert!(last.starts_with(start), "{}{}", self.stdout, self.stderr);
        assert_eq!(self.status, status);
    }
}

fn run_with(folder: &Path, arguments: &str, mut input: impl Read, stdout: Stdio) -> Run {
    let mut child = Command::new(env!("CARGO_BIN_EXE_rsarng-paper-tests"))
        .args(arguments.split_whitespace())
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(stdout)
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // Endless input ends with a broken pipe.
    let _ = io::copy(&mut input, &mut child.stdin.take().unwrap());
    let output = child.wait_with_output().unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn run(folder: &Path, arguments: &str, input: impl Read) -> Run {
    run_with(folder, arguments, input, Stdio::piped())
}

fn rows(folder: &Path) -> Rows {
    fs::read_to_string(folder.join("rows"))
        .unwrap()
        .parse()
        .unwrap()
}

#[test]
fn a_sound_generator_passes_with_a_row_for_each_listed_job() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    let size = 167_772_160;
    let arguments = format!("--stdin --size {size} --rows rows --plot plot.svg");
    let listed = run(folder, &format!("{arguments} --list-jobs"), io::empty());
    let jobs = parse_jobs(&listed.stdout).unwrap();
    assert_eq!((jobs.len(), fs::read_dir(folder).unwrap().count()), (14, 0));

    run(folder, &arguments, chacha(1).take(14 * 4 * size)).assert_ends(0, "PASS: 14 results");
    let whole = rows(folder);
    assert_eq!(whole.verdict, Verdict::Pass);
    for (row, job) in whole.rows.iter().zip(&jobs) {
        assert_eq!(
            (&*row.suite, &row.job, &row.name),
            ("paper", &job.id, &job.name)
        );
    }
    assert!(folder.join("plot.svg").exists());

    // The second test had the second share of the words.
    let mut rest = chacha(1);
    io::copy(&mut rest.by_ref().take(4 * size), &mut io::sink()).unwrap();
    run(folder, &format!("{arguments} --job serial-2"), rest).assert_ends(0, "PASS: 1 result,");
    assert_eq!(rows(folder).rows, whole.rows[1..2]);
}

#[test]
fn the_recorded_command_repeats_the_run() {
    let folder = tempdir().unwrap();
    for arguments in ["--job poker --low-bits", "--job ising --lattice 8"] {
        let first = run(
            folder.path(),
            &format!("{arguments} --size 2^20 --rows rows"),
            chacha(2),
        );
        first.assert_ends(0, "PASS");
        let command = rows(folder.path()).command;
        let arguments = command.strip_prefix("rsarng-paper-tests").unwrap();
        assert_eq!(
            run(folder.path(), arguments, chacha(2)).stdout,
            first.stdout
        );
    }
}

#[test]
fn at_least_raises_only_the_tests_that_need_more() {
    let folder = tempdir().unwrap();
    let found = |arguments: &str, words: u64| {
        let arguments = format!("--stdin {arguments} --rows rows");
        run(folder.path(), &arguments, chacha(3).take(4 * words)).assert_ends(0, "PASS");
        rows(folder.path()).rows
    };
    for (job, words) in [("poker", 2_000_000), ("serial-3", 3_000_000)] {
        assert_eq!(
            found(&format!("--job {job} --at-least 2e6"), words),
            found(&format!("--job {job} --size {words}"), words)
        );
    }
}

#[test]
fn a_stuck_generator_fails_and_says_so() {
    let folder = tempdir().unwrap();
    let arguments = "--job ising --size 2e6 --rows rows";
    run(folder.path(), arguments, io::repeat(0xFF)).assert_ends(1, "FAIL: the source is stuck");
    assert_eq!(rows(folder.path()).rows[0].grade, Grade::Fail);
}

#[test]
fn a_hopeless_generator_is_still_plotted() {
    let folder = tempdir().unwrap();
    let arguments = format!("--job ising --size 2e6 --plot plot.svg {SMALL_WORDS}");
    run(folder.path(), &arguments, io::empty()).assert_ends(1, "FAIL: 1 of 1");
    has(
        &fs::read_to_string(folder.path().join("plot.svg")).unwrap(),
        "p = 0\n",
    );
}

#[test]
fn a_file_sets_the_size_and_tests_that_need_more_are_left_out() {
    let folder = tempdir().unwrap();
    let mut file = fs::File::create(folder.path().join("in")).unwrap();
    io::copy(&mut chacha(1).take(10_000_000), &mut file).unwrap();
    let whole = run(folder.path(), "--file in --rows rows", io::empty());
    whole.assert_ends(0, "PASS: 7 results");
    has(
        &whole.stdout,
        "; 7 tests left out for want of data (serial-3, ",
    );
    let whole = rows(folder.path());
    run(
        folder.path(),
        "--job gaps --size 2500000 --rows rows",
        chacha(1),
    )
    .assert_ends(0, "PASS");
    assert!(whole.rows.contains(&rows(folder.path()).rows[0]));
    run(folder.path(), "--file in --size 2^28", io::empty())
        .assert_ends(3, "INVALID: the file is too short");
}

#[test]
fn a_small_file_gets_a_smaller_lattice_unless_a_size_is_given() {
    let folder = tempdir().unwrap();
    let mut file = fs::File::create(folder.path().join("in")).unwrap();
    io::copy(&mut chacha(1).take(1 << 22), &mut file).unwrap();
    let fitted = run(folder.path(), "--file in", io::empty());
    fitted.assert_ends(0, "PASS: 5 results");
    has(&fitted.stdout, "--size 1048576 --lattice 10");
    run(folder.path(), "--file in --size 2^20", io::empty()).assert_ends(0, "PASS: 4 results");
}

#[test]
fn a_fit_that_is_too_good_fails() {
    let counter: Vec<u8> = (0..1u32 << 20)
        .flat_map(|i| (i << 12).to_le_bytes())
        .collect();
    let folder = tempdir().unwrap();
    run(
        folder.path(),
        "--job frequency --size 2^20 --rows rows",
        &counter[..],
    )
    .assert_ends(1, "FAIL");
    assert_eq!(rows(folder.path()).rows[0].p, 1.0);
}

#[test]
fn input_that_is_one_byte_short_is_invalid_and_leaves_the_old_plot() {
    let folder = tempdir().unwrap();
    let plot = folder.path().join("plot.svg");
    fs::write(&plot, "old").unwrap();
    let arguments = "--job ising --size 2e6 --rows rows --plot plot.svg";
    run(folder.path(), arguments, chacha(3).take(7_999_999)).assert_ends(
        3,
        "INVALID: the input ended after 7999999 bytes (8.0 MB), and the suite needs 8000000",
    );
    assert_eq!(rows(folder.path()).verdict, Verdict::Invalid);
    assert_eq!(fs::read_to_string(plot).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    run(folder.path(), "", io::empty()).assert_ends(3, "INVALID");
}

#[test]
fn only_the_ising_job_writes_the_plot() {
    let folder = tempdir().unwrap();
    let plot = folder.path().join("plot.svg");
    fs::write(&plot, "old").unwrap();
    let options = "--size 2e6 --plot plot.svg";
    run(folder.path(), &format!("--job gaps {options}"), chacha(4)).assert_ends(0, "PASS");
    assert_eq!(fs::read_to_string(&plot).unwrap(), "old");
    run(folder.path(), &format!("--job ising {options}"), chacha(4)).assert_ends(0, "PASS");
    let svg = fs::read_to_string(&plot).unwrap();
    assert!(svg.contains("16 × 16") && svg.contains("10⁻²") && !svg.contains("NaN"));
    assert!(svg.matches("<circle").count() > 30);
}

#[test]
fn the_options_select_the_jobs() {
    let jobs = |options: &str| {
        let listed = run(
            Path::new("."),
            &format!("--list-jobs {options}"),
            io::empty(),
        );
        parse_jobs(&listed.stdout).unwrap()
    };
    assert_eq!(jobs("--low-bits").len(), 10);
    assert_eq!(jobs("--job ising")[0].name, "Ising energy, 16 x 16");
    assert_eq!(jobs("--size 1e13")[13].name, "Ising energy, 128 x 128");
    assert_eq!(jobs("--lattice 128")[13].name, "Ising energy, 128 x 128");
}

#[test]
fn wrong_usage_names_the_cause_and_spares_the_files() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("rows"), "old").unwrap();
    for (arguments, cause) in [
        ("--size 1e6", "needs at least 167772160 words"),
        ("--size 0 --list-jobs", "too small"),
        ("--size 1048575 --job poker", "needs at least 1048576 words"),
        ("--size 1e15", "the most is 1e14"),
        ("--size many", "--size"),
        ("--size 1e9 --at-least 1e9", "cannot be used with"),
        ("--lattice 256", "job ising"),
        ("--lattice 15", "even number from 4 to 256"),
        ("--lattice 2", "even number from 4 to 256"),
        ("--job nope", "no job nope"),
        ("--job ising --low-bits", "no job"),
        ("--low-bits --plot plot.svg", "cannot be used with"),
        ("--plot missing/plot.svg", "cannot write missing/plot.svg"),
        ("--plot .", "directory"),
        ("--plot rows", "same file"),
    ] {
        let refused = run(
            folder.path(),
            &format!("{arguments} --rows rows"),
            io::empty(),
        );
        assert!(
            refused.stderr.contains(cause),
            "{arguments}: {}",
            refused.stderr
        );
        assert_eq!((refused.status, &*refused.stdout), (2, ""));
    }
    assert_eq!(
        fs::read_to_string(folder.path().join("rows")).unwrap(),
        "old"
    );
    assert_eq!(
        run(folder.path(), "--rows missing/rows", io::empty()).status,
        2
    );
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_invalid() {
    let (here, job) = (Path::new("."), "--job ising --size 2e6");
    for option in ["--rows", "--plot"] {
        run(here, &format!("{job} {option} /dev/full"), chacha(5))
            .assert_ends(3, "INVALID: cannot write /dev/full");
    }
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    let unread = run_with(here, job, chacha(5), writer.into());
    assert!(unread.stderr.contains("cannot write standard output"));
    assert_eq!(unread.status, 3);
}
