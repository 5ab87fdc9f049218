//! What several families share.

pub mod bits;
pub mod buckets;
pub mod cells;
pub mod columns;
pub mod distinct;
pub mod fit;
pub mod logarithm;
pub mod marks;
pub mod memory;
pub mod sort;
pub mod tally;
