//! The commands that run a plan's jobs, and where their programs are.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rsarng_harness::programs::{search_path, variable, within};
use rsarng_harness::text::{command_line, flag, option};
use rsarng_verdict::{Program, Suite};

use super::{Plan, PlannedJob, Start, Subject};
use crate::suite::front;

const OWN: &str = env!("CARGO_PKG_NAME");

/// How to run a job. To be run, it must be made from the plan of this command line. A folder may
/// come from anyone, so a call made from its plan is only ever shown.
#[derive(Clone)]
pub struct Call {
    /// The program and its first arguments.
    program: Vec<String>,
    options: Vec<String>,
    shortcut: Option<&'static str>,
    subject: Subject,
    /// Options that change no result.
    pub locations: Vec<String>,
    pub tuning: Vec<String>,
    has_dashes: bool,
}

impl Call {
    /// With the program by its name alone, for records that outlive this machine.
    pub fn portable(plan: &Plan) -> Call {
        let name = plan.suite.to_string();
        let program = match plan.suite.entry().program {
            Program::TestU01 => vec!["rsarng-testu01".into(), name],
            Program::Paper => vec!["rsarng-paper-tests".into()],
            Program::Own(_) => vec![OWN.into(), "suite".into(), name],
        };
        Call {
            program,
            options: plan.suite_options.clone(),
            shortcut: front(plan.suite).shortcut,
            subject: plan.generator.clone(),
            locations: Vec::new(),
            tuning: Vec::new(),
            has_dashes: false,
        }
    }

    /// With the program as it is on this machine.
    pub fn located(plan: &Plan) -> Result<Call> {
        let mut call = Call::portable(plan);
        let chosen = Vec::from_iter(variable("RSARNG_SUITES"));
        let path = match stand_in(plan.suite, &chosen) {
            Some(script) => {
                call.program.truncate(1);
                call.has_dashes = true;
                script
            }
            None if call.program[0] == OWN => own_path()?,
            None => {
                let name = &call.program[0];
                let beside = Vec::from_iter(own_path()?.parent().map(Path::to_owned));
                within(&[chosen, beside, search_path()].concat(), name.as_ref()).with_context(|| {
                    format!(
                        "{name} is missing: it is not in RSARNG_SUITES, beside {OWN} or in PATH. \
                         Run `make install` in a checkout, or `cargo install` its package"
                    )
                })?
            }
        };
        let unusable = || format!("the path {} is not valid UTF-8", path.display());
        call.program[0] = path.to_str().with_context(unusable)?.into();
        Ok(call)
    }

    /// As the user would type it: without the program's folder, where `PATH` leads there.
    pub fn as_typed(&self) -> Call {
        let (mut call, path) = (self.clone(), Path::new(&self.program[0]));
        let name = path.file_name().unwrap_or_default();
        if within(&search_path(), name.as_ref()).is_some_and(|found| found == path) {
            call.program[0] = name.display().to_string();
        }
        call
    }

    /// The call for attempt `number`, which counts from 1.
    pub fn attempt(&self, number: usize) -> Call {
        let mut call = self.clone();
        call.options
            .retain(|word| number == 1 || Some(&**word) != self.shortcut);
        call
    }

    /// Asks for the list of jobs, or for the job `id` alone.
    pub fn listing(&self, id: Option<&String>) -> Vec<String> {
        let file = self
            .subject
            .file()
            .map(|_| self.subject.arguments(self.subject.start));
        let asked = [
            option("--job", id),
            file.unwrap_or_default(),
            flag("--list-jobs", true),
        ];
        [
            &self.program[..],
            &self.locations,
            &self.options,
            &asked.concat(),
        ]
        .concat()
    }

    /// Runs `job` on the data at `start`. `outputs` are the options that name files to write.
    pub fn words(&self, job: &PlannedJob, start: Start, outputs: &[String]) -> Vec<String> {
        let mut subject = self.subject.clone();
        if let Some(view) = job.view {
            subject.take_view(view);
        }
        [
            &self.program[..],
            &self.locations,
            &self.options,
            &option("--job", Some(job.suite_id())),
            outputs,
            &flag("--", self.has_dashes),
            &subject.arguments(start),
            &self.tuning,
        ]
        .concat()
    }

    /// The same for people.
    pub fn line(&self, job: &PlannedJob, start: Start) -> String {
        command_line(&self.words(job, start, &[]))
    }
}

/// A script in `RSARNG_SUITES`, which takes the place of `rsarng-check suite`.
fn stand_in(suite: Suite, folders: &[PathBuf]) -> Option<PathBuf> {
    match suite.entry().program {
        Program::Own(script) => within(folders, script?.as_ref()),
        _ => None,
    }
}

pub fn own_path() -> Result<PathBuf> {
    env::current_exe().with_context(|| format!("{OWN} cannot find its own program"))
}
