//! Charts as inline SVG, in one style.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use serde::Serialize;

use super::ReportError;
use super::axis::Axis;

const WIDTH: u32 = 560;
const HEIGHT: u32 = 320;
const INK: RGBColor = RGBColor(71, 85, 105);
const GRID: RGBColor = RGBColor(229, 233, 240);

const PALETTE: [RGBColor; 10] = [
    RGBColor(37, 99, 235),
    RGBColor(234, 118, 23),
    RGBColor(13, 148, 136),
    RGBColor(219, 39, 119),
    RGBColor(124, 58, 237),
    RGBColor(101, 163, 13),
    RGBColor(14, 165, 233),
    RGBColor(146, 64, 14),
    RGBColor(202, 160, 4),
    RGBColor(100, 116, 139),
];

/// A named set of points. Its place in a list decides its colour.
pub(super) type Series<'a> = (&'a str, Vec<(f64, f64)>);

/// A chart, with the names and CSS colours of the series that it does not label itself.
#[derive(Serialize)]
pub(super) struct Figure {
    svg: String,
    legend: Vec<(String, String)>,
}

/// A line through each series.
pub(super) fn lines(x: Axis, y: Axis, series: &[Series]) -> Result<Figure, ReportError> {
    let svg = draw(x, y, Frame::PLAIN, |chart, _| {
        for (index, (_, points)) in series.iter().enumerate() {
            let (points, color) = (points.iter().copied(), color(index));
            chart.draw_series(LineSeries::new(points.clone(), color.stroke_width(2)))?;
            chart.draw_series(points.last().map(|end| Circle::new(end, 3, color.filled())))?;
        }
        Ok(())
    })?;
    Ok(Figure { svg, legend: legend(series) })
}

/// A dot for each point.
pub(super) fn dots(x: Axis, y: Axis, series: &[Series]) -> Result<Figure, ReportError> {
    let svg = draw(x, y, Frame::PLAIN, |chart, _| {
        for (index, (_, points)) in series.iter().enumerate() {
            let style = color(index).mix(0.7).filled();
            chart.draw_series(points.iter().map(|&point| Circle::new(point, 3, style)))?;
        }
        Ok(())
    })?;
    Ok(Figure { svg, legend: legend(series) })
}

/// One point for each name, with the name beside it.
pub(super) fn labelled(
    x: Axis,
    y: Axis,
    points: &[(&str, (f64, f64))],
) -> Result<Figure, ReportError> {
    let svg = draw(x, y, Frame::PLAIN, |chart, canvas| {
        let mut taken: Vec<(i32, i32, i32)> = Vec::new();
        for (index, &(name, point)) in points.iter().enumerate() {
            chart.draw_series([Circle::new(point, 6, color(index).filled())])?;
            let (name, (x, y)) = (shorten(name), chart.backend_coord(&point));
            let width = text_width(&name);
            let (side, anchor, left) = match x + 10 + width < WIDTH as i32 {
                true => (HPos::Left, x + 10, x + 10),
                false => (HPos::Right, x - 10, x - 10 - width),
            };
            let is_free = |row: &i32| {
                taken.iter().all(|&(l, r, y)| r < left || left + width < l || (y - row).abs() > 12)
            };
            let row = (0..8).map(|lift| y - 13 * lift).find(is_free).unwrap_or(y);
            taken.push((left, left + width, row));
            canvas.draw(&Text::new(name, (anchor, row), label_style(color(index), side)))?;
        }
        Ok(())
    })?;
    Ok(Figure { svg, legend: Vec::new() })
}

