//! Files of ChaCha20's bytes, sound or with a fault.

use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// The share of ones is above a half by so many millionths, throughout.
    Bias,
    /// So many bits in a row, at a random place, have 60% ones.
    Dropout,
    /// So many bits at the end are zeros.
    Tail,
}

impl Fault {
    /// The size at which nothing is left to spoil in a file of so many bits.
    pub fn largest(self, bits: u64) -> u64 {
        match self {
            Fault::Bias => 500_000,
            Fault::Dropout | Fault::Tail => bits,
        }
    }

    pub fn describe(self, size: u64) -> String {
        match self {
            Fault::Bias => format!("{}% ones", (500_000 + size) as f64 / 1e4),
            Fault::Dropout | Fault::Tail => format!("{size} bits"),
        }
    }
}

/// A sound file is the start of what the example `generators chacha20 SEED` writes.
pub fn file(seed: u64, bits: u64, fault: Option<(Fault, u64)>) -> Vec<u8> {
    let mut chacha = ChaCha20Rng::seed_from_u64(seed);
    let mut bytes = vec![0; bits.div_ceil(8) as usize];
    chacha.fill_bytes(&mut bytes);
    let mask = |bit: u64| 0x80 >> (bit % 8);
    let (spoilt, excess) = match fault {
        None => return bytes,
        Some((Fault::Tail, size)) => {
            (bits - size..bits).for_each(|bit| bytes[bit as usize / 8] &= !mask(bit));
            return bytes;
        }
        Some((Fault::Bias, size)) => (0..bits, size as f64 / 1e6),
        Some((Fault::Dropout, size)) => {
            let start = chacha.next_u64() % (bits - size + 1);
            (start..start + size, 0.1)
        }
    };
    // Each bit is set with twice the chance of the excess, so the gaps between them are geometric.
    let mut gap = || {
        let uniform = (chacha.next_u64() as f64 + 1.0) / 2f64.powi(64);
        (uniform.ln() / (1.0 - 2.0 * excess).ln()) as u64
    };
    let mut bit = spoilt.start + gap();
    while bit < spoilt.end {
        bytes[bit as usize / 8] |= mask(bit);
        bit += 1 + gap();
    }
    bytes
}

#[test]
fn a_fault_has_its_size_and_leaves_the_rest_sound() {
    const BITS: u64 = 1_000_000;
    let sound = file(1, BITS, None);
    let ones = |bytes: &[u8]| f64::from(bytes.iter().map(|x| x.count_ones()).sum::<u32>());
    let biased = file(1, BITS, Some((Fault::Bias, 20_000)));
    assert!((ones(&biased) - ones(&sound) - 20_000.0).abs() < 600.0);

    let dropout = file(1, BITS, Some((Fault::Dropout, 80_000)));
    let changed = Vec::from_iter((0..sound.len()).filter(|&i| sound[i] != dropout[i]));
    let spoilt = &dropout[changed[0]..=changed[changed.len() - 1]];
    assert!((9_980..=10_001).contains(&spoilt.len()));
    assert!((ones(spoilt) / 80_000.0 - 0.6).abs() < 0.008);

    let tail = file(1, BITS, Some((Fault::Tail, 800)));
    assert!(tail[..124_900] == sound[..124_900] && tail[124_900..] == [0; 100]);
}
