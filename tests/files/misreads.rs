//! Ordinary files that are easy to misread. Each has its right answer, or a note or an error whose
//! advice leads to it.

use serde_json::json;

use crate::common::Sandbox;
use crate::inputs::{fails, fewest, load, optimal, solve, warns, with_vans};
use crate::{items, parse};

fn counted(capacities: &str, table: &str) -> mkp_rl::formats::Input {
    load(json!({"capacities": capacities, "minimize": "knapsacks"}), table).unwrap()
}

#[test]
fn a_first_row_that_reads_as_an_item_is_one() {
    let sizes = "3.4G\tphotos\n2.1G\tfilms\n1.8G\tscans";
    assert_eq!(fewest(sizes, "", "--capacities nx4.7 --weight 1 --name 2"), 2);
    let parted = "3.4 GB photos\n700 MB music\n2.1 GB films";
    assert_eq!(fewest(parted, "", "--capacities nx4.7GB --weight 1"), 2);
    let settings = json!({"capacities": "900", "maximize": "count", "weight": ["3"]});
    for first in ["a,b,3.4G", "a,b,2 kg", "a,b,1e2", "a,b,5' 6\"", "Box,Van,12", "a,b,½"] {
        let input = load(settings.clone(), format!("{first}\n{first}")).unwrap();
        assert_eq!(input.instances[0].item_count(), 2, "{first}");
    }
    assert_eq!(load(settings, "name,id,2024\na,b,5").unwrap().instances[0].weights(), [5]);
    let vans = with_vans(json!({}), "weight,value\n1,1", "10 kg\n20 kg").unwrap();
    assert_eq!(vans.instances[0].capacities(), [10, 20]);
    warns(&counted("nx9", "a,4\nname,weight\nb,5"), &["row 1 looks like an item"]);
}

#[test]
fn the_listing_says_what_was_read() {
    let listing = |table| {
        let line = "solve - --solver exact --threads 1 --capacities nx8ft --minimize knapsacks";
        Sandbox::new().pipe(line, table).ok().stdout.lines().nth(1).unwrap().to_owned()
    };
    assert_eq!(
        listing("Length (in),Qty\n29,4\n40,1"),
        "Size: `Length (in)` in inches; quantity: `Qty`, which multiplies 2 rows into 5 items"
    );
    assert_eq!(listing("size\n3"), "Size: `size` in ft; no quantity, so each row is one item");
}

#[test]
fn the_weight_of_a_whole_order_gets_a_note() {
    let rows = "O1,40,2200\nO2,12,900\nO3,75,3100\nO4,6,1500";
    let growing = "sku,qty,weight\na,40,2200\nb,12,700\nc,75,3900\nd,6,310";
    for table in [
        &format!("order_id,quantity,order_weight_kg\n{rows}"),
        &format!("id,quantity,Line weight\n{rows}"),
        &format!("shipment,quantity,kg\n{rows}"),
        growing,
    ] {
        warns(&counted("nx8000", table), &["counts for each piece", "--quantity none"]);
        assert_eq!(fewest(table, "", "--capacities nx8000 --quantity none"), 1);
    }
    for header in ["order,quantity,unit weight", "sku,quantity,weight"] {
        assert_eq!(counted("nx8000", &format!("{header}\n{rows}")).warnings, [""; 0], "{header}");
    }
}

#[test]
fn a_length_beside_a_mass_is_chosen_by_the_unit_or_named_in_a_note() {
    let cuts = "member,length_mm,qty,kg_each\nbeam,2900,4,21.5\nbrace,1100,6,4.2";
    warns(&counted("nx6000", cuts), &["pass --weight length_mm"]);
    for flags in ["nx6000 --weight length_mm", "nx6m", "nx6000mm"] {
        assert_eq!(fewest(cuts, "", &format!("--capacities {flags}")), 4, "{flags}");
    }
    assert_eq!(fewest(cuts, "", "--capacities nx60kg"), 2);
}

#[test]
fn the_only_measure_is_the_size() {
    assert_eq!(fewest("Part,Length,Qty\nleg,700,4\nrail,1100,2", "", "--capacities nx2400"), 3);
    for heading in ["Cut length", "Länge (mm)", "seconds", "time", "File size", "bytes", "RAM"] {
        let input = counted("nx9", &format!("name,{heading}\na,4"));
        assert_eq!(input.instances[0].weights(), [4], "{heading}");
    }
    assert_eq!(counted("nx9", "Values,\ntrack,duration\na,4").instances[0].weights(), [4]);
    for table in ["length,width,height\n1,2,3", "name,start time\na,9", "cpu,memory\n1,2"] {
        fails(load(json!({"capacities": "9", "maximize": "count"}), table), &["no weight column"]);
    }
}

