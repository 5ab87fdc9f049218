//! How runners that share a folder keep out of each other's way.

use std::fs::{self, File, TryLockError};
use std::sync::LazyLock;

use anyhow::{Context, Result};
use rsarng_harness::outputs::cannot_write;
use tempfile::TempDir;

use super::files::{append, entries};
use super::{Folder, LOCKS, SCRATCH};
use crate::plan::{Task, hash};

/// Tells this machine from others that share the folder, also across containers of one name.
static MACHINE: LazyLock<String> = LazyLock::new(|| {
    let mut name = [0u8; 256];
    // SAFETY: the pointer and length are those of `name`.
    unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len()) };
    let boot = fs::read_to_string("/proc/sys/kernel/random/boot_id").unwrap_or_default();
    format!(
        "{:016x}",
        hash(0, &(boot + &String::from_utf8_lossy(&name)))
    )
});

/// The right to work on a task. The system releases it when its holder dies, however it dies.
pub struct Claim {
    _lock: File,
}

impl Folder {
    /// `None` while another runner has the task.
    pub fn claim(&self, task: Task) -> Result<Option<Claim>> {
        let key = self.plan.key(task);
        let file = self.lock_file(&key)?;
        match file.try_lock() {
            Ok(()) => self.sweep(task),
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
        TempDir::with_prefix_in(self.scratch_prefix(task), &parent)
            .with_context(|| cannot_write(&parent))
    }

    fn scratch_prefix(&self, task: Task) -> String {
        format!("{}.{}.", self.plan.key(task), *MACHINE)
    }

    /// Removes what a killed runner on this machine left of a task. Some file systems keep locks
    /// local to a machine, so the lock does not show that another machine's files are dead.
    fn sweep(&self, task: Task) {
        let prefix = self.scratch_prefix(task);
        for entry in entries(&self.path.join(SCRATCH)) {
            if entry
                .file_name()
                .as_encoded_bytes()
                .starts_with(prefix.as_bytes())
            {
                let _ = fs::remove_dir_all(entry.path());
            }
        }
    }

    fn lock_file(&self, name: &str) -> Result<File> {
        append(&self.directory(LOCKS)?.join(name))
    }
}
