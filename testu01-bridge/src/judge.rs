//! From TestU01's list of p-values to rows and a verdict.

use rsarng_verdict::{Conclusion, Grade, Job, Row, conclude};

/// TestU01's summary lists what is within this of 0 or 1.
const SUSPECT: f64 = 1e-3;
/// Its authors call a p-value within this of 0 or 1 a clear failure.
const FAIL: f64 = 1e-10;

/// `results` are those of `jobs`, in order. TestU01 does not say which test gave which.
pub fn judge(suite: &str, jobs: &[Job], results: &[(String, f64)]) -> (Vec<Row>, Conclusion) {
    let expected: usize = jobs.iter().map(|job| job.results).sum();
    if results.len() != expected {
        let reason = format!("{} results, not the {expected} expected", results.len());
        return (Vec::new(), Conclusion::invalid(&reason));
    }
    let mut rows = Vec::new();
    for job in jobs {
        let own = &results[rows.len()..][..job.results];
        for (place, (name, p)) in (1..).zip(own) {
            let shared = own.iter().filter(|(other, _)| other == name).count() > 1;
            rows.push(Row {
                suite: suite.into(),
                job: job.id.clone(),
                name: match shared {
                    true => format!("{name} ({place})"),
                    false => name.clone(),
                },
                // TestU01's mark for "not computed".
                p: if *p == -1.0 { f64::NAN } else { *p },
                grade: Grade::two_sided(*p, SUSPECT, FAIL),
            });
        }
    }
    let conclusion = conclude(&rows, expected, 2.0 * SUSPECT);
    (rows, conclusion)
}

#[cfg(test)]
mod tests {
    use rsarng_verdict::Verdict;

    use super::*;
    use crate::battery::{Battery, DEFAULT_BITS};

    /// Judges SmallCrush's tests 5 and 6, which give one result and two.
    fn judged(ps: &[f64]) -> (Vec<Row>, Verdict) {
        let results: Vec<(String, f64)> = ps.iter().map(|&p| ("test".into(), p)).collect();
        let jobs = Battery::SmallCrush.jobs(DEFAULT_BITS);
        let (rows, conclusion) = judge("smallcrush", &jobs[4..6], &results);
        (rows, conclusion.verdict)
    }

    #[test]
    fn results_go_to_their_jobs_under_distinct_names() {
        let (rows, verdict) = judged(&[0.5, 1e-5, 0.5]);
        let names: Vec<(&str, &str)> = rows.iter().map(|row| (&*row.job, &*row.name)).collect();
        assert_eq!(names, [("5", "test"), ("6", "test (1)"), ("6", "test (2)")]);
        assert_eq!((rows[1].grade, verdict), (Grade::Suspect, Verdict::Pass));
    }

    #[test]
    fn what_testu01_lets_slip_is_no_pass() {
        assert_eq!(judged(&[0.5, -1.0, 0.5]).1, Verdict::Invalid);
        assert_eq!(judged(&[0.5, f64::NAN, 0.5]).1, Verdict::Invalid);
        assert_eq!(judged(&[0.5, 0.5]).1, Verdict::Invalid);
        assert_eq!(judged(&[0.5; 4]).1, Verdict::Invalid);
        assert_eq!(judged(&[0.5, 0.5, 1.0 - 1e-11]).1, Verdict::Fail);
    }
}
