//! Reads random numbers in the text and binary forms that generators write, and gives the bytes of
//! little-endian 32-bit words.
//!
//! The reader has three steps, and every option belongs to one of them: `find` finds the values,
//! `bits` turns each value into bits, and `pack` lays the bits end to end.
//!
//! Text is recognised from its start. Binary input is taken as it is unless [`FormArgs`] names
//! another form, because adapting it by a guess could hide a stuck bit.
//!
//! ```
//! use std::io::Read;
//! use rsarng_forms::{Decoder, FormArgs};
//!
//! let text = &b"# two words\r\n0xDEADBEEF, 0x00000001\r\n"[..];
//! let mut decoder = Decoder::new(Box::new(text), &FormArgs::default(), false)?;
//! assert_eq!(decoder.description(), "text: 32-bit hex numbers");
//!
//! let mut bytes = Vec::new();
//! decoder.read_to_end(&mut bytes)?;
//! assert_eq!(bytes, [0xEF, 0xBE, 0xAD, 0xDE, 1, 0, 0, 0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod bits;
mod block;
mod compat;
mod decoder;
mod error;
mod find;
mod hint;
mod kind;
mod number;
mod options;
mod pack;
mod shuffle;
mod start;
mod steps;
mod vector;
mod watch;

pub use decoder::Decoder;
#[doc(hidden)]
pub use decoder::{Delivery, Reads};
pub use error::FormError;
pub use options::{Form, FormArgs, View};
#[doc(hidden)]
pub use options::{Options, StepArgs};
#[doc(hidden)]
pub use watch::{Repeat, Watch};
