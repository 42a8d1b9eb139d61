//! Columns whose role is guessed. A guess is right, or refused, or said in the answer.

use mkp_rl::formats::Input;
use serde_json::{Value, json};

use crate::inputs::{fails, load, optimal, six_items, solve, warns, with_vans};
use crate::items;

const NUMBERS: [&str; 6] = ["1", "2", "3", "4", "5", "6"];
const LABELS: [&str; 6] = ["3", "1", "2", "2", "3", "1"];

fn resources(input: &Input) -> Vec<&str> {
    input.instances[0].resources().iter().map(|resource| resource.name()).collect()
}

#[test]
fn a_column_that_both_tables_happen_to_have_is_no_resource() {
    let run =
        solve(six_items("No.", NUMBERS), "No.,max weight\n1,14\n2,13", "--capacities vans.csv");
    assert_eq!(optimal(run, "profit"), 115);
    let numbered = ["No.", "#", "index", "Lfd. Nr.", "Unnamed: 0", "Ticket"].map(|h| (h, NUMBERS));
    let labelled = ["Priority", "Zone", "Day", "Delivery day", "Priorität"].map(|h| (h, LABELS));
    for (heading, cells) in numbered.into_iter().chain(labelled) {
        for limit in ["max weight", "capacity", "weight", "Maximalgewicht"] {
            let vans = format!("{heading},{limit}\n1,14\n2,13");
            let input = with_vans(json!({}), &six_items(heading, cells), &vans).unwrap();
            assert_eq!(resources(&input), ["weight"], "{vans}");
            assert_eq!(input.instances[0].capacities(), [14, 13], "{vans}");
            assert!(input.warnings.is_empty(), "{vans}: {:?}", input.warnings);
        }
    }
}

#[test]
fn a_doubtful_limit_needs_a_flag_and_the_advice_works() {
    let items = six_items("Gate", LABELS);
    fails(with_vans(json!({}), &items, "Gate,weight\n2,14\n3,13"), &["`Gate`", "--weight"]);
    let chosen = with_vans(json!({"weight": ["weight"]}), &items, "Gate,weight\n2,14\n3,13");
    assert_eq!(resources(&chosen.unwrap()), ["weight"]);
    fails(with_vans(json!({}), &six_items("Area", LABELS), "Area,weight\n3,14"), &["`Area`"]);
    let roomy = with_vans(json!({}), &items, "Gate,weight\n20,14\n30,13").unwrap();
    assert_eq!(resources(&roomy), ["Gate", "weight"]);
    warns(&roomy, &["`Gate`", "--weight"]);

    let (items, vans) = (six_items("volume", LABELS), "capacity,volume\n14,4\n13,4");
    warns(
        &with_vans(json!({}), &six_items("Zone", LABELS), vans).unwrap(),
        &["`volume`", "--limit"],
    );
    let unmarked = with_vans(json!({}), &items, vans).unwrap();
    assert_eq!(resources(&unmarked), ["weight"]);
    warns(&unmarked, &["`volume`", "--weight weight,volume --limit capacity,volume"]);
    let both = json!({"weight": ["weight", "volume"], "limit": ["capacity", "volume"]});
    let both = with_vans(both, &items, vans).unwrap();
    assert_eq!(both.instances[0].resources()[1].capacities(), [4, 4]);
}

#[test]
fn a_limit_goes_with_the_column_of_its_measure_and_unit() {
    let items = "sku,box_width_mm,profit\na,60,30";
    for settings in [json!({}), json!({"weight": ["box_width_mm"]})] {
        let same = with_vans(settings, items, "rack,rack_width_cm\nA,14").unwrap();
        assert_eq!(same.instances[0].capacities(), [140]);
    }
    let items = "weight (kg),volume (m3),hours,value\n1,2,3,4";
    let input = with_vans(json!({}), items, "capacity (m³),payload,max hours\n5,6,7").unwrap();
    assert_eq!(resources(&input), ["volume (m3)", "weight (kg)", "hours"]);
    fails(
        with_vans(json!({}), "weight,value\n1,1", "max volume\n5"),
        &["no column limits", "--limit"],
    );
}

#[test]
fn flags_choose_the_columns_of_knapsacks() {
    let settings = json!({"limit": ["b"], "knapsack_name": "4", "knapsack_quantity": "a"});
    let input = with_vans(settings, "weight,value\n1,1", "a,b,c,d\n2,14,x,red").unwrap();
    let instance = &input.instances[0];
    assert_eq!((instance.capacities(), &*instance.knapsack_name(1)), (&[14, 14][..], "red 2"));
    fails(load(json!({"capacities": "5", "cost": "c"}), "weight,value\n1,1"), &["not a table"]);
}

fn lamps(heading: &str) -> String {
    format!("Name,{heading},Weight,Value\nlamp,3,4,9\nfan,2,5,10\nmat,2,3,4")
}

#[test]
fn a_quantity_is_known_by_its_usual_words() {
    assert_eq!(optimal(solve(lamps("Units"), "", "--capacities 12,10"), "profit"), 47);
    let headings = "Max_Duplicates,Einheiten,Cantidad,Stückzahl,Qté,Nombre,Quantità,Aantal,Ilość,\
        Количество,No. of units,number_of_items,# pieces,Pcs,maxCopies";
    for heading in headings.split(',') {
        let input = load(json!({"capacities": "12"}), lamps(heading)).unwrap();
        assert_eq!((input.instances[0].item_count(), input.warnings.len()), (7, 0), "{heading}");
    }
    for heading in ["Anzahl", "available", "Number of vans", "Units"] {
        let input = with_vans(json!({}), "weight,value\n1,1", &format!("capacity,{heading}\n5,3"));
        assert_eq!(input.unwrap().instances[0].knapsack_count(), 3, "{heading}");
    }
}

