//! The suites as their users run them: `rsarng-testu01`, and the scripts in `scripts/`.

mod dieharder;
mod harness;
mod nist;
mod practrand;
mod scripts;
mod testu01;
