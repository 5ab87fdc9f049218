//! The report: one HTML page that loads nothing and runs no script.

use super::plot::{Point, plots};
use super::{Run, conclusion, effort, history, recurrence, versions};
use crate::attempt::sound;
use crate::review::counted;
use crate::suite::Suite;
use crate::words::{duration, p_value};

pub fn page(runs: &[Run]) -> String {
    let (verdict, line) = conclusion(runs);
    let mut html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{verdict}: rsarng-check</title>\n<style>\n{}</style>\n\
         <h1 class=\"{verdict}\">{}</h1>\n",
        include_str!("page.css"),
        escape(&line),
    );
    if runs.len() > 1 {
        html += &overview(runs);
    }
    html += &figure(runs);
    for (run, number) in runs.iter().zip(1..) {
        html += &format!(
            "<h2 id=\"run-{number}\">{}</h2>\n",
            code(&run.review.command)
        );
        html += &section(run);
        let open = if runs.len() == 1 { " open" } else { "" };
        html += &format!(
            "<details{open}><summary>Every result</summary>\n{}</details>\n",
            results(run)
        );
    }
    html + "</html>\n"
}

fn overview(runs: &[Run]) -> String {
    let rows = runs.iter().zip(1..).map(|(Run { review, .. }, number)| {
        let cells = [
            format!("<a href=\"#run-{number}\">{}</a>", code(&review.command)),
            format!("<b class=\"{0}\">{0}</b>", review.verdict),
            review.results.to_string(),
            review.suspects.to_string(),
            format!("{:.2}", review.suspects_by_chance),
            duration(review.cpu_seconds),
        ];
        row("", &cells)
    });
    table(
        &[
            "run",
            "verdict",
            "results",
            "suspect",
            "by chance",
            "CPU time",
        ],
        rows,
    )
}

fn figure(runs: &[Run]) -> String {
    let mut points: Vec<Point> = Vec::new();
    for run in runs {
        let suite = run.folder.plan.suite;
        let firsts = run
            .review
            .record
            .values()
            .filter_map(|attempts| sound(attempts).next());
        let rows = firsts.flat_map(|first| counted(suite, first));
        let known = rows.filter(|row| (0.0..=1.0).contains(&row.p));
        points.extend(known.map(|row| (row.p, suite.grade(row).name())));
    }
    if points.is_empty() {
        return String::new();
    }
    let mut caption = format!(
        "The {} p-values of first attempts, sorted. A perfect generator keeps near the dashed line. \
         The second plot magnifies both ends; suspect results are amber, extreme ones red.",
        points.len()
    );
    let caveats = [
        (Suite::Dieharder, " Dieharder's p-values lean toward 1."),
        (
            Suite::Nist,
            " The STS's p-values come from small counts, so they fall on steps.",
        ),
        (
            Suite::Practrand,
            " PractRand's p-values are rough, and many depend on each other.",
        ),
    ];
    for (suite, caveat) in caveats {
        if runs.iter().any(|run| run.folder.plan.suite == suite) {
            caption += caveat;
        }
    }
    format!(
        "<figure>\n{}<figcaption>{caption}</figcaption>\n</figure>\n",
        plots(&points)
    )
}

fn section(Run { folder, review }: &Run) -> String {
    let plan = &folder.plan;
    let mut facts = vec![
        ("verdict", review.last_line()),
        ("generator", review.instance.clone()),
        ("suite", versions(review)),
        ("work", effort(review)),
    ];
    facts.extend(review.notes.iter().map(|note| ("note", note.clone())));
    facts.extend(
        review
            .systematic
            .iter()
            .map(|pattern| ("systematic", recurrence(pattern))),
    );
    let broken = review.broken.iter();
    facts.extend(broken.map(|job| {
        (
            "broke off",
            format!("{}: {}", plan.label(job.task), job.problem),
        )
    }));
    let fact = |(name, text): (&str, String)| {
        format!("<tr><th>{name}</th><td>{}</td></tr>\n", escape(&text))
    };
    let mut html = format!(
        "<table>\n{}</table>\n",
        String::from_iter(facts.into_iter().map(fact))
    );

    if !review.doubts.is_empty() {
        let rows = review.doubts.iter().map(|doubt| {
            let commands: Vec<String> = doubt
                .attempts
                .iter()
                .map(|attempt| code(&attempt.command))
                .collect();
            let class = if doubt.outcome.fails() {
                "fail"
            } else {
                "suspect"
            };
            let name = escape(&format!("{}: {}", plan.label(doubt.task), doubt.name));
            let cells = [
                format!("<b>{name}</b><br>{}", commands.join("<br>")),
                history(doubt),
                format!("<b class=\"{class}\">{}</b>", doubt.outcome.describe()),
            ];
            row("", &cells)
        });
        html += "<h3>Doubtful results</h3>\n";
        html += &table(
            &[
                "result, and the command that repeats each attempt",
                "p",
                "outcome",
            ],
            rows,
        );
    }
    html
}

fn results(Run { folder, review }: &Run) -> String {
    let plan = &folder.plan;
    let mut rows = Vec::new();
    for (&task, attempts) in &review.record {
        for (attempt, number) in sound(attempts).zip(1..) {
            for result in &attempt.rows {
                let grade = plan.suite.grade(result).name();
                let cells = [
                    escape(&plan.label(task)),
                    escape(&result.name),
                    format!("{number}"),
                    p_value(result.p),
                    grade.into(),
                ];
                rows.push(row(grade, &cells));
            }
        }
    }
    table(
        &["job", "result", "attempt", "p", "grade"],
        rows.into_iter(),
    )
}

fn table(heads: &[&str], rows: impl Iterator<Item = String>) -> String {
    let (heads, rows) = (heads.join("</th><th>"), String::from_iter(rows));
    format!("<table>\n<tr><th>{heads}</th></tr>\n{rows}</table>\n")
}

/// `cells` are HTML already.
fn row(class: &str, cells: &[String]) -> String {
    format!(
        "<tr class=\"{class}\"><td>{}</td></tr>\n",
        cells.join("</td><td>")
    )
}

fn code(text: &str) -> String {
    format!("<code>{}</code>", escape(text))
}

/// For text between tags. No outside text goes into an attribute.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
