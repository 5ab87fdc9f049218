//! The plain pipe into the real dieharder.

use std::process::Stdio;

use crate::*;

/// The p-value and assessment of each row of one test, at its default sample counts.
fn rows(options: &str, number: &str, test: &str) -> Vec<(f64, String)> {
    let mut producer = rsarng(&format!("stream -q --seed 1 {options}"))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let output = Command::new("dieharder")
        .args(["-g", "200", "-d", number])
        .stdin(producer.stdout.take().unwrap())
        .output();
    assert!(producer.wait().unwrap().success());
    let report = succeeded(output.unwrap());
    let row = |line: &str| match line.split('|').map(str::trim).collect::<Vec<_>>()[..] {
        [name, _, _, "100", p, assessment] if name == test => {
            Some((p.parse().ok()?, assessment.into()))
        }
        _ => None,
    };
    text(&report).lines().filter_map(row).collect()
}

#[test]
fn the_default_passes_and_a_counter_fails() {
    if lacks("dieharder") {
        return;
    }
    for (number, test, count) in [
        ("15", "diehard_runs", 2),
        ("8", "diehard_count_1s_str", 1),
        ("100", "sts_monobit", 1),
    ] {
        let rows = rows("", number, test);
        assert_eq!(rows.len(), count, "{test}");
        assert!(
            rows.iter().all(|(p, word)| *p > 1e-6 && word != "FAILED"),
            "{test}: {rows:?}"
        );
    }
    let counter = rows(
        "--lanes 1 --exponent 1 --constant-skip 1e12",
        "8",
        "diehard_count_1s_str",
    );
    assert_eq!(counter[0].1, "FAILED");
}
