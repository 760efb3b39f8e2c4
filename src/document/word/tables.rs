//! The tags that change a table's cells, and the grid of a table whose columns have changed.

use super::tags::{Piece, pieces};
use super::values::unmarked;
use super::xml::{Element, Node};
use crate::source::abridge;

/// Word opens no table that is wider.
const MOST_COLUMNS: u32 = 63;
/// The elements that the cell tags leave in a cell's text.
const INSTRUCTIONS: [&str; 4] = ["ys:colspan", "ys:cellbg", "ys:vm", "ys:hm"];
/// On a cell, its width in the template. On a table, it says that tags may change the columns.
const WIDTH: &str = "ys:width";
/// Marks a cell that is as wide as its table in the template, and should stay so.
const FULL_WIDTH: &str = "ys:full";
/// A cell's first properties, in the order that Word requires.
const PROPERTIES: [&str; 7] = [
    "w:cnfStyle",
    "w:tcW",
    "w:gridSpan",
    "w:hMerge",
    "w:vMerge",
    "w:tcBorders",
    "w:shd",
];

/// The Jinja source for a statement such as `colspan 2`, if it is one of the cell tags.
pub(super) fn cell_instruction(keyword: &str, argument: &str) -> Option<String> {
    let value = match keyword {
        "colspan" | "cellbg" => argument.trim(),
        "vm" | "hm" if argument.is_empty() => "loop.index",
        _ => return None,
    };
    Some(format!("<ys:{keyword}>{{{{ {value} }}}}</ys:{keyword}>"))
}

fn rows(table: &mut Element) -> Vec<&mut Element> {
    table.outermost(&["w:tr"], &[])
}

fn cells(row: &mut Element) -> Vec<&mut Element> {
    row.outermost(&["w:tc"], &[])
}

/// A count of columns that is given in the properties of a row or cell.
fn count(element: &Element, properties: &str, name: &str) -> Option<usize> {
    let count = element.child(properties)?.child(name)?.number("w:val")?;
    Some(count.min(MOST_COLUMNS + 1) as usize)
}

fn span(cell: &Element) -> usize {
    count(cell, "w:tcPr", "w:gridSpan").unwrap_or(1).max(1)
}

/// Each cell of a row, with the first column that it covers.
fn placed_cells(row: &mut Element) -> Vec<(usize, &mut Element)> {
    let mut next = count(row, "w:trPr", "w:gridBefore").unwrap_or(0);
    let placed = cells(row).into_iter().map(|cell| {
        let start = next;
        next += span(cell);
        (start, cell)
    });
    placed.collect()
}

fn grid(table: &Element) -> Vec<u64> {
    let columns = table
        .child("w:tblGrid")
        .into_iter()
        .flat_map(Element::elements);
    let columns = columns.filter(|column| column.name == "w:gridCol");
    columns
        .map(|column| column.number("w:w").unwrap_or(0).into())
        .collect()
}

fn width_of(grid: &[u64], start: usize, cell: &Element) -> u64 {
    grid.iter().skip(start).take(span(cell)).sum()
}

fn changes_columns(cell: &mut Element) -> bool {
    let texts = cell.outermost(&["w:t"], &["w:tbl"]);
    let text: String = texts.iter().map(|text| text.text()).collect();
    pieces(&text)
        .unwrap_or_default()
        .iter()
        .any(|piece| match piece {
            Piece::Tag(tag) => {
                tag.scope.is_some_and(|scope| scope.element == "w:tc")
                    || matches!(tag.statement(), Some(("colspan" | "hm" | "for" | "if", _)))
            }
            _ => false,
        })
}

/// Notes the widths of the cells in each table of a template whose tags could change its columns.
pub(super) fn note_widths(root: &mut Element) {
    root.edit(&mut |table| {
        if table.name != "w:tbl" || !cells(table).into_iter().any(changes_columns) {
            return;
        }
        let grid = grid(table);
        table.set(WIDTH, "");
        for (start, cell) in rows(table).into_iter().flat_map(placed_cells) {
            cell.set(WIDTH, width_of(&grid, start, cell));
            if grid.len() > 1 && span(cell) == grid.len() {
                cell.set(FULL_WIDTH, "");
            }
        }
    });
}

/// Carries out the cell tags in a filled part, and gives each table the grid that it now needs.
pub(super) fn finish(root: &mut Element) -> Result<(), String> {
    root.elements_mut().try_for_each(finish)?;
    if root.child("w:tc").is_some() {
        follow_instructions(root)?;
    }
    if root.name == "w:tbl" && root.get(WIDTH).is_some() {
        fit_grid(root)?;
    }
    Ok(())
}

