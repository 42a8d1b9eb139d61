//! The field `rules` of an instance.

use serde_json::Value;
use serde_json::value::RawValue;

use super::values::Object;
use crate::formats::Parsed;
use crate::formats::names::quote;
use crate::problem::Constraints;

pub(super) struct Rules {
    pub constraints: Constraints,
    pub classes: Vec<Option<String>>,
}

impl Rules {
    pub fn parse(rules: &RawValue) -> Parsed<Self> {
        let fields = Object::parse(rules.get()).map_err(|cause| format!("`rules`: {cause}"))?.0;
        let mut map = serde_json::Map::new();
        for (key, value) in fields {
            let value = serde_json::from_str(value.get()).map_err(|error| error.to_string())?;
            let value = Option::unwrap_or(value, Value::Array(Vec::new()));
            if map.insert(key.to_string(), value).is_some() {
                return Err(format!("`rules` has {} twice; join the two", quote(&key)));
            }
        }
        let classes = map.shift_remove("classes").map_or(Ok(Vec::new()), classes)?;
        let constraints =
            serde_path_to_error::deserialize(Value::Object(map)).map_err(|error| {
                let cause = error.inner().to_string().replace("usize", "a whole number from 0");
                format!(
                    "`rules.{}`: {}",
                    error.path(),
                    cause.replace("`apart`", "`apart`, `classes`")
                )
            })?;
        Ok(Self { constraints, classes })
    }
}

fn classes(list: Value) -> Parsed<Vec<Option<String>>> {
    const EXPECTED: &str = "`rules.classes` must have a name, a number or null for each item";
    let Value::Array(labels) = list else { return Err(EXPECTED.into()) };
    let classes = labels.into_iter().map(|label| match label {
        Value::Null => Ok(None),
        Value::String(name) => Ok(Some(name).filter(|name| !name.is_empty())),
        Value::Number(number) => Ok(Some(number.to_string())),
        other => Err(format!("{EXPECTED}, not {}", quote(&other.to_string()))),
    });
    classes.collect()
}
