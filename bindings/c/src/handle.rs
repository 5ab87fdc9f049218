//! The functions of `rsarng.h` that make, copy, save and free a generator.

use std::ffi::{CString, c_char, c_int, c_void};
use std::mem::MaybeUninit;
use std::ptr;

use rsarng::{Generator, Options};

use crate::ahead::Ahead;
use crate::options::rsarng_options;
use crate::pointer::{array, required};
use crate::state;
use crate::status::{Failure, rsarng_status, status_of, value_of};

/// To C it is opaque, but for the window that it starts with.
#[repr(C)]
pub struct rsarng_generator {
    pub(crate) ahead: Ahead,
    warning: CString,
}

/// Puts a new handle in `out`, or null if there is none.
fn hand_out(
    out: Option<&mut MaybeUninit<*mut rsarng_generator>>,
    make: impl FnOnce() -> Result<Generator, Failure>,
) -> rsarng_status {
    status_of(|| {
        let out = required(out, "out")?.write(ptr::null_mut());
        let inner = make()?;
        let weaknesses: Vec<_> = inner.weaknesses().iter().map(|w| w.to_string()).collect();
        let warning = CString::new(weaknesses.join("; ")).unwrap_or_default();
        let ahead = Ahead::new(inner);
        *out = Box::into_raw(Box::new(rsarng_generator { ahead, warning }));
        Ok(())
    })
}

/// Makes the generator of `rsarng stream --seed SEED --stream STREAM`. This and the other functions
/// that make a generator set *out to NULL when they fail.
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_create(
    seed: u64,
    stream: u64,
    out: Option<&mut MaybeUninit<*mut rsarng_generator>>,
) -> rsarng_status {
    hand_out(out, || Ok(Generator::new(seed, stream)?))
}

/// Makes any form of the generator.
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_create_with(
    options: Option<&rsarng_options>,
    out: Option<&mut MaybeUninit<*mut rsarng_generator>>,
) -> rsarng_status {
    hand_out(out, || {
        let options = Options::try_from(required(options, "options")?)?;
        Ok(Generator::with_options(&options)?)
    })
}

/// Makes a copy, which goes on to give the same numbers as the original.
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_clone(
    generator: Option<&rsarng_generator>,
    out: Option<&mut MaybeUninit<*mut rsarng_generator>>,
) -> rsarng_status {
    hand_out(out, || {
        Ok(required(generator, "the generator")?
            .ahead
            .snapshot()
            .into_owned())
    })
}

/// Exchanges the contents of two generators, which keep their addresses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rsarng_swap(
    one: *mut rsarng_generator,
    other: *mut rsarng_generator,
) -> rsarng_status {
    status_of(|| {
        array(one, 1, "the generator")?;
        array(other, 1, "the other generator")?;
        // SAFETY: the caller promises two generators, and `ptr::swap` lets them be the same one.
        unsafe { ptr::swap(one, other) };
        Ok(())
    })
}

/// Gives 1 if two generators will give the same words, and otherwise 0. On failure the result is 0.
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_equal(
    one: Option<&rsarng_generator>,
    other: Option<&rsarng_generator>,
) -> c_int {
    value_of(one.zip(other), 0, |(one, other)| {
        (one.ahead.snapshot() == other.ahead.snapshot()).into()
    })
}

/// Frees a generator. Like free, it does nothing with NULL.
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_free(generator: Option<Box<rsarng_generator>>) {
    status_of(|| {
        drop(generator);
        Ok(())
    });
}

/// Says what is unwise in the generator's options, or is "". The text lasts as long as the
/// generator. On failure the result is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_warning(generator: Option<&rsarng_generator>) -> *const c_char {
    value_of(generator, ptr::null(), |handle| handle.warning.as_ptr())
}

/// The bytes that rsarng_save writes, which depend on the options alone. On failure the result is 0.
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_state_size(generator: Option<&rsarng_generator>) -> usize {
    value_of(generator, 0, |handle| {
        state::size_of(handle.ahead.anywhere())
    })
}

/// Writes the state, in the format of `--save-state`, to a buffer with room for `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rsarng_save(
    generator: Option<&rsarng_generator>,
    buffer: *mut c_void,
    size: usize,
) -> rsarng_status {
    status_of(|| {
        let generator = required(generator, "the generator")?.ahead.snapshot();
        // SAFETY: the caller promises the room, and `array` checks the rest.
        let buffer = unsafe { array(buffer.cast::<u8>(), size, "buffer")?.as_mut() };
        state::save(&generator, buffer)
    })
}

/// Makes a generator, with one thread, from the state at the start of a buffer of `size` bytes.
/// More data may follow the state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rsarng_restore(
    buffer: *const c_void,
    size: usize,
    out: Option<&mut MaybeUninit<*mut rsarng_generator>>,
) -> rsarng_status {
    hand_out(out, || {
        // SAFETY: the caller promises the bytes, and `array` checks the rest.
        let buffer = unsafe { array(buffer.cast::<u8>(), size, "buffer")?.as_ref() };
        Ok(Generator::restore(buffer)?)
    })
}
