//! The errors for an instance's fact that is used where no instance is in scope.

use super::needs::{Need, NeedCause, RuleNeeds};
use crate::check::environment::Environment;
use crate::check::lower::records::kinds::DeclaredKind;
use crate::check::model::{Catalogue, FactId, RuleId};
use crate::check::names::lookup::FactLookup;
use crate::check::records::Kinds;
use crate::source::{Code, Diagnostic, Span, abridge};
use crate::syntax::tree::{Detail, FactDeclaration, Membership, RuleKind};

/// How a rule comes to run, which decides the instances that it starts with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RuleStart {
    /// As a goal, with no instance.
    Goal,
    /// By name. The caller's needs include the rule's, so any error is reported there.
    Called,
    /// Only by chaining, with the instances of the fact that it is run for.
    Chained,
}

/// Finds the first scope error in a block of one context.
pub(super) struct ScopeErrors<'a> {
    catalogue: &'a Catalogue,
    facts: FactLookup<'a>,
    declared_kinds: &'a [DeclaredKind],
}

impl<'a> ScopeErrors<'a> {
    pub fn new(catalogue: &'a Catalogue, environment: Environment<'a>) -> ScopeErrors<'a> {
        ScopeErrors {
            catalogue,
            facts: environment.facts(catalogue),
            declared_kinds: &environment.meanings.mentions.kinds,
        }
    }

    pub(crate) fn of_rule(
        &self,
        rule: RuleId,
        rule_needs: &RuleNeeds,
        start: RuleStart,
    ) -> Option<Diagnostic> {
        let records = &self.catalogue.records;
        let mut targets = rule_needs.needs.iter().filter_map(|need| match need.of {
            NeedCause::Target(fact) if !self.catalogue.details(fact).hidden => {
                Some((fact, need.span))
            }
            _ => None,
        });
        if let Some(kind) = rule_needs.defines {
            let stray = targets.find(|&(fact, _)| records.of_fact(fact) != Kinds::one(kind));
            return match stray {
                Some((_, span)) => Some(self.not_an_attribute(span, kind)),
                None => self.out_of_scope(
                    &rule_needs.needs,
                    Kinds::one(kind),
                    "a DEFINE has only its own instance",
                ),
            };
        }
        if start == RuleStart::Goal {
            return self.out_of_scope(&rule_needs.needs, Kinds::NONE, "a goal starts with none");
        }
        let is_sought = matches!(
            self.catalogue.rule(rule).kind,
            RuleKind::Plain | RuleKind::Backward | RuleKind::Example
        );
        let (fact, _) = targets.find(|&(fact, _)| {
            is_sought
                && start == RuleStart::Chained
                && !records
                    .with_owners(records.of_fact(fact))
                    .covers(records.of_rule(rule))
        })?;
        let cause = format!(
            "this rule runs for '{}', which has none",
            abridge(&self.catalogue.fact_name(fact))
        );
        self.out_of_scope(&rule_needs.needs, records.of_fact(fact), &cause)
    }

    pub(crate) fn of_declaration(
        &self,
        declaration: &FactDeclaration,
        needs: &[Need],
    ) -> Option<Diagnostic> {
        let fact = self.facts.meaning(declaration.name)?.fact;
        let (kinds, span) = (self.catalogue.records.of_fact(fact), declaration.name.span);
        if let Membership::AttributeOf(owner) = declaration.membership
            && let Some(kind) = self
                .declared_kinds
                .iter()
                .position(|kind| kind.tag == owner)
            && !kinds.has(kind as u8)
        {
            return Some(self.not_an_attribute(span, kind as u8));
        }
        if !kinds.is_empty()
            && declaration
                .details
                .iter()
                .any(|detail| matches!(detail, Detail::Attach(_)))
        {
            let hint = "attach it to a fact that is not about one instance, and go through the list in the document or template";
            return Some(
                Diagnostic::error(
                    Code::AttachmentToInstance,
                    span,
                    "attachment to a fact of each instance",
                )
                .hint(hint),
            );
        }
        self.out_of_scope(needs, kinds, "the fact that is declared here has none")
    }

    fn not_an_attribute(&self, span: Span, kind: u8) -> Diagnostic {
        let kind = self.facts.kind_description(kind);
        Diagnostic::error(
            Code::NotAnAttribute,
            span,
            format!("this is not a fact about {kind} alone"),
        )
        .hint(format!(
            "an attribute's name says whose it is, as in 'the age of {kind}'"
        ))
    }

    fn out_of_scope(&self, needs: &[Need], available: Kinds, cause: &str) -> Option<Diagnostic> {
        let available = self.catalogue.records.with_owners(available);
        let (need, kind) = needs.iter().find_map(|need| {
            Some((
                need,
                (need.unmet(&self.catalogue.records) - available)
                    .iter()
                    .next()?,
            ))
        })?;
        let holds_kind = |&fact: &FactId| {
            self.catalogue.type_of(fact).is_list_of_records()
                && self.catalogue.type_of(fact).record_kind() == Some(kind)
        };
        let list = self
            .catalogue
            .named_facts()
            .find(holds_kind)
            .map(|fact| self.catalogue.fact_name(fact));
        let list = list.unwrap_or_else(|| "a list".to_owned());
        let message = format!(
            "no instance of {} is in scope",
            self.facts.kind_description(kind)
        );
        let hint = format!(
            "{cause}; say which is meant with ANY OF {list} WHERE …, ALL OF, COUNT OF, SUM OF or FOR EACH OF, or with FOR and one instance"
        );
        Some(Diagnostic::error(Code::NoInstanceInScope, need.span, message).hint(hint))
    }
}
