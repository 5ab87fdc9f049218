//! Running a suite's program, and feeding it.

use std::io::{self, BufRead, BufReader, PipeReader, Read, Write};
use std::ops::ControlFlow;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use rsarng::cli::files::enlarge_pipe;

use crate::Source;
use crate::cleanup::{Item, SignalGuard, signal_when_orphaned};
use crate::source::SourceStatus;

const BLOCK: usize = 256 << 10;

/// A pipe that a thread keeps full from a source. Children can read on from it one after another.
pub(crate) struct Feeder {
    pub pipe: PipeReader,
    pub delivered: Arc<OnceLock<u64>>,
}

impl Feeder {
    /// The pipe ends after `most` bytes, if the source has not.
    pub fn start(source: Source, most: u64) -> Result<Feeder> {
        let (pipe, mut writer) = io::pipe()?;
        enlarge_pipe(&writer);
        let delivered = Arc::new(OnceLock::new());
        // The source has its first block in hand, so its end may be known before any child starts.
        if let Some(all) = source.ends_at() {
            delivered.get_or_init(|| all);
        }
        let (at_end, mut source) = (delivered.clone(), source.take(most));
        thread::Builder::new().spawn(move || {
            let (mut block, mut total) = (vec![0; BLOCK], 0);
            // The source's status keeps any error.
            while let Ok(count @ 1..) = source.read(&mut block) {
                if writer.write_all(&block[..count]).is_err() {
                    return;
                }
                total += count as u64;
            }
            // Set before the pipe closes, and so before the child can see the end.
            at_end.get_or_init(|| total);
        })?;
        Ok(Feeder { pipe, delivered })
    }
}

/// How a child has ended.
pub struct ChildOutcome {
    pub(crate) name: String,
    /// `None` if it was stopped.
    pub(crate) status: Option<ExitStatus>,
    /// All the bytes that the source had, if it has ended. A child's own word is not to be trusted
    /// on this: some go on testing stale bytes.
    pub delivered: Option<u64>,
}

impl ChildOutcome {
    /// An error if the input ended before `bytes`.
    pub fn got(&self, bytes: u64) -> io::Result<()> {
        match self.delivered {
            Some(delivered) if delivered < bytes => Err(io::ErrorKind::UnexpectedEof.into()),
            _ => Ok(()),
        }
    }

    /// An error unless the child exited with one of `statuses`, or was stopped by its driver. Its
    /// status says nothing of the generator, but a crash is no result.
    pub fn exited(&self, statuses: &[i32]) -> Result<()> {
        match self.status {
            Some(status) if !status.code().is_some_and(|code| statuses.contains(&code)) => {
                bail!("{} stopped with {}", self.name, describe(status))
            }
            _ => Ok(()),
        }
    }
}

/// `status 3`, `signal 11`.
pub(crate) fn describe(status: ExitStatus) -> String {
    match (status.code(), status.signal()) {
        (Some(code), _) => format!("status {code}"),
        (_, signal) => format!("signal {}", signal.unwrap_or_default()),
    }
}

/// Runs `command`, and gives each line of its stdout and stderr to `line`. The child is stopped if
/// that breaks or fails, or if the `source` is found at fault.
pub(crate) fn run(
    mut command: Command,
    source: &SourceStatus,
    mut line: impl FnMut(&str) -> Result<ControlFlow<()>>,
) -> Result<ChildOutcome> {
    let program = Path::new(command.get_program()).to_owned();
    let (output, writer) = io::pipe()?;
    command.stdout(writer.try_clone()?).stderr(writer);
    signal_when_orphaned(&mut command, libc::SIGKILL);
    let (mut child, _guard) = SignalGuard::of(move || {
        let child = command.spawn()?;
        let item = Item::Process(child.id() as libc::pid_t);
        Ok((child, Some(item)))
    })
    .with_context(|| format!("cannot start {}", program.display()))?;

    let (sender, lines) = mpsc::sync_channel(64);
    let mut output = BufReader::new(output).split(b'\n').map_while(Result::ok);
    thread::Builder::new().spawn(move || output.try_for_each(|bytes| sender.send(bytes)))?;
    let mut follow = || -> Result<bool> {
        while !source.is_at_fault() {
            match lines.recv_timeout(Duration::from_millis(50)) {
                Ok(bytes) if line(&String::from_utf8_lossy(&bytes))?.is_break() => break,
                Ok(_) | Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(true),
            }
        }
        Ok(false)
    };
    let finished = follow();
    if !matches!(finished, Ok(true)) {
        let _ = child.kill();
    }
    let status = child.wait()?;
    Ok(ChildOutcome {
        name: program
            .file_name()
            .unwrap_or_default()
            .display()
            .to_string(),
        status: finished?.then_some(status),
        delivered: None,
    })
}
