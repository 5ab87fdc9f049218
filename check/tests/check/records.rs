use std::path::Path;

use crate::support::{Mock, has};

#[test]
fn the_records_hold_versions_options_and_cpu_time_but_no_path() {
    let mock = Mock::new(&[1, 1]);
    mock.write(
        "j1.1",
        "p=0.0001 grade=suspect; i=0; while [ $((i += 1)) -lt 30000 ]; do :; done",
    );
    mock.write("j2.1", "echo INVALID: \"$MOCK\"; exit 3");
    let place = mock.path("");
    let place = place.to_str().unwrap().trim_end_matches('/');
    has(
        &mock.run(
            "practrand --rng-test /opt/RNG_test --seed 1 --lanes 4 --out out",
            3,
        ),
        place,
    );
    mock.run("report out", 3);
    for file in ["run.json", "results.tsv", "summary.json", "report.html"] {
        let text = mock.read(&format!("out/{file}"));
        assert!(!text.contains(place) && !text.contains("/opt"), "{text}");
    }
    let summary = mock.summary("out");
    assert_eq!(
        (&summary["format"], &summary["suite_versions"][0]),
        (&1.into(), &"mock 1".into())
    );
    assert!(summary["cpu_seconds"].as_f64().unwrap() > 0.0);
    has(summary["command"].as_str().unwrap(), "--lanes 4");
    let retest = summary["doubts"][0]["attempts"][1]["command"]
        .as_str()
        .unwrap();
    assert!(
        retest.starts_with("practrand.sh --length 1073741824 --job j1 -- --seed "),
        "{retest}"
    );
}

#[test]
fn progress_gives_the_time_left_unless_quiet() {
    let mock = Mock::new(&[1, 1]);
    mock.write(
        "jobs",
        "job\tresults\tseconds\tname\nj1\t2\t1\tjob\nj2\t2\t1\tjob\nj3\t2\t1\tjob\n",
    );
    let progress = |options: &str| {
        let output = mock
            .spawn(&format!("crush --jobs 1 {options}"))
            .wait_with_output()
            .unwrap();
        String::from_utf8(output.stderr).unwrap()
    };
    has(&progress("--seeds 3 --out loud"), "[1/9 jobs, about ");
    assert_eq!(progress("--quiet --out quiet"), "");
}

#[test]
fn each_ising_attempt_keeps_its_figure() {
    let mock = Mock::new(&[]);
    mock.write("jobs", "job\tresults\tseconds\tname\nising\t2\t1\tIsing\n");
    mock.write("ising.1", "p=0.0001 grade=suspect")
        .run("paper --out out", 0);
    has(&mock.read("out/ising.svg"), "suspect");
    has(&mock.read("out/ising.1.2.svg"), "pass");
}

#[test]
fn the_page_is_self_contained_and_keeps_text_as_text() {
    let mock = Mock::new(&[1, 1]);
    mock.write("j1.all", "name='<script>&' p=1e-300 grade=fail")
        .run("crush --tests <i> --out out", 1);
    mock.run("report out", 1);
    let page = mock.read("out/report.html");
    has(&page, "&lt;script&gt;&amp;");
    has(&page, "--tests '&lt;i&gt;'");
    assert_eq!(page.matches("<circle").count(), 2 * 4);
    for outside in ["<script", "<i>", "src=", "http", "url(", "NaN"] {
        assert!(!page.contains(outside), "{outside}");
    }
}

#[test]
fn a_report_on_several_runs_is_as_bad_as_the_worst() {
    let mock = Mock::new(&[1]);
    mock.write("j1.3", "exit 3").write("j1.4", "p=0 grade=fail");
    for (stream, status) in [(0, 0), (1, 0), (2, 3), (3, 1)] {
        mock.run(&format!("crush --stream {stream} --out s{stream}"), status);
    }
    has(
        &mock.run("report s0 s1 ./s1", 0),
        "2 runs, 2 passed, 0 failed, 0 invalid; 4 results, 0 suspect (chance predicts 0.01)",
    );
    has(&mock.read("rsarng-report.html"), "--stream 1");
    mock.run("report s0 s2", 3);
    mock.run("report s0 s2 s3 --html all.html", 1);
    has(&mock.read("all.html"), "FAIL: 3 runs");
}

/// `data/format-1` is a real run of SmallCrush. It must never be regenerated.
#[test]
fn a_folder_of_format_1_is_judged_as_it_was_and_a_later_format_is_refused() {
    let mock = Mock::new(&[]);
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/check/data/format-1");
    assert!(
        mock.command("cp")
            .arg("-R")
            .arg(sample)
            .arg("old")
            .status()
            .unwrap()
            .success()
    );
    let (results, summary) = (mock.read("old/results.tsv"), mock.summary("old"));
    mock.write("old/results.tsv", "")
        .write("old/summary.json", "");
    has(&mock.run("report old", 0), "cleared by a retest");
    assert_eq!(
        (mock.read("old/results.tsv"), mock.summary("old")),
        (results, summary)
    );

    let plan = mock.read("old/run.json");
    mock.write(
        "old/run.json",
        &plan.replace("\"format\": 1", "\"format\": 2"),
    );
    has(&mock.run("report old", 2), "needs a later rsarng-check");
    for damaged in [&plan[..99], &plan.replace("\"seeds\": 1", "\"seeds\": 0")] {
        has(
            &mock.write("old/run.json", damaged).run("report old", 3),
            "damaged",
        );
    }
}
