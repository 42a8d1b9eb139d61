//! Units wherever a table states them, and amounts that look misread.

use mkp_rl::formats::{Input, ReadError};
use serde_json::json;

use crate::inputs::{fails, fewest, load, named_items, optimal, solve, warns, with_vans};
use crate::shown;

/// Reads cells under a heading, with a list of capacities.
fn column(heading: &str, cells: &str, capacities: &str) -> Result<Input, ReadError> {
    let settings = json!({"capacities": capacities, "maximize": "count", "weight": [heading]});
    let rows = cells.split('|').map(|cell| format!("\npart\t{cell}"));
    load(settings, format!("name\t{heading}{}", rows.collect::<String>()))
}

/// The first resource, as `weights of capacities`.
fn amounts(input: &Input) -> String {
    let resource = &input.instances[0].resources()[0];
    let [weights, capacities] =
        [resource.weights(), resource.capacities()].map(|list| shown(list, resource.scale()));
    format!("{weights} of {capacities}")
}

#[test]
fn amounts_come_to_one_unit_of_the_items() {
    for (heading, cells, capacities, expected, unit) in [
        ("weight", "2 kg|500 g", "0.01t", "2000 500 of 10000", "g"),
        ("weight (kg)", "2|500 g", "9", "2 0.5 of 9", "kg"),
        ("weight", "1 lb|1 kg", "2kg", "0.45359237 1 of 2", "kg"),
        ("weight", "3 lb|5 lb", "1000kg", "3 5 of 2204", "lb"),
        ("weight", "500 G|2 KG", "3kg", "500 2000 of 3000", "g"),
        ("weight", "4|5", "9kg", "4 5 of 9", "kg"),
        ("length", "5' 6\"|2 ft|7¼ in", "8ft,2yd", "66 24 7.25 of 96 72", "inches"),
        ("length", "2.4 m|600 mm", "6m", "2400 600 of 6000", "mm"),
        ("length", "120m|300m", "500", "120 300 of 500", "m"),
        ("length (in)", "41 1/2|3/4", "2400mm", "41.5 0.75 of 94.48", "inches"),
        ("volume", "750 ml|2 l", "1m3", "750 2000 of 1000000", "ml"),
        ("duration", "90m|1h30m|2h", "8h", "90 90 120 of 480", "minutes"),
        ("duration", "1:02:03|12:10", "2h", "3723 730 of 7200", "seconds"),
        ("duration (h)", "1:30|0:45", "8", "1.5 0.75 of 8", "hours"),
        ("runtime_time_s", "90", "2min", "90 of 120", "seconds"),
        ("memory", "900Mi|2Gi", "4GB", "900 2048 of 3814", "MiB"),
        ("memory_GiB", "2|512Mi", "8", "2 0.5 of 8", "GiB"),
        ("memory", "6|7", "16Gi", "6 7 of 16", "GiB"),
        ("size (G)", "3.4", "4700MB", "3.4 of 4.7", "GB"),
        ("cpu", "500m|250m", "2", "500 250 of 2000", "millicores"),
        ("cpu", "500m|250m", "4000", "500 250 of 4000", "millicores"),
        ("cpu", "500m|2", "4", "500 2000 of 4000", "millicores"),
        ("cpu", "1.5|16", "3900m", "1.5 16 of 3.9", "cores"),
        ("cpu", "500|250", "4000m", "500 250 of 4000", "millicores"),
        ("cpu_milli", "500", "4", "500 of 4000", "millicores"),
        ("size", "20|30", "300m", "20 30 of 300", "m"),
        ("CPU(cores)", "10m|20m", "64", "10 20 of 64000", "millicores"),
    ] {
        let input = column(heading, cells, capacities).unwrap();
        assert_eq!(amounts(&input), expected, "{heading}: {cells}");
        let reading = input.readings[0].as_deref().unwrap();
        assert!(reading.contains(&format!("`{heading}` in {unit};")), "{reading}");
        assert_eq!(input.warnings, [""; 0], "{heading}: {cells}");
    }
}

