//! The run's folder. Each file appears whole, by a rename, or not at all. An attempt's results
//! depend on the plan alone, so two runners that do the same one write the same rows: locks save
//! work, but the folder is sound without them.

use std::fs::{self, File, OpenOptions, Permissions, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use rsarng::cli::UsageError;
use serde::{Deserialize, Serialize};
use tempfile::{NamedTempFile, TempDir};

use crate::attempt::{Attempt, flaw_in_rows};
use crate::judge::{Standing, standing};
use crate::plan::{FORMAT, Plan, Task};

const PLAN: &str = "run.json";
pub const RESULTS: &str = "results.tsv";
pub const SUMMARY: &str = "summary.json";
const ATTEMPTS: &str = "attempts";
const LOGS: &str = "logs";
const LOCKS: &str = "locks";
const SCRATCH: &str = "scratch";

pub struct Folder {
    pub path: PathBuf,
    pub plan: Plan,
}

/// The right to work on a task. The system releases it when its holder dies, however it dies.
pub struct Claim {
    _lock: File,
}

impl Folder {
    /// Opens the run that `path` holds.
    pub fn open(path: &Path) -> Result<Folder> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        let file = path.join(PLAN);
        let text = match fs::read(&file) {
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                bail!(UsageError(format!(
                    "{} holds no run: it has no {PLAN}",
                    path.display()
                )))
            }
            text => text.with_context(|| format!("cannot read {}", file.display()))?,
        };
        let damaged = || format!("{} is damaged", file.display());
        let Versioned { format } = serde_json::from_slice(&text).with_context(damaged)?;
        if format != FORMAT {
            bail!(UsageError(format!(
                "{} has format {format}, which needs a later rsarng-check",
                file.display()
            )));
        }
        let plan: Plan = serde_json::from_slice(&text).with_context(damaged)?;
        plan.validate().with_context(damaged)?;
        let path = path.to_path_buf();
        Ok(Folder { path, plan })
    }

    /// Opens the run in `path`, after starting `plan` there if there is none. Of several runners
    /// that start at once, one plan wins and all get that one.
    pub fn open_or_create(path: &Path, plan: &Plan) -> Result<Folder> {
        let ours = [RESULTS, SUMMARY, ATTEMPTS, LOGS, LOCKS, SCRATCH];
        // Looked for before the plan, which a runner makes before any of them.
        let taken = ours.into_iter().find(|name| path.join(name).exists());
        let file = path.join(PLAN);
        if !file.exists() {
            if let Some(name) = taken {
                bail!(UsageError(format!(
                    "{} has {name} but no {PLAN}, so it is no run to resume: choose another --out",
                    path.display()
                )));
            }
            let create = || {
                fs::create_dir_all(path)?;
                match staged(path, &json(plan))?.persist_noclobber(&file) {
                    Err(lost) if lost.error.kind() != ErrorKind::AlreadyExists => Err(lost.error),
                    _ => Ok(()),
                }
            };
            create().with_context(|| cannot_write(&file))?;
        }
        Folder::open(path)
    }

    /// A task's attempts so far, in order. A broken one is the last.
    pub fn attempts(&self, task: Task) -> Result<Vec<Attempt>> {
        let mut attempts = Vec::new();
        for number in 1..=self.plan.rules.attempts {
            let file = self.attempt_file(task, number);
            let text = match fs::read(&file) {
                Err(error) if error.kind() == ErrorKind::NotFound => break,
                text => text.with_context(|| format!("cannot read {}", file.display()))?,
            };
            let attempt = self.parse_attempt(&text, task, number);
            let broken = attempt.problem.is_some();
            attempts.push(attempt);
            if broken {
                break;
            }
        }
        Ok(attempts)
    }

    pub fn standing(&self, task: Task) -> Result<Standing> {
        Ok(standing(&self.plan, &self.attempts(task)?))
    }

    fn parse_attempt(&self, text: &[u8], task: Task, number: usize) -> Attempt {
        let (run, start) = (self.plan.fingerprint(), self.plan.start(task, number));
        let job = self.plan.job(task);
        let whole = |attempt: &Attempt| {
            let rows = || flaw_in_rows(self.plan.suite, job, &attempt.rows);
            attempt.problem.is_some() || rows().is_none()
        };
        match serde_json::from_slice::<Attempt>(text) {
            Ok(attempt) if attempt.run == run && attempt.start == start && whole(&attempt) => {
                attempt
            }
            _ => Attempt {
                start,
                problem: Some("its record is damaged, or belongs to another run".into()),
                ..Attempt::default()
            },
        }
    }

    pub fn record(&self, task: Task, number: usize, attempt: &Attempt) -> Result<()> {
        self.directory(ATTEMPTS)?;
        replace(&self.attempt_file(task, number), &json(attempt))
    }

    /// Moves a broken attempt's record in among the logs, so that the attempt is due again.
    pub fn set_aside(&self, task: Task, number: usize) -> Result<()> {
        let (logs, key) = (self.directory(LOGS)?, self.plan.attempt_key(task, number));
        let mut names = (1u64..).map(|n| logs.join(format!("{key}.broken-{n}.json")));
        let target = names
            .find(|name| !name.exists())
            .context("no name is free")?;
        match fs::rename(self.attempt_file(task, number), &target) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            moved => moved.with_context(|| cannot_write(&target)),
        }
    }

    /// `None` while another runner has the task.
    pub fn claim(&self, task: Task) -> Result<Option<Claim>> {
        let key = self.plan.key(task);
        let file = self.lock_file(&key)?;
        match file.try_lock() {
            Ok(()) => self.sweep(&key),
            Err(TryLockError::WouldBlock) => return Ok(None),
            // Some cluster file systems have no locks.
            Err(TryLockError::Error(_)) => {}
        }
        Ok(Some(Claim { _lock: file }))
    }

    /// Held from reading the attempts to writing their summary, so that the newest is written last.
    pub fn claim_summary(&self) -> Result<Claim> {
        let file = self.lock_file("summary")?;
        let _ = file.lock();
        Ok(Claim { _lock: file })
    }

    /// A directory for what a job writes while it runs.
    pub fn scratch(&self, task: Task) -> Result<TempDir> {
        let parent = self.directory(SCRATCH)?;
        let prefix = format!("{}.", self.plan.key(task));
        TempDir::with_prefix_in(prefix, &parent).with_context(|| cannot_write(&parent))
    }

    /// Removes what a killed runner left of a task.
    fn sweep(&self, key: &str) {
        let prefix = format!("{key}.");
        for entry in fs::read_dir(self.path.join(SCRATCH))
            .into_iter()
            .flatten()
            .flatten()
        {
            if entry
                .file_name()
                .as_encoded_bytes()
                .starts_with(prefix.as_bytes())
            {
                let _ = fs::remove_dir_all(entry.path());
            }
        }
    }

    pub fn log_path(&self, task: Task, number: usize) -> PathBuf {
        let key = self.plan.attempt_key(task, number);
        self.path.join(LOGS).join(format!("{key}.log"))
    }

    /// The attempt's log, after what any interrupted try wrote there.
    pub fn log(&self, task: Task, number: usize) -> Result<File> {
        self.directory(LOGS)?;
        append(&self.log_path(task, number))
    }

    fn attempt_file(&self, task: Task, number: usize) -> PathBuf {
        let key = self.plan.attempt_key(task, number);
        self.path.join(ATTEMPTS).join(format!("{key}.json"))
    }

    fn lock_file(&self, name: &str) -> Result<File> {
        append(&self.directory(LOCKS)?.join(name))
    }

    fn directory(&self, name: &str) -> Result<PathBuf> {
        let path = self.path.join(name);
        fs::create_dir_all(&path).with_context(|| cannot_write(&path))?;
        Ok(path)
    }
}

