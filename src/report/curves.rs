//! The page of a training run's learning curves.

use itertools::Itertools;
use minijinja::context;
use minijinja::value::Serde;

use super::axis::Axis;
use super::{ReportError, chart, render};
use crate::eval::mean;

/// The most points in a line. Longer series are averaged down to this.
const POINTS: usize = 250;

/// A page of `facts` and line charts. Series named `chart/line` share a chart.
pub(crate) fn curves(
    title: &str,
    facts: &[(String, String)],
    x_label: &str,
    series: &[(String, Vec<(f64, f64)>)],
) -> Result<String, ReportError> {
    let lines = series.iter().map(|(name, points)| {
        let (chart, line) = name.split_once('/').unwrap_or((name, ""));
        (chart, (line, thin(points)))
    });
    let lines = lines.filter(|(_, (_, points))| !points.is_empty()).collect_vec();
    let charts = lines.iter().map(|(chart, _)| *chart).unique().map(|name| {
        let own = lines.iter().filter(|line| line.0 == name).map(|line| line.1.clone());
        let own = own.collect_vec();
        let points = own.iter().flat_map(|(_, points)| points);
        let x = Axis::linear(x_label, points.clone().map(|point| point.0));
        let y = Axis::linear("", points.map(|point| point.1));
        Ok((name.replace('_', " "), chart::lines(x, y, &own)?))
    });
    let charts = charts.collect::<Result<Vec<_>, ReportError>>()?;
    render("curves.html", title, context! { facts => Serde(facts), charts => Serde(charts) })
}

fn thin(points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let finite = points.iter().filter(|(x, y)| x.abs() < 1e300 && y.abs() < 1e300).collect_vec();
    let chunks = finite.chunks(finite.len().div_ceil(POINTS).max(1));
    let centre = |chunk: &[&(f64, f64)]| {
        mean(chunk.iter().map(|point| point.0)).zip(mean(chunk.iter().map(|point| point.1)))
    };
    chunks.filter_map(centre).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_series_still_make_a_small_page() {
        let long = (0..100_000).map(|step| (f64::from(step), f64::from(step).sin())).collect();
        let series = [
            ("loss/<long>".to_owned(), long),
            ("loss/broken".to_owned(), vec![(0.0, f64::NAN), (1.0, f64::INFINITY), (2.0, 1.0)]),
            ("flat".to_owned(), vec![(0.0, 1e-4), (1.0, 1e-4 + 1e-20)]),
            ("single".to_owned(), vec![(0.0, 0.0)]),
            ("empty".to_owned(), vec![]),
        ];
        let page = curves("run", &[], "steps", &series).unwrap();
        assert_eq!(page.matches("<svg").count(), 3);
        assert!(page.contains("&lt;long&gt;") && !page.contains("NaN"));
        assert!(page.len() < 50_000, "{} bytes", page.len());
    }
}
