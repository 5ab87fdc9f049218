//! `rsarng stream`.

use std::fs::File;
use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use indicatif::ProgressBar;
use rsarng::cli::files::{check_unshared, expand, is_replaced};
use rsarng::cli::{parse_number, parse_size};
use rsarng::{Generator, Word};

use crate::format::Format;
use crate::pump::pump;
use crate::sink::{self, Sink};
use crate::source::{self, Source};
use crate::{progress, tell, usage};

/// One thread's block stays in its cache. Several need a longer one to pay for waking them.
const BLOCK_BYTES: usize = 256 << 10;
const THREADED_BLOCK_BYTES: usize = 2 << 20;
/// Text is up to eight times longer than its words.
const TEXT_BLOCK_BYTES: usize = 32 << 10;

#[derive(clap::Args)]
pub struct Args {
    /// Stop after N words [default: never]
    #[arg(long, value_name = "N", value_parser = parse_number, allow_negative_numbers = true)]
    count: Option<u64>,

    /// Stop after SIZE bytes: 4096, 64K, 2GiB, 500MB
    #[arg(long, value_name = "SIZE", value_parser = parse_size, allow_hyphen_values = true, conflicts_with = "count")]
    bytes: Option<u64>,

    /// Little-endian bytes, a decimal number a line, or a line of 0 and 1 a word
    #[arg(long, value_enum, default_value = "raw")]
    format: Format,

    /// Write to FILE, replacing it only when the run is complete; {stream} becomes the stream's number
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// After a finite run, save the state for --load-state; - is standard output
    #[arg(long, value_name = "FILE")]
    save_state: Option<PathBuf>,

    /// No seed line, warnings or progress
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    source: source::Args,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let source = args.source.open()?;
    let (options, threads) = (&source.recipe.options, source.recipe.threads);
    args.check_length(options.word)?;
    let named = |pattern: &Path| args.path(pattern, &source);
    let output_path = named(args.output.as_deref().unwrap_or(Path::new("-")))?;
    let state_path = args.save_state.as_deref().map(named).transpose()?;
    let loaded_path = source.loaded.as_ref().map(|loaded| loaded.0.as_path());
    args.check_apart(&output_path, state_path.as_deref(), loaded_path)?;
    if args.limit().is_none() && is_replaced(&output_path) {
        return usage(format!(
            "an endless run would fill the disk: give --count or --bytes with -o {output_path:?}"
        ));
    }
    let output = Sink::open(&output_path)?;
    if args.format == Format::Raw && output.is_terminal() {
        return usage(
            "will not write raw bytes to a terminal: pipe them into a program, \
             write a file with -o FILE --bytes SIZE, or look with --format text --count 10",
        );
    }
    // Opened now, so that a bad path does not cost the run.
    let state = state_path.as_deref().map(Sink::open).transpose()?;
    if state.as_ref().is_some_and(Sink::is_terminal) {
        return usage("will not write a state to a terminal: give --save-state a file");
    }

    if !args.quiet {
        let seed = source
            .seed_was_drawn
            .then(|| format!("seed {}", options.seed));
        seed.into_iter()
            .chain(source.recipe.warning())
            .for_each(|line| tell(&line));
    }
    let mut generator = source.into_generator()?;
    let bar = match args.limit() {
        Some(total) if !sink::is_stdout(&output_path) && !args.quiet && !output.is_terminal() => {
            progress::bar(total, args.bytes.is_some())
        }
        _ => ProgressBar::hidden(),
    };
    match args.write(&mut generator, threads, output.file(), &bar) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            ensure!(
                state.is_none(),
                "the reader left before the end, so the state was not saved"
            );
            return Ok(());
        }
        outcome => outcome.context(output.complaint.clone())?,
    }

    // Both files are complete before either replaces its old one.
    output.sync()?;
    if let Some(state) = &state {
        generator
            .save(state.file())
            .context(state.complaint.clone())?;
        state.sync()?;
    }
    output.commit()?;
    state.map_or(Ok(()), Sink::commit)
}

