//! Estimates π in parallel. The result is the same for any number of threads, because each stream
//! belongs to a task and not to a thread.
//!
//!     cargo run --release --example monte_carlo -- 4

use std::error::Error;
use std::num::NonZeroUsize;
use std::thread;

use rsarng::Generator;

const SEED: u64 = 1;
const TASKS: u64 = 64;
const POINTS: usize = 1 << 19;

/// How many of a task's points fall inside the quarter circle.
fn hits(task: u64) -> Result<usize, rsarng::Error> {
    let mut coordinates = vec![0.0; 2 * POINTS];
    Generator::new(SEED, task)?.fill_f64(&mut coordinates);
    Ok(coordinates
        .chunks(2)
        .filter(|xy| xy[0] * xy[0] + xy[1] * xy[1] < 1.0)
        .count())
}

fn estimate(threads: usize) -> Result<f64, rsarng::Error> {
    // Whole numbers add up alike in any order. Doubles would have to be summed by task number.
    let total = thread::scope(|scope| {
        let share = |first: u64| {
            (first..TASKS)
                .step_by(threads)
                .map(hits)
                .sum::<Result<usize, _>>()
        };
        let firsts = (0..TASKS).take(threads);
        let workers: Vec<_> = firsts
            .map(|first| scope.spawn(move || share(first)))
            .collect();
        workers
            .into_iter()
            .map(|worker| worker.join().expect("no task panics"))
            .sum::<Result<usize, _>>()
    })?;
    Ok(4.0 * total as f64 / (TASKS as f64 * POINTS as f64))
}

fn main() -> Result<(), Box<dyn Error>> {
    let threads: NonZeroUsize = match std::env::args().nth(1) {
        Some(text) => text
            .parse()
            .map_err(|_| "the argument is a number of threads, from 1")?,
        None => thread::available_parallelism()?,
    };
    println!("pi is about {}", estimate(threads.get())?);
    Ok(())
}

#[test]
fn the_estimate_is_close_and_does_not_depend_on_the_threads() {
    let alone = estimate(1).unwrap();
    // Five standard errors.
    assert!((alone - std::f64::consts::PI).abs() < 1.5e-3);
    assert_eq!(estimate(3).unwrap(), alone);
}
