//! The sizes that a file gets where the user gave none.

use std::cmp::Reverse;

use super::options::{LEAST_FOR_ASSESS, MOST_SEQUENCES, USUAL_BITS, USUAL_SEQUENCES};
use super::{Options, Task};
use crate::{MANY_SEQUENCES, MOST_BITS};

impl Options {
    /// For a file of `all` bits. A size that was given stays, and `--bits` also keeps the block
    /// lengths as they are, so the options that a folder stores always mean the same run.
    pub(super) fn fit_file(&mut self, all: u64) {
        let (least_sequences, least_bits) = match self.task() {
            Task::Assess => (MANY_SEQUENCES, LEAST_FOR_ASSESS),
            Task::BuiltIn => (1, 100),
            Task::WriteOnly => (1, 32),
        };
        // The errors of `assess` grow with the length and the number of sequences, and its numbers
        // are published for the usual length.
        let accurate = self.task() == Task::BuiltIn && !self.like_assess;
        let (most_sequences, most_bits) = match accurate {
            true => (MOST_SEQUENCES, MOST_BITS as u64),
            false => (USUAL_SEQUENCES, USUAL_BITS),
        };
        if self.bits.is_none() {
            let parts = match accurate {
                true => *self.sequences.get_or_insert_with(|| even_cut(all)),
                false => self.sequences.unwrap_or(least_sequences),
            };
            let whole_words = !accurate && (parts > 1 || self.task() != Task::BuiltIn);
            let each = all / parts - if whole_words { all / parts % 32 } else { 0 };
            let bits = *self.bits.insert(each.clamp(least_bits, most_bits));
            if accurate {
                self.lengths.shorten(bits as usize);
            }
        }
        let held = all.saturating_sub(self.bits()) / self.stride() + 1;
        self.sequences
            .get_or_insert(held.clamp(least_sequences, most_sequences));
    }
}

/// The number of sequences of 1 to 2 · 10^6 bits that leaves the fewest whole bytes over. Of several,
/// it is the one whose sequences are nearest to the usual length.
fn even_cut(all: u64) -> u64 {
    let most = (all / USUAL_BITS).clamp(1, MOST_SEQUENCES);
    let fewest = all.div_ceil(2 * USUAL_BITS).clamp(1, most);
    (fewest..=most)
        .min_by_key(|&count| (all % count / 8, Reverse(count)))
        .unwrap_or(most)
}

#[test]
fn a_file_is_cut_evenly() {
    for (all, count) in [
        (0, 1),
        (1_960_000, 1),
        (3_200_000, 3),
        (60_000_000, 60),
        (1 << 33, 8192),
    ] {
        assert_eq!(even_cut(all), count, "{all}");
    }
    for all in (0..2000).map(|step| 8 * (125_000 + step * step * 997)) {
        let count = even_cut(all);
        assert!((USUAL_BITS..=2 * USUAL_BITS).contains(&(all / count)));
        assert!(all % count < 64, "{all}");
    }
}