#[test]
fn a_doubt_about_a_unit_says_what_to_type() {
    for (heading, cells, capacities, advice) in [
        ("weight", "2 kg|500 g", "9", "as in 9kg"),
        ("weight", "2 kg", "9l", "give the capacities in kg"),
        ("weight", "2 kg|500 g|7", "9kg", "as in 7kg"),
        ("weight", "900 lb", "2tons", "write t for 1,000 kg"),
        ("length", "29|40", "8ft,96in", "`length (ft)`"),
        ("volume", "2 l", "5gal", "usgal or impgal"),
        ("memory", "512Mi|2", "4Gi", "as in 2MiB"),
        ("cpu", "500m|2", "4000", "as in 4000m"),
        ("duration", "12:10", "30", "as in 30min"),
        ("duration", "1:30", "8h", "`duration (h)`"),
        ("duration", "12:10", "30:15", "30min"),
    ] {
        fails(column(heading, cells, capacities), &[advice]);
    }
    solve("duration\n12:10", "", "--capacities 2x30:00").fails_with(&["30min"]);
}

#[test]
fn a_reading_that_may_be_wrong_gets_a_note() {
    for (heading, cells, capacities, expected, note) in [
        ("size", "3.4G|700M", "4.7G", "3400 700 of 4700", "powers of 1000"),
        ("size", "3400000000", "4.7GB", "3400000000 of 4700000000", "count bytes"),
        ("duration", "12:10|9:45", "30min", "730 585 of 1800", "minutes and seconds"),
        ("length", "2.4|1.2", "6000mm", "2.4 1.2 of 6000", "items have no unit"),
        ("weight", "200 G|300", "400", "200 300 of 400", "only some cells show g"),
        ("effort", "4h", "2d", "4 of 48", "24 hours"),
    ] {
        let input = column(heading, cells, capacities).unwrap();
        assert_eq!(amounts(&input), expected, "{cells}");
        warns(&input, &[note]);
    }
}

#[test]
fn files_with_units_get_their_right_answers() {
    let top = "NAME   CPU(cores)  MEMORY(bytes)\nweb-1  120m  900Mi\nweb-2  140m  950Mi\n\
        db-0   600m  3100Mi";
    let cuts =
        "Label,Count,Length\nleg,4,\"29\"\"\"\napron,2,\"41 1/2\"\"\"\nslat,5,\"17 3/8\"\"\"";
    for (table, flags, bins) in [
        (top, "nx2:4Gi --weight 2,3", 2),
        ("folder,size\nphotos,3.4G\nmusic,700M\nfilms,2.1G", "nx4.7G", 2),
        (cuts, "nx96 --weight Length", 4),
        (cuts, "nx8ft --weight Length", 4),
        ("track,duration\na,12:10\nb,9:45\nc,17:30\nd,19:50", "2x30min", 2),
    ] {
        assert_eq!(fewest(table, "", &format!("--capacities {flags}")), bins, "{table}");
    }
}

#[test]
fn plain_numbers_beside_millicores_are_cores() {
    for (pods, node) in [
        ("web,1.5,2\nqueue,2,4\ndb,3,8\nreport,1,2", "3900m"),
        ("web,500m,1\nqueue,2,4\ndb,4,8\nproxy,250m,1\nbatch,3,2", "4000m"),
    ] {
        let [pods, nodes] =
            [pods, &format!("node,{node},32")].map(|rows| format!("name,cpu,memory\n{rows}"));
        let flags = "--capacities vans.csv --knapsack-quantity unlimited";
        assert_eq!(fewest(&pods, &nodes, flags), 3, "{pods}");
    }
}

#[test]
fn a_price_list_has_words_beside_its_numbers() {
    let pods = "name,vCPUs,Memory\na,2,6\nb,2,7";
    let types = "Name,Memory,vCPUs,Cost\nsmall,8.0 GiB,2 vCPUs,$0.10 hourly\n\
        large,16.0 GiB,4 vCPUs,$0.19 hourly\nold,16.0 GiB,4 vCPUs,unavailable";
    let flags = "--capacities vans.csv --minimize cost --knapsack-quantity unlimited";
    let run = solve(pods, types, flags);
    assert!(run.stdout.contains("1 row with no price in `Cost`, from row 4"), "{run:?}");
    assert_eq!(optimal(run, "cost"), 0.19);
    solve(pods, &types.replace("0.19 hourly", "139/month"), flags).fails_with(&["another period"]);
}

