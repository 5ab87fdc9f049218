//! Where the words come from: the generator's options, or a saved state.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use rsarng::Generator;
use rsarng::cli::files::{descriptor_named, expand};
use rsarng::cli::{GeneratorArgs, Recipe};

use crate::usage;

#[derive(clap::Args)]
#[group(id = "source")]
pub struct Args {
    /// Continue from a saved state (- is standard input); generator options may be left out, or must agree with it
    #[arg(long, value_name = "FILE")]
    load_state: Option<PathBuf>,

    #[command(flatten)]
    generator: GeneratorArgs,
}

pub struct Source {
    pub recipe: Recipe,
    pub seed_was_drawn: bool,
    /// The state file, and what it held.
    pub loaded: Option<(PathBuf, Generator)>,
}

impl Args {
    pub fn streams_by_rank(&self) -> bool {
        self.generator.streams_by_rank()
    }

    pub fn open(&self) -> anyhow::Result<Source> {
        let Some(pattern) = &self.load_state else {
            let (recipe, seed_was_drawn) = (self.generator.resolve()?, !self.generator.has_seed());
            return Ok(Source {
                recipe,
                seed_was_drawn,
                loaded: None,
            });
        };
        let path = match pattern.as_os_str() == "-" {
            true => "/dev/stdin".into(),
            false => expand(pattern, self.generator.stream(1)?.unwrap_or(0)),
        };
        let generator = load(&path).with_context(|| format!("cannot load {path:?}"))?;
        let recipe = self.generator.resolve_over(generator.options().clone())?;
        if recipe.options != *generator.options() {
            let saved = GeneratorArgs::default().resolve_over(generator.options().clone())?;
            let saved = saved.arguments().join(" ");
            return usage(format!(
                "the options conflict with {path:?}, which was saved with {saved}"
            ));
        }
        Ok(Source {
            recipe,
            seed_was_drawn: false,
            loaded: Some((path, generator)),
        })
    }
}

impl Source {
    pub fn into_generator(self) -> anyhow::Result<Generator> {
        Ok(match self.loaded {
            Some((_, generator)) => self.recipe.resume(generator)?,
            None => self.recipe.generator()?,
        })
    }
}

fn load(path: &Path) -> anyhow::Result<Generator> {
    let file = match descriptor_named(path) {
        Some(libc::STDIN_FILENO) => io::stdin().as_fd().try_clone_to_owned()?.into(),
        _ => File::open(path)?,
    };
    let mut reader = BufReader::new(file);
    let generator = Generator::restore(&mut reader)?;
    ensure!(
        reader.fill_buf()?.is_empty(),
        rsarng::StateError::Altered("more bytes follow its end")
    );
    Ok(generator)
}
