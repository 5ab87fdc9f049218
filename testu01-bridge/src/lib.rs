//! The linked TestU01, for `rsarng-testu01`, its tests and its benchmark. Nothing here is promised
//! to stay.

#![doc(hidden)]

mod blocks;
mod laws;
pub mod shim;
pub mod single;

pub use blocks::Blocks;
pub use laws::Linked;
