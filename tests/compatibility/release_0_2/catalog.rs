use std::error::Error;
use std::fmt::Debug;
use std::path::PathBuf;

use mkp_rl::catalog::*;
use mkp_rl::formats::ReadError;
use mkp_rl::policy::Model;
use mkp_rl::solvers::Solver;
use serde::Serialize;

const _: fn() = || {
    implements!(CatalogError: Error + From<ReadError> + Send + Sync);
    let _ = |name: String, choices: String| CatalogError::Unknown { name, choices };
    let _ = |solver: &'static str, cause: String| CatalogError::Parameter { solver, cause };
    let _ = |solver: &'static str| CatalogError::TakesNoModel { solver };
    let _ = |inner: String| CatalogError::Malformed(inner);
    let _ = |inner: ReadError| CatalogError::File(inner);

    implements!(Entry: Debug + Send + Serialize + Sync);
    let _: fn(&Entry) -> &'static str = Entry::name;
    let _: fn(&Entry) -> &'static str = Entry::purpose;
    let _: fn(&Entry) -> bool = Entry::takes_model;
    let _: fn(&Entry) -> Vec<String> = Entry::defaults;

    implements!(Parameters: Clone + Debug + Default + Send + Sync);
    let _: fn(PathBuf) -> Result<Parameters, CatalogError> = Parameters::read;
    let _: fn(Parameters, String) -> Parameters = Parameters::with;

    let _: fn(&str, &Parameters, Option<Model>) -> Result<Box<dyn Solver>, CatalogError> = build;
    let _: fn() -> Vec<&'static Entry> = || entries().collect();
    let _: fn(&str) -> Result<&'static Entry, CatalogError> = find;
    let _: fn(&str) -> Result<Box<dyn Solver>, CatalogError> = solver;
};
