//! Small things that a folder does with files.

use std::fs::{self, File, OpenOptions};
use std::path::Path;

use anyhow::{Context, Result};
use rsarng::cli::files::{is_replaced, write_atomically};
use rsarng_harness::outputs::cannot_write;
use serde::Serialize;

/// Gives `file` new contents, or leaves it as it was.
pub fn replace(file: &Path, contents: &[u8]) -> Result<()> {
    if is_replaced(file) && fs::read(file).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    write_atomically(file, contents).with_context(|| cannot_write(file))
}

pub fn json(value: &impl Serialize) -> Vec<u8> {
    let mut text = serde_json::to_vec_pretty(value).expect("every key is a string");
    text.push(b'\n');
    text
}

pub(super) fn entries(folder: &Path) -> impl Iterator<Item = fs::DirEntry> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}

pub(super) fn append(path: &Path) -> Result<File> {
    let file = OpenOptions::new().create(true).append(true).open(path);
    file.with_context(|| cannot_write(path))
}
