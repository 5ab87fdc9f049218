//! The checkout and the programs that runs are made with.

use std::path::PathBuf;
use std::process::Command;

use rsarng_harness::dependant;
use rsarng_verdict::{Program, Suite};

pub struct Bench {
    pub root: PathBuf,
    /// `rsarng-check`. The suites' own programs are beside it.
    pub check: PathBuf,
    /// The processes to run at once.
    pub jobs: usize,
    pub commit: String,
}

impl Bench {
    /// The folder of unfinished work, which git ignores.
    pub fn work(&self, name: &str) -> PathBuf {
        self.root.join("evidence/work").join(name)
    }

    /// The command that runs `suite` alone, to which its options can be added.
    pub fn alone(&self, suite: Suite) -> Command {
        let beside = |name| dependant(&self.check.with_file_name(name));
        let name = suite.facts().name;
        let (mut command, arguments): (_, &[&str]) = match suite.entry().program {
            Program::TestU01 => (beside("rsarng-testu01"), &[name]),
            Program::Paper => (beside("rsarng-paper-tests"), &[]),
            Program::Own(_) => (dependant(&self.check), &["suite", name]),
        };
        command.args(arguments);
        command
    }
}
