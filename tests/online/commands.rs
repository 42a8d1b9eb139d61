//! `solve --online`, `eval --online` and `export`.

use crate::common::Sandbox;

const DAY: &str = r#"{"profits": [1, 9, 9], "weights": [6, 5, 5], "capacities": [10]}"#;

#[test]
fn the_bound_and_the_status_refer_to_hindsight() {
    let sandbox = Sandbox::new();
    sandbox.write("day.json", DAY);
    let answer = sandbox.run("solve day.json --online --solver first-fit --json").json();
    assert_eq!((&answer["profit"], &answer["upper_bound"]), (&1.into(), &18.into()));
    assert_eq!(answer["status"], "feasible");
    let bins = sandbox.run(
        "solve day.json --online --capacities nx10 --minimize knapsacks --solver best-fit --json",
    );
    assert_eq!(bins.json()["status"], "optimal");
}

#[test]
fn what_cannot_be_kept_online_is_refused_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("day.json", DAY);
    for (rule, name) in
        [(r#"{"together": [[0, 1]]}"#, "`together`"), (r#"{"required": [1]}"#, "`required`")]
    {
        sandbox
            .write("rule.json", DAY.replace('}', &format!(r#", "version": 2, "rules": {rule}}}"#)));
        sandbox.run("solve rule.json --online").fails_with(&[name]);
    }
    sandbox
        .run("solve day.json --online --capacities nx10@2 --minimize cost")
        .fails_with(&["cost"]);
    sandbox
        .run("solve day.json --online --solver sum-of-squares")
        .fails_with(&["fewest knapsacks"]);
    sandbox.run("solve day.json --online --solver auto").fails_with(&["bid-price"]);
    sandbox.run("solve day.json --solver first-fit").fails_with(&["--online"]);
    sandbox.run("solve day.json --history day.json").fails_with(&["--online"]);
    sandbox
        .run("solve day.json --online --capacities 1x10 --minimize knapsacks")
        .fails_with(&["no knapsack was left"]);
}

#[test]
fn a_model_for_another_job_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("day.json", DAY);
    for model in ["shipped", "shipped-online", "shipped-online-bins"] {
        sandbox.run(&format!("export {model} --out {model}.safetensors")).ok();
    }
    sandbox.run("solve day.json --online --model shipped-online").ok();
    sandbox.run("solve day.json --model shipped-online").fails_with(&["pass --online"]);
    sandbox
        .run("solve day.json --online --model shipped")
        .fails_with(&["all items known", "mkp train online"]);
    sandbox
        .run("place --capacities 10 --model shipped-online-bins")
        .fails_with(&["fewest knapsacks"]);
}

/// After many items that earn 9, the one that earns 1 is not worth its room.
#[test]
fn a_history_informs_the_first_decision() {
    let sandbox = Sandbox::new();
    sandbox.write("day.json", DAY);
    sandbox.write("past.jsonl", [&DAY.replace("[1, 9", "[9, 9")[..]; 40].join("\n"));
    for solver in ["policy", "bid-price", "consensus"] {
        let answer = sandbox
            .run(&format!("solve day.json --online --solver {solver} --history past.jsonl --json"));
        assert_eq!(answer.json()["status"], "optimal", "{solver}");
    }
}

#[test]
fn an_evaluation_has_the_policy_the_rules_and_a_page() {
    let sandbox = Sandbox::new();
    sandbox.run("generate --family weak --items 20 --knapsacks 3 --count 4 --out days.jsonl").ok();
    let run = sandbox.run("eval days.jsonl --online --no-cache --report page.html").ok();
    for text in [run.stdout, sandbox.read("page.html")] {
        assert!(
            ["policy", "bid-price", "best-fit", "first-fit"].iter().all(|name| text.contains(name)),
            "{text}"
        );
        assert!(!text.contains("sum-of-squares"));
    }
}
