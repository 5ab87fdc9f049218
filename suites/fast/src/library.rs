//! What is asked of TestU01 itself.

use crate::Test;

/// TestU01's distributions. Its approximations are part of the answer, so none is copied here.
pub trait Library {
    /// The classes of each of the test's χ² statistics.
    fn classes(&self, test: Test) -> Vec<Classes>;

    /// The shortest distances that one replication of ClosePairs finds in `words`, in order.
    fn closest(&self, test: Test, words: Vec<u32>) -> Vec<f64>;

    fn chi_square_below(&self, freedom: u64, x: f64) -> f64;
    fn chi_square_above(&self, freedom: u64, x: f64) -> f64;
    fn normal_below(&self, x: f64) -> f64;
    fn normal_above(&self, x: f64) -> f64;
    fn anderson_darling_above(&self, sample: u64, x: f64) -> f64;

    /// The p-value of a discrete statistic, from the chances of one as low and of one as high.
    fn discrete(&self, below: f64, above: f64) -> f64;

    /// The p-value of a Poisson count.
    fn poisson(&self, mean: f64, count: u64) -> f64;

    /// The p-value of all the collisions of a test whose points are independent.
    fn collisions(&self, test: Test, cells: u64, count: u64) -> f64;

    /// `n`!, to the 16 digits of its table.
    fn factorial(&self, n: usize) -> f64;

    /// The terms of (`p` + `q`)^`n`, by rising powers of `p`.
    fn binomial(&self, n: usize, p: f64, q: f64) -> Vec<f64>;

    /// The shift and the scale that bring Pearson's statistic closer to χ².
    fn pearson_correction(&self, n: u64, cells: u64) -> (f64, f64);
}

/// The values of a statistic, merged so that each class expects enough.
#[derive(Clone, Debug)]
pub struct Classes {
    /// Lower values count as this one.
    pub first: usize,
    /// For each value from `first`, the value that stands for its class. Higher values count as
    /// the last.
    pub homes: Vec<usize>,
    /// For each value from `first`, the count that its class expects if it stands for one, or 0.
    pub expected: Vec<f64>,
}

impl Classes {
    /// The highest value that is told apart.
    pub(crate) fn last(&self) -> usize {
        self.first + self.homes.len() - 1
    }

    /// The degrees of freedom of their χ².
    pub(crate) fn freedom(&self) -> u64 {
        self.expected.iter().filter(|&&mean| mean > 0.0).count() as u64 - 1
    }

    /// From how often each value came to how often each class did, laid out like `expected`.
    pub(crate) fn merge(&self, histogram: &[u64]) -> Vec<u64> {
        let mut counts = vec![0; self.homes.len()];
        for (value, count) in histogram.iter().enumerate() {
            let home = match value {
                _ if value >= self.last() => self.last(),
                _ if value <= self.first => self.first,
                _ => self.homes[value - self.first],
            };
            counts[home - self.first] += count;
        }
        counts
    }
}
