//! Bytes to failure against the size of n.

use anyhow::Result;
use plotters::chart::SeriesLabelPosition::{LowerRight, MiddleRight};
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::column::Column;

const FONT: (&str, u32) = ("sans-serif", 15);
const LENGTHS: (f64, f64) = (9.0, 38.0);

/// Okabe and Ito's colours, which the colour-blind can tell apart.
fn colour(column: &Column) -> RGBColor {
    match (column.series.exponent, column.series.lanes) {
        _ if column.series.permutation => RGBColor(0, 0, 0),
        (None, _) => RGBColor(120, 120, 120),
        (Some(3), 1) => RGBColor(213, 94, 0),
        (Some(3), _) => RGBColor(230, 159, 0),
        (Some(1), 1) => RGBColor(0, 158, 115),
        (Some(1), _) => RGBColor(204, 121, 167),
        (Some(_), 1) => RGBColor(0, 114, 178),
        (Some(_), _) => RGBColor(86, 180, 233),
    }
}

/// The bare messages reach much larger sizes, so they have a panel of their own.
pub(super) fn draw(columns: &[Column]) -> Result<String> {
    let (bare, encrypted): (Vec<_>, Vec<_>) =
        (columns.iter()).partition(|column| column.series.exponent == Some(1));
    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, (960, 520)).into_drawing_area();
        page.fill(&WHITE)?;
        let (left, right) = page.split_horizontally(530);
        panel(&left, "Encrypted", LowerRight, &encrypted)?;
        panel(&right, "Bare messages", MiddleRight, &bare)?;
        page.present()?;
    }
    Ok(svg)
}

fn panel(
    area: &DrawingArea<SVGBackend, Shift>,
    title: &str,
    legend: SeriesLabelPosition,
    columns: &[&Column],
) -> Result<()> {
    let sizes = || columns.iter().flat_map(|c| &c.rungs).map(|rung| rung.0);
    let (Some(least), Some(most)) = (sizes().min(), sizes().max()) else {
        return Ok(());
    };
    let (least, most) = (f64::from(least) - 1.0, f64::from(most) + 0.5);
    let mut chart = ChartBuilder::on(area)
        .caption(title, ("sans-serif", 20))
        .margin(12)
        .x_label_area_size(45)
        .y_label_area_size(50)
        .build_cartesian_2d(least..most, LENGTHS.0..LENGTHS.1)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(FONT)
        .x_desc("b, as log₂ n")
        .y_desc("log₂ of the bytes to failure")
        .x_label_formatter(&|x| format!("{x:.0}"))
        .y_label_formatter(&|y| format!("{y:.0}"))
        .draw()?;

    let end = most.min(LENGTHS.1 / 2.0);
    let period = [(least, 2.0 * least), (end, 2.0 * end)];
    chart
        .draw_series([DashedPathElement::new(period, 6, 4, BLACK)])?
        .label("a lane's period")
        .legend(|(x, y)| DashedPathElement::new([(x, y), (x + 20, y)], 6, 4, BLACK));
    for (place, column) in columns.iter().enumerate() {
        let colour = colour(column);
        // Equal results would hide each other.
        let lift = 0.12 * (place as f64 - (columns.len() - 1) as f64 / 2.0);
        let marks = column.rungs.iter().map(|(_, rung)| {
            let (x, y) = rung.point();
            match rung.failed.is_empty() {
                true => TriangleMarker::new((x, y + lift), 6, colour).into_dyn(),
                false => Circle::new((x, y + lift), 3, colour.filled()).into_dyn(),
            }
        });
        chart
            .draw_series(marks)?
            .label(column.series.name())
            .legend(move |(x, y)| Circle::new((x + 10, y), 3, colour.filled()));
        if let Some(line) = column.line() {
            let along = (0..=40).map(|i| least + (most - least) * f64::from(i) / 40.0);
            let points = along.map(|x| (x, line.at(x).0));
            let shown = Vec::from_iter(points.filter(|p| (LENGTHS.0..LENGTHS.1).contains(&p.1)));
            chart.draw_series([PathElement::new(shown, colour.mix(0.6))])?;
        }
    }
    chart
        .configure_series_labels()
        .position(legend)
        .background_style(WHITE.mix(0.8))
        .label_font(FONT)
        .draw()?;
    Ok(())
}
