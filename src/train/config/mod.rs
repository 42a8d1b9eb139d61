//! Training configs: TOML with defaults and overrides.

mod algorithms;
mod limits;
mod relevance;
mod sections;

pub(super) use algorithms::*;
pub(super) use sections::*;
use toml::{Table, Value};

use super::TrainError;
use crate::settings;

/// The keys of a source that take one value or a list.
const LIST_KEYS: [&str; 6] =
    ["family", "items", "knapsacks", "items_per_knapsack", "resources", "capacity"];

/// A valid training config.
#[derive(Clone, Debug, PartialEq)]
pub struct Config(pub(super) Settings);

impl Config {
    /// Reads a config, and applies `key=value` overrides such as `optimizer.kind=sgd`. Missing
    /// keys get their defaults. Overriding any `budget` key replaces the whole budget.
    pub fn from_toml(text: &str, overrides: &[impl AsRef<str>]) -> Result<Self, TrainError> {
        parse(text, overrides).map(Self).map_err(TrainError::Config)
    }

    /// The text of a built-in config, such as `quick`.
    pub fn built_in(name: &str) -> Option<&'static str> {
        crate::policy::configs::find(name)
    }

    /// The config with every key written out that its task and its algorithm use.
    pub fn to_toml(&self) -> String {
        toml::to_string(&relevance::table(&self.0)).expect("a table can be written as TOML")
    }

    /// This config for a user's task.
    pub(super) fn for_task(&self, name: &str) -> Result<Self, TrainError> {
        let settings = Settings { task: Some(name.into()), ..self.0.clone() };
        let fault = match self.0.task.as_deref() {
            Some(own) if own != name => format!("the config is for the task `{own}`, not `{name}`"),
            _ if settings.built_in().is_some() || name.starts_with("online") => {
                format!("a task of your own cannot be called `{name}`; the built-in ones are")
            }
            _ => return relevance::settle(settings, &[]).map(Self).map_err(TrainError::Config),
        };
        Err(TrainError::Config(fault))
    }

    /// The dotted keys whose values differ between two configs.
    pub(crate) fn differences(&self, other: &Self) -> Vec<String> {
        let value = |config: &Self| Value::try_from(&config.0).ok();
        let mut keys = Vec::new();
        compare("", value(self).as_ref(), value(other).as_ref(), &mut keys);
        keys
    }
}

fn parse(text: &str, overrides: &[impl AsRef<str>]) -> Result<Settings, String> {
    let mut table: Table = text.parse().map_err(|error: toml::de::Error| error.to_string())?;
    let version = table.get("version").and_then(Value::as_integer);
    if let Some(version) = version.filter(|&version| version > VERSION.into()) {
        return Err(format!(
            "the config has version {version}, and this release reads up to {VERSION}; upgrade mkp-rl"
        ));
    }
    if overrides.iter().any(|assignment| assignment.as_ref().trim_start().starts_with("budget.")) {
        table.remove("budget");
    }
    for assignment in overrides {
        settings::apply_override(&mut table, assignment.as_ref())?;
    }
    for source in as_list(&mut table, "problem").iter_mut().filter_map(Value::as_table_mut) {
        for key in LIST_KEYS {
            as_list(source, key);
        }
    }
    let settings = settings::from_table(table)?;
    limits::check(&settings)?;
    relevance::settle(settings, &overrides.iter().map(AsRef::as_ref).collect::<Vec<_>>())
}

/// Turns a single value under `key` into a list of one, and returns the list.
fn as_list<'a>(table: &'a mut Table, key: &str) -> &'a mut [Value] {
    let Some(value) = table.get_mut(key) else { return &mut [] };
    if !value.is_array() {
        *value = Value::Array(vec![value.clone()]);
    }
    value.as_array_mut().map_or(&mut [], Vec::as_mut_slice)
}

fn compare(path: &str, a: Option<&Value>, b: Option<&Value>, keys: &mut Vec<String>) {
    if let (Some(Value::Table(a)), Some(Value::Table(b))) = (a, b) {
        for key in a.keys().chain(b.keys().filter(|key| !a.contains_key(*key))) {
            let inner = if path.is_empty() { key.clone() } else { format!("{path}.{key}") };
            compare(&inner, a.get(key), b.get(key), keys);
        }
    } else if a != b {
        keys.push(path.into());
    }
}
