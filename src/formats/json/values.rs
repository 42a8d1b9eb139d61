//! Walking JSON without building a tree. Numbers are taken from their text, never through a float.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer as _, Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::formats::Parsed;
use crate::formats::names::quote;

/// Whether text starts as JSON does, and not as a heading such as `[kg]`. JSON below a comment
/// counts, so that its error is about the comment.
pub(crate) fn is_json(text: &str) -> bool {
    let is_comment = |line: &str| ["//", "#", "```"].iter().any(|mark| line.starts_with(mark));
    let mut lines = text.lines().map(str::trim_start);
    let start = lines.find(|line| !line.is_empty() && !is_comment(line)).unwrap_or_default();
    let in_array = start.strip_prefix('[').map(str::trim_start);
    start.starts_with('{') || in_array.is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
}

/// Calls `visit` with each object of a file, and adds the object's line to an error.
pub(crate) fn for_each_object<'a>(
    text: &'a str,
    mut visit: impl FnMut(&'a str) -> Parsed<()>,
) -> Parsed<()> {
    let mut visit = |value: &'a RawValue| {
        let json = value.get();
        let result = match json.starts_with('{') {
            true => visit(json),
            false => Err(format!("expected an object in braces, not {}", quote(json))),
        };
        result.map_err(|cause| match json.len() == text.trim().len() {
            true => cause,
            false => {
                let before = &text[..json.as_ptr().addr() - text.as_ptr().addr()];
                format!("line {}: {cause}", before.matches('\n').count() + 1)
            }
        })
    };
    for value in serde_json::Deserializer::from_str(text).into_iter() {
        for_each_entry(value.map_err(|error| syntax_error(text, &error))?, &mut visit)?;
    }
    Ok(())
}

/// The fields of an object, in order.
pub(super) struct Object<'a>(pub Vec<(Cow<'a, str>, &'a RawValue)>);

impl<'a> Object<'a> {
    pub fn parse(text: &'a str) -> Parsed<Self> {
        #[derive(Deserialize)]
        struct Key<'a>(#[serde(borrow)] Cow<'a, str>);
        struct Fields;

        impl<'a> Visitor<'a> for Fields {
            type Value = Object<'a>;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("an object in braces")
            }

            fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Object<'a>, A::Error> {
                let mut fields = Vec::new();
                while let Some((Key(key), value)) = map.next_entry()? {
                    fields.push((key, value));
                }
                Ok(Object(fields))
            }
        }

        let object = serde_json::Deserializer::from_str(text).deserialize_map(Fields);
        object.map_err(|_| format!("expected an object in braces, not {}", quote(text)))
    }

    /// The field with one of these names, unless it is null. Failing that, case does not matter.
    pub fn get(&self, names: &[&str]) -> Parsed<Option<&'a RawValue>> {
        for same in [str::eq, str::eq_ignore_ascii_case] {
            let mut found =
                self.0.iter().filter(|(key, _)| names.iter().any(|name| same(key, name)));
            match (found.next(), found.next()) {
                (None, _) => {}
                (Some(&(_, value)), None) => return Ok((value.get() != "null").then_some(value)),
                _ => return Err(format!("duplicate field `{}`; keep one", names[0])),
            }
        }
        Ok(None)
    }
}

/// Refuses a version above `newest`. An absent one is 1.
pub(crate) fn require_version(version: Option<&RawValue>, newest: u64) -> Parsed<()> {
    let Some(text) = version.map(text_of) else { return Ok(()) };
    match text.trim_end_matches(".0").parse::<u64>() {
        Ok(version) if version > newest => Err(format!(
            "the file has format version {version}, and this mkp reads up to {newest}; upgrade mkp"
        )),
        Ok(1..) => Ok(()),
        _ => Err(format!("`version` must be a whole number from 1, not {}", quote(&text))),
    }
}

/// Whether a value is an array of objects.
pub(super) fn has_objects(value: &RawValue) -> bool {
    value.get().strip_prefix('[').is_some_and(|entries| entries.trim_start().starts_with('{'))
}

/// A string's content, nothing for `null`, and any other value as it is written.
pub(super) fn text_of(value: &RawValue) -> String {
    match value.get() {
        "null" => String::new(),
        json if json.starts_with('"') => serde_json::from_str(json).unwrap_or_else(|_| json.into()),
        json => json.into(),
    }
}

/// Visits an array's entries without collecting them. Any other value is its own only entry.
pub(crate) fn for_each_entry<'a>(
    value: &'a RawValue,
    mut visit: impl FnMut(&'a RawValue) -> Parsed<()>,
) -> Parsed<()> {
    struct Entries<F>(F);

    impl<'a, F: FnMut(&'a RawValue) -> bool> Visitor<'a> for Entries<F> {
        type Value = ();

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("an array")
        }

        fn visit_seq<A: SeqAccess<'a>>(mut self, mut entries: A) -> Result<(), A::Error> {
            while let Some(entry) = entries.next_element()? {
                if !self.0(entry) {
                    return Err(A::Error::custom("stopped"));
                }
            }
            Ok(())
        }
    }

    if !value.get().starts_with('[') {
        return visit(value);
    }
    let mut result = Ok(());
    let entries = Entries(|entry| {
        result = visit(entry);
        result.is_ok()
    });
    let walked = serde_json::Deserializer::from_str(value.get()).deserialize_seq(entries);
    result.and(walked.map_err(|error| error.to_string()))
}

/// Says what is wrong with text that is not JSON. Python writes `NaN` and `Infinity` into it.
fn syntax_error(text: &str, error: &serde_json::Error) -> String {
    let (line, column) = (error.line(), error.column());
    let content = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
    let (before, rest) = content.split_at(content.floor_char_boundary(column.saturating_sub(1)));
    match ["NaN", "Infinity"].iter().find(|word| rest.starts_with(**word)) {
        Some(word) => {
            let field = before.rsplit('"').nth(1).map(|field| format!(" in {}", quote(field)));
            let field = field.unwrap_or_default();
            format!("line {line}, column {column}: `{word}`{field} is not a finite number")
        }
        None if error.is_eof() => format!("the JSON ends early, at line {line}; is it cut short?"),
        None => format!("this is not valid JSON: {error}, near {}", quote(rest)),
    }
}
