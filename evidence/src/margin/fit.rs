//! A straight line through the failures.

use statrs::distribution::{ContinuousCDF, StudentsT};

pub struct Line {
    pub slope: f64,
    centre: (f64, f64),
    /// Half the widths of the 95% intervals for the slope, and for the height at the centre.
    pub slope_doubt: f64,
    centre_doubt: f64,
}

impl Line {
    /// Least squares, if there are three points or more, and they are not all above one another.
    pub fn through(points: &[(f64, f64)]) -> Option<Line> {
        let count = points.len() as f64;
        let student = StudentsT::new(0.0, 1.0, count - 2.0).ok()?;
        let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
            points.iter().map(|&(x, y)| term(x, y)).sum()
        };
        let (x0, y0) = (sum(&|x, _| x) / count, sum(&|_, y| y) / count);
        let spread = sum(&|x, _| (x - x0).powi(2));
        let slope = sum(&|x, y| (x - x0) * (y - y0)) / spread;
        let scatter = sum(&|x, y| (y - y0 - slope * (x - x0)).powi(2)) / (count - 2.0);
        let doubt = student.inverse_cdf(0.975) * scatter.sqrt();
        slope.is_finite().then_some(Line {
            slope,
            centre: (x0, y0),
            slope_doubt: doubt / spread.sqrt(),
            centre_doubt: doubt / count.sqrt(),
        })
    }

    /// The height at `x`, and half the width of its 95% interval.
    pub fn at(&self, x: f64) -> (f64, f64) {
        let away = x - self.centre.0;
        (
            self.centre.1 + self.slope * away,
            self.centre_doubt.hypot(self.slope_doubt * away),
        )
    }
}

/// The first of Anscombe's four sets (1973): y = 3 + 0.5 x, and the slope's standard error is 0.118.
#[test]
fn anscombes_line_is_found() {
    let x = [10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5].map(f64::from);
    let y = [
        8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68,
    ];
    let points = Vec::from_iter(x.into_iter().zip(y));
    let line = Line::through(&points).unwrap();
    let (height, doubt) = line.at(0.0);
    let found = [line.slope, line.slope_doubt / 2.262, height, doubt / 2.262];
    for (found, known) in found.into_iter().zip([0.5, 0.118, 3.0, 1.125]) {
        assert!((found - known).abs() < 1e-3, "{found} is not {known}");
    }
    assert!(Line::through(&points[..2]).is_none());
}
