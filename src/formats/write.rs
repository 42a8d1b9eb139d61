//! Instances as JSON, with every amount exact and in the user's units.

use std::borrow::Cow;

use serde::ser::Error as _;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::draft::default_resource_name;
use crate::problem::{Constraints, Instance, Objective, Resource, Scale};

/// A scaled integer that `serde_json` writes as an exact decimal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Amount(pub i64, pub Scale);

impl Serialize for Amount {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self(amount, Scale::WHOLE) => serializer.serialize_i64(amount),
            Self(amount, scale) => RawValue::from_string(scale.format(amount))
                .map_err(S::Error::custom)?
                .serialize(serializer),
        }
    }
}

/// The weights or the capacities: a number each with one resource, and an array with several.
struct Amounts<'a>(&'a [Resource], fn(&Resource) -> &[i64]);

impl Serialize for Amounts<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(resources, list) = *self;
        let amount = |resource, index| Amount(list(resource)[index], Resource::scale(resource));
        let indices = 0..list(&resources[0]).len();
        match resources {
            [only] => serializer.collect_seq(indices.map(|index| amount(only, index))),
            _ => serializer.collect_seq(indices.map(|index| {
                resources.iter().map(|resource| amount(resource, index)).collect::<Vec<_>>()
            })),
        }
    }
}

#[derive(Serialize)]
struct Rules<'a> {
    #[serde(flatten)]
    constraints: &'a Constraints,
    #[serde(skip_serializing_if = "Option::is_none")]
    classes: Option<Vec<Option<&'a str>>>,
}

#[derive(Serialize)]
struct Fields<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    profits: Vec<Amount>,
    weights: Amounts<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    capacities: Option<Amounts<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    knapsacks: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kerf: Option<Amount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    costs: Option<Vec<Amount>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rules: Option<Rules<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minimize: Option<Objective>,
    #[serde(skip_serializing_if = "Option::is_none")]
    item_names: Option<Vec<Cow<'a, str>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    knapsack_names: Option<Vec<Cow<'a, str>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    resource_names: Option<Vec<&'a str>>,
}

/// An instance as one line of JSON, which [`read`](super::read) reads back.
///
/// It has the lowest version that holds it, and the first goes without saying.
pub fn to_json(instance: &Instance) -> String {
    let resources = instance.resources();
    let is_named = |(index, resource): (usize, &Resource)| {
        resource.name() != default_resource_name(index, resources.len())
    };
    let amounts = |list: &[i64], scale| list.iter().map(|&amount| Amount(amount, scale)).collect();
    let fields = Fields {
        version: match instance.extension() {
            Some(_) => Some(3),
            None => (!instance.is_plain() || instance.costs().is_some()).then_some(2),
        },
        name: instance.name(),
        profits: amounts(instance.profits(), instance.profit_scale()),
        weights: Amounts(resources, Resource::weights),
        capacities: instance.has_limits().then_some(Amounts(resources, Resource::capacities)),
        knapsacks: (!instance.has_limits()).then(|| instance.knapsack_count()),
        kerf: (instance.kerf() > 0).then(|| Amount(instance.kerf(), resources[0].scale())),
        costs: instance.costs().map(|costs| amounts(costs, instance.cost_scale())),
        rules: Some(Rules {
            constraints: instance.constraints(),
            classes: instance.class_labels(),
        })
        .filter(|rules| !rules.constraints.is_empty() || rules.classes.is_some()),
        minimize: Some(instance.objective()).filter(|objective| objective.minimizes()),
        item_names: given_names(instance.item_count(), |item| instance.item_name(item)),
        knapsack_names: given_names(instance.knapsack_count(), |k| instance.knapsack_name(k)),
        resource_names: (resources.iter().enumerate().any(is_named))
            .then(|| resources.iter().map(Resource::name).collect()),
    };
    serde_json::to_string(&fields).expect("strings and decimals are valid JSON")
}

/// All names, unless each is only a number: an instance lends the names that it was given.
fn given_names<'a>(
    count: usize,
    name: impl Fn(usize) -> Cow<'a, str>,
) -> Option<Vec<Cow<'a, str>>> {
    let any_given = (0..count).any(|index| matches!(name(index), Cow::Borrowed(_)));
    any_given.then(|| (0..count).map(name).collect())
}
