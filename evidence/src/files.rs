//! Reading and writing whole files, with errors that name them.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use rsarng::cli::files::write_atomically;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {path:?}"))
}

pub fn parse<T, E>(path: &Path, parser: impl FnOnce(&str) -> Result<T, E>) -> Result<T>
where
    Result<T, E>: Context<T, E>,
{
    parser(&read(path)?).with_context(|| format!("cannot use {path:?}"))
}

/// `None` if there is no such file.
pub fn json<T: DeserializeOwned>(path: &Path) -> Result<Option<T>> {
    let parsed = || parse(path, |text| serde_json::from_str(text));
    path.exists().then(parsed).transpose()
}

/// A JSON array with one item to a line, so that a change to a record is easy to read.
pub fn json_lines(items: impl IntoIterator<Item = impl Serialize>) -> Result<String> {
    let lines = items.into_iter().map(|item| serde_json::to_string(&item));
    let lines = lines.collect::<Result<Vec<String>, _>>()?;
    Ok(format!("[\n{}\n]", lines.join(",\n")))
}

/// Writes a file whole or not at all.
pub fn replace(path: &Path, text: &str) -> Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    let written = fs::create_dir_all(folder).and_then(|()| write_atomically(path, text.as_bytes()));
    written.with_context(|| format!("cannot write {path:?}"))
}
