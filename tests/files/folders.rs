//! Folders in which tables of items have their tables of knapsacks beside them.

use mkp_rl::formats::read;

use crate::common::Sandbox;

/// Each instance as `name capacity`. A file with a number holds a knapsack of that size.
fn instances(files: &[(&str, Option<u32>)]) -> Vec<String> {
    let sandbox = Sandbox::new();
    for (name, capacity) in files {
        let vans = capacity.map(|capacity| format!("id,capacity\nk,{capacity}"));
        sandbox.write(&format!("set/{name}"), vans.as_deref().unwrap_or("id,value,weight\na,3,1"));
    }
    let instances = read(sandbox.path("set")).unwrap();
    instances.iter().map(|one| format!("{} {}", one.name().unwrap(), one.capacities()[0])).collect()
}

#[test]
fn items_take_the_knapsacks_beside_them() {
    let nested = [
        ("p0/items.csv", None),
        ("p0/knapsacks.csv", Some(4)),
        ("p1/items.csv", None),
        ("p1/k.csv", Some(5)),
    ];
    assert_eq!(instances(&nested), ["p0 4", "p1 5"]);
    let flat = [
        ("items1.csv", None),
        ("bins1.csv", Some(4)),
        ("items2.csv", None),
        ("bins2.csv", Some(5)),
    ];
    assert_eq!(instances(&flat), ["items1 4", "items2 5"]);
    let parallel = [
        ("items/a.csv", None),
        ("vans/a.csv", Some(4)),
        ("items/b.csv", None),
        ("vans/b.csv", Some(5)),
    ];
    assert_eq!(instances(&parallel), ["a 4", "b 5"]);
    let shared = [("may/monday.csv", None), ("tuesday.csv", None), ("fleet.csv", Some(4))];
    assert_eq!(instances(&shared), ["monday 4", "tuesday 4"]);
}

#[test]
fn items_never_take_the_knapsacks_of_others() {
    let sandbox = Sandbox::new();
    sandbox.write("set/a_items.csv", "value,weight\n3,1");
    sandbox.write("set/a_knapsacks.csv", "capacity\n4");
    sandbox.write("set/b_items.csv", "value,weight\n3,1");
    let error = read(sandbox.path("set")).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("b_items.csv: there are no capacities; give them as in --capacities")
    );
    let advice = error.without_flags();
    assert!(advice.contains("beside the items") && !advice.contains("--"), "{advice}");
    assert_eq!(
        sandbox.run("solve set --capacities 5 --solver greedy --json").json_lines().len(),
        2
    );
}
