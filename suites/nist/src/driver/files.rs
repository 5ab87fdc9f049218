//! The files that a run writes.

use std::io::{BufWriter, Read, Write};
use std::path::Path;

use anyhow::{Context, Result};
use rsarng::cli::files::Replacement;
use rsarng_harness::outputs::cannot_write;
use rsarng_harness::{Litter, Source};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Binary,
    /// A line of 0 and 1 for each word, each byte from its highest bit
    Ascii,
}

/// Replaces `path` with what `fill` writes, but only if that succeeds.
pub fn replace<T>(
    path: &Path,
    fill: impl FnOnce(&mut dyn FnMut(&[u8]) -> Result<()>) -> Result<T>,
) -> Result<T> {
    let complaint = || cannot_write(path);
    let begin = || Replacement::begin(path).with_context(complaint);
    let (replacement, _litter) = Litter::of_path(begin, Replacement::draft)?;
    let mut file = BufWriter::new(replacement.file());
    let outcome = fill(&mut |bytes| file.write_all(bytes).with_context(complaint))?;
    file.flush().with_context(complaint)?;
    drop(file);
    replacement.commit().with_context(complaint)?;
    Ok(outcome)
}

/// Leaves only a whole file, since `assess` invents a passing report for short input.
pub fn write_input(mut source: Source, bytes: u64, format: Format, path: &Path) -> Result<()> {
    replace(path, |write| {
        let (mut block, mut left) = (vec![0; 1 << 16], bytes);
        while left > 0 {
            block.truncate(usize::try_from(left).unwrap_or(usize::MAX));
            source.read_exact(&mut block)?;
            left -= block.len() as u64;
            let line = |&word| format!("{:032b}\n", u32::from_be_bytes(word));
            match format {
                Format::Binary => write(&block)?,
                Format::Ascii => {
                    write(String::from_iter(block.as_chunks().0.iter().map(line)).as_bytes())?
                }
            }
        }
        Ok(())
    })
}
