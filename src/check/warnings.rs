//! Collects the warnings that are found while expressions and statements are checked.

use std::cell::RefCell;

use super::expressions::pro_rata::ProRataHalves;
use crate::source::Diagnostic;

/// Takes warnings through a shared reference, so that checking an expression needs nothing mutable.
/// Some expressions are checked more than once, so [`Warnings::finish`] drops the repeats.
#[derive(Default)]
pub(crate) struct Warnings {
    warnings: RefCell<Vec<Diagnostic>>,
    /// Warnings that are so often harmless that only `-c` shows them.
    cautions: RefCell<Vec<Diagnostic>>,
    /// The two halves of a split pro rata calculation, which may be in any rules and in either order.
    pub pro_rata: RefCell<ProRataHalves>,
}

impl Warnings {
    pub fn warn(&self, warning: Diagnostic) {
        self.warnings.borrow_mut().push(warning);
    }

    pub fn caution(&self, caution: Diagnostic) {
        self.cautions.borrow_mut().push(caution);
    }

    /// The warnings and then the cautions, each in source order and with one for each position.
    pub fn finish(self) -> [Vec<Diagnostic>; 2] {
        self.cautions
            .borrow_mut()
            .extend(self.pro_rata.into_inner().cautions());
        [self.warnings, self.cautions].map(|found| {
            let mut found = found.into_inner();
            found.sort_by_key(|warning| warning.span().map(|span| span.start));
            found.dedup_by_key(|warning| warning.span().map(|span| span.start));
            found
        })
    }
}
