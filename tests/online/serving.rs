//! `mkp place`.

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::common::Sandbox;

#[test]
fn each_line_is_answered_before_the_next_is_sent() {
    let sandbox = Sandbox::new();
    let mut child =
        sandbox.command("place --capacities 2x10 --solver first-fit".split(' ')).spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    for (request, expected) in [
        (json!({"name": "a", "weight": 7, "apart": "web"}), json!({"knapsack": 0})),
        (json!({"name": "b", "weight": [1], "apart": ["web"]}), json!({"knapsack": 1})),
        (json!({"weight": 9, "knapsack": 1}), json!({"knapsack": 1})),
        (json!({"weight": 4}), json!({"knapsack": null})),
        (json!({"release": "a"}), json!({"released": "a", "from": 0})),
        (json!({"weight": 4, "allowed": [1]}), json!({"knapsack": null})),
        (json!({"weight": 4, "knapsack": null}), json!({"knapsack": null})),
        (json!({"weight": 10, "apart": "web"}), json!({"knapsack": 0})),
        (json!({"close": 0}), json!({"closed": 0})),
        (json!({"weight": 0}), json!({"knapsack": 1})),
    ] {
        writeln!(input, "{request}").unwrap();
        let mut line = String::new();
        output.read_line(&mut line).unwrap();
        assert_eq!(serde_json::from_str::<Value>(&line).unwrap(), expected, "{request}");
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

/// The good lines alone, and with a bad one before each, get the answers of `solve --online`.
#[test]
fn a_bad_line_gets_its_cause_and_changes_nothing() {
    let bad: [(&[u8], &str); 17] = [
        (b"", "no JSON object"),
        (b"[4, 9]", "no JSON object"),
        (b"{\"weight\": [1, 1, 1", "EOF"),
        (b"{\"name\": \"\xff\"}", "unicode"),
        (b"{}", "no `weight`"),
        (br#"{"weight": [1, 1], "profit": 1}"#, "2 weights"),
        (br#"{"weight": [1, -1, 1], "profit": 1}"#, "negative"),
        (br#"{"weight": [1, null, 1], "profit": 1}"#, "must be a number"),
        (br#"{"weight": [1, 1, 1], "profit": "much"}"#, "not a finite number"),
        (br#"{"weight": [1, 1, 1], "proft": 1}"#, "proft"),
        (br#"{"weight": [1, 1, 1], "profit": 1, "together": "x"}"#, "together"),
        (br#"{"weight": [1, 1, 1], "profit": 1, "allowed": [6]}"#, "no knapsack 6"),
        (br#"{"weight": [33, 1, 1], "profit": 1, "knapsack": 0}"#, "no room"),
        (br#"{"release": "nobody"}"#, "`nobody`"),
        (br#"{"close": 6}"#, "no knapsack 6"),
        (br#"{"close": -1}"#, "a whole number from 0, not -1"),
        (br#"{"close": 1, "release": "a"}"#, "line of their own"),
    ];
    let sandbox = Sandbox::new();
    let day = sandbox.run("generate --family machines --items 80 --knapsacks 6 --seed 3").json();
    sandbox.write("day.json", day.to_string());
    let mut input = Vec::new();
    for item in 0..80 {
        input.extend(bad[item % bad.len()].0);
        let good = json!({"weight": day["weights"][item], "profit": day["profits"][item]});
        input.extend(format!("\n{good}\r\n").bytes());
    }
    let answers =
        sandbox.pipe("place --capacities 6x32:128:2000 --arrivals 80", input).json_lines();
    let solved = sandbox.run("solve day.json --online --json").json();
    assert_eq!(answers.len(), 160);
    for (item, pair) in answers.chunks(2).enumerate() {
        assert!(
            pair[0]["error"].as_str().unwrap().contains(bad[item % bad.len()].1),
            "{}",
            pair[0]
        );
        assert_eq!(pair[1]["knapsack"], solved["assignment"][item]);
    }
}

#[test]
fn a_table_of_knapsacks_is_refused_with_the_remedy() {
    Sandbox::new().run("place --capacities nodes.csv").fails_with(&["a file", "as in 6x32:128"]);
}

#[test]
fn an_unlimited_supply_is_placed_as_it_is_solved() {
    let sandbox = Sandbox::new();
    for (count, least) in [(3, 1), (12, 1), (400, 20)] {
        let weights: Vec<_> =
            (0..count).map(|item| least + item * item * 37 % (4 * least + 1)).collect();
        sandbox.write("parts.json", json!({ "weights": weights }).to_string());
        let lines: String =
            weights.iter().map(|weight| format!("{{\"weight\": {weight}}}\n")).collect();
        for solver in ["policy", "sum-of-squares"] {
            let job = format!("--capacities nx150 --minimize knapsacks --solver {solver}");
            let solved = sandbox.run(&format!("solve parts.json --online --json {job}")).json();
            let placed =
                sandbox.pipe(&format!("place --arrivals {count} {job}"), &lines).json_lines();
            assert_eq!(
                Value::from_iter(placed.iter().map(|answer| answer["knapsack"].clone())),
                solved["assignment"]
            );
        }
    }
}
