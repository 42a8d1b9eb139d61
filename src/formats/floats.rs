//! Instances from floats in memory.

use super::decimal::Decimal;
use super::draft::Draft;
use super::{Input, Knapsacks, Notes, Parsed, ReadError, ReadSettings};

/// Every whole number below this is a float.
const EXACT_INTEGERS: f64 = (1_u64 << 53) as f64;

/// The instance of these amounts, with one list of weights and one of capacities per resource.
/// Each float stands for its shortest decimal, as if it had been written to a file.
///
/// ```
/// let input = mkp_rl::formats::from_floats(&[1.0, 1.0], &[vec![0.1, 0.2]], &[vec![0.3]])?;
/// assert_eq!(input.instances[0].weights(), [1, 2]);
/// assert_eq!(input.instances[0].capacities(), [3]);
/// # Ok::<(), mkp_rl::formats::ReadError>(())
/// ```
pub fn from_floats(
    profits: &[f64],
    weights: &[Vec<f64>],
    capacities: &[Vec<f64>],
) -> Result<Input, ReadError> {
    let read = || {
        let each = |lists: &[Vec<f64>]| -> Parsed<_> {
            lists.iter().map(|list| decimals(list, str::parse)).collect()
        };
        let draft = Draft {
            profits: Some(decimals(profits, Decimal::signed)?),
            weights: each(weights)?,
            knapsacks: Some(Knapsacks { capacities: each(capacities)?, ..Knapsacks::default() }),
            ..Draft::default()
        };
        let mut notes = Notes::new();
        let instances = vec![draft.finish(&ReadSettings::default(), &mut notes)?];
        Ok(Input { instances, readings: vec![None], ..Input::default() }.with_notes(notes))
    };
    read().map_err(ReadError::about("input"))
}

fn decimals(floats: &[f64], parse: fn(&str) -> Parsed<Decimal>) -> Parsed<Vec<Decimal>> {
    let mut decimals = Vec::with_capacity(floats.len());
    for &float in floats {
        let is_whole = float < EXACT_INTEGERS && float as u64 as f64 == float;
        // JSON's writer of shortest decimals is several times quicker than the standard one.
        decimals.push(match serde_json::Number::from_f64(float) {
            _ if is_whole => Decimal::new(float as u64, 0),
            Some(number) => parse(&number.to_string())?,
            None => return Err(format!("{float} is not a finite number")),
        });
    }
    Ok(decimals)
}
