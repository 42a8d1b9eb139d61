//! What `mkp solve` prints and writes.

use std::io::{BufRead, BufReader};

use serde_json::json;

use crate::SMALL;
use crate::common::{Run, Sandbox, project_file};

#[test]
fn the_json_line_has_exact_numbers_in_the_users_units() {
    let instance =
        r#"{"profits": [0.1, 0.2, 9007199254740993], "weights": [1, 1, 1], "capacities": [3]}"#;
    let run = Sandbox::new().pipe("solve - --solver exact --json", instance).ok();
    let start = concat!(
        r#"{"name":"stdin","solver":"exact","profit":9007199254740993.3,"assignment":[0,0,0],"#,
        r#""upper_bound":9007199254740993.3,"optimal":true,"all_packed":true,"seconds":"#
    );
    assert!(run.stdout.starts_with(start), "{run:?}");
    assert_eq!(run.stderr, "", "there is no progress line without a terminal");
}

#[test]
fn the_listing_shows_each_knapsack_and_the_leftovers() {
    let table = "name,weight,value,qty\ntent,4.5,9,1\npeg,0.25,1,2\nanvil,50,3,1";
    let run = Sandbox::new().pipe("solve - --solver exact --capacities pack=5,pocket=0.1", table);
    let expected = "\
stdin: 4 items, 2 knapsacks
Size: `weight` (no unit); quantity: `qty`, which multiplies 3 rows into 4 items

pack: 3 items, profit 11, weight 5 of 5
  item     profit  weight
  tent          9     4.5
  2 x peg       1    0.25

pocket: 0 items, profit 0, weight 0 of 0.1

Left out: 1 item, profit 3, weight 50
  item     profit  weight
  anvil         3      50

Not all items fit: 3 of 4 are packed.
Profit 11 by exact in ";
    assert!(run.stdout.starts_with(expected), "{}", run.stdout);
    assert!(run.stdout.ends_with(": optimal\n"));
}

#[test]
fn an_unproven_packing_ends_with_its_gap() {
    let instance = r#"{"profits": [3, 5, 5], "weights": [2, 5, 5], "capacities": [10]}"#;
    let run = Sandbox::new().pipe("solve - --solver greedy", instance).ok();
    assert!(run.stdout.contains("Profit 8 by greedy"), "{run:?}");
    assert!(run.stdout.ends_with(": bound 11, gap 27.27%\n"), "{run:?}");
}

#[test]
fn names_stay_text_in_every_output() {
    let sandbox = Sandbox::new();
    let table = "name,weight,value\n=SUM(A1),1,1\n@cmd,1,1\n\u{1b}[2J<script>,1,1";
    let line = "solve - --solver exact --capacities +van=5 --out out.csv --report out.html";
    assert!(!sandbox.pipe(line, table).ok().stdout.contains('\u{1b}'));
    let start = "item,name,knapsack,profit,weight\n1,'=SUM(A1),'+van,1,1\n2,'@cmd,'+van,1,1\n";
    assert!(sandbox.read("out.csv").starts_with(start));
    let page = sandbox.read("out.html");
    assert!(page.contains("+van") && !page.contains("[2J<script>"));
}

#[test]
fn flags_that_would_lose_work_or_have_no_effect_are_refused_before_solving() {
    let sandbox = Sandbox::new();
    sandbox.write("small.json", SMALL);
    for (flag, cause) in [
        ("--out ./small.json", "would be overwritten"),
        ("--report nowhere/page.html", "cannot write nowhere/page.html"),
        ("--set pso.particles=5", "the solver is `exact`"),
        ("--out packing.xlsx", ".csv"),
        ("--model model.safetensors", "`exact` takes no model"),
    ] {
        let run = sandbox.run(&format!("solve small.json --solver exact {flag}"));
        assert_eq!(run.fails_with(&[cause]).stdout, "");
    }
    assert_eq!(sandbox.read("small.json"), SMALL);
}

#[test]
fn a_closed_pipe_is_no_error_and_loses_no_file() {
    let sandbox = Sandbox::new();
    sandbox.write("many.jsonl", format!("{SMALL}\n").repeat(2000));
    let args = ["solve", "many.jsonl", "--solver", "greedy", "--out", "out.jsonl"];
    let mut child = sandbox.command(args).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(Run::from(child.wait_with_output().unwrap()).ok().stderr, "");
    assert_eq!(sandbox.read("out.jsonl").lines().count(), 2000);
}

#[test]
#[cfg(unix)]
fn ctrl_c_prints_the_best_packing_so_far() {
    let sandbox = Sandbox::new();
    let large = sandbox.run("generate --items 500 --knapsacks 20").ok().stdout;
    let trivial = r#"{"profits": [1], "weights": [1], "capacities": [1]}"#;
    sandbox.write("two.jsonl", format!("{trivial}\n{large}"));
    let line = "solve two.jsonl --solver random --time-limit 2 --json --out out.jsonl";
    let mut child = sandbox.command(line.split(' ')).spawn().unwrap();
    // The first answer shows that the handler is in place and the second search is next.
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    answers.next().unwrap().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(200));
    let mut kill = std::process::Command::new("sh");
    assert!(kill.args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    let answer: serde_json::Value =
        serde_json::from_str(&answers.next().unwrap().unwrap()).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(answer["note"].as_str().unwrap().contains("interrupted"), "{answer}");
    assert!(answer["profit"].as_i64() > Some(0));
    sandbox.run("check two.jsonl out.jsonl").ok();
}

#[test]
fn the_example_files_solve_with_the_default_solver() {
    for (items, knapsacks, profit) in
        [("cargo.csv", "vans.csv", 10940), ("jobs.csv", "servers.csv", 425)]
    {
        let [items, knapsacks] =
            [items, knapsacks].map(|name| project_file("examples/data").join(name));
        let args = ["solve".into(), items, "--json".into(), "--capacities".into(), knapsacks];
        let line = Sandbox::new().run_args(args).json();
        assert_eq!((&line["solver"], &line["profit"]), (&json!("auto"), &json!(profit)));
    }
}
