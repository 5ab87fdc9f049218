//! From a run that has ended to the case that the judge is shown.

use std::collections::BTreeSet;
use std::io::{self, ErrorKind};

use anyhow::Result;
use rsarng_verdict::{Case, Conclusion, Data, Grade, Graded, Row, Trial, flaw_in_rows};

use crate::source::Fault;
use crate::{Run, Suite};

/// Gives the rows of `run` their final grades, and has them judged.
pub(crate) fn conclude(
    run: &mut Run,
    suite: &dyn Suite,
    fault: Option<Fault>,
    outcome: Result<()>,
    mut remarks: Vec<String>,
) -> Conclusion {
    // What is wrong with the source outranks what the suite made of it.
    let problem = match (fault, outcome) {
        (Some(Fault::Fails { name, detail }), _) => {
            let done = |id: &str| run.rows.iter().any(|row| row.job == id);
            let ids = || run.jobs.iter().map(|sized| sized.job.id.clone());
            let job = ids().find(|id| !done(id)).or(ids().next_back());
            run.record_graded(&job.unwrap_or_default(), name, 0.0, Grade::Fail);
            remarks.insert(0, detail);
            None
        }
        (Some(Fault::Broke(cause)), _) => Some(cause),
        (None, Err(error)) if has_ended(&error) => Some(run.gauge.shortage()),
        (None, Err(error)) => Some(format!("{error:#}")),
        (None, Ok(())) => None,
    };
    let mut reasons = BTreeSet::new();
    let mut grade = |row: &mut Row| {
        let reason = suite.ignores(row);
        let graded = Graded::new(run.facts, row.clone(), reason.is_some());
        reasons.extend(reason.map(|why| format!("note: job {} is ignored: {why}\n", row.job)));
        row.grade = graded.label();
        graded
    };
    let results = Vec::from_iter(run.rows.iter_mut().map(&mut grade));

    let known = rsarng_verdict::Suite::named(run.facts.name);
    let data = match known.is_some_and(|suite| suite.entry().one_pass) {
        _ if run.origin.is_file() => Data::File,
        true => Data::Shared,
        false => Data::Separate,
    };
    let mut case = Case::new(run.facts, data, trials(run, &results, problem));
    (case.hint, case.remarks) = (run.gauge.hint(), remarks);
    let mut conclusion = Conclusion::of(&case);
    conclusion.text.insert_str(0, &String::from_iter(reasons));
    conclusion
}

fn has_ended(error: &anyhow::Error) -> bool {
    let cause = error.downcast_ref::<io::Error>();
    cause.is_some_and(|cause| cause.kind() == ErrorKind::UnexpectedEof)
}

/// A job's results count if they are all there. After a `problem` that holds for all but the last
/// job, whose results may be of input that was cut short.
fn trials(run: &Run, results: &[Graded], problem: Option<String>) -> Vec<Trial> {
    let shapes = Vec::from_iter(run.jobs.iter().map(|it| (&*it.job.id, it.job.results)));
    let mut trials = Vec::new();
    for (shape, number) in shapes.iter().zip(1..) {
        let own = Vec::from_iter(results.iter().filter(|it| it.row.job == shape.0).cloned());
        let rows = Vec::from_iter(own.iter().map(|result| result.row.clone()));
        let is_cut = problem.is_some() && number == shapes.len();
        if !is_cut && flaw_in_rows(run.facts, &[*shape], &rows).is_none() {
            trials.push(Trial {
                job: shape.0.into(),
                attempts: vec![own],
                ..Trial::default()
            });
        }
    }
    let broke = problem.or_else(|| flaw_in_rows(run.facts, &shapes, &run.rows));
    trials.extend(broke.is_some().then(|| Trial {
        broke,
        ..Trial::default()
    }));
    trials
}
