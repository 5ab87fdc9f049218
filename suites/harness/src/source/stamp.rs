//! Notices that a file has changed.

use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;

use anyhow::{Result, ensure};

/// The time of the last change of any kind is in it, which no program can set back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp((u64, u64), (i64, i64));

impl Stamp {
    pub fn of(file: &Metadata) -> Stamp {
        Stamp((file.ino(), file.len()), (file.ctime(), file.ctime_nsec()))
    }

    pub fn check(self, path: &str) -> Result<()> {
        ensure!(
            fs::metadata(path).is_ok_and(|now| Stamp::of(&now) == self),
            "the file changed during the run; test a copy that nothing writes to"
        );
        Ok(())
    }
}
