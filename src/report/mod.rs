//! Self-contained HTML pages, with no scripts and nothing to fetch.
//!
//! Every name passes through the templates' escaping, or through that of plotters inside an SVG.

mod axis;
mod chart;
#[cfg(feature = "train")]
mod curves;
mod evaluation;
mod grids;
mod packings;

use minijinja::{Environment, UndefinedBehavior, Value, context};

#[cfg(feature = "train")]
pub(crate) use curves::curves;
pub(crate) use evaluation::evaluation;
pub(crate) use packings::packings;

const TEMPLATES: [(&str, &str); 6] = [
    ("style.css", include_str!("templates/style.css")),
    ("page.html", include_str!("templates/page.html")),
    ("parts.html", include_str!("templates/parts.html")),
    ("curves.html", include_str!("templates/curves.html")),
    ("evaluation.html", include_str!("templates/evaluation.html")),
    ("packings.html", include_str!("templates/packings.html")),
];

/// Why a page could not be made.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ReportError {
    #[error("cannot draw a chart: {0}")]
    Chart(#[from] plotters::drawing::DrawingAreaErrorKind<std::io::Error>),
    #[error("cannot fill in the page: {0}")]
    Template(#[from] minijinja::Error),
}

fn render(template: &str, title: &str, content: Value) -> Result<String, ReportError> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    for (name, source) in TEMPLATES {
        environment.add_template(name, source)?;
    }
    let version = env!("CARGO_PKG_VERSION");
    Ok(environment.get_template(template)?.render(context! { title, version, ..content })?)
}
