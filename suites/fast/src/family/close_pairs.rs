//! ClosePairs finds the shortest distances between points on a torus, by the largest difference in
//! any coordinate. Scaled as volumes, they are the jumps of a Poisson process, which is tested in
//! six ways (L'Ecuyer, Cordeau and Simard, 2000). The distances are exact, and a grid finds them.
//!
//! Where a bad generator has far too many close pairs, TestU01's answer depends on the order of its
//! search. Such a replication is left to TestU01, as is one with too few for the grid to find.

use std::io;

use super::neighbours;
use crate::outcome::replicate;
use crate::test::uniform;
use crate::tools::fit::of_few;
use crate::tools::memory::table;
use crate::{Library, Outcome, Score, Test, Words};

/// The guide's m: how many distances are used, and how far the process is followed.
const JUMPS: usize = 30;
/// How many pairs the search expects. It finds fewer than `JUMPS` once in 10^7 times.
const SOUGHT: f64 = 68.0;

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let (n, t) = (test.n as f64, test.t as f64);
    // One pair is expected within a distance whose t-th power is this.
    let unit = 2.0 / (n * (n - 1.0) * t.exp2());
    let radius = ((SOUGHT * unit).powf(1.0 / t) * 4_294_967_296.0) as u32;
    let mut helped = false;
    let processes = replicate(test, || {
        let mut points = table(test.n as usize * test.t)?;
        points.clear();
        words.groups(test.n, test.t, |block| points.extend(block))?;
        let distances = match neighbours::within(test, &points, radius)? {
            Some(found) if found.len() >= JUMPS => found.into_iter().map(uniform).collect(),
            _ => {
                helped = true;
                library.closest(test, points)
            }
        };
        Ok(Vec::from_iter(distances.iter().map(|d| d.powf(t) / unit)))
    })?;
    Ok(Outcome {
        helped,
        ..Outcome::new(scores(library, &processes), Vec::new())
    })
}

/// NP, mNP, mNP1, mNP2, NJumps and mNP2S.
fn scores(library: &dyn Library, processes: &[Vec<f64>]) -> Vec<Score> {
    let waits = Vec::from_iter(processes.iter().map(|jumps| {
        let waits = spacings(&jumps[..JUMPS]).into_iter();
        Vec::from_iter(waits.map(|wait| 1.0 - (-wait).exp()))
    }));
    let each = waits.iter().map(|waits| of_few(library, waits.clone()).p);
    let early = processes
        .iter()
        .flatten()
        .filter(|&&jump| jump <= JUMPS as f64);
    let mut times = Vec::from_iter(early.map(|jump| jump / JUMPS as f64));
    times.sort_by(f64::total_cmp);
    vec![
        of_few(library, waits.iter().map(|waits| waits[0]).collect()),
        of_few(library, each.collect()),
        of_few(library, waits.concat()),
        of_few(library, times.clone()),
        Score::poisson(
            library,
            (processes.len() * JUMPS) as f64,
            times.len() as u64,
        ),
        of_few(library, durbin(&times)),
    ]
}

/// From each number to the next, starting at 0.
fn spacings(sorted: &[f64]) -> Vec<f64> {
    let before = [0.0].iter().chain(sorted);
    sorted
        .iter()
        .zip(before)
        .map(|(x, before)| x - before)
        .collect()
}

/// Durbin's transformation, which makes a new uniform sample from the sorted spacings of one.
fn durbin(sorted: &[f64]) -> Vec<f64> {
    let mut gaps = spacings(&[sorted, &[1.0]].concat());
    gaps.sort_by(f64::total_cmp);
    let mut sum = 0.0;
    let weighted = spacings(&gaps).into_iter().zip((2..=gaps.len()).rev());
    Vec::from_iter(weighted.map(|(step, weight)| {
        sum += weight as f64 * step;
        sum
    }))
}
