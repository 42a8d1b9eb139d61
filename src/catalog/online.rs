//! The methods of online packing.

use itertools::Itertools;

use super::{CatalogError, Parameters};
use crate::online::Online;
use crate::online::rules::RULES;
use crate::policy::Model;

/// The named method of online packing: `policy` or a [rule](Online::rule). Without a model, the
/// policy is the shipped one.
pub fn online(
    name: &str,
    parameters: &Parameters,
    model: Option<Model>,
) -> Result<Online, CatalogError> {
    let Some(solver) = names().find(|&known| known == name) else {
        let choices = format!("{} when items arrive one by one", names().join(", "));
        return Err(CatalogError::Unknown { name: name.into(), choices });
    };
    let (table, wrong) =
        (parameters.of(solver)?, |cause| CatalogError::Parameter { solver, cause });
    match (solver, model) {
        ("policy", model) => match table.keys().next() {
            Some(key) => Err(wrong(format!("online it has no parameter `{key}`, nor any other"))),
            None => Ok(model.map_or_else(Online::policy, Online::trained)),
        },
        (_, Some(_)) => Err(CatalogError::TakesNoModel { solver }),
        (_, None) => Online::rule_with(solver, table).map_err(|error| wrong(error.to_string())),
    }
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    ["policy"].into_iter().chain(RULES.iter().map(|rule| rule.name))
}
