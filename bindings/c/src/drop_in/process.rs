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
    /// Whether the vector was seeded by its first use, and not at the program's request.
    unasked: bool,
    /// Why the last seeding failed. The clock must not stand in for it.
    refusal: Option<Failure>,
    pub drawn: c_long,
    warned: bool,
}

static PROCESS: Mutex<Process> = Mutex::new(Process {
    vector: None,
    exponent: DEFAULTEXPONENT,
    unasked: false,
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

    /// Seeding can pick the flawed multiplier unasked. That is said once, however often it happens.
    fn replace(&mut self, vector: Vector) {
        if !self.warned && vector.has_flawed_multiplier() {
            print_on_stderr("randomRSA: warning", Weakness::FlawedMultiplier);
            self.warned = true;
        }
        self.vector = Some(vector);
    }

    /// Takes a vector that the program chose.
    pub fn start(&mut self, vector: Vector) {
        self.unasked = false;
        self.replace(vector);
    }

    pub fn seed(&mut self, seeding: Result<Seeding, Failure>) -> Result<(), Failure> {
        if let Some(old) = &self.vector {
            self.exponent = old.parameters().exponent;
        }
        match seeding.and_then(|seeding| seeding.vector(self.exponent)) {
            Ok(vector) => {
                self.start(vector);
                Ok(())
            }
            Err(failure) => {
                // Programs set the exponent before they seed, and that setter has used the clock.
                if self.unasked && self.drawn == 0 {
                    self.vector = None;
                }
                Err(self.refusal.insert(failure).clone())
            }
        }
    }

    #[cold]
    fn seed_unasked(&mut self) -> Result<&mut Vector, Failure> {
        if let Some(refusal) = &self.refusal {
            return Err(refusal.clone());
        }
        self.seed(Seeding::from_clock())?;
        self.unasked = true;
        self.vector()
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
        self.replace(Vector::continued(parameters, &lanes)?);
        Ok(())
    }
}
