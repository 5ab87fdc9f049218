//! The fifteen tests of NIST SP 800-22 rev. 1a, and a judge of their p-values.
//!
//! [`Settings`] make a [`Battery`], which turns each sequence of bits into p-values: 188 of them
//! with the default block lengths. A [`Tally`] sums those up over any number of sequences, and
//! gives one [`Finding`] for each row.
//!
//! ```
//! use rsarng_nist::{Battery, Finding, Settings, Tally};
//!
//! let battery = Battery::new(&Settings::new(1000))?;
//! let mut tally = Tally::new(&battery);
//! tally.add(&battery.p_values(&[0b1110_1011; 125]));
//!
//! assert_eq!(battery.rows()[0].name, "Frequency");
//! assert!(matches!(tally.findings()[0], Finding::P(p) if p < rsarng_nist::FAIL_BELOW));
//! # Ok::<(), rsarng_nist::SettingsError>(())
//! ```
//!
//! Section numbers in this crate are those of the standard, and `assess` is NIST's own program.
//! The feature `driver` adds the suite's command line.

#![forbid(unsafe_code)]

mod accuracy;
mod battery;
#[cfg(feature = "driver")]
pub mod driver;
mod judge;
mod law;
mod parallel;
mod sequence;
mod settings;
mod statistic;
mod table;
mod tails;
mod tally;
mod test;

pub use accuracy::Allowance;
pub use battery::{Battery, Row};
pub use judge::{FAIL_BELOW, Finding, MANY_SEQUENCES, SUSPECT_BELOW};
pub use settings::{BlockLength, MOST_BITS, Settings, SettingsError};
pub use statistic::templates::templates;
pub use tally::{Counts, Tally};
pub use test::Test;
