use std::fmt::{Debug, Display};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use mkp_rl::formats::*;
use mkp_rl::problem::{HybridValue, Instance, Objective};
use serde::de::DeserializeOwned;

const _: fn() = || {
    implements!(DecimalMark: Copy + Debug + Default + DeserializeOwned + Eq + Send + Sync + ValueEnum);
    let _ = [DecimalMark::Point, DecimalMark::Comma];
    let _ = |(DecimalMark::Point | DecimalMark::Comma): DecimalMark| ();

    implements!(Dialect: Copy + Debug + Default + Eq + Send + Sync);
    fields!(Dialect { delimiter: u8, decimal_mark: DecimalMark });
    let _ = |Dialect { delimiter, decimal_mark }| Dialect { delimiter, decimal_mark };

    implements!(Format: Copy + Debug + DeserializeOwned + Display + Eq + Send + Sync + ValueEnum);
    let _ = [
        Format::Json,
        Format::Csv,
        Format::Tsv,
        Format::Xlsx,
        Format::Dellamico,
        Format::Plain,
        Format::Pisinger,
        Format::Jooken,
        Format::Orlib,
        Format::Mknap2,
        Format::Bpplib,
        Format::Csp,
        Format::Vbp,
        Format::Binpack,
    ];

    implements!(Input: Clone + Debug + Default + Send + Sync);
    fields!(Input {
        path: PathBuf, knapsack_path: Option<PathBuf>, instances: Vec<Instance>,
        notes: Vec<String>, warnings: Vec<String>, dialect: Option<Dialect>
    });

    let _: fn(&ReadError) -> String = ReadError::without_flags;

    implements!(ReadSettings: Args + Clone + Debug + Default + DeserializeOwned + Send + Sync);
    fields!(ReadSettings {
        capacities: Option<String>, maximize: Option<Worth>, minimize: Option<Objective>,
        hybrid_weights: Option<HybridValue>, format: Option<Format>, encoding: Option<String>,
        profit: Option<String>, weight: Vec<String>, price: Option<String>, name: Option<String>,
        quantity: Option<String>, sheet: Option<String>, hidden_rows: bool,
        decimal: Option<DecimalMark>, required: Option<String>, allowed: Option<String>,
        together: Option<String>, apart: Option<String>, limit: Vec<String>, cost: Option<String>,
        max_items: Option<String>, knapsack_name: Option<String>,
        knapsack_quantity: Option<String>, knapsack_sheet: Option<String>
    });

    let _: fn(&ReadSettings) -> Result<Reader, ReadError> = Reader::new;
    let _: fn(Reader, &[u8]) -> Result<Reader, ReadError> = Reader::with_knapsack_bytes;
    let _: fn(&Reader, PathBuf) -> Result<Vec<Input>, ReadError> = Reader::load;
    let _: fn(&Reader, &[u8]) -> Result<Input, ReadError> = Reader::load_bytes;

    implements!(Worth: Copy + Debug + DeserializeOwned + Eq + Send + Sync + ValueEnum);
    let _ = [Worth::Profit, Worth::Count, Worth::Weight, Worth::Hybrid];

    let _: fn(&[f64], &[Vec<f64>], &[Vec<f64>]) -> Result<Input, ReadError> = from_floats;
};
