//! What is kept while one file of scenarios is read: its instances and its errors.

use std::ops::Range;
use std::path::Path;

use crate::compile::Compiled;
use crate::consult::facts::slots::Slots;
use crate::engine::InstanceTable;
use crate::source::{Code, Diagnostic, Position};

/// How many errors in one file are reported.
const MOST_ERRORS: usize = 20;

pub(super) struct Reader<'a> {
    pub program: &'a Compiled,
    pub path: &'a Path,
    pub instance_table: InstanceTable,
    pub errors: Vec<Diagnostic>,
}

impl Reader<'_> {
    pub fn complain(&mut self, code: Code, range: &Range<Position>, message: String, hint: &str) {
        if self.errors.len() < MOST_ERRORS {
            let error = Diagnostic::in_data_file(code, self.path, range.clone(), message);
            self.errors.push(if hint.is_empty() {
                error
            } else {
                error.hint(hint)
            });
        }
    }

    pub fn slots(&self) -> Slots<'_> {
        Slots {
            program: self.program,
            instance_table: &self.instance_table,
        }
    }

    pub fn may_suggest(&self) -> bool {
        self.errors.len() < MOST_ERRORS
    }
}
