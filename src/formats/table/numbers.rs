//! Numbers as people write them: `1 234,5`, `$1,200`, `12 kg`.

use std::borrow::Cow;

use super::sheet::{Cell, Content};
use crate::formats::DecimalMark;
use crate::formats::decimal::Decimal;
use crate::formats::units::{is_compound, split_unit};

impl DecimalMark {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }

    /// The number in plain notation, if it is well formed with this mark.
    pub(super) fn plain(self, number: &str) -> Option<Cow<'_, str>> {
        let (mark, other) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        let separates = |c: char| c == other || c.is_whitespace() || matches!(c, '\'' | '’' | '_');
        let (whole, fraction) = number.split_once(mark).unwrap_or((number, ""));
        if fraction.contains(|c| c == mark || separates(c)) {
            return None;
        }
        if !whole.contains(separates) {
            let is_plain = self == Self::Point || whole.len() == number.len();
            return Some(if is_plain { number.into() } else { number.replace(mark, ".").into() });
        }
        let groups: Vec<_> = whole.trim_start_matches(['+', '-']).split(separates).collect();
        let [first, middle @ .., last] = &groups[..] else { return None };
        // Groups of two in the middle are the Indian style.
        let is_grouped = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && middle.iter().all(|group| (2..=3).contains(&group.len()))
            && last.len() == 3
            && groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()));
        is_grouped.then(|| number.replace(separates, "").replace(mark, ".").into())
    }

    /// The mark that a number shows by being well formed with it alone. `1,234` shows none.
    pub(super) fn shown_by(number: &str) -> Option<Self> {
        if !number.contains(['.', ',']) {
            return None;
        }
        match (Self::Point.plain(number), Self::Comma.plain(number)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }
}

/// A cell's number, for a guess about its column. `1,250` has thousands here.
pub(super) fn rough_number(text: &str) -> Option<f64> {
    let (number, _) = split_unit(text);
    DecimalMark::Point.plain(number).or_else(|| DecimalMark::Comma.plain(number))?.parse().ok()
}

/// The amount inside `-$5` or an accountant's `(5)`, which are below zero.
pub(super) fn without_minus(text: &str) -> Option<&str> {
    let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let signed = text.strip_prefix(['-', '\u{2212}']).filter(|rest| split_unit(rest).1.is_some());
    bracketed
        .or(signed)
        .filter(|rest| !rest.starts_with(['(', '-']) && is_numeric(split_unit(rest).0))
}

/// Whether text is only digits and at most one point, as most cells are.
pub(super) fn is_plain(text: &str) -> bool {
    let mut others = text.bytes().filter(|byte| !byte.is_ascii_digit());
    others.next().is_none_or(|byte| byte == b'.') && others.next().is_none()
}

/// Whether text has digits and no letters.
pub(super) fn is_numeric(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit() || "½¼¾⅛⅜⅝⅞".contains(c))
        && !text.contains(char::is_alphabetic)
}

pub(super) fn is_amount(cell: Cell) -> bool {
    cell.content != Content::Text
        || is_numeric(split_unit(cell.text).0)
        || (cell.text.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == '+')
            && cell.text.parse::<Decimal>().is_ok())
        || is_compound(cell.text)
}

/// Whether text is one or more dashes, as stands for nothing or draws a line.
pub(super) fn is_dash(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| "-–—\u{2212}─".contains(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_well_formed_groups_are_thousands() {
        let plain = |text| DecimalMark::Point.plain(text).map(Cow::into_owned);
        for (text, expected) in [("1,234.5", "1234.5"), ("12,34,567", "1234567"), ("1'000", "1000")]
        {
            assert_eq!(plain(text).as_deref(), Some(expected));
        }
        for text in ["1,5", "0,125", "1234,567", "1 2", "1.2.3", "1.234,5"] {
            assert_eq!(plain(text), None, "{text}");
        }
    }
}
