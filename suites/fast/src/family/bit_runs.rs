//! The run test of bits reads whole words until `n` runs of ones have begun. It counts the finished
//! runs of each bit by length, and the bits that it read. Within a piece, the runs of at least a
//! length are a population count. Words are taken in batches too small to pass the end. TestU01
//! gives up, one word later, at a run of `n` bits.

use std::io;

use crate::tools::bits::{self, Piece};
use crate::tools::columns::lanes;
use crate::{Library, Outcome, Score, Test, Words};

/// The pieces whose runs are counted together, one length at a time.
const SIDE_BY_SIDE: usize = 64;

struct Runs {
    /// The last bit, and the length of its run so far.
    bit: u64,
    open: u64,
    /// The runs of ones that have begun.
    begun: u64,
    /// For each bit, the runs that began in an earlier piece than they were seen to end, by length.
    joined: [[u64; 65]; 2],
    /// For each bit, the other runs of at least each length.
    inner: [[u64; 66]; 2],
}

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let classes = &library.classes(test)[0];
    let (n, s) = (test.n, u64::from(test.s));
    let (mut by_length, mut by_bits, mut counts) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..test.replications {
        let start = words.position();
        let mut runs = Runs {
            bit: 0,
            open: 0,
            begun: 0,
            joined: [[0; 65]; 2],
            inner: [[0; 66]; 2],
        };
        while runs.begun < n {
            if runs.open >= n {
                words.groups(1, 1, |_| ())?;
                return Ok(Outcome::new(vec![Score::MISSING; 2], Vec::new()));
            }
            let batch = (n - runs.begun)
                .div_ceil(s.div_ceil(2))
                .min((n - runs.open).div_ceil(s));
            bits::pieces(test, words, batch, |pieces| count(pieces, &mut runs))?;
        }
        counts.clear();
        for (joined, inner) in runs.joined.iter().zip(&runs.inner) {
            let exactly = |length: usize| joined[length] + inner[length] - inner[length + 1];
            let lengths = [0].into_iter().chain((1..=64).map(exactly));
            counts.extend(classes.merge(&Vec::from_iter(lengths)));
        }
        // Each count is taken as binomial, and is divided by its variance.
        let term = |(&count, mean): (&u64, &f64)| {
            (count as f64 - mean).powi(2) / (mean * (1.0 - mean / n as f64))
        };
        by_length.push(
            counts
                .iter()
                .zip(classes.expected.iter().cycle())
                .map(term)
                .sum(),
        );
        let bits = ((words.position() - start) * s) as f64;
        by_bits.push((bits - 4.0 * n as f64) / (8.0 * n as f64).sqrt());
    }
    let scores = vec![
        Score::chi_square(library, 2 * classes.freedom(), &by_length),
        Score::normal(library, &by_bits),
    ];
    Ok(Outcome::new(scores, counts))
}

dispatched! { Avx512:
    fn count(pieces: &[Piece], runs: &mut Runs) {
        for pieces in pieces.chunks(SIDE_BY_SIDE) {
            // For each piece: its bits, where runs start, and where those start that end within it.
            let [mut all_bits, mut all_starts, mut going] = [[0; SIDE_BY_SIDE]; 3];
            for (lane, &Piece { bits, length }) in pieces.iter().enumerate() {
                let starts = (bits ^ (bits >> 1 | runs.bit << 63)) & u64::MAX << (64 - length);
                if starts == 0 {
                    runs.open += u64::from(length);
                    continue;
                }
                let first = runs.open + u64::from(starts.leading_zeros());
                runs.joined[runs.bit as usize][first.min(64) as usize] += 1;
                runs.begun += u64::from((starts & bits).count_ones());
                runs.bit = bits >> (64 - length) & 1;
                runs.open = u64::from(starts.trailing_zeros() + 1 + length - 64);
                (all_bits[lane], all_starts[lane], going[lane]) = (bits, starts, starts & (starts - 1));
            }
            for length in 1..64 {
                let (mut both, mut ones) = (0, 0);
                for lane in lanes(SIDE_BY_SIDE) {
                    both += u64::from(going[lane].count_ones());
                    ones += u64::from((going[lane] & all_bits[lane]).count_ones());
                    going[lane] &= !(all_starts[lane] << length);
                }
                if both == 0 {
                    break;
                }
                runs.inner[0][length] += both - ones;
                runs.inner[1][length] += ones;
            }
        }
    }
}
