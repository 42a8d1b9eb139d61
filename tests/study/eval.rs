//! What `mkp eval` runs on, and what it measures.

use crate::common::{Sandbox, project_file};
use crate::{EASY, TRAP, column, mkp, timeless};

#[test]
fn measures_match_a_computation_by_hand() {
    let sandbox = Sandbox::new();
    sandbox.write("set/trap.json", TRAP);
    sandbox.write("set/easy.json", EASY);
    let summary = mkp(&sandbox, "eval set --solvers greedy --json").json();
    let (reference, greedy) = (&summary["overall"]["reference"], &summary["overall"]["solvers"][0]);
    assert_eq!((&reference["profit"], &reference["proven"]), (&6.5.into(), &2.into()));
    assert_eq!(greedy["profit"]["mean"], 5.0);
    assert_eq!(greedy["closeness"]["mean"], 85.0);
    assert_eq!(greedy["optimal_share"], 0.5);
    let ratio = greedy["profit_ratio"].as_f64().unwrap();
    assert!((ratio - (1.0 + 7.0 / 17.0) / 2.0).abs() < 1e-12);
}

#[test]
fn the_paper_suite_has_39_cells_in_three_families() {
    let summary = mkp(&Sandbox::new(), "eval --suite paper --instances 2 --json").json();
    assert_eq!(column(&summary["groups"], "instances"), [2; 39]);
    assert_eq!(column(&summary["families"], "name"), ["ri", "li", "qi"]);
    assert_eq!(summary["overall"]["reference"]["proven"], 78);
}

#[test]
fn a_cell_is_the_same_however_it_is_reached() {
    let sandbox = Sandbox::new();
    let last_group = |flags: &str| {
        let line = format!("eval --instances 5 --solvers random --iterations 9 --json {flags}");
        timeless(mkp(&sandbox, &line).json()["groups"].as_array_mut().unwrap().pop().unwrap())
    };
    let alone = last_group("--suite paper/qi-m3-c20 --threads 1");
    assert_eq!(alone, last_group("--suite paper/c20-m3 --threads 3"));
    assert_eq!(alone, last_group("--suite paper/qi-m3-c20 --solver-threads 2"));
    assert_ne!(alone, last_group("--suite paper/qi-m3-c20 --suite-seed 1"));
}

#[test]
fn files_are_grouped_by_folder_and_can_be_sampled() {
    let sandbox = Sandbox::new();
    for name in ["a/test/1", "a/test/2", "a/test/3", "b/test/1"] {
        sandbox.write(&format!("all/{name}.json"), TRAP);
    }
    sandbox.write("all/many.jsonl", [EASY; 4].join("\n"));
    let groups = mkp(&sandbox, "eval all --json").json()["groups"].take();
    assert_eq!(column(&groups, "name"), ["a/test", "b/test", "many.jsonl"]);
    assert_eq!(column(&groups, "instances"), [3, 1, 4]);
    let groups = mkp(&sandbox, "eval all --instances 2 --json").json()["groups"].take();
    assert_eq!(column(&groups, "instances"), [2, 1, 2]);
}

#[test]
fn an_unproven_reference_is_not_called_an_optimum() {
    let sandbox = Sandbox::new();
    sandbox.write("trap.json", TRAP);
    // Greedy's 7 is the best found, and the linear bound is 11.
    let table = mkp(&sandbox, "eval trap.json --solvers greedy --no-reference").ok().stdout;
    assert!(table.contains("1 unproven, 36.364% to bound") && !table.contains("(optimum)"));
    let summary = mkp(&sandbox, "eval trap.json --solvers greedy --no-reference --json").json();
    assert_eq!(summary["overall"]["solvers"][0]["optimal_share"], 0.0);
}

