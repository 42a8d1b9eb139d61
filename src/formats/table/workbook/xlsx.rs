//! Excel's workbooks since 2007.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Reader, Style, Xlsx};
use itertools::Itertools;

use super::cells::{Builder, Fallible, Markup};
use super::formula::{Formula, NamedTable, position};
use super::number_format::Shown;
use super::xml::{Archive, Node, walk};
use crate::formats::table::sheet::Sheet;

/// Streams the cells, so that one stray cell far from the rest costs nothing.
pub(super) fn parse(
    bytes: &[u8],
    mut archive: Archive,
    is_read: impl Fn(&calamine::Sheet) -> bool,
) -> Fallible<Vec<Sheet>> {
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    let index = Index::read(&mut archive)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| is_read(sheet));
    let names = sheets.map(|sheet| sheet.name.clone()).collect_vec();
    let sheets = names.into_iter().map(|name| {
        let part = index.parts.get(&name).ok_or("a sheet is missing")?;
        let markup = markup(&mut archive, part, index.awaits_calculation)?;
        let mut cells = workbook.worksheet_cells_reader(&name)?;
        let formats = cells.styles().iter().map(shown).collect_vec();
        let mut builder = Builder::new(name, markup);
        while let Some((cell, style)) = cells.next_cell_with_style_id()? {
            let shown = formats.get(style).copied().unwrap_or_default();
            builder.push(cell.get_position(), &cell.get_value().clone().into(), shown)?;
        }
        Ok(builder.finish())
    });
    sheets.collect()
}

fn shown(style: &Style) -> Shown {
    style.number_format.as_ref().map_or(Shown::Plain, |format| {
        let by_code = Shown::by_code(&format.format_code);
        format.format_id.map_or(by_code, |id| Shown::numbered(id, by_code))
    })
}

/// What the workbook says about its sheets.
#[derive(Default)]
struct Index {
    /// Each sheet's path in the archive.
    parts: HashMap<String, String>,
    awaits_calculation: bool,
}

impl Index {
    fn read(archive: &mut Archive) -> Fallible<Self> {
        let book = targets(archive, "")?.into_values().find(|path| path.contains("workbook"));
        let book = book.unwrap_or_else(|| "xl/workbook.xml".into());
        let (targets, mut index) = (targets(archive, &book)?, Self::default());
        walk(archive, &book, |node| match node {
            Node::Start("sheet", sheet) => {
                let part = sheet.get("id").and_then(|id| targets.get(&id).cloned());
                index.parts.extend(sheet.get("name").zip(part));
            }
            Node::Start("calcPr", settings) => {
                index.awaits_calculation = settings.is_set("fullCalcOnLoad");
            }
            _ => {}
        })?;
        Ok(index)
    }
}

/// The paths of the parts that a file refers to, by their ids.
fn targets(archive: &mut Archive, part: &str) -> Fallible<HashMap<String, String>> {
    let (folder, file) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
    let parent = folder.trim_end_matches('/').trim_end_matches(|c| c != '/');
    let mut targets = HashMap::new();
    walk(archive, &format!("{folder}_rels/{file}.rels"), |node| {
        if let Node::Start("Relationship", link) = node {
            let path = link.get("Target").map(|target| match target.strip_prefix('/') {
                Some(absolute) => absolute.to_owned(),
                None if let Some(rest) = target.strip_prefix("../") => format!("{parent}{rest}"),
                None => format!("{folder}{target}"),
            });
            targets.extend(link.get("Id").zip(path));
        }
    })?;
    Ok(targets)
}

/// The tables on the sheet at `part`.
fn tables(archive: &mut Archive, part: &str) -> Fallible<Vec<NamedTable>> {
    let mut tables = Vec::new();
    for path in targets(archive, part)?.into_values().filter(|path| path.contains("tables/")) {
        walk(archive, &path, |node| {
            if let Node::Start("table", table) = node
                && let Some((name, corners)) = table.get("displayName").zip(table.get("ref"))
                && let Some((first, last)) = corners.split(':').filter_map(position).collect_tuple()
            {
                tables.push((name.to_uppercase(), first.1..=last.1));
            }
        })?;
    }
    Ok(tables)
}

fn markup(archive: &mut Archive, part: &str, awaits_calculation: bool) -> Fallible<Markup> {
    let mut markup = Markup { awaits_calculation, ..Markup::default() };
    let tables = tables(archive, part)?;
    // Rows and cells that do not say where they are follow the last.
    let (mut row, mut column, mut is_text) = (0_u32, 0_u32, false);
    // A formula that was filled into many cells is written out only in the first.
    let (mut shared, mut shared_id) = (HashMap::new(), None);
    walk(archive, part, |node| match node {
        Node::Start("row", element) => {
            (row, column) = (element.number("r").map_or(row, |number| number.saturating_sub(1)), 0);
            if element.is_set("hidden") || element.number("ht") == Some(0) {
                markup.hidden_rows.push(row..row.saturating_add(1));
            }
        }
        Node::Start("c", cell) => {
            column = cell.get("r").and_then(|place| position(&place)).map_or(column, |at| at.1);
            is_text = cell.get("t").as_deref() == Some("str");
        }
        Node::Start("f", formula) => shared_id = formula.number("si"),
        Node::End("f", text) => {
            let own = Formula::new(text.trim(), column, &tables);
            let mut formula = shared_id.map_or(own, |id| *shared.entry(id).or_insert(own));
            formula.may_be_blank = is_text && (formula.may_be_blank || !awaits_calculation);
            markup.formulas.insert((row, column), formula);
        }
        Node::Start("mergeCell", cells) => {
            let corners = cells.get("ref").unwrap_or_default();
            if let Some((first, last)) = corners.split(':').filter_map(position).collect_tuple() {
                markup.merged.push((first.1, first.0..last.0.saturating_add(1)));
            }
        }
        Node::End("c", _) => column = column.saturating_add(1),
        Node::End("row", _) => row = row.saturating_add(1),
        _ => {}
    })?;
    Ok(markup)
}
