//! Which keys a config's task and algorithm use.

use toml::Table;

use super::{Algorithm, BuiltIn, Settings};

/// The dotted keys that mean nothing to the task.
fn foreign_keys(settings: &Settings) -> Vec<&'static str> {
    let of_sur = ["environment", "network.kind", "network.candidates"];
    let of_built_in = ["problem", "online", "validation.folder", "validation.reference_seconds"];
    match settings.built_in() {
        Some(BuiltIn::Offline) => vec!["online"],
        Some(BuiltIn::Online(_)) => of_sur.into(),
        None => [&of_sur[..], &of_built_in].concat(),
    }
}

fn idle_algorithms(settings: &Settings) -> impl Iterator<Item = &'static str> {
    Algorithm::ALL.into_iter().filter(|&one| one != settings.algorithm).map(Algorithm::name)
}

fn whole_table(settings: &Settings) -> Table {
    Table::try_from(settings).expect("a config read from TOML can be written as TOML")
}

fn take(table: &mut Table, key: &str) -> Option<toml::Value> {
    match key.split_once('.') {
        Some((section, key)) => table.get_mut(section)?.as_table_mut()?.remove(key),
        None => table.remove(key),
    }
}

/// The keys in use. The default algorithm goes unnamed, so that earlier releases read such a config.
pub(super) fn table(settings: &Settings) -> Table {
    let mut table = whole_table(settings);
    let unnamed = (settings.algorithm == Algorithm::A3c).then_some("algorithm");
    for key in foreign_keys(settings).into_iter().chain(idle_algorithms(settings)).chain(unnamed) {
        take(&mut table, key);
    }
    table
}

/// Refuses keys that would have no effect, and resets the idle sections. A file may
/// hold the sections of all algorithms, so that one override switches between them.
pub(super) fn settle(mut settings: Settings, overrides: &[&str]) -> Result<Settings, String> {
    settings.task.take_if(|task| task == "offline");
    let (mut own, mut defaults) = (whole_table(&settings), whole_table(&Settings::default()));
    let mut foreign = foreign_keys(&settings).into_iter();
    if let Some(key) = foreign.find(|key| take(&mut own, key) != take(&mut defaults, key)) {
        let task = settings.task.as_deref().unwrap_or("offline");
        return Err(format!("`{key}` has no meaning for the task `{task}`; leave it out"));
    }
    let sets = |section: &&str| {
        overrides.iter().any(|line| line.trim_start().split('.').next() == Some(section))
    };
    if let Some(section) = idle_algorithms(&settings).find(sets) {
        let algorithm = settings.algorithm.name();
        return Err(format!(
            "a key of `{section}` is set, but the algorithm is `{algorithm}`; set algorithm={section}"
        ));
    }
    crate::settings::from_table(table(&settings))
}