#[test]
fn a_total_may_have_another_unit() {
    let settings = json!({"capacities": "9GB", "maximize": "count", "weight": ["1"]});
    for table in ["size,name\n2 GB,a\n500 MB,b\n2.5 GB,Total", "2G\t./a\n500M\t./b\n2.5G\t."] {
        assert_eq!(amounts(&load(settings.clone(), table).unwrap()), "2000 500 of 9000");
    }
}

#[test]
fn a_kerf_has_a_unit_of_its_own() {
    let read = |cells: &str, capacities, kerf| {
        let settings = json!({"capacities": capacities, "kerf": kerf, "maximize": "count"});
        load(settings, format!("size\n{cells}"))
    };
    for (cells, capacities, kerf, expected) in [
        ("0.6 m", "2.4", "3mm", "0.6 of 2.4, 0.003"),
        ("29 in", "8ft", "1/8", "29 of 96, 0.125"),
        ("29 in", "2400mm", "1/8in", "29 of 94.488, 0.125"),
        ("29 in", "8ft", "3mm", "736.6 of 2438.4, 3"),
        ("600", "2400", "3mm", "600 of 2400, 3"),
    ] {
        let input = read(cells, capacities, kerf).unwrap();
        let instance = &input.instances[0];
        let kerf = instance.resources()[0].scale().format(instance.kerf());
        assert_eq!(format!("{}, {kerf}", amounts(&input)), expected);
    }
    fails(read("1 m\n600 mm", "3m", "3"), &["the kerf 3 needs a unit"]);
    fails(read("1 kg", "3", "3mm"), &["a kerf in mm does not convert"]);
}

#[test]
fn json_has_units_in_strings() {
    let pods = r#"{"weights": [["500m", "512Mi"], [2, "1Gi"]], "capacities": [[4, "2Gi"]]}"#;
    let input = load(json!({"maximize": "count"}), pods).unwrap();
    assert_eq!(amounts(&input), "500 2000 of 4000");
    let memory = &input.instances[0].resources()[1];
    assert_eq!((memory.weights(), memory.capacities()), (&[512, 1024][..], &[2048][..]));
}

#[test]
fn the_units_of_headings_convert_however_they_are_written() {
    for (weight, capacity, converted) in [
        ("weight_g_net", "capacity_kg", 5000),
        ("weight in grams", "kg max", 5000),
        ("weight (g/unit)", "capacity (kg)", 5000),
        ("poids (en grammes)", "capacité (en kg)", 5000),
        ("peso (kg)", "capacidad (toneladas)", 5000),
        ("duration (hours)", "max duration (days)", 120),
    ] {
        let input =
            with_vans(json!({}), &format!("{weight},value\n1,1"), &format!("{capacity}\n5"));
        assert_eq!(input.unwrap().instances[0].capacities(), [converted], "{weight}");
    }
    let (items, vans) = ("weight (kg),value\n1,1", "capacity (1000 kg)\n5");
    warns(&with_vans(json!({}), items, vans).unwrap(), &["1000 kg", "one unit"]);
}

#[test]
fn a_column_of_units_counts_in_both_tables() {
    let items = "weight,unit,value\n500,g,1\n2,kg,1";
    let input = with_vans(json!({}), items, "capacity,unit\n900,g\n1,t").unwrap();
    assert_eq!((amounts(&input), input.warnings.len()), ("500 2000 of 900 1000000".into(), 0));
}

#[test]
fn amounts_that_look_misread_are_said_in_the_answer() {
    let read = |capacities, table: &str| load(json!({"capacities": capacities}), table).unwrap();
    warns(&read("0.014", &named_items()), &["no item fits any knapsack"]);
    warns(&read("1,400", &named_items()), &["capacity 1", "1400"]);
    warns(&read("9", "weight,value\n3 kg,1\n500,1"), &["only some cells", "kg"]);
    warns(&read("2000", "Gewicht\tWert\n1.200\t1\n950\t1"), &["`Gewicht`", "--decimal comma"]);
}
