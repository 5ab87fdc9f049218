//! What the tables and the figure show of one series.

use super::fit::Line;
use super::record::{Record, Rung};
use super::study::{Series, Study};

/// A series, and all its recorded rungs.
pub struct Column<'a> {
    pub series: &'a Series,
    pub rungs: Vec<(u32, &'a Rung)>,
}

impl<'a> Column<'a> {
    pub fn all(study: &'a Study, record: &'a Record) -> Vec<Column<'a>> {
        let column = |series| {
            let rungs = study.ladders(series).flat_map(|l| l.progress(record).0);
            let rungs = rungs.collect();
            Column { series, rungs }
        };
        study.series.iter().map(column).collect()
    }

    pub fn failures(&self) -> impl Iterator<Item = &Rung> {
        let rungs = self.rungs.iter().map(|rung| rung.1);
        rungs.filter(|rung| !rung.failed.is_empty())
    }

    pub fn line(&self) -> Option<Line> {
        Line::through(&Vec::from_iter(self.failures().map(Rung::point)))
    }
}
