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
pub use evaluation::evaluation;
pub use packings::packings;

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
#[error(transparent)]
pub struct ReportError(Fault);

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("cannot draw a chart: {0}")]
    Chart(DrawingError),
    #[error("cannot fill in the page: {0}")]
    Template(minijinja::Error),
}

type DrawingError = plotters::drawing::DrawingAreaErrorKind<std::io::Error>;

#[doc(hidden)]
impl From<DrawingError> for ReportError {
    fn from(error: DrawingError) -> Self {
        Self(Fault::Chart(error))
    }
}

#[doc(hidden)]
impl From<minijinja::Error> for ReportError {
    fn from(error: minijinja::Error) -> Self {
        Self(Fault::Template(error))
    }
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
