//! A packing as a line of JSON.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::Claim;
use crate::formats::Parsed;
use crate::formats::draft::within_limit;
use crate::formats::json::{for_each_entry, for_each_object, require_version};
use crate::formats::names::quote;
use crate::problem::Solution;
use crate::problem::limits::MAX_ITEMS;

/// The newest version of the packing format.
const VERSION: u64 = 1;

#[derive(Deserialize)]
struct Fields<'a> {
    #[serde(borrow)]
    version: Option<&'a RawValue>,
    assignment: Option<&'a RawValue>,
    profit: Option<&'a RawValue>,
}

/// Reads `expected` objects with an `assignment`, or one bare assignment.
pub(super) fn parse(text: &str, expected: usize) -> Parsed<Vec<Claim>> {
    let mut claims = Vec::new();
    match serde_json::from_str(text) {
        Ok(array) if !text.contains('{') => {
            claims.push(Claim { solution: assignment(array)?, profit: None });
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
    let profit = fields.profit.map(|profit| match profit.get().parse() {
        Ok(amount) => Ok((amount, profit.get().to_owned())),
        Err(cause) => Err(format!("`profit`: {cause}")),
    });
    Ok(Claim { solution: assignment(array)?, profit: profit.transpose()? })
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
