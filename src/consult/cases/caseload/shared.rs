//! What all the cases of a caseload have in common.

use crate::check::model::FactId;
use crate::compile::Compiled;
use crate::consult::cases::case::Case;
use crate::consult::facts::slots::Slots;
use crate::engine::columns::Plan;
use crate::engine::{Premise, Range, Scope, Slot};
use crate::source::abridge;
use crate::syntax::wording::plain;
use crate::value::{Clock, Value};

/// What every case has in common. Each thread decides cases with its own `BlockWorker`.
pub(crate) struct Caseload {
    /// A case with the goal, clock and seed but no facts, which each worker copies.
    pub(super) blank: Case,
    pub(super) defaults: Vec<Premise>,
    /// The defaults that no column holds.
    pub(super) nested_defaults: Vec<Premise>,
    /// The facts to show. A fact about instances, if it names none, is shown for each of them.
    pub(super) outputs: Vec<Slot>,
    /// The facts among the outputs that are shown in the negative wording that the program has.
    pub(super) negatives: Vec<FactId>,
    /// Whether the outputs are worked out after the goal, as opposed to being those that it reports.
    pub(super) seeks_outputs: bool,
    /// Whether a value that is concluded before a question is sure to be the same after the answer.
    pub(super) keeps_early_values: bool,
    /// Whether each case gets a report.
    pub(super) explains: bool,
    /// Whether each case names its doubts. Otherwise a worker looks only until it has found one.
    pub(super) lists_doubts: bool,
    /// How to decide cases in columns, if the program allows it.
    pub(super) plan: Option<Plan>,
}

impl Caseload {
    pub fn program(&self) -> &Compiled {
        self.blank.run.compiled()
    }

    /// The goal, as saved facts name it.
    pub fn goal_title(&self) -> String {
        self.program().full_title(self.blank.run.goal)
    }

    pub fn clock(&self) -> &Clock {
        &self.blank.run.clock
    }

    pub fn slots(&self) -> Slots<'_> {
        self.blank.run.slots()
    }

    pub fn outputs(&self) -> &[Slot] {
        &self.outputs
    }

    pub fn shows_negative(&self, fact: FactId) -> bool {
        self.negatives.contains(&fact)
    }

    /// The name under which a fact is shown, without the words that say which instance it is about.
    pub(super) fn shown_name(&self, fact: FactId) -> String {
        let (program, catalogue) = (self.program(), &self.program().catalogue);
        match &catalogue.details(fact).narrow_negative {
            Some(negative) if self.shows_negative(fact) => {
                program.qualified(catalogue.fact(fact).context, &plain(&negative.clause))
            }
            _ => program.qualified_fact_name(fact),
        }
    }

    pub fn output_name(&self, output: Slot) -> String {
        self.shown_name(output.fact) + &self.slots().suffix(output.scope)
    }

    pub fn explains(&self) -> bool {
        self.explains
    }

    pub fn lists_doubts(&self) -> bool {
        self.lists_doubts
    }

    pub fn uses_columns(&self) -> bool {
        self.plan.is_some()
    }

    /// Whether an output stands for a fact in all the instances that have it.
    pub fn is_for_each(&self, output: Slot) -> bool {
        let records = &self.program().catalogue.records;
        output.scope == Scope::SHARED && !records.of_fact(output.fact).is_empty()
    }

    /// Whether a case's outputs are shown. If it stopped at a question (`needs`), they are shown only
    /// if no answer could change them.
    #[inline]
    pub(super) fn shows_values(&self, needs: Option<FactId>) -> bool {
        needs.is_none() || self.keeps_early_values
    }

    /// Says what is wrong with a value that `ranges` rule out.
    pub(super) fn within_range(
        &self,
        fact: FactId,
        value: Value,
        ranges: &[Range],
    ) -> Result<Value, String> {
        let allowed =
            self.blank
                .run
                .answer_reader()
                .within_range(Slot::shared(fact), value, ranges);
        allowed.map_err(|rejection| abridge(&rejection.as_clause()).into_owned())
    }
}
