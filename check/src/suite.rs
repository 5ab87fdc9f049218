//! The suites, and the commands that drive them.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::fresh::Start;
use crate::plan::Plan;
use crate::words::command_line;

pub const GENERATOR: &str = "rsarng";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Suite {
    Smallcrush,
    Crush,
    Bigcrush,
    Dieharder,
    Nist,
    Practrand,
    Paper,
}

impl fmt::Display for Suite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl Suite {
    /// TestU01 has the generator built in; the others read `rsarng stream`.
    pub fn is_testu01(self) -> bool {
        matches!(self, Suite::Smallcrush | Suite::Crush | Suite::Bigcrush)
    }

    /// The file name of the program that keeps the contract for this suite.
    pub fn program(self) -> &'static str {
        match self {
            Suite::Smallcrush | Suite::Crush | Suite::Bigcrush => "rsarng-testu01",
            Suite::Dieharder => "dieharder.sh",
            Suite::Nist => "nist-sts.sh",
            Suite::Practrand => "practrand.sh",
            Suite::Paper => "rsarng-paper-tests",
        }
    }
}

/// How to call a suite on one machine. No part of it changes a result.
pub struct Tools {
    pub suite: Suite,
    pub program: String,
    pub generator: String,
    /// `--assess` or `--rng-test`, with its path.
    pub suite_paths: Vec<String>,
    /// `--threads` and `--kernel`.
    pub tuning: Vec<String>,
}

/// A job's processes: each is a program and its arguments.
pub struct Pipeline {
    /// Feeds `suite`, where that does not start the generator itself.
    pub producer: Option<Vec<String>>,
    pub suite: Vec<String>,
}

impl Tools {
    /// The programs by their names alone, for records that outlive this machine.
    pub fn portable(suite: Suite) -> Tools {
        Tools {
            suite,
            program: suite.program().into(),
            generator: GENERATOR.into(),
            suite_paths: Vec::new(),
            tuning: Vec::new(),
        }
    }

    /// The suite's program with `options`.
    pub fn call(&self, options: &[String]) -> Vec<String> {
        let mut words = vec![self.program.clone()];
        words.extend(self.suite.is_testu01().then(|| self.suite.to_string()));
        [&words, &self.suite_paths, options].concat()
    }

    /// Runs `job` on the data at `start`. `outputs` are the options that name files to write.
    pub fn pipeline(&self, plan: &Plan, job: &str, start: Start, outputs: &[String]) -> Pipeline {
        let mut suite = self.call(&plan.suite_options);
        suite.extend(["--job".into(), job.into()]);
        suite.extend_from_slice(outputs);
        let stream = [plan.generator.arguments(start), self.tuning.clone()].concat();
        let mut producer = None;
        if self.suite == Suite::Paper {
            producer = Some([vec![self.generator.clone(), "stream".into()], stream].concat());
        } else {
            suite.extend((!self.suite.is_testu01()).then(|| "--".into()));
            suite.extend(stream);
        }
        Pipeline { producer, suite }
    }
}

impl fmt::Display for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(producer) = &self.producer {
            write!(f, "{} | ", command_line(producer))?;
        }
        f.write_str(&command_line(&self.suite))
    }
}
