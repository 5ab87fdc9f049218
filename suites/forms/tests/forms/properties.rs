//! Seeded property tests: no result depends on how the input or the output is cut into reads.

use std::io;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::*;

/// Gives its bytes in reads of the listed sizes, in turn.
struct Chopped(Cursor<Vec<u8>>, std::iter::Cycle<std::vec::IntoIter<usize>>);

impl Read for Chopped {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.1.next().unwrap().min(buffer.len());
        self.0.read(&mut buffer[..size])
    }
}

pub fn chopped(
    input: Vec<u8>,
    options: &str,
    mirror: bool,
    sizes: &[usize],
) -> Result<Vec<u8>, String> {
    let reader = Chopped(Cursor::new(input), Vec::from(sizes).into_iter().cycle());
    let mut decoder = open_reader(reader, options, mirror).map_err(|error| error.to_string())?;
    let (mut bytes, mut buffer, mut sizes) = (Vec::new(), [0; 9000], sizes.iter().rev().cycle());
    loop {
        match decoder.read(&mut buffer[..*sizes.next().unwrap()]) {
            Ok(0) => return Ok(bytes),
            Ok(count) => bytes.extend(&buffer[..count]),
            Err(error) => return Err(error.to_string()),
        }
    }
}

pub fn sizes() -> impl Strategy<Value = Vec<usize>> {
    vec(prop_oneof![3 => 1..20usize, 1 => 20..9000usize], 2..6)
}

pub fn config(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(config(4))]

    #[test]
    fn slow_every_form_survives_any_chunking(seed: u64, rows in 2200..3000usize, mirror: bool, sizes in sizes()) {
        let words = words(seed, 4 * rows);
        let expected = raw(&Vec::from_iter(words.iter().map(|&x| if mirror { x.reverse_bits() } else { x })));
        for sample in all(&words) {
            let found = chopped(sample.bytes, sample.options, mirror, &sizes);
            prop_assert!(found.as_ref() == Ok(&expected), "{}: {:?}", sample.name, found.err());
        }
        for Brought { name, options, text } in brought(&words[..4000]) {
            let found = chopped(text.into(), options, mirror, &sizes);
            prop_assert!(found.as_deref() == Ok(&expected[..16_000]), "{}: {:?}", name, found.err());
        }
        let wide = each(&words, |word| format!("{}\u{a0}# 乱数\r\n", word as i32).replace('-', "\u{2212}"));
        prop_assert!(chopped(wide.clone().into(), "", mirror, &sizes) == Ok(expected));
        let error = chopped((wide + "x").into(), "", mirror, &sizes).unwrap_err();
        prop_assert!(error.starts_with(&format!("line {} ", words.len() + 1)), "{}", error);
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn numbers_of_any_width_are_packed_end_to_end(seed: u64, width in 1..=64u32, count in 0..2500usize, sizes in sizes()) {
        let numbers = Vec::from_iter(longs(&words(seed, 2 * count)).iter().map(|x| x >> (64 - width)));
        let expected = packed(numbers.iter().copied(), width);
        let scaled = |x: u64| x as f64 / 2f64.powi(width as i32);
        let bytes = |write: &dyn Fn(u64) -> Vec<u8>| Vec::from_iter(numbers.iter().flat_map(|&x| write(x)));
        let narrow = format!("u{width}");
        for (most, form, input) in [
            (64, "u64", bytes(&|x| x.to_le_bytes().into())),
            (64, "decimal", bytes(&|x| format!("{x}\n").into())),
            (64, "hex", bytes(&|x| format!("{x:x} ").into())),
            (53, "floats", bytes(&|x| format!("{:e}\n", scaled(x)).into())),
            (53, "f64", bytes(&|x| scaled(x).to_le_bytes().into())),
            (32, &narrow, bytes(&|x| (x as u32).to_le_bytes().into())),
            (24, "f32", bytes(&|x| (scaled(x) as f32).to_le_bytes().into())),
        ] {
            if width <= most {
                let found = chopped(input, &format!("--input {form} --width {width}"), false, &sizes);
                prop_assert!(found.as_ref() == Ok(&expected), "{}: {:?}", form, found.err());
            }
        }
    }

    #[test]
    fn full_cells_give_their_words_in_every_order_and_view(seed: u64, length in 8000..50_000usize, size in 0..4u32, big: bool, view in 0..3usize, mirror: bool, sizes in sizes()) {
        let (input, size) = (&raw(&words(seed, 12_500))[..length], 1 << size);
        let (view, kept) = [("halves", 0..size), ("low", 0..4), ("high", 4..8)][if size == 8 { view } else { 0 }].clone();
        let little = |cell: &[u8]| Vec::from_iter(kept.clone().map(|at| cell[if big { size - 1 - at } else { at }]));
        let mut expected = Vec::from_iter(input.chunks_exact(size).flat_map(little));
        if mirror {
            expected = raw(&Vec::from_iter(expected.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word).reverse_bits())));
        }
        let options = format!("--cell {size}{} --view {view}", if big { "be" } else { "" });
        prop_assert!(chopped(input.into(), &options, mirror, &sizes).as_ref() == Ok(&expected), "{}", options);
        prop_assert!(finish(open_reader(Cursor::new(input.to_vec()), &options, mirror)) == Ok(expected), "{}", options);
    }

    #[test]
    fn slow_damaged_text_never_panics(seed: u64, edits in vec((any::<usize>(), any::<u8>()), 1..9), keep in 0..1500usize) {
        let symbols = b"0019aeExb.,-+:*#/ \n\n\r\0\xff\"=[}";
        let lists = texts(&words(seed, 64)).into_iter().map(|it| ("", it.2));
        for (own, text) in lists.chain(brought(&words(seed, 64)).into_iter().map(|it| (it.options, it.text))) {
            let mut input = text.into_bytes();
            for &(place, symbol) in &edits {
                let place = place % input.len();
                input[place] = symbols[usize::from(symbol) % symbols.len()];
            }
            input.truncate(keep);
            let options = ["", own, own, own, "--column -1", "--column 2..", "--range 0..9", "--keep-low 3", "--width 7", "--input bits", "--input hex", "--input decimal", "--input floats"];
            let outcome = finish(open(input.clone(), options[seed as usize % options.len()]));
            prop_assert!(outcome.map_or_else(|error| error.len() < 700, |bytes| bytes.len() <= 8 * input.len()));
        }
    }
}
