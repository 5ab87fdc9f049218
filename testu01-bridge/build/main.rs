//! Compiles the shim, and links it to the user's TestU01 or else to a copy built here.

mod fetched;
mod installed;

use std::env;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};

const SHIM: [&str; 2] = ["src/shim.c", "src/single.c"];

/// A TestU01 that is ready to link.
struct TestU01 {
    include: PathBuf,
    /// Lines for cargo, without their `cargo::`.
    link: Vec<String>,
    /// Where it came from and under what licence, for people.
    origin: String,
    /// How it was compiled, without any path, for records.
    build: String,
}

fn main() -> ExitCode {
    if let Err(error) = build() {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn build() -> Result<()> {
    for file in SHIM.iter().chain(&["src/shim.h"]) {
        println!("cargo::rerun-if-changed={file}");
    }
    for name in ["TESTU01_DIR", "CPATH", "LIBRARY_PATH"] {
        println!("cargo::rerun-if-env-changed={name}");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").context("OUT_DIR is not set")?);
    let testu01 = match env::var_os("TESTU01_DIR").filter(|dir| !dir.is_empty()) {
        Some(dir) => installed::under(Path::new(&dir), &out)?,
        None => installed::on_system(&out).map_or_else(|| fetched::build(&out), Ok)?,
    };

    compiler_for(&testu01.include)
        .files(SHIM)
        .warnings(true)
        .extra_warnings(true)
        .try_compile("shim")?;
    for line in &testu01.link {
        println!("cargo::{line}");
    }
    println!("cargo::rustc-link-lib=m");
    println!("cargo::rustc-env=TESTU01_ORIGIN={}", testu01.origin);
    println!("cargo::rustc-env=TESTU01_BUILD={}", testu01.build);
    Ok(())
}

/// The compiler for code that uses the headers in `include`. They are system headers, so that
/// -Werror spares them. Debian's name each other `<testu01/...>`, and one is in a multiarch folder.
fn compiler_for(include: &Path) -> cc::Build {
    let mut build = compiler();
    build.flag("-isystem").flag(include);
    for dir in [include.join(".."), include.join("..").join(multiarch())] {
        build.flag("-idirafter").flag(dir);
    }
    build
}

/// Debian's name for the target's own folders.
fn multiarch() -> String {
    let arch = env::var("CARGO_CFG_TARGET_ARCH").unwrap_or_default();
    format!("{arch}-linux-gnu")
}

/// The C compiler, set alike in every profile: tests run real batteries too.
fn compiler() -> cc::Build {
    let mut build = cc::Build::new();
    build.opt_level(2).debug(false).std("gnu11");
    build
}
