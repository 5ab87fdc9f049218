//! Where the words come from: the generator's options, or a saved state.

use std::path::Path;

use rsarng::Generator;
use rsarng::cli::program::SourceArgs;
use rsarng::cli::{Recipe, Saved};

pub enum Source {
    Fresh(Recipe),
    Saved(Box<Saved>),
}

impl Source {
    pub fn open(args: &SourceArgs) -> anyhow::Result<Source> {
        let pattern = match args.load_state.as_deref() {
            None => return Ok(Source::Fresh(args.generator.resolve()?)),
            Some(pattern) if pattern.as_os_str() == "-" => Path::new("/dev/stdin"),
            Some(pattern) => pattern,
        };
        Ok(Source::Saved(Saved::load(pattern, &args.generator)?.into()))
    }

    pub fn recipe(&self) -> &Recipe {
        match self {
            Source::Fresh(recipe) => recipe,
            Source::Saved(saved) => &saved.recipe,
        }
    }

    pub fn state_file(&self) -> Option<&Path> {
        match self {
            Source::Fresh(_) => None,
            Source::Saved(saved) => Some(&saved.path),
        }
    }

    /// The recipe that gives these words without a state file.
    pub fn into_recipe(self) -> Recipe {
        match self {
            Source::Fresh(recipe) => recipe,
            Source::Saved(saved) => saved.into_recipe(),
        }
    }

    pub fn into_generator(self) -> anyhow::Result<Generator> {
        Ok(match self {
            Source::Fresh(recipe) => recipe.generator()?,
            Source::Saved(saved) => saved.recipe.resume(saved.generator)?,
        })
    }
}
