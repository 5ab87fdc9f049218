//! Where bytes go: standard output, a FIFO or device, or a file that is replaced at the end.

use std::fs::{self, File};
use std::io::IsTerminal;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::Path;

use anyhow::Context;
use rsarng::cli::cleanup::{self, Litter};
use rsarng::cli::files::{FileId, Replacement, descriptor_named, enlarge_pipe, is_replaced};

use crate::closed;

pub const STDOUT: &str = "/dev/stdout";

pub struct Sink {
    /// What an error in writing to it starts with.
    pub complaint: String,
    replacement: Replacement,
    _litter: Litter,
}

pub fn is_stdout(path: &Path) -> bool {
    descriptor_named(path) == Some(libc::STDOUT_FILENO)
}

/// What a message calls `path`.
pub fn name(path: &Path) -> String {
    match is_stdout(path) {
        true => "standard output".into(),
        false => format!("{path:?}"),
    }
}

/// Whether two names lead to one file, pipe or socket. A device such as `/dev/null` may be shared.
pub fn collide(one: &Path, other: &Path) -> bool {
    let channel = |path| {
        let found = fs::metadata(path).ok()?;
        (!found.file_type().is_char_device()).then(|| (found.dev(), found.ino()))
    };
    FileId::of_path(one).is_some_and(|file| Some(file) == FileId::of_path(other))
        || channel(one).is_some_and(|found| Some(found) == channel(other))
}

impl Sink {
    pub fn open(path: &Path) -> anyhow::Result<Sink> {
        cleanup::survive_file_size_limits()?;
        let complaint = format!("cannot write to {}", name(path));
        if is_stdout(path) {
            closed::check_stdout().context(complaint.clone())?;
        }
        if is_replaced(path) {
            cleanup::catch_signals(|| ())?;
        }
        let (replacement, _litter) = Litter::replacement(path).context(complaint.clone())?;
        enlarge_pipe(replacement.file());
        Ok(Sink {
            complaint,
            replacement,
            _litter,
        })
    }

    pub fn file(&self) -> &File {
        self.replacement.file()
    }

    pub fn is_terminal(&self) -> bool {
        self.file().is_terminal()
    }

    pub fn sync(&self) -> anyhow::Result<()> {
        self.replacement.sync().context(self.complaint.clone())
    }

    pub fn commit(self) -> anyhow::Result<()> {
        self.replacement.commit().context(self.complaint)
    }
}
