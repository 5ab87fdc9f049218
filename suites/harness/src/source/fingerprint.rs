//! Enough of what a source gave to know it again.

use rsarng::split_mix;
use serde::{Deserialize, Serialize};

/// The bytes that tell one start from another.
pub const START: u64 = 4096;

/// The most that the checksum covers. To check it takes no longer than one job of the run took.
const COVERED: u64 = 1 << 26;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fingerprint {
    /// A hash of the first [`START`] bytes. It has 53 bits, so that any reader of JSON keeps them.
    pub start: u64,
    pub bytes: u64,
    /// The CRC-32 of the first `bytes`.
    pub checksum: u32,
}

impl Fingerprint {
    /// Takes the next bytes of the source.
    pub(super) fn see(&mut self, bytes: &[u8]) {
        let up_to = |end: u64| &bytes[..bytes.len().min(end.saturating_sub(self.bytes) as usize)];
        let step = |hash: u64, &byte: &u8| split_mix(hash, byte.into()) >> 11;
        let (start, covered) = (up_to(START), up_to(COVERED));
        let mut hasher = crc32fast::Hasher::new_with_initial(self.checksum);
        hasher.update(covered);
        self.start = start.iter().fold(self.start, step);
        self.checksum = hasher.finalize();
        self.bytes += covered.len() as u64;
    }
}

#[test]
fn the_size_of_the_reads_makes_no_difference_and_any_byte_does() {
    let of = |bytes: &[u8], block| {
        let mut print = Fingerprint::default();
        bytes.chunks(block).for_each(|part| print.see(part));
        print
    };
    let mut bytes = vec![0; 10_000];
    let zeros = of(&bytes, 10_000);
    assert_eq!(of(&bytes, 7), zeros);
    bytes[9999] = 1;
    assert!(of(&bytes, 7).start == zeros.start && of(&bytes, 7) != zeros);
    bytes[4095] = 1;
    assert_ne!(of(&bytes, 7).start, zeros.start);
}
