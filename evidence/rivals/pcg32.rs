//! PCG32 with a hashed seed. Its crate warns against its streams.

#[macro_use]
mod plugin;

use rand_pcg::Pcg32;

plugin!(Pcg32, next_u32 -> u32, |seed, _| Pcg32::seed_from_u64(seed));
