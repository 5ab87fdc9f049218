//! `rsarng selftest`.

use anyhow::{Context, ensure};
use clap::Parser;
use rsarng::Kernel;
use rsarng::cli::GeneratorArgs;
use sha2::{Digest, Sha256};

use crate::print;

/// From a separate big-integer implementation.
const VECTORS: &str = include_str!("../../../tests/data/vectors.tsv");

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Row {
    #[arg(long)]
    count: usize,
    #[command(flatten)]
    generator: GeneratorArgs,
}

pub fn run() -> anyhow::Result<()> {
    let mut failed = Vec::new();
    for &kernel in Kernel::ALL {
        if !kernel.is_available() {
            print(&format!("{kernel:<11} skipped: this CPU cannot run it\n"))?;
            continue;
        }
        let (total, wrong) = check(VECTORS, kernel)?;
        let outcome = if wrong.is_empty() { "ok" } else { "FAILED" };
        print(&format!(
            "{kernel:<11} {outcome}: {} of {total} known answers\n",
            total - wrong.len()
        ))?;
        for arguments in &wrong {
            print(&format!(
                "  wrong: rsarng stream --kernel {kernel} {arguments}\n"
            ))?;
        }
        failed.extend((!wrong.is_empty()).then_some(kernel.name()));
    }
    ensure!(
        failed.is_empty(),
        "wrong answers from {}: do not use this build here",
        failed.join(", ")
    );
    Ok(())
}

/// The number of rows, and the arguments of those that came out wrong.
fn check(vectors: &str, kernel: Kernel) -> anyhow::Result<(usize, Vec<&str>)> {
    let (mut total, mut wrong) = (0, Vec::new());
    for line in vectors.lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let [_, arguments, _, expected] =
            cells.try_into().ok().context("a malformed known answer")?;
        let row = Row::try_parse_from(arguments.split(' ').chain(["--kernel", kernel.name()]))?;
        let mut generator = row.generator.resolve()?.generator()?;
        let mut bytes = vec![0; row.count * generator.options().word.bytes()];
        generator.fill_raw(&mut bytes);
        let digest: String = Sha256::digest(&bytes)
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();
        total += 1;
        wrong.extend((digest != expected).then_some(arguments));
    }
    Ok((total, wrong))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_answer_is_caught() {
        let altered = VECTORS.replace("--seed 0 --count", "--seed 1 --count");
        assert_eq!(
            check(&altered, Kernel::Portable).unwrap().1,
            ["--seed 1 --count 40000"]
        );
    }
}
