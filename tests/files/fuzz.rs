//! Seeded mutation fuzzing: a damaged file is read or refused, and never panics.
//!
//! `MKP_FUZZ_CASES` sets the cases per reader, and `MKP_FUZZ_SEED` the seed.

use std::io::{Cursor, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use mkp_rl::formats::{Reader, to_json};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::json;
use zip::write::SimpleFileOptions;

use crate::common::Sandbox;
use crate::inputs::reader;
use crate::spreadsheets::file;
use crate::workbooks::workbook;
use crate::{SMALL, items, parse, with_one_knapsack};

/// Pieces that mean something to one of the readers, separated by `~`.
const PIECES: &str = "0~1~-1~99999999999999999999~1e308~1e-400~0.30000000000000004~4294967295~\
    1,234~1.234~NaN~null~,~;~\t~\n~\r~ ~\"~'~.~-~#~[~]~{~}~:~(~=~é~€~kg~\u{feff}~\u{a0}~\
    weight~value~capacity~budget~qty~name~Total~XFD1048576~<c>~</row>";

const TABLES: [&str; 4] = [
    "Stock\n\nName,Weight (kg),Value,Qty\n\"a, b\",1.5,\"$1,200\",2\nc,20,35,1\nTotal,23,2435,3\n",
    "item;unitPrice;size\n;€;kg\nCafé;1.200,5;3 kg\nx;7;0,25\n\nnote\n",
    "job\tcpu\tprice\tweight\tvalue\na\t1\t2\t3\t4\nb\t5\t6\t7\t8\n\t6\t8\t10\t12\n",
    "weight value\n1 2\n3 4\n",
];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn mutated(sample: &[u8], rng: &mut Pcg64Mcg) -> Vec<u8> {
    let pieces: Vec<_> = PIECES.split('~').collect();
    let mut bytes = sample.to_vec();
    for _ in 0..rng.random_range(1..=4) {
        let start = rng.random_range(0..=bytes.len());
        let end = bytes.len().min(start + [0, 0, 1, 1, 3, 12].choose(rng).unwrap());
        let replacement = match rng.random_range(0..20) {
            0..12 => pieces.choose(rng).unwrap().as_bytes().to_vec(),
            12..14 => vec![rng.random()],
            14..16 => bytes[rng.random_range(0..=start)..start].to_vec(),
            16..19 => Vec::new(),
            _ => return bytes[..start].to_vec(),
        };
        bytes.splice(start..end, replacement);
    }
    bytes
}

/// Feeds `accepts` the files that `make` draws. Slow readers run one case in `divisor`.
fn fuzz(divisor: u64, make: impl Fn(&mut Pcg64Mcg) -> Vec<u8>, accepts: impl Fn(&[u8]) -> bool) {
    let mut rng = Pcg64Mcg::seed_from_u64(setting("MKP_FUZZ_SEED", 0));
    let cases = setting("MKP_FUZZ_CASES", 4000) / divisor;
    let accepted = (0..cases).filter(|_| {
        let bytes = make(&mut rng);
        let verdict = catch_unwind(AssertUnwindSafe(|| accepts(&bytes)));
        verdict.unwrap_or_else(|_| panic!("on b\"{}\"", bytes.escape_ascii()))
    });
    let accepted = accepted.count() as u64;
    assert!(0 < accepted && accepted < cases, "{accepted} of {cases}: both paths should be taken");
}

fn from<'a>(samples: &'a [&str]) -> impl Fn(&mut Pcg64Mcg) -> Vec<u8> + 'a {
    |rng| mutated(samples.choose(rng).unwrap().as_bytes(), rng)
}

/// Whether a file is read. What is read must survive a trip through JSON.
fn reads(reader: &Reader, bytes: &[u8]) -> bool {
    let Ok(instances) = reader.parse(bytes) else { return false };
    for instance in instances.iter().filter(|instance| instance.item_count() < 1000) {
        assert_eq!(items(&parse(to_json(instance))), items(instance));
    }
    true
}

#[test]
fn json() {
    let full = r#"[{"version": 1, "name": "é", "profits": [0.5, "4"], "weights": [[9, 1e2], [7, 2]],
        "capacities": [[10, 300]], "item_names": ["a", null], "resource_names": ["kg", "€"]}]"#;
    let lines = format!("{SMALL}\n{SMALL}");
    let rules = r#"{"version": 2, "weights": [1, 2], "capacities": [3], "costs": [1],
        "minimize": "cost", "rules": {"allowed": [null, [0]], "max_items": [2], "apart": [[0, 1]]}}"#;
    let records =
        r#"{"items": [{"value": -1, "weight": [1, 2], "qty": 2}], "bins": [{"capacity": [3, 4]}]}"#;
    fuzz(1, from(&[full, &lines, rules, records]), |bytes| reads(&Reader::default(), bytes));
}

