//! The built-in training configs. A build that cannot train still prints them.

macro_rules! shipped {
    ($($name:literal => $file:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../configs/", $file)))),*]
    };
}

/// Each config's name and text.
pub(crate) const CONFIGS: &[(&str, &str)] = &shipped![
    "online" => "online.toml",
    "online-bins" => "online-bins.toml",
    "quick" => "quick.toml",
    "policy" => "policy.toml",
    "resources" => "resources.toml",
    "shipped/online" => "shipped/online.toml",
    "shipped/online-bins" => "shipped/online-bins.toml",
    "shipped/online-vector-bins" => "shipped/online-vector-bins.toml",
    "paper" => "paper/ri.toml",
    "paper/ri" => "paper/ri.toml",
    "paper/li" => "paper/li.toml",
    "paper/qi" => "paper/qi.toml",
];

pub(crate) fn find(name: &str) -> Option<&'static str> {
    CONFIGS.iter().find(|config| config.0 == name).map(|config| config.1)
}