fn follow_instructions(row: &mut Element) -> Result<(), String> {
    for mut node in std::mem::take(&mut row.children) {
        let Some(cell) = node.element_mut().filter(|cell| cell.name == "w:tc") else {
            row.children.push(node);
            continue;
        };
        let instructions = cell.outermost(&INSTRUCTIONS, &[]).into_iter();
        let instructions: Vec<_> = instructions.map(|found| found.clone()).collect();
        cell.remove_all(|inner| inner.is_any(&INSTRUCTIONS));
        let mut joins_previous = false;
        for instruction in instructions {
            let value = unmarked(&instruction.text());
            match (instruction.name.as_str(), value.trim()) {
                ("ys:colspan", value) => {
                    cell.unset(FULL_WIDTH);
                    set_span(cell, read_span(value)?);
                }
                ("ys:cellbg", value) => set_property(cell, shading(value)?),
                ("ys:vm", "1") => {
                    set_property(cell, Element::new("w:vMerge").with("w:val", "restart"));
                }
                ("ys:vm", _) => {
                    set_property(cell, Element::new("w:vMerge").with("w:val", "continue"));
                    cell.remove_children(|child| child.name != "w:tcPr");
                }
                (_, pass) => joins_previous = pass != "1",
            }
        }
        let previous = row.elements_mut().rfind(|other| other.name == "w:tc");
        match previous {
            Some(previous) if joins_previous => {
                let width = |cell: &Element| u64::from(cell.number(WIDTH).unwrap_or(0));
                previous.set(WIDTH, width(previous) + width(cell));
                set_span(previous, span(previous) + span(cell));
            }
            _ => row.children.push(node),
        }
    }
    Ok(())
}

fn read_span(value: &str) -> Result<usize, String> {
    match value.parse::<u32>() {
        // A heading over an empty list still has its own cell.
        Ok(count @ ..=MOST_COLUMNS) => Ok(count.max(1) as usize),
        _ => Err(format!(
            "colspan needs a whole number up to {MOST_COLUMNS}, not '{}'",
            abridge(value)
        )),
    }
}

fn shading(value: &str) -> Result<Element, String> {
    let fill = match value.strip_prefix('#').unwrap_or(value) {
        "" | "auto" => "auto",
        digits if digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            digits
        }
        _ => {
            return Err(format!(
                "cellbg needs a colour of six hexadecimal digits, such as FFCC00, not '{}'",
                abridge(value)
            ));
        }
    };
    let clear = Element::new("w:shd").with("w:val", "clear");
    Ok(clear.with("w:color", "auto").with("w:fill", fill))
}

fn set_span(cell: &mut Element, span: usize) {
    set_property(cell, Element::new("w:gridSpan").with("w:val", span));
}

fn set_property(cell: &mut Element, property: Element) {
    if cell.child("w:tcPr").is_none() {
        cell.children
            .insert(0, Node::Element(Element::new("w:tcPr")));
    }
    let Some(properties) = cell.child_mut("w:tcPr") else {
        return;
    };
    properties.remove_children(|old| old.name == property.name);
    let earlier = PROPERTIES
        .split(|name| *name == property.name)
        .next()
        .unwrap_or_default();
    let is_earlier = |node: &Node| node.element().is_some_and(|other| other.is_any(earlier));
    let at = properties
        .children
        .iter()
        .rposition(is_earlier)
        .map_or(0, |at| at + 1);
    properties.children.insert(at, Node::Element(property));
}

fn is_full_width(row: &mut Element) -> bool {
    matches!(&cells(row)[..], [only] if only.get(FULL_WIDTH).is_some())
}

/// The width that each column would like: that of the narrowest-spanning cell over it, shared out.
fn wanted_widths(table: &mut Element) -> Vec<u64> {
    // For each column, the span of the cell that its width came from, and the width.
    let mut columns: Vec<(usize, u64)> = Vec::new();
    for row in rows(table) {
        if is_full_width(row) {
            continue;
        }
        let after = count(row, "w:trPr", "w:gridAfter").unwrap_or(0);
        for (start, cell) in placed_cells(row) {
            let (span, width) = (span(cell), u64::from(cell.number(WIDTH).unwrap_or(0)));
            columns.resize(columns.len().max(start + span + after), (usize::MAX, 0));
            for column in &mut columns[start..start + span] {
                if span < column.0 {
                    *column = (span, width / span as u64);
                }
            }
        }
    }
    columns.into_iter().map(|(_, width)| width).collect()
}

/// Shares the table's width among the columns that it now has, in their old proportions.
fn fit_grid(table: &mut Element) -> Result<(), String> {
    let (old, mut widths) = (grid(table), wanted_widths(table));
    if widths.len() > MOST_COLUMNS as usize {
        return Err(format!(
            "a table has more than the {MOST_COLUMNS} columns that Word allows"
        ));
    }
    let mut placed = rows(table).into_iter().flat_map(placed_cells);
    let fits = placed.all(|(start, cell)| {
        cell.number(WIDTH).map(u64::from) == Some(width_of(&old, start, cell))
    });
    if widths.is_empty() || (fits && widths.len() == old.len()) {
        return Ok(());
    }
    let average = (widths.iter().sum::<u64>() / widths.len() as u64).max(1);
    for width in widths.iter_mut().filter(|width| **width == 0) {
        *width = average;
    }
    let (total, wanted) = (old.iter().sum::<u64>(), widths.iter().sum::<u64>());
    for width in &mut widths {
        *width = width.saturating_mul(total) / wanted;
    }
    if let Some(grid) = table.child_mut("w:tblGrid") {
        grid.children.clear();
        for width in &widths {
            grid.push(Element::new("w:gridCol").with("w:w", width));
        }
    }
    for row in rows(table) {
        let is_full = is_full_width(row);
        for (start, cell) in placed_cells(row) {
            if is_full {
                set_span(cell, widths.len());
            }
            if total > 0 {
                let width = Element::new("w:tcW").with("w:w", width_of(&widths, start, cell));
                set_property(cell, width.with("w:type", "dxa"));
            }
        }
    }
    Ok(())
}
