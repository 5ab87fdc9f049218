//! The functions through which NumPy's distributions draw.
//!
//! NumPy passes them the pointer that it was given, and holds the bit generator's lock meanwhile.

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use rsarng::rand_core::Rng;
use rsarng::{Generator, Word};

/// `bitgen_t` of `numpy/random/bitgen.h`.
#[repr(C)]
struct Bitgen {
    state: *mut Generator,
    next_uint64: extern "C" fn(&mut Generator) -> u64,
    next_uint32: extern "C" fn(&mut Generator) -> u32,
    next_double: extern "C" fn(&mut Generator) -> f64,
    next_raw: extern "C" fn(&mut Generator) -> u64,
}

pub fn attach(capsule: &Bound<'_, PyCapsule>, state: *mut Generator) -> PyResult<()> {
    let place = capsule.pointer_checked(Some(c"BitGenerator"))?;
    let bitgen = Bitgen {
        state,
        next_uint64,
        next_uint32,
        next_double,
        next_raw,
    };
    // SAFETY: a capsule of that name points to a `bitgen_t`, which subclasses are meant to fill in.
    unsafe { place.cast().write(bitgen) };
    Ok(())
}

/// Cython reads the lock straight from the object, where Python cannot set it. NumPy's
/// `bit_generator.pxd`, against which such code is compiled, puts it just before the `bitgen_t`.
/// If it is not there, this is a later NumPy whose own lock is reentrant, and that one stays.
pub fn replace_lock(
    capsule: &Bound<'_, PyCapsule>,
    old: &Bound<'_, PyAny>,
    lock: Bound<'_, PyAny>,
) -> PyResult<()> {
    let bitgen = capsule.pointer_checked(Some(c"BitGenerator"))?;
    // SAFETY: the `bitgen_t` lies within a Python object, after its header, so the word before it
    // can be read. If that holds `old`, it is the field, whose reference we exchange for another.
    unsafe {
        let field = bitgen.cast::<*mut ffi::PyObject>().sub(1);
        if field.read() == old.as_ptr() {
            ffi::Py_DECREF(field.replace(lock.into_ptr()));
        }
    }
    Ok(())
}

extern "C" fn next_uint64(generator: &mut Generator) -> u64 {
    generator.next_u64()
}

extern "C" fn next_uint32(generator: &mut Generator) -> u32 {
    generator.next_u32()
}

extern "C" fn next_double(generator: &mut Generator) -> f64 {
    generator.next_f64()
}

/// The bits of one word of `rsarng stream`.
extern "C" fn next_raw(generator: &mut Generator) -> u64 {
    match generator.options().word {
        Word::Top | Word::Low => generator.next_u32().into(),
        Word::Double => generator.next_f64().to_bits(),
        word => {
            let mut bytes = [0; 8];
            generator.fill_raw(&mut bytes[..word.bytes()]);
            u64::from_le_bytes(bytes)
        }
    }
}
