//! Evaluations under rules, and where less is better.

use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::{TRAP, column, mkp};

/// Two knapsacks hold it all, as 5 + 3 + 2 and 4 + 4 + 2. The cheapest two cost 2.5.
const PARTS: &str = r#"{"profits": [1, 1, 1, 1, 1, 1], "weights": [5, 4, 4, 3, 2, 2],
    "capacities": [10, 10, 10, 10], "costs": [4, 1, 1.5, 9]}"#;

fn trap_with(rules: &str) -> String {
    TRAP.replace('}', &format!(r#", "rules": {rules}}}"#))
}

#[test]
fn the_cache_tells_rules_objectives_and_costs_apart() {
    let sandbox = Sandbox::new();
    let reference = |instance: &str, flags: &str, field: &str| {
        sandbox.write("a.json", instance);
        let line = format!("eval a.json --solvers exact --json {flags}");
        let [first, again] =
            [(); 2].map(|()| mkp(&sandbox, &line).json()["overall"]["reference"].take());
        assert_eq!((&first["cached"], &again["cached"]), (&json!(0), &json!(1)), "{instance}");
        assert_eq!((&again[field], &again["proven"]), (&first[field], &first["proven"]));
        first[field].clone()
    };
    assert_eq!(reference(TRAP, "", "profit"), 10.0);
    assert_eq!(reference(&trap_with(r#"{"required": [0]}"#), "", "profit"), 7.0);
    assert_eq!(reference(&trap_with(r#"{"apart": [[0, 1]]}"#), "", "profit"), 10.0);
    assert_eq!(reference(&trap_with(r#"{"together": [[0, 1]]}"#), "", "profit"), 5.0);
    assert_eq!(reference(&trap_with(r#"{"required": [0, 1]}"#), "", "infeasible"), 1);
    assert_eq!(reference(PARTS, "--minimize knapsacks", "minimized"), 2.0);
    assert_eq!(reference(PARTS, "--minimize cost", "minimized"), 2.5);
    assert_eq!(reference(&PARTS.replace("1.5", "1.7"), "--minimize cost", "lower_bound"), 2.7);
}

#[test]
fn under_minimize_a_lower_known_value_is_the_better_one() {
    let sandbox = Sandbox::new();
    sandbox.write("parts.json", PARTS);
    let flags = |row: &str| -> Vec<Value> {
        sandbox.write("best.csv", format!("name,best,proven,lower_bound\nparts,{row}"));
        let line = "eval parts.json --minimize knapsacks --solvers exact --best-known best.csv";
        let summary = mkp(&sandbox, &format!("{line} --json")).json();
        column(&summary["flags"], "kind").into_iter().cloned().collect()
    };
    assert!(flags("2,1,2").is_empty() && flags("2,0,1").is_empty());
    assert_eq!(flags("3,0,2"), ["above-best-known"]);
    for wrong in ["3,1,", "4,0,3", "1,0,"] {
        assert_eq!(flags(wrong), ["contradiction"], "{wrong}");
    }
}

#[test]
fn tables_and_the_page_name_what_is_minimized() {
    let sandbox = Sandbox::new();
    sandbox.write("parts.json", PARTS);
    let outputs = "--runs 2 --report page.html --csv-runs runs.csv";
    let line = format!("eval parts.json --minimize cost --solvers exact,mthm {outputs}");
    let table = mkp(&sandbox, &line).ok().stdout;
    assert!(table.contains(" cost |") && table.contains("2.500") && table.contains("Cost by run"));
    assert!(!table.contains("ratio") && table.contains("mthm is not applicable"), "{table}");
    assert!(sandbox.read("page.html").contains("Cost by run"));
    assert!(sandbox.read("runs.csv").ends_with(",optimal,2.5,2.5,2.5\n"));
}

#[test]
fn an_instance_without_a_packing_is_counted_and_left_out_of_the_means() {
    let sandbox = Sandbox::new();
    sandbox.write("set/impossible.json", trap_with(r#"{"required": [0, 1]}"#));
    sandbox.write("set/possible.json", trap_with(r#"{"required": [0]}"#));
    let overall = mkp(&sandbox, "eval set --solvers exact --json").json()["overall"].take();
    let (reference, exact) = (&overall["reference"], &overall["solvers"][0]);
    assert_eq!((&reference["proven"], &reference["infeasible"]), (&json!(1), &json!(1)));
    assert_eq!(
        (&exact["profit"]["mean"], &exact["closeness"]["mean"]),
        (&json!(7.0), &json!(100.0))
    );

    let line = "eval set/impossible.json --solvers exact --report page.html --csv-runs runs.csv";
    let table = mkp(&sandbox, line).ok().stdout;
    assert!(
        table.contains("(no packing)") && table.contains("proven that there is none"),
        "{table}"
    );
    assert!(sandbox.read("runs.csv").contains("infeasible"));

    sandbox.write("best.csv", "name,best\nimpossible,12");
    let table = mkp(&sandbox, "eval set --solvers exact --best-known best.csv").ok().stdout;
    assert!(table.contains("contradiction on impossible") && table.contains("there is no packing"));
}

#[test]
fn the_resources_suite_has_three_families_and_claims_no_optimum_without_a_proof() {
    let sandbox = Sandbox::new();
    let line = "eval --suite resources --instances 1 --solvers greedy --no-reference";
    let summary = mkp(&sandbox, &format!("{line} --report page.html --json")).json();
    assert_eq!(column(&summary["families"], "name"), ["machines", "vectors", "chu-beasley"]);
    let page = sandbox.read("page.html");
    assert!(page.contains("percent of the best found") && !page.contains("of the optimum"));

    let drawn =
        mkp(&sandbox, "generate --family vectors --items 4 --knapsacks 2 --resources 7").json();
    assert_eq!(drawn["name"], "vectors-n4-m2-d7-s0-0");
    assert_eq!(drawn["weights"][0].as_array().unwrap().len(), 7);
}

#[test]
fn folders_of_item_and_knapsack_tables_are_one_group() {
    let sandbox = Sandbox::new();
    for (day, capacity) in [("monday", 10), ("tuesday", 6)] {
        sandbox.write(&format!("week/{day}/items.csv"), "profit,weight\n7,6\n5,5\n5,5");
        sandbox.write(&format!("week/{day}/knapsacks.csv"), format!("capacity\n{capacity}"));
    }
    let groups = mkp(&sandbox, "eval week --solvers greedy --json").json()["groups"].take();
    assert_eq!(column(&groups, "name"), ["week"]);
    assert_eq!(groups[0]["reference"]["profit"], 8.5);
    mkp(&sandbox, "eval week --csv week/monday/knapsacks.csv").fails_with(&["is an input"]);
    mkp(&sandbox, "eval --suite parcels --minimize cost").fails_with(&["--minimize", "suite"]);
}
