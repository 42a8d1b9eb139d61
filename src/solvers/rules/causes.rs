//! Why no packing exists, in the user's words.

use itertools::Itertools;

use super::groups::Group;
use crate::problem::Instance;

/// The names that a cause lists before it counts the rest.
const NAMES: usize = 4;

/// Why no knapsack can take a required group.
pub(super) fn no_place(
    instance: &Instance,
    group: &Group,
    is_required: impl Fn(usize) -> bool,
) -> String {
    let item = group.items.iter().copied().find(|&item| is_required(item)).unwrap_or(0);
    let duty = if instance.objective().minimizes() { "must be packed" } else { "is required" };
    let subject = format!("{} {duty}", instance.item_name(item));
    if let Some(list) = group.contradicted_list() {
        let list = instance.stated_rules().apart[list].iter().copied();
        let both =
            list.filter(|item| group.items.binary_search(item).is_ok()).take(2).collect_vec();
        return format!(
            "{subject}, but {} must be both together and apart",
            names(instance, &both)
        );
    }
    let others = group.items.iter().copied().filter(|&other| other != item).collect_vec();
    let company = match others[..] {
        [] => String::new(),
        _ => format!("together with {} ", names(instance, &others)),
    };
    let lack = match group.allowed_knapsacks(instance) {
        Some(allowed) if allowed.is_empty() => "is allowed in no knapsack",
        Some(_) => "fits no knapsack that it is allowed in",
        None => "fits no knapsack",
    };
    format!("{subject}, and {company}{lack}")
}

/// The required `items` need more of a dimension than the knapsacks that may take them hold.
pub(super) fn too_heavy(
    instance: &Instance,
    items: Option<&[usize]>,
    dimension: usize,
    (need, capacity): (i64, i64),
) -> String {
    let (subject, holders) = match items {
        Some(items) => (
            format!("{} must be packed, and", names(instance, items)),
            "the knapsacks that they are allowed in",
        ),
        None if instance.objective().minimizes() => ("the items".into(), "all knapsacks together"),
        None => ("the required items".into(), "all knapsacks together"),
    };
    let Some(resource) = instance.resources().get(dimension) else {
        return format!("{subject} number {need}, but {holders} take at most {capacity} items");
    };
    let [need, capacity] = [need, capacity].map(|amount| resource.scale().format(amount));
    format!("{subject} need {need} of {}, but {holders} hold {capacity}", resource.name())
}

/// More required `items` are on one `apart` list than there are knapsacks for them.
pub(super) fn too_many_apart(instance: &Instance, items: &[usize], knapsacks: usize) -> String {
    let (names, count) = (names(instance, items), items.len());
    format!(
        "{names} must be packed and kept apart, which takes {count} knapsacks, but only \
         {knapsacks} can take them"
    )
}

/// The cause when only a bound or a whole search shows it.
pub(super) fn no_way(instance: &Instance) -> String {
    let items = if instance.objective().minimizes() { "items" } else { "required items" };
    let rules = instance.stated_rules();
    let rules = [
        ("allowed", rules.allowed.is_empty()),
        ("max_items", rules.max_items.is_empty()),
        ("together", rules.together.is_empty()),
        ("apart", rules.apart.is_empty()),
    ];
    let rules = rules.iter().filter(|rule| !rule.1).map(|rule| format!("`{}`", rule.0)).join(", ");
    let under = if rules.is_empty() { rules } else { format!(" under the rules ({rules})") };
    format!("there is no way to fit all the {items} into the knapsacks{under}")
}

/// `A`, `A and B`, or `A, B, C, D and 7 more`.
fn names(instance: &Instance, items: &[usize]) -> String {
    let mut names = items.iter().take(NAMES).map(|&item| instance.item_name(item)).collect_vec();
    if items.len() > NAMES {
        names.push(format!("{} more", items.len() - NAMES).into());
    }
    match names.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}
