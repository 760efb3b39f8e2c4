//! The errors for an instance's fact that is used where no instance is in scope.

use super::Survey;
use super::needs::{Need, Needer};
use crate::check::Checker;
use crate::check::model::{FactId, RuleId};
use crate::check::records::Kinds;
use crate::source::{Code, Diagnostic, Span, abridge};
use crate::syntax::tree::{Detail, FactDeclaration, Membership, RuleKind};

impl Checker<'_> {
    pub(crate) fn rule_fault(
        &self,
        rule: RuleId,
        survey: &Survey,
        is_goal: bool,
        is_called: bool,
    ) -> Option<Diagnostic> {
        let records = &self.catalogue.records;
        let mut targets = survey.needs.iter().filter_map(|need| match need.of {
            Needer::Target(fact) if !self.catalogue.details(fact).hidden => Some((fact, need.span)),
            _ => None,
        });
        if let Some(kind) = survey.defines {
            let stray = targets.find(|&(fact, _)| records.of_fact(fact) != Kinds::one(kind));
            return match stray {
                Some((_, span)) => Some(self.not_an_attribute(span, kind)),
                None => self.out_of_scope(
                    &survey.needs,
                    Kinds::one(kind),
                    "a DEFINE has only its own instance",
                ),
            };
        }
        if is_goal {
            return self.out_of_scope(&survey.needs, Kinds::NONE, "a goal starts with none");
        }
        let is_sought = matches!(
            self.catalogue.rule(rule).kind,
            RuleKind::Plain | RuleKind::Backward | RuleKind::Example
        );
        let (fact, _) = targets.find(|&(fact, _)| {
            is_sought
                && !is_called
                && !records
                    .with_owners(records.of_fact(fact))
                    .covers(records.of_rule(rule))
        })?;
        let cause = format!(
            "this rule runs for '{}', which has none",
            abridge(&self.catalogue.fact_name(fact))
        );
        self.out_of_scope(&survey.needs, records.of_fact(fact), &cause)
    }

    pub(crate) fn declaration_fault(
        &self,
        declaration: &FactDeclaration,
        needs: &[Need],
    ) -> Option<Diagnostic> {
        let fact = self.meaning(declaration.name)?.fact;
        let (kinds, span) = (self.catalogue.records.of_fact(fact), declaration.name.span);
        if let Membership::AttributeOf(owner) = declaration.membership
            && let Some(kind) = self
                .mentions
                .kinds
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

    pub(crate) fn description(&self, kind: u8) -> String {
        abridge(
            &self
                .catalogue
                .description_of_kind(kind)
                .replace(char::is_control, " "),
        )
        .into_owned()
    }

    fn not_an_attribute(&self, span: Span, kind: u8) -> Diagnostic {
        let kind = self.description(kind);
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
        let (need, kind) = needs
            .iter()
            .find_map(|need| Some((need, (self.unmet(need) - available).iter().next()?)))?;
        let holds_kind = |&fact: &FactId| {
            self.type_of(fact).is_list_of_records()
                && self.type_of(fact).record_kind() == Some(kind)
        };
        let list = self
            .catalogue
            .named_facts()
            .find(holds_kind)
            .map(|fact| self.catalogue.fact_name(fact));
        let list = list.unwrap_or_else(|| "a list".to_owned());
        let message = format!("no instance of {} is in scope", self.description(kind));
        let hint = format!(
            "{cause}; say which is meant with ANY OF {list} WHERE …, ALL OF, COUNT OF, SUM OF or FOR EACH OF, or with FOR and one instance"
        );
        Some(Diagnostic::error(Code::NoInstanceInScope, need.span, message).hint(hint))
    }
}
