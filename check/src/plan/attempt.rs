//! One run of one job on one stretch of data, as the folder keeps it.

use rsarng_harness::Fingerprint;
use rsarng_verdict::Row;
use serde::{Deserialize, Serialize};

use super::Start;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Attempt {
    /// The plan's fingerprint.
    pub run: String,
    #[serde(flatten)]
    pub start: Start,
    pub suite_version: String,
    /// Seconds since 1970.
    pub began: f64,
    pub wall_seconds: f64,
    pub cpu_seconds: f64,
    /// What it took from a file or a command.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bytes_read: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub data: Option<Fingerprint>,
    /// The bytes that its results cover, if its suite stops at the first failure.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub length: Option<u64>,
    /// The cells of its suite's own table, line by line.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub table: Vec<Vec<String>>,
    /// The hashes of some windows of its data, if a seed or a new start should have made those fresh.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub windows: Vec<u64>,
    /// Why the attempt says nothing about the generator. It names no path.
    pub problem: Option<String>,
    /// The suite's own last words on a problem, which may name paths.
    pub detail: String,
    #[serde(with = "as_lines")]
    pub rows: Vec<Row>,
}

/// The attempts that say something about the generator.
pub fn sound(attempts: &[Attempt]) -> impl Iterator<Item = &Attempt> {
    attempts.iter().filter(|attempt| attempt.problem.is_none())
}

/// The words of a file that `attempts` have used up. One that did not say may have read them all.
pub fn words_used(attempts: &[Attempt]) -> u64 {
    let words = |attempt: &Attempt| {
        attempt
            .bytes_read
            .map_or(u64::MAX, |bytes| bytes.div_ceil(4))
    };
    sound(attempts).map(words).fold(0, u64::saturating_add)
}

/// Rows as the lines of a rows file, since JSON has no NaN.
mod as_lines {
    use rsarng_verdict::Row;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(rows: &[Row], to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(rows.iter().map(Row::to_string))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Row>, D::Error> {
        let lines = Vec::<String>::deserialize(from)?;
        let parse = |line: &String| line.parse().map_err(D::Error::custom);
        lines.iter().map(parse).collect()
    }
}
