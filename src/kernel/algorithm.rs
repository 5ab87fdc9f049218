//! The one algorithm that every kernel runs: advance lanes, encrypt messages, write words.

use super::field::Field;
use super::table::{self, Columns};
use super::vector::Vector;
use super::{Batch, Engine};
use crate::instance::Q;
use crate::{Word, reference};

/// Twice the error of one fraction.
const MARGIN: u64 = 4;

/// Runs a batch whose length is a multiple of the vector's.
///
/// # Safety
/// The CPU has the instructions of `F`, and the engine's table was made for `F`.
#[inline(always)]
pub unsafe fn run<F: Field>(engine: &Engine, batch: Batch<'_>) {
    let Batch {
        mut skips,
        messages,
        stream,
        mut output,
    } = batch;
    let length = F::Vector::LENGTH;
    let streams = engine.instances.len();
    let (mut stream, stride) = (stream, engine.wrap(length));
    assert!(stream < streams);
    let [e, f] = engine.instances[0].exponents;
    let constant_skip = engine.instances[0].constant_skip.is_some();

    for (index, messages) in messages.chunks_exact_mut(length).enumerate() {
        // SAFETY: the caller vouches for the CPU, and `stream` stays below `streams`.
        let columns = unsafe { engine.table.columns::<F::Vector>(stream) };
        // SAFETY: likewise, and the chunk is one vector long.
        let mut message = unsafe { F::Vector::load(messages.as_ptr()) };

        if let Some(skips) = &mut skips {
            let skips = &mut skips[index * length..][..length];
            // SAFETY: as for the message.
            let mut skip = unsafe { F::Vector::load(skips.as_ptr()) };
            if !constant_skip {
                skip = next_skip(skip, columns.get(table::MULTIPLIER));
                skip.store(skips);
            }
            let sum = message.add(skip);
            message = sum.add_where_less(columns.get(table::CARRY), sum, skip);
            message.store(messages);
        }

        if let Some((word, bytes)) = &mut output {
            let u = F::raise(message, e, columns.below(table::FIELD_P));
            let v = F::raise(message, f, columns.below(table::FIELD_Q));
            if word.bytes() == 4 {
                let bytes = &mut bytes[4 * index * length..][..4 * length];
                if *word == Word::Low {
                    ciphertext::<F>(u, v, columns).write_low(bytes);
                } else if !write_top::<F>(u, v, bytes) {
                    write_top_exactly(engine, stream, messages, bytes);
                }
            } else {
                let mut value = ciphertext::<F>(u, v, columns);
                if *word == Word::Double {
                    let quotient = value.to_f64().fdiv(columns.get(table::MODULUS_F64));
                    value = quotient.fmin(value.splat(reference::BELOW_ONE.to_bits()));
                }
                value.write(&mut bytes[8 * index * length..][..8 * length]);
            }
        }

        stream += stride;
        if stream >= streams {
            stream -= streams;
        }
    }
}

/// a·s mod Q, using 2^63 ≡ 25.
#[inline(always)]
fn next_skip<V: Vector>(skip: V, multiplier: V) -> V {
    let low = skip.mul32(multiplier);
    let high = skip.shr(32).mul32(multiplier).add(low.shr(32));
    let below = high.join(low).and(skip.splat(u64::MAX >> 1));
    below
        .add(high.shr(31).mul32(skip.splat(25)))
        .reduce_once(skip.splat(Q))
}

#[inline(always)]
fn ciphertext<F: Field>(u: F::Vector, v: F::Vector, columns: Columns<F::Vector>) -> F::Vector {
    let u = F::residue(u, columns.below(table::FIELD_P)).mul32(columns.get(table::WEIGHT_U));
    let v = F::residue(v, columns.below(table::FIELD_Q)).mul32(columns.get(table::WEIGHT_V));
    u.sub(v).add_where_less(columns.get(table::MODULUS), u, v)
}

/// Writes the leading 32 bits of c/n without forming c. Returns false if some c/n lies so near a
/// multiple of 2^−32 that its word may be wrong.
#[inline(always)]
fn write_top<F: Field>(u: F::Vector, v: F::Vector, bytes: &mut [u8]) -> bool {
    let spare_bits = F::FRACTION_BITS - 32;
    // The truth is below this, by less than 2·MARGIN.
    let fraction = F::fraction(u).sub(F::fraction(v)).add(u.splat(MARGIN));
    fraction.shr(spare_bits).write_low(bytes);
    !fraction
        .and(u.splat((1 << spare_bits) - 2 * MARGIN))
        .any_low_zero()
}

#[cold]
#[inline(never)]
fn write_top_exactly(engine: &Engine, stream: usize, messages: &[u64], bytes: &mut [u8]) {
    let instances = engine.instances[stream..]
        .iter()
        .chain(engine.instances.iter().cycle());
    for ((instance, &message), bytes) in instances.zip(messages).zip(bytes.chunks_exact_mut(4)) {
        let ciphertext = reference::ciphertext(instance, message);
        reference::word(Word::Top, ciphertext, instance.modulus()).write_low(bytes);
    }
}
