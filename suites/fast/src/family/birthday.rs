//! BirthdaySpacings sorts the cells of its points, takes the spacings round the circle of cells,
//! and counts the spacings that repeat another. Only the first step needs a sort. The spacings go
//! into the pages that the sorted cells leave, and their repeats are counted like collisions.

use std::io;

use crate::outcome::replicate;
use crate::tools::buckets::Pool;
use crate::tools::cells;
use crate::tools::distinct::Repeats;
use crate::tools::sort::in_order;
use crate::{Library, Outcome, Score, Test, Words};

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let bits = test.s * test.t as u32;
    let mut pool = Pool::new(test.n)?;
    let counts = replicate(test, || {
        let mut days = pool.buckets();
        cells::separate(test, words, |cells| {
            let placed = cells.iter().map(|&day| (day << (64 - bits), day));
            days.extend(&mut pool, placed);
        })?;
        let (mut spacings, mut ends) = (Repeats::new(&pool), None);
        in_order(days, &mut pool, |pool, days| {
            let joint = ends.map(|(_, last)| days[0] - last);
            spacings.extend(pool, joint.into_iter());
            spacings.extend(pool, days.windows(2).map(|pair| pair[1] - pair[0]));
            ends = Some((ends.map_or(days[0], |ends| ends.0), days[days.len() - 1]));
        });
        // A year of 2^64 days wraps to 0, in TestU01 too.
        let year = 1_u64.checked_shl(bits).unwrap_or(0);
        let round = ends.map(|(first, last)| year.wrapping_sub(last - first));
        spacings.extend(&mut pool, round.into_iter());
        Ok(spacings.count(&mut pool))
    })?;
    let mean = (test.n as f64).powi(3) / (4.0 * 2_f64.powi(bits as i32));
    let mean = test.replications as f64 * mean;
    Ok(Score::poisson(library, mean, counts.iter().sum()).into())
}
