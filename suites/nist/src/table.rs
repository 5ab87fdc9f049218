//! The table of `finalAnalysisReport.txt`.

use std::fmt;

use crate::tally::LEVEL;
use crate::{Counts, Row, Tally, law};

const RULE: &str = "------------------------------------------------------------------------------";
const COLUMNS: &str =
    " C1  C2  C3  C4  C5  C6  C7  C8  C9 C10  P-VALUE  PROPORTION  STATISTICAL TEST";

/// What a row of the table says of its counts. The stars play no part in the findings.
pub(crate) struct Line {
    counts: Counts,
    /// The p-value of the counts' uniformity, or that of the only sequence.
    p: Option<f64>,
}

impl Line {
    /// The heads of [`Line::cells`].
    pub const HEADS: &[&str] = &[
        "test",
        "C1",
        "C2",
        "C3",
        "C4",
        "C5",
        "C6",
        "C7",
        "C8",
        "C9",
        "C10",
        "p-value",
        "proportion",
    ];

    pub fn new(counts: Counts, like_assess: bool) -> Line {
        let p = uniformity(&counts, like_assess);
        Line { counts, p }
    }

    fn passed(&self) -> u64 {
        self.counts.total() - self.counts.failed
    }

    /// The marks of the p-value and of the proportion.
    fn stars(&self) -> [char; 2] {
        // The interval of 4.2.1, with its ends rounded down.
        let total = self.counts.total() as f64;
        let reach = 3.0 * ((1.0 - LEVEL) * LEVEL / total).sqrt();
        let [low, high] = [-reach, reach].map(|by| ((1.0 - LEVEL + by) * total) as u64);
        let marked = [
            self.p.is_some_and(|p| p < 0.0001),
            !(low..=high).contains(&self.passed()),
        ];
        marked.map(|marked| if marked { '*' } else { ' ' })
    }

    pub fn cells(&self, name: &str) -> Vec<String> {
        let (total, [uneven, few]) = (self.counts.total(), self.stars());
        let p = self.p.map(|p| format!("{p:.6} {uneven}"));
        let proportion = (total > 0).then(|| format!("{}/{total} {few}", self.passed()));
        let ends = [p, proportion].map(|cell| cell.map_or("–".into(), |it| it.trim_end().into()));
        [
            &[name.into()][..],
            &self.counts.bins.map(|count| count.to_string()),
            &ends,
        ]
        .concat()
    }
}

impl Tally<'_> {
    pub(crate) fn lines(&self) -> impl Iterator<Item = (Line, &Row)> {
        let lines = self.rows.iter().map(|summary| {
            let line = Line::new(summary.counts, self.battery.settings.like_assess);
            let is_own = self.sequences == 1 && summary.counts.total() + summary.dropped == 1;
            let p = is_own.then_some(summary.last).or(line.p);
            Line { p, ..line }
        });
        lines.zip(self.battery.rows())
    }
}

/// The table as `assess` lays it out.
impl fmt::Display for Tally<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{RULE}\n{COLUMNS}\n{RULE}")?;
        for (line, row) in self.lines() {
            for count in line.counts.bins {
                write!(f, "{count:3} ")?;
            }
            let [uneven, few] = line.stars();
            match line.p {
                Some(p) => write!(f, " {p:8.6} {uneven} ")?,
                None => write!(f, "    ----    ")?,
            }
            match line.counts.total() {
                0 => writeln!(f, " ------     {}", row.test)?,
                total => writeln!(f, "{:4}/{total:<4} {few}  {}", line.passed(), row.test)?,
            }
        }
        Ok(())
    }
}

fn uniformity(counts: &Counts, like_assess: bool) -> Option<f64> {
    let total = counts.total();
    // `assess` rounds the expected count down.
    let expected = if like_assess {
        total - total % 10
    } else {
        total
    };
    (total >= 10).then(|| law::pearson(&counts.bins, &[expected as f64 / total as f64 / 10.0; 10]))
}
