//! The report: one HTML page that loads nothing and runs no script.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use rsarng::cli::files::is_replaced;
use rsarng_harness::Coverage;
use rsarng_harness::text::duration;
use rsarng_verdict::{Graded, p_value};

use super::plot::{Point, plots};
use super::table::{Table, distinct};
use super::{JudgedRun, conclusion, distinct_trials, effort, history, recurrence, versions};
use crate::plan::attempt::sound;
use crate::suites::SuiteId;

/// The title of every page that any version has written ends so.
const SIGNATURE: &str = ": rsarng-check";

/// Whether writing a page to `path` would destroy something other than an earlier page.
pub fn would_destroy(path: &Path) -> bool {
    if !is_replaced(path) || !path.exists() {
        return false;
    }
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(1024).read_to_end(&mut start));
    let start = String::from_utf8_lossy(&start);
    let is_page = start.starts_with(DOCTYPE.0) && start.contains(&format!("{SIGNATURE}</title>"));
    !(is_page || matches!(read, Ok(0)))
}

fn suites<'a>(runs: impl IntoIterator<Item = &'a JudgedRun>) -> BTreeSet<SuiteId> {
    runs.into_iter().map(|run| run.folder.plan.suite).collect()
}

/// The page of `report`, with one verdict on all runs.
pub fn page(runs: &[JudgedRun]) -> String {
    let (verdict, line) = conclusion(runs);
    let names = Vec::from_iter(suites(runs).iter().map(SuiteId::to_string)).join(", ");
    let start = html! {
        h1 class=(verdict) { (names) ": " (line) }
        @if runs.len() > 1 { (overview(runs)) }
    };
    page_from(&format!("{verdict}: {names}"), start, runs)
}

/// The page of `compare`.
pub fn comparison(table: &Table, runs: &[JudgedRun]) -> String {
    let title = "Generators by suites";
    page_from(title, html! { h1 { (title) } (table.html()) }, runs)
}

/// After its `start`, a page has the plots of each generator and the details of each run.
fn page_from(title: &str, start: Markup, runs: &[JudgedRun]) -> String {
    let names = Vec::from_iter(runs.iter().map(JudgedRun::generator));
    let of = |name: &str| {
        Vec::from_iter(
            runs.iter()
                .zip(&names)
                .filter(|it| it.1 == name)
                .map(|it| it.0),
        )
    };
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            meta charset="utf-8";
            meta name="viewport" content="width=device-width, initial-scale=1";
            title { (title) (SIGNATURE) }
            style { (PreEscaped(include_str!("page.css"))) }
            (start)
            @for name in distinct(names.iter().cloned()) { (figure(&name, &of(&name))) }
            @for (run, number) in runs.iter().zip(1..) {
                h2 id={ "run-" (number) } { code { (run.review.command) } }
                (facts(run))
                @if !run.review.doubts.is_empty() { (doubts(run)) }
                (own_table(run, runs.len() == 1))
                details open[runs.len() == 1] { summary { "Every result" } (results(run)) }
            }
        }
    };
    page.into_string() + "\n"
}

fn heads(names: &[&str]) -> Markup {
    html! { tr { @for name in names { th { (name) } } } }
}

fn overview(runs: &[JudgedRun]) -> Markup {
    html! {
        table {
            (heads(&["run", "verdict", "results", "failed", "suspect", "by chance", "CPU time"]))
            @for (JudgedRun { review, .. }, number) in runs.iter().zip(1..) {
                tr {
                    td { a href={ "#run-" (number) } { @if let Some(name) = &review.name { (name) ": " } code { (review.command) } } }
                    td {
                        b class=(review.verdict) { (review.verdict) }
                        @if let Some(part) = review.coverage.and_then(Coverage::remark) { ", " (part) }
                    }
                    td { (review.results) }
                    td { (review.failed) }
                    td { (review.suspects) }
                    td { (format!("{:.2}", review.suspects_by_chance)) }
                    td { (duration(review.cpu_seconds)) }
                }
            }
        }
    }
}

