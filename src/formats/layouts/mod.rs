//! The text layouts of the public benchmark sets, and which of them a file has.

mod bins;
mod knapsack;
mod lines;
mod orlib;

use itertools::Itertools;

use super::draft::Draft;
use super::{Format, Notes, Parsed, ReadSettings};
use lines::Lines;

/// The layouts of bare numbers. Those of the knapsack problem itself come first.
const BARE: [Format; 8] = [
    Format::Dellamico,
    Format::Plain,
    Format::Jooken,
    Format::Orlib,
    Format::Mknap2,
    Format::Bpplib,
    Format::Csp,
    Format::Vbp,
];

/// The instances of a text in this layout.
pub(super) fn parse(text: &str, format: Format) -> Parsed<Vec<Draft>> {
    let draft = match format {
        Format::Pisinger => return knapsack::pisinger(text),
        Format::Orlib => return orlib::mknap(text),
        Format::Binpack => return bins::binpack(text),
        Format::Dellamico => knapsack::dellamico(text),
        Format::Plain => knapsack::plain(text),
        Format::Jooken => knapsack::jooken(text),
        Format::Mknap2 => orlib::mknap2(text),
        Format::Bpplib => bins::bpplib(text),
        Format::Csp => bins::csp(text),
        Format::Vbp => bins::vbp(text),
        Format::Json | Format::Csv | Format::Tsv | Format::Xlsx => unreachable!("not a layout"),
    };
    Ok(vec![draft?])
}

/// The layout that the words at the start of a text show, if they show one.
pub(super) fn labelled(text: &str) -> Option<Format> {
    let pisinger = knapsack::is_pisinger(text).then_some(Format::Pisinger);
    pisinger.or_else(|| bins::is_binpack(text).then_some(Format::Binpack))
}

/// Whether the text starts with lines of bare numbers, as no table with a header does.
pub(super) fn is_bare_numbers(text: &str) -> bool {
    let mut lines = Lines::new(text);
    let starts_with_number = |line: &str| line.split_whitespace().next().is_some_and(is_number);
    lines.line().is_some_and(starts_with_number) && lines.line().is_none_or(starts_with_number)
}

fn is_number(word: &str) -> bool {
    word.parse::<f64>().is_ok()
}

/// Reads bare numbers in the one layout that fits them. Where the user chose columns and no
/// layout fits, they are a table without a header, and the result is `None`.
pub(super) fn detect(
    text: &str,
    settings: &ReadSettings,
    notes: &mut Notes,
) -> Parsed<Option<Vec<Draft>>> {
    // Cutting stock looks just like `plain`, so it takes the user's objective to suspect it.
    let formats = BARE.into_iter().filter(|&format| format != Format::Csp || settings.minimizes());
    let readings = formats.map(|format| match plausible(text, format) {
        Ok(drafts) => Ok((format, drafts)),
        Err(cause) => Err(format!("\n  as {format}, {cause}")),
    });
    let (mut fits, misfits): (Vec<_>, Vec<_>) = readings.partition_result();
    let formats = fits.iter().map(|&(format, _)| format).collect_vec();
    let has_columns = !settings.weight.is_empty();
    match formats[..] {
        [] if has_columns => return Ok(None),
        [] => return Err(format!("{}:{}", unknown(text), misfits.concat())),
        [Format::Bpplib] if has_columns => notes.warn(
            "the first two numbers are read as the item count and the capacity; if they are items, \
             pass --format csv"
                .into(),
        ),
        [Format::Dellamico | Format::Plain | Format::Jooken] if !has_columns => {}
        [only] if !has_columns => notes.push(format!("the layout is {only}")),
        [Format::Dellamico, Format::Vbp] if !has_columns && !settings.minimizes() => notes.warn(
            "the lines are read as `weight profit`; for `size quantity`, pass --format vbp".into(),
        ),
        _ => {
            let choices = formats.into_iter().chain(has_columns.then_some(Format::Csv));
            let choices = choices.map(|format| format!("--format {format}")).format(" or ");
            return Err(format!("the layout is ambiguous; choose {choices}"));
        }
    }
    Ok(Some(fits.swap_remove(0).1))
}

/// As [`parse`], but the layouts with few marks of their own must also give a sensible instance.
fn plausible(text: &str, format: Format) -> Parsed<Vec<Draft>> {
    let drafts = parse(text, format)?;
    match format {
        Format::Orlib | Format::Mknap2 => orlib::require_plausible(text, format, &drafts[0])?,
        Format::Bpplib | Format::Csp | Format::Vbp => bins::require_plausible(format, &drafts[0])?,
        _ => {}
    }
    Ok(drafts)
}

/// Says what numbers that fit no layout look like.
fn unknown(text: &str) -> &'static str {
    let mut lines = Lines::new(text);
    let widths = std::iter::from_fn(|| lines.line()).map(|line| line.split_whitespace().count());
    let widths = widths.take(8).collect_vec();
    let long = widths.iter().filter(|&&width| width > 3).collect_vec();
    if widths.len() < 8 && long.len() == 2 && long[0] == long[1] {
        "the numbers look like one column per item; make a table with one row per item, under the \
         headings `profit` and `weight`; they fit no known layout"
    } else {
        "for a table of items, add a header row, or choose the columns by number, as in --weight 1; \
         the numbers fit no known layout"
    }
}
