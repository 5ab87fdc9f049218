//! Manual pages and completions, made from a command's own definition. `make install` wants them.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use clap::Command;
use clap_complete::Shell;
use rsarng_harness::outputs::cannot_write;

/// Writes them where `man`, bash and zsh look under a prefix's `share`.
pub fn write(mut command: Command, share: &Path) -> Result<()> {
    let name = command.get_name().to_string();
    let folder = |name: &str| {
        let path = share.join(name);
        fs::create_dir_all(&path).with_context(|| cannot_write(&path))?;
        anyhow::Ok(path)
    };
    let pages = folder("man/man1")?;
    clap_mangen::generate_to(command.clone(), &pages).with_context(|| cannot_write(&pages))?;
    for (shell, file) in [
        (
            Shell::Bash,
            folder("bash-completion/completions")?.join(&name),
        ),
        (
            Shell::Zsh,
            folder("zsh/site-functions")?.join(format!("_{name}")),
        ),
    ] {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut command, &name, &mut script);
        fs::write(&file, script).with_context(|| cannot_write(&file))?;
    }
    Ok(())
}
