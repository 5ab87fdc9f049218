//! The generator's command-line options, declared once for every program that takes them.

mod args;
mod numbers;
mod rank;
mod recipe;

pub use args::GeneratorArgs;
pub use numbers::{number_in, parse_number, parse_size};
pub use rank::{Rank, rank_from_env};
pub use recipe::{Recipe, shell_quote};

/// Something that the user typed cannot be used. Programs report it with exit status 2.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct UsageError(pub String);
