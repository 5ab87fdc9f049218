//! How far a small p-value can be trusted.
//!
//! Most tests refer counts to a normal law or to χ². A count of mean μ has a tail like Poisson's,
//! which is heavier: where the test gives p = e^-L, the real chance has an exponent that starts as
//! L, and ends by growing like √(μL). So the chance is taken to be e^-(L / √(1 + hL)), where the
//! heaviness h is a factor over μ. The factors were measured with the example `tails`.

use crate::judge::LEAST_COUNTED;
use crate::statistic::{longest_run, overlapping, rank, templates, walk};
use crate::{MANY_SEQUENCES, Settings, Test};

impl Settings {
    /// The chance that a perfect source gives a row of `test` a p-value as small as `p`, over so
    /// many sequences.
    #[doc(hidden)]
    pub fn true_p(&self, test: Test, sequences: u64, p: f64) -> f64 {
        let share = match test.needs_cycles() {
            true => walk::chance_of_enough_cycles(self.bits),
            false => 1.0,
        };
        let counted = sequences as f64 * share;
        match sequences >= MANY_SEQUENCES && counted >= LEAST_COUNTED as f64 {
            // The row is judged by its counts, which have an allowance of their own.
            true => p,
            // A sum of several is nearer to its limiting law.
            false => discounted(p, self.heaviness(test) / counted.max(1.0).sqrt()),
        }
    }

    /// A generous estimate of the same for one sequence, and a `p` too small to be measured.
    #[cfg(feature = "driver")]
    pub(crate) fn far_p(&self, test: Test, p: f64) -> f64 {
        // Measurements reach only to about 10^-5, so this leaves a wide margin.
        discounted(p, 4.0 * self.heaviness(test))
    }

    fn heaviness(&self, test: Test) -> f64 {
        let (bits, length) = (self.bits, self.block_length(test));
        let (n, blocks) = (bits as f64, |size: usize| (bits / size) as f64);
        let patterns = (length as f64).exp2();
        let (factor, mean) = match test {
            // A fair binomial's tails are lighter than the normal's.
            Test::Frequency | Test::BlockFrequency | Test::CumulativeSums => return 0.0,
            Test::Runs => (0.1, n / 4.0),
            Test::LongestRun => {
                let block = longest_run::block(bits);
                let rarest = if block == 8 { 0.19 } else { 0.07 };
                (0.1, rarest * blocks(block))
            }
            Test::Rank => (0.1, 0.13 * blocks(rank::MATRIX_BITS)),
            Test::Fft => (0.3, n / 40.0),
            Test::NonOverlappingTemplate => (0.5, templates::moments(bits, length).0),
            Test::OverlappingTemplate => (
                0.1,
                overlapping::rarest(length) * blocks(overlapping::BLOCK),
            ),
            Test::Universal => (1.0, n / 1000.0),
            Test::ApproximateEntropy => (0.3, n / patterns),
            Test::Serial => (1.2 / length as f64, n / patterns),
            // The walks that have enough cycles have about this many.
            Test::RandomExcursions => (20.0, n.sqrt().max(walk::LEAST_CYCLES as f64)),
            Test::RandomExcursionsVariant => (30.0, n.sqrt().max(walk::LEAST_CYCLES as f64)),
            Test::LinearComplexity => (0.15, blocks(length) / 96.0),
        };
        factor / mean
    }
}

fn discounted(p: f64, heaviness: f64) -> f64 {
    if p == 0.0 || heaviness == 0.0 {
        return p;
    }
    let surprise = -p.ln();
    (-surprise / (1.0 + heaviness * surprise).sqrt()).exp()
}