#[test]
fn a_solver_that_refuses_an_instance_is_not_applicable_there() {
    let sandbox = Sandbox::new();
    sandbox.write("one/trap.json", TRAP);
    sandbox.write("two/a.json", r#"{"profits":[3],"weights":[[1,2]],"capacities":[[1,2]]}"#);
    let table = mkp(&sandbox, "eval one two --solvers dpt").ok().stdout;
    assert!(table.contains("n/a") && table.contains("not applicable to 1 of 2"), "{table}");
}

#[test]
fn repeated_runs_have_the_seeds_of_solve_and_go_out_as_csv() {
    let sandbox = Sandbox::new();
    mkp(&sandbox, "generate --family li --items 30 --knapsacks 2 --capacity 20 --out a.json").ok();
    let flags = "--csv all.csv --csv-runs runs.csv --csv-tests tests.csv --iterations 3 --seed 5";
    let line = format!("eval a.json --solvers random,greedy --runs 4 {flags}");
    let table = mkp(&sandbox, &line).ok().stdout;
    assert!(table.contains("95% interval") && table.contains("random vs greedy"), "{table}");

    let field = |file: &str, row: usize, name: &str| {
        let mut reader = csv::Reader::from_path(sandbox.path(file)).unwrap();
        let place = reader.headers().unwrap().iter().position(|title| title == name).unwrap();
        reader.records().nth(row).unwrap().unwrap()[place].parse::<f64>().unwrap()
    };
    let profits = [0, 1, 2, 3].map(|row| field("runs.csv", row, "profit"));
    let alone = mkp(&sandbox, "solve a.json --solver random --iterations 3 --seed 7 --json").json();
    assert_eq!(alone["profit"], profits[2]);
    assert_eq!(field("all.csv", 0, "runs_max"), profits.into_iter().fold(0.0, f64::max));
    assert!(field("all.csv", 0, "similarity") < 1.0 && field("all.csv", 1, "similarity") == 1.0);
    assert!(field("tests.csv", 0, "welch_statistic") < 0.0);
}

#[test]
fn instances_with_nothing_to_gain_are_solved_optimally() {
    let sandbox = Sandbox::new();
    sandbox.write("set/none.json", r#"{"profits": [], "weights": [], "capacities": [3]}"#);
    sandbox.write("set/heavy.json", r#"{"profits": [1], "weights": [9], "capacities": [0]}"#);
    let line = "eval set --solvers greedy,random --runs 2 --report page.html --json";
    let greedy = mkp(&sandbox, line).json()["overall"]["solvers"][0].take();
    assert_eq!(greedy["closeness"]["mean"], 100.0);
    assert_eq!(greedy["optimal_share"], 1.0);
    assert!(!sandbox.read("page.html").contains("NaN"));
}

#[test]
fn mistakes_are_named_before_any_work() {
    let sandbox = Sandbox::new();
    mkp(&sandbox, "eval --suite papers").fails_with(&["no suite `papers`", "pomo"]);
    mkp(&sandbox, "eval --suite paper/m4").fails_with(&["no cell matches", "ri-m1-c10"]);
    mkp(&sandbox, "eval --suite paper --solvers gredy").fails_with(&["no solver `gredy`"]);
    mkp(&sandbox, "eval --suite paper --shard 3/2").fails_with(&["K/N"]);
    mkp(&sandbox, "eval --suite paper --csv no/such.csv").fails_with(&["folder does not exist"]);
    mkp(&sandbox, "eval --suite paper --runs 10000").fails_with(&["exceed the limit"]);
    assert!(!sandbox.path("cache").exists());
}

#[test]
fn a_model_takes_the_place_of_the_shipped_policy() {
    let sandbox = Sandbox::new();
    std::fs::copy(project_file("checkpoints/policy.safetensors"), sandbox.path("mine")).unwrap();
    let solvers = |flags: &str| {
        let line = format!("eval --suite paper/qi-m3-c20 --instances 5 --json {flags}");
        mkp(&sandbox, &line).json()["overall"]["solvers"].take()
    };
    let (shipped, own) = (solvers(""), solvers("--model mine --device cpu"));
    assert_eq!(column(&shipped, "solver"), ["policy", "greedy"]);
    assert_eq!(column(&own, "solver"), ["mine", "greedy"]);
    assert_eq!(own[0]["profit"], shipped[0]["profit"]);
    mkp(&sandbox, "eval --suite paper --model absent").fails_with(&["absent"]);
}