#[test]
fn layouts() {
    let samples = [
        "2\n3\n10\n7\n9\t3\n7\t3\n6\t7\n",
        "3 10.5\r\n3 9\r\n4 7\r\n8 6\r\n0 0 1",
        "2\n0 3 9\n1 4 7\n10\n",
        "knap_1\nn 2\nc 10\nz 8\ntime 0.00\n1,3,9,0\n2,4,7,0\n-----\n",
        "1\n2 2 0\n3 4\n9 7\n1 2\n10 3\n",
        "2 2\n3 4\n10 3\n9 7\n1 2\n4\n",
        "3\n10\n9\n7\n1\n",
        "2\n10 9\n2\n7 1 2\n5 1 1\n",
        "1\nu2\n10 2 1\n4\n5\n",
    ];
    fuzz(1, from(&samples), |bytes| reads(&Reader::default(), bytes));
}

#[test]
fn item_tables() {
    let reader = with_one_knapsack();
    let make = |rng: &mut Pcg64Mcg| match rng.random_range(0..10) {
        0 => mutated(&TABLES[1].encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), rng),
        _ => from(&TABLES)(rng),
    };
    fuzz(1, make, |bytes| reads(&reader, bytes));
}

#[test]
fn knapsack_tables_and_lists() {
    let sandbox = Sandbox::new();
    let tables = ["van,Capacity (kg),qty\na,10.5,2\nb,7,1\n", "bin;max weight;budget;cpu\nA;1;2;3"];
    let items = format!("{}\0{SMALL}", TABLES[2]);
    fuzz(4, from(&tables), |bytes| {
        let reader = Reader::default().with_knapsack_table(sandbox.write("knapsacks", bytes));
        reader.is_ok_and(|reader| {
            items.split('\0').filter(|i| reads(&reader, i.as_bytes())).count() > 0
        })
    });
    fuzz(4, from(&["10,van=2x7.5", "3x1:2,4:5", "nx10@2,5@1"]), |bytes| {
        let reader = Reader::default().with_capacities(&String::from_utf8_lossy(bytes));
        reader.is_ok_and(|reader| reads(&reader, SMALL.as_bytes()))
    });
}

/// Mutates the XML inside an archive, since a checksum stops most damage to the archive itself.
fn with_damaged_part(whole: &[u8]) -> impl Fn(&mut Pcg64Mcg) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(Cursor::new(whole)).unwrap();
    let count = archive.len();
    let read = |index| {
        let (mut part, mut content) = (archive.by_index(index).unwrap(), Vec::new());
        part.read_to_end(&mut content).unwrap();
        (part.name().unwrap().to_string(), content)
    };
    let is_read = |(name, _): &(String, _)| !name.contains("theme") && !name.contains("docProps");
    let parts: Vec<_> = (0..count).map(read).filter(is_read).collect();
    move |rng| {
        let damaged = rng.random_range(0..=parts.len());
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let stored =
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        for (index, (name, content)) in parts.iter().enumerate() {
            writer.start_file(name, stored).unwrap();
            let content = if index == damaged { &mutated(content, rng) } else { content };
            writer.write_all(content).unwrap();
        }
        let bytes = writer.finish().unwrap().into_inner();
        if damaged == parts.len() { mutated(&bytes, rng) } else { bytes }
    }
}

#[test]
fn workbooks() {
    let sheets = [("Items", "name,weight,value\na,1.5,2\nb,3,4"), ("Vans", "van,capacity\nv,4")];
    let whole = workbook(&sheets).save_to_buffer().unwrap();
    fuzz(4, with_damaged_part(&whole), |bytes| reads(&Reader::default(), bytes));
    let whole = file("subtotal_nolabel.xlsx");
    fuzz(16, with_damaged_part(&whole), |bytes| reads(&with_one_knapsack(), bytes));
}

#[test]
fn xls() {
    let (whole, reader) =
        (file("sheets.xls"), reader(json!({"capacities": "9", "sheet": "hidden"})));
    // The container is refused whole if its length changes.
    let make = |rng: &mut Pcg64Mcg| {
        let mut bytes = whole.clone();
        for _ in 0..4 {
            bytes[rng.random_range(0..whole.len())] = rng.random();
        }
        bytes
    };
    fuzz(8, make, |bytes| reads(&reader, bytes));
}

#[test]
fn ods() {
    let (whole, reader) =
        (file("sheets.ods"), reader(json!({"capacities": "9", "sheet": "hidden"})));
    fuzz(16, with_damaged_part(&whole), |bytes| reads(&reader, bytes));
}

#[test]
fn packings() {
    let sandbox = Sandbox::new();
    sandbox.write("small.json", SMALL);
    let samples = [
        r#"{"version": 1, "profit": 15, "assignment": [0, null, 1, 0], "note": "some spare text"}"#,
        "item,name,knapsack,profit,weight\n1,item 1,knapsack 1,3,9\n2,item 2,,3,7\n3,,2,7,6\n",
        "name;knapsack\nitem 4;1\n",
    ];
    fuzz(40, from(&samples), |bytes| {
        sandbox.write("packing", bytes);
        let run = sandbox.run("check small.json packing");
        assert!(matches!(run.status.code(), Some(0 | 1)), "{run:?}");
        run.status.success()
    });
}
