//! xoshiro256++, seeded by SplitMix64. Stream k starts k jumps of 2^128 later.

#[macro_use]
mod plugin;

use std::cell::RefCell;

use rand_xoshiro::Xoshiro256PlusPlus as Xoshiro;

thread_local! {
    /// The latest seed and stream with their start, from which the next stream is one quick jump.
    static LATEST: RefCell<Option<(u64, u64, Xoshiro)>> = const { RefCell::new(None) };
}

fn seeded(seed: u64, stream: u64) -> Xoshiro {
    let mut start = Xoshiro::seed_from_u64(seed);
    match LATEST.take() {
        _ if stream == 0 => {}
        Some((same, before, earlier)) if (same, before) == (seed, stream - 1) => {
            start = earlier;
            start.jump();
        }
        _ => start.jump_ce(stream, 128),
    }
    LATEST.set(Some((seed, stream, start.clone())));
    start
}

plugin!(Xoshiro, next_u64 -> u64, seeded);