#[test]
fn an_unused_material_or_kerf_gets_a_note() {
    let cuts = |heading, [a, b]: [&str; 2]| {
        format!("Part,{heading},Length,Qty\npost,{a},1500,2\nslat,{b},450,4")
    };
    for (heading, cells) in
        [("Material", ["oak", "pine"]), ("Section", ["2x4", "2x6"]), ("Thickness", ["18", "22"])]
    {
        warns(&counted("nx2400", &cuts(heading, cells)), &[&format!("--class {heading}")]);
        assert_eq!(counted("nx2400", &cuts(heading, [cells[0]; 2])).warnings, [""; 0]);
    }
    warns(&counted("nx9", "Material,Length\noak,1\noak,2\npine,3"), &["--class Material"]);
    warns(&counted("nx2400", &cuts("Kerf (mm)", ["3", "3"])), &["--kerf 3mm"]);
    warns(&counted("nx9", "Kerf,3\n\nname,length,qty\na,4,1"), &["row 1", "--kerf"]);
    let stock = "capacity,blade width\n9,0.5";
    warns(&with_vans(json!({}), "weight,value\n1,1", stock).unwrap(), &["--kerf 0.5"]);
    warns(&counted("nx9", r#"{"weights": [4], "saw_kerf": 1}"#), &["`saw_kerf`", "`kerf`"]);
}

#[test]
fn a_total_may_have_a_count_in_its_label() {
    for total in ["Grand total: 5,,,330", "Total (5 pieces),5,,330"] {
        let bars = format!("Label,Count,Length,Total Length\nA,2,90,180\nB,3,50,150\n{total}");
        assert_eq!(fewest(&bars, "", "--capacities nx240 --weight Length"), 2, "{total}");
    }
}

#[test]
fn json_may_map_names_to_sizes_or_have_lists_of_its_own_naming() {
    let times = r#"{"test_login": 41.5, "test_cart": 22.0, "test_search": 35.25, "test_max": 18}"#;
    for text in [times, &format!(r#"{{"tasks": {times}}}"#), "[41.5, 22, 35.25, 18]"] {
        assert_eq!(fewest(text, "", "--capacities nx60"), 2, "{text}");
    }
    assert_eq!(items(&counted("nx60", times).instances[0])[0], "test_login 0 41.5");
    for (items, knapsacks) in [("taskList", "hostList"), ("pods", "nodes"), ("cuts", "stock")] {
        let instance = parse(format!(
            r#"{{"id": 7, "{knapsacks}": [{{"cpu": 4}}], "{items}": [{{"cpu": 3, "value": 1}}]}}"#
        ));
        assert_eq!((instance.weights(), instance.capacities()), (&[3][..], &[4][..]), "{items}");
    }
    for text in ["[1, null]", r#"{"a": 1, "b": null, "c": 2}"#] {
        fails(load(json!({"capacities": "9"}), text), &["entry 2", "missing"]);
    }
}

#[test]
fn an_unclear_limit_names_the_clear_ones() {
    let loads = "id,weight_kg,deadline_hours,service_time_minutes\nA,700,24,20\nB,900,12,30\n\
        C,400,48,15";
    let fleet = "vehicle,capacity_kg,max_route_time\nV1,1200,9\nV2,1000,8";
    solve(loads, fleet, "--capacities vans.csv --minimize knapsacks")
        .fails_with(&["`max_route_time`", "pass --weight weight_kg;"]);
    assert_eq!(fewest(loads, fleet, "--capacities vans.csv --weight weight_kg"), 2);
}

#[test]
fn a_second_table_is_no_item() {
    let vote = "META\nkey;value\nbudget;100\nPROJECTS\nproject_id;cost;votes;name\n1;60;30;Park\n\
        2;50;22;Library\n3;45;20;Bench\nVOTES\nvoter_id;vote\n1;1,2";
    let run = solve(vote, "", "--capacities 100 --weight cost --profit votes");
    assert!(run.stdout.contains("a second table begins in row 9"), "{run:?}");
    assert_eq!(optimal(run, "profit"), 42);
    let more_items = "name,weight,value\na,1,1\n\nPart,Weight\nb,2";
    fails(load(json!({"capacities": "9"}), more_items), &["row 4", "second table"]);
}

#[test]
fn floats_leave_room_for_every_copy_of_a_knapsack() {
    let floats = format!("weight\n{}", "52.221092576252412\n47.77890742374757\n".repeat(30));
    assert_eq!(fewest(&floats, "", "--capacities nx100"), 30);
    let flags = "--capacities nx100@0.30000000000000004 --minimize cost";
    assert_eq!(optimal(solve("weight,quantity\n60,100", "", flags), "cost"), 30);
}

#[test]
fn each_row_may_take_one_seat() {
    let guests = "guest,family\ng1,A\ng2,A\ng3,A\ng4,B\ng5,B\ng6,C\ng7,C\ng8,C";
    for capacities in ["nx4", "vans.csv"] {
        let flags = format!("--capacities {capacities} --together family --weight count");
        assert_eq!(fewest(guests, "table,capacity,count\nround,4,9", &flags), 3);
    }
    solve(guests, "", "--capacities nx4 --minimize knapsacks").fails_with(&["--weight count"]);
    assert_eq!(fewest("kg\n1\n1\n1", "", "--capacities nx9:2 --weight kg,count"), 2);
    assert_eq!(fewest("party,count\na,3\nb,3\nc,2", "", "--capacities nx4 --weight count"), 3);
    assert_eq!(fewest(r#"{"weights": [9, 9, 9]}"#, "", "--capacities nx2 --weight count"), 2);
    let names = json!({"capacities": "9", "weight": ["count"], "maximize": "count"});
    warns(&load(names, "Ann\nBob").unwrap(), &["`Ann` is read as a heading"]);
}

#[test]
fn the_least_material_needs_no_costs() {
    let (cuts, stock) = ("size,count\n900,3\n1400,2", "size,count\n3000,5\n2000,5");
    for capacities in ["vans.csv", "nx3000,nx2000"] {
        let run = solve(cuts, stock, &format!("--capacities {capacities} --minimize material"));
        assert!(!run.stdout.contains("input_notes"), "{run:?}");
        assert_eq!(optimal(run, "cost"), 6000);
    }
    solve(cuts, stock, "--capacities vans.csv --minimize cost")
        .fails_with(&["--minimize material"]);
}
