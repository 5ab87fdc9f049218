//! The suites that others wrote. Each module gives one suite's jobs, its command line and the
//! parser of its output; `rsarng-harness` does the rest, and `rsarng-check suite NAME` runs them.
//!
//! [`testu01`] only lists the tests. They run in `rsarng-testu01`, so that no other program has to
//! link TestU01.

pub mod dieharder;
pub mod practrand;
pub mod smokerand;
pub mod testu01;

pub use rsarng_nist::driver as nist;
