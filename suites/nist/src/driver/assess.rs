//! Running NIST's `assess`, and finding out whether it really did its work.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::symlink;
use std::path::{Path, absolute};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use rsarng::cli::shell_quote;
use rsarng_harness::Run;
use rsarng_harness::programs::External;
use rsarng_harness::text::say;

use super::Options;
use super::files::Format;
use crate::{Test, templates};

pub const PROGRAM: External = External {
    suite: "the NIST STS",
    variable: Some("NIST_STS_ASSESS"),
    names: &[],
    advice: "build it, and give the path of its assess",
};

/// `assess` takes only a short name without spaces, so it gets a link.
const LINK: &str = "rsarng-input";
const RESULTS: &str = "experiments/AlgorithmTesting";

pub struct Call<'a> {
    pub program: &'a Path,
    /// An empty folder to work in.
    pub folder: &'a Path,
    pub file: &'a Path,
    pub options: &'a Options,
    pub format: Format,
}

impl Call<'_> {
    /// Gives `finalAnalysisReport.txt`.
    pub fn run(&self, run: &Run) -> Result<String> {
        let (sequences, bits) = (self.options.sequences(), self.options.bits());
        let folder = self.folder;
        let answers = self
            .prepare()
            .with_context(|| format!("cannot work in {}", folder.display()))?;
        say(&format!(
            "Running {sequences} sequences of {bits} bits; the STS prints nothing until it has finished."
        ))?;
        let mut command = Command::new(self.program);
        command
            .arg(bits.to_string())
            .current_dir(folder)
            .stdin(answers);
        let mut error = None;
        let ended = run.execute(command, |line| {
            if ["ERROR", "borted", "Insuffic"]
                .iter()
                .any(|word| line.contains(word))
            {
                error.get_or_insert(line.trim().to_string());
            }
        })?;
        let results = folder.join(RESULTS);
        if let Some(line) = lack_of_memory(&results).or(error) {
            bail!("assess reported an error: {line}");
        }
        // 1 is its status on success.
        ended.exited(&[1])?;
        let counts = fs::read_to_string(results.join("freq.txt")).unwrap_or_default();
        ensure!(
            counts.matches(&format!("BITSREAD = {bits} ")).count() as u64 == sequences,
            "assess did not read {sequences} sequences of {bits} bits"
        );
        fs::read_to_string(results.join("finalAnalysisReport.txt")).context("assess left no report")
    }

    /// Lays out the folder as `assess` expects it, and gives the answers to its questions.
    fn prepare(&self) -> Result<File> {
        let inside = |name: &str| self.folder.join(name);
        for test in Test::ALL {
            fs::create_dir_all(inside(RESULTS).join(test.to_string()))?;
        }
        fs::create_dir(inside("templates"))?;
        let width = self.options.lengths.of(Test::NonOverlappingTemplate);
        let line = |word| {
            Vec::from_iter(format!("{word:0width$b}").chars().map(String::from)).join(" ") + "\n"
        };
        let lines: String = templates(width).into_iter().map(line).collect();
        fs::write(inside(&format!("templates/template{width}")), lines)?;
        symlink(absolute(self.file)?, inside(LINK))?;
        fs::write(
            inside("answers"),
            answers(self.options, self.format).replace(' ', "\n") + "\n",
        )?;
        Ok(File::open(inside("answers"))?)
    }
}

/// Out of memory, most tests say so only in their own `stats.txt`, and the report counts zeros.
fn lack_of_memory(results: &Path) -> Option<String> {
    Test::ALL.into_iter().find_map(|test| {
        let file = File::open(results.join(format!("{test}/stats.txt"))).ok()?;
        let mut lines = BufReader::new(file).lines().map_while(Result::ok);
        let line =
            lines.find(|line| line.contains("memory") || line.contains("Unable to allocate"))?;
        Some(format!("it ran out of memory in {test} ({})", line.trim()))
    })
}

/// A file, its name, all tests, the block lengths, how many sequences, which form.
fn answers(options: &Options, format: Format) -> String {
    let (lengths, sequences) = (options.lengths.answers(), options.sequences());
    format!(
        "0 {LINK} 1 {lengths} {sequences} {}",
        u8::from(format == Format::Binary)
    )
}

/// `assess` has no way to print its version, so its program is named by a checksum.
pub fn version(program: &Path) -> String {
    match fs::read(program) {
        Ok(bytes) => format!("(assess with CRC-32 {:08x})", crc32fast::hash(&bytes)),
        Err(_) => "(assess)".into(),
    }
}

/// How to test a file by hand.
pub fn instructions(file: &Path, options: &Options, format: Format) -> Result<String> {
    let (sequences, bits) = (options.sequences(), options.bits());
    let quoted = |path: &Path| shell_quote(&path.to_string_lossy());
    Ok(format!(
        "Wrote {sequences} sequences of {bits} bits to {}.\n\
         To test them, give this script --file with that name. Or, in the STS's directory:\n  \
         ln -sf {} {LINK}\n  echo {} | ./assess {bits}\nand read {RESULTS}/finalAnalysisReport.txt.",
        quoted(file),
        quoted(&absolute(file)?),
        answers(options, format),
    ))
}
