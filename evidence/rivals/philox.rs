//! Philox4x32-10 with a hashed seed as its key, and the stream in its counter.

#[macro_use]
mod plugin;

use rand_philox::Philox;

plugin!(Philox, next_u32 -> u32, Philox::from_u64_seed_stream);