/// Gives `file` new contents, or leaves it as it was.
pub fn replace(file: &Path, contents: &[u8]) -> Result<()> {
    let write = || -> io::Result<()> {
        match fs::symlink_metadata(file) {
            // A rename would replace the link or the device itself, /dev/stdout for one.
            Ok(found) if !found.is_file() => fs::write(file, contents),
            Ok(_) if fs::read(file).is_ok_and(|old| old == contents) => Ok(()),
            _ => {
                let parent = file.parent().unwrap_or(Path::new("."));
                staged(parent, contents)?.persist(file)?;
                Ok(())
            }
        }
    };
    write().with_context(|| cannot_write(file))
}

pub fn json(value: &impl Serialize) -> Vec<u8> {
    let mut text = serde_json::to_vec_pretty(value).expect("every key is a string");
    text.push(b'\n');
    text
}

/// A temporary file whose contents are on the disk. Shared file systems may report a full disk
/// no sooner than the sync.
fn staged(directory: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let mut file = tempfile::Builder::new()
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(directory)?;
    file.as_file_mut().write_all(contents)?;
    file.as_file().sync_all()?;
    Ok(file)
}

fn append(path: &Path) -> Result<File> {
    let file = OpenOptions::new().create(true).append(true).open(path);
    file.with_context(|| cannot_write(path))
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
