//! PCG32 with the seed and the stream as they come.

#[macro_use]
mod plugin;

use rand_pcg::Pcg32;

plugin!(Pcg32, next_u32 -> u32, Pcg32::new);
