//! One line of `mkp place`, and its answer.

use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::online::{Arrival, Placer};

/// Numbers stay text, so that they stay exact. An unknown field may be a misspelt rule.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object, such as {\"weight\": 4, \"profit\": 9}")]
struct Request<'a> {
    #[serde(borrow, alias = "weights", alias = "size")]
    weight: Option<&'a RawValue>,
    #[serde(borrow, alias = "value")]
    profit: Option<&'a RawValue>,
    #[serde(borrow, alias = "id")]
    name: Option<&'a RawValue>,
    allowed: Option<Vec<Number>>,
    #[serde(borrow)]
    apart: Option<&'a RawValue>,
    /// `null` records a refusal.
    #[serde(default, deserialize_with = "present")]
    knapsack: Option<Option<Number>>,
    #[serde(borrow)]
    release: Option<&'a RawValue>,
    close: Option<Number>,
}

/// The number of a knapsack.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
struct Number(usize);

impl TryFrom<Value> for Number {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        let number = value.as_u64().and_then(|number| number.try_into().ok());
        number.map(Self).ok_or_else(|| format!("a knapsack is a whole number from 0, not {value},"))
    }
}

fn present<'de, D: Deserializer<'de>>(field: D) -> Result<Option<Option<Number>>, D::Error> {
    Deserialize::deserialize(field).map(Some)
}

/// Carries out a line. The error says what is wrong with it.
pub fn answer(placer: &mut Placer, line: &[u8]) -> Result<Value, String> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii();
    if !line.starts_with(b"{") {
        return Err(r#"the line is no JSON object; write it as {"weight": 4, "profit": 9}"#.into());
    }
    let line = str::from_utf8(line).map_err(|_| "the line is not valid unicode in UTF-8")?;
    let request: Request = serde_json::from_str(line).map_err(|error| error.to_string())?;
    let Request { weight, profit, name, allowed, apart, knapsack, release, close } = request;
    let is_bare = profit.or(name).or(apart).is_none() && allowed.is_none() && knapsack.is_none();
    let outcome = match (weight, release, close) {
        (Some(weight), None, None) => {
            let name = name.map(|name| text("name", name)).transpose()?;
            let mut arrival = Arrival::new(texts("weight", weight)?);
            if let Some(profit) = profit {
                arrival = arrival.with_profit(text("profit", profit)?);
            }
            arrival = name.iter().fold(arrival, Arrival::with_name);
            if let Some(allowed) = allowed {
                arrival = arrival.allowed_in(allowed.iter().map(|number| number.0));
            }
            let labels = apart.map(|labels| texts("apart", labels)).transpose()?;
            arrival = labels.into_iter().flatten().fold(arrival, Arrival::apart);
            match knapsack.map(|place| place.map(|number| number.0)) {
                Some(knapsack) => placer.record(&arrival, knapsack).map(|()| knapsack),
                None => placer.place(&arrival),
            }
            .map(|knapsack| json!({ "knapsack": knapsack }))
        }
        (None, Some(name), None) if is_bare => {
            let name = text("release", name)?;
            placer.release(&name).map(|knapsack| json!({ "released": name, "from": knapsack }))
        }
        (None, None, Some(Number(knapsack))) if is_bare => {
            placer.close(knapsack).map(|()| json!({ "closed": knapsack }))
        }
        (None, None, None) => return Err("the line has no `weight`, `release` or `close`".into()),
        _ => return Err("`release` and `close` each take a line of their own".into()),
    };
    outcome.map_err(|error| error.to_string())
}

/// A string's content, or a number as it is written.
fn text(field: &str, value: &RawValue) -> Result<String, String> {
    match value.get().as_bytes() {
        [b'"', ..] => {
            serde_json::from_str(value.get()).map_err(|error| format!("`{field}`: {error}"))
        }
        [b'-' | b'0'..=b'9', ..] => Ok(value.get().into()),
        _ => Err(format!("`{field}` must be a number or a string")),
    }
}

/// The same for one value or for a list.
fn texts(field: &str, value: &RawValue) -> Result<Vec<String>, String> {
    let list =
        value.get().starts_with('[').then(|| serde_json::from_str(value.get()).ok()).flatten();
    list.unwrap_or_else(|| vec![value]).into_iter().map(|value| text(field, value)).collect()
}
