use crate::{Checkout, claim, refuses, succeeds};

const RECORD: &str = "evidence/records/short.tsv";
const TALLY: &str = "evidence/records/compare.json";
const PAGE: &str = "docs/evidence.md";

#[test]
fn every_recorded_attempt_is_repeated_once_and_a_difference_is_published() {
    // With this stream, test 3 is suspect and so has a retest.
    let arguments = "smallcrush --tests 2,3 --seed 1 --exponent 3 --stream 5100966";
    let run = format!("id = 'short', label = 'it', arguments = '{arguments}'");
    let checkout = Checkout::new(&claim("Sound", &[&run]));
    refuses(checkout.run("compare short"), "is no record");
    succeeds(checkout.run("short"));
    checkout.has(PAGE, "| SmallCrush | 1 | 3 | 0 | 0 | 0 | 0 | 3 |");

    // The retest's p-value is spoilt in its eighth digit.
    let record = checkout.read(RECORD);
    let mut rows = record.lines().filter(|row| row.contains("\tGap\t"));
    let p = rows.nth(1).unwrap().split('\t').nth(3).unwrap();
    checkout.edit(RECORD, p, &(p.parse::<f64>().unwrap() + 1e-8).to_string());
    refuses(checkout.run("compare short"), "some p-values differ");
    checkout.has(PAGE, "**Attempt 3.1.2 of short differs:** Gap: p = ");
    checkout.has(TALLY, r#""equal":["2.1.1","3.1.1"]"#);

    checkout.write(RECORD, &record);
    let output = checkout.run("compare short");
    assert!(output.stderr.starts_with(b"1 of 1: short 3.1.2: equal\n"));
    succeeds(output);
    checkout.has(PAGE, "| SmallCrush | 1 | 3 | 3 | 3 | 0 | 0 | 0 |");
}
