//! `docs/margin.md` and its figure.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;

use super::fit::Line;
use super::{ID, Record, Rung, Series, Study, path, plot};
use crate::markdown::{self, cell};
use crate::replace;

const TEMPLATE: &str = include_str!("page.md");
const REAL_BITS: f64 = 63.0;

/// A series, and all its recorded rungs.
pub(super) struct Column<'a> {
    pub series: &'a Series,
    pub rungs: Vec<(u32, &'a Rung)>,
}

impl<'a> Column<'a> {
    fn new(study: &'a Study, series: &'a Series, record: &'a Record) -> Column<'a> {
        let rungs = study.ladders(series).flat_map(|l| l.progress(record).0);
        let rungs = rungs.collect();
        Column { series, rungs }
    }

    fn failures(&self) -> impl Iterator<Item = &Rung> {
        let rungs = self.rungs.iter().map(|rung| rung.1);
        rungs.filter(|rung| !rung.failed.is_empty())
    }

    pub fn line(&self) -> Option<Line> {
        Line::through(&Vec::from_iter(self.failures().map(Rung::point)))
    }
}

pub fn write(root: &Path, study: &Study) -> Result<()> {
    let record = study.record(root)?;
    let column = |series| Column::new(study, series, &record);
    let columns = Vec::from_iter(study.series.iter().map(column));
    let left = study.all_ladders().filter_map(|l| l.progress(&record).1);
    let unfinished = match left.count() {
        0 => String::new(),
        count => {
            format!("**The study is unfinished: {count} of its ladders have more to run.**\n\n")
        }
    };
    let setups = record.setups.iter().map(|setup| (setup.clone(), vec![ID]));
    let page = TEMPLATE
        .replace("{unfinished}\n\n", &unfinished)
        .replace("{summary}\n", &summary(&columns))
        .replace("{lengths}\n", &lengths(&columns))
        .replace("{setups}\n", &markdown::setups(&setups.collect()));
    replace(&path(root, "svg"), &plot::draw(&columns)?)?;
    replace(&root.join("docs/margin.md"), &page)
}

fn mean(values: impl Iterator<Item = f64>) -> String {
    let values = Vec::from_iter(values);
    match values.len() {
        0 => String::new(),
        count => format!("{:+.1}", values.iter().sum::<f64>() / count as f64).replace('-', "−"),
    }
}

fn summary(columns: &[Column]) -> String {
    let mut text = String::from(
        "| series | failures | less the period | less the control | slope | at b = 63 | fails most often |\n\
         |---|--:|--:|--:|--:|--:|---|\n",
    );
    let controls = columns.iter().filter(|c| c.series.exponent.is_none());
    let controls = Vec::from_iter(controls.flat_map(Column::failures));
    for column in columns {
        let recurrences = || {
            column
                .failures()
                .filter(|_| column.series.exponent.is_some())
        };
        let period = mean(recurrences().map(|rung| {
            let [skips, p, q, _] = rung.parameters.map(|x| x as f64);
            let period = f64::from(column.series.lanes) * (skips - 1.0) * p * q;
            f64::from(rung.length) - period.log2()
        }));
        let control = mean(recurrences().filter_map(|rung| {
            let control = controls.iter().find(|c| c.parameters == rung.parameters)?;
            Some(f64::from(rung.length) - f64::from(control.length))
        }));
        let line = column.line().map_or(" | ".into(), |line| {
            let (real, doubt) = line.at(REAL_BITS);
            let (slope, slope_doubt) = (line.slope, line.slope_doubt);
            format!("{slope:.2} ± {slope_doubt:.2} | {real:.0} ± {doubt:.0}")
        });
        text += &format!(
            "| {} | {} | {period} | {control} | {line} | {} |\n",
            column.series.name(),
            column.failures().count(),
            cell(commonest_test(column)),
        );
    }
    text
}

/// Tests that differ only in their parameters or in the bits that they see count as one.
fn commonest_test<'a>(column: &'a Column) -> &'a str {
    let mut counts = BTreeMap::<&str, usize>::new();
    for name in column.failures().flat_map(|rung| rung.failed.first()) {
        let unfolded = name.rsplit(']').next().unwrap_or(name);
        let test = unfolded.split(['(', ':']).next().unwrap_or(name);
        *counts.entry(test).or_default() += 1;
    }
    let commonest = counts.into_iter().max_by_key(|count| count.1);
    commonest.map_or("", |count| count.0)
}

fn lengths(columns: &[Column]) -> String {
    let mut rows = BTreeMap::<u32, Vec<Vec<String>>>::new();
    for (place, column) in columns.iter().enumerate() {
        for &(bits, rung) in &column.rungs {
            let row = rows.entry(bits).or_insert(vec![Vec::new(); columns.len()]);
            let beyond = if rung.failed.is_empty() { ">" } else { "" };
            row[place].push(format!("{beyond}{}", rung.length));
        }
    }
    let names = Vec::from_iter(columns.iter().map(|column| column.series.name()));
    let rule = "---|".repeat(columns.len());
    let mut text = format!("| b | {} |\n|--:|{rule}\n", names.join(" | "));
    for (bits, row) in rows {
        let cells = Vec::from_iter(row.iter().map(|lengths| lengths.join(" ")));
        text += &format!("| {bits} | {} |\n", cells.join(" | "));
    }
    text
}
