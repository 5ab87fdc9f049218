//! Makes a plugin of a generator of `rand`, as `check/examples/plugin.rs` shows for one.

/// Takes the generator's type, its method that gives one number, that number's type, and a function
/// from a seed and a stream to the generator.
macro_rules! plugin {
    ($generator:ty, $next:ident -> $number:ty, $seeded:expr) => {
        #[allow(unused_imports, reason = "some have these methods of their own")]
        use rand_chacha::rand_core::{Rng, SeedableRng};

        const SEEDED: fn(u64, u64) -> $generator = $seeded;

        #[unsafe(no_mangle)]
        extern "C" fn rsarng_plugin_bits() -> u32 {
            <$number>::BITS
        }

        #[unsafe(no_mangle)]
        extern "C" fn rsarng_plugin_new() -> Box<$generator> {
            Box::new(SEEDED(0, 0))
        }

        #[unsafe(no_mangle)]
        extern "C" fn rsarng_plugin_seed(state: &mut $generator, seed: u64, stream: u64) {
            *state = SEEDED(seed, stream);
        }

        /// # Safety
        /// `start` must point to `count` numbers.
        #[unsafe(no_mangle)]
        unsafe extern "C" fn rsarng_plugin_fill(
            state: &mut $generator,
            start: *mut $number,
            count: usize,
        ) {
            // SAFETY: the caller's promise.
            unsafe { std::slice::from_raw_parts_mut(start, count) }.fill_with(|| state.$next());
        }

        #[unsafe(no_mangle)]
        extern "C" fn rsarng_plugin_free(_: Box<$generator>) {}
    };
}
