//! An attempt in flight: from its process to its record.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, ExitStatus, Stdio};
use std::time::{Instant, SystemTime};

use anyhow::{Context, Result};
use rsarng_harness::outputs::cannot_write;
use rsarng_harness::text::option;
use rsarng_harness::{Ended, Group, Input, Process, StatusFile};
use rsarng_verdict::{Grade, Rows, Verdict};
use tempfile::TempDir;

use crate::folder::{Folder, replace};
use crate::plan::attempt::{Attempt, words_used};
use crate::plan::{Call, Grader, PlannedJob, Start, Task, own_path};

const NO_CONCLUSION: &str = "the suite reached no conclusion";

const ROWS: &str = "rows.tsv";
const PLOT: &str = "plot.svg";
const STATUS: &str = "status.json";

pub struct Running {
    pub task: Task,
    pub number: usize,
    pub began: Instant,
    pub process: Process,
    /// The latest status file that was read.
    pub source: StatusFile,
    start: Start,
    began_at: SystemTime,
    scratch: TempDir,
}

impl Running {
    /// Starts the attempt that follows `earlier`.
    pub fn start(
        folder: &Folder,
        call: &Call,
        input: &Input,
        group: &Group,
        task: Task,
        earlier: &[Attempt],
    ) -> Result<Running> {
        let (plan, number) = (&folder.plan, earlier.len() + 1);
        let (job, start) = (
            plan.job(task),
            plan.start(task, number, words_used(earlier)),
        );
        let call = call.attempt(number);
        let scratch = folder.scratch(task)?;
        let output = |name: &str, file: &str, wanted: bool| {
            option(
                name,
                wanted.then(|| scratch.path().join(file).display().to_string()),
            )
        };
        let outputs = [
            output("--rows", ROWS, true),
            output("--plot", PLOT, plan.suite.figure == Some(job.suite_id())),
            output("--status", STATUS, true),
        ];
        let mut log = folder.log(task, number)?;
        writeln!(log, "$ {}", call.line(job, start).replace('\n', " "))
            .with_context(|| cannot_write(&folder.log_path(task, number)))?;

        let words = call.words(job, start, &outputs.concat());
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).env("RSARNG_CHECK", own_path()?);
        command
            .stdin(Stdio::null())
            .stdout(log.try_clone()?)
            .stderr(log);
        input.lend(&mut command)?;
        Ok(Running {
            task,
            number,
            began: Instant::now(),
            began_at: SystemTime::now(),
            process: group.spawn(command)?,
            source: StatusFile::default(),
            start,
            scratch,
        })
    }

    pub fn read_status(&self) -> Option<StatusFile> {
        StatusFile::read(&self.scratch.path().join(STATUS))
    }

    /// Writes the attempt into the folder, whatever came of it.
    pub fn record(self, folder: &Folder, ended: Ended) -> Result<Attempt> {
        let (plan, task, number) = (&folder.plan, self.task, self.number);
        let job = plan.job(task);
        let text = fs::read_to_string(self.scratch.path().join(ROWS));
        let mut rows: Option<Rows> = text.ok().and_then(|text| text.parse().ok());
        for row in rows.iter_mut().flat_map(|file| &mut file.rows) {
            if row.job == job.suite_id() {
                row.job = job.id.clone();
            }
        }
        let problem = problem(&folder.grader, job, ended.status, rows.as_ref());
        let (suite_version, rows) = rows
            .map(|file| (file.version, file.rows))
            .unwrap_or_default();
        let began = self.began_at.duration_since(SystemTime::UNIX_EPOCH);
        let source = self.read_status();
        let may_overlap = plan.generator.is_foreign() && plan.generator.file().is_none();
        let windows = source.as_ref().filter(|_| may_overlap);
        let mut attempt = Attempt {
            run: plan.fingerprint(),
            start: self.start,
            suite_version,
            began: began.unwrap_or_default().as_secs_f64(),
            wall_seconds: self.began.elapsed().as_secs_f64(),
            cpu_seconds: ended.cpu_seconds,
            bytes_read: source.as_ref().map(|source| source.status.bytes_read),
            data: source.as_ref().and_then(|source| source.data),
            length: source.as_ref().and_then(|source| source.length),
            table: source
                .as_ref()
                .map(|it| it.table.clone())
                .unwrap_or_default(),
            windows: windows.map(|it| it.windows.clone()).unwrap_or_default(),
            problem,
            detail: String::new(),
            rows,
        };
        if let Some(problem) = &mut attempt.problem {
            attempt.detail = last_words(&folder.log_path(task, number));
            // The summary is fit to publish, so it takes no text that could hold a path.
            let said = [
                Some(attempt.detail.clone()),
                source.and_then(|it| it.problem),
            ];
            let is_fit = |text: &String| !text.is_empty() && !text.contains('/');
            if let Some(said) = said.into_iter().flatten().find(is_fit)
                && problem == NO_CONCLUSION
            {
                *problem = said;
            }
        } else if let Ok(plot) = fs::read(self.scratch.path().join(PLOT)) {
            replace(&self.plot_path(folder), &plot)?;
        }
        folder.record(task, number, &attempt)?;
        Ok(attempt)
    }

    fn plot_path(&self, folder: &Folder) -> PathBuf {
        let plan = &folder.plan;
        folder.path.join(match (self.task.repeat, self.number) {
            (1, 1) => format!("{}.svg", plan.job(self.task).id),
            _ => plan.attempt_key(self.task, self.number) + ".svg",
        })
    }
}

/// What is wrong with the outcome of a job, if anything. A suite's word is not taken on trust: its
/// status, its verdict and its rows must all agree.
fn problem(
    grader: &Grader,
    job: &PlannedJob,
    status: ExitStatus,
    rows: Option<&Rows>,
) -> Option<String> {
    let code = status.code().map(|code| ExitCode::from(code as u8));
    let verdicts = [Verdict::Pass, Verdict::Fail, Verdict::Invalid];
    let Some(verdict) = verdicts.into_iter().find(|&it| code == Some(it.into())) else {
        return Some(format!("the suite ended with {status}"));
    };
    let any = |grade| rows.is_some_and(|file| file.rows.iter().any(|row| row.grade == grade));
    // A job has no verdict by itself if nothing in it counts, or if it needs a retest. It is done
    // all the same.
    let is_open = any(Grade::Suspect) || (any(Grade::Ignored) && !any(Grade::Pass));
    if verdict == Verdict::Invalid && (!is_open || any(Grade::Invalid)) {
        return Some(NO_CONCLUSION.into());
    }
    let Some(file) = rows else {
        return Some("the suite left no complete rows file".into());
    };
    if file.verdict != verdict || any(Grade::Fail) != (verdict == Verdict::Fail) {
        return Some("the suite's exit status, verdict and rows disagree".into());
    }
    grader.problem(job, &file.rows)
}

/// The line of a log that best says why its last try broke off.
fn last_words(log: &Path) -> String {
    let bytes = fs::read(log).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    let lines = text
        .lines()
        .rev()
        .take_while(|line| !line.starts_with("$ "));
    let lines: Vec<&str> = lines.filter(|line| !line.trim().is_empty()).collect();
    let cause = lines.iter().find_map(|line| {
        line.strip_prefix("INVALID: ")
            .or(line.strip_prefix("error: "))
    });
    cause
        .or(lines.first().copied())
        .unwrap_or_default()
        .replace(char::is_control, " ")
}
