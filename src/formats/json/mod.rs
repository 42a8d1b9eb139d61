//! Instances in JSON: one object, one per line, or an array of them.

mod lists;
mod records;
mod values;

use serde_json::value::RawValue;

use super::draft::Draft;
use super::names::quote;
use super::table::{Capacities, with_given};
use super::{Notes, Parsed, ReadSettings};
use crate::problem::{Constraints, Objective};
use records::Records;
use values::{Object, text_of};
pub(super) use values::{for_each_entry, for_each_object, is_json, require_version};

/// The newest version of the instance format. The second added costs, rules and `minimize`.
pub(super) const VERSION: u64 = 2;

/// Fields that are not read, although they sound as if they changed the answer.
const RULE_NAMES: [&str; 6] =
    ["required", "allowed", "max_items", "together", "apart", "constraints"];
const QUANTITY_NAMES: [&str; 5] = ["quantities", "quantity", "counts", "copies", "demands"];

/// Calls `visit` with each instance of a file. The `given` knapsacks replace its own.
pub(super) fn read(
    text: &str,
    given: Option<&Capacities>,
    settings: &ReadSettings,
    notes: &mut Notes,
    mut visit: impl FnMut(Draft, &mut Notes) -> Parsed<()>,
) -> Parsed<()> {
    // The first object shows whether the file is one table of items.
    let (mut table, mut is_first) = (None, true);
    for_each_object(text, |object| {
        let object = Object::parse(object)?;
        if std::mem::take(&mut is_first) && records::is_item(&object) {
            require_version(object.get(&["version"])?, VERSION)?;
            table = Some(Records::default());
        }
        if let Some(table) = &mut table {
            return table.add(&object);
        }
        require_version(object.get(&["version"])?, VERSION)?;
        let draft = match records::items(&object)? {
            Some(items) => records::read(&object, items, given, settings, notes)?,
            None => with_given(lists::read(&object, notes)?, given, settings, notes)?,
        };
        visit(completed(draft, &object, given.is_some(), settings, notes)?, notes)
    })?;
    table.map_or(Ok(()), |table| visit(table.read(given, settings, notes)?, notes))
}

/// Adds what an object says beside its items and knapsacks, which the user may have replaced.
fn completed(
    mut draft: Draft,
    object: &Object,
    are_replaced: bool,
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Draft> {
    // The first version ignores other fields, so there these names may mean something else.
    let is_first = require_version(object.get(&["version"])?, 1).is_ok();
    draft.name = object.get(&["name"])?.map(text_of).filter(|name| !name.is_empty());
    match object.get(&["minimize"])?.map(|what| (serde_json::from_str(what.get()), what)) {
        Some((Ok(objective @ (Objective::Knapsacks | Objective::Cost)), _)) => {
            draft.objective = objective;
        }
        Some((_, what)) if !is_first => {
            return Err(format!("`minimize` is `knapsacks` or `cost`, not {}", quote(what.get())));
        }
        _ => {}
    }
    if let Some(costs) = object.get(&["costs"])? {
        let are_needed = settings.objective().unwrap_or(draft.objective).minimizes();
        let has_own = draft.knapsacks.as_ref().is_some_and(|knapsacks| !knapsacks.costs.is_empty());
        match lists::costs(costs, draft.knapsacks.as_ref()) {
            _ if has_own => {}
            Ok(costs) => draft.costs = costs,
            Err(cause) if !are_needed && (is_first || are_replaced) => {
                notes.push(format!("not used: {cause}"))
            }
            Err(cause) => return Err(cause),
        }
    }
    if let Some(rules) = object.get(&["rules"])? {
        if !draft.constraints.is_empty() {
            return Err("both `rules` and the items' own fields state rules; keep one".into());
        }
        draft.constraints = constraints(rules)?;
    }
    for (key, _) in &object.0 {
        if RULE_NAMES.contains(&&**key) {
            notes.warn(format!("the field `{key}` is not used; a rule belongs inside `rules`"));
        } else if QUANTITY_NAMES.contains(&&**key) {
            notes.warn(format!(
                "the field `{key}` is not used; for quantities, give `items` an object per item"
            ));
        }
    }
    Ok(draft)
}

fn constraints(rules: &RawValue) -> Parsed<Constraints> {
    let fields = Object::parse(rules.get()).map_err(|cause| format!("`rules`: {cause}"))?.0;
    let mut map = serde_json::Map::new();
    for (key, value) in fields {
        let value = serde_json::from_str(value.get()).map_err(|error| error.to_string())?;
        let value = Option::unwrap_or(value, serde_json::Value::Array(Vec::new()));
        if map.insert(key.to_string(), value).is_some() {
            return Err(format!("`rules` has {} twice; join the two", quote(&key)));
        }
    }
    serde_path_to_error::deserialize(serde_json::Value::Object(map)).map_err(|error| {
        let cause = error.inner().to_string().replace("usize", "a whole number from 0");
        format!("`rules.{}`: {cause}", error.path())
    })
}
