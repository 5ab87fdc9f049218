//! The `rand_core` traits.

use std::convert::Infallible;

use rand_core::{SeedableRng, TryRng};

use crate::{Generator, STREAMS};

/// Everything is made of 32-bit words: a `u64` is two, the first in the low half. So `rand`'s own
/// doubles differ from those of [`Generator::next_f64`].
///
/// ```
/// use rand::RngExt;
///
/// let mut generator = rsarng::Generator::new(1, 0)?;
/// let die: u8 = generator.random_range(1..=6);
/// assert!((1..=6).contains(&die));
/// # Ok::<(), rsarng::Error>(())
/// ```
impl TryRng for Generator {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.next_u32())
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        let low = self.next_u32();
        Ok(u64::from(self.next_u32()) << 32 | u64::from(low))
    }

    fn try_fill_bytes(&mut self, target: &mut [u8]) -> Result<(), Infallible> {
        self.fill(self.integer_word(), target);
        Ok(())
    }
}

impl SeedableRng for Generator {
    /// The seed, then the stream mod [`STREAMS`], both little-endian.
    type Seed = [u8; 16];

    fn from_seed(seed: [u8; 16]) -> Generator {
        let both = u128::from_le_bytes(seed);
        Generator::new(both as u64, (both >> 64) as u64 % STREAMS).expect("the stream is in range")
    }

    /// Stream 0 of the seed, as in `rsarng stream --seed`.
    fn seed_from_u64(seed: u64) -> Generator {
        Generator::from_seed(u128::from(seed).to_le_bytes())
    }
}

/// The same numbers as through `rand_core` 0.10.
///
/// ```
/// use rand_0_9::{Rng, RngCore, SeedableRng};
/// use rsarng::Generator;
///
/// let mut old = Generator::seed_from_u64(7);
/// let mut new = Generator::new(7, 0)?;
/// assert_eq!(old.random::<u32>(), new.next_u32());
/// assert_eq!(old.random::<u64>(), rand::Rng::next_u64(&mut new));
///
/// let (mut x, mut y) = ([0; 5], [0; 5]);
/// old.fill_bytes(&mut x);
/// rand::Rng::fill_bytes(&mut new, &mut y);
/// assert_eq!((x, old), (y, new));
///
/// let seed = [200; 16];
/// assert_eq!(Generator::from_seed(seed), rand::SeedableRng::from_seed(seed));
/// # Ok::<(), rsarng::Error>(())
/// ```
#[cfg(feature = "rand_core_0_9")]
impl rand_core_0_9::RngCore for Generator {
    #[inline]
    fn next_u32(&mut self) -> u32 {
        Generator::next_u32(self)
    }

    #[inline]
    fn next_u64(&mut self) -> u64 {
        rand_core::Rng::next_u64(self)
    }

    fn fill_bytes(&mut self, target: &mut [u8]) {
        rand_core::Rng::fill_bytes(self, target);
    }
}

#[cfg(feature = "rand_core_0_9")]
impl rand_core_0_9::SeedableRng for Generator {
    type Seed = <Generator as SeedableRng>::Seed;

    fn from_seed(seed: Self::Seed) -> Generator {
        SeedableRng::from_seed(seed)
    }

    fn seed_from_u64(seed: u64) -> Generator {
        SeedableRng::seed_from_u64(seed)
    }
}
