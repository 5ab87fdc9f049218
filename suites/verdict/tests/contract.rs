use rsarng_verdict::{Grade, Job, Row, Rows, Verdict, conclude, format_jobs, parse_jobs};

const SAMPLE: &str = include_str!("data/rows-1.tsv");

fn row(p: f64) -> Row {
    Row {
        suite: "suite".into(),
        job: "1".into(),
        name: "test".into(),
        p,
        grade: Grade::two_sided(p, 1e-3, 1e-10),
    }
}

fn verdict(ps: &[f64], expected: usize) -> Verdict {
    let rows: Vec<Row> = ps.iter().map(|&p| row(p)).collect();
    let conclusion = conclude(&rows, expected, 0.002);
    let last = conclusion.text.lines().last().unwrap();
    assert!(last.starts_with(&conclusion.verdict.to_string()));
    conclusion.verdict
}

#[test]
fn suspects_pass_and_either_extreme_fails() {
    assert_eq!(verdict(&[0.5, 1e-4], 2), Verdict::Pass);
    assert_eq!(verdict(&[0.5, 1e-11], 2), Verdict::Fail);
    assert_eq!(verdict(&[0.5, 1.0], 2), Verdict::Fail);
}

#[test]
fn missing_or_meaningless_results_never_pass() {
    assert_eq!(verdict(&[0.5], 2), Verdict::Invalid);
    assert_eq!(verdict(&[], 0), Verdict::Invalid);
    assert_eq!(verdict(&[0.5, f64::NAN], 2), Verdict::Invalid);
    assert_eq!(verdict(&[0.5, -1.0], 2), Verdict::Invalid);
    let mislabelled = Row {
        grade: Grade::Pass,
        ..row(f64::NAN)
    };
    assert_eq!(conclude(&[mislabelled], 1, 0.002).verdict, Verdict::Invalid);
    let uncounted = Row {
        grade: Grade::Ignored,
        ..row(0.5)
    };
    assert_eq!(conclude(&[uncounted], 1, 0.002).verdict, Verdict::Invalid);
}

#[test]
fn format_1_reads_whole_and_no_truncation_of_it_does() {
    let rows: Rows = SAMPLE.parse().unwrap();
    assert_eq!(rows.rows[1].p, 0.9991);
    assert_eq!(rows.to_string(), SAMPLE);
    for end in 0..SAMPLE.len() - 1 {
        assert!(SAMPLE[..end].parse::<Rows>().is_err(), "cut at {end}");
    }
}

#[test]
fn text_stays_in_its_cell() {
    let odd = Row {
        name: "a\tb\nc".into(),
        ..row(0.5)
    };
    assert_eq!(odd.to_string().parse::<Row>().unwrap().name, "a b c");
}

#[test]
fn job_lists_round_trip_and_bad_ones_are_refused() {
    let job = Job {
        id: "200-3".into(),
        results: 1,
        seconds: 2.5,
        name: "bits".into(),
    };
    let text = format_jobs(std::slice::from_ref(&job));
    assert_eq!(parse_jobs(&text).unwrap(), [job]);
    assert!(parse_jobs(&text.replace("200-3", "../x")).is_err());
    assert!(parse_jobs(&format_jobs(&[])).is_err());
}

#[test]
fn too_many_suspects_for_the_results_that_count_are_no_pass() {
    let mut rows = vec![row(5e-4); 5];
    rows.resize(400, row(0.5));
    assert_eq!(conclude(&rows, 400, 0.002).verdict, Verdict::Pass);
    for row in &mut rows[15..] {
        row.grade = Grade::Ignored;
    }
    assert_eq!(conclude(&rows, 400, 0.002).verdict, Verdict::Invalid);
}
