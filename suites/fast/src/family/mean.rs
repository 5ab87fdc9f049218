//! SampleMean adds `t` numbers, and tests the sums by Anderson–Darling against Irwin and Hall's
//! distribution. The sums are exact, so they are taken and sorted as integers. The distribution's
//! terms nearly cancel, so they are added as in TestU01, from the nearer end. There is one
//! replication.

use std::io;

use crate::tools::buckets::Pool;
use crate::tools::fit::Fit;
use crate::tools::sort::in_order;
use crate::{Library, Outcome, Test, Words};

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let mut pool = Pool::new(test.n)?;
    let mut sums = pool.buckets();
    let stretch = u64::from(u32::MAX) / test.t as u64;
    words.groups(test.n, test.t, |block| {
        let sum = |group: &[u32]| group.iter().map(|&w| u64::from(test.number(w))).sum();
        let each = block.chunks_exact(test.t).map(sum);
        sums.extend(&mut pool, each.map(|sum: u64| (sum * stretch, sum)));
    })?;
    let factorial = library.factorial(test.t);
    let mut weights = library.binomial(test.t, -1.0, 1.0);
    weights.iter_mut().for_each(|weight| *weight /= factorial);
    let mut fit = Fit::new(test.n);
    in_order(sums, &mut pool, |_, sums| {
        let chance = |&sum: &u64| below(&weights, sum as f64 / 4_294_967_296.0);
        fit.extend(sums.iter().map(chance));
    });
    Ok(fit.score(library).into())
}

/// Σ (−1)^k C(t, k) (x − k)^t / t!, over k up to x.
fn below(weights: &[f64], x: f64) -> f64 {
    let (t, whole) = ((weights.len() - 1) as f64, x as usize);
    let term = |from: f64| move |(k, weight): (usize, &f64)| weight * (from - k as f64).powf(t);
    if x < t / 2.0 {
        return weights[..=whole].iter().enumerate().map(term(x)).sum();
    }
    let upper = weights[whole + 1..].iter().rev();
    1.0 - weights[weights.len() - 1].signum() * upper.enumerate().map(term(t - x)).sum::<f64>()
}
