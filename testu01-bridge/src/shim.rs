//! The safe side of `shim.c`.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::io::{self, Read};
use std::os::fd::AsRawFd;
use std::ptr;
use std::sync::Mutex;

use rsarng_external::testu01::Battery;

use crate::blocks::Blocks;

#[repr(C)]
pub(crate) struct RawSource {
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
    fn shim_banner(descriptor: c_int);
    safe fn shim_watch(working: bool);
}

/// TestU01 keeps its state in globals.
pub(crate) static GLOBALS: Mutex<()> = Mutex::new(());

/// The length of TestU01's arrays of repeats and results.
const SLOTS: usize = 201;

/// # Safety
/// `context` must be a `Blocks` that nothing else is using, and `block` must be writable.
unsafe extern "C" fn refill(context: *mut c_void, block: *mut *const c_void) -> usize {
    // SAFETY: the caller's promise.
    let (source, block) = unsafe { (&mut *context.cast::<Blocks>(), &mut *block) };
    let (numbers, count) = source.next_block();
    *block = numbers.as_ptr().cast();
    count
}

impl RawSource {
    pub(crate) fn new(source: &mut Blocks) -> RawSource {
        RawSource {
            refill,
            doubles: source.doubles,
            context: ptr::from_mut(source).cast(),
        }
    }
}

/// The name and version of the library that is linked, which only its reports tell.
pub fn version() -> io::Result<String> {
    let _alone = GLOBALS.lock();
    let (mut reader, writer) = io::pipe()?;
    // SAFETY: the descriptor is open, and no other call uses TestU01's globals. The few lines
    // that it writes fit in a pipe.
    unsafe { shim_banner(writer.as_raw_fd()) };
    drop(writer);
    let mut banner = String::new();
    reader.read_to_string(&mut banner)?;
    let version = banner
        .lines()
        .find_map(|line| line.trim().strip_prefix("Version:"));
    Ok(version
        .map_or("TestU01 of unknown version", str::trim)
        .into())
}

/// If TestU01 gives up during `work`, or anything crashes, the shim ends the process with INVALID.
pub fn watched<T>(work: impl FnOnce() -> T) -> T {
    shim_watch(true);
    let result = work();
    shim_watch(false);
    result
}

/// Runs `tests`, counted from 1, in one pass, and returns each statistic's name and p-value.
/// None means that the source ended. TestU01 prints as it goes. If it crashes or gives up, the
/// shim ends the process with INVALID.
pub fn run(
    source: &mut Blocks,
    name: &CStr,
    battery: Battery,
    tests: &[usize],
    bits: u64,
) -> Option<Vec<(String, f64)>> {
    let _alone = GLOBALS.lock();
    let mut repeats = [0; SLOTS];
    for &test in tests {
        repeats[test] = 1;
    }
    let name = name.as_ptr();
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
