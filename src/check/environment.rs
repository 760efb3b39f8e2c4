//! What the later phases look things up in, once every name has its meaning.

use super::expressions::ExpressionChecker;
use super::model::{Catalogue, ContextId};
use super::names::lookup::{FactLookup, Meanings};
use super::names::rules::{RuleIndex, RuleLookup};
use super::warnings::Warnings;
use crate::syntax::Usage;
use crate::value::Defaults;

/// The finished results of the earlier phases, and the context of the block that is being checked.
///
/// The catalogue is not part of this, because the later phases still add to it. So each method
/// borrows the catalogue, for as long as its result is in use.
#[derive(Clone, Copy)]
pub(crate) struct Environment<'a> {
    pub meanings: &'a Meanings<'a>,
    pub rule_index: &'a RuleIndex,
    pub defaults: &'a Defaults,
    pub usage: &'a Usage,
    pub warnings: &'a Warnings,
    pub context: ContextId,
}

impl<'a> Environment<'a> {
    pub fn in_context(self, context: ContextId) -> Environment<'a> {
        Environment { context, ..self }
    }

    pub fn facts(&self, catalogue: &'a Catalogue) -> FactLookup<'a> {
        self.meanings.lookup(catalogue, self.context)
    }

    pub fn rules(&self, catalogue: &'a Catalogue) -> RuleLookup<'a> {
        self.rule_index.lookup(catalogue, self.context)
    }

    pub fn expressions(&self, catalogue: &'a Catalogue) -> ExpressionChecker<'a> {
        ExpressionChecker {
            catalogue,
            facts: self.facts(catalogue),
            defaults: self.defaults,
            usage: self.usage,
            warnings: self.warnings,
        }
    }
}
