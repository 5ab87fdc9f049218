//! Where the words under test come from.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::os::fd::AsFd;
use std::process::Command;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};
use rsarng::Generator;
use rsarng::cli::Recipe;
use rsarng_forms::{Decoder, Delivery, FormError, Options, Reads, View};
use rsarng_verdict::Suite;
use serde::{Deserialize, Serialize};

use super::pipe::Pipe;
use super::producer::Producer;
use super::stamp::Stamp;
use super::stream::{Stream, report};
use super::survey::Survey;
use super::{Demand, Gauge};
use crate::programs::{find, variable};
use crate::text::{flag, option};
use crate::{Facts, usage};

const PLACEHOLDERS: [&str; 2] = ["{seed}", "{seed32}"];

#[derive(Clone, Debug)]
pub enum Kind {
    Generator(Recipe),
    Stdin,
    /// One that is not `regular`, such as a device, is read once like standard input.
    File {
        path: String,
        regular: bool,
    },
    Command {
        template: String,
        seed: u64,
    },
}

/// A source's options, checked.
#[derive(Clone, Debug)]
pub struct Origin {
    pub kind: Kind,
    /// These three are for sources other than the generator.
    pub(super) forms: Options,
    pub(super) discard: u64,
    pub(super) reverse_bits: bool,
    /// How the suite reads the words, and all the bits that it reads if it can stop within a byte.
    pub(super) reads: Reads,
    pub(crate) exact_bits: OnceLock<u64>,
    pub(super) patience: u64,
    pub(super) tuning: Vec<String>,
    pub(super) built_in: bool,
    /// These two are for a regular file.
    pub(super) stamp: Option<Stamp>,
    pub(super) survey: OnceLock<Survey>,
    #[doc(hidden)]
    pub demand: Demand,
}

/// What to tell the user about a source's words.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct About {
    /// How they were read, their form first.
    pub notes: Vec<String>,
    /// The likely cause, should they fail.
    pub hint: Option<String>,
    /// What the verdict's own line must add.
    pub remarks: Vec<String>,
    /// The bits of each number, where that is a whole word of another size than 32.
    pub word_bits: Option<u32>,
}

impl About {
    pub(super) fn of(decoder: &Decoder) -> About {
        let form = format!("the input is {}", decoder.description());
        About {
            notes: [&[form], decoder.notes()].concat(),
            hint: decoder.hint(),
            remarks: decoder.remarks().into(),
            word_bits: Some(decoder.word_bits()).filter(|&bits| bits != 32),
        }
    }
}

pub(super) fn takes_seed(template: &str) -> bool {
    PLACEHOLDERS.iter().any(|name| template.contains(name))
}

impl Origin {
    /// Whether this is a regular file, which has a size and can be read again.
    pub fn is_file(&self) -> bool {
        matches!(self.kind, Kind::File { regular: true, .. })
    }

    /// Whether opening it again gives the same words.
    pub(crate) fn restarts(&self) -> bool {
        self.is_file() || matches!(self.kind, Kind::Generator(_))
    }

    /// Whether the seed decides the words.
    pub fn is_seeded(&self) -> bool {
        match &self.kind {
            Kind::Generator(_) => true,
            Kind::Command { template, .. } => takes_seed(template),
            _ => false,
        }
    }

    /// The words that are dropped from the start.
    pub fn discard(&self) -> u64 {
        match &self.kind {
            Kind::Generator(recipe) => recipe.discard,
            _ => self.discard,
        }
    }

    /// 4, or 8 for the generator's doubles.
    pub fn word_bytes(&self) -> usize {
        match &self.kind {
            Kind::Generator(recipe) => recipe.options.word.bytes(),
            _ => 4,
        }
    }

    /// The options that give these words again.
    pub fn arguments(&self) -> Vec<String> {
        let source = match &self.kind {
            Kind::Generator(recipe) => return recipe.arguments(),
            Kind::Stdin => flag("--stdin", true),
            Kind::File { path, .. } => option("--file", Some(path)),
            Kind::Command { template, seed } => [
                option("--seed", self.is_seeded().then_some(seed)),
                option("--command", Some(template)),
            ]
            .concat(),
        };
        let discard = option("--discard", (self.discard > 0).then_some(self.discard));
        let mirror = flag("--reverse-bits", self.reverse_bits);
        [source, self.forms.arguments(), mirror, discard].concat()
    }

    /// The source as the suite with these `facts` reads it, which decides the order of its bits.
    #[doc(hidden)]
    pub fn read_by(mut self, facts: &Facts) -> Origin {
        self.reads = match Suite::named(facts.name).and_then(|it| it.entry().sequence_unit) {
            Some(8) => Reads::BitsOfBytes,
            Some(_) => Reads::BitsOfWords,
            None => Reads::Words,
        };
        self.survey.take();
        self
    }

