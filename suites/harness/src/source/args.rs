//! The options that name a source.

use std::fs;
use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use clap::Parser;
use rsarng::Word;
use rsarng::cli::files::FileId;
use rsarng::cli::{GeneratorArgs, Recipe, Saved, number_in};
use rsarng_forms::{FormArgs, Options as Forms, StepArgs};

use super::origin::{Kind, Origin, takes_seed};
use super::stamp::Stamp;
use crate::text::{flag, option};
use crate::usage;

const PATIENCE: u64 = 600;

/// By default the source is the generator.
#[derive(Clone, Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct SourceArgs {
    /// Test the numbers in this file; each test reads it from the start
    #[arg(long, value_name = "PATH", help_heading = "Source")]
    pub file: Option<String>,

    /// Test what this shell command writes; {seed} and {seed32} become the seed
    #[arg(
        long,
        value_name = "COMMAND",
        help_heading = "Source",
        conflicts_with = "file"
    )]
    pub command: Option<String>,

    /// Give up on a command that writes nothing for so long [default: 600]
    #[arg(long, value_name = "SECONDS", help_heading = "Source", requires = "command", value_parser = number_in::<u64>(1..=u32::MAX.into()))]
    patience: Option<u64>,

    #[command(flatten)]
    pub forms: FormArgs,

    #[command(flatten)]
    steps: StepArgs,

    #[command(flatten)]
    pub generator: GeneratorArgs,
}

impl SourceArgs {
    /// Whether any of these options says what to test.
    pub(crate) fn names_a_source(&self) -> bool {
        self.file.is_some() || self.command.is_some() || !self.generator.is_empty()
    }

    /// Whether it is `--file -`, which is standard input unless a file has that name.
    #[doc(hidden)]
    pub fn is_dash(&self) -> bool {
        self.file.as_deref() == Some("-") && !Path::new("-").exists()
    }

    /// The `--file`, for [`keep_apart`](crate::outputs::keep_apart).
    pub fn file_read(&self) -> Option<(&'static str, Option<FileId>)> {
        Some(("--file", FileId::of_path(self.file.as_ref()?.as_ref())))
    }

    /// The options that were given and change no result.
    pub fn speed_arguments(&self) -> Vec<String> {
        let patience = option("--patience", self.patience);
        [self.generator.speed_arguments(), patience].concat()
    }

    /// Checks the options, and draws a seed if one is needed. `state` is that of `--load-state`,
    /// and `built_in` as [`Driver::BUILT_IN`](crate::Driver::BUILT_IN).
    pub fn resolve(&self, stdin: bool, state: Option<&Path>, built_in: bool) -> Result<Origin> {
        let mut origin = Origin {
            kind: Kind::Stdin,
            forms: Forms {
                form: self.forms.clone(),
                steps: self.steps.clone(),
            },
            reads: Default::default(),
            exact_bits: Default::default(),
            discard: 0,
            reverse_bits: false,
            patience: self.patience.unwrap_or(PATIENCE),
            tuning: self.generator.speed_arguments(),
            built_in,
            stamp: None,
            survey: Default::default(),
            demand: Default::default(),
        };
        if !stdin && self.file.is_none() && self.command.is_none() {
            if let Some(option) = origin.forms.arguments().first() {
                let option = option.split('=').next().unwrap_or(option);
                bail!(usage(format!(
                    "{option} and the other forms of input are for --file, --command and --stdin"
                )));
            }
            origin.kind = Kind::Generator(self.recipe(state, built_in)?);
            return Ok(origin);
        }
        origin
            .forms
            .check()
            .map_err(|error| usage(error.to_string()))?;
        let recipe = self.generator.resolve()?;
        (origin.discard, origin.reverse_bits) = (recipe.discard, recipe.options.reverse_bits);
        let name = if let Some(template) = &self.command {
            let seeded = takes_seed(template);
            ensure!(
                seeded || !self.generator.has_seed(),
                usage("--seed has no effect unless the command has {seed} or {seed32}")
            );
            let (template, seed) = (template.clone(), recipe.options.seed);
            origin.kind = Kind::Command { template, seed };
            "--command"
        } else if let Some(path) = self.file.as_ref().filter(|_| !self.is_dash()) {
            let found = fs::metadata(path);
            let found = found.map_err(|error| usage(format!("cannot read {path}: {error}")))?;
            ensure!(!found.is_dir(), usage(format!("{path} is a folder")));
            let (path, regular) = (path.clone(), found.is_file());
            origin.kind = Kind::File { path, regular };
            origin.stamp = regular.then(|| Stamp::of(&found));
            "--file"
        } else {
            ensure!(
                !io::stdin().is_terminal(),
                usage("standard input is a terminal; pipe a generator in, or give --file")
            );
            "--stdin"
        };
        ensure!(
            self.suits_any_source(&recipe),
            usage(format!(
                "{name} takes no generator options but --reverse-bits and --discard"
            ))
        );
        Ok(origin)
    }

    /// Whether `recipe` came from no option that only our generator understands.
    fn suits_any_source(&self, recipe: &Recipe) -> bool {
        #[derive(Parser)]
        #[command(no_binary_name = true)]
        struct Only {
            #[command(flatten)]
            generator: GeneratorArgs,
        }
        let seeded = self.command.is_some() && self.generator.has_seed();
        [None, Some(recipe.discard)].into_iter().any(|discard| {
            let allowed = [
                option("--seed", seeded.then_some(recipe.options.seed)),
                option("--discard", discard),
                flag("--reverse-bits", recipe.options.reverse_bits),
            ];
            Only::try_parse_from(allowed.concat())
                .is_ok_and(|only| only.generator == self.generator)
        })
    }

    fn recipe(&self, state: Option<&Path>, built_in: bool) -> Result<Recipe> {
        let recipe = match state {
            None => self.generator.resolve()?,
            Some(pattern) => Saved::load(pattern, &self.generator)?.into_recipe(),
        };
        match recipe.options.word {
            Word::Cipher if built_in => Err(usage(
                "--word cipher is not uniform as bits: use top, low or double",
            )),
            Word::Cipher | Word::Double if !built_in => {
                Err(usage("this suite tests bits: use --word top or low"))
            }
            _ => Ok(recipe),
        }
    }
}
