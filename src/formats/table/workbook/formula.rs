//! What a formula's text tells about its cell.

use std::ops::RangeInclusive;

/// The name of a table on a sheet, in capitals, and its columns.
pub(super) type NamedTable = (String, RangeInclusive<u32>);

/// A cell's formula, as far as it matters here.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Formula {
    /// Whether it sums up its own column.
    pub is_total: bool,
    /// Whether a blank can be its result, and is no sign that it lacks one.
    pub may_be_blank: bool,
}

impl Formula {
    /// The formula of a cell in `column` of a sheet with these `tables`, in the syntax of Excel or
    /// of OpenDocument.
    pub fn new(text: &str, column: u32, tables: &[NamedTable]) -> Self {
        Self { is_total: is_total(text, column, tables), may_be_blank: text.contains("\"\"") }
    }
}

fn is_total(text: &str, column: u32, tables: &[NamedTable]) -> bool {
    const SUMMARIES: [&str; 8] =
        ["SUM", "SUBTOTAL", "AGGREGATE", "SUMPRODUCT", "AVERAGE", "MEDIAN", "MIN", "MAX"];
    // These also look an item up in another table, so only a range of cells counts for them.
    const TALLIES: [&str; 4] = ["SUMIF", "SUMIFS", "COUNT", "COUNTA"];
    let text = text.trim_start_matches("of:").trim_start_matches(['=', '+']).to_uppercase();
    let wrapped = ["ROUND(", "ROUNDUP(", "IFERROR("]
        .iter()
        .find_map(|outer| Some(text.strip_prefix(outer)?.rsplit_once([',', ';'])?.0));
    let call = wrapped.unwrap_or(&text).strip_suffix(')').and_then(|call| call.split_once('('));
    let Some((function, arguments)) = call else { return false };
    let function = function.rsplit('.').next().unwrap_or_default();
    let is_summary = SUMMARIES.contains(&function);
    let is_in_column = |end: &str| {
        let place = position(&end.replace(['$', '[', ']', '.', ' '], ""));
        place.is_some_and(|(_, own)| own == column)
    };
    // A table's column goes by its name, as in `Stock[weight]`.
    let is_own_table = |name: &str| {
        name.is_empty() || tables.iter().any(|(own, span)| own == name && span.contains(&column))
    };
    let is_own_column = |range: &str| match range.split_once(':') {
        Some((first, last)) => is_in_column(first) && is_in_column(last),
        None => {
            let is_own = range.split_once('[').is_some_and(|(name, _)| is_own_table(name.trim()));
            is_summary && is_own && range.ends_with(']') && !range.contains(['.', '@'])
        }
    };
    (is_summary || TALLIES.contains(&function))
        && !arguments.contains(['(', '#'])
        && arguments.split([',', ';']).any(is_own_column)
}

/// The row and the column of a reference such as `B7`, counted from 0.
pub(super) fn position(reference: &str) -> Option<(u32, u32)> {
    let (letters, digits) = reference.split_at(reference.find(|c: char| !c.is_ascii_alphabetic())?);
    let value = |letter: u8| u32::from(letter.to_ascii_uppercase() - b'A') + 1;
    let column = (letters.len() <= 3).then(|| letters.bytes().fold(0, |n, l| 26 * n + value(l)))?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_sum_of_its_own_column_is_a_total() {
        let tables = [("STOCK".into(), 0..=2), ("BESIDE".into(), 4..=5)];
        let is_total = |text, column| is_total(text, column, &tables);
        for text in ["SUM(B2:B5)", "SUBTOTAL(109,$B$2:B5)", "of:=SUM([.B2:.B5])", "SUM(Stock[kg])"]
        {
            assert!(is_total(text, 1), "{text}");
        }
        for text in ["ROUND(SUM(B2:B5),1)", "SUMIF(A2:A5,1,B2:B5)", "COUNT(B2:B5)"] {
            assert!(is_total(text, 1), "{text}");
        }
        for text in ["SUMIF(Stock[kit],A2,Stock[kg])", "SUM(Parts[kg])", "SUM(Beside[kg])"] {
            assert!(!is_total(text, 1), "{text}");
        }
        for text in ["SUM(C2:E2)", "SUM(Parts!B2:B5)", "SUM(B2:B5)*2", "B2*2", "SUM(Stock[@kg])"] {
            assert!(!is_total(text, 1), "{text}");
        }
    }
}
