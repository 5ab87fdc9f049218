//! The safe side of `shim.c`.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr;
use std::sync::Once;

use crate::battery::Battery;
use crate::source::{Block, Source};

#[repr(C)]
struct RawSource {
    refill: unsafe extern "C" fn(*mut c_void, *mut *const c_void) -> usize,
    context: *mut c_void,
    doubles: bool,
}

unsafe extern "C" {
    fn shim_run(
        source: *const RawSource,
        name: *const c_char,
        battery: c_int,
        repeats: *mut c_int,
        bits: f64,
    ) -> c_int;
    fn shim_result(index: c_int, name: *mut *const c_char) -> f64;
}

/// The length of TestU01's arrays of repeats and results.
const SLOTS: usize = 201;

/// # Safety
/// `context` must be a `Source` that nothing else is using, and `block` must be writable.
unsafe extern "C" fn refill(context: *mut c_void, block: *mut *const c_void) -> usize {
    // SAFETY: the caller's promise.
    let (source, block) = unsafe { (&mut *context.cast::<Source>(), &mut *block) };
    let count;
    (*block, count) = match source.next_block() {
        Block::Words(words) => (words.as_ptr().cast(), words.len()),
        Block::Doubles(doubles) => (doubles.as_ptr().cast(), doubles.len()),
    };
    count
}

impl RawSource {
    fn new(source: &mut Source) -> RawSource {
        RawSource {
            refill,
            doubles: source.gives_doubles(),
            context: ptr::from_mut(source).cast(),
        }
    }
}

/// Runs `tests`, counted from 1, in one pass, and returns each statistic's name and p-value.
/// None means that the source ended. TestU01 prints as it goes. If it crashes or gives up, the
/// shim ends the process with INVALID.
///
/// # Panics
/// On a second call: TestU01 keeps its state in globals.
pub fn run(
    source: &mut Source,
    battery: Battery,
    tests: &[usize],
    bits: u64,
) -> Option<Vec<(String, f64)>> {
    static FIRST_CALL: Once = Once::new();
    let mut first = false;
    FIRST_CALL.call_once(|| first = true);
    assert!(first, "a process runs one battery");

    let mut repeats = [0; SLOTS];
    for &test in tests {
        repeats[test] = 1;
    }
    let name = source.name().as_ptr();
    let source = RawSource::new(source);
    let (battery, repeats) = (battery as c_int, repeats.as_mut_ptr());
    // SAFETY: the source outlives the call, and no other call uses TestU01's globals. Each test
    // runs at most once, so there are at most BigCrush's 160 results, and they fit.
    let count = unsafe { shim_run(&source, name, battery, repeats, bits as f64) };
    let result = |index| {
        let mut name = ptr::null();
        // SAFETY: below `count`, TestU01 has set both the p-value and a NUL-terminated name.
        let (p, name) = unsafe { (shim_result(index, &mut name), CStr::from_ptr(name)) };
        (name.to_string_lossy().into_owned(), p)
    };
    (count >= 0).then(|| (0..count).map(result).collect())
}

#[cfg(test)]
mod tests;
