//! Instances in JSON: one object, one per line, or an array of them.

mod lists;
mod records;
mod unread;
mod values;

use serde_json::value::RawValue;

use super::draft::Draft;
use super::names::quote;
use super::table::{Capacities, Sheet, with_given};
use super::{Notes, Parsed, ReadSettings};
use crate::problem::{Constraints, Objective};
use records::Records;
use values::{Object, text_of};
pub(super) use values::{for_each_entry, for_each_object, is_json, require_version};

/// The newest version of the instance format. The second added costs, rules and `minimize`.
pub(super) const VERSION: u64 = 2;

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
        let objective = objective(&object, notes)?;
        let mut draft = match records::items(&object)? {
            Some(items) => {
                // Which columns a table needs depends on the objective.
                let mut settings = settings.clone();
                if settings.objective().is_none() {
                    settings.minimize = objective;
                }
                records::read(&object, items, given, &settings, notes)?
            }
            None => {
                let draft = lists::read(&object, notes)?;
                let is_missing = given.is_none() && draft.knapsacks.is_none();
                let own = is_missing.then(|| records::knapsacks(&object)).transpose()?.flatten();
                with_given(draft, given.or(own.as_ref()), settings, notes)?
            }
        };
        draft.objective = objective.unwrap_or_default();
        visit(completed(draft, &object, given.is_some(), settings, notes)?, notes)
    })?;
    table.map_or(Ok(()), |table| visit(table.read(given, settings, notes)?, notes))
}

/// The table in a file of knapsacks: an object for each, alone or under `knapsacks` or the like.
pub(super) fn knapsack_table(text: &str) -> Parsed<Sheet> {
    let mut table = Records::default();
    for_each_object(text, |object| {
        let object = Object::parse(object)?;
        match object.get(records::KNAPSACKS)?.filter(|field| records::is_nested(field)) {
            Some(field) => table.add_all(field),
            None => table.add(&object),
        }
    })?;
    table.sheet()
}

/// The first version ignores other fields, so there the later ones may mean something else.
fn is_first_version(object: &Object) -> bool {
    object.get(&["version"]).is_ok_and(|version| require_version(version, 1).is_ok())
}

/// What the object says to minimize.
fn objective(object: &Object, notes: &mut Notes) -> Parsed<Option<Objective>> {
    let Some(what) = object.get(&["minimize"])?.map(RawValue::get) else { return Ok(None) };
    if let Ok(objective @ (Objective::Knapsacks | Objective::Cost)) = serde_json::from_str(what) {
        return Ok(Some(objective));
    }
    let cause = format!("`minimize` is `knapsacks` or `cost`, not {}", quote(what));
    if !is_first_version(object) {
        return Err(cause);
    } else if what != "false" {
        notes.warn(format!("not used: {cause}"));
    }
    Ok(None)
}

/// Adds what an object says beside its items and knapsacks, which the user may have replaced.
fn completed(
    mut draft: Draft,
    object: &Object,
    are_replaced: bool,
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Draft> {
    draft.name = object.get(&["name"])?.map(text_of).filter(|name| !name.is_empty());
    if let Some(costs) = object.get(&["costs"])? {
        let are_needed = settings.objective().unwrap_or(draft.objective).minimizes();
        let has_own = draft.knapsacks.as_ref().is_some_and(|knapsacks| !knapsacks.costs.is_empty());
        match lists::costs(costs, draft.knapsacks.as_ref()) {
            _ if has_own => {}
            Ok(costs) => draft.costs = costs,
            Err(cause) if !are_needed && (is_first_version(object) || are_replaced) => {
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
    unread::warn(object, &draft, notes);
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
