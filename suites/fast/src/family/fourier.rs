//! Fourier3 adds up the power at each of the lowest quarter of the frequencies over many strings of
//! ±1, and tests by Anderson–Darling that the totals are normal. Any accurate transform gives the
//! same totals to about 15 digits. TestU01 reads one word more than a string's whole words.

use std::io;

use realfft::RealFftPlanner;

use crate::tools::bits::Bits;
use crate::tools::fit;
use crate::{Library, Outcome, Test, Words};

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let length = 1 << test.t;
    let transform = RealFftPlanner::<f64>::new().plan_fft_forward(length);
    let (mut signs, mut spectrum) = (transform.make_input_vec(), transform.make_output_vec());
    let (mut scratch, mut totals) = (transform.make_scratch_vec(), vec![0.0; length / 4]);
    let sign = |byte: usize, bit: usize| if byte << bit & 128 == 0 { -1.0 } else { 1.0 };
    let bytes: [[f64; 8]; 256] = std::array::from_fn(|b| std::array::from_fn(|bit| sign(b, bit)));
    for _ in 0..test.n {
        let bits = Bits::read(test, words, length as u64 / u64::from(test.s) + 1)?;
        for (limb, signs) in signs.as_chunks_mut::<8>().0.chunks_exact_mut(8).enumerate() {
            for (signs, byte) in signs.iter_mut().zip(bits.window(64 * limb).to_be_bytes()) {
                *signs = bytes[usize::from(byte)];
            }
        }
        let done = transform.process_with_scratch(&mut signs, &mut spectrum, &mut scratch);
        done.map_err(io::Error::other)?;
        for (total, coefficient) in totals.iter_mut().zip(&spectrum[1..]) {
            *total += coefficient.norm_sqr();
        }
    }
    let (n, length) = (test.n as f64, length as f64);
    let deviation = (n * (1.0 - 2.0 / length)).sqrt();
    let chance = |total: &f64| library.normal_below((total / length - n) / deviation);
    Ok(fit::of_few(library, totals.iter().map(chance).collect()).into())
}
