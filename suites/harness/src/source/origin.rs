//! Where the words under test come from.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::os::fd::AsFd;
use std::process::Command;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};
use rsarng::Generator;
use rsarng::cli::Recipe;
use rsarng_forms::{Decoder, FormArgs, FormError, View};
use serde::{Deserialize, Serialize};

use super::decoded::Decoded;
use super::pipe::Pipe;
use super::producer::Producer;
use super::stamp::Stamp;
use super::{Demand, Gauge};
use crate::programs::{find, variable};
use crate::text::{flag, option};
use crate::usage;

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
    pub(super) forms: FormArgs,
    pub(super) discard: u64,
    pub(super) reverse_bits: bool,
    pub(super) patience: u64,
    pub(super) tuning: Vec<String>,
    pub(super) built_in: bool,
    /// These two are for a regular file.
    pub(super) stamp: Option<Stamp>,
    pub(super) survey: OnceLock<Survey>,
    #[doc(hidden)]
    pub demand: Demand,
}

/// What a regular file gives, before any is dropped.
#[derive(Clone, Debug)]
pub(super) enum Survey {
    Binary(u64),
    Text(Decoded),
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
}

impl About {
    fn of(decoder: &Decoder) -> About {
        About {
            notes: vec![format!("the input is {}", decoder.description())],
            hint: decoder.hint(),
            remarks: Vec::new(),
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

    /// The same numbers through another view.
    #[doc(hidden)]
    pub fn viewed(&self, view: View, mirrored: bool) -> Origin {
        let mut origin = self.clone();
        if (self.forms.view, self.reverse_bits) != (view, mirrored) {
            (origin.forms.view, origin.reverse_bits) = (view, mirrored);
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

    /// Saves a suite's program, which `command` starts on this source, from decoding a text again.
    #[doc(hidden)]
    pub fn lend(&self, command: &mut Command) -> Result<()> {
        if let Some(Survey::Text(decoded)) = self.survey()? {
            decoded.lend(command)?;
        }
        Ok(())
    }

    /// The bytes of words that a regular file gives.
    pub fn size(&self) -> Result<Option<u64>> {
        let all = self.survey()?.map(|survey| match survey {
            Survey::Binary(bytes) => *bytes,
            Survey::Text(decoded) => decoded.label.bytes,
        });
        Ok(all.map(|all| all.saturating_sub(self.dropped_bytes())))
    }

    fn survey(&self) -> Result<Option<&Survey>> {
        let (Kind::File { path, .. }, true, None) = (&self.kind, self.is_file(), self.survey.get())
        else {
            return Ok(self.survey.get());
        };
        let whole = Origin {
            discard: 0,
            ..self.clone()
        };
        if let Some(lent) = Decoded::borrow(&whole.arguments()) {
            return Ok(Some(self.survey.get_or_init(|| Survey::Text(lent))));
        }
        let decoder = self.decode(Box::new(open(path)?))?;
        let survey = match decoder.binary_ratio() {
            Some((read, given)) => {
                let length = u128::from(open(path)?.metadata()?.len());
                Survey::Binary((length * u128::from(given) / u128::from(read)) as u64)
            }
            None => {
                let about = About::of(&decoder);
                Survey::Text(Decoded::new(decoder, whole.arguments(), about)?)
            }
        };
        Ok(Some(self.survey.get_or_init(|| survey)))
    }

    /// Its little-endian words.
    pub(super) fn open(&self, gauge: &Arc<Gauge>) -> Result<(Box<dyn Read + Send>, About)> {
        if let Some(Survey::Text(decoded)) = self.survey()?
            && let Some(words) = decoded.read_from(self.dropped_bytes())
        {
            return Ok((words, decoded.label.about.clone()));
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
                file.seek(SeekFrom::Start(self.dropped_bytes()))?;
                Box::new(file)
            }
            _ => {
                io::copy(
                    &mut (&mut decoder).take(self.dropped_bytes()),
                    &mut io::sink(),
                )?;
                Box::new(decoder)
            }
        };
        Ok((words, about))
    }

    fn dropped_bytes(&self) -> u64 {
        self.discard.saturating_mul(4)
    }

    fn decode(&self, bytes: Box<dyn Read + Send>) -> Result<Decoder> {
        Decoder::new(bytes, &self.forms, self.reverse_bits).map_err(|error| match error {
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

fn open(path: &str) -> Result<File> {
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
