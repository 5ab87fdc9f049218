//! MT19937 with a seed of 32 bits, as `std::mt19937` of C++ takes it.

#[macro_use]
mod plugin;

use rand_mt::Mt;

plugin!(Mt, next_u32 -> u32, |seed, _| Mt::new(seed as u32));
