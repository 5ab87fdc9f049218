//! An attempt in flight: from its processes to its record.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Instant, SystemTime};

use anyhow::{Context, Result};
use rsarng_verdict::Rows;
use tempfile::TempDir;

use crate::attempt::{Attempt, problem};
use crate::folder::{Folder, replace};
use crate::plan::Task;
use crate::process::{Ended, Group, Process};
use crate::suite::{Suite, Tools};

const ROWS: &str = "rows.tsv";
const PLOT: &str = "plot.svg";

pub struct Running {
    pub task: Task,
    pub number: usize,
    pub began: Instant,
    began_at: SystemTime,
    /// The suite, then its producer if it has one.
    pub processes: Vec<Process>,
    scratch: TempDir,
}

impl Running {
    pub fn start(
        folder: &Folder,
        tools: &Tools,
        group: &Group,
        task: Task,
        number: usize,
    ) -> Result<Running> {
        let plan = &folder.plan;
        let job = &plan.job(task).id;
        let scratch = folder.scratch(task)?;
        let inside = |name: &str| scratch.path().join(name).display().to_string();
        let mut outputs = vec!["--rows".to_string(), inside(ROWS)];
        if plan.suite == Suite::Paper && job == "ising" {
            outputs.extend(["--plot".into(), inside(PLOT)]);
        }
        let start = plan.start(task, number);
        let mut log = folder.log(task, number)?;
        writeln!(log, "$ {}", tools.pipeline(plan, job, start, &[]))
            .with_context(|| format!("cannot write {}", folder.log_path(task, number).display()))?;
        let command = |words: &[String]| -> io::Result<Command> {
            let mut command = Command::new(&words[0]);
            command
                .args(&words[1..])
                .env("RSARNG", &tools.generator)
                .stdin(Stdio::null());
            command.stdout(log.try_clone()?).stderr(log.try_clone()?);
            Ok(command)
        };

        let (began, began_at) = (Instant::now(), SystemTime::now());
        let pipeline = tools.pipeline(plan, job, start, &outputs);
        let mut suite = command(&pipeline.suite)?;
        let mut processes = Vec::new();
        if let Some(words) = &pipeline.producer {
            let (reader, writer) = io::pipe()?;
            let mut producer = command(words)?;
            producer.stdout(writer);
            suite.stdin(reader);
            processes.push(group.spawn(producer)?);
        }
        processes.insert(0, group.spawn(suite)?);
        Ok(Running {
            task,
            number,
            began,
            began_at,
            processes,
            scratch,
        })
    }

    /// How each process ended, once all have.
    pub fn poll(&mut self) -> Result<Option<Vec<Ended>>> {
        self.processes.iter_mut().map(Process::poll).collect()
    }

    /// Writes the attempt into the folder, whatever came of it.
    pub fn record(self, folder: &Folder, ended: &[Ended]) -> Result<Attempt> {
        let (plan, task, number) = (&folder.plan, self.task, self.number);
        let job = plan.job(task);
        let text = fs::read_to_string(self.scratch.path().join(ROWS));
        let rows: Option<Rows> = text.ok().and_then(|text| text.parse().ok());
        let problem = match ended.get(1) {
            Some(producer) if !producer.status.success() => {
                Some(format!("the generator ended with {}", producer.status))
            }
            _ => problem(plan.suite, job, ended[0].status, rows.as_ref()),
        };
        let (suite_version, rows) = rows
            .map(|file| (file.version, file.rows))
            .unwrap_or_default();
        let mut attempt = Attempt {
            run: plan.fingerprint(),
            start: plan.start(task, number),
            suite_version,
            began: self
                .began_at
                .duration_since(SystemTime::UNIX_EPOCH)
                .unwrap_or_default()
                .as_secs_f64(),
            wall_seconds: self.began.elapsed().as_secs_f64(),
            cpu_seconds: ended.iter().map(|process| process.cpu_seconds).sum(),
            problem,
            detail: String::new(),
            rows,
        };
        if attempt.problem.is_some() {
            attempt.detail = last_words(&folder.log_path(task, number));
        } else if let Ok(plot) = fs::read(self.scratch.path().join(PLOT)) {
            replace(&self.plot_path(folder), &plot)?;
        }
        folder.record(task, number, &attempt)?;
        Ok(attempt)
    }

    fn plot_path(&self, folder: &Folder) -> PathBuf {
        folder.path.join(match (self.task.repeat, self.number) {
            (1, 1) => "ising.svg".into(),
            _ => folder.plan.attempt_key(self.task, self.number) + ".svg",
        })
    }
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
