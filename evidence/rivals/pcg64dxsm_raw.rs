//! PCG64DXSM with the seed and the stream as they come.

#[macro_use]
mod plugin;

use rand_pcg::Pcg64Dxsm;

plugin!(Pcg64Dxsm, next_u64 -> u64, |seed, stream| Pcg64Dxsm::new(seed.into(), stream.into()));
