//! What a number format adds to its number, as `0.0 "kg"` and `[h]:mm` do.

use crate::formats::units::{Unit, unit_in};

/// How a cell shows its number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Shown {
    #[default]
    Plain,
    WithUnit(Unit),
    /// As a time, whose first field has this unit. The number counts days.
    Time(&'static str),
}

impl Shown {
    /// The format with this number. Those that Excel has built in follow the user's locale, and
    /// the others are as their code says.
    pub fn numbered(id: u32, by_code: Self) -> Self {
        match id {
            20 | 21 | 46 => Self::Time("h"),
            45 | 47 => Self::Time("min"),
            ..50 => Self::Plain,
            _ => by_code,
        }
    }

    pub fn by_code(code: &str) -> Self {
        let code = code.replace("General", "0");
        // What is printed as it stands, and what stands for the number.
        let (mut literal, mut pattern) = (String::new(), String::new());
        let mut chars = code.chars();
        while let Some(c) = chars.next() {
            match c {
                ';' => break,
                '"' => literal.extend(chars.by_ref().take_while(|&c| c != '"')),
                '\\' => literal.extend(chars.next()),
                '_' | '*' => _ = chars.next(),
                '[' => {
                    let inner: String = chars.by_ref().take_while(|&c| c != ']').collect();
                    if let Some(currency) = inner.strip_prefix('$') {
                        literal.push_str(currency.split('-').next().unwrap_or_default());
                    } else if inner.starts_with(['<', '>', '=']) {
                        return Self::Plain;
                    } else if inner.chars().all(|c| "hmsHMS".contains(c)) {
                        pattern.push_str(&format!("{inner}:"));
                    }
                }
                c => pattern.push(c),
            }
        }
        let pattern = pattern.to_lowercase();
        if pattern.contains(':') || (pattern.starts_with('h') && pattern.contains('m')) {
            return Self::time(&pattern);
        }
        // A comma after the digits divides by 1,000, so the unit is not that of the number.
        if !pattern.contains(['0', '#']) || pattern.trim_end().ends_with(',') {
            return Self::Plain;
        }
        literal.extend(pattern.chars().filter(|c| !"0#?.,".contains(*c)));
        unit_in(&literal).map_or(Self::Plain, Self::WithUnit)
    }

    fn time(pattern: &str) -> Self {
        match pattern.trim_start().chars().next() {
            _ if pattern.contains(['y', 'd', '/']) => Self::Plain,
            Some('h') => Self::Time("h"),
            Some('m') => Self::Time("min"),
            Some('s') => Self::Time("sec"),
            _ => Self::Plain,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_shows_a_unit_a_time_or_neither() {
        for (code, shown) in [
            (r#"#,##0.0 "kg";[Red]-0"#, Shown::WithUnit(Unit::known("kg"))),
            (r"General\ \l\b", Shown::WithUnit(Unit::known("lb"))),
            (r#"0 "g/pc""#, Shown::WithUnit(Unit::known("g"))),
            ("0.00 kg", Shown::WithUnit(Unit::known("kg"))),
            ("#,##0.00\\ [$€-407]", Shown::WithUnit(Unit::known("€"))),
            (r#"_("$"* #,##0_)"#, Shown::WithUnit(Unit::known("$"))),
            ("[h]:mm", Shown::Time("h")),
            ("mm:ss.0", Shown::Time("min")),
            (r#"0.0,"t""#, Shown::Plain),
            ("yyyy-mm-dd h:mm", Shown::Plain),
            ("0.00E+00", Shown::Plain),
        ] {
            assert_eq!(Shown::by_code(code), shown, "{code}");
        }
    }
}
