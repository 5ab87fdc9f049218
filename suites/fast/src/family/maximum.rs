//! MaxOft takes the largest of `t` numbers, whose `t`-th power is uniform, and tests those powers by
//! χ² and by Anderson–Darling. Words compare as their doubles do. The power is the C library's, as
//! in TestU01, but it is taken once for both tests, and the sort is by buckets.

use std::io;

use crate::outcome::replicate;
use crate::test::uniform;
use crate::tools::buckets::Pool;
use crate::tools::fit::{self, Sample};
use crate::{Library, Outcome, Score, Test, Words};

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let classes = test.classes_of_maxima();
    let (mut pool, mut counts, mut powers) = (Pool::new(test.n)?, vec![0; classes], Vec::new());
    let results = replicate(test, || {
        let mut sample = Sample::new(&pool);
        words.groups(test.n, test.t, |block| {
            powers.resize(block.len() / test.t, 0.0);
            maxima(test, block, &mut powers);
            powers.iter_mut().for_each(|u| *u = u.powf(test.t as f64));
            sample.extend(&mut pool, &powers);
        })?;
        counts.fill(0);
        let p = sample.p(&mut pool, library, test.n, |powers| {
            for power in powers {
                counts[(power * classes as f64) as u32 as usize] += 1;
            }
        });
        let mean = test.n as f64 / classes as f64;
        let squares = counts.iter().map(|&count| (count as f64 - mean).powi(2));
        Ok((squares.sum::<f64>() / mean, p))
    })?;
    let (statistics, p_values): (Vec<f64>, Vec<f64>) = results.into_iter().unzip();
    let scores = vec![
        Score::chi_square(library, classes as u64 - 1, &statistics),
        fit::of_replications(library, p_values),
    ];
    Ok(Outcome::new(scores, counts))
}

dispatched! {
    fn maxima(test: Test, block: &[u32], maxima: &mut [f64]) {
        let t = test.t;
        specialised!(t in [5, 8, 10, 16, 20, 24, 30, 32] => {
            for (largest, group) in maxima.iter_mut().zip(block.chunks_exact(t)) {
                *largest = uniform(group.iter().fold(0, |most, &word| test.number(word).max(most)));
            }
        })
    }
}
