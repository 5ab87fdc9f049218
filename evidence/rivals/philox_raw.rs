//! Philox4x32-10 with the seed itself as its key, and the stream in its counter.

#[macro_use]
mod plugin;

use rand_philox::Philox;

plugin!(Philox, next_u32 -> u32, |seed, stream| {
    Philox::new([seed as u32, (seed >> 32) as u32], u128::from(stream) << 64)
});
