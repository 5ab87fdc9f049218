//! The rate that the IFMA kernel would have if nothing but its multiplies took time.

use std::arch::x86_64::{_mm512_madd52lo_epu64, _mm512_set1_epi64};
use std::hint::black_box;

use rsarng::Kernel;

use crate::Case;

/// For a vector of 8 words at e = 5: 13 for each prime, and 4 for the skip.
const MULTIPLIES: usize = 30;
/// Enough independent chains to hide the multiplier's latency.
const CHAINS: usize = 15;
const ROUNDS: usize = 1 << 14;

pub fn case() -> Option<Case> {
    // SAFETY: the case is made only on a CPU with IFMA.
    let work = || unsafe { multiply() };
    (Kernel::Avx512Ifma.is_available()).then(|| Case::new("the default's multiplies alone", work))
}

/// Returns how many words would need as many multiplies.
#[target_feature(enable = "avx512f,avx512ifma")]
fn multiply() -> usize {
    let mut chains = black_box([_mm512_set1_epi64(3); CHAINS]);
    for _ in 0..ROUNDS {
        for chain in &mut chains {
            *chain = _mm512_madd52lo_epu64(*chain, *chain, *chain);
        }
    }
    black_box(chains);
    8 * ROUNDS * CHAINS / MULTIPLIES
}
