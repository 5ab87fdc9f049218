//! A look at the source before any job reads it.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

use anyhow::{Context, Result, bail, ensure};
use rsarng_harness::text::size;
use rsarng_harness::{Kind, Origin, START, Source, usage};

use crate::plan::{Fresh, Subject, hash};

/// A file is read in blocks of this size, and its sample has this many, evenly spread.
const BLOCK: u64 = 1 << 16;
const BLOCKS: u64 = 1024;

/// A job may read a little more than it is said to, and a pipe takes some more.
const SLACK: u64 = 1 << 26;

pub struct Probe {
    pub subject: Subject,
    /// What the verdict's line must add.
    pub remarks: Vec<String>,
    /// Whether the same options give the same data again.
    pub repeats: bool,
}

/// What a run on `origin` tests. No job reads more than `stretch` words.
pub fn probe(origin: &Origin, stretch: u64) -> Result<Probe> {
    let (instance, seed, fresh) = match &origin.kind {
        Kind::Generator(recipe) => {
            let (subject, remarks) = (Subject::of_generator(recipe, stretch)?, Vec::new());
            return Ok(Probe {
                subject,
                remarks,
                repeats: true,
            });
        }
        Kind::Command { template, seed } => {
            let fresh = if origin.is_seeded() {
                Fresh::Seeds
            } else {
                Fresh::Restarts
            };
            (format!("the command {template}"), *seed, fresh)
        }
        Kind::File {
            path,
            regular: true,
        } => {
            let bytes = origin.size()?.unwrap_or(0);
            let sample = |length: u64| {
                let places = (0..length).step_by((length / BLOCKS).max(BLOCK) as usize);
                places.chain([length.saturating_sub(BLOCK)])
            };
            let checksum = checksum_at(path, sample)?;
            let instance = format!("the file {path}, which gives {}", size(bytes));
            (instance, 0, Fresh::Unread { bytes, checksum })
        }
        _ => bail!(usage(
            "--file must be a regular file, since every job opens it; for a device, use --command 'cat PATH'"
        )),
    };
    let look = Source::look(origin, START)?;
    let repeats = match (&origin.kind, look.words) {
        (Kind::Command { .. }, Some(first)) => compare_starts(origin, seed, first)?,
        // A stuck command is always alike, but should get its FAIL.
        _ => true,
    };
    let mut subject = Subject::new(origin.arguments(), seed, origin.discard(), fresh);
    (subject.instance, subject.hint, subject.notes) = (instance, look.about.hint, look.about.notes);
    Ok(Probe {
        subject,
        remarks: look.about.remarks,
        repeats,
    })
}

/// Refuses a command whose starts are alike, since no retest of it would see fresh data. Of three
/// starts that are seeded by the clock's second, two are likely to share it. Says whether the
/// `first` start, which had `seed`, can be had again.
fn compare_starts(origin: &Origin, seed: u64, first: Vec<u8>) -> Result<bool> {
    let start = |with: u64| {
        let mut origin = origin.clone();
        if let Kind::Command { seed, .. } = &mut origin.kind {
            *seed = with;
        }
        anyhow::Ok(Source::look(&origin, START)?.words)
    };
    let cause = match origin.is_seeded() {
        true => {
            "for different values of {seed}: see that the seed reaches the generator, and give it \
             {seed32} if it cannot read all 64 bits, as atol and atoi cannot"
        }
        false => "each time it starts: put {seed} or {seed32} where its seed goes, or use --file",
    };
    let mut seen = vec![first];
    for label in ["probe", "second probe"] {
        // Half of all seeds are too large for a signed number, and these two are among them.
        if let Some(words) = start(hash(seed, label) | 1 << 63)? {
            let same = || usage(format!("the command writes the same numbers {cause}"));
            ensure!(!seen.contains(&words), same());
            seen.push(words);
        }
    }
    Ok(origin.is_seeded() && start(seed)?.as_ref() == seen.first())
}

/// For a file, the checksum of at least the part that gives `reach` bytes of words.
pub fn checksum(origin: &Origin, reach: u64) -> Result<Option<u32>> {
    let (Kind::File { path, .. }, Some(held)) = (&origin.kind, origin.size()?) else {
        return Ok(None);
    };
    let dropped = u128::from(origin.discard()) * 4;
    let (part, whole) = (
        dropped + 2 * u128::from(reach) + u128::from(SLACK),
        dropped + u128::from(held),
    );
    let places = |length: u64| {
        let end = part.saturating_mul(length.into()) / whole.max(1);
        (0..end.min(length.into()) as u64).step_by(BLOCK as usize)
    };
    checksum_at(path, places).map(Some)
}

/// That of the blocks at the `places` that a file of its length has.
fn checksum_at<I: Iterator<Item = u64>>(path: &str, places: impl Fn(u64) -> I) -> Result<u32> {
    let sum = || -> io::Result<u32> {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        let (mut hasher, mut block) = (crc32fast::Hasher::new(), vec![0; BLOCK as usize]);
        for place in places(length) {
            let block = &mut block[..(length - place).min(BLOCK) as usize];
            file.read_exact_at(block, place)?;
            hasher.update(block);
        }
        Ok(hasher.finalize())
    };
    sum().with_context(|| format!("cannot read {path}"))
}
