//! The `results.tsv` of `rsarng-check`, read back so that its rows can be judged and compared.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use rsarng_verdict::{Case, Data, Graded, Retest, Row, Suite, Trial};

use crate::files;

const START: &str = "# rsarng results ";

pub struct Results {
    /// The command, with every option of the generator spelt out.
    pub command: String,
    pub attempts: Vec<Attempt>,
}

/// One run of one job.
#[derive(Default)]
pub struct Attempt {
    pub job: String,
    pub repeat: usize,
    /// From 1, so 2 is the first retest.
    pub number: usize,
    pub seed: String,
    pub discard: String,
    pub rows: Vec<Row>,
}

/// Reads a file of one run's results, or of several runs' in a row.
pub fn read(path: &Path) -> Result<Vec<Results>> {
    files::parse(path, |text| {
        ensure!(text.starts_with(START), "it does not start with {START:?}");
        text.split(START).skip(1).map(parse).collect()
    })
}

fn parse(text: &str) -> Result<Results> {
    let command = (text.lines()).find_map(|line| line.strip_prefix("# command: "));
    let mut lines = text.lines().skip(1).filter(|line| !line.starts_with('#'));
    let head = lines.next().context("it has no table")?;
    let mut attempts: Vec<Attempt> = Vec::new();
    for line in lines {
        let cells = BTreeMap::from_iter(head.split('\t').zip(line.split('\t')));
        let cell =
            |name| (cells.get(name).copied()).with_context(|| format!("no {name}: {line:?}"));
        let row = ["suite", "job", "name", "p", "grade"].map(cell);
        let row: Row = row
            .into_iter()
            .collect::<Result<Vec<_>>>()?
            .join("\t")
            .parse()?;
        let (repeat, number) = (cell("repeat")?.parse()?, cell("attempt")?.parse()?);
        let same =
            |it: &&mut Attempt| (&it.job, it.repeat, it.number) == (&row.job, repeat, number);
        match attempts.iter_mut().rev().find(same) {
            Some(attempt) => attempt.rows.push(row),
            None => attempts.push(Attempt {
                job: row.job.clone(),
                repeat,
                number,
                seed: cell("seed")?.into(),
                discard: cell("discard")?.into(),
                rows: vec![row],
            }),
        }
    }
    let command = command.context("it names no command")?.into();
    Ok(Results { command, attempts })
}

impl Results {
    pub fn first_rows(&self) -> impl Iterator<Item = &Row> {
        let firsts = self.attempts.iter().filter(|attempt| attempt.number == 1);
        firsts.flat_map(|attempt| &attempt.rows)
    }
}

/// What the judge is shown of a run on a generator. A job's attempts must come in their order.
pub fn case(suite: Suite, attempts: &[Attempt]) -> Case {
    let graded = |row: &Row| Graded::new(suite.facts(), row.clone(), false);
    let trial = |first: &Attempt| {
        let own = |it: &&Attempt| (&it.job, it.repeat) == (&first.job, first.repeat);
        let own = attempts.iter().filter(own);
        Trial {
            job: first.job.clone(),
            attempts: own.map(|it| it.rows.iter().map(graded).collect()).collect(),
            retest: Retest::Possible,
            ..Trial::default()
        }
    };
    let firsts = attempts.iter().filter(|attempt| attempt.number == 1);
    Case::new(suite.facts(), Data::Separate, firsts.map(trial).collect())
}
