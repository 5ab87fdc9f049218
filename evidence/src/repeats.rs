//! A run with `--seeds`, as a measurement of how often the judge doubts a sound generator.

use std::collections::BTreeMap;

use rsarng_verdict::{Case, ResultCounts, Trial, judge};

use crate::survey::{self, Count};

/// The suspects of each test that has any and of all tests, and the repeats that would not pass as
/// runs of their own. A run of one repeat has none of these.
pub fn counts(case: &Case) -> Vec<Count> {
    let (mut tests, mut repeats) = (Vec::<Vec<&Trial>>::new(), BTreeMap::<_, Vec<Trial>>::new());
    for trial in &case.trials {
        let place = tests.iter().position(|test| test[0].job == trial.job);
        let place = place.unwrap_or_else(|| {
            tests.push(Vec::new());
            tests.len() - 1
        });
        repeats
            .entry(tests[place].len())
            .or_default()
            .push(trial.clone());
        tests[place].push(trial);
    }
    if repeats.len() < 2 {
        return Vec::new();
    }
    let suspects = |what: String, trials: &[&Trial]| {
        let mut counts = ResultCounts::default();
        trials.iter().for_each(|trial| counts.add(case, trial));
        let (seen, expected) = (counts.suspects as u64, counts.by_chance);
        Count {
            what,
            seen,
            expected,
        }
    };
    let mut counts = Vec::new();
    for test in &tests {
        let family = test[0]
            .first()
            .first()
            .map_or("", |it| it.row.name.as_str());
        let family = family.split([' ', ',']).next().unwrap_or(family);
        let what = format!("suspects in test {}, {family}", test[0].job);
        counts.push(suspects(what, test));
    }
    counts.retain(|count| count.seen > 0);
    counts.push(suspects("suspects in all tests".into(), &tests.concat()));
    let alone = |trials| judge(&Case::new(&case.facts, case.data, trials)).verdict;
    let verdicts = Vec::from_iter(repeats.into_values().map(alone));
    counts.push(survey::alarms(
        &case.facts,
        "repeats",
        &verdicts,
        judge(case).counts.results,
    ));
    counts
}

#[test]
fn each_test_and_each_repeat_is_counted() {
    use rsarng_verdict::{Data, Facts, Grade, Graded, Row};

    let facts = Facts::two_sided("mock", 1e-10);
    let trial = |&(job, p): &(&str, f64)| {
        let (suite, name, grade) = ("mock".into(), "Gap, r = 0".into(), Grade::Pass);
        let row = Row {
            suite,
            job: job.into(),
            name,
            p,
            grade,
        };
        let attempts = vec![vec![Graded::new(&facts, row, None)]; 2];
        Trial {
            job: job.into(),
            attempts,
            ..Trial::default()
        }
    };
    let counts_of = |trials: &[_]| {
        let case = Case::new(&facts, Data::Separate, trials.iter().map(trial).collect());
        Vec::from_iter(
            counts(&case)
                .into_iter()
                .map(|it| (it.what, it.seen, it.expected)),
        )
    };
    assert!(counts_of(&[("1", 0.5), ("2", 1e-4)]).is_empty());
    let counts = counts_of(&[("1", 0.5), ("1", 0.5), ("2", 0.5), ("2", 1e-4)]);
    assert_eq!(counts[0], ("suspects in test 2, Gap".into(), 1, 0.004));
    assert_eq!(counts[1], ("suspects in all tests".into(), 1, 0.008));
    assert_eq!(
        (&*counts[2].0, counts[2].1),
        ("repeats that do not pass", 1)
    );
}
