//! The build script's search for an installed TestU01, on a stand-in library.
#![cfg(all(target_os = "linux", target_arch = "x86_64"))]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

#[allow(dead_code)]
#[path = "../build/installed.rs"]
mod installed;

#[allow(dead_code)]
struct TestU01 {
    include: PathBuf,
    link: Vec<String>,
    origin: String,
    build: String,
}

/// A gcc that does not make position-independent programs unless told to.
fn compiler_for(include: &Path) -> cc::Build {
    let (mut build, target) = (cc::Build::new(), "x86_64-unknown-linux-gnu");
    build
        .target(target)
        .host(target)
        .opt_level(0)
        .cargo_metadata(false);
    build.include(include).flag("-no-pie");
    build
}

fn multiarch() -> String {
    "x86_64-linux-gnu".into()
}

#[test]
fn archives_that_are_not_position_independent_give_way_or_fix_the_program() {
    let prefix = tempfile::tempdir().unwrap();
    let shell = |line: &str| {
        let mut shell = Command::new("sh");
        assert!(
            shell
                .args(["-ec", line])
                .current_dir(&prefix)
                .status()
                .unwrap()
                .success()
        );
        installed::under(prefix.path(), prefix.path())
            .unwrap()
            .link
            .join(" ")
    };
    let source = "void *kept; void bbattery_SmallCrush(void *unused) { kept = &kept; }";
    fs::write(prefix.path().join("stand-in.c"), source).unwrap();
    let archives = "mkdir -p include lib; echo 'void bbattery_SmallCrush(void *);' >include/bbattery.h
        cc $pic -c stand-in.c; for name in testu01 probdist mylib; do ar rc lib/lib$name.a stand-in.o; done";

    let link = shell(&format!("pic=-fPIC; {archives}"));
    assert!(
        link.contains("static=testu01") && !link.contains("-no-pie"),
        "{link}"
    );
    let link = shell(&format!("pic=-fno-pie; {archives}"));
    assert!(
        link.contains("static=testu01") && link.contains("-no-pie"),
        "{link}"
    );
    let link = shell(
        "for name in testu01 probdist mylib; do cc -fPIC -shared stand-in.c -o lib/lib$name.so; done",
    );
    assert!(
        link.contains("dylib=testu01") && !link.contains("-no-pie"),
        "{link}"
    );
}
