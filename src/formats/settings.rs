//! The user's choices for reading files. They are also the input flags of the command.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use super::{DecimalMark, Format, Parsed};
use crate::problem::{HybridValue, Objective};

/// What `--cost` takes for the least material.
const CAPACITY: &str = "capacity";

const INPUT: &str = "Input";
const ITEMS: &str = "Tables of items (a COLUMN is a heading, or a number from 1)";
const RULES: &str = "Rules in a table of items";
const KNAPSACKS: &str = "Tables of knapsacks";

/// What a file leaves open. Each field is named as its flag, and what is not set is detected.
///
/// A column goes by its heading or by its number from 1. `none` says that there is no such column.
///
/// ```
/// use mkp_rl::formats::{ReadSettings, Reader};
///
/// let mut settings = ReadSettings::default();
/// settings.capacities = Some("2x10".into());
/// settings.profit = Some("margin".into());
/// let instances = Reader::new(&settings)?.parse(b"weight,margin\n4,9\n7,3")?;
/// assert_eq!(instances[0].profits(), [9, 3]);
/// # Ok::<(), mkp_rl::formats::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, clap::Args, Deserialize)]
#[command(about = None, long_about = None)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadSettings {
    /// The knapsacks, in place of any in the file: 100,100,80 or 2x100,80 (two of 100) or nx100
    /// (as many as needed), with units if need be (nx8ft), colons between resources (10:300,7:200) and @ before a cost
    /// (nx100@5), or a file with a table of knapsacks
    #[arg(long, alias = "capacity", value_name = "LIST|FILE", help_heading = INPUT)]
    #[arg(allow_hyphen_values = true)]
    pub capacities: Option<String>,
    /// What an item is worth [default: profit]
    #[arg(long, alias = "maximise", value_name = "WHAT", help_heading = INPUT)]
    pub maximize: Option<Worth>,
    /// Pack every item, into the fewest knapsacks, into the cheapest, with the least material, or
    /// with the least greatest load
    #[arg(long, alias = "minimise", value_name = "WHAT", help_heading = INPUT)]
    #[arg(value_parser = minimized())]
    pub minimize: Option<Objective>,
    /// Split the items evenly among this many knapsacks without limits; implies --minimize load
    #[arg(long, value_name = "N", help_heading = INPUT)]
    pub knapsacks: Option<usize>,
    /// The gap between neighbours in a knapsack, such as a saw's cut, in the first resource
    #[arg(long, value_name = "WIDTH", help_heading = INPUT, allow_hyphen_values = true)]
    #[serde(deserialize_with = "number_or_text")]
    pub kerf: Option<String>,
    /// The items arrive one by one in their order, and each is placed or refused before the next
    #[arg(long, help_heading = INPUT)]
    pub online: bool,
    /// Maximize the hybrid value with these weights of price, weight and price per weight
    /// [default: 0.4,0.3,0.3]
    #[arg(long, value_name = "A,B,C", help_heading = INPUT)]
    #[serde(deserialize_with = "hybrid_weights")]
    pub hybrid_weights: Option<HybridValue>,
    /// The format of the files [default: detected from the content]
    #[arg(long, ignore_case = true, help_heading = INPUT)]
    pub format: Option<Format>,
    /// The code page of text that is not Unicode, such as windows-1251 [default: windows-1252]
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    pub encoding: Option<String>,

    /// The profits [default: profit, value, price or the like]
    #[arg(long, value_name = "COLUMN", help_heading = ITEMS)]
    pub profit: Option<String>,
    /// The weights, one column per resource, or `count` for 1 each [default: weight, size, length
    /// or the like]
    #[arg(long, value_name = "COLUMN,...", value_delimiter = ',', help_heading = ITEMS)]
    pub weight: Vec<String>,
    /// The prices for the hybrid value [default: price or cost]
    #[arg(long, value_name = "COLUMN", help_heading = ITEMS)]
    pub price: Option<String>,
    /// The items' names, or `none` [default: name, item, id or the like]
    #[arg(long, value_name = "COLUMN", help_heading = ITEMS)]
    pub name: Option<String>,
    /// How many there are of each item, or `none` [default: quantity, count, units or the like]
    #[arg(long, value_name = "COLUMN", help_heading = ITEMS)]
    pub quantity: Option<String>,
    /// The workbook's sheet of items [default: the only one with weights]
    #[arg(long, value_name = "NAME", help_heading = ITEMS)]
    pub sheet: Option<String>,
    /// Also read the rows that a workbook hides or filters out
    #[arg(long, alias = "include-hidden", help_heading = ITEMS)]
    pub hidden_rows: bool,
    /// The decimal mark [default: the one that the numbers show]
    #[arg(long, value_name = "MARK", help_heading = ITEMS)]
    pub decimal: Option<DecimalMark>,

    /// Whether the item must be packed: yes or no
    #[arg(long, value_name = "COLUMN", help_heading = RULES)]
    pub required: Option<String>,
    /// The names of the knapsacks that may take the item; blank for any
    #[arg(long, value_name = "COLUMN", help_heading = RULES)]
    pub allowed: Option<String>,
    /// A label; items with the same one go into one knapsack, or all stay out
    #[arg(long, value_name = "COLUMN", help_heading = RULES)]
    pub together: Option<String>,
    /// A label; no two items with the same one share a knapsack
    #[arg(long, value_name = "COLUMN", help_heading = RULES)]
    pub apart: Option<String>,
    /// A label, such as a material; items with different ones never share a knapsack. If the table
    /// of knapsacks has this column too, a knapsack takes only its own class
    #[arg(long, value_name = "COLUMN", help_heading = RULES)]
    pub class: Option<String>,

    /// The capacities, one column per resource [default: capacity, max weight or the like]
    #[arg(long, value_name = "COLUMN,...", value_delimiter = ',', help_heading = KNAPSACKS)]
    pub limit: Vec<String>,
    /// What a knapsack costs if it is used, or `capacity` for as much as it holds, which is what
    /// --minimize material means [default: cost or price]
    #[arg(default_value_if("minimize", "material", CAPACITY))]
    #[arg(long, value_name = "COLUMN", help_heading = KNAPSACKS)]
    pub cost: Option<String>,
    /// The most items in a knapsack, or `none` [default: max items or the like]
    #[arg(long, value_name = "COLUMN", help_heading = KNAPSACKS)]
    pub max_items: Option<String>,
    /// The knapsacks' names, or `none` [default: name, bin, van or the like]
    #[arg(long, value_name = "COLUMN", help_heading = KNAPSACKS)]
    pub knapsack_name: Option<String>,
    /// How many there are of each knapsack, `none`, or `unlimited` [default: quantity or the like]
    #[arg(long, value_name = "COLUMN", help_heading = KNAPSACKS)]
    pub knapsack_quantity: Option<String>,
    /// The workbook's sheet of knapsacks [default: the only one with capacities]
    #[arg(long, value_name = "NAME", help_heading = KNAPSACKS)]
    pub knapsack_sheet: Option<String>,
}

