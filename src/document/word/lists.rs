//! The definitions from which Word numbers paragraphs and lists itself.

use super::STEP;
use crate::document::assembly::Clause;
use crate::document::numbering::{LEVELS, Numerals, STYLES};

/// A list, and a level of it.
#[derive(Clone, Copy)]
pub(super) struct ListMarker {
    pub list: usize,
    pub level: usize,
}

#[derive(Default)]
pub(super) struct Lists {
    /// The levels of each list. Lists are numbered from 1.
    definitions: Vec<String>,
}

impl Lists {
    /// A marker for each clause that has a number.
    ///
    /// Word counts a level that was skipped as if it had been used, and cannot start again at 1. A
    /// document that does either gets a list for each run of numbers, and any other gets one list.
    pub fn for_clauses(&mut self, clauses: &[Clause]) -> Vec<Option<ListMarker>> {
        let is_regular = is_regular(clauses);
        let mut current = [None; LEVELS];
        let mark = |clause: &Clause| {
            let number = clause.number?;
            let slot = &mut current[if is_regular { 0 } else { clause.depth }];
            if !is_regular && number == 1 {
                *slot = None;
            }
            let list =
                *slot.get_or_insert_with(|| self.define((0..LEVELS).map(clause_level).collect()));
            Some(ListMarker {
                list,
                level: clause.depth,
            })
        };
        clauses.iter().map(mark).collect()
    }

    /// A Markdown list, numbered from `start` or else bulleted, whose text is `steps` from the margin.
    pub fn for_items(&mut self, start: Option<u64>, steps: usize) -> ListMarker {
        let list = self.define(match start {
            Some(start) => level(0, start, "decimal", "%1.", steps),
            None => level(0, 1, "bullet", "•", steps),
        });
        ListMarker { list, level: 0 }
    }

    fn define(&mut self, levels: String) -> usize {
        self.definitions.push(levels);
        self.definitions.len()
    }

    pub fn xml(&self) -> String {
        let numbered = || self.definitions.iter().zip(1_usize..);
        let definitions = numbered().map(|(levels, id)| {
            format!(r#"<w:abstractNum w:abstractNumId="{id}"><w:multiLevelType w:val="multilevel"/>{levels}</w:abstractNum>"#)
        });
        let uses = numbered().map(|(_, id)| {
            format!(r#"<w:num w:numId="{id}"><w:abstractNumId w:val="{id}"/></w:num>"#)
        });
        definitions.chain(uses).collect()
    }
}

/// Whether Word's own counting would give each clause the number that it has.
fn is_regular(clauses: &[Clause]) -> bool {
    let mut counters = [0; LEVELS];
    clauses.iter().all(|clause| {
        clause.number.is_none_or(|number| {
            counters[clause.depth + 1..].fill(0);
            counters[clause.depth] += 1;
            counters[clause.depth] == number && !counters[..clause.depth].contains(&0)
        })
    })
}

fn clause_level(depth: usize) -> String {
    let (before, numerals, after) = STYLES[depth];
    let format = match numerals {
        Numerals::Decimal => "decimal",
        Numerals::LowerLetter => "lowerLetter",
        Numerals::LowerRoman => "lowerRoman",
        Numerals::UpperLetter => "upperLetter",
        Numerals::UpperRoman => "upperRoman",
    };
    level(
        depth,
        1,
        format,
        &format!("{before}%{}{after}", depth + 1),
        depth + 1,
    )
}

fn level(index: usize, start: u64, format: &str, pattern: &str, steps: usize) -> String {
    format!(
        r#"<w:lvl w:ilvl="{index}"><w:start w:val="{start}"/><w:numFmt w:val="{format}"/><w:lvlText w:val="{pattern}"/><w:lvlJc w:val="left"/><w:pPr><w:ind w:left="{}" w:hanging="{STEP}"/></w:pPr></w:lvl>"#,
        steps * STEP
    )
}
