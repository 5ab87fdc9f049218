use std::io::{self, Read};

use rsarng::{Generator, Options, Word};

use super::*;

unsafe extern "C" {
    fn shim_draw(source: *const RawSource, pairs: usize, bits: *mut u32, u01: *mut f64) -> bool;
}

/// Several blocks' worth.
const PAIRS: usize = 10_000;

/// What TestU01 gets when it asks for bits and for a uniform number by turns.
fn draw(mut source: Source, pairs: usize) -> Option<Vec<(u32, f64)>> {
    let (mut bits, mut u01) = (vec![0; pairs], vec![0.0; pairs]);
    let source = RawSource::new(&mut source);
    // SAFETY: the source outlives the call, and both arrays hold `pairs` items.
    let whole = unsafe { shim_draw(&source, pairs, bits.as_mut_ptr(), u01.as_mut_ptr()) };
    whole.then(|| bits.into_iter().zip(u01).collect())
}

/// A generator, and the first bytes of its stream.
fn stream(word: Word, lanes: u32) -> (Generator, Vec<u8>) {
    let mut options = Options::new(1, 2);
    (options.word, options.lanes) = (word, lanes);
    let generator = Generator::with_options(&options).unwrap();
    let mut bytes = vec![0; 2 * PAIRS * word.bytes()];
    generator.clone().fill_raw(&mut bytes);
    (generator, bytes)
}

fn as_words(bytes: &[u8]) -> Vec<(u32, f64)> {
    let pair = |&[a, b]: &[[u8; 4]; 2]| {
        let [a, b] = [a, b].map(u32::from_le_bytes);
        (a, f64::from(b) / 2_f64.powi(32))
    };
    bytes.as_chunks().0.as_chunks().0.iter().map(pair).collect()
}

#[test]
fn testu01_gets_the_words_of_the_stream() {
    for (word, lanes) in [(Word::Top, 16384), (Word::Top, 1), (Word::Low, 7)] {
        let (generator, bytes) = stream(word, lanes);
        let drawn = draw(Source::generator(generator), PAIRS);
        assert_eq!(drawn, Some(as_words(&bytes)));
    }
}

#[test]
fn testu01_gets_the_doubles_whole() {
    let (generator, bytes) = stream(Word::Double, 5);
    let pair = |&[a, b]: &[[u8; 8]; 2]| {
        let [a, b] = [a, b].map(f64::from_le_bytes);
        ((a * 2_f64.powi(32)) as u32, b)
    };
    let expected = bytes.as_chunks().0.as_chunks().0.iter().map(pair).collect();
    assert_eq!(draw(Source::generator(generator), PAIRS), Some(expected));
}

/// Gives three bytes a read.
struct Trickle(io::Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(3).read(target)
    }
}

#[test]
fn input_is_neither_shifted_nor_padded() {
    let (_, bytes) = stream(Word::Top, 1);
    let source = |length: usize| Source::input(Trickle(io::Cursor::new(bytes[..length].to_vec())));
    assert_eq!(draw(source(bytes.len()), PAIRS), Some(as_words(&bytes)));
    assert_eq!(draw(source(bytes.len() - 1), PAIRS), None);
}
