use std::fs;

use crate::support::{CHECK, Mock, ends, has};

const RUN: &str = "crush --seed 1 --out out";

fn shell(mock: &Mock, line: &str, status: i32) -> String {
    ends(
        &mock
            .command("sh")
            .args(["-c", line, CHECK])
            .output()
            .unwrap(),
        status,
    )
}

#[test]
fn the_page_is_self_contained_and_keeps_text_as_text() {
    let mock = Mock::new(&[1, 1]);
    mock.write("j1.all", "name='<script>&' p=1e-300 grade=fail")
        .run("crush --command yes;'<i>' --out out", 1);
    mock.run("report out", 1);
    let page = mock.read("out/report.html");
    has(&page, "&lt;script&gt;&amp;");
    has(&page, "the command yes;'&lt;i&gt;'");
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

#[test]
fn a_copy_is_counted_once_and_so_are_attempts_that_two_runs_share() {
    let mock = Mock::new(&[1, 1]);
    mock.run(RUN, 0);
    let copied = "cp -R out copy; cp -R out early; rm early/attempts/j2* early/results.tsv";
    let said = shell(&mock, &format!("{copied}; \"$0\" report early out copy"), 0);
    has(&said, "\nPASS: 4 results");
    mock.run("crush --seed 1 --only j1 --out part", 0);
    has(
        &mock.run("report out part", 0),
        "2 runs, 2 passed, 0 failed, 0 invalid; 4 results",
    );

    // A copy that differs is not the same evidence.
    let record = mock
        .read("copy/attempts/j1.1.1.json")
        .replace("0.25", "0.0");
    mock.write("copy/attempts/j1.1.1.json", &record)
        .run("report out copy", 1);
}

#[test]
fn results_whose_attempts_are_gone_are_kept() {
    let mock = Mock::new(&[1]);
    mock.run(RUN, 0);
    mock.run("report out", 0);
    let files = || {
        ["results.tsv", "summary.json", "report.html"].map(|name| mock.read(&format!("out/{name}")))
    };
    let before = files();
    fs::remove_dir_all(mock.path("out/attempts")).unwrap();
    mock.run("report out", 3);
    assert_eq!(files(), before);
    mock.write("j1.2", "exit 3").run(RUN, 3);
    assert_eq!(mock.read("out/logs/results.earlier-1.tsv"), before[0]);
}

#[test]
fn the_page_may_not_replace_a_record() {
    let mock = Mock::new(&[1]);
    mock.run(RUN, 0);
    let plan = mock.read("out/run.json");
    for output in [
        "--html out/run.json",
        "--html hard",
        "--html ./out/../out/results.tsv",
        "--html out/attempts/j1.1.1.json",
        "--html out/attempts/j1.1.2.json",
        ">>out/run.json",
    ] {
        shell(
            &mock,
            &format!("ln -f out/run.json hard; \"$0\" report out {output}"),
            2,
        );
    }
    assert_eq!(mock.read("out/run.json"), plan);
    mock.run("report out", 0);
}

#[test]
fn a_folder_that_cannot_be_written_still_gets_its_verdict() {
    let mock = Mock::new(&[1]);
    mock.run(RUN, 0);
    // Unlike permissions, a limit on file sizes stops root too.
    let said = shell(
        &mock,
        "rm out/summary.json; ulimit -f 0; \"$0\" report out",
        0,
    );
    has(&said, "There is no page");
    shell(&mock, "ulimit -f 0; \"$0\" crush --out new", 3);
}

#[test]
fn the_tail_plot_knows_that_only_small_p_values_of_the_sts_are_bad() {
    let mock = Mock::new(&[1, 1]);
    mock.write("j1.1", "p=1")
        .write("j2.1", "p=0.0005 grade=suspect");
    mock.run("nist --out out", 0);
    mock.run("report out", 0);
    let page = mock.read("out/report.html");
    let (_, tails) = page.rsplit_once("<svg").unwrap();
    // Points are drawn from the worst on.
    assert!(
        tails.split("<circle").nth(1).unwrap().contains("suspect"),
        "{tails}"
    );
}

#[test]
fn a_page_replaces_only_a_page() {
    let mock = Mock::new(&[1]);
    mock.run(RUN, 0);
    mock.write("mine", "<!DOCTYPE html>mine")
        .write("out/report.html", "mine");
    has(
        &mock.run("report out --html mine", 2),
        "not a page that rsarng-check wrote",
    );
    has(&mock.run("report out", 0), "There is no page");
    assert_eq!(
        [mock.read("mine"), mock.read("out/report.html")],
        ["<!DOCTYPE html>mine", "mine"]
    );

    let earlier = "<!DOCTYPE html><html lang=\"en\"><title>FAIL: rsarng-check</title>";
    for contents in ["", earlier] {
        mock.write("page", contents)
            .run("report out --html page", 0);
        mock.run("report out --html page", 0);
        has(&mock.read("page"), "<h1 class=\"PASS\">crush: PASS");
    }
}
