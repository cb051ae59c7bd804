//! Outcomes as SVG charts.

use std::path::Path;

use anyhow::{Context, Result};
use listheap_bench::race::Figure;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::results::Entry;

/// Okabe and Ito's colours, which the colour-blind can tell apart. The first is listheap's.
const COLOURS: [RGBColor; 4] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
];
const FONT: (&str, u32) = ("sans-serif", 17);

/// A bar for each name and gain.
pub(crate) fn bars(path: &Path, gains: &[(&str, f64)]) -> Result<()> {
    let rows = gains.len() as f64;
    let widest = gains.iter().map(|bar| bar.1).fold(1.0, f64::max);
    let area = SVGBackend::new(path, (820, 70 + 30 * gains.len() as u32)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(10)
        .margin_left(340)
        .x_label_area_size(45)
        .build_cartesian_2d(0.0..widest * 1.1, -rows..0.0)?;
    let mut mesh = chart.configure_mesh();
    mesh.disable_mesh()
        .x_labels(8)
        .x_label_formatter(&|speed_up| format!("{speed_up}x"))
        .label_style(FONT);
    mesh.x_desc("speed-up; the line marks equal speed").draw()?;

    let anchored = |side| TextStyle::from(FONT.into_font()).pos(Pos::new(side, VPos::Center));
    for (row, &(name, gain)) in gains.iter().enumerate() {
        let middle = -(row as f64) - 0.5;
        let corners = [(0.0, middle + 0.35), (gain, middle - 0.35)];
        chart.draw_series([Rectangle::new(corners, COLOURS[0].filled())])?;
        let [start, end] = [0.0, gain.max(1.0)].map(|x| chart.backend_coord(&(x, middle)));
        area.draw_text(name, &anchored(HPos::Right), (start.0 - 8, start.1))?;
        area.draw_text(
            &format!("{gain:.1}x"),
            &anchored(HPos::Left),
            (end.0 + 5, end.1),
        )?;
    }
    chart.draw_series(LineSeries::new([(1.0, -rows), (1.0, 0.0)], BLACK))?;
    Ok(area.present()?)
}

/// A name, and points from left to right.
type Line<'a> = (&'a str, Vec<(f64, f64)>);

/// A line for each contender, over rows whose names are numbers.
fn lines_of<'a>(entries: &[Entry<'a>]) -> Result<Vec<Line<'a>>> {
    let first = entries.first().context("a chart has no rows")?;
    let line = |(index, figure): (usize, &'a Figure)| {
        let point =
            |entry: &Entry<'_>| Ok((entry.name.parse()?, entry.outcome.figures[index].value));
        let points: Result<_> = entries.iter().map(point).collect();
        Ok((figure.name.as_str(), points?))
    };
    first.outcome.figures.iter().enumerate().map(line).collect()
}

/// The least and the greatest height.
fn extremes(lines: &[Line<'_>]) -> (f64, f64) {
    let points = lines.iter().flat_map(|line| &line.1);
    points.fold((f64::MAX, 0.0), |(low, high), &(_, y)| {
        (low.min(y), high.max(y))
    })
}

/// Time per item against the size of the heap.
pub(crate) fn sizes(path: &Path, entries: &[Entry<'_>]) -> Result<()> {
    let lines = lines_of(entries)?;
    let (low, high) = extremes(&lines);
    let range = low / 1.5..high * 1.5;
    let mut ticks = vec![2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0];
    ticks.retain(|tick| range.contains(tick));
    let y_range = range.log_scale().with_key_points(ticks);
    draw(
        path,
        ["random items in the heap", "nanoseconds per item"],
        y_range,
        &lines,
    )
}

/// Comparisons per item against the number of interleaved sequences, beside their bound.
pub(crate) fn comparisons(path: &Path, entries: &[Entry<'_>]) -> Result<()> {
    let mut lines = lines_of(entries)?;
    let bound = |&(k, _): &(f64, f64)| (k, 2.0 * k.log2().ceil() + 3.0);
    lines.push(("2 log₂ k + 3", lines[0].1.iter().map(bound).collect()));
    let axes = ["k interleaved sequences", "comparisons per item"];
    draw(path, axes, 0.0..extremes(&lines).1 * 1.1, &lines)
}

/// The x axis is logarithmic, with a tick for each point.
fn draw<Y>(path: &Path, [x_axis, y_axis]: [&str; 2], y_range: Y, lines: &[Line<'_>]) -> Result<()>
where
    Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
{
    let xs: Vec<f64> = lines[0].1.iter().map(|point| point.0).collect();
    let x_range = (xs[0]..xs[xs.len() - 1]).log_scale().with_key_points(xs);
    let area = SVGBackend::new(path, (820, 400)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(25)
        .margin_right(150)
        .x_label_area_size(45)
        .y_label_area_size(55)
        .build_cartesian_2d(x_range, y_range)?;
    let mut mesh = chart.configure_mesh();
    mesh.light_line_style(TRANSPARENT)
        .label_style(FONT)
        .x_desc(x_axis)
        .y_desc(y_axis);
    mesh.x_label_formatter(&short)
        .y_label_formatter(&short)
        .draw()?;
    for (((name, points), colour), y) in lines.iter().zip(COLOURS).zip((160..).step_by(22)) {
        let style = colour.filled().stroke_width(2);
        chart.draw_series(LineSeries::new(points.iter().copied(), style).point_size(3))?;
        // The legend stands in the right margin, where it hides no line.
        area.draw(&PathElement::new([(688, y), (706, y)], style))?;
        area.draw(&Text::new(*name, (712, y - 6), FONT))?;
    }
    Ok(area.present()?)
}

fn short(value: &f64) -> String {
    match value.round() {
        value @ 1e6.. => format!("{}M", value / 1e6),
        value @ 1e3.. => format!("{}k", value / 1e3),
        value => value.to_string(),
    }
}
