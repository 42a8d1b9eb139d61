//! Text from users' files on its way to a terminal or a spreadsheet, where it must stay text.

use std::borrow::Cow;

use super::table::clean;

/// Text for a terminal: on one line, without escape codes, and of bounded length.
pub(crate) fn printable(text: &str) -> String {
    shortened(text, 200)
}

/// Text as it appears in a message.
pub(super) fn quote(text: &str) -> String {
    format!("`{}`", shortened(text, 40))
}

/// The name of one of several equal knapsacks: `van 1` for the first.
pub(super) fn copy_name(name: &str, copy: usize, copies: usize) -> String {
    if copies == 1 || name.is_empty() { name.into() } else { format!("{name} {}", copy + 1) }
}

fn shortened(text: &str, longest: usize) -> String {
    let shown = text.chars().take(longest).map(|c| if c.is_control() { ' ' } else { c });
    let more = if text.chars().nth(longest).is_some() { "..." } else { "" };
    shown.chain(more.chars()).collect()
}

/// A CSV cell that no spreadsheet runs as a formula.
pub(crate) fn text_cell(text: &str) -> Cow<'_, str> {
    let is_formula =
        text.starts_with(['\t', '\r']) || clean(text).starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}").into() } else { text.into() }
}
