//! What is timed within this process.

use std::hint::black_box;

use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};
use rsarng::{Generator, Kernel, Options, Word};

use crate::paper::Paper;
use crate::{CHACHA, Case, DEFAULT, ceiling, kernels, process};

/// The block of `rsarng stream`, with one thread and with more.
pub const BLOCK: usize = 256 << 10;
const THREADED_BLOCK: usize = 2 << 20;

/// Fills the same aligned block again and again.
fn filling(
    name: &str,
    block: usize,
    word_bytes: usize,
    mut fill: impl FnMut(&mut [u8]) + 'static,
) -> Case {
    let mut storage = vec![0; block + 64];
    Case::new(name, move || {
        let start = storage.as_ptr().addr().wrapping_neg() % 64;
        fill(black_box(&mut storage[start..][..block]));
        block / word_bytes
    })
}

fn rival(name: &str, mut rng: impl Rng + 'static) -> Case {
    filling(name, BLOCK, 4, move |bytes| rng.fill_bytes(bytes))
}

fn ours(name: &str, kernel: Kernel, threads: usize, change: impl FnOnce(&mut Options)) -> Case {
    let mut options = Options::new(1, 0);
    change(&mut options);
    let mut generator = Generator::with_options(&options).unwrap();
    generator.set_kernel(kernel).unwrap();
    generator.set_threads(threads).unwrap();
    let block = if threads > 1 { THREADED_BLOCK } else { BLOCK };
    filling(name, block, options.word.bytes(), move |bytes| {
        generator.fill_raw(bytes)
    })
}

fn single(name: &str, mut next: impl FnMut() -> u64 + 'static) -> Case {
    Case::new(name, move || {
        black_box((0..BLOCK / 4).fold(0, |all, _| all ^ next()));
        BLOCK / 4
    })
}

fn single_words(name: &str, mut rng: impl Rng + 'static) -> Case {
    single(name, move || rng.next_u32().into())
}

fn single_doubles(name: &str, mut generator: Generator) -> Case {
    single(name, move || generator.next_f64().to_bits())
}

/// The rows of a table in `docs/studies/performance.md`.
pub fn summary() -> Vec<Case> {
    let (best, mut paper) = (Kernel::best(), Paper::new(5));
    let default = Generator::seed_from_u64(1);
    let mut cases = vec![
        ours(DEFAULT, best, 1, |_| {}),
        ours("doubles", best, 1, |o| o.word = Word::Double),
        ours("e = 9", best, 1, |o| o.exponents = [9, 9]),
        ours("1 lane", best, 1, |o| o.lanes = 1),
        ours("64 lanes", best, 1, |o| o.lanes = 64),
        ours("2 threads", best, 2, |_| {}),
        single_words("single `next_u32`", default.clone()),
        single_doubles("single `next_f64`", default),
        process::piped_stream(),
    ];
    let forced = |kernel| ours(&format!("the `{kernel}` kernel"), kernel, 1, |_| {});
    cases.extend(kernels().filter(|&kernel| kernel != best).map(forced));
    cases.extend([
        single("the paper's algorithm, doubles", move || {
            paper.next().to_bits()
        }),
        rival(CHACHA, StdRng::seed_from_u64(1)),
        process::native("ChaCha12, native build", "chacha", 1 << 11),
        single_words("ChaCha12, single `next_u32`", StdRng::seed_from_u64(1)),
        rival("PCG32", rand_pcg::Pcg32::seed_from_u64(1)),
        rival("PCG64DXSM", rand_pcg::Pcg64Dxsm::seed_from_u64(1)),
        rival(
            "xoshiro256++",
            rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1),
        ),
        process::native("xoshiro256++ in vectors, native build", "xoshiro", 1 << 14),
        rival("MT19937", rand_mt::Mt::new(1)),
        rival("Philox4x32-10", rand_philox::Philox::from_u64_seed(1)),
    ]);
    cases
}

pub fn details() -> Vec<Case> {
    let mut cases = Vec::new();
    for kernel in kernels() {
        for e in [3, 5, 9, 17, 257] {
            cases.push(ours(&format!("{kernel}, e = {e}"), kernel, 1, |o| {
                o.exponents = [e, e]
            }));
        }
        let mut generator = Generator::seed_from_u64(1);
        generator.set_kernel(kernel).unwrap();
        cases.extend([
            ours(&format!("{kernel}, doubles"), kernel, 1, |o| {
                o.word = Word::Double
            }),
            single_words(&format!("{kernel}, single `next_u32`"), generator.clone()),
            single_doubles(&format!("{kernel}, single `next_f64`"), generator),
            ceiling::case(kernel),
        ]);
    }
    let mut one_lane = Options::new(1, 0);
    one_lane.lanes = 1;
    let one_lane = Generator::with_options(&one_lane).unwrap();
    cases.extend([
        single_words("1 lane, single `next_u32`", one_lane.clone()),
        single_doubles("1 lane, single `next_f64`", one_lane),
        ours(
            "1024 interleaved one-lane streams",
            Kernel::best(),
            1,
            |o| (o.lanes, o.interleave) = (1, 1024),
        ),
        rival(
            "ChaCha12 (rand_chacha)",
            rand_chacha::ChaCha12Rng::seed_from_u64(1),
        ),
        single("single calls that do nothing", || black_box(0)),
    ]);
    cases.extend(process::piped_zeros());
    cases
}
