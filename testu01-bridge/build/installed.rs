//! Finds the user's own TestU01, by linking a small program against each candidate.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Result, anyhow, ensure};

use crate::{TestU01, compiler_for, multiarch};

/// As built from source, and as Debian and Ubuntu rename them.
const LIBRARY_NAMES: [[&str; 3]; 2] = [
    ["testu01", "probdist", "mylib"],
    ["testu01", "testu01probdist", "testu01mylib"],
];

/// The kinds of library to try, each with the kind of program to link. Archives come first, since
/// the program then runs wherever it is copied. Rust links position-independent programs, but where
/// gcc does not do so by default, TestU01's archives fit only into a program at a fixed address.
const WAYS: [(&str, &str); 4] = [
    ("a", "-pie"),
    ("so", "-pie"),
    ("dylib", "-pie"),
    ("a", FIXED),
];
const FIXED: &str = "-no-pie";

const PROBE: &str = "#include <bbattery.h>\nint main(void) { bbattery_SmallCrush(0); return 0; }\n";

/// The installation that `TESTU01_DIR` names. Whoever sets that wants no other.
pub fn under(prefix: &Path, out: &Path) -> Result<TestU01> {
    let shown = prefix.display();
    ensure!(
        prefix.is_absolute(),
        "TESTU01_DIR must be an absolute path, not {shown}"
    );
    search(prefix, out).map_err(|cause| {
        anyhow!(
            "TESTU01_DIR={shown} holds no usable TestU01: {cause}\n\
             It names the prefix that TestU01 was installed to, which has include/ and lib/."
        )
    })
}

pub fn on_system(out: &Path) -> Option<TestU01> {
    let prefixes = ["/usr/local", "/opt/homebrew", "/opt/local", "/usr"];
    let found = prefixes
        .iter()
        .find_map(|prefix| search(Path::new(prefix), out).ok());
    // Environment modules on clusters announce a library in these two lists.
    found.or_else(|| first_that_links(&listed("CPATH"), &listed("LIBRARY_PATH"), out).ok())
}

fn listed(variable: &str) -> Vec<PathBuf> {
    let list = env::var_os(variable).unwrap_or_default();
    env::split_paths(&list)
        .filter(|dir| dir.is_absolute())
        .collect()
}

fn search(prefix: &Path, out: &Path) -> Result<TestU01> {
    let libs = ["lib", "lib64", &format!("lib/{}", multiarch())].map(|dir| prefix.join(dir));
    first_that_links(&[prefix.join("include")], &libs, out)
}

fn first_that_links(includes: &[PathBuf], libs: &[PathBuf], out: &Path) -> Result<TestU01> {
    let include = includes
        .iter()
        .flat_map(|dir| [dir.clone(), dir.join("testu01")])
        .find(|dir| dir.join("bbattery.h").is_file())
        .ok_or_else(|| anyhow!("there is no bbattery.h"))?;
    let mut cause = anyhow!("its three libraries are not there");
    for lib in libs {
        for (extension, position) in WAYS {
            for names in LIBRARY_NAMES {
                let files = names.map(|name| lib.join(format!("lib{name}.{extension}")));
                if files.iter().all(|file| file.is_file()) {
                    match probe(&include, &files, position, out) {
                        Ok(()) => {
                            return Ok(found(include, lib, names, extension == "a", position));
                        }
                        Err(error) => cause = error,
                    }
                }
            }
        }
    }
    Err(cause)
}

fn probe(include: &Path, libraries: &[PathBuf], position: &str, out: &Path) -> Result<()> {
    let source = out.join("probe.c");
    fs::write(&source, PROBE)?;
    let mut command = compiler_for(include).try_get_compiler()?.to_command();
    command
        .arg(source)
        .args(libraries)
        .args(["-w", "-fPIE", position, "-lm", "-o"]);
    let output = command.arg(out.join("probe")).output()?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "linking to it fails:\n{errors}");
    Ok(())
}

fn found(
    include: PathBuf,
    lib: &Path,
    names: [&str; 3],
    archives: bool,
    position: &str,
) -> TestU01 {
    let lib = lib.display();
    let mut link = vec![format!("rustc-link-search=native={lib}")];
    let kind = if archives { "static" } else { "dylib" };
    link.extend(names.map(|name| format!("rustc-link-lib={kind}={name}")));
    if position == FIXED {
        link.push(format!("rustc-link-arg={FIXED}"));
    }
    if !archives {
        link.push(format!("rustc-link-arg=-Wl,-rpath,{lib}"));
        // The newer kind of search path would not serve libtestu01's own search for the other two.
        if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
            link.push("rustc-link-arg=-Wl,--disable-new-dtags".into());
        }
    }
    TestU01 {
        include,
        link,
        origin: format!(
            "the installation in {lib}, under the licence that came with it \
             (Apache-2.0 upstream; older copies are for non-commercial use only)"
        ),
        build: "an installed library".into(),
    }
}
