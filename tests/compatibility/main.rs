//! The public API of each release, item by item: signatures, fields, variants and traits.
//!
//! The check is that this compiles. Add to it after a release, and never change what is here.

#![allow(clippy::type_complexity, clippy::redundant_closure, reason = "signatures are spelt out")]

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Fails to compile unless the type has these traits.
macro_rules! implements {
    ($type:ty: $($traits:tt)+) => {{
        fn has<T: $($traits)+>() {}
        has::<$type>();
    }};
}

/// Fails to compile unless the struct has public fields of these types.
macro_rules! fields {
    ($type:ty { $($field:ident: $field_type:ty),+ $(,)? }) => {
        let _ = |value: &mut $type| { $(let _: &mut $field_type = &mut value.$field;)+ };
    };
}

/// What a type that is read from a config offers.
trait Parameters: Clone + Debug + Default + Serialize + DeserializeOwned {}

impl<T: Clone + Debug + Default + Serialize + DeserializeOwned> Parameters for T {}

mod release_0_1 {
    mod env;
    mod formats;
    mod policy;
    mod problem;
    mod solvers;
    #[cfg(feature = "train")]
    mod train;
}

/// What this release added.
mod release_0_2 {
    mod answer;
    mod catalog;
    mod cli;
    mod env;
    mod eval;
    mod formats;
    mod policy;
    mod problem;
    mod report;
    mod solvers;
    mod sweep;
    #[cfg(feature = "train")]
    mod train;
}
