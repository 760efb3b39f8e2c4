//! The format that the files in `units/` share.

/// The rows of a table, as trimmed cells. Blank lines and `#` comments are skipped.
pub(super) fn rows<const N: usize>(table: &'static str) -> impl Iterator<Item = [&'static str; N]> {
    table
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(|line| {
            let mut cells = line.split('|').map(str::trim_ascii);
            std::array::from_fn(|_| cells.next().unwrap_or(""))
        })
}

/// The items of a cell that holds a list.
pub(super) fn items(cell: &'static str) -> impl Iterator<Item = &'static str> {
    cell.split(',').map(str::trim_ascii)
}

/// The first item of a list, which is the one displayed.
pub(super) fn first(cell: &'static str) -> &'static str {
    items(cell).next().unwrap_or(cell)
}