/// What an item is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Worth {
    /// Its profit
    Profit,
    /// 1, to pack as many items as possible
    Count,
    /// Its weight, to fill the knapsacks
    Weight,
    /// The hybrid value of its price and weight
    Hybrid,
}

impl ReadSettings {
    /// Refuses choices that contradict each other.
    pub(super) fn validate(&self) -> Parsed<()> {
        let worth = self.worth();
        let fault = if self.hybrid_weights.is_some() && worth != Worth::Hybrid {
            "--hybrid-weights goes only with --maximize hybrid"
        } else if self.knapsacks == Some(0) {
            "--knapsacks must be 1 or more"
        } else if self.knapsacks.is_some() && self.capacities.is_some() {
            "--knapsacks gives knapsacks without limits, so it does not go with --capacities; for \
             four of 100, pass --capacities 4x100"
        } else if self.knapsacks.is_some() && self.objective() != Some(Objective::Load) {
            "--knapsacks goes only with --minimize load; else give them as in --capacities 4x100"
        } else if self.maximizes() && self.minimizes() {
            "--minimize packs every item, so it does not go with --maximize"
        } else if self.profit.is_some() && worth != Worth::Profit {
            "--profit goes only with --maximize profit"
        } else if self.price.is_some() && worth != Worth::Hybrid {
            "--price goes only with --maximize hybrid; to maximize a price, use --profit"
        } else {
            return Ok(());
        };
        Err(fault.into())
    }

