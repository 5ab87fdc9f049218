//! Lanes that are too few to fill a vector.
//!
//! The lanes take many steps, and the kernel then encrypts all their messages together. The
//! messages are not kept, so that such a generator stays small. To repeat them, the lanes step back.

use std::hint::select_unpredictable;
use std::mem::MaybeUninit;

use super::{Lanes, RECENT, encrypt};
use crate::instance::Q;
use crate::kernel::carry;
use crate::math::{Factor, inverse_mod, pow_mod};
use crate::{Instance, Word};

/// From this many lanes on, it is quicker to step them in turn than to run each one alone.
const IN_TURN: usize = 12;

/// Room for messages, which starts on a cache line. Clearing it would slow single draws.
#[repr(align(64))]
struct Slots([MaybeUninit<u64>; RECENT]);

impl Lanes {
    /// Takes `count` words, at most [`RECENT`], and writes them to every output.
    pub(super) fn step_narrow(&mut self, count: usize, outputs: &mut [(Word, &mut [u8])]) {
        let (first, width) = (self.next_lane(), self.messages.len());
        let slots = &mut Slots([MaybeUninit::uninit(); RECENT]).0[..count];
        if width >= IN_TURN {
            self.step_in_turn(first, slots);
        } else {
            for (slot, lane) in (first..width).chain(0..first).enumerate().take(count) {
                let (skip, message) = (&mut self.skips[lane], &mut self.messages[lane]);
                self.steppers[self.engine.wrap(lane)].run(skip, message, &mut slots[slot..], width);
            }
        }
        self.position += count as u64;
        // SAFETY: every slot has been written, and is laid out as its value is.
        let messages = unsafe { &mut *(slots as *mut [_] as *mut [u64]) };
        for (word, bytes) in outputs {
            encrypt(&self.engine, first, messages, (*word, bytes));
        }
    }

    /// Fills the slots in their order, from lane `first` on.
    fn step_in_turn(&mut self, first: usize, slots: &mut [MaybeUninit<u64>]) {
        let (skips, messages) = (&mut *self.skips, &mut *self.messages);
        match &self.steppers[..] {
            // A lone stream's constants stay in registers.
            &[lone] if !lone.constant => step_rows(skips, messages, first, slots, |_| lone),
            all => step_rows(skips, messages, first, slots, |lane| {
                all[self.engine.wrap(lane)]
            }),
        }
    }

    /// Puts the messages of the last words in `target`.
    pub(super) fn recall(&self, target: &mut [u64]) {
        let (next, width) = (self.next_lane(), self.messages.len());
        let latest_first = (next..width).chain(0..next).rev();
        for (last, lane) in (0..target.len()).rev().zip(latest_first) {
            let stepper = &self.steppers[self.engine.wrap(lane)];
            let mut state = (self.skips[lane], self.messages[lane]);
            for slot in target[..=last].iter_mut().rev().step_by(width) {
                (*slot, state) = (state.1, stepper.back(state));
            }
        }
    }
}

#[inline(always)]
fn step_rows(
    skips: &mut [u64],
    messages: &mut [u64],
    mut first: usize,
    mut slots: &mut [MaybeUninit<u64>],
    stepper: impl Fn(usize) -> Stepper,
) {
    while !slots.is_empty() {
        let row;
        (row, slots) = slots.split_at_mut(slots.len().min(skips.len() - first));
        let lanes = skips[first..].iter_mut().zip(&mut messages[first..]);
        for (offset, (slot, (skip, message))) in row.iter_mut().zip(lanes).enumerate() {
            let stepper = stepper(first + offset);
            *skip = stepper.next_skip(*skip);
            *message = stepper.add(*message, *skip);
            slot.write(*message);
        }
        first = 0;
    }
}

#[derive(Clone, Copy)]
pub struct Stepper {
    /// a, a², a⁴ and a⁻¹. A constant skip uses none of them.
    multiplier: u64,
    square: Factor<Q>,
    fourth: Factor<Q>,
    inverse: Factor<Q>,
    constant: bool,
    carry: u64,
}

impl Stepper {
    pub fn new(instance: &Instance) -> Stepper {
        let a = u64::from(instance.multiplier);
        Stepper {
            multiplier: a,
            square: Factor::new(pow_mod(a, 2, Q)),
            fourth: Factor::new(pow_mod(a, 4, Q)),
            inverse: Factor::new(inverse_mod(a, Q)),
            constant: instance.constant_skip.is_some(),
            carry: carry(instance.modulus()),
        }
    }

    /// As 2^63 is 25 mod Q, the product equals its low 63 bits plus 25 times the rest. That sum is
    /// below 2^63 + 2^37. Doubling the multiplier makes the two parts the halves of the product.
    #[inline(always)]
    fn next_skip(&self, skip: u64) -> u64 {
        if self.constant {
            return skip;
        }
        let doubled = u128::from(skip) * u128::from(2 * self.multiplier);
        let sum = (doubled as u64 >> 1) + 25 * (doubled >> 64) as u64;
        if sum >= Q { rarely(sum - Q) } else { sum }
    }

    #[inline(always)]
    fn add(&self, message: u64, skip: u64) -> u64 {
        let (sum, overflow) = message.overflowing_add(skip);
        select_unpredictable(overflow, sum.wrapping_add(self.carry), sum)
    }

    /// A lane's (skip, message) one step earlier.
    fn back(&self, (skip, message): (u64, u64)) -> (u64, u64) {
        let (rest, borrow) = message.overflowing_sub(skip);
        let message = select_unpredictable(borrow, rest.wrapping_sub(self.carry), rest);
        match self.constant {
            true => (skip, message),
            false => (self.inverse.times(skip), message),
        }
    }

    /// Steps one lane once for every `stride`-th slot, and puts its messages there.
    #[inline(never)]
    fn run(self, skip: &mut u64, message: &mut u64, slots: &mut [MaybeUninit<u64>], stride: usize) {
        let (mut state, mut slots) = ((*skip, *message), slots);
        // This lets the compiler drop the checks of the places below.
        assert!((1..IN_TURN).contains(&stride));
        // Four skips come from one earlier skip, so that their products overlap in time.
        while !self.constant && slots.len() >= 4 * stride {
            let rows;
            (rows, slots) = slots.split_at_mut(4 * stride);
            let (fourth, second) = (self.fourth.times(state.0), self.square.times(state.0));
            let skips = [
                self.next_skip(state.0),
                second,
                self.next_skip(second),
                fourth,
            ];
            for (row, skip) in skips.into_iter().enumerate() {
                state = (skip, self.add(state.1, skip));
                rows[row * stride].write(state.1);
            }
        }
        for slot in slots.iter_mut().step_by(stride) {
            state.0 = self.next_skip(state.0);
            state.1 = self.add(state.1, state.0);
            slot.write(state.1);
        }
        (*skip, *message) = state;
    }
}

/// Marks a branch that about one step in 2^27 takes, and that so costs less than a selection.
#[cold]
#[inline(always)]
fn rarely(value: u64) -> u64 {
    value
}

/// Only a product whose remainder is small takes the rare branch, so each skip is made from one.
#[test]
fn a_skip_is_reduced_when_its_sum_passes_the_modulus() {
    let stepper = Stepper::new(&crate::Options::new(1, 0).instances().unwrap()[0]);
    for small in (1..100).chain([Q - 1]) {
        assert_eq!(stepper.next_skip(stepper.inverse.times(small)), small);
    }
}
