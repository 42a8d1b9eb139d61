//! From decimals to integers on one scale.
//!
//! Scaling is exact whenever the totals fit. Floats printed in full, such as 0.30000000000000004,
//! often have too many places for that. They first lose their rounding noise, and then their last
//! places. Cutting weights and capacities alike keeps every packing that fits the exact amounts.

use super::decimal::Decimal;
use super::{Notes, Parsed};
use crate::problem::Scale;
use crate::problem::limits::MAX_TOTAL;

/// Amounts that must be cut anyway get totals that a float still holds exactly.
const CUT_TOTAL: i64 = 1 << 53;

/// Puts lists of the quantity `what` on the one scale that holds them all, each with room for so
/// many `copies` of it.
pub(super) fn to_integers<const N: usize>(
    what: &str,
    mut lists: [Vec<Decimal>; N],
    copies: [usize; N],
    notes: &mut Notes,
) -> Parsed<([Vec<i64>; N], Scale)> {
    let limits = |total: i64| copies.map(|copies| total / copies as i64);
    let exact = |lists: &[Vec<Decimal>; N]| scale(lists, most_places(lists), limits(MAX_TOTAL));
    if let Some(scaled) = exact(&lists) {
        return Ok(scaled);
    }
    let places = most_places(&lists);
    if lists.iter().flatten().any(|amount| amount.is_float()) {
        lists.iter_mut().flatten().for_each(|amount| *amount = amount.without_float_noise());
        if let Some(scaled) = exact(&lists) {
            notes.push(format!(
                "{what}: dropped floating-point noise, as in 0.30000000000000004 for 0.3"
            ));
            return Ok(scaled);
        }
        let cut = (1..=18).rev().find_map(|places| scale(&lists, places, limits(CUT_TOTAL)));
        if let Some((lists, scale)) =
            cut.filter(|(lists, _)| lists.iter().flatten().any(|&a| a > 0))
        {
            notes.push(format!(
                "{what}: cut to {} decimal places, since exact sums would overflow; the answer \
                 holds for the cut values",
                scale.places()
            ));
            return Ok((lists, scale));
        }
    }
    Err(overflow(what, &lists, places))
}

fn most_places(lists: &[Vec<Decimal>]) -> u32 {
    lists.iter().flatten().map(|amount| amount.places()).max().unwrap_or(0)
}

/// The lists at this many places, unless one's total is above its limit.
fn scale<const N: usize>(
    lists: &[Vec<Decimal>; N],
    places: u32,
    limits: [i64; N],
) -> Option<([Vec<i64>; N], Scale)> {
    let scale = Scale::new(places)?;
    let mut scaled = [const { Vec::new() }; N];
    for ((list, mut room), integers) in lists.iter().zip(limits).zip(&mut scaled) {
        integers.reserve_exact(list.len());
        for amount in list {
            let integer = amount.scaled(places).filter(|&integer| integer <= room)?;
            room -= integer;
            integers.push(integer);
        }
    }
    Some((scaled, scale))
}

fn overflow(what: &str, lists: &[Vec<Decimal>], places: u32) -> String {
    let totals = lists.iter().map(|list| list.iter().map(|amount| amount.to_f64()).sum::<f64>());
    let (list, total) = totals.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    let what = if list == 0 { what.to_owned() } else { format!("{what} capacity") };
    let limit = MAX_TOTAL as f64;
    match Scale::new(places) {
        _ if total >= limit || places == 0 => format!(
            "the total {what} would overflow: it is {total:.3e}, and the limit is {limit:e}; use \
             larger units"
        ),
        Some(scale) => format!(
            "the total {what} would overflow: it is {total:.3e}, and with {places} decimal places \
             the limit is {:e}; use fewer decimals",
            scale.to_f64(MAX_TOTAL)
        ),
        None => format!("{what} would overflow the limit of 18 decimal places; use smaller units"),
    }
}
