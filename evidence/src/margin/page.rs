//! `docs/studies/margin.md` and its figure.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;

use super::column::Column;
use super::plot;
use super::record::{Rung, path};
use super::study::Study;
use crate::files::replace;
use crate::markdown::cell;

const TEMPLATE: &str = include_str!("page.md");
const REAL_BITS: f64 = 63.0;

pub fn write(root: &Path, study: &Study) -> Result<()> {
    let record = study.record(root)?;
    let columns = Column::all(study, &record);
    let left = study.all_ladders().filter_map(|l| l.progress(&record).1);
    let unfinished = match left.count() {
        0 => String::new(),
        count => {
            format!("**The study is unfinished: {count} or more runs remain.**\n\n")
        }
    };
    let mut page = TEMPLATE
        .replace("{unfinished}\n\n", &unfinished)
        .replace("{summary}\n", &summary(&columns))
        .replace("{lengths}\n", &lengths(&columns));
    for (name, more) in &study.more {
        let table = lengths(&Column::all(more, &record));
        page = page.replace(&format!("{{{name}}}\n"), &table);
    }
    replace(&path(root, "svg"), &plot::draw(&columns)?)?;
    replace(&root.join("docs/studies/margin.md"), &page)
}

fn range(values: impl Iterator<Item = f64>) -> String {
    let values = Vec::from_iter(values);
    let [least, most] = [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick));
    let whole = |value: f64| value.round() as i32;
    (least.zip(most)).map_or(String::new(), |(least, most)| {
        format!("{} to {}", whole(least), whole(most))
    })
}

fn summary(columns: &[Column]) -> String {
    let mut text = String::from(
        "| series | failures | against the period | against the control | slope | at b = 63 | fails most often |\n\
         |---|--:|--:|--:|--:|--:|---|\n",
    );
    let controls = columns.iter().filter(|c| c.series.is_control());
    let controls = Vec::from_iter(controls.flat_map(Column::failures));
    for column in columns {
        let recurrences = || column.failures().filter(|_| !column.series.is_control());
        let period = range(recurrences().map(|rung| {
            let [skips, p, q, _] = rung.parameters.map(|x| x as f64);
            let period = f64::from(column.series.lanes) * (skips - 1.0) * p * q;
            f64::from(rung.length) - period.log2()
        }));
        let control = range(recurrences().filter_map(|rung| {
            let control = controls.iter().find(|c| c.parameters == rung.parameters)?;
            Some(f64::from(rung.length) - f64::from(control.length))
        }));
        let line = column.line().map_or(" | ".into(), |line| {
            let (real, doubt) = line.at(REAL_BITS);
            let (slope, slope_doubt) = (line.slope, line.slope_doubt);
            format!("{slope:.2} ± {slope_doubt:.2} | {real:.0} ± {doubt:.0}")
        });
        let figures = format!("{period} | {control} | {line}").replace('-', "−");
        text += &format!(
            "| {} | {} | {figures} | {} |\n",
            column.series.name(),
            column.failures().count(),
            cell(commonest_test(column)),
        );
    }
    text
}

/// Tests that differ only in their parameters or in the bits that they see count as one.
fn family(name: &str) -> &str {
    let folded = name.strip_prefix('[').and_then(|rest| rest.split_once(']'));
    let test = folded.map_or(name, |(_, test)| test);
    test.split(['(', ':']).next().unwrap_or(test)
}

fn commonest_test<'a>(column: &'a Column) -> &'a str {
    let mut counts = BTreeMap::<&str, usize>::new();
    for name in column.failures().flat_map(|rung| rung.failed.first()) {
        *counts.entry(family(name)).or_default() += 1;
    }
    let commonest = counts.into_iter().max_by_key(|count| count.1);
    commonest.map_or("", |count| count.0)
}

/// The range of the lengths at which runs failed, and the longest run that did not fail.
fn extremes(rungs: &[&Rung]) -> String {
    let sorted = |passed: bool| {
        let chosen = rungs.iter().filter(|rung| rung.failed.is_empty() == passed);
        BTreeSet::from_iter(chosen.map(|rung| rung.length))
    };
    let failed = match Vec::from_iter(sorted(false))[..] {
        [] => None,
        [only] => Some(only.to_string()),
        [least, .., most] => Some(format!("{least}–{most}")),
    };
    let passed = sorted(true).last().map(|most| format!(">{most}"));
    Vec::from_iter(failed.into_iter().chain(passed)).join(", ")
}

/// A row for each size that the first column has.
fn lengths(columns: &[Column]) -> String {
    let mut rows = BTreeMap::<u32, Vec<Vec<&Rung>>>::new();
    for (place, column) in columns.iter().enumerate() {
        for &(bits, rung) in &column.rungs {
            let row = rows.entry(bits).or_insert(vec![Vec::new(); columns.len()]);
            row[place].push(rung);
        }
    }
    rows.retain(|_, row| !row[0].is_empty());
    let names = Vec::from_iter(columns.iter().map(|column| column.series.name()));
    let rule = "---|".repeat(columns.len());
    let mut text = format!("| b | moduli | {} |\n|--:|--:|{rule}\n", names.join(" | "));
    for (bits, row) in rows {
        let cells = Vec::from_iter(row.iter().map(|rungs| extremes(rungs)));
        let rungs = columns.iter().flat_map(|column| &column.rungs);
        let primes = rungs
            .filter(|it| it.0 == bits)
            .map(|it| &it.1.parameters[1..3]);
        let moduli = BTreeSet::from_iter(primes).len();
        text += &format!("| {bits} | {moduli} | {} |\n", cells.join(" | "));
    }
    text
}

#[test]
fn a_test_is_named_without_its_fold_or_its_parameters() {
    let names = ["Gap-16:A", "[Low1/8]FPF/16:(0,14-0)", "BDayS2(4,24)[54]"];
    assert_eq!(names.map(family), ["Gap-16", "FPF/16", "BDayS2"]);
}

#[test]
fn a_cell_has_the_range_of_failures_and_the_longest_pass() {
    let rung = |(length, failures): (u32, usize)| Rung {
        arguments: String::new(),
        parameters: [0; 4],
        length,
        failed: vec!["Gap-16".into(); failures],
    };
    let rungs = [(30, 1), (28, 0), (29, 1), (32, 0), (31, 2)].map(rung);
    assert_eq!(extremes(&rungs.each_ref()), "29–31, >32");
    assert_eq!(extremes(&[&rungs[0], &rungs[0]]), "30");
    assert_eq!(extremes(&[]), "");
}
