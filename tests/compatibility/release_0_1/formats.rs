use std::error::Error;
use std::fmt::Debug;
use std::fmt::Display;
use std::path::PathBuf;

use clap::ValueEnum;
use mkp_rl::formats::*;
use mkp_rl::problem::Instance;

const _: fn() = || {
    implements!(Format: Copy + Debug + Display + Eq + Send + Sync + ValueEnum);
    let _ = [
        Format::Json,
        Format::Csv,
        Format::Tsv,
        Format::Xlsx,
        Format::Dellamico,
        Format::Plain,
        Format::Pisinger,
        Format::Jooken,
    ];

    implements!(ReadError: Error + Send + Sync);
    let _ = |path: PathBuf, cause: std::io::Error| ReadError::Io { path, cause };
    let _ = |origin: String, cause: String| ReadError::Invalid { origin, cause };

    implements!(Reader: Clone + Debug + Default + Send + Sync);
    let _: fn(Reader, Format) -> Reader = Reader::with_format;
    let _: fn(Reader, &str) -> Result<Reader, ReadError> = Reader::with_capacities;
    let _: fn(Reader, PathBuf) -> Result<Reader, ReadError> = Reader::with_knapsack_table;
    let _: fn(&Reader, PathBuf) -> Result<Vec<Instance>, ReadError> = Reader::read;
    let _: fn(&Reader, &[u8]) -> Result<Vec<Instance>, ReadError> = Reader::parse;

    let _: fn(PathBuf) -> Result<Vec<Instance>, ReadError> = read;
    let _: fn(&Instance) -> String = to_json;
};