    pub(super) fn worth(&self) -> Worth {
        self.maximize.or(self.hybrid_weights.map(|_| Worth::Hybrid)).unwrap_or(Worth::Profit)
    }

    fn maximizes(&self) -> bool {
        self.maximize.is_some() || self.hybrid_weights.is_some()
    }

    pub(super) fn minimizes(&self) -> bool {
        self.objective().is_some_and(Objective::minimizes)
    }

    /// The objective that the user chose over the file's own.
    pub(super) fn objective(&self) -> Option<Objective> {
        self.minimize
            .or(self.maximizes().then_some(Objective::Profit))
            .or(self.knapsacks.map(|_| Objective::Load))
    }

    /// Whether a knapsack costs its capacity, in the first resource.
    pub(super) fn costs_capacity(&self) -> bool {
        self.cost.as_deref() == Some(CAPACITY)
    }

    /// The columns of items that the user chose.
    pub(super) fn item_columns(&self) -> impl Iterator<Item = &str> {
        let amounts = [&self.profit, &self.price, &self.name, &self.quantity];
        columns(amounts.into_iter().chain(self.rule_columns()), &self.weight)
    }

    pub(super) fn rule_columns(&self) -> [&Option<String>; 5] {
        [&self.required, &self.allowed, &self.together, &self.apart, &self.class]
    }

    /// The columns of knapsacks that the user chose.
    pub(super) fn knapsack_columns(&self) -> impl Iterator<Item = &str> {
        let cost = if self.costs_capacity() { &None } else { &self.cost };
        let single = [cost, &self.max_items, &self.knapsack_name, &self.knapsack_quantity];
        columns(single, &self.limit)
    }
}

fn columns<'a>(
    single: impl IntoIterator<Item = &'a Option<String>>,
    several: &'a [String],
) -> impl Iterator<Item = &'a str> {
    let choices = single.into_iter().flatten().chain(several);
    choices.map(String::as_str).filter(|&choice| choice != "none")
}

fn minimized() -> impl TypedValueParser<Value = Objective> {
    PossibleValuesParser::new(["knapsacks", "cost", "material", "load"]).map(|what| match &*what {
        "knapsacks" => Objective::Knapsacks,
        "cost" | "material" => Objective::Cost,
        _ => Objective::Load,
    })
}

/// Takes `3` or `"3mm"`.
fn number_or_text<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    Ok(Option::deserialize(input)?.map(|value| match value {
        serde_json::Value::String(text) => text,
        other => other.to_string(),
    }))
}

/// Takes `"0.4,0.3,0.3"` or three numbers.
fn hybrid_weights<'de, D: Deserializer<'de>>(input: D) -> Result<Option<HybridValue>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected three weights, as in 0.4,0.3,0.3")]
    enum Weights {
        Text(String),
        Numbers(f64, f64, f64),
    }

    let value = Option::deserialize(input)?.map(|weights| match weights {
        Weights::Text(text) => text.parse(),
        Weights::Numbers(price, weight, density) => HybridValue::new(price, weight, density),
    });
    value.transpose().map_err(D::Error::custom)
}
