//! Sorted p-values against those of a perfect generator, as two inline SVG plots.

const SIDE: f64 = 300.0;

/// The tail plot shows down to 10^−6, and puts anything smaller on its edge.
const DECADES: f64 = 6.0;

/// The most ordinary points in a plot: more would only overlap.
const POINTS: usize = 1500;

/// A p-value, and the class of its grade.
pub type Point = (f64, &'static str);

pub fn plots(points: &[Point]) -> String {
    let tail = |&(p, class): &Point| (2.0 * p.min(1.0 - p), class);
    let tails: Vec<Point> = points.iter().map(tail).collect();
    let fifths = (0..=5).map(|i| format!("{}", f64::from(i) / 5.0));
    let powers = ["1", "0.1", "0.01", "10⁻³", "10⁻⁴", "10⁻⁵", "≤10⁻⁶"].map(String::from);
    let logarithmic = |p: f64| (-p.log10() / DECADES).min(1.0);
    plot("p-value", points.to_vec(), |p| p, &Vec::from_iter(fifths))
        + &plot(
            "two-sided tail, 2 min(p, 1 − p)",
            tails,
            logarithmic,
            &powers,
        )
}

/// `scale` takes a probability to 0…1 along an axis, on which `ticks` are evenly spaced.
fn plot(
    title: &str,
    mut points: Vec<Point>,
    scale: impl Fn(f64) -> f64,
    ticks: &[String],
) -> String {
    let mut svg = format!(
        r#"<svg viewBox="-62 -12 382 360" role="img" aria-label="{title}, against uniform">"#
    );
    for (i, tick) in ticks.iter().enumerate() {
        let x = SIDE * i as f64 / (ticks.len() - 1) as f64;
        let y = SIDE - x;
        svg += &format!(
            r#"<path class="grid" d="M{x} 0V{SIDE}M0 {y}H{SIDE}"/><text x="{x}" y="317">{tick}</text><text class="left" x="-6" y="{y}">{tick}</text>"#
        );
    }
    svg += &format!(
        r#"<path class="ideal" d="M0 {SIDE}L{SIDE} 0"/><text x="150" y="338">expected if uniform</text><text transform="translate(-52 150) rotate(-90)">{title}</text>"#
    );
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let every = points.len().div_ceil(POINTS);
    for (rank, &(p, class)) in points.iter().enumerate() {
        if rank % every == 0 || class != "pass" {
            let expected = (rank + 1) as f64 / (points.len() + 1) as f64;
            let (x, y) = (SIDE * scale(expected), SIDE * (1.0 - scale(p)));
            svg += &format!(r#"<circle class="{class}" cx="{x:.1}" cy="{y:.1}" r="2.6"/>"#);
        }
    }
    svg + "</svg>\n"
}
