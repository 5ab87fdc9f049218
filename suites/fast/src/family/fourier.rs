//! Fourier3 adds up the power at each of the lowest quarter of the frequencies over many strings of
//! ±1, and tests by Anderson–Darling that the totals are normal. TestU01's transform is good to
//! only 13 digits, which shows in the p-value. Nearly all of its error is a fixed gain at each
//! frequency, so we take an accurate transform and apply that gain. TestU01 reads one word more than
//! a string's whole words.
//!
//! Two strings go through one transform, as its real and imaginary parts. The sum of their powers at
//! a frequency is then the mean of the powers at that frequency and at its negative.

use std::array::from_fn;
use std::f64::consts::TAU;
use std::io;
use std::iter::{successors, zip};

use rustfft::FftPlanner;
use rustfft::num_complex::Complex;

use crate::tools::bits::Bits;
use crate::tools::fit;
use crate::{Library, Outcome, Test, Words};

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let length = 1 << test.t;
    let transform = FftPlanner::<f64>::new().plan_fft_forward(length);
    let [mut signs, mut spectrum] = [(); 2].map(|()| vec![Complex::ZERO; length]);
    let mut scratch = vec![Complex::ZERO; transform.get_outofplace_scratch_len()];
    let mut totals = vec![0.0; length / 4];
    let sign = |bits: usize, bit: usize| if bits << bit & 128 == 0 { -1.0 } else { 1.0 };
    // The signs of four bits from each of two strings.
    let fours: [[Complex<f64>; 4]; 256] =
        from_fn(|bits| from_fn(|bit| Complex::new(sign(bits, bit), sign(bits, bit + 4))));
    let mut read = || Bits::read(test, words, length as u64 / u64::from(test.s) + 1);
    for left in (1..=test.n).rev().step_by(2) {
        let first = read()?;
        let second = (left > 1).then(&mut read).transpose()?;
        for (limb, signs) in signs
            .as_chunks_mut::<4>()
            .0
            .chunks_exact_mut(16)
            .enumerate()
        {
            let [real, imaginary] =
                [&first, second.as_ref().unwrap_or(&first)].map(|bits| bits.window(64 * limb));
            for (place, signs) in signs.iter_mut().enumerate() {
                let four = |limb: u64| (limb << (4 * place) >> 60) as usize;
                *signs = fours[four(real) << 4 | four(imaginary)];
            }
        }
        transform.process_outofplace_with_scratch(&mut signs, &mut spectrum, &mut scratch);
        // A last string without a partner has gone in twice.
        let share = if second.is_some() { 0.5 } else { 0.25 };
        let opposites = zip(&spectrum[1..], spectrum.iter().rev());
        for (total, (positive, negative)) in totals.iter_mut().zip(opposites) {
            *total += share * (positive.norm_sqr() + negative.norm_sqr());
        }
    }
    for (total, excess) in totals.iter_mut().zip(&excess_gains(test.t)[1..]) {
        *total += *total * excess;
    }
    let (n, length) = (test.n as f64, length as f64);
    let deviation = (n * (1.0 - 2.0 / length)).sqrt();
    let chance = |total: &f64| library.normal_below((total / length - n) / deviation);
    Ok(fit::of_few(library, totals.iter().map(chance).collect()).into())
}

/// The share by which TestU01 overstates the power at each frequency of 2^`t` points.
///
/// Its transform is the split-radix one (Sorensen, Jones, Heideman and Burrus, 1987). Half of a
/// frequency's power comes from the transform of half the size. The other half comes from two of a
/// quarter of the size, each turned by a root of unity. Those roots are running products, whose
/// length drifts from 1, and they are reflected about each eighth of the circle.
fn excess_gains(t: usize) -> Vec<f64> {
    let mut gains = vec![0.0; (1 << t) / 4 + 1];
    let mut smaller = gains.clone();
    for size in (4..=t).map(|stage| 1_usize << stage) {
        let (sin, cos) = (TAU / size as f64).sin_cos();
        let tripled = |x: f64| 4.0 * x.powi(3) - 3.0 * x;
        let steps = [(cos, sin), (tripled(cos), -tripled(sin))];
        let mut drifts = vec![0.0; size / 8 + 1];
        for step in steps.map(|(re, im)| Complex::new(re, im)) {
            let roots = successors(Some(step), |root| Some(root * step));
            for (drift, root) in drifts[1..size / 8].iter_mut().zip(roots) {
                *drift += root.norm_sqr() - 1.0;
            }
        }
        for (frequency, (half, quarter)) in gains.iter_mut().zip(&mut smaller).enumerate() {
            let place = frequency % (size / 4);
            let drift = drifts[place.min(size / 4 - place)];
            (*half, *quarter) = ((*half + *quarter) / 2.0 + drift / 4.0, *half);
        }
    }
    gains
}
