//! The HTML pages.

use crate::common::Sandbox;
use crate::{TRAP, mkp};

const MARKUP: &str = "<img src=x onerror=alert(1)>";

#[track_caller]
fn assert_inert(page: &str) {
    assert!(page.contains("&lt;img src=x") && !page.contains("<img"));
    let page = page.replace(r#"xmlns="http://www.w3.org/2000/svg""#, "");
    for fetch in ["http:", "https:", "<script", "<link", "url(", "@import"] {
        assert!(!page.contains(fetch), "{fetch}");
    }
}

#[test]
fn an_evaluation_page_has_every_picture() {
    let sandbox = Sandbox::new();
    let flags = "--instances 8 --solvers exact,greedy --runs 2 --report page.html --json";
    let summary = mkp(&sandbox, &format!("eval --suite paper/m3-c10 {flags}")).json();
    let page = sandbox.read("page.html");
    assert_eq!(page.matches("<svg").count(), 3);
    let closeness = summary["groups"][2]["solvers"][1]["closeness"]["mean"].as_f64().unwrap();
    assert!(page.contains(&format!("%)\">{closeness:.2}<")), "a coloured cell of the heat map");
    let lead = summary["overall"]["comparisons"][0]["difference"].as_f64().unwrap();
    for difference in [lead, -lead] {
        assert!(page.contains(&format!("%)\">{difference:+.3}<small>p ")), "a significant pair");
    }
}

#[test]
#[cfg(unix)]
fn names_of_folders_and_instances_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write(&format!("all/{MARKUP}/=SUM(1).json"), TRAP);
    sandbox.write(&format!("all/other/{MARKUP}.json"), TRAP);
    sandbox.write("best.csv", format!("name,best\n{MARKUP},99"));
    mkp(&sandbox, "eval all --best-known best.csv --report page.html --csv-runs runs.csv").ok();
    assert_inert(&sandbox.read("page.html"));
    assert!(sandbox.read("runs.csv").contains(",'=SUM(1),"));
}

#[test]
fn a_packing_page_shows_loads_and_leftovers_with_names_as_text() {
    let sandbox = Sandbox::new();
    let rows = format!("name,profit,weight\n{MARKUP},5,5\n\"a \"\" onclick=x\",5,4\nanvil,7,7\n");
    sandbox.write("items.csv", rows);
    mkp(&sandbox, "solve items.csv --capacities 10 --solver exact --report page.html").ok();
    let page = sandbox.read("page.html");
    assert!(page.contains("weight 9 of 10") && page.contains("<td>anvil</td>"));
    assert!(!page.contains("\" onclick"));
    assert_inert(&page);
}
