use mkp_rl::train::Config;

use crate::common::Sandbox;

fn error(text: &str, overrides: &[&str]) -> String {
    Config::from_toml(text, overrides).unwrap_err().to_string()
}

fn resolved(text: &str, overrides: &[&str]) -> toml::Table {
    Config::from_toml(text, overrides).unwrap().to_toml().parse().unwrap()
}

#[test]
fn errors_name_the_key_and_the_value() {
    for (assignment, parts) in [
        ("a3c.discont=0.9", &["discont", "discount"][..]),
        ("optimizer.kind=adamw", &["optimizer.kind", "adamw", "rmsprop"]),
        ("workers=many", &["workers", "many"]),
        ("workers=0", &["workers", "not 0"]),
        ("a3c.discount=nan", &["a3c.discount", "NaN"]),
        ("problem.family=zi", &["family", "zi"]),
        ("problem.items=99999999999", &["problem.items", "99999999999"]),
        ("a3c.update_interval=5", &["whole episodes"]),
        ("seed", &["key=value"]),
    ] {
        let message = error("", &[assignment]);
        assert!(parts.iter().all(|part| message.contains(part)), "{assignment}: {message}");
    }
    assert!(error("version = 2\nfuture = 1", &[]).contains("upgrade"));
    assert!(error("workers = 1\n[a3c", &[]).contains("line 2"));
}

#[test]
fn all_wrong_values_are_reported_at_once() {
    let message = error("workers = 0\n[a3c]\ngae_lambda = 2", &[]);
    assert!(message.contains("`workers`") && message.contains("`a3c.gae_lambda`"), "{message}");
}

#[test]
fn a_budget_override_replaces_the_budget() {
    let config = resolved("[budget]\nseconds = 5", &["budget.steps=10"]);
    assert_eq!(config["budget"].as_table(), Some(&toml::toml! { steps = 10 }));
}

#[test]
fn an_override_reaches_one_source_or_all() {
    let config =
        resolved("[[problem]]\n[[problem]]", &["problem.items=9", "problem.1.items=[7, 8]"]);
    let items = |index: usize| config["problem"][index]["items"].to_string();
    assert_eq!([items(0), items(1)], ["[9]", "[7, 8]"]);
}

#[test]
fn every_built_in_config_is_valid_and_survives_being_resolved() {
    let sandbox = Sandbox::new();
    let listing = sandbox.run("config").ok().stdout;
    assert!(listing.contains("quick"));
    for name in listing.lines().filter_map(|line| line.split(' ').next()) {
        let config =
            Config::from_toml(&sandbox.run(&format!("config {name}")).ok().stdout, &["seed=3"])
                .unwrap();
        assert_eq!(Config::from_toml(&config.to_toml(), &["seed=3"]).unwrap(), config);
    }
}

#[test]
fn a_run_too_large_for_memory_is_refused_before_it_starts() {
    let sandbox = Sandbox::new();
    sandbox.run("train quick --set problem.items=2000000 --out run").fails_with(&["1 GiB"]);
    sandbox.run("train paper --set problem.items=5000 --out run").fails_with(&["4096 items"]);
    assert!(!sandbox.path("run").exists());
}
