//! A packing as a line of JSON.

use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::{Claim, Stated};
use crate::formats::Parsed;
use crate::formats::json::{for_each_entry, for_each_object, require_version};
use crate::formats::names::quote;
use crate::formats::within_limit;
use crate::problem::Solution;
use crate::problem::limits::MAX_ITEMS;

/// The newest version of the packing format.
const VERSION: u64 = 1;

#[derive(Deserialize)]
struct Fields<'a> {
    #[serde(borrow)]
    version: Option<&'a RawValue>,
    #[serde(default, deserialize_with = "even_if_null")]
    assignment: Option<&'a RawValue>,
    profit: Option<&'a RawValue>,
    knapsacks_used: Option<&'a RawValue>,
    cost: Option<&'a RawValue>,
    load: Option<&'a RawValue>,
}

fn even_if_null<'a, D: Deserializer<'a>>(from: D) -> Result<Option<&'a RawValue>, D::Error> {
    Deserialize::deserialize(from).map(Some)
}

/// Reads `expected` objects with an `assignment`, or one bare assignment.
pub(super) fn parse(text: &str, expected: usize) -> Parsed<Vec<Claim>> {
    let mut claims = Vec::new();
    match serde_json::from_str(text) {
        Ok(array) if !text.contains('{') => {
            claims.push(Claim::bare(assignment(array)?));
        }
        _ => for_each_object(text, |object| {
            claims.push(claim(object)?);
            Ok(())
        })?,
    }
    if claims.len() != expected {
        return Err(format!("there are {} packings for {expected} instances", claims.len()));
    }
    Ok(claims)
}

fn claim(object: &str) -> Parsed<Claim> {
    let fields: Fields = serde_json::from_str(object).map_err(|error| error.to_string())?;
    require_version(fields.version, VERSION)?;
    let array = fields.assignment.ok_or("the field `assignment` is missing")?;
    Ok(Claim {
        solution: (array.get() != "null").then(|| assignment(array)).transpose()?,
        profit: stated("profit", fields.profit)?,
        knapsacks_used: stated("knapsacks_used", fields.knapsacks_used)?,
        cost: stated("cost", fields.cost)?,
        load: stated("load", fields.load)?,
    })
}

fn stated(field: &str, value: Option<&RawValue>) -> Parsed<Option<Stated>> {
    let Some(text) = value.map(RawValue::get) else { return Ok(None) };
    let number = text.parse().map_err(|cause| format!("`{field}`: {cause}"))?;
    Ok(Some(Stated(number, text.into())))
}

fn assignment(array: &RawValue) -> Parsed<Solution> {
    let mut places = Vec::new();
    for_each_entry(array, |entry| {
        let item = within_limit(places.len() + 1, MAX_ITEMS, "items")?;
        places.push(serde_json::from_str(entry.get()).map_err(|_| {
            let entry = quote(entry.get());
            format!("`assignment`, item {item}: expected a knapsack from 0 or null, not {entry}")
        })?);
        Ok(())
    })?;
    Ok(Solution::new(places))
}
