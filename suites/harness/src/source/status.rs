//! What the sources of a run have found, for whoever gives the verdict.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fs, io};

use anyhow::{Context, Result};
use rsarng::cli::files::{is_replaced, write_atomically};
use serde::{Deserialize, Serialize};

use super::pace::Pace;
use super::pipe::NOTICE;
use super::{Demand, Fingerprint, Messages};
use crate::outputs::cannot_write;
use crate::text::{size, warn};

/// What `--status FILE` holds.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Status {
    /// The source has been silent for a while.
    pub stalled: bool,
    /// The most that a job took from it. Later bytes are unread.
    pub bytes_read: u64,
}

/// All that the status file holds.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct StatusFile {
    #[serde(flatten)]
    pub status: Status,
    /// The bytes a second that the source gives, if the suite has had to wait for it.
    pub rate: Option<f64>,
    /// The fingerprint of what the latest job has read, once it has read anything.
    pub data: Option<Fingerprint>,
    /// The bytes that the results cover, for a suite that stops at its first failure.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub length: Option<u64>,
    /// The cells of the suite's own table, line by line.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub table: Vec<Vec<String>>,
    /// The hashes of some windows that those data chose. Data that overlap have some in common.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub windows: Vec<u64>,
    /// Why the run broke off, without what a command wrote on its standard error.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
}

impl StatusFile {
    pub fn read(path: &Path) -> Option<StatusFile> {
        serde_json::from_slice(&fs::read(path).ok()?).ok()
    }
}

#[derive(Clone, Debug)]
pub enum Fault {
    /// No sound generator does this. `name` is that of the row that says so.
    Fails { name: &'static str, detail: String },
    /// The source gave out, which says nothing of its numbers.
    Broke(String),
}

#[derive(Default)]
pub struct Readings {
    pub status: Status,
    /// A fault that stops the run.
    pub fault: Option<Fault>,
    /// A fault that lets the suite finish and show its results.
    pub late_fault: Option<Fault>,
    pub messages: Messages,
    pub data: Fingerprint,
    /// The hashes of the greatest windows of the words, and of values that give no whole bytes.
    pub word_windows: Vec<u64>,
    pub value_windows: Vec<u64>,
    /// A repeat in a whole file or in its values. It becomes a fault if the source is watched.
    pub repeat: Option<String>,
    pub pace: Pace,
    pub demand: Demand,
    /// The bytes that the latest source should give, and those that it has given.
    pub needed: u64,
    pub given: u64,
    /// The end of the standard error of a command that has ended or stalled.
    pub stderr: String,
    pub length: Option<u64>,
    pub table: Vec<Vec<String>>,
    pub problem: Option<String>,
}

/// Shared by the threads that read a source and the one that ends the run.
pub struct SourceStatus {
    file: Option<PathBuf>,
    readings: Mutex<Readings>,
}

impl SourceStatus {
    pub fn new(file: Option<PathBuf>) -> SourceStatus {
        let readings = Mutex::default();
        SourceStatus { file, readings }
    }

    pub fn readings(&self) -> MutexGuard<'_, Readings> {
        self.readings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn fault(&self) -> Option<Fault> {
        let readings = self.readings();
        readings.late_fault.clone().or(readings.fault.clone())
    }

    pub fn is_at_fault(&self) -> bool {
        self.readings().fault.is_some()
    }

    /// An error if a fault has stopped the run.
    pub fn check(&self) -> io::Result<()> {
        match &self.readings().fault {
            None => Ok(()),
            Some(Fault::Fails { detail: cause, .. } | Fault::Broke(cause)) => {
                Err(io::Error::other(cause.clone()))
            }
        }
    }

    pub fn messages(&self) -> Messages {
        self.readings().messages.clone()
    }

    /// Notes that `bytes` came after a wait, and says so once if the source is too slow.
    pub fn arrived(&self, bytes: usize, waited: Duration) {
        let mut readings = self.readings();
        readings.pace.add(bytes, waited.as_secs_f64());
        let (rate, demand) = (readings.pace.rate(readings.given), readings.demand);
        drop(readings);
        if let Some(warning) = rate.and_then(|rate| demand.first_warning(rate)) {
            warn(&warning);
        }
    }

    /// Writes the status file, and warns if the source has fallen silent.
    pub fn show_stalled(&self, stalled: bool) {
        if stalled {
            warn(&format!(
                "stalled: the source has given nothing for {NOTICE} s; still waiting"
            ));
        }
        self.readings().status.stalled = stalled;
        // A file that cannot be written is reported when the run ends.
        let _ = self.publish();
    }

    /// Whether the status file can be written often, since each writing replaces the last.
    pub fn is_live(&self) -> bool {
        self.file.as_deref().is_some_and(is_replaced)
    }

    /// The reason to give when a suite ran out of input.
    pub fn shortage(&self) -> String {
        let readings = self.readings();
        let wanted = match readings.needed {
            needed if needed > readings.given => format!("and the suite needs {}", size(needed)),
            _ => "before the suite had finished".into(),
        };
        format!("the input ended after {}, {wanted}", size(readings.given))
    }

    /// What to add to a problem, if the source has written on its standard error.
    pub fn quoted_stderr(&self) -> String {
        match &*self.readings().stderr {
            "" => String::new(),
            words => format!("; it said: {words}"),
        }
    }

    /// Writes the status file, if there is one.
    pub fn publish(&self) -> Result<()> {
        let Some(file) = &self.file else {
            return Ok(());
        };
        let readings = self.readings();
        let contents = StatusFile {
            status: readings.status,
            rate: readings.pace.rate(readings.given),
            data: Some(readings.data).filter(|data| data.bytes > 0),
            length: readings.length,
            table: readings.table.clone(),
            windows: [&readings.word_windows[..], &readings.value_windows].concat(),
            problem: readings.problem.clone(),
        };
        drop(readings);
        let text = serde_json::to_string(&contents)? + "\n";
        write_atomically(file, text.as_bytes()).with_context(|| cannot_write(file))
    }
}
