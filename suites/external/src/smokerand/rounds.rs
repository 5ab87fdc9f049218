//! The reports of `freq` and `coll64dec`, which go on until the generator fails.
//!
//! Each report covers all the data so far, so only the last one counts.

use rsarng_verdict::{Correction, Row};

/// SmokeRand ends the test at such a p-value.
const ENDS_BELOW: f64 = 1e-10;

/// The results of `freq`, for bytes and for pairs of bytes: a χ² of all counts, and the count that
/// is farthest from its mean.
pub const FREQUENCIES: [&str; 4] = ["chi2_8", "zmax_8", "chi2_16", "zmax_16"];

/// `freq` prints two digits, so a sound source often gets 1. Only its small p-values are bad, and
/// halving them makes a suspect as rare as in a test with two bad ends.
pub fn correction(row: &Row) -> Option<Correction> {
    (FREQUENCIES.contains(&&*row.name)).then_some(Correction::TrueP(row.p / 2.0))
}

#[derive(Default)]
pub struct Reports {
    pub count: u64,
    /// The names and p-values of the last whole report.
    pub last: Vec<(&'static str, f64)>,
    /// Whether that one makes SmokeRand end the test.
    pub has_failed: bool,
    of_bytes: Option<[f64; 2]>,
}

impl Reports {
    pub fn take(&mut self, line: &str) {
        let number = |text: &str| text.trim_end_matches(';').parse().unwrap_or(f64::NAN);
        match Vec::from_iter(line.split_whitespace())[..] {
            ["8", "bits", _, all, _, _, farthest, _] => {
                self.of_bytes = Some([all, farthest].map(number));
                return;
            }
            ["16", "bits", _, all, _, _, farthest, _] => {
                let of_bytes = self.of_bytes.take().unwrap_or([f64::NAN; 2]);
                let p_values = [of_bytes, [all, farthest].map(number)];
                self.has_failed = p_values.iter().any(|pair| pair[1] < ENDS_BELOW);
                self.last = FREQUENCIES.into_iter().zip(p_values.concat()).collect();
            }
            ["Result", "for", .., "p", "=", lower, "1-p", "=", upper] => {
                let (lower, upper) = (number(lower), number(upper));
                self.has_failed = lower.min(upper) < ENDS_BELOW;
                // Each has six digits, so the smaller is the more exact.
                let p = if upper < 0.5 { 1.0 - upper } else { lower };
                self.last = vec![("coll64dec", p)];
            }
            _ => return,
        }
        self.count += 1;
    }
}
