//! The safe side of `single.c`: one test in TestU01, with any parameters.

use std::ffi::{CString, c_char, c_int, c_long};
use std::slice;

use rsarng_fast::{Classes, Outcome, Score, Test};

use crate::Blocks;
use crate::shim::{GLOBALS, RawSource};

#[derive(Default)]
pub struct Report {
    pub outcome: Outcome,
    /// The words that the test used. `None` if the source ended first.
    pub used: Option<u64>,
    pub(crate) classes: Vec<Classes>,
    pub(crate) distances: Vec<f64>,
}

#[repr(C)]
struct Request<'a> {
    family: *const c_char,
    replications: c_long,
    n: c_long,
    t: c_long,
    classes_of_maxima: c_long,
    r: c_int,
    s: c_int,
    report: &'a mut Report,
    score: extern "C" fn(&mut Report, f64, f64),
    count: extern "C" fn(&mut Report, c_long),
    distance: extern "C" fn(&mut Report, f64),
    classes: unsafe extern "C" fn(&mut Report, c_long, c_long, *const c_long, *const f64),
}

unsafe extern "C" {
    #[expect(improper_ctypes, reason = "C only hands the report back")]
    fn single_run(source: *const RawSource, request: *mut Request) -> c_long;
}

extern "C" fn score(report: &mut Report, statistic: f64, p: f64) {
    report.outcome.scores.push(Score { statistic, p });
}

extern "C" fn count(report: &mut Report, count: c_long) {
    report.outcome.counts.push(count as u64);
}

extern "C" fn distance(report: &mut Report, distance: f64) {
    report.distances.push(distance);
}

/// # Safety
/// `homes` and `expected` must each point to `last + 1` items.
unsafe extern "C" fn classes(
    report: &mut Report,
    first: c_long,
    last: c_long,
    homes: *const c_long,
    expected: *const f64,
) {
    let (first, length) = (first as usize, last as usize + 1);
    // SAFETY: the caller's promise.
    let (homes, expected) = unsafe {
        (
            slice::from_raw_parts(homes, length),
            slice::from_raw_parts(expected, length),
        )
    };
    // A test that merges nothing may leave its homes at 0.
    let home = |value: usize| {
        if homes[value] == 0 {
            value
        } else {
            homes[value] as usize
        }
    };
    report.classes.push(Classes {
        first,
        homes: (first..length).map(home).collect(),
        expected: expected[first..].to_vec(),
    });
}

/// Prints nothing. Parameters that TestU01 refuses end the process.
pub fn run(test: Test, source: &mut Blocks) -> Report {
    let family = CString::new(format!("{:?}", test.family)).unwrap_or_default();
    let (mut report, before) = (Report::default(), source.given);
    let mut request = Request {
        family: family.as_ptr(),
        replications: test.replications as c_long,
        n: test.n as c_long,
        t: test.t as c_long,
        classes_of_maxima: test.classes_of_maxima() as c_long,
        r: test.r as c_int,
        s: test.s as c_int,
        report: &mut report,
        score,
        count,
        distance,
        classes,
    };
    let _alone = GLOBALS.lock();
    // SAFETY: the source and the request outlive the call, and no other call uses TestU01's globals.
    let unused = unsafe { single_run(&RawSource::new(source), &mut request) };
    report.used = u64::try_from(unused)
        .ok()
        .map(|unused| source.given - before - unused);
    report
}
