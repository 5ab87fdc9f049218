//! Runs a suite, and holds it to the contract.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{ChildStdout, Command, Output, Stdio};
use std::sync::LazyLock;
use std::{env, fs, thread};

use rsarng_verdict::{Job, Rows, Verdict, parse_jobs};

/// Message i is m + i, and its cube's third differences are constant.
pub const WEAK: &str = "--seed 1 --lanes 1 --exponent 3 --constant-skip 1";
/// Weaker still, for short runs of Alphabit and the STS, which pass [`WEAK`].
pub const COUNTER: &str = "--seed 1 --lanes 1 --exponent 1 --constant-skip 1";

/// A path from this crate's folder.
pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn recorded(name: &str) -> PathBuf {
    path("tests/recorded").join(name)
}

/// The `rsarng` program. `cargo test --workspace` has built it; with `-p` it may be missing.
pub fn rsarng() -> &'static Path {
    static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
        let program = Path::new(env!("CARGO_BIN_EXE_rsarng-testu01")).with_file_name("rsarng");
        if !program.is_file() {
            let mut cargo = Command::new(env!("CARGO"));
            cargo.args(["build", "--package", "rsarng"]);
            cargo.args((!cfg!(debug_assertions)).then_some("--release"));
            assert!(cargo.status().unwrap().success());
        }
        program
    });
    &PROGRAM
}

/// A command from a line of plain words. The first names a script, or this crate's program.
pub fn command(line: &str) -> Command {
    let mut words = line.split_whitespace();
    let mut command = Command::new(match words.next().unwrap() {
        "rsarng-testu01" => env!("CARGO_BIN_EXE_rsarng-testu01").into(),
        script => path("../scripts").join(script),
    });
    command.args(words).env("RSARNG", rsarng());
    command.env_remove("NIST_STS_ASSESS");
    command.env_remove("PRACTRAND_RNG_TEST");
    command
}

/// A pipe from `rsarng stream`.
pub fn stream(options: &str) -> ChildStdout {
    let mut producer = Command::new(rsarng());
    producer.args(["stream", "--quiet"]);
    producer.args(options.split_whitespace());
    let mut child = producer.stdout(Stdio::piped()).spawn().unwrap();
    let pipe = child.stdout.take().unwrap();
    thread::spawn(move || child.wait());
    pipe
}

pub struct Run {
    pub stdout: String,
    pub rows: Rows,
}

impl Run {
    pub fn last_line(&self) -> &str {
        self.stdout.lines().last().unwrap_or_default()
    }

    #[track_caller]
    pub fn says(&self, text: &str) {
        assert!(self.last_line().contains(text), "{}", self.stdout);
    }
}

/// Runs a suite, whose last line, exit status and rows file must all give `verdict`.
#[track_caller]
pub fn expect(verdict: Verdict, command: &mut Command) -> Run {
    let dir = tempfile::tempdir().unwrap();
    let file = dir.path().join("the rows.tsv");
    let output = with_rows(command, &file).output().unwrap();
    let stdout = ends_with(verdict, &output);
    let rows: Rows = fs::read_to_string(file).unwrap().parse().unwrap();
    assert_eq!(rows.verdict, verdict);
    Run { stdout, rows }
}

/// Adds `--rows`, which a script wants before its `--`. A command that has `--` is rebuilt, so it
/// must not have been given an input.
fn with_rows<'a>(command: &'a mut Command, file: &Path) -> &'a mut Command {
    if !command.get_args().any(|argument| argument == "--") {
        return command.arg("--rows").arg(file);
    }
    let mut rebuilt = Command::new(command.get_program());
    rebuilt.arg("--rows").arg(file).args(command.get_args());
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => rebuilt.env(name, value),
            None => rebuilt.env_remove(name),
        };
    }
    if let Some(dir) = command.get_current_dir() {
        rebuilt.current_dir(dir);
    }
    *command = rebuilt;
    command
}

/// Checks the last line and the exit status, and returns stdout.
#[track_caller]
pub fn ends_with(verdict: Verdict, output: &Output) -> String {
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    let shown = format!("{stdout}{}", String::from_utf8_lossy(&output.stderr));
    let last = stdout.lines().last().unwrap_or_default();
    assert!(last.starts_with(&format!("{verdict}: ")), "{shown}");
    let status = match verdict {
        Verdict::Pass => 0,
        Verdict::Fail => 1,
        Verdict::Invalid => 3,
    };
    assert_eq!(output.status.code(), Some(status), "{shown}");
    stdout
}

/// The line must be refused as wrong usage, in words that include `cause`.
#[track_caller]
pub fn refused(line: &str, cause: &str) {
    let output = command(line).output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{line}: {stderr}");
    assert!(stderr.contains(cause), "{line}: {stderr}");
    assert!(output.stdout.is_empty(), "{line}");
}

pub fn jobs(line: &str) -> Vec<Job> {
    let output = command(line).arg("--list-jobs").output().unwrap();
    assert!(output.status.success());
    parse_jobs(&String::from_utf8_lossy(&output.stdout)).unwrap()
}

/// The number of jobs, and of their results.
pub fn size(line: &str) -> (usize, usize) {
    let jobs = jobs(line);
    (jobs.len(), jobs.iter().map(|job| job.results).sum())
}

/// Runs the recorded command in a shell, which must give the same p-values.
#[track_caller]
pub fn repeats(run: &Run) {
    assert!(run.stdout.contains(&run.rows.command), "{}", run.stdout);
    let dir = tempfile::tempdir().unwrap();
    let file = dir.path().join("rows");
    let line = match run.rows.command.split_once(" -- ") {
        Some((own, generator)) => format!("{own} --rows \"$0\" -- {generator}"),
        None => format!("{} --rows \"$0\"", run.rows.command),
    };
    let mut shell = Command::new("bash");
    shell.args(["-c", &line]).arg(&file).env("RSARNG", rsarng());
    ends_with(run.rows.verdict, &shell.output().unwrap());
    let again: Rows = fs::read_to_string(file).unwrap().parse().unwrap();
    assert_eq!(again, run.rows);
}

/// Says so past the harness's capture.
pub fn skipped(reason: &str) {
    let name = thread::current().name().unwrap_or_default().to_string();
    let _ = writeln!(io::stderr(), "SKIPPED {name}: {reason}");
}

/// The user's program that `variable` names.
pub fn given(variable: &str) -> Option<OsString> {
    let program = env::var_os(variable).filter(|program| !program.is_empty());
    if program.is_none() {
        skipped(&format!("{variable} is not set"));
    }
    program
}

pub fn has_dieharder() -> bool {
    let found = Command::new("dieharder").arg("-V").output().is_ok();
    if !found {
        skipped("dieharder is not installed");
    }
    found
}
