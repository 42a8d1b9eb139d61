//! Capacities from a list or from a table.

use mkp_rl::formats::{ReadError, Reader};
use mkp_rl::problem::Instance;

use crate::common::Sandbox;
use crate::{SMALL, only, shown};

const PARCELS: &str = "name,Weight (kg),price,value\na,2,30,5\nb,3,10,6";

/// Each knapsack as `name capacity...`.
fn knapsacks(instance: &Instance) -> Vec<String> {
    let knapsack = |k: usize| {
        let limits = instance.resources().iter().map(|r| shown(&r.capacities()[k..=k], r.scale()));
        format!("{} {}", instance.knapsack_name(k), limits.collect::<Vec<_>>().join(" "))
    };
    (0..instance.knapsack_count()).map(knapsack).collect()
}

fn with_table(knapsacks: &str, items: &str) -> Result<Instance, ReadError> {
    let sandbox = Sandbox::new();
    let reader = Reader::default().with_knapsack_table(sandbox.write("k.csv", knapsacks))?;
    Ok(reader.parse(items.as_bytes())?.remove(0))
}

#[test]
fn a_list_has_counts_and_names() {
    let reader = Reader::default().with_capacities("7.5, van=2x100,box=3").unwrap();
    assert_eq!(
        knapsacks(&only(&reader, SMALL)),
        ["knapsack 1 7.5", "van 1 100", "van 2 100", "box 3"]
    );
}

#[test]
fn a_bad_list_is_refused() {
    let sandbox = Sandbox::new();
    for (list, cause) in [
        ("10,-5", "negative"),
        ("10,,5", "missing"),
        ("1,000", "commas separate knapsacks"),
        ("2.5x10", "COUNTxCAPACITY"),
        ("1:2,3", "same number of capacities"),
        ("1:2", "--weight weight,price"),
        ("vans.csv", "cannot read vans.csv"),
    ] {
        let line = format!("solve - --solver exact --capacities {list}");
        sandbox.pipe(&line, PARCELS).fails_with(&[cause]);
    }
}

#[test]
fn a_table_names_and_counts_its_knapsacks() {
    for table in [
        "Van,Capacity,Count\nblue,10.5,1\nred,7,2",
        "Fleet\nQty;Max weight (kg);Cost;Name\n1;10,5;900;blue\n2;7;500;red",
        "name,weight,quantity\nblue,10.5,1\nred,7,2",
        "name,weight,payload,quantity\nblue,2000,10.5,1\nred,1500,7,2",
    ] {
        for items in [PARCELS, SMALL] {
            let instance = with_table(table, items).unwrap();
            assert_eq!(knapsacks(&instance), ["blue 10.5", "red 1 7", "red 2 7"], "{table}");
        }
    }
}

#[test]
fn each_limit_of_a_table_becomes_a_resource() {
    let parcels = with_table("bin,budget,capacity\nA,35,10", PARCELS).unwrap();
    assert_eq!(knapsacks(&parcels), ["A 35 10"]);
    assert_eq!(parcels.resources()[0].weights(), [30, 10]);
    assert_eq!(parcels.resources()[1].weights(), [2, 3]);

    let jobs = "job,RAM (GB),CPU,zone,value\na,16,2,west,1";
    let jobs = with_table("server,cpu,max ram,zone\nbig,8,64,east", jobs).unwrap();
    assert_eq!(knapsacks(&jobs), ["big 8 64"]);
    assert_eq!(jobs.resources()[1].name(), "RAM (GB)");
}

#[test]
fn a_limit_is_never_dropped_or_taken_in_the_wrong_unit() {
    for (table, cause) in [
        ("bin,max weight,max volume\nA,10,4", "`max volume` matches no column"),
        ("bin,capacity (mm)\nA,5000", "the items are in kg and the capacities in mm"),
        ("bin,colour\nA,red", "no column limits `Weight (kg)`"),
        ("bin,capacity\nA,5\nB,", "knapsacks: row 3, column 2 (`capacity`): the value is missing"),
    ] {
        let error = with_table(table, PARCELS).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_table_of_knapsacks_may_lie_among_the_item_tables() {
    let sandbox = Sandbox::new();
    sandbox.write("days/monday.csv", PARCELS);
    sandbox.write("days/vans.csv", "van,capacity\nblue,4");
    let run = sandbox.run("solve days --capacities days/vans.csv --solver exact --json");
    assert_eq!(run.json()["profit"], 6);
}
