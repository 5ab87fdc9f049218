//! SmallCrush.

use super::{Line, MILLION, THOUSAND};
use crate::Family::*;

#[rustfmt::skip]
pub const LINES: &[Line] = &[
    (BirthdaySpacings, 1, 5 * MILLION, 0, 30, 2, ""),
    (Collision, 1, 5 * MILLION, 0, 16, 2, ""),
    (Gap, 1, 200 * THOUSAND, 22, 8, 0, ""),
    (SimpPoker, 1, 400 * THOUSAND, 24, 6, 64, ""),
    (CouponCollector, 1, 500 * THOUSAND, 26, 4, 0, ""),
    (MaxOft, 1, 2 * MILLION, 0, 0, 6, ""),
    (WeightDistrib, 1, 200 * THOUSAND, 27, 3, 256, ""),
    (MatrixRank, 1, 20 * THOUSAND, 20, 10, 60, ""),
    (HammingIndep, 1, 500 * THOUSAND, 20, 10, 300, ""),
    (RandomWalk1, 1, MILLION, 0, 30, 150, ""),
];
