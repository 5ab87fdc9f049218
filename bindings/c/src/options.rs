//! The generator's options as a C struct.

use rsarng::{Options, Primes, Seeding, Word};

use crate::status::Failure;

/// The number of streams.
pub const RSARNG_STREAMS: u64 = 13079424;
// cbindgen needs the number itself.
const _: () = assert!(RSARNG_STREAMS == rsarng::STREAMS);

pub const RSARNG_SEEDING_HASHED: u64 = 0;
pub const RSARNG_SEEDING_SHARED: u64 = 1;
pub const RSARNG_SEEDING_REFERENCE: u64 = 2;

pub const RSARNG_WORD_TOP: u64 = 0;
pub const RSARNG_WORD_LOW: u64 = 1;
pub const RSARNG_WORD_DOUBLE: u64 = 2;
pub const RSARNG_WORD_CIPHER: u64 = 3;

/// The options of `rsarng stream`. Start from rsarng_default_options and change fields.
#[repr(C)]
pub struct rsarng_options {
    /// Any number.
    pub seed: u64,
    /// Below RSARNG_STREAMS. Each stream has a modulus of its own.
    pub stream: u64,
    /// One of RSARNG_SEEDING_*.
    pub seeding: u64,
    /// The MPI size for reference seeding, where the stream is the rank. Otherwise 1.
    pub ranks: u64,
    /// From 1 to 2^20. A lane takes 16 bytes.
    pub lanes: u64,
    /// The exponents mod p and mod q.
    pub exponents: [u64; 2],
    /// {0, 0} keeps the stream's primes, {p, q} replaces them, and {p, 0} is a prime modulus.
    pub primes: [u64; 2],
    /// Replaces the multiplier of the skips, unless 0.
    pub multiplier: u64,
    /// Replaces the pseudorandom skips, unless 0.
    pub constant_skip: u64,
    /// Takes one word in turn from this many streams.
    pub interleave: u64,
    /// One of RSARNG_WORD_*, for rsarng_fill_raw. With LOW, the u32 functions give low words too.
    pub word: u64,
    /// Mirrors each 32-bit word, unless 0.
    pub reverse_bits: u64,
}

/// The options of `rsarng stream --seed SEED --stream STREAM`.
#[unsafe(no_mangle)]
pub extern "C" fn rsarng_default_options(seed: u64, stream: u64) -> rsarng_options {
    let defaults = Options::new(seed, stream);
    rsarng_options {
        seed,
        stream,
        seeding: RSARNG_SEEDING_HASHED,
        ranks: 1,
        lanes: defaults.lanes.into(),
        exponents: defaults.exponents.map(u64::from),
        primes: [0, 0],
        multiplier: 0,
        constant_skip: 0,
        interleave: defaults.interleave.into(),
        word: RSARNG_WORD_TOP,
        reverse_bits: 0,
    }
}

impl TryFrom<&rsarng_options> for Options {
    type Error = Failure;

    /// Every field has 64 bits so that Fortran, which has no unsigned numbers, can hold a prime.
    fn try_from(given: &rsarng_options) -> Result<Options, Failure> {
        let narrow = |name: &str, value: u64| {
            u32::try_from(value)
                .map_err(|_| Failure::argument(format!("{name} is out of range: {value}")))
        };
        let unknown = |name: &str, value: u64| {
            let prefix = name.to_uppercase();
            Failure::argument(format!(
                "{name} must be one of RSARNG_{prefix}_*, not {value}"
            ))
        };
        let mut options = Options::new(given.seed, given.stream);
        options.seeding = match (given.seeding, narrow("ranks", given.ranks)?) {
            (RSARNG_SEEDING_REFERENCE, ranks) => Seeding::Reference { ranks },
            (RSARNG_SEEDING_HASHED, 1) => Seeding::Hashed,
            (RSARNG_SEEDING_SHARED, 1) => Seeding::Shared,
            (other, 1) => return Err(unknown("seeding", other)),
            _ => {
                return Err(Failure::argument(
                    "ranks must be 1 without reference seeding",
                ));
            }
        };
        options.lanes = narrow("lanes", given.lanes)?;
        let [e, f] = given.exponents.map(|e| narrow("an exponent", e));
        options.exponents = [e?, f?];
        let [p, q] = given.primes.map(|p| narrow("a prime", p));
        options.primes = match (p?, q?) {
            (0, 0) => None,
            (p, 0) => Some(Primes::One(p)),
            (p, q) => Some(Primes::Two(p, q)),
        };
        options.multiplier = Some(narrow("multiplier", given.multiplier)?).filter(|&a| a != 0);
        options.constant_skip = Some(given.constant_skip).filter(|&skip| skip != 0);
        options.interleave = narrow("interleave", given.interleave)?;
        options.word = match given.word {
            RSARNG_WORD_TOP => Word::Top,
            RSARNG_WORD_LOW => Word::Low,
            RSARNG_WORD_DOUBLE => Word::Double,
            RSARNG_WORD_CIPHER => Word::Cipher,
            other => return Err(unknown("word", other)),
        };
        options.reverse_bits = given.reverse_bits != 0;
        Ok(options)
    }
}
