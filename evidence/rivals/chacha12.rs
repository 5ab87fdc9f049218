//! ChaCha12 with a hashed seed as its key, and its own streams.

#[macro_use]
mod plugin;

use rand_chacha::ChaCha12Rng;

plugin!(ChaCha12Rng, next_u32 -> u32, |seed, stream| {
    let mut generator = ChaCha12Rng::seed_from_u64(seed);
    generator.set_stream(stream);
    generator
});