/// A row for each name: a line from least to greatest, a box of quartiles, and a ring at the mean.
pub(super) fn boxes(x: Axis, rows: &[(&str, [f64; 5], f64)]) -> Result<Figure, ReportError> {
    let names = rows.iter().map(|row| text_width(&shorten(row.0))).max().unwrap_or(0);
    let height = HEIGHT.max(60 + 24 * rows.len() as u32);
    let frame = Frame { height, left: names as u32 + 14, y_ticks: 0 };
    let y = Axis::linear("", [0.5, 0.5 - rows.len() as f64]);
    let half = (0.05 * rows.len() as f64).min(0.3);
    let svg = draw(x, y, frame, |chart, canvas| {
        for (index, &(name, [least, lower, median, upper, most], mean)) in rows.iter().enumerate() {
            let (y, color) = (-(index as f64), color(index));
            let stroke = |from, to, width| PathElement::new([from, to], color.stroke_width(width));
            let corners = [(lower, y + half), (upper, y - half)];
            chart.draw_series([
                stroke((least, y), (lower, y), 1),
                stroke((upper, y), (most, y), 1),
                stroke((most, y - half / 2.0), (most, y + half / 2.0), 1),
                stroke((least, y - half / 2.0), (least, y + half / 2.0), 1),
                stroke((median, y - half), (median, y + half), 3),
            ])?;
            chart.draw_series([Rectangle::new(corners, color.mix(0.28).filled())])?;
            let ring = [(5, color), (3, WHITE)];
            chart.draw_series(
                ring.map(|(size, fill)| Circle::new((mean, y), size, fill.filled())),
            )?;
            let place = (frame.left as i32, chart.backend_coord(&(mean, y)).1);
            canvas.draw(&Text::new(shorten(name), place, label_style(color, HPos::Right)))?;
        }
        Ok(())
    })?;
    Ok(Figure { svg, legend: Vec::new() })
}

#[derive(Clone, Copy)]
struct Frame {
    height: u32,
    left: u32,
    y_ticks: usize,
}

impl Frame {
    const PLAIN: Self = Self { height: HEIGHT, left: 66, y_ticks: 7 };
}

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Axis, Axis>>;
type Canvas<'b> = DrawingArea<SVGBackend<'b>, plotters::coord::Shift>;

/// Draws the axes, and then the content.
fn draw(
    x: Axis,
    y: Axis,
    frame: Frame,
    content: impl for<'b> FnOnce(&mut Chart<'_, 'b>, &Canvas<'b>) -> Result<(), ReportError>,
) -> Result<String, ReportError> {
    let mut svg = String::new();
    {
        let canvas = SVGBackend::with_string(&mut svg, (WIDTH, frame.height)).into_drawing_area();
        let (x_title, y_title) = (x.title.clone(), y.title.clone());
        let mut chart = ChartBuilder::on(&canvas)
            .margin(8)
            .margin_right(24)
            .x_label_area_size(42)
            .y_label_area_size(frame.left)
            .build_cartesian_2d(x, y)?;
        chart
            .configure_mesh()
            .x_desc(x_title)
            .y_desc(y_title)
            .x_labels(7)
            .y_labels(frame.y_ticks)
            .max_light_lines(0)
            .bold_line_style(GRID)
            .axis_style(GRID)
            .label_style(("sans-serif", 15, &INK))
            .draw()?;
        content(&mut chart, &canvas)?;
        canvas.present()?;
    }
    Ok(svg)
}

/// The palette, and after it the same hues ever darker.
fn color(index: usize) -> RGBColor {
    let RGBColor(red, green, blue) = PALETTE[index % PALETTE.len()];
    let darken = |part| (f64::from(part) / (1.0 + 0.7 * (index / PALETTE.len()) as f64)) as u8;
    RGBColor(darken(red), darken(green), darken(blue))
}

fn legend(series: &[Series]) -> Vec<(String, String)> {
    let entries = series.iter().zip((0..).map(color)).filter(|((name, _), _)| !name.is_empty());
    let css = |RGBColor(red, green, blue)| format!("#{red:02x}{green:02x}{blue:02x}");
    entries.map(|((name, _), color)| (name.to_string(), css(color))).collect()
}

fn label_style(color: RGBColor, side: HPos) -> TextStyle<'static> {
    ("sans-serif", 15, FontStyle::Bold).into_font().color(&color).pos(Pos::new(side, VPos::Center))
}

/// The end of a long name, which is where paths differ.
fn shorten(name: &str) -> String {
    match name.chars().count().checked_sub(25) {
        Some(excess @ 2..) => ['…'].into_iter().chain(name.chars().skip(excess)).collect(),
        _ => name.into(),
    }
}

/// An estimate, since the font is the reader's.
fn text_width(text: &str) -> i32 {
    text.chars().count() as i32 * 17 / 2
}
