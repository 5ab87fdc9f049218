//! Sorted p-values against those of a perfect generator, as two inline SVG plots.

use maud::{Markup, html};
use rsarng_verdict::Grade;

const SIDE: f64 = 300.0;

/// The tail plot shows down to 10^−6, and puts anything smaller on its edge.
const DECADES: f64 = 6.0;

/// The most ordinary points in a plot: more would only overlap.
const POINTS: usize = 1500;

pub struct Point {
    pub p: f64,
    /// The chance of a p-value as bad, at the ends that its suite counts as bad.
    pub tail: f64,
    pub grade: Grade,
}

pub fn plots(points: &[Point]) -> Markup {
    let fifths = Vec::from_iter((0..=5).map(|i| format!("{}", f64::from(i) / 5.0)));
    let powers = ["1", "0.1", "0.01", "10⁻³", "10⁻⁴", "10⁻⁵", "≤10⁻⁶"].map(String::from);
    let logarithmic = |p: f64| (-p.log10() / DECADES).min(1.0);
    let with = |value: fn(&Point) -> f64| {
        points
            .iter()
            .map(|point| (value(point), point.grade))
            .collect()
    };
    html! {
        (plot("p-value", with(|point| point.p), |p| p, &fifths))
        (plot("chance of a result as bad", with(|point| point.tail), logarithmic, &powers))
    }
}

/// `scale` takes a probability to 0…1 along an axis, on which `ticks` are evenly spaced.
fn plot(
    title: &str,
    mut points: Vec<(f64, Grade)>,
    scale: impl Fn(f64) -> f64,
    ticks: &[String],
) -> Markup {
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let every = points.len().div_ceil(POINTS);
    let rounded = |place: f64| format!("{:.1}", SIDE * place);
    html! {
        svg viewBox="-62 -12 382 360" role="img" aria-label={ (title) ", against uniform" } {
            @for (i, tick) in ticks.iter().enumerate() {
                @let x = SIDE * i as f64 / (ticks.len() - 1) as f64;
                @let y = SIDE - x;
                path.grid d=(format!("M{x} 0V{SIDE}M0 {y}H{SIDE}")) {}
                text x=(x) y="317" { (tick) }
                text.left x="-6" y=(y) { (tick) }
            }
            path.ideal d=(format!("M0 {SIDE}L{SIDE} 0")) {}
            text x="150" y="338" { "expected if uniform" }
            text transform="translate(-52 150) rotate(-90)" { (title) }
            @for (rank, &(p, grade)) in points.iter().enumerate() {
                @if rank % every == 0 || grade != Grade::Pass {
                    @let expected = (rank + 1) as f64 / (points.len() + 1) as f64;
                    circle class=(grade.name()) cx=(rounded(scale(expected))) cy=(rounded(1.0 - scale(p))) r="2.6" {}
                }
            }
        }
    }
}
