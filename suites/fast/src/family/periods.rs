//! PeriodsInStrings classes strings of `s` bits by their borders: the lengths at which a string's
//! start equals its end. Short strings are only counted, and each value is classed once. For long
//! ones, all the borders of many strings are found side by side. With bit b for a border of length
//! b, TestU01's classes are the possible sets of borders in rising order, counted from 1.

use std::io;

use crate::tools::columns::LANES;
use crate::{Library, Outcome, Test, Words};

/// Strings of up to this many bits have a counter each, as do sets of shorter borders.
const SHORT: u32 = 16;

pub fn run(test: Test, words: &mut Words, library: &dyn Library) -> io::Result<Outcome> {
    let sets = possible(test.s as usize);
    let class = |set: u32| sets.partition_point(|&other| other <= set);
    Outcome::of_histograms(test, library, |_| {
        let (mut classes, mut counts) = (vec![0; sets.len() + 1], vec![0; 1 << test.s.min(SHORT)]);
        let mut found = Vec::new();
        words.groups(test.n, 1, |block| {
            found.clear();
            found.extend(block.iter().map(|&word| test.bits(word)));
            if test.s > SHORT {
                borders(test.s, &mut found);
            }
            let counts = &mut counts[..];
            for &value in &found {
                match counts.get_mut(value as usize) {
                    Some(count) => *count += 1,
                    None => classes[class(value)] += 1,
                }
            }
        })?;
        let mut values = Vec::from_iter(0..counts.len() as u32);
        if test.s <= SHORT {
            borders(test.s, &mut values);
        }
        for (set, count) in values.into_iter().zip(counts) {
            classes[class(set)] += count;
        }
        Ok(classes)
    })
}

dispatched! {
    /// Replaces each string with its set of borders.
    fn borders(s: u32, strings: &mut Vec<u32>) {
        let count = strings.len();
        strings.resize(count.next_multiple_of(LANES), 0);
        for strings in strings.as_chunks_mut::<LANES>().0 {
            let mut sets = [0; LANES];
            for length in 1..s {
                let (bit, shift) = (1 << length, s - length);
                for (set, string) in sets.iter_mut().zip(&*strings) {
                    *set |= if string >> shift == string & (bit - 1) { bit } else { 0 };
                }
            }
            *strings = sets;
        }
        strings.truncate(count);
    }
}

/// A string's borders are its longest one and that one's borders. Such a set is possible if the
/// freest string that has it has no other border; two letters then suffice (Guibas and Odlyzko).
fn possible(s: usize) -> Vec<u32> {
    let mut by_length = vec![vec![0]; 2];
    for length in 2..=s {
        let inner = |longest: usize| by_length[longest].iter().map(move |set| set | 1 << longest);
        let all = [0].into_iter().chain((1..length).flat_map(inner));
        by_length.push(all.filter(|&set| freest(length, set) == set).collect());
    }
    by_length.swap_remove(s)
}

/// The borders of the string in which only those letters are equal that `set` makes so.
fn freest(length: usize, set: u32) -> u32 {
    let mut letters = Vec::from_iter(0..length);
    for border in (1..length).filter(|border| set >> border & 1 == 1) {
        for place in 0..border {
            let (kept, lost) = (letters[place], letters[length - border + place]);
            let same = letters.iter_mut().filter(|letter| **letter == lost);
            same.for_each(|letter| *letter = kept);
        }
    }
    let found = (1..length).filter(|&border| letters[..border] == letters[length - border..]);
    found.map(|border| 1 << border).sum()
}
