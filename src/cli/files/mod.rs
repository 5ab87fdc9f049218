//! Writing a file whole or not at all, telling whether two names lead to one file, and pipes.

mod identity;
mod names;
mod pipe;
mod ranks;
mod replacement;

pub use identity::FileId;
pub use names::{descriptor_named, expand, is_replaced};
pub use pipe::enlarge_pipe;
pub use ranks::check_unshared;
pub use replacement::{Replacement, create_atomically, write_atomically};
