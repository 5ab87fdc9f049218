//! SampleProd multiplies `t` numbers, and tests the products by Anderson–Darling. A product x has
//! the distribution x Σ (−ln x)^j / j!, over j below `t`. The groups go side by side, and each lane
//! rounds as TestU01 does: it multiplies from the left, and ends the sum at a negligible term.

use std::io;

use crate::outcome::replicate;
use crate::test::uniform;
use crate::tools::buckets::Pool;
use crate::tools::columns::{self, Column, LANES};
use crate::tools::fit::{self, Sample};
use crate::{Library, Outcome, Test, Words};

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let mut pool = Pool::new(test.n)?;
    let p_values = replicate(test, || {
        let mut sample = Sample::new(&pool);
        columns::each(test, words, test.t, |columns, used| {
            sample.extend(&mut pool, &chances(columns)[..used]);
        })?;
        Ok(sample.p(&mut pool, library, test.n, |_| ()))
    })?;
    Ok(fit::of_replications(library, p_values).into())
}

dispatched! {
    /// The chance of a product below each group's.
    fn chances(columns: &[Column]) -> [f64; LANES] {
        let mut products = [1.0; LANES];
        for column in columns {
            for lane in 0..LANES {
                products[lane] *= uniform(column[lane]);
            }
        }
        let depths = products.map(|x| if x > 0.0 { -x.ln() } else { 0.0 });
        let (mut powers, mut sums, mut factorial) = ([1.0; LANES], [1.0; LANES], 1.0);
        for j in 1..columns.len() {
            factorial *= j as f64;
            for lane in 0..LANES {
                let power = powers[lane] * depths[lane];
                let term = power / factorial;
                sums[lane] += term;
                powers[lane] = if term < f64::EPSILON { 0.0 } else { power };
            }
        }
        std::array::from_fn(|lane| products[lane] * sums[lane])
    }
}
