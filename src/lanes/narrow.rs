//! Many steps of one lane, for when there are too few lanes to fill a vector.

use std::hint::select_unpredictable;

use crate::Instance;
use crate::instance::Q;
use crate::kernel::carry;
use crate::math::{Factor, pow_mod};

/// Four skips come from one earlier skip, so that their products overlap in time.
const LEAP: usize = 4;

#[derive(Clone)]
pub struct Stepper {
    /// a, a², …, or none for a constant skip.
    powers: Option<[Factor<Q>; LEAP]>,
    carry: u64,
}

impl Stepper {
    pub fn new(instance: &Instance) -> Stepper {
        let power = |i: usize| Factor::new(pow_mod(instance.multiplier.into(), i as u64 + 1, Q));
        Stepper {
            powers: instance
                .constant_skip
                .is_none()
                .then(|| std::array::from_fn(power)),
            carry: carry(instance.modulus()),
        }
    }

    /// Steps the lane once for every `stride`-th slot of `target`, and puts its messages there.
    pub fn run(&self, skip: &mut u64, message: &mut u64, target: &mut [u64], stride: usize) {
        let mut slot = 0;
        while slot < target.len() {
            let mut skips = [*skip; LEAP];
            if let Some(powers) = &self.powers {
                // The next round waits for the farthest skip, so that one is started first.
                for i in (0..LEAP).rev() {
                    skips[i] = powers[i].times(*skip);
                }
            }
            for next in skips {
                let Some(target) = target.get_mut(slot) else {
                    return;
                };
                let (sum, overflow) = message.overflowing_add(next);
                *message = select_unpredictable(overflow, sum.wrapping_add(self.carry), sum);
                (*skip, *target) = (next, *message);
                slot += stride;
            }
        }
    }
}
