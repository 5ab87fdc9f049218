//! The constants of every interleaved stream, laid out for vector loads.
//!
//! A row holds one constant for stream 0, 1, …, and goes round again for a further [`CHUNK`]
//! columns. So the words that follow any stream find their constants side by side.

use std::marker::PhantomData;

use super::CHUNK;
use super::field::{CONSTANTS, Field};
use super::vector::Vector;
use crate::aligned::Aligned;
use crate::math::inverse_mod;
use crate::{Error, Instance, Primes};

pub const MULTIPLIER: usize = 0;
/// See [`carry`].
pub const CARRY: usize = 1;
pub const MODULUS: usize = 2;
pub const MODULUS_F64: usize = 3;
/// The weights of the two residues in c = u·q − v·p mod n.
pub const WEIGHT_U: usize = 4;
pub const WEIGHT_V: usize = 5;
/// The first of the field's rows for p, and for q.
pub const FIELD_P: usize = 6;
pub const FIELD_Q: usize = FIELD_P + CONSTANTS;
const ROWS: usize = FIELD_Q + CONSTANTS;

/// A lane holds any 64-bit number that equals its message mod n. When adding a skip overflows,
/// adding this restores the residue. It is 2^64 less a multiple of n that exceeds every skip, so
/// the second sum cannot overflow.
pub fn carry(modulus: u64) -> u64 {
    u64::MAX % modulus + 1
}

pub struct Table {
    cells: Aligned,
    stride: usize,
    streams: usize,
}

impl Table {
    pub fn new<F: Field>(instances: &[Instance]) -> Result<Table, Error> {
        let stride = (instances.len() + CHUNK).next_multiple_of(8);
        let mut cells = Aligned::zeroed(ROWS * stride)?;
        for (stream, instance) in instances.iter().enumerate() {
            for (row, value) in cells.chunks_mut(stride).zip(column::<F>(instance)) {
                row[stream..]
                    .iter_mut()
                    .step_by(instances.len())
                    .for_each(|cell| *cell = value);
            }
        }
        Ok(Table {
            cells,
            stride,
            streams: instances.len(),
        })
    }

    /// The constants of a vector of words, the first of which belongs to `stream`.
    ///
    /// # Safety
    /// The CPU has the instructions of `V`.
    #[inline(always)]
    pub unsafe fn columns<V: Vector>(&self, stream: usize) -> Columns<'_, V> {
        const { assert!(V::LENGTH <= CHUNK) };
        let Table {
            ref cells,
            stride,
            streams,
        } = *self;
        assert!(stream < streams);
        let step = V::LENGTH % streams;
        Columns {
            cells,
            stride,
            streams,
            step,
            stream,
            row: 0,
            vector: PhantomData,
        }
    }
}

fn column<F: Field>(instance: &Instance) -> impl Iterator<Item = u64> {
    // c/n = u/p − v/q mod 1, for u = c·q⁻¹ mod p and v = −c·p⁻¹ mod q. A prime modulus has v = 0.
    let (p, q, cofactors, weights) = match instance.primes {
        Primes::One(p) => (p.into(), p.into(), [1, 0], [1, 0]),
        Primes::Two(p, q) => {
            let (p, q) = (u64::from(p), u64::from(q));
            (p, q, [inverse_mod(q, p), q - inverse_mod(p, q)], [q, p])
        }
    };
    let (n, [e, f]) = (instance.modulus(), instance.exponents.map(u64::from));
    [
        instance.multiplier.into(),
        carry(n),
        n,
        (n as f64).to_bits(),
        weights[0],
        weights[1],
    ]
    .into_iter()
    .chain(F::constants(p, e, cofactors[0]))
    .chain(F::constants(q, f, cofactors[1]))
}

/// A vector's width of the table, from some row down. It proves that the CPU has `V`.
#[derive(Clone, Copy)]
pub struct Columns<'a, V> {
    cells: &'a [u64],
    stride: usize,
    streams: usize,
    /// How many streams on the next vector starts.
    step: usize,
    /// Below `streams`.
    stream: usize,
    row: usize,
    vector: PhantomData<V>,
}

impl<V: Vector> Columns<'_, V> {
    /// The stream of the first column.
    #[inline(always)]
    pub fn stream(self) -> usize {
        self.stream
    }

    /// The columns of the next vector of words.
    #[inline(always)]
    pub fn next(self) -> Self {
        let stream = self.stream + self.step;
        Columns {
            stream: stream.min(stream.wrapping_sub(self.streams)),
            ..self
        }
    }

    #[inline(always)]
    pub fn below(self, row: usize) -> Self {
        Columns {
            row: self.row + row,
            ..self
        }
    }

    #[inline(always)]
    pub fn get(self, row: usize) -> V {
        assert!(self.row + row < ROWS);
        // SAFETY: `self` proves the CPU. The row exists, and runs a chunk past its last stream.
        unsafe {
            V::load(
                self.cells
                    .as_ptr()
                    .add(self.stream)
                    .add((self.row + row) * self.stride),
            )
        }
    }

    /// A vector from outside the table.
    #[inline(always)]
    pub fn load(self, source: &[u64]) -> V {
        // SAFETY: `self` proves the CPU, and the slicing the elements.
        unsafe { V::load(source[..V::LENGTH].as_ptr()) }
    }
}
