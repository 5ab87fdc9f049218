//! Which primes a stream gets.
//!
//! The catalogue lists the pairs of safe primes 2^31 < q < p < 2^32 with p·q within a millionth of
//! Q, by p falling, then q rising. The p are cut into segments; a table of what each segment holds
//! leaves only one to be sieved.

use std::ops::RangeInclusive;

use crate::instance::{NEAR_Q, Q};
use crate::math::Sieve;

/// The number of streams, each with a modulus of its own.
pub const STREAMS: u64 = 13_079_424;

/// Near `STREAMS` over the golden ratio, which keeps the primes of nearby streams apart.
const STRIDE: u64 = 8_083_529;

const SEGMENT: u32 = 1 << 18;

/// For each segment, from 2^32 down: its safe primes, and the pairs whose p lies in it.
static COUNTS: &[(u16, u16)] = &include!("counts.in");

/// The pairs (p, q) of the `streams`, which are below [`STREAMS`].
pub fn pairs(streams: std::ops::Range<u64>) -> Vec<(u32, u32)> {
    let mut places: Vec<(u64, usize)> = streams
        .map(|k| (k + 1) * STRIDE % STREAMS)
        .zip(0..)
        .collect();
    places.sort_unstable();
    let mut pairs = vec![(0, 0); places.len()];
    let sieve = Sieve::new();
    let (mut places, mut start) = (&places[..], 0);
    for (segment, &(_, count)) in COUNTS.iter().enumerate() {
        let end = start + u64::from(count);
        let (inside, later) = places.split_at(places.partition_point(|&(place, _)| place < end));
        if !inside.is_empty() {
            let listed = segment_pairs(&sieve, segment);
            for &(place, slot) in inside {
                pairs[slot] = listed[(place - start) as usize];
            }
        }
        (places, start) = (later, end);
    }
    pairs
}

/// Safe prime number `index` below 2^32, the largest being number 0. The table reaches √Q.
pub fn safe_prime_from_top(sieve: &Sieve, mut index: usize) -> u32 {
    let mut segment = 0;
    while index >= usize::from(COUNTS[segment].0) {
        index -= usize::from(COUNTS[segment].0);
        segment += 1;
    }
    let primes = sieve.safe_primes(segment_range(segment));
    primes[primes.len() - 1 - index]
}

fn segment_range(segment: usize) -> RangeInclusive<u32> {
    let top = u32::MAX - segment as u32 * SEGMENT;
    top - (SEGMENT - 1)..=top
}

fn segment_pairs(sieve: &Sieve, segment: usize) -> Vec<(u32, u32)> {
    let least_q = |p: u32| (Q - NEAR_Q).div_ceil(p.into()).max(1 << 31) as u32;
    let most_q = |p: u32| ((Q + NEAR_Q) / u64::from(p)) as u32;
    let range = segment_range(segment);
    let partners = sieve.safe_primes(least_q(*range.end())..=most_q(*range.start()));
    let mut pairs = Vec::new();
    for p in sieve.safe_primes(range).into_iter().rev() {
        let (least, most) = (least_q(p), most_q(p).min(p - 1));
        let partners = &partners[partners.partition_point(|&q| q < least)..];
        pairs.extend(partners.iter().take_while(|&&q| q <= most).map(|&q| (p, q)));
    }
    pairs
}

#[cfg(test)]
mod tests;
