//! TOML settings: `key=value` overrides, and errors that name the wrong key.

use serde::Serialize;
use serde::de::DeserializeOwned;
use toml::{Table, Value};

/// Applies one `dotted.key=value` override. A value that is not valid TOML is taken as a string.
pub(crate) fn apply_override(table: &mut Table, assignment: &str) -> Result<(), String> {
    let (key, text) = assignment
        .split_once('=')
        .ok_or_else(|| format!("`{assignment}` has no value; write it as key=value"))?;
    let text = text.trim();
    let value = text.parse().unwrap_or_else(|_| Value::from(text));
    set(table, key.trim(), value)
}

/// Sets a dotted key, and makes the sections on the way.
pub(crate) fn set(table: &mut Table, key: &str, value: Value) -> Result<(), String> {
    let Some((section, rest)) = key.split_once('.') else {
        table.insert(key.to_owned(), value);
        return Ok(());
    };
    match table.entry(section).or_insert_with(|| Table::new().into()) {
        Value::Table(inner) => set(inner, rest, value),
        Value::Array(list) => {
            set_in_list(list, rest, &value).map_err(|cause| format!("`{section}`: {cause}"))
        }
        _ => Err(format!("cannot set `{key}`: `{section}` is not a section")),
    }
}

/// In a list of sections, `1.key` sets the key of the second, and `key` that of all.
fn set_in_list(list: &mut [Value], key: &str, value: &Value) -> Result<(), String> {
    let numbered =
        key.split_once('.').and_then(|(index, rest)| Some((index.parse::<usize>().ok()?, rest)));
    let (sections, key) = match numbered {
        Some((index, rest)) => (
            list.get_mut(index..=index)
                .ok_or(format!("there is no entry {index}, counted from 0"))?,
            rest,
        ),
        None => (list, key),
    };
    sections.iter_mut().try_for_each(|section| {
        set(section.as_table_mut().ok_or("it is not a section")?, key, value.clone())
    })
}

/// Reads settings from a table. The error names the key at fault.
pub(crate) fn from_table<T: DeserializeOwned>(table: Table) -> Result<T, String> {
    serde_path_to_error::deserialize(table).map_err(|error| {
        let cause = error.inner().message().trim_end();
        match error.path().to_string().as_str() {
            "." => cause.to_owned(),
            key => format!("`{key}`: {cause}"),
        }
    })
}

/// A value without the quotes of a string.
pub(crate) fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

/// The default parameters of a solver or a rule.
pub(crate) fn defaults<P: Default + Serialize>() -> Table {
    Table::try_from(P::default()).unwrap_or_default()
}

/// Each value as `dotted.key=value`.
pub(crate) fn assignments(table: &Table) -> Vec<String> {
    leaves(table).into_iter().map(|(key, value)| format!("{key}={}", plain(&value))).collect()
}

/// The values of nested tables, under dotted keys.
pub(crate) fn leaves(table: &Table) -> Vec<(String, Value)> {
    let below = |(key, value): (&String, &Value)| match value {
        Value::Table(inner) => {
            leaves(inner).into_iter().map(|(rest, leaf)| (format!("{key}.{rest}"), leaf)).collect()
        }
        _ => vec![(key.clone(), value.clone())],
    };
    table.iter().flat_map(below).collect()
}
