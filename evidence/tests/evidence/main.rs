mod claims;
mod compare;
mod judge;
mod margin;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use rsarng_harness::testing::program;
use tempfile::TempDir;

const FOLDERS: [&str; 2] = ["evidence/judge", "evidence/records"];

fn real(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)
}

struct Checkout(TempDir);

impl Checkout {
    fn new(claims: &str) -> Checkout {
        // This may replace the programs, so it comes before any of them runs.
        program("rsarng-check");
        let checkout = Checkout(tempfile::tempdir().unwrap());
        for folder in FOLDERS {
            fs::create_dir_all(checkout.0.path().join(folder)).unwrap();
        }
        checkout.write("evidence/claims.toml", claims);
        checkout
    }

    /// A copy of the project's lists and records.
    fn of_the_records() -> Checkout {
        let copy = Checkout::new(include_str!("../../claims.toml"));
        for folder in FOLDERS {
            for entry in fs::read_dir(real(folder)).unwrap().map(Result::unwrap) {
                let to = copy.0.path().join(folder).join(entry.file_name());
                fs::copy(entry.path(), to).unwrap();
            }
        }
        copy
    }

    #[track_caller]
    fn edit(&self, name: &str, old: &str, new: &str) {
        self.has(name, old);
        self.write(name, &self.read(name).replace(old, new));
    }

    /// Runs the program with these arguments, on the workspace's suites.
    fn run(&self, arguments: &str) -> Output {
        let mut command = self.command();
        command.args(arguments.split(' ')).arg("--check");
        command.arg(program("rsarng-check")).output().unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    /// Through a child, or another test's fork could hold the script open for writing as it starts.
    fn script(&self, name: &str, text: &str) {
        let mut shell = Command::new("sh");
        shell.args(["-c", "printf %s \"$1\" >$0 && chmod +x $0", name, text]);
        assert!(shell.current_dir(&self.0).status().unwrap().success());
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    #[track_caller]
    fn has(&self, name: &str, part: &str) {
        let text = self.read(name);
        assert!(text.contains(part), "{name} lacks {part:?}:\n{text}");
    }

    fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rsarng-evidence"));
        command.current_dir(&self.0);
        command
    }

    fn gather(&self, check: impl AsRef<Path>) -> Output {
        let mut command = self.command();
        command.arg("--check").arg(check.as_ref()).output().unwrap()
    }

    fn margin(&self, rng_test: impl AsRef<Path>) -> Output {
        let mut command = self.command();
        command.env("PRACTRAND_RNG_TEST", rng_test.as_ref());
        command.output().unwrap()
    }
}

#[track_caller]
fn succeeds(output: Output) {
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}");
}

#[track_caller]
fn refuses(output: Output, cause: &str) {
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        !output.status.success() && errors.contains(cause),
        "{errors}"
    );
}

fn claim(title: &str, runs: &[&str]) -> String {
    let runs = Vec::from_iter(runs.iter().map(|run| format!("{{ {run} }}"))).join(", ");
    format!("[[claims]]\ntitle = '{title}'\nnote = ''\nruns = [{runs}]\n")
}

#[test]
fn the_pages_are_current() {
    let copy = Checkout::of_the_records();
    succeeds(copy.command().arg("--page").output().unwrap());
    for name in [
        "docs/studies/evidence.md",
        "docs/studies/judge.md",
        "docs/studies/margin.md",
        "docs/studies/rivals.md",
        "evidence/records/margin.svg",
    ] {
        assert!(
            copy.read(name) == fs::read_to_string(real(name)).unwrap(),
            "{name} is stale: cargo run -p rsarng-evidence -- --page"
        );
    }
}
