use std::path::PathBuf;

use mkp_rl::env::{Rules, View};
use mkp_rl::policy::*;

const _: fn() = || {
    let _: fn(usize) -> Model = Model::embedded;
    let _: fn(&[u8]) -> Result<Model, ModelError> = Model::from_bytes;
    let _: fn(&Model) -> Vec<u8> = Model::to_bytes;
    let _: fn(&Model, PathBuf) -> Result<(), ModelError> = Model::export;
    let _: fn(&Model) -> Rules = Model::rules;
    let _: fn(&Model) -> View = Model::view;
};
