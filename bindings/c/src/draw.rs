//! The functions of `rsarng.h` that take a generator's numbers.

use std::ffi::c_void;

use rsarng::Generator;

use crate::handle::rsarng_generator;
use crate::pointer::{array, required};
use crate::status::{Failure, rsarng_status, status_of, value_of};

/// The body of a function that changes a generator.
fn change(
    generator: Option<&mut rsarng_generator>,
    work: impl FnOnce(&mut Generator) -> Result<(), Failure>,
) -> rsarng_status {
    status_of(|| required(generator, "the generator")?.ahead.with_exact(work))
}

/// The next 32-bit word. On failure the result is 0, and rsarng_last_status tells why.
/// cbindgen:prefix=RSARNG_DIRECT
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_next_u32(generator: Option<&mut rsarng_generator>) -> u32 {
    value_of(generator, 0, |handle| handle.ahead.next_u32())
}

/// The next double in [0, 1). On failure the result is NaN, and rsarng_last_status tells why.
/// cbindgen:prefix=RSARNG_DIRECT
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_next_double(generator: Option<&mut rsarng_generator>) -> f64 {
    value_of(generator, f64::NAN, |handle| handle.ahead.next_f64())
}

/// # Safety
/// `out` has room for `count` elements.
unsafe fn fill<T>(
    generator: Option<&mut rsarng_generator>,
    out: *mut T,
    count: usize,
    method: fn(&mut Generator, &mut [T]),
) -> rsarng_status {
    change(generator, |generator| {
        // SAFETY: the caller promises the room, and `array` checks the rest.
        method(generator, unsafe { array(out, count, "out")?.as_mut() });
        Ok(())
    })
}

/// The same as `count` calls of rsarng_next_u32, but faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rsarng_fill_u32(
    generator: Option<&mut rsarng_generator>,
    out: *mut u32,
    count: usize,
) -> rsarng_status {
    // SAFETY: the caller promises the room.
    unsafe { fill(generator, out, count, Generator::fill_u32) }
}

/// The same as `count` calls of rsarng_next_double, but faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rsarng_fill_double(
    generator: Option<&mut rsarng_generator>,
    out: *mut f64,
    count: usize,
) -> rsarng_status {
    // SAFETY: the caller promises the room.
    unsafe { fill(generator, out, count, Generator::fill_f64) }
}

/// Floats in [0, 1), each the leading 24 bits of the next 32-bit word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rsarng_fill_float(
    generator: Option<&mut rsarng_generator>,
    out: *mut f32,
    count: usize,
) -> rsarng_status {
    // A double rounded to a float could be 1.
    let floats = |generator: &mut Generator, words: &mut [u32]| {
        generator.fill_u32(words);
        for word in words {
            *word = ((*word >> 8) as f32 / (1 << 24) as f32).to_bits();
        }
    };
    // SAFETY: the caller promises the room, and a float has the size and alignment of a word.
    unsafe { fill(generator, out.cast(), count, floats) }
}

/// The next `size` bytes that `rsarng stream` writes. If they end inside a word, the rest of that
/// word is dropped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rsarng_fill_raw(
    generator: Option<&mut rsarng_generator>,
    out: *mut c_void,
    size: usize,
) -> rsarng_status {
    // SAFETY: the caller promises the room.
    unsafe { fill(generator, out.cast(), size, Generator::fill_raw) }
}

/// Passes over `count` words. There is no jump-ahead, so the time grows with `count`.
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_discard(
    generator: Option<&mut rsarng_generator>,
    count: u64,
) -> rsarng_status {
    change(generator, |generator| {
        // This would take centuries, and a saved state cannot hold the position.
        if count >= 1 << 63 {
            let message = format!("cannot discard {count} words: was the count negative?");
            return Err(Failure::argument(message));
        }
        generator.discard(count);
        Ok(())
    })
}

/// Shares large fills and discards among `count` threads, from 1 to 1024, the caller's included.
/// The numbers do not change.
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_set_threads(
    generator: Option<&mut rsarng_generator>,
    count: usize,
) -> rsarng_status {
    change(generator, |generator| Ok(generator.set_threads(count)?))
}