#[test]
fn headings_are_known_in_other_languages() {
    for header in [
        "Bezeichnung;Gewicht (kg);Wert",
        "Nom;Poids;Valeur",
        "Nombre;Peso;Precio",
        "Товар;Вес;Цена",
    ] {
        let input =
            with_vans(json!({}), &format!("{header}\nZelt;4,5;9"), "Fahrzeug;Kapazität\nA;5");
        assert_eq!(items(&input.unwrap().instances[0]), ["Zelt 9 4.5"], "{header}");
    }
}

#[test]
fn a_column_that_may_be_a_quantity_is_said_in_the_answer() {
    for heading in ["Packs", "Amount", "Number", "Kappale", "min qty"] {
        let input = load(json!({"capacities": "12"}), lamps(heading)).unwrap();
        assert_eq!(input.instances[0].item_count(), 3, "{heading}");
        warns(&input, &[heading, "--quantity"]);
    }
    warns(
        &load(json!({"capacities": "12"}), lamps("Units in stock")).unwrap(),
        &["--quantity none"],
    );
    let silenced = load(json!({"capacities": "12", "quantity": "none"}), lamps("Units")).unwrap();
    assert!(silenced.warnings.is_empty());
    let run = crate::common::Sandbox::new()
        .pipe("solve - --solver greedy --capacities 9", lamps("Packs"));
    assert!(run.stdout.contains("--quantity Packs"), "{run:?}");
    let vans = with_vans(json!({}), "weight,value\n1,1", "van,capacity,Kappale\nA,5,3").unwrap();
    warns(&vans, &["--knapsack-quantity Kappale", "--max-items Kappale"]);
    let vans = with_vans(json!({}), "weight,value\n1,1", "van,tonnage,pieces\nA,5,3").unwrap();
    warns(&vans, &["--knapsack-quantity pieces", "--max-items pieces"]);
}

#[test]
fn a_column_of_units_is_no_quantity() {
    let table = |second| format!("name,weight,units,value\na,4,kg,1\nb,500,{second},1");
    assert!(load(json!({"capacities": "9"}), table("kg")).unwrap().warnings.is_empty());
    fails(load(json!({"capacities": "9"}), table("g")), &["kg and g"]);
}

#[test]
fn a_weight_unit_is_no_weight() {
    let table = "name,weight,weight unit,value\na,4,kg,1\nb,5,kg,1";
    assert_eq!(load(json!({"capacities": "9"}), table).unwrap().instances[0].weights(), [4, 5]);
}

#[test]
fn a_capacity_or_an_optimum_below_the_items_is_no_item() {
    let settings = json!({"capacities": "9", "maximize": "count"});
    for last in ["Capacity,11", "Optimum,2"] {
        let input = load(settings.clone(), format!("name,weight\ncap,6\nb,5\n{last}")).unwrap();
        assert_eq!(input.instances[0].weights(), [6, 5], "{last}");
    }
}

#[test]
fn a_row_of_dashes_is_no_item() {
    for dashes in [",-,-,-", "-,-,-,-", "--,—,:-:,==", "[-],[kg],[€],[-]"] {
        let table = format!("name,weight,value,qty\n{dashes}\na,6,30,1\nb,5,25,2");
        let input = load(json!({"capacities": "11"}), table).unwrap();
        assert_eq!(items(&input.instances[0]), ["a 30 6", "b 25 5", "b 25 5"], "{dashes}");
    }
}

#[test]
fn capacities_may_stand_beside_the_items() {
    let table = six_items("Capacity", ["14", "13", "", "", "", ""]);
    assert_eq!(optimal(solve(table, "", ""), "profit"), 115);
    let apart = "name,weight,value,,name,capacity,count\na,6,30,,red,14,2\n,,,,blue,13,1";
    let instance = load(json!({}), apart).unwrap().instances.remove(0);
    assert_eq!(
        (items(&instance), instance.capacities()),
        (vec!["a 30 6".into()], &[14, 14, 13][..])
    );
    let repeated = load(json!({}), six_items("Capacity", ["14"; 6])).unwrap();
    assert_eq!(repeated.instances[0].capacities(), [14]);
    warns(&repeated, &["one knapsack"]);
    fails(
        load(json!({}), six_items("Capacity", NUMBERS)),
        &["every item has its own", "--capacities"],
    );
}

#[test]
fn one_column_per_item_is_named_as_such() {
    for text in [
        "item,a,b,c\nweight,6,5,9\nvalue,30,25,40",
        "weights,6,5,9\nvalues,3,2,4",
        "30 25 40 15\n6 5 9 4\n14",
    ] {
        fails(load(json!({"capacities": "9"}), text), &["one column per item"]);
    }
}

#[test]
fn an_item_that_makes_a_loss_stays_out() {
    for loss in ["-2", "(2)", "−2.5"] {
        let table = six_items("name", ["a", "b", "c", "d", "e", "f"]) + &format!("g,0,{loss}");
        let answer = solve(&table, "", "--capacities 14,13").json();
        assert_eq!((&answer["profit"], &answer["assignment"][6]), (&json!(115), &Value::Null));
        warns(&load(json!({"capacities": "99"}), table).unwrap(), &["negative profit", "`g`"]);
    }
    let bound =
        r#"{"profits": [5, -2], "weights": [1, 1], "capacities": [2], "rules": {"required": [1]}}"#;
    fails(load(json!({}), bound), &["`item 2` has a negative profit"]);
}