impl Args {
    /// In words or in bytes, whichever was given.
    fn limit(&self) -> Option<u64> {
        self.count.or(self.bytes)
    }

    /// The file that `-o` or `--save-state` names.
    fn path(&self, pattern: &Path, source: &Source) -> anyhow::Result<PathBuf> {
        if pattern.as_os_str() == "-" {
            return Ok(sink::STDOUT.into());
        }
        let stream = source.recipe.options.stream;
        let (path, by_rank) = (expand(pattern, stream), self.source.streams_by_rank());
        let Ok(Some(rank)) = rsarng::launcher::rank() else {
            return Ok(path);
        };
        // Ranks that each draw a seed write different words too.
        let differ = by_rank || source.seed_was_drawn && !rank.is_in_array();
        if differ && !(by_rank && path != pattern) {
            // Without --stream rank, the stream's number is the same in all ranks.
            let own = if by_rank { stream } else { rank.rank };
            if let Err(error) = check_unshared(&path, rank, own) {
                let flag = if by_rank {
                    ""
                } else {
                    "give --stream rank, and "
                };
                return usage(format!("{error}: {flag}put {{stream}} in the name"));
            }
        }
        Ok(path)
    }

    fn check_apart(
        &self,
        output: &Path,
        saved: Option<&Path>,
        loaded: Option<&Path>,
    ) -> anyhow::Result<()> {
        // A run of no words may send its state down the pipe.
        let is_idle = self.limit() == Some(0) && !is_replaced(output);
        let saved_apart = saved.filter(|saved| !is_idle || is_replaced(saved));
        // A socket, as from ssh, may bring the state and take the words.
        let loaded = loaded.filter(|loaded| loaded.is_file());
        let mut states = saved_apart.into_iter().chain(loaded);
        if let Some(state) = states.find(|state| sink::collide(output, state)) {
            let name = sink::name(state);
            return usage(format!("the output and the state cannot both be {name}"));
        }
        match (saved, loaded) {
            (Some(saved), Some(loaded)) if !is_replaced(saved) && sink::collide(saved, loaded) => {
                usage(format!(
                    "the new state would be added to the old one in {loaded:?}: give --save-state its name"
                ))
            }
            _ => Ok(()),
        }
    }

    fn check_length(&self, word: Word) -> anyhow::Result<()> {
        if self.save_state.is_none() {
            return Ok(());
        }
        let size = self.format.least_bytes(word);
        match self.bytes {
            None if self.count.is_none() => {
                usage("--save-state needs a finite run: give --count or --bytes")
            }
            Some(_) if self.format == Format::Text => {
                usage("--save-state must end on a whole word: with --format text, use --count")
            }
            Some(bytes) if bytes % size != 0 => usage(format!(
                "--save-state must end on a whole word: make --bytes a multiple of {size}"
            )),
            _ => Ok(()),
        }
    }

    fn write(
        &self,
        generator: &mut Generator,
        threads: usize,
        output: &File,
        bar: &ProgressBar,
    ) -> io::Result<()> {
        let word = generator.options().word;
        let size = match (self.format, threads) {
            (Format::Raw, 1) => BLOCK_BYTES,
            (Format::Raw, _) => THREADED_BLOCK_BYTES,
            _ => TEXT_BLOCK_BYTES,
        };
        let per_word = if self.bytes.is_some() {
            self.format.least_bytes(word)
        } else {
            1
        };
        let mut left = self.limit();
        pump(output, |block| {
            let wanted = left.map_or(u64::MAX, |left| left.div_ceil(per_word));
            let words = wanted.min((size / word.bytes()) as u64);
            generator.fill_raw(block.resize(words as usize * word.bytes()));
            if let Some(text) = self.format.render(word, block.bytes()) {
                block.resize(text.len()).copy_from_slice(&text);
            }
            let Some(left) = &mut left else {
                return ControlFlow::Continue(());
            };
            let mut done = words;
            if self.bytes.is_some() {
                done = (block.bytes().len() as u64).min(*left);
                block.resize(done as usize);
            }
            *left -= done;
            bar.inc(done);
            if *left == 0 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
    }
}
