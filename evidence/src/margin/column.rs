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

    /// Runs that share a modulus are not independent, so they make one point, at their mean.
    pub fn line(&self) -> Option<Line> {
        Line::through(&means(self.failures().map(Rung::point).collect()))
    }
}

/// The mean height at each x.
fn means(mut points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mean = |alike: &[(f64, f64)]| {
        let sum: f64 = alike.iter().map(|point| point.1).sum();
        (alike[0].0, sum / alike.len() as f64)
    };
    points.chunk_by(|a, b| a.0 == b.0).map(mean).collect()
}

#[test]
fn runs_with_one_modulus_make_one_point() {
    let points = vec![(12.0, 22.0), (13.0, 25.0), (12.0, 23.0)];
    assert_eq!(means(points), [(12.0, 22.5), (13.0, 25.0)]);
}
