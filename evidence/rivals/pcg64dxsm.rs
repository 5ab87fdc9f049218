//! PCG64DXSM with a hashed seed.

#[macro_use]
mod plugin;

use rand_pcg::Pcg64Dxsm;

plugin!(Pcg64Dxsm, next_u64 -> u64, |seed, _| Pcg64Dxsm::seed_from_u64(seed));
