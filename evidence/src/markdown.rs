//! Pieces of the pages.

use std::collections::BTreeMap;

use crate::setup::Setup;

/// Keeps text from being read as Markdown.
pub fn cell(text: &str) -> String {
    let escaped = |c: char| {
        "\\`*[]<|"
            .contains(c)
            .then_some('\\')
            .into_iter()
            .chain([c])
    };
    text.replace('\n', " ").chars().flat_map(escaped).collect()
}

/// The runs that each setup made.
pub fn setups(runs: &BTreeMap<Setup, Vec<&str>>) -> String {
    let mut text =
        String::from("| CPU | kernel | commit | suite build | runs |\n|---|---|---|---|---|\n");
    for (setup, ids) in runs {
        let Setup {
            cpu,
            kernel,
            commit,
            suite_build,
        } = setup;
        let cells = [cpu, kernel, commit, suite_build, &ids.join(", ")].map(|text| cell(text));
        text += &format!("| {} |\n", cells.join(" | "));
    }
    text
}
