//! Knapsacks in unlimited supply, on jobs where listing every copy would be too much.

use std::fmt::Write;

use crate::common::Sandbox;

const FLAGS: &str =
    "--minimize cost --weight size --limit size --iterations 200 --threads 1 --json";

#[test]
fn confined_items_do_not_list_every_copy() {
    // Pairs of an item and a copy that may take it would be 900 million.
    let folder = Sandbox::new();
    folder.write("items.csv", "name,size,quantity,only\na,6,30000,small\nb,4,30000,\n");
    folder.write("kinds.csv", "name,size,cost,quantity\nsmall,10,2,any\nlarge,20,3,any\n");
    let answer =
        folder.run(&format!("solve items.csv --capacities kinds.csv --allowed only {FLAGS}"));
    let answer = answer.ok().json();
    assert_eq!((&answer["cost"], &answer["status"]), (&60_000.into(), &"optimal".into()));
}

#[test]
fn hundreds_of_kinds_share_the_limit_on_knapsacks() {
    // Each kind could take 5,000 copies. The cheapest holds one item, and the others cost more.
    let mut kinds = String::from("name,size,cost,quantity\n");
    (0..300).for_each(|kind| {
        writeln!(kinds, "k{kind},{},{},any", 1_000 + kind, 7 + kind / 10).unwrap()
    });
    let folder = Sandbox::new();
    folder.write("items.csv", "name,size,quantity\na,900,5000\n");
    folder.write("kinds.csv", kinds);
    let answer = folder.run(&format!("solve items.csv --capacities kinds.csv {FLAGS}")).ok().json();
    assert_eq!((&answer["cost"], &answer["status"]), (&35_000.into(), &"optimal".into()));
}
