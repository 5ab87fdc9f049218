//! The driver as its users run it, through `scripts/nist-sts.sh`. Runs of `assess` are replayed from
//! `tests/recorded`, and the program itself runs where it is given.

mod assess;
mod built_in;
mod faults;

mod harness {
    use std::path::{Path, PathBuf};

    pub use rsarng_harness::testing::*;

    /// A path from this crate's folder.
    pub fn path(relative: &str) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
    }

    pub fn recorded(name: &str) -> PathBuf {
        path("tests/recorded").join(name)
    }
}
