//! The functions of `randomRSA.h`: the interface of the authors' C library.

mod parameters;
mod process;
mod seeding;
mod vector;

use std::ffi::{c_int, c_long};

use crate::pointer::array;
use crate::state::Lane;
use crate::status::Failure;
use parameters::{Parameters, check_exponent, check_primes, check_primitive_root};
use process::{Process, call};
use seeding::Seeding;
use vector::{LANES, Snapshot, Vector};

/// The number of lanes.
pub const RSAVECTORSIZE: u32 = 16384;
pub const DEFAULTEXPONENT: u32 = 5;

fn status(name: &str, work: impl FnOnce(&mut Process) -> Result<(), Failure>) -> c_int {
    call(name, work).map_or(1, |()| 0)
}

/// Checks where a result is to go, and returns the function that puts it there.
///
/// # Safety
/// `pointer` is null or can be written to. It may equal others, as when results are unwanted.
unsafe fn output<T>(pointer: *mut T, name: &str) -> Result<impl FnOnce(T), Failure> {
    let place = array(pointer, 1, name)?.cast::<T>();
    // SAFETY: the caller promises the place, and `array` checks the rest.
    Ok(move |value| unsafe { place.write(value) })
}

/// The next number in [0, 1), or NaN if seeding has failed and left the generator unseeded.
#[unsafe(no_mangle)]
pub extern "C" fn randomRSA() -> f64 {
    let number = call("randomRSA", |process| {
        let number = process.vector()?.next();
        process.count_draws(1);
        Ok(number)
    });
    number.unwrap_or(f64::NAN)
}

/// The next `count` numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vrandomRSA(out: *mut f64, count: c_long) -> c_int {
    status("vrandomRSA", |process| {
        let length = usize::try_from(count)
            .map_err(|_| Failure::argument(format!("the count is negative: {count}")))?;
        // SAFETY: the caller promises the room, and `array` checks the rest.
        let out = unsafe { array(out, length, "out")?.as_mut() };
        process.vector()?.fill(out);
        process.count_draws(count);
        Ok(())
    })
}

/// The numbers drawn so far. Nothing resets it.
#[unsafe(no_mangle)]
pub extern "C" fn randomRSA_randsreturned() -> c_long {
    call("randomRSA_randsreturned", |process| Ok(process.drawn())).unwrap_or(0)
}

/// Seeds from the clock in microseconds, and from the rank and size that mpirun or srun has put in
/// the environment. The first use of an unseeded generator does this, unless a seeding has failed.
#[unsafe(no_mangle)]
pub extern "C" fn randomRSA_init() -> c_int {
    status("randomRSA_init", |process| {
        process.seed(Seeding::from_clock())
    })
}

/// Seeds as rank 0 of 1.
#[unsafe(no_mangle)]
pub extern "C" fn randomRSA_init_seed(seed: u64) -> c_int {
    status("randomRSA_init_seed", |process| {
        process.seed(Seeding::new(seed, 0, 1))
    })
}

/// Seeds as `rsarng stream --seeding reference` does. Seeding keeps the exponent.
#[unsafe(no_mangle)]
pub extern "C" fn randomRSA_init_seed_MPI(seed: u64, rank: c_int, size: c_int) -> c_int {
    status("randomRSA_init_seed_MPI", |process| {
        process.seed(Seeding::new(seed, rank, size))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn randomRSA_get_exponent(e: *mut u32) -> c_int {
    status("randomRSA_get_exponent", |process| {
        // SAFETY: the caller promises the place.
        let put = unsafe { output(e, "e")? };
        put(process.vector()?.parameters().exponent);
        Ok(())
    })
}

/// Takes an odd exponent from 3 to 257. This and the other two setters take one step with the new
/// value, and start at the first number of that step.
#[unsafe(no_mangle)]
pub extern "C" fn randomRSA_set_exponent(e: u32) -> c_int {
    status("randomRSA_set_exponent", |process| {
        check_exponent(e)?;
        process.change(|parameters| parameters.exponent = e)
    })
}

/// The two primes and their product.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn randomRSA_get_primes(p: *mut u32, q: *mut u32, n: *mut u64) -> c_int {
    status("randomRSA_get_primes", |process| {
        // SAFETY: the caller promises the places.
        let (put_p, put_q, put_n) = unsafe { (output(p, "p")?, output(q, "q")?, output(n, "n")?) };
        let parameters = process.vector()?.parameters();
        put_p(parameters.p);
        put_q(parameters.q);
        put_n(parameters.modulus());
        Ok(())
    })
}

/// Takes safe primes with p > q > 2^31.
#[unsafe(no_mangle)]
pub extern "C" fn randomRSA_set_primes(p: u32, q: u32) -> c_int {
    status("randomRSA_set_primes", |process| {
        check_primes(p, q)?;
        process.change(|parameters| (parameters.p, parameters.q) = (p, q))
    })
}

/// The modulus of the skips, 2^63 - 25.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn randomRSA_get_skipprime(Q: *mut u64) -> c_int {
    status("randomRSA_get_skipprime", |_| {
        // SAFETY: the caller promises the place.
        let put = unsafe { output(Q, "Q")? };
        put((1 << 63) - 25);
        Ok(())
    })
}

/// The multiplier of the skips.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn randomRSA_get_primitiveroot(a: *mut u32) -> c_int {
    status("randomRSA_get_primitiveroot", |process| {
        // SAFETY: the caller promises the place.
        let put = unsafe { output(a, "a")? };
        put(process.vector()?.parameters().multiplier);
        Ok(())
    })
}

