//! The one generator of the process, and its seeding on first use.

use std::collections::BTreeSet;
use std::ffi::c_long;
use std::sync::{Mutex, PoisonError};

use rsarng::Weakness;

use super::DEFAULTEXPONENT;
use super::parameters::Parameters;
use super::seeding::Seeding;
use super::vector::Vector;
use crate::status::{Failure, catch, print_on_stderr};

pub struct Process {
    vector: Option<Vector>,
    /// What the next seeding keeps, while there is no vector.
    exponent: u32,
    /// Whether the clock seeded the vector unasked, and nothing is drawn from it yet. Programs set
    /// the exponent before they seed, so such a vector is often thrown away.
    provisional: bool,
    /// Why the last seeding failed. The clock must not stand in for it.
    refusal: Option<Failure>,
    drawn: c_long,
    warned: bool,
}

static PROCESS: Mutex<Process> = Mutex::new(Process {
    vector: None,
    exponent: DEFAULTEXPONENT,
    provisional: false,
    refusal: None,
    drawn: 0,
    warned: false,
});

/// Does the work of the named function while no other thread does, and reports any failure.
#[inline(always)]
pub fn call<T>(name: &str, work: impl FnOnce(&mut Process) -> Result<T, Failure>) -> Option<T> {
    catch(|| work(&mut PROCESS.lock().unwrap_or_else(PoisonError::into_inner)))
        .map_err(|failure| print_once(name, failure.message))
        .ok()
}

/// A program that ignores statuses may meet the same failure on each of a billion draws.
#[cold]
fn print_once(name: &str, cause: String) {
    static PRINTED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let mut printed = PRINTED.lock().unwrap_or_else(PoisonError::into_inner);
    if !printed.contains(&cause) {
        print_on_stderr(name, &cause);
        printed.insert(cause);
    }
}

impl Process {
    #[inline]
    pub fn vector(&mut self) -> Result<&mut Vector, Failure> {
        match self.vector {
            Some(ref mut vector) => Ok(vector),
            None => self.seed_unasked(),
        }
    }

    pub fn drawn(&self) -> c_long {
        self.drawn
    }

    #[inline]
    pub fn count_draws(&mut self, count: c_long) {
        self.drawn = self.drawn.wrapping_add(count);
        if self.provisional && count > 0 {
            self.keep();
        }
    }

    /// Marks the vector as the program's own, and warns of the first with the flawed multiplier.
    #[cold]
    fn keep(&mut self) {
        self.provisional = false;
        let flawed = (self.vector.as_ref()).is_some_and(Vector::has_flawed_multiplier);
        if flawed && !self.warned {
            print_on_stderr("randomRSA: warning", Weakness::FlawedMultiplier);
            self.warned = true;
        }
    }

    /// Takes a vector that the program chose.
    pub fn start(&mut self, vector: Vector) {
        self.vector = Some(vector);
        self.keep();
    }

    pub fn seed(&mut self, seeding: Result<Seeding, Failure>) -> Result<(), Failure> {
        let vector = self.seeded(seeding)?;
        self.start(vector);
        Ok(())
    }

    /// Makes the vector of a seeding, or records why there is none.
    fn seeded(&mut self, seeding: Result<Seeding, Failure>) -> Result<Vector, Failure> {
        if let Some(old) = &self.vector {
            self.exponent = old.parameters().exponent;
        }
        let vector = seeding.and_then(|seeding| seeding.vector(self.exponent));
        vector.inspect_err(|failure| {
            if self.provisional {
                self.vector = None;
            }
            self.refusal = Some(failure.clone());
        })
    }

    #[cold]
    fn seed_unasked(&mut self) -> Result<&mut Vector, Failure> {
        if let Some(refusal) = &self.refusal {
            return Err(refusal.clone());
        }
        let vector = self.seeded(Seeding::from_clock())?;
        self.provisional = true;
        Ok(self.vector.insert(vector))
    }

    /// Takes one step with changed parameters, which the caller has checked.
    pub fn change(&mut self, change: impl FnOnce(&mut Parameters)) -> Result<(), Failure> {
        let snapshot = self.vector()?.snapshot()?;
        let (mut parameters, mut lanes) = (snapshot.parameters, snapshot.lanes);
        change(&mut parameters);
        let moved = parameters.messages_from(snapshot.parameters);
        for lane in &mut lanes {
            lane.message = moved(lane.message);
        }
        self.vector = Some(Vector::continued(parameters, &lanes)?);
        Ok(())
    }
}
