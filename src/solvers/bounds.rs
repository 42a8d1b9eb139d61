//! Upper bounds on the optimum.

use super::order::by_efficiency;
use crate::problem::{Instance, Resource};

/// The linear bound: all knapsacks pooled into one, and the last item cut to fit. With several
/// resources it is the least such bound of any one resource.
pub fn linear(instance: &Instance) -> i64 {
    let bounds = instance.resources().iter().map(|resource| dantzig(instance.profits(), resource));
    bounds.min().unwrap_or(0)
}

fn dantzig(profits: &[i64], resource: &Resource) -> i64 {
    let largest = resource.capacities().iter().copied().max().unwrap_or(-1);
    let mut room: i64 = resource.capacities().iter().sum();
    let mut bound = 0;
    for item in by_efficiency(profits, resource.weights()) {
        let (profit, weight) = (profits[item], resource.weights()[item]);
        if weight > largest {
            continue;
        }
        if weight > room {
            return bound + (i128::from(profit) * i128::from(room) / i128::from(weight)) as i64;
        }
        room -= weight;
        bound += profit;
    }
    bound
}