/// Takes any primitive root mod 2^63 - 25.
#[unsafe(no_mangle)]
pub extern "C" fn randomRSA_set_primitiveroot(a: u32) -> c_int {
    status("randomRSA_set_primitiveroot", |process| {
        check_primitive_root(a)?;
        process.change(|parameters| parameters.multiplier = a)
    })
}

/// Returns RSAVECTORSIZE.
#[unsafe(no_mangle)]
pub extern "C" fn randomRSA_vectorsize() -> c_int {
    RSAVECTORSIZE as c_int
}

/// The whole state. Each of the two arrays holds RSAVECTORSIZE numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn randomRSA_get_state(
    p: *mut u32,
    q: *mut u32,
    e: *mut u32,
    a: *mut u32,
    index: *mut u32,
    hash: *mut u32,
    messages: *mut u64,
    skips: *mut u64,
) -> c_int {
    status("randomRSA_get_state", |process| {
        let places = [
            (p, "p"),
            (q, "q"),
            (e, "e"),
            (a, "a"),
            (index, "index"),
            (hash, "hash"),
        ];
        // SAFETY: the caller promises the places.
        let puts = places.map(|(place, name)| unsafe { output(place, name) });
        let puts: Vec<_> = puts.into_iter().collect::<Result<_, _>>()?;
        let messages = array(messages, LANES, "messages")?.cast::<u64>();
        let skips = array(skips, LANES, "skips")?.cast::<u64>();

        let snapshot = process.vector()?.snapshot()?;
        let Parameters {
            p,
            q,
            exponent,
            multiplier,
        } = snapshot.parameters;
        let values = [p, q, exponent, multiplier, snapshot.index, snapshot.hash()];
        puts.into_iter()
            .zip(values)
            .for_each(|(put, value)| put(value));
        for (place, lane) in snapshot.lanes.iter().enumerate() {
            // SAFETY: the caller promises room for every lane.
            unsafe {
                messages.add(place).write(lane.message);
                skips.add(place).write(lane.skip);
            }
        }
        Ok(())
    })
}

/// Continues from what randomRSA_get_state gave, in this process or another. The arrays are only read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn randomRSA_set_state(
    p: u32,
    q: u32,
    e: u32,
    a: u32,
    index: u32,
    hash: u32,
    messages: *mut u64,
    skips: *mut u64,
) -> c_int {
    status("randomRSA_set_state", |process| {
        let (messages, skips) = (
            array(messages, LANES, "messages")?,
            array(skips, LANES, "skips")?,
        );
        // SAFETY: the caller promises a number for every lane, and `array` checks the rest.
        let lanes = unsafe { skips.as_ref().iter().zip(messages.as_ref()) };
        let snapshot = Snapshot {
            parameters: Parameters {
                p,
                q,
                exponent: e,
                multiplier: a,
            },
            index,
            lanes: lanes
                .map(|(&skip, &message)| Lane { skip, message })
                .collect(),
        };
        if snapshot.hash() != hash {
            return Err(Failure::argument("the hash does not match the state"));
        }
        process.start(Vector::restored(&snapshot)?);
        Ok(())
    })
}
