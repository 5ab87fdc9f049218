//! A run in progress, as its driver sees it.

use std::ops::ControlFlow;
use std::process::Command;
use std::sync::Arc;

use anyhow::Result;
use rsarng_verdict::{FAULT, Grade, Row};

use crate::child::{self, ChildOutcome, Feeder};
use crate::source::SourceStatus;
use crate::text::say;
use crate::{Demand, Facts, Input, Origin, SizedJob, Source, SourceSpec};

pub struct Run {
    /// What to run. A driver may add a job that its program ran unasked.
    pub jobs: Vec<SizedJob>,
    /// The suite's name and version, for the rows file. The driver sets it.
    pub version: String,
    pub origin: Origin,
    pub(crate) input: Input,
    /// Whether the caller counts on results: it gave `--job` or `--rows`.
    pub wants_rows: bool,
    /// A driver clears this if its task was not a test. The program then exits with 0.
    pub has_verdict: bool,
    /// A driver sets this if its child would read for ever. Its input then ends with the jobs' bytes.
    #[doc(hidden)]
    pub feeds_no_more_than_needed: bool,
    pub(crate) facts: &'static Facts,
    pub(crate) rows: Vec<Row>,
    pub(crate) status: Arc<SourceStatus>,
    pub(crate) feeder: Option<Feeder>,
    pub(crate) opened: bool,
}

impl Run {
    /// What is under test.
    #[doc(hidden)]
    pub fn source(&self) -> &SourceSpec {
        self.input.spec()
    }

    /// The jobs, in groups that each read one source in turn. A file is read from its start by
    /// each job, and anything else once by all.
    pub fn passes(&self) -> Vec<Vec<SizedJob>> {
        let together = if self.source().file().is_some() {
            1
        } else {
            usize::MAX
        };
        self.jobs.chunks(together).map(<[_]>::to_vec).collect()
    }

    /// The words for `jobs`. Call it once for each of the [`passes`](Self::passes).
    pub fn open(&mut self, jobs: &[SizedJob]) -> Result<Source> {
        self.open_source(jobs, true)
    }

    /// Likewise, for words that are only passed on and get no verdict: they may repeat.
    pub fn open_unwatched(&mut self, jobs: &[SizedJob]) -> Result<Source> {
        self.open_source(jobs, false)
    }

    fn open_source(&mut self, jobs: &[SizedJob], watched: bool) -> Result<Source> {
        let bytes = Demand::of(jobs).bytes;
        self.source().check_supply(bytes)?;
        let source = Source::open(&self.input, &self.status, bytes, watched)?;
        if !std::mem::replace(&mut self.opened, true) {
            let messages = self.status.messages();
            let mut notes = messages.notes.iter().chain(&messages.hint);
            notes.try_for_each(|note| say(&format!("note: {note}")))?;
        }
        Ok(source)
    }

    /// Runs `command` with the words for `jobs` on its standard input. They start anew if the
    /// source can; otherwise the child reads on where the last one stopped.
    ///
    /// `line` gets each line that the child prints, with [`ChildOutcome::delivered`] as known by then.
    pub fn feed(
        &mut self,
        jobs: &[SizedJob],
        mut command: Command,
        mut line: impl FnMut(&str, Option<u64>) -> Result<ControlFlow<()>>,
    ) -> Result<ChildOutcome> {
        let feeder = self.take_feeder(jobs)?;
        command.stdin(feeder.pipe.try_clone()?);
        let delivered = || feeder.delivered.get().copied();
        let mut outcome = child::run(command, &self.status, |text| line(text, delivered()))?;
        outcome.delivered = delivered();
        self.feeder = (!self.source().restarts()).then_some(feeder);
        self.status.check()?;
        Ok(outcome)
    }

    /// The bits in each of the numbers that the next [`feed`](Self::feed) will give: 8, 16, 32 or 64.
    #[doc(hidden)]
    pub fn word_bits(&mut self, jobs: &[SizedJob]) -> Result<u32> {
        self.feeder = Some(self.take_feeder(jobs)?);
        let is_in_step = |bits: &u32| *bits < 64 || self.source().discard.is_multiple_of(2);
        Ok(self
            .status
            .messages()
            .word_bits
            .filter(is_in_step)
            .unwrap_or(32))
    }

    fn take_feeder(&mut self, jobs: &[SizedJob]) -> Result<Feeder> {
        if let Some(feeder) = self.feeder.take() {
            return Ok(feeder);
        }
        let jobs = if self.source().restarts() {
            jobs
        } else {
            &self.jobs.clone()
        };
        let most = self
            .feeds_no_more_than_needed
            .then(|| Demand::of(jobs).bytes);
        Feeder::start(self.open(jobs)?, most.unwrap_or(u64::MAX))
    }

    /// Runs a child that gets its input by other means.
    pub fn execute(&self, command: Command, mut line: impl FnMut(&str)) -> Result<ChildOutcome> {
        child::run(command, &self.status, |text| {
            line(text);
            Ok(ControlFlow::Continue(()))
        })
    }

    /// Records a result that the suite's thresholds grade, and gives that grade.
    pub fn record(&mut self, job: &str, name: &str, p: f64) -> Grade {
        self.record_graded(job, name, p, Grade::Pass)
    }

    /// For a suite that stops at its first failure: the bytes that its results cover.
    #[doc(hidden)]
    pub fn record_length(&mut self, bytes: u64) {
        self.status.readings().length = Some(bytes);
    }

    /// Keeps lines of the suite's own table, which [`Definition::table`](crate::Definition) heads.
    #[doc(hidden)]
    pub fn record_table(&mut self, lines: impl IntoIterator<Item = Vec<String>>) {
        self.status.readings().table.extend(lines);
    }

    /// Records, beside a job's results, a finding that no sound source gives. It fails the run
    /// without a retest, and `text` goes into the verdict's line.
    #[doc(hidden)]
    pub fn record_fault(&mut self, job: &str, text: &str, p: f64) {
        self.record_graded(job, &format!("{FAULT}{text}"), p, Grade::Fail);
    }

    /// Records a result with the suite's own grade. It gets the worse of that and the thresholds'.
    pub fn record_graded(&mut self, job: &str, name: &str, p: f64, grade: Grade) -> Grade {
        let mut row = Row {
            suite: self.facts.name.into(),
            job: job.into(),
            name: name.into(),
            p,
            grade,
        };
        let grade = self.facts.grade(&row);
        row.grade = grade;
        self.rows.push(row);
        grade
    }
}
