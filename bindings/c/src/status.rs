//! How an error, or a panic, reaches C.

use std::cell::Cell;
use std::ffi::c_char;
use std::fmt::Display;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rsarng::{Error, StateError};

/// How a call ended. A call that fails leaves its generator as it was.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum rsarng_status {
    RSARNG_OK = 0,
    /// A pointer is null or misaligned.
    RSARNG_ERROR_POINTER = 1,
    /// An option or a size is not accepted.
    RSARNG_ERROR_ARGUMENT = 2,
    /// A saved state is damaged, cut short, foreign or too new.
    RSARNG_ERROR_STATE = 3,
    /// The system has no more memory or threads.
    RSARNG_ERROR_RESOURCES = 4,
    /// A bug in rsarng. After this one, the generator can only be freed.
    RSARNG_ERROR_INTERNAL = 5,
}

use rsarng_status::*;

#[derive(Clone)]
pub struct Failure {
    status: rsarng_status,
    pub message: String,
}

impl Failure {
    pub fn new(status: rsarng_status, message: impl Display) -> Failure {
        let message = message.to_string();
        Failure { status, message }
    }

    pub fn argument(message: impl Display) -> Failure {
        Failure::new(RSARNG_ERROR_ARGUMENT, message)
    }

    #[cold]
    pub fn pointer(name: &str, fault: &str) -> Failure {
        Failure::new(RSARNG_ERROR_POINTER, format!("{name} is {fault}"))
    }

    fn bug() -> Failure {
        let message = "a bug in rsarng, whose details are on stderr";
        Failure::new(RSARNG_ERROR_INTERNAL, message)
    }

    /// Keeps the failure as this thread's last.
    pub fn record(self) -> rsarng_status {
        let mut text = [0; MESSAGE_BYTES];
        let length = self.message.len().min(MESSAGE_BYTES - 1);
        text[..length].copy_from_slice(&self.message.as_bytes()[..length]);
        MESSAGE.set(text);
        STATUS.set(self.status);
        self.status
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        match error {
            Error::OutOfMemory { .. } | Error::Threads(_) => {
                Failure::new(RSARNG_ERROR_RESOURCES, error)
            }
            _ => Failure::argument(error),
        }
    }
}

impl From<StateError> for Failure {
    fn from(error: StateError) -> Failure {
        match error {
            StateError::Unusable(cause @ Error::OutOfMemory { .. }) => cause.into(),
            _ => Failure::new(RSARNG_ERROR_STATE, error),
        }
    }
}

const MESSAGE_BYTES: usize = 256;

// Neither has a destructor, so they work in `atexit` handlers and do not hold up `dlclose`.
thread_local! {
    static STATUS: Cell<rsarng_status> = const { Cell::new(RSARNG_OK) };
    static MESSAGE: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

/// Turns a panic into a failure.
#[inline(always)]
pub fn catch<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Failure::bug()))
}

/// The body of a function that returns a status.
pub fn status_of(work: impl FnOnce() -> Result<(), Failure>) -> rsarng_status {
    catch(work).map_or_else(Failure::record, |()| RSARNG_OK)
}

/// The body of a function that takes a generator and returns a value, with no status.
#[inline(always)]
pub fn value_of<G, T>(generator: Option<G>, fallback: T, work: impl FnOnce(G) -> T) -> T {
    // Out of line and unable to unwind, so that a single draw has next to no registers to save.
    #[cold]
    #[inline(never)]
    extern "C" fn record(panicked: bool) {
        match panicked {
            true => Failure::bug().record(),
            false => Failure::pointer("the generator", "a null pointer").record(),
        };
    }
    let Some(generator) = generator else {
        record(false);
        return fallback;
    };
    catch_unwind(AssertUnwindSafe(|| work(generator))).unwrap_or_else(|panic| {
        // Dropping it would cost registers too, and it is only a line of text.
        std::mem::forget(panic);
        record(true);
        fallback
    })
}

/// For the interfaces that have no other way to give a cause.
pub fn print_on_stderr(source: &str, text: impl Display) {
    // One write keeps the lines of several ranks apart, and its failure has nowhere to go.
    let _ = std::io::stderr().write_all(format!("{source}: {text}\n").as_bytes());
}

/// The status of this thread's last failed call, or RSARNG_OK if none has failed.
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_last_status() -> rsarng_status {
    STATUS.get()
}

/// The cause of this thread's last failed call, or "". The next failure overwrites the text.
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_last_message() -> *const c_char {
    MESSAGE.with(|text| text.as_ptr().cast())
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    fn last() -> (i32, String) {
        // SAFETY: the text ends with a zero, and this thread outlives the borrow.
        let message = unsafe { CStr::from_ptr(rsarng_last_message()) };
        (
            rsarng_last_status() as i32,
            message.to_str().unwrap().into(),
        )
    }

    #[test]
    fn a_panic_becomes_a_status_of_this_thread_alone() {
        assert_eq!(status_of(|| panic!("on purpose")) as i32, 5);
        assert!(last().1.contains("bug"));
        assert_eq!(value_of(None::<()>, 7, |()| 8), 7);
        assert_eq!(last().0, 1);
        assert_eq!(value_of(Some(()), 7, |()| panic!("on purpose")), 7);
        assert_eq!(last().0, 5);
        assert_eq!(std::thread::spawn(last).join().unwrap(), (0, "".into()));
    }

    #[test]
    fn a_long_message_is_cut_short() {
        Failure::argument("x".repeat(1000)).record();
        assert_eq!(last(), (2, "x".repeat(255)));
    }
}
