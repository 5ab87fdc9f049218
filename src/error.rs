//! What can go wrong.

use std::ops::RangeInclusive;

use crate::Kernel;

/// Why a generator could not be made or set up.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum Error {
    #[error("{what} must be from {} to {}, not {value}", accepted.start(), accepted.end())]
    OutOfRange {
        what: &'static str,
        value: u64,
        accepted: RangeInclusive<u64>,
    },
    #[error("{0} is composite, not prime")]
    NotPrime(u32),
    #[error("the two primes must be distinct, but both equal {0}")]
    EqualPrimes(u32),
    #[error("the exponent must be odd, from 1 to 4294967295, not {0}")]
    EvenExponent(u32),
    #[error(
        "exponent {exponent} is not coprime to {prime} - 1, so messages would share ciphertexts"
    )]
    ExponentNotCoprime { exponent: u32, prime: u32 },
    #[error("{0} cannot be used with {1}")]
    Conflict(&'static str, &'static str),
    #[error("this CPU cannot run the {0} kernel")]
    KernelUnavailable(Kernel),
    #[error("cannot start the threads: {0}")]
    Threads(String),
    #[error("out of memory: cannot allocate {bytes} bytes")]
    OutOfMemory { bytes: u64 },
}

impl Error {
    pub(crate) fn check_range(
        what: &'static str,
        value: u64,
        accepted: RangeInclusive<u64>,
    ) -> Result<(), Error> {
        if accepted.contains(&value) {
            return Ok(());
        }
        Err(Error::OutOfRange {
            what,
            value,
            accepted,
        })
    }
}

/// Why a saved state was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum StateError {
    #[error("not an rsarng state file")]
    Foreign,
    #[error("the state has format version {0}, which needs a newer rsarng")]
    Newer(u32),
    #[error("the state is truncated")]
    Truncated,
    #[error("the state is corrupt or was altered: {0}")]
    Altered(&'static str),
    #[error("the state cannot be used: {0}")]
    Unusable(Error),
    #[error(transparent)]
    Io(std::io::Error),
}
