//! How many sequences can be tested at once. The Fourier transform of a long one takes gigabytes.

use anyhow::{Result, anyhow};
use rsarng_harness::free_bytes;
use rsarng_harness::text::size;

use crate::Battery;

/// Up to `most`. It is an error if not even one fits.
pub fn threads_that_fit(battery: &Battery, most: usize) -> Result<usize> {
    let free = free_bytes();
    // Reserving touches no memory, and shows whether a limit on the address space is in the way.
    let can_reserve = |bytes: u64| {
        let mut probe = Vec::<u8>::new();
        let reserved =
            usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
        std::hint::black_box(probe);
        reserved
    };
    let fits = |bytes: u64| bytes <= free && can_reserve(bytes);
    (1..=most)
        .rfind(|&threads| fits(battery.memory(threads)))
        .ok_or_else(|| {
            let needed = size(battery.memory(1));
            anyhow!("not enough memory: sequences this long need about {needed}; lower --bits")
        })
}
