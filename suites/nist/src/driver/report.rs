//! The counts in `finalAnalysisReport.txt`.
//!
//! A row holds ten counts of p-values, a p-value for their uniformity, and the number of sequences
//! that passed at the 1% level. Its stars allow neither for the number of rows nor for the skew of
//! the binomial, and its p-value stops at six decimals and rounds the expected count down. So only
//! the counts are taken, and go to the judge of the built-in tests.

use anyhow::{Result, ensure};

use crate::{Counts, Row};

/// The counts of each of `rows`. Counts that make no sense come back empty.
pub fn counts(report: &str, rows: &[Row], sequences: u64) -> Result<Vec<Counts>> {
    ensure!(
        report.contains("\nFor further guidelines"),
        "the STS's report is cut short"
    );
    let is_row = |fields: &Vec<&str>| fields.len() >= 13 && fields[0].parse::<u64>().is_ok();
    let lines = report.lines().map(|line| line.split_whitespace().collect());
    let lines: Vec<Vec<&str>> = lines.filter(is_row).collect();
    ensure!(
        lines.len() == rows.len(),
        "{} results, not the {} expected",
        lines.len(),
        rows.len()
    );
    let of_row = |(fields, row): (&Vec<&str>, &Row)| {
        let is_named = fields[fields.len() - 1] == row.test.to_string();
        // The excursion tests skip sequences that have too few cycles, about 38% at 10^6 bits.
        let is_whole = |counts: &Counts| row.test.needs_cycles() || counts.total() == sequences;
        let makes_sense = |counts: &Counts| is_named && is_whole(counts);
        parse(fields).filter(makes_sense).unwrap_or_default()
    };
    Ok(lines.iter().zip(rows).map(of_row).collect())
}

fn parse(fields: &[&str]) -> Option<Counts> {
    let mut counts = Counts::default();
    for (bin, field) in counts.bins.iter_mut().zip(fields) {
        *bin = field.parse::<u32>().ok()?.into();
    }
    let (passed, total) = fields.iter().find_map(|field| field.split_once('/'))?;
    counts.failed = counts.total().checked_sub(passed.parse().ok()?)?;
    (total.parse() == Ok(counts.total())).then_some(counts)
}