    /// The same numbers through another view.
    #[doc(hidden)]
    pub fn viewed(&self, view: View, mirrored: bool) -> Origin {
        let mut origin = self.clone();
        if (self.forms.form.view, self.reverse_bits) != (view, mirrored) {
            (origin.forms.form.view, origin.reverse_bits) = (view, mirrored);
            origin.survey.take();
        }
        origin
    }

    /// An error if this is a file that has changed since its options were checked.
    #[doc(hidden)]
    pub fn check_unchanged(&self) -> Result<()> {
        match (&self.kind, self.stamp) {
            (Kind::File { path, .. }, Some(stamp)) => stamp.check(path),
            _ => Ok(()),
        }
    }

    /// Its little-endian words.
    pub(super) fn open(&self, gauge: &Arc<Gauge>) -> Result<(Box<dyn Read + Send>, About)> {
        if let Some(Survey::Text(decoded)) = self.survey()? {
            report(decoded.label.flaw.clone(), gauge);
            if let Some(words) = decoded.read_from(self.dropped_bytes()) {
                let last = io::Cursor::new(Vec::from_iter(self.last_byte()?));
                return Ok((Box::new(words.chain(last)), decoded.label.about.clone()));
            }
        }
        let mut decoder = self.decode(match &self.kind {
            Kind::Generator(recipe) => {
                return Ok((self.generator(recipe, gauge)?, About::default()));
            }
            Kind::Stdin => {
                let stdin = io::stdin().as_fd().try_clone_to_owned();
                Box::new(Pipe::new(
                    stdin.context("cannot read standard input")?,
                    gauge,
                    None,
                ))
            }
            Kind::File { path, .. } => Box::new(Pipe::new(open(path)?, gauge, None)),
            Kind::Command { template, seed } => {
                let mut line = template.clone();
                for (name, value) in PLACEHOLDERS.into_iter().zip([*seed, seed % (1 << 32)]) {
                    line = line.replace(name, &value.to_string());
                }
                let mut shell = Command::new("/bin/sh");
                shell.args(["-c", "--", &line]);
                Box::new(Producer::start(
                    "the command",
                    shell,
                    gauge,
                    Some(self.patience),
                )?)
            }
        })?;
        let about = About::of(&decoder);
        let words: Box<dyn Read + Send> = match &self.kind {
            Kind::File {
                path,
                regular: true,
            } if decoder.is_raw() => {
                let mut file = open(path)?;
                let place = self
                    .dropped_bytes()
                    .saturating_add(self.forms.skipped_bytes());
                file.seek(SeekFrom::Start(place))?;
                Box::new(file)
            }
            _ => {
                io::copy(
                    &mut (&mut decoder).take(self.dropped_bytes()),
                    &mut io::sink(),
                )?;
                Box::new(Stream::new(decoder, gauge, self.exact_bits.get().copied()))
            }
        };
        Ok((words, about))
    }

    pub(super) fn dropped_bytes(&self) -> u64 {
        self.discard.saturating_mul(4)
    }

    pub(super) fn decode(&self, bytes: Box<dyn Read + Send>) -> Result<Decoder> {
        let delivery = Delivery {
            reverse_bits: self.reverse_bits,
            reads: self.reads,
        };
        Decoder::open(bytes, &self.forms, delivery).map_err(|error| match error {
            _ if error.is_usage() => usage(error.to_string()),
            // A command's failure is put into words already.
            FormError::Io(cause) if cause.raw_os_error().is_none() => cause.into(),
            _ => error.into(),
        })
    }

    /// The generator in this process, or in the program that `RSARNG` names.
    fn generator(&self, recipe: &Recipe, gauge: &Arc<Gauge>) -> Result<Box<dyn Read + Send>> {
        let Some(name) = variable("RSARNG").filter(|_| !self.built_in) else {
            return Ok(Box::new(Words(recipe.generator()?)));
        };
        let absent = || format!("RSARNG is not a program: {}", name.display());
        let mut command = Command::new(find(&name).with_context(absent)?);
        command.args(["stream", "--quiet"]);
        command.args(recipe.arguments()).args(&self.tuning);
        Ok(Box::new(Producer::start(
            "rsarng stream",
            command,
            gauge,
            None,
        )?))
    }
}

pub(super) fn open(path: &str) -> Result<File> {
    File::open(path).with_context(|| format!("cannot read {path}"))
}

/// A [`Source`](super::Source) asks only for whole words.
struct Words(Generator);

impl Read for Words {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        self.0.fill_raw(target);
        Ok(target.len())
    }
}
