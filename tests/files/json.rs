//! Instances in JSON, and folders of them.

use mkp_rl::formats::{Reader, read, to_json};
use mkp_rl::problem::{Family, Generator, Instance};

use crate::common::Sandbox;
use crate::{SMALL, parse, parse_items, refused};

#[test]
fn lines_and_arrays_hold_several_instances() {
    let expected = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7]).unwrap();
    for text in [format!("{SMALL}\r\n\r\n{SMALL}\r\n"), format!("[\n{SMALL},\n{SMALL}\n]")] {
        let instances = Reader::default().parse(text.as_bytes()).unwrap();
        assert_eq!(instances, [expected.clone(), expected.clone()]);
    }
}

#[test]
fn names_and_several_resources_survive_a_round_trip() {
    let json = concat!(
        r#"{"name":"day 1","profits":[3,4.5],"weights":[[9,100],[7.25,250]],"#,
        r#""capacities":[[10,300]],"item_names":["a","\"b\""],"knapsack_names":["van"],"#,
        r#""resource_names":["kg","budget"]}"#
    );
    let instance = parse(json);
    assert_eq!(instance.resources()[0].weights(), [900, 725]);
    assert_eq!(instance.resources()[1].capacities(), [300]);
    assert_eq!(to_json(&instance), json);
}

#[test]
fn generated_instances_survive_a_round_trip() {
    for family in [Family::Li, Family::Uniform, Family::Weak, Family::Parcels] {
        let (items, knapsacks) = family.default_size();
        let instance = Generator::new(family, items, knapsacks).generate(1, 0).unwrap();
        assert_eq!(parse(to_json(&instance)), instance);
    }
}

#[test]
fn an_empty_list_takes_its_resources_from_the_other() {
    let no_items = parse(r#"{"profits": [], "weights": [], "capacities": [[1, 2]]}"#);
    let no_knapsacks = parse(r#"{"profits": [1], "weights": [[1, 2]], "capacities": []}"#);
    assert_eq!((no_items.resources().len(), no_knapsacks.resources().len()), (2, 2));
}

#[test]
fn unknown_fields_are_ignored_and_newer_versions_refused() {
    let with = |field: &str| SMALL.replace('{', &format!("{{{field}, "));
    assert_eq!(parse(with(r#""optimum": 15, "version": 1"#)), parse(SMALL));
    refused(with(r#""version": 4"#), &["version 4", "upgrade"]);
}

#[test]
fn given_capacities_replace_those_of_the_file() {
    assert_eq!(parse_items(SMALL).capacities(), [100]);
    assert_eq!(parse_items(r#"{"profits": [1], "weights": [1]}"#).capacities(), [100]);
}

#[test]
fn bad_values_are_refused_by_name() {
    let with = |weights: &str| format!(r#"{{"profits": [1, 1], "weights": [1, {weights}]}}"#);
    refused(with("-2"), &["`weights`, item 2", "negative"]);
    refused(with("null"), &["`weights`, item 2", "missing"]);
    refused(with("NaN"), &["`NaN` in `weights`"]);
    refused(with("\"heavy\""), &["`weights`, item 2", "`heavy` is not a number"]);
    refused(with("[1, 2]"), &["item 2", "2 values, but the first has 1"]);
    refused(with("1, 1"), &["2 profits but 3 values of weight"]);
    refused(format!("{SMALL}\n\n{}", with("-2")), &["line 3", "negative"]);
    refused(r#"{"weights": [1]}"#, &["`profits` is missing", "--maximize"]);
    refused(&SMALL[..30], &["ends early"]);
    refused(format!("// draft\n{SMALL}"), &["not valid JSON", "line 1"]);
}

#[test]
fn a_folder_is_read_in_natural_order_without_its_notes() {
    let sandbox = Sandbox::new();
    for name in ["set/a10.json", "set/a2.json", "set/b/c.txt"] {
        sandbox.write(name, SMALL);
    }
    sandbox.write("set/d.jsonl", format!("{SMALL}\n{SMALL}"));
    for name in ["set/README.md", "set/best_known.csv", "set/.hidden/x", "set/~$open.xlsx"] {
        sandbox.write(name, "not an instance");
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink(sandbox.path("set"), sandbox.path("set/b/loop")).unwrap();
    let instances = read(sandbox.path("set")).unwrap();
    let names: Vec<_> = instances.iter().filter_map(Instance::name).collect();
    assert_eq!(names, ["a2", "a10", "c", "d-1", "d-2"]);

    sandbox.write("set/e.json", "{");
    assert!(read(sandbox.path("set")).unwrap_err().to_string().contains("e.json"));
}
