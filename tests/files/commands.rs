//! `mkp generate`, `mkp solvers`, `mkp completions`, help, and solver parameters.

use mkp_rl::problem::{Family, Generator};

use crate::common::Sandbox;
use crate::{SMALL, items, parse};

#[test]
fn generate_writes_the_seeded_sequence() {
    let sandbox = Sandbox::new();
    let line = "generate --family LI --items 8 --knapsacks 2 --capacity 20 --seed 5 --count 3";
    let lines = sandbox.run(line).ok().stdout;
    let generator = Generator::new(Family::Li, 8, 2).with_capacity(20.0);
    assert_eq!(lines.lines().count(), 3);
    for (line, index) in lines.lines().zip(0..) {
        assert_eq!(items(&parse(line)), items(&generator.generate(5, index).unwrap()));
        assert_eq!(parse(line).capacities(), [20, 20]);
    }
    sandbox.run(&format!("{line} --out li.jsonl")).ok();
    assert_eq!(sandbox.read("li.jsonl"), lines);
    sandbox.run("generate --capacity -1 --out li.jsonl").fails_with(&["capacity"]);
    assert_eq!(sandbox.read("li.jsonl"), lines);
}

#[test]
fn every_listed_default_can_be_set() {
    let sandbox = Sandbox::new();
    let listing = sandbox.run("solvers").ok().stdout;
    for solver in sandbox.run("solvers --json").json_lines() {
        let name = solver["name"].as_str().unwrap();
        assert!(listing.contains(solver["purpose"].as_str().unwrap()));
        let own = sandbox.run(&format!("solvers {name}")).ok().stdout;
        let indented = own.lines().filter(|line| line.starts_with(' '));
        let sets: String =
            indented.flat_map(str::split_whitespace).flat_map(|s| [" --set ", s]).collect();
        assert_eq!(sets.is_empty(), solver["parameters"].as_object().unwrap().is_empty());
        let single = r#"{"profits": [1], "weights": [1], "capacities": [1]}"#;
        sandbox.pipe(&format!("solve - --solver {name} --iterations 5{sets}"), single).ok();
    }
}

#[test]
fn wrong_solvers_and_parameters_are_named() {
    let sandbox = Sandbox::new();
    sandbox.pipe("solve - --solver best", SMALL).fails_with(&["no solver `best`", "exact"]);
    sandbox.pipe("solve - --solver greedy --set speed=3", SMALL).fails_with(&["speed"]);
    let utf16 = "\u{feff}[greedy]\r\nspeed = 3\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    sandbox.write("notepad.toml", utf16.collect::<Vec<_>>());
    sandbox.pipe("solve - --solver greedy --config notepad.toml", SMALL).fails_with(&["`speed`"]);
}

#[test]
fn completions_know_the_flags_and_the_solvers() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Sandbox::new().run(&format!("completions {shell}")).ok().stdout;
        assert!(script.contains("capacities") && script.contains("exact"), "{shell}");
    }
}

#[test]
fn each_command_has_an_example() {
    for command in ["solve", "check", "generate", "solvers", "completions"] {
        let help = Sandbox::new().run(&format!("{command} --help")).ok().stdout;
        let (_, examples) = help.split_once("Examples:").unwrap();
        assert!(examples.contains(&format!("mkp {command}")), "{command}");
    }
}