fn figure(generator: &str, runs: &[&JudgedRun]) -> Markup {
    let results = distinct_trials(runs.iter().copied())
        .into_iter()
        .flat_map(|(_, trial)| trial.first());
    let is_known = |result: &&Graded| result.counts() && (0.0..=1.0).contains(&result.row.p);
    let points = Vec::from_iter(results.filter(is_known).map(|result| Point {
        p: result.row.p,
        tail: result.tail,
        grade: result.grade,
    }));
    html! {
        @if !points.is_empty() {
            figure {
                (plots(&points))
                figcaption {
                    b { (generator) } ". The " (points.len()) " p-values of first attempts, sorted. A perfect generator "
                    "keeps near the dashed line. The second plot magnifies the bad ends; suspect "
                    "results are amber, extreme ones red."
                    @for note in suites(runs.iter().copied()).iter().filter_map(|suite| suite.plot_note) {
                        " " (note)
                    }
                }
            }
        }
    }
}

fn facts(JudgedRun { folder, review }: &JudgedRun) -> Markup {
    let fact = |name: &str, text: &str| html! { tr { th { (name) } td { (text) } } };
    html! {
        table {
            (fact("verdict", &review.last_line()))
            @if let Some(name) = &review.name { (fact("name", name)) }
            (fact("generator", &review.instance))
            (fact("suite", &versions(review)))
            (fact("work", &effort(review)))
            @for note in &review.notes { (fact("note", note)) }
            @for pattern in &review.systematic { (fact("systematic", &recurrence(pattern))) }
            @for job in &review.broken {
                (fact("broke off", &format!("{}: {}", folder.plan.label(job.task), job.problem)))
            }
        }
    }
}

fn doubts(JudgedRun { folder, review }: &JudgedRun) -> Markup {
    html! {
        h3 { "Doubtful results" }
        table {
            (heads(&["result, and the command that repeats each attempt", "p", "outcome"]))
            @for doubt in &review.doubts {
                @let class = if doubt.outcome.fails() { "fail" } else { "suspect" };
                tr {
                    td {
                        b { (folder.plan.label(doubt.task)) ": " (doubt.name) }
                        @for attempt in &doubt.attempts { br; code { (attempt.command) } }
                    }
                    td { (history(doubt)) }
                    td { b class=(class) { (doubt.outcome.describe()) } }
                }
            }
        }
    }
}

/// The suite's own table of first attempts, if it has one and the folder kept it.
fn own_table(JudgedRun { folder, review }: &JudgedRun, is_open: bool) -> Markup {
    let firsts = review
        .trials()
        .filter_map(|(task, attempts, _)| Some((task, sound(attempts).next()?)));
    let lines = firsts.flat_map(|(task, first)| first.table.iter().map(move |line| (task, line)));
    let (lines, plan) = (Vec::from_iter(lines), &folder.plan);
    let has_jobs = plan.seeds > 1 || plan.jobs.iter().any(|job| job.id != job.suite_id());
    html! {
        @if let Some(head) = plan.suite.table.as_ref().filter(|_| !lines.is_empty()) {
            details open[is_open] {
                summary { (head.title) }
                p { (head.note) }
                table {
                    (heads(&[&["job"][..has_jobs.into()], head.columns].concat()))
                    @for (task, line) in lines {
                        tr { @if has_jobs { td { (plan.label(task)) } } @for cell in line { td { (cell) } } }
                    }
                }
            }
        }
    }
}

fn results(JudgedRun { folder, review }: &JudgedRun) -> Markup {
    let plan = &folder.plan;
    html! {
        table {
            (heads(&["job", "result", "attempt", "p", "grade"]))
            @for (task, _, trial) in review.trials() {
                @for (results, number) in trial.attempts.iter().zip(1..) {
                    @for Graded { row, grade, .. } in results {
                        @let grade = grade.name();
                        tr class=(grade) {
                            td { (plan.label(task)) }
                            td { (row.name) }
                            td { (number) }
                            td { (p_value(row.p)) }
                            td { (grade) }
                        }
                    }
                }
            }
        }
    }
}
