//! Solvers' parameters, from a file and from assignments.

use std::path::Path;

use toml::{Table, Value};

use super::{CatalogError, find, online};
use crate::{formats, settings};

/// Parameters for one solver or several. Each solver takes its own, and passes over the others'.
#[derive(Clone, Debug, Default)]
pub struct Parameters {
    /// A section per solver.
    sections: Table,
    assignments: Vec<String>,
}

impl Parameters {
    /// Reads a TOML file with one section per solver.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, CatalogError> {
        let path = path.as_ref();
        let malformed = |cause| CatalogError::Malformed(format!("{}: {cause}", path.display()));
        let sections = formats::read_text(path)?.parse::<Table>().map_err(malformed)?;
        Ok(Self { sections, assignments: Vec::new() })
    }

    /// Adds `solver.key=value`, or `key=value` for whichever solver is built. The value is TOML, or
    /// a bare word. A later assignment replaces an earlier one, and the file's.
    #[must_use]
    pub fn with(mut self, assignment: impl Into<String>) -> Self {
        self.assignments.push(assignment.into());
        self
    }

    /// Refuses an assignment that names another solver than the only one to be built.
    pub(crate) fn are_for(&self, name: &str) -> Result<(), CatalogError> {
        let mut named = self.assignments.iter().filter_map(|assignment| named_solver(assignment));
        named.find(|&other| other != name).map_or(Ok(()), |other| {
            let cause =
                format!("--set names `{other}`, but the solver is `{name}`; pass --solver {other}");
            Err(CatalogError::Malformed(cause))
        })
    }

    /// The parameters of one solver.
    pub(super) fn of(&self, solver: &str) -> Result<Table, CatalogError> {
        let mut sections = self.sections.clone();
        for assignment in &self.assignments {
            let full = match named_solver(assignment) {
                Some(_) => assignment.clone(),
                None => format!("{solver}.{assignment}"),
            };
            settings::apply_override(&mut sections, &full).map_err(CatalogError::Malformed)?;
        }
        let mut parameters = Table::new();
        for (section, value) in sections {
            known(&section)?;
            let Value::Table(table) = value else {
                let cause =
                    format!("`{section}` must be a section of parameters, as in [{section}]");
                return Err(CatalogError::Malformed(cause));
            };
            if section == solver {
                parameters = table;
            }
        }
        Ok(parameters)
    }
}

/// The solver that an assignment names, as `pso.particles=20` does.
fn named_solver(assignment: &str) -> Option<&str> {
    let (section, _) = assignment.split('=').next()?.split_once('.')?;
    known(section).is_ok().then_some(section)
}

fn known(solver: &str) -> Result<(), CatalogError> {
    if online::names().any(|name| name == solver) { Ok(()) } else { find(solver).map(drop) }
}
