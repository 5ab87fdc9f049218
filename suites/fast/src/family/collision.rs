//! Collision, CollisionOver and CollisionPermut count the points that fall in a cell that is
//! already taken. That is the number of points less the number of distinct cells, in whatever order
//! they are looked at, so the cells are dealt into buckets and compared within the cache.

use std::io;

use crate::outcome::replicate;
use crate::tools::buckets::Pool;
use crate::tools::cells;
use crate::tools::distinct::Repeats;
use crate::{Family, Library, Outcome, Score, Test, Words};

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let mut pool = Pool::new(test.n)?;
    let counts = replicate(test, || {
        let mut repeats = Repeats::new(&pool);
        let add = |cells: &[u64]| repeats.extend(&mut pool, cells.iter().copied());
        match test.family {
            Family::CollisionOver => cells::overlapping(test, words, add),
            Family::CollisionPermut => cells::orders(test, words, add),
            _ => cells::separate(test, words, add),
        }?;
        Ok(repeats.count(&mut pool))
    })?;
    let count = counts.iter().sum();
    let cells = match test.family {
        Family::CollisionPermut => cells::order_count(test),
        _ => 1 << (test.s as usize * test.t),
    };
    let p = match test.family {
        Family::CollisionOver => library.poisson(overlapping_mean(test, cells as f64), count),
        _ => library.collisions(test, cells, count),
    };
    let statistic = count as f64;
    Ok(Score { statistic, p }.into())
}

/// N k (λ − 1 + e^−λ) for λ points a cell. The series avoids the cancellation, and λ is below 1.
fn overlapping_mean(test: Test, cells: f64) -> f64 {
    let density = (test.n + 1 - test.t as u64) as f64 / cells;
    let horner = |rest: f64, power: i32| 1.0 - rest * density / f64::from(power);
    let series = density * density / 2.0 * (3..24).rev().fold(1.0, horner);
    test.replications as f64 * cells * series
}
