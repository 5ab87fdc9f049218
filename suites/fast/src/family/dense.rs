//! SerialOver and Permutation count the points in every cell, and take Pearson's statistic. The
//! cells are numbered and summed in TestU01's order, since the rounding of so long a sum shows in
//! the p-value. Both have one replication.

use std::io;

use crate::tools::cells;
use crate::tools::tally::{Counts, Tally};
use crate::{Library, Outcome, Score, Test, Words};

/// TestU01 divides each term by the mean where the cells outnumber six times the mean.
fn pearson(counts: &Counts, n: u64) -> f64 {
    let cells = counts.cells();
    let (mean, counts) = (n as f64 / cells as f64, (0..cells).map(|c| counts.of(c)));
    if 6.0 * mean > cells as f64 {
        return squares(counts, mean) / mean;
    }
    counts.map(|count| (count - mean).powi(2) / mean).sum()
}

fn squares(counts: impl Iterator<Item = f64>, mean: f64) -> f64 {
    counts.map(|count| (count - mean).powi(2)).sum()
}

/// Pearson's statistic has 1 − 1/n times the variance of χ². This stretches it about its mean to
/// make up for that (Read and Cressie, 1988).
fn corrected(statistic: f64, n: u64, cells: u64) -> f64 {
    let mean = (cells - 1) as f64;
    mean + (statistic - mean) / (1.0 - 1.0 / n as f64).sqrt()
}

pub fn permutation(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let cells = cells::order_count(test);
    let mut tally = Tally::new(cells as usize)?;
    cells::orders(test, words, |cells| tally.add(cells))?;
    let statistic = corrected(pearson(&tally.finish(), test.n), test.n, cells);
    Ok(Score::chi_square(library, cells - 1, &[statistic]).into())
}

/// Good's statistic: that of the tuples, less that of the tuples one shorter. Round a circle, a
/// shorter tuple comes as often as all the tuples that begin with it.
pub fn serial(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let (cells, digits) = (1 << (test.s as usize * test.t), 1 << test.s);
    let mut tally = Tally::new(cells)?;
    cells::overlapping(test, words, |cells| tally.add(cells))?;
    let counts = tally.finish();
    let beginning = |first: usize| (first..first + digits).map(|c| counts.of(c)).sum();
    let mean = test.n as f64 / (cells / digits) as f64;
    let shorter = squares((0..cells).step_by(digits).map(beginning), mean) / mean;
    let freedom = (cells - cells / digits) as u64;
    let statistic = corrected(pearson(&counts, test.n) - shorter, test.n, freedom);
    Ok(Score::chi_square(library, freedom, &[statistic]).into())
}
