//! Where the suites' programs are.

use std::env;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf, absolute};

use anyhow::{Result, anyhow, bail};

use crate::suite::{GENERATOR, Suite, Tools};

/// Finds all that `suite` runs, or says what is missing.
pub fn tools(suite: Suite) -> Result<Tools> {
    let mut tools = Tools::portable(suite);
    tools.program = find(suite.program())?;
    if !suite.is_testu01() {
        tools.generator = match variable("RSARNG") {
            Some(path) => first(
                [path.clone()]
                    .into_iter()
                    .chain(within(search_path(), &path)),
            )
            .ok_or_else(|| anyhow!("RSARNG is not a program: {}", path.display()))?,
            None => find(GENERATOR)?,
        };
    }
    Ok(tools)
}

/// The programs as the user would type them: without the directory, where `PATH` leads there.
pub fn as_typed(tools: Tools) -> Tools {
    let (program, generator) = (shortest(&tools.program), shortest(&tools.generator));
    Tools {
        program,
        generator,
        ..tools
    }
}

fn shortest(program: &str) -> String {
    let name = Path::new(program).file_name().unwrap_or_default();
    match first(within(search_path(), name.as_ref())) {
        Some(found) if found == program => name.display().to_string(),
        _ => program.into(),
    }
}

fn find(name: &str) -> Result<String> {
    let own = env::current_exe().ok();
    let beside = own.as_deref().and_then(Path::parent);
    let mut places: Vec<PathBuf> = variable("RSARNG_SUITES").into_iter().collect();
    places.extend(beside.map(Path::to_path_buf));
    // Where `make install` puts the scripts.
    places.extend(
        beside
            .and_then(Path::parent)
            .map(|prefix| prefix.join("share/rsarng/scripts")),
    );
    places.extend(search_path());
    // The sources that this was built from: a checkout, or the one that `cargo install --git` keeps.
    places.extend(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .parent()
            .map(|root| root.join("scripts")),
    );
    let Some(found) = first(within(places, name.as_ref())) else {
        bail!(
            "{name} is missing: it is not in RSARNG_SUITES, beside rsarng-check or in PATH. {}",
            match name.ends_with(".sh") {
                true => "Set RSARNG_SUITES to a checkout's scripts/, or run `make install` there",
                false => "Run `make install` in a checkout, or `cargo install` its package",
            }
        )
    };
    Ok(found)
}

fn within(places: Vec<PathBuf>, name: &Path) -> impl Iterator<Item = PathBuf> {
    places.into_iter().map(move |place| place.join(name))
}

fn first(candidates: impl Iterator<Item = PathBuf>) -> Option<String> {
    let runs = |path: &PathBuf| {
        let found = path.metadata();
        found.is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
    };
    let mut programs = candidates.filter(runs);
    programs.find_map(|path| Some(absolute(path).ok()?.to_str()?.to_string()))
}

fn search_path() -> Vec<PathBuf> {
    variable("PATH").iter().flat_map(env::split_paths).collect()
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
}
