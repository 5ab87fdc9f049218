//! Counts the keys that repeat an earlier one, without sorting them.
//!
//! Every key of a group writes its index into a slot that its hash chooses. The key that holds a
//! slot in the end is distinct from all other holders. Any other key is a repeat if it equals the
//! holder of its slot, and otherwise tries again with a new hash.

use super::buckets::{Buckets, GROUP, Group, Pool};

/// Odd, so that multiplying by it keeps different keys different.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
const SLOT_BITS: u32 = 17;

pub struct Repeats(Buckets);

impl Repeats {
    pub fn new(pool: &Pool) -> Repeats {
        Repeats(pool.buckets())
    }

    #[inline(always)]
    pub fn extend(&mut self, pool: &mut Pool, keys: impl Iterator<Item = u64>) {
        let mixed = keys.map(|key| key.wrapping_mul(MIXER));
        self.0.extend(pool, mixed.map(|key| (key, key)));
    }

    pub fn count(self, pool: &mut Pool) -> u64 {
        let (mut slots, mut losers) = (vec![0; 1 << SLOT_BITS], vec![0; GROUP]);
        let mut total = 0;
        self.0.drain(pool, &mut |_, group| {
            total += match group {
                Group::Keys(keys) => repeats(keys, &mut slots, &mut losers),
                Group::Repeated(_, count) => count - 1,
            }
        });
        total as u64
    }
}

dispatched! {
    fn repeats(keys: &mut [u64], slots: &mut [u16], losers: &mut [u16]) -> usize {
        let slots: &mut [u16; 1 << SLOT_BITS] = slots.try_into().expect("it holds the slots");
        let losers: &mut [u16; GROUP] = losers.try_into().expect("it holds a group");
        let (mut keys, mut mixer, mut repeats) = (keys, MIXER, 0);
        while keys.len() > 1 {
            let slot = |key: u64| (key.wrapping_mul(mixer) >> (64 - SLOT_BITS)) as usize;
            for (index, &key) in keys.iter().enumerate() {
                slots[slot(key)] = index as u16;
            }
            let mut lost = 0;
            for (index, &key) in keys.iter().enumerate() {
                losers[lost % GROUP] = index as u16;
                lost += usize::from(slots[slot(key)] != index as u16);
            }
            let mut left = 0;
            for place in 0..lost {
                let (index, key) = (losers[place], keys[usize::from(losers[place])]);
                losers[left % GROUP] = index;
                left += usize::from(keys[usize::from(slots[slot(key)])] != key);
            }
            for place in 0..left {
                keys[place] = keys[usize::from(losers[place])];
            }
            repeats += lost - left;
            keys = &mut keys[..left];
            mixer = mixer.wrapping_mul(MIXER).rotate_left(32) | 1;
        }
        repeats
    }
}
