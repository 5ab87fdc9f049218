//! SimpPoker counts the kinds of card in each hand. With a bit for each kind, that is the
//! population count of the hand's union.

use std::io;

use crate::{Library, Outcome, Test, Words};

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    Outcome::of_histograms(test, library, |_| {
        let mut kinds = [0; 65];
        words.groups(test.n, test.t, |block| count(test, block, &mut kinds))?;
        Ok(kinds.to_vec())
    })
}

dispatched! {
    fn count(test: Test, block: &[u32], kinds: &mut [u64; 65]) {
        let t = test.t;
        specialised!(t in [8, 16, 32, 64] => for hand in block.chunks_exact(t) {
            let cards = hand.iter().map(|&word| test.bits(word));
            // A vector holds twice as many of the narrower sets.
            let held = if test.s <= 5 {
                cards.fold(0_u32, |held, card| held | 1 << card).count_ones()
            } else {
                cards.fold(0_u64, |held, card| held | 1 << card).count_ones()
            };
            kinds[held as usize] += 1;
        })
    }
}
