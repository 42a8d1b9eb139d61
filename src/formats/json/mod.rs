//! Instances in JSON: one object, one per line, or an array of them.

mod lists;
mod records;
mod rules;
mod unread;
mod values;

use serde_json::value::RawValue;

use super::draft::Draft;
use super::names::quote;
use super::table::{Capacities, Sheet, with_given};
use super::{Notes, Parsed, ReadSettings};
use crate::problem::Objective;
use records::Records;
use rules::Rules;
use values::{Object, has_objects, text_of};
pub(super) use values::{for_each_entry, for_each_object, is_json, require_version};

/// The newest version of the instance format. The second added costs, rules and `minimize`, and
/// the third the kerf, classes and the load.
const VERSION: u64 = 3;

/// Calls `visit` with each instance of a file. The `given` knapsacks replace its own.
pub(super) fn read(
    text: &str,
    given: Option<&Capacities>,
    settings: &ReadSettings,
    notes: &mut Notes,
    mut visit: impl FnMut(Draft, &mut Notes) -> Parsed<()>,
) -> Parsed<()> {
    if let Some(sizes) = records::bare_sizes(text) {
        return visit(Records::of(sizes)?.read(given, settings, notes)?, notes);
    }
    // The first object shows whether the file is one table of items.
    let (mut table, mut is_first) = (None, true);
    for_each_object(text, |object| {
        let is_alone = is_first && object.len() == text.trim().len();
        let object = Object::parse(object)?;
        let has_table = is_alone && object.0.iter().any(|(_, value)| has_objects(value));
        if std::mem::take(&mut is_first) && !has_table && records::is_item(&object) {
            require_version(object.get(&["version"])?, VERSION)?;
            table = Some(Records::default());
        }
        if let Some(table) = &mut table {
            return table.add(&object);
        }
        require_version(object.get(&["version"])?, VERSION)?;
        let objective = objective(&object, notes)?;
        let is_split = settings.objective().or(objective) == Some(Objective::Load);
        let counted = is_split.then(|| records::counted_knapsacks(&object)).transpose()?.flatten();
        let given = given.or(counted.as_ref());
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
        match records::knapsack_list(&object)? {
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
    if let Some(objective) = serde_json::from_str(what).ok().filter(|&o| Objective::minimizes(o)) {
        return Ok(Some(objective));
    }
    let cause = format!("`minimize` is `knapsacks`, `cost` or `load`, not {}", quote(what));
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
        let Rules { constraints, classes } = Rules::parse(rules)?;
        if !draft.classes.is_empty() && !classes.is_empty() {
            return Err("both `rules` and --class give classes; keep one".into());
        }
        draft.constraints = constraints;
        draft.classes.extend(classes);
    }
    draft.kerf = object.get(&["kerf"])?.map(text_of);
    unread::warn(object, &draft, notes);
    Ok(draft)
}
