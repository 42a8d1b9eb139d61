//! Inputs that trip other solvers. Each has its right answer under `auto`, `exact` and `policy`,
//! and makes no other solver fail.

use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::solver_names;

const RIGHT: [&str; 3] = ["auto", "exact", "policy"];

fn case(name: &str, profits: Value, weights: Value, capacities: Value, optimum: i64) -> Value {
    json!({
        "name": name, "profits": profits, "weights": weights, "capacities": capacities,
        "optimum": optimum,
    })
}

fn cases() -> Vec<Value> {
    let tera = 1_000_000_000_000_i64;
    let (fifty, twenty): (Vec<i64>, Vec<i64>) = ((1..=50).collect(), (1..=20).collect());
    let repeated: Vec<_> = (0..52).map(|item| [3, 5, 7, 10][item % 4]).collect();
    let large_and_small = [twenty.clone(), vec![21; 20]].concat();
    vec![
        case("two roomy knapsacks", json!([1, 1]), json!([1, 1]), json!([2, 2]), 2),
        case("all fit in one", json!([4, 5, 6]), json!([1, 2, 3]), json!([100, 1]), 15),
        case("all fit in the only one", json!([4, 5, 6]), json!([1, 2, 3]), json!([6]), 15),
        case("nothing fits", json!([4, 5]), json!([8, 9]), json!([7, 7]), 0),
        case("nothing fits the only one", json!([4, 5]), json!([8, 9]), json!([7]), 0),
        case("no items", json!([]), json!([]), json!([5]), 0),
        case("no knapsacks", json!([1, 1]), json!([0, 1]), json!([]), 0),
        case("zero weight", json!([4, 5]), json!([0, 9]), json!([3]), 4),
        case("zero profit", json!([0, 5]), json!([3, 3]), json!([3]), 5),
        case("only zeros", json!([0, 0]), json!([0, 0]), json!([0, 0]), 0),
        case("zero capacity", json!([4, 5, 2]), json!([1, 2, 0]), json!([0, 3]), 11),
        case("zero weight and capacity", json!([4, 5]), json!([0, 2]), json!([0]), 4),
        case("tenths", json!([1, 1]), json!([0.1, 0.2]), json!([0.3]), 2),
        case("weight equals capacity", json!([7]), json!([10]), json!([10]), 7),
        case("20 knapsacks", json!(large_and_small), json!(large_and_small), json!(twenty), 210),
        case("1,000 knapsacks", json!(fifty), json!(fifty), json!(vec![40; 1000]), 820),
        // The 39 lightest weigh 195, and a fortieth would bring that to 205.
        case("repeated weights", json!(vec![1; 52]), json!(repeated), json!(vec![51; 4]), 39),
        case(
            "tera",
            json!([5, 6, 1]),
            json!([tera - 1, tera, tera + 1]),
            json!([tera, tera - 1]),
            11,
        ),
        case(
            "tera, one knapsack",
            json!([5, 6, 1]),
            json!([tera - 1, tera, 2]),
            json!([2 * tera]),
            11,
        ),
    ]
}

/// The checked answers to `cases`.
fn answers(sandbox: &Sandbox, cases: &[Value], flags: &str) -> Vec<Value> {
    sandbox.write("cases.json", json!(cases).to_string());
    let run = sandbox.run(&format!("solve cases.json --json {flags}"));
    assert!(run.status.success(), "{flags}: {}", run.stderr);
    sandbox.pipe("check cases.json -", &run.stdout).ok();
    run.json_lines()
}

#[test]
fn the_main_solvers_give_the_right_answers() {
    let (sandbox, cases) = (Sandbox::new(), cases());
    for solver in RIGHT {
        // The limit only keeps a hopeless search from hanging the test.
        let answers = answers(&sandbox, &cases, &format!("--solver {solver} --time-limit 20"));
        for (case, answer) in cases.iter().zip(answers) {
            assert_eq!(answer["profit"], case["optimum"], "{answer}");
            assert!(solver == "policy" || answer["optimal"] == true, "{answer}");
        }
    }
}

#[test]
fn no_other_solver_fails() {
    let sandbox = Sandbox::new();
    let names = solver_names(&sandbox);
    for solver in names.iter().filter(|name| !RIGHT.contains(&name.as_str())) {
        let cases = cases();
        let answers = answers(&sandbox, &cases, &format!("--solver {solver} --iterations 20"));
        for (case, answer) in cases.iter().zip(answers) {
            let optimum = case["optimum"].as_i64();
            assert!(answer["profit"].as_i64() <= optimum, "{answer}");
            assert!(answer["upper_bound"].as_i64() >= optimum, "{answer}");
        }
    }
}

#[test]
fn the_main_solvers_tell_whether_everything_fits() {
    for solver in RIGHT {
        for (capacities, fits) in [("10,5", true), ("10,4", false)] {
            for worth in ["count", "weight"] {
                let line = format!(
                    "solve - --json --solver {solver} --capacities {capacities} --maximize {worth}"
                );
                let answer = Sandbox::new().pipe(&line, "name,weight\na,6\nb,4\nc,5").json();
                assert_eq!(answer["all_packed"], fits, "{line}");
            }
        }
    }
}
