//! The distribution of the Anderson–Darling statistic A², from its moment generating function.
//!
//! The usual tables and fitted corrections end near p = 10^−3. A verdict needs 10^−10, where the law
//! of five numbers is far from that of many. So the function is worked out for the sample's own
//! size, and inverted along a line that keeps the relative error small in either tail (Abate and
//! Whitt, "Numerical inversion of Laplace transforms of probability distributions", 1995).

use std::array;
use std::f64::consts::{FRAC_PI_2, PI};

use rustfft::num_complex::Complex64 as Complex;

/// The points at which the function is taken, and how many of the last partial sums are averaged.
const TERMS: usize = 28;
const AVERAGED: usize = 12;
/// The inversion's relative error is about e^(−2 × `DAMPING`).
const DAMPING: f64 = 8.0;
/// The largest sample whose own function is worked out. The work grows as its square.
const SMALL: u64 = 64;
/// From this size, a sample's law is as near to the limit as the inversion is.
const LARGE: u64 = 1_000_000;

/// The chance that A² of `size` uniform numbers exceeds `x`.
pub fn above(size: u64, x: f64) -> f64 {
    // No sample is below the first bound once in 10^25 times, and e^−x underflows at the second.
    if !(0.02..=750.0).contains(&x) {
        return f64::from(x < 1.0);
    }
    let logarithm = match size {
        ..=SMALL => of_small(size, x),
        LARGE.. => of_limit(x),
        // The distance from the limit falls as 1/size.
        _ => {
            let share = SMALL as f64 / size as f64;
            share * of_small(SMALL, x) + (1.0 - share) * of_limit(x)
        }
    };
    if is_low(x) {
        -logarithm.exp_m1()
    } else {
        logarithm.exp()
    }
}

/// Which tail is worked out. The mean is 1 at every size.
fn is_low(x: f64) -> bool {
    x < 1.0
}

/// The logarithm of the tail in the limit, where Anderson and Darling (1952) found the function to
/// be the root of −2πs / cos w, for w = π √(1 + 8s) / 2.
fn of_limit(x: f64) -> f64 {
    let line = Line::new(x, 0.0, f64::INFINITY);
    line.invert(line.points().map(|s| {
        // In this form no logarithm crosses its cut while s is above the real axis.
        let iw = Complex::I * FRAC_PI_2 * (1.0 + 8.0 * s).sqrt();
        let ln_cos = (0.5 + 0.5 * (2.0 * iw).exp()).ln() - iw;
        (((2.0 * PI * s).ln() - Complex::I * PI - ln_cos) / 2.0).exp()
    }))
}

/// The logarithm of the tail for a small sample. The i-th smallest number u adds
/// −1 − 2c ln u − 2(1 − c) ln(1 − u) to A², where c = (i − ½)/size. That is least at u = c.
fn of_small(size: u64, x: f64) -> f64 {
    let n = size as f64;
    let centres = Vec::from_iter((0..size).map(|i| (i as f64 + 0.5) / n));
    let lowest = |&c: &f64| (c, -2.0 * (c * c.ln() + (1.0 - c) * (1.0 - c).ln()));
    let places = Vec::from_iter(centres.iter().map(lowest));
    let least = places.iter().map(|place| place.1 - 1.0).sum::<f64>();
    // This near to the least value, the tail is below 10^−16 for five numbers or more.
    if x < least + 1e-8 {
        return f64::NEG_INFINITY;
    }
    let line = Line::new(x, least, n);
    let step = 0.02 * line.excess.min(1.0).sqrt().min(20.0 / n);
    let [fine, coarse] = [step, 2.0 * step].map(|step| line.invert(integral(&line, &places, step)));
    // The error goes as the square of the step, so Richardson's extrapolation removes most of it.
    fine + (fine - coarse) / 3.0
}

/// The function of A² less its least value: an integral over rising numbers, taken one number at a
/// time by the trapezoid rule. `places` has each number's c, and 1 more than the least that it adds.
fn integral(line: &Line, places: &[(f64, f64)], step: f64) -> [Complex; TERMS] {
    // The grid is even in the log-odds as far out as a sample with this A² can lie, and then widens.
    let width = 2.0 + line.excess / places.len() as f64;
    let half = (width * (1.0 + 20.0 / width).asinh() / step) as i32;
    let first = line.points()[0];
    // Each number's integral so far, at the line's points and at s = 0.
    let mut sums = vec![([Complex::ZERO; TERMS], 0.0); places.len()];
    for along in (-half..=half).map(|node| f64::from(node) * step / width) {
        let odds = width * along.sinh();
        let (ln_below, ln_above) = (-(-odds).exp().ln_1p(), -odds.exp().ln_1p());
        let chance = (ln_below + ln_above).exp() * along.cosh() * step;
        let mut inner = ([Complex::ONE; TERMS], 1.0);
        for ((&(c, lowest), sums), i) in places.iter().zip(&mut sums).zip(1..) {
            let added = -2.0 * (c * ln_below + (1.0 - c) * ln_above) - lowest;
            // These factors make up size!, the number of orders.
            let weight = chance * f64::from(i);
            let mut factor = weight * (first * added).exp();
            let turn = Complex::cis(2.0 * first.im * added);
            for (inner, sum) in inner.0.iter_mut().zip(&mut sums.0) {
                let term = factor * *inner;
                (*inner, *sum, factor) = (*sum + term / 2.0, *sum + term, factor * turn);
            }
            (inner.1, sums.1) = (sums.1 + weight * inner.1 / 2.0, sums.1 + weight * inner.1);
        }
    }
    let (values, total) = sums[places.len() - 1];
    values.map(|value| value / total)
}

/// The line in the complex plane along which a tail is inverted.
struct Line {
    low: bool,
    /// How far x is above the least value of A².
    excess: f64,
    real: f64,
}

impl Line {
    fn new(x: f64, least: f64, size: f64) -> Line {
        let (low, excess) = (is_low(x), x - least);
        // The upper tail falls as e^−x. The lower one rises no faster than excess^(size/2), or than
        // the limit's e^(−π²/8x). The line is placed so as to cancel that.
        let real = match low {
            true => -(DAMPING + (size / 2.0).min(PI * PI / 8.0 / excess)) / excess,
            false => 1.0 - DAMPING / excess,
        };
        Line { low, excess, real }
    }

    fn points(&self) -> [Complex; TERMS] {
        array::from_fn(|k| Complex::new(self.real, (k as f64 + 0.5) * PI / self.excess))
    }

    /// The logarithm of the tail, from the function's values at the [points](Self::points).
    fn invert(&self, values: [Complex; TERMS]) -> f64 {
        let (mut sum, mut sign) = (0.0, 1.0);
        let mut sums = Vec::from_iter(self.points().iter().zip(values).map(|(s, value)| {
            let transform = if self.low { -value } else { value - 1.0 } / s;
            (sum, sign) = (sum + sign * transform.im, -sign);
            sum
        }));
        // The terms alternate, so averaging neighbours again and again comes near the limit (Euler).
        for _ in 0..AVERAGED {
            sums = Vec::from_iter(sums.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0));
        }
        let scaled = sums[sums.len() - 1] / self.excess;
        scaled.max(f64::MIN_POSITIVE).ln() - self.real * self.excess
    }
}
