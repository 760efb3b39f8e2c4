//! Warnings for a fact that is shared where one for each item seems to be meant.

use foldhash::HashMap;

use crate::check::Checker;
use crate::check::model::{Expression, FactId};
use crate::check::records::{Kinds, Loop};
use crate::source::{Code, Diagnostic, Span, abridge};
use crate::syntax::tree::{self, Gathering};

impl Checker<'_> {
    /// `part` is an aggregate's value or condition, and `written` its source.
    pub(crate) fn doubt_aggregate(
        &self,
        gathering: Gathering,
        over: &Loop,
        part: &Expression,
        written: &tree::Expression,
    ) {
        if self.ignores_item(over, part) {
            let hint = match over.kind {
                Some(kind) => format!(
                    "so it is found out only once; a fact of each item names it, as in 'the value of {}'",
                    self.description(kind)
                ),
                None => {
                    "so it is found out only once; an item goes by the singular of its list's name"
                        .to_owned()
                }
            };
            let message = "this is the same for every item of the list";
            return self.doubts.warn(
                Diagnostic::warning(Code::SameForEveryItem, written.span(), message).hint(hint),
            );
        }
        // Inside and outside the brackets, these differ for an empty list.
        if let (Expression::Logic(_, rest), tree::Expression::Logic(_, links)) = (part, written)
            && let (Some((connective, last)), Some(link)) = (rest.last(), links.last())
            && matches!(
                (gathering, connective.is_and),
                (Gathering::All, true) | (Gathering::Any, false)
            )
            && self.ignores_item(over, last)
        {
            let message = "this condition is part of the WHERE, so an empty list passes it over";
            let hint =
                "put it first, or put BEGIN and END around the ANY or ALL that comes before it";
            self.doubts.warn(
                Diagnostic::warning(Code::ConditionInsideWhere, link.operand.span(), message)
                    .hint(hint),
            );
        }
    }

    /// Whether an expression reads facts, and none that could vary with the item.
    fn ignores_item(&self, over: &Loop, expression: &Expression) -> bool {
        let records = &self.catalogue.records;
        let kinds = records.with_owners(over.kind.into_iter().collect());
        let varies =
            |fact: &FactId| over.item == Some(*fact) || records.of_fact(*fact).meets(kinds);
        expression.holds(&|inner| matches!(inner, Expression::Fact(_)))
            && !expression.holds(&|inner| match inner {
                Expression::Fact(fact)
                | Expression::Unknown(fact)
                | Expression::Note { fact, .. } => varies(fact),
                Expression::Join(text, _) => text.embedded.iter().any(varies),
                Expression::This(kind) => kinds.has(*kind),
                Expression::Apply(application) => records.of_rule(application.rule).meets(kinds),
                _ => false,
            })
    }

    /// One act cannot stand for each instance's, unless its declaration says that it is meant to.
    pub(crate) fn doubt_shared_act(&self, act: FactId, span: Span) {
        let records = &self.catalogue.records;
        let in_scope = records.of_rule(self.place.rule) | self.place.looped;
        let unnamed = in_scope - records.with_owners(records.of_fact(act));
        if let Some(kind) = unnamed.iter().next()
            && !self.catalogue.details(act).declared
        {
            let kind = self.description(kind);
            let message = format!("one act will do for every instance of {kind}");
            let hint = format!(
                "mention {kind} in the party or the action; if one act is meant, declare '{}'",
                abridge(&self.catalogue.fact_name(act))
            );
            self.doubts
                .warn(Diagnostic::warning(Code::SharedAct, span, message).hint(hint));
        }
    }

    /// Reports say "the age of Ann", so authors write it, but it is no fact of the instance Ann.
    pub(crate) fn doubt_defined_names(&self) {
        let catalogue = &self.catalogue;
        let mut defined: HashMap<&str, Vec<(&str, u8)>> = HashMap::default();
        let mut attributes: HashMap<&str, Kinds> = HashMap::default();
        for fact in catalogue.named_facts() {
            let name = catalogue.marked_name(fact);
            match self
                .type_of(fact)
                .record_kind()
                .filter(|_| catalogue.details(fact).is_defined)
            {
                Some(kind) => defined
                    .entry(first_word(name))
                    .or_default()
                    .push((name, kind)),
                None => drop(attributes.insert(name, catalogue.records.of_fact(fact))),
            }
        }
        if defined.is_empty() {
            return;
        }
        for fact in catalogue.named_facts() {
            let name = catalogue.marked_name(fact);
            let starts = std::iter::once(0).chain(name.match_indices(' ').map(|(at, _)| at + 1));
            let mut found = starts.flat_map(|at| {
                let namesakes = defined.get(first_word(&name[at..])).into_iter().flatten();
                namesakes.map(move |&(instance, kind)| (at, instance, kind))
            });
            let advice = found.find_map(|(at, instance, kind)| {
                let rest = name[at..].strip_prefix(instance)?;
                let general = [&name[..at], catalogue.description_of_kind(kind), rest].concat();
                let is_attribute = attributes.get(general.as_str())?.has(kind);
                is_attribute
                    .then(|| format!("write {} FOR {}", abridge(&general), abridge(instance)))
            });
            if let Some(advice) = advice {
                let message = "this is a separate fact, not one of the instance that it names";
                let warning = Diagnostic::warning(
                    Code::SeparateFromInstance,
                    catalogue.fact(fact).first_seen,
                    message,
                );
                self.doubts.warn(warning.hint(advice));
            }
        }
    }
}

fn first_word(text: &str) -> &str {
    text.split([' ', '\'']).next().unwrap_or(text)
}
