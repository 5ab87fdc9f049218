//! Many steps of one lane, for when there are too few lanes to fill a vector.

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
        match &self.powers {
            Some(powers) => self.leap(skip, message, target, stride, |s, i| powers[i].times(s)),
            None => self.leap(skip, message, target, stride, |s, _| s),
        }
    }

    #[inline(always)]
    fn leap(
        &self,
        skip: &mut u64,
        message: &mut u64,
        target: &mut [u64],
        stride: usize,
        ahead: impl Fn(u64, usize) -> u64,
    ) {
        let mut slot = 0;
        loop {
            let base = *skip;
            for i in 0..LEAP {
                let Some(target) = target.get_mut(slot) else {
                    return;
                };
                *skip = ahead(base, i);
                let (sum, overflow) = message.overflowing_add(*skip);
                *message =
                    std::hint::select_unpredictable(overflow, sum.wrapping_add(self.carry), sum);
                *target = *message;
                slot += stride;
            }
        }
    }
}
