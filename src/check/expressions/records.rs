//! Checks aggregates, `APPLY`, `FOR` and `NOTE`.

use std::cmp::Ordering;

use super::{ExpressionChecker, Typed};
use crate::check::model::{Expression, RuleId};
use crate::check::records::{Aggregate, Application, Binding, Gather, Loop, NOTE_PREFIX};
use crate::check::{Checked, error_at, nearest};
use crate::english::is_clause;
use crate::source::{Code, Diagnostic, Span, abridge};
use crate::syntax::tree::{self, AggregateKind, Compound, Name, RuleKind};
use crate::value::{Fold, Kind, Type};

impl ExpressionChecker<'_> {
    pub(super) fn compound(
        &self,
        compound: &Compound,
        span: Span,
        expected: Option<Type>,
    ) -> Checked<Typed> {
        match compound {
            Compound::Aggregate(whole) => self.aggregate(whole, span),
            Compound::Apply(written) => {
                let application = self.application(written)?;
                let result = written
                    .result
                    .and_then(|name| self.facts.hidden_fact(name))
                    .ok_or_else(|| {
                        Diagnostic::error(
                            Code::RuleSetWithoutResult,
                            written.rule.span,
                            "rule set has no result",
                        )
                        .hint("give it RETURNS and a type, or run it with CALL")
                    })?;
                Ok((
                    Expression::Apply(Box::new(application)),
                    self.catalogue.type_of(result),
                ))
            }
            Compound::For(value, instance) => {
                let binding = self.binding(instance)?;
                let (value, ty) = self.expression(value, expected)?;
                Ok((Expression::Within(Box::new((binding, value))), ty))
            }
            Compound::Note(name, fact) => {
                let note = self.facts.hidden_fact(*name).ok_or_else(|| {
                    let written = self.catalogue.symbols.get(name.symbol).trim_start_matches(NOTE_PREFIX);
                    Diagnostic::error(Code::UnknownNote, name.span, format!("no rule has the note '{}'", abridge(written)))
                        .hint("a note is given in a rule's header, as in RULE Survey NOTE basis IS \"survey\" PROVIDES")
                })?;
                let fact = self.facts.stored_fact(
                    *fact,
                    Code::MissingFactName,
                    "expected fact name after OF",
                )?;
                Ok((
                    Expression::Note { note, fact },
                    self.catalogue.type_of(note),
                ))
            }
            Compound::This(kind) => Ok((Expression::This(*kind), Type::record(*kind))),
        }
    }

    pub(crate) fn binding(&self, written: &tree::Expression) -> Checked<Binding> {
        let (instance, ty) = self.expression(written, None)?;
        match ty.record_kind() {
            Some(kind) if ty.kind == Kind::Record => Ok(Binding { instance, kind }),
            _ => Err(Diagnostic::error(
                Code::ExpectedInstance,
                written.span(),
                "expected instance after FOR",
            )
            .hint(format!(
                "this is {ty}; give a name from DEFINE, a RECORD, or one ITEM of a list"
            ))),
        }
    }

    /// Checks the list of a loop or aggregate. Returns the loop and the type of the list's items.
    pub(crate) fn each(&self, each: &tree::Each, span: Span) -> Checked<(Loop, Type)> {
        let (list, ty) = self.expression(&each.list, None)?;
        let item = ty.item().ok_or_else(|| {
            Diagnostic::error(Code::ExpectedList, each.list.span(), "expected list").hint(format!(
                "this is {ty}; declare a list as in LIST the children OF the child"
            ))
        })?;
        let over = Loop {
            list,
            kind: item.record_kind(),
            item: each.item.and_then(|name| self.facts.hidden_fact(name)),
            span,
        };
        Ok((over, item))
    }

    fn aggregate(&self, whole: &tree::Aggregate, span: Span) -> Checked<Typed> {
        let (over, item) = self.each(&whole.each, span)?;
        let condition = whole.condition.as_ref().map(|condition| {
            self.refuse_compared_clause(condition)?;
            self.condition(condition, "WHERE condition is not boolean")
        });
        let condition = condition.transpose().map_err(|error| {
            let advice = error.advice().unwrap_or_default().to_owned();
            error.hint(format!("WHERE takes in all that follows it, so put BEGIN and END around a COUNT or SUM that is part of something larger\notherwise, {advice}"))
        })?;
        let (value, ty) = match &whole.value {
            Some(value) => self
                .expression(value, None)
                .map(|(value, ty)| (Some(value), ty))?,
            None => (None, item),
        };
        for (part, written) in [(&condition, &whole.condition), (&value, &whole.value)] {
            if let (Some(part), Some(written)) = (part, written) {
                self.warn_of_aggregate(whole.kind, &over, part, written);
            }
        }
        let truth = Type::plain(Kind::Boolean);
        let fold = |made: Result<(Fold, Type), _>| {
            made.map(|(fold, ty)| (Gather::Fold(fold), ty))
                .map_err(|problem| error_at(span, problem))
        };
        let (gather, ty) = match whole.kind {
            AggregateKind::Any => (Gather::Any, truth),
            AggregateKind::All => (Gather::All, truth),
            AggregateKind::Count => (Gather::Fold(Fold::Count), Type::plain(Kind::Integer)),
            AggregateKind::Sum => fold(Fold::sum(ty))?,
            AggregateKind::Minimum => fold(Fold::extreme(Ordering::Less, ty))?,
            AggregateKind::Maximum => fold(Fold::extreme(Ordering::Greater, ty))?,
        };
        let (filter, value) = match gather {
            Gather::Any | Gather::All | Gather::Fold(Fold::Count) => (None, condition),
            Gather::Fold(_) => (condition, value),
        };
        let aggregate = Aggregate {
            over,
            gather,
            filter,
            value,
        };
        Ok((Expression::Aggregate(Box::new(aggregate)), ty))
    }

    /// In `COUNT OF … WHERE the child is ill IS GREATER THAN 2`, only the comparison says that the
    /// clause is a number, and it would be asked as one.
    fn refuse_compared_clause(&self, condition: &tree::Expression) -> Checked<()> {
        match condition {
            tree::Expression::Logic(first, links) => std::iter::once(first.as_ref())
                .chain(links.iter().map(|link| &link.operand))
                .try_for_each(|part| self.refuse_compared_clause(part)),
            tree::Expression::Not(_, operand) => self.refuse_compared_clause(operand),
            tree::Expression::Operation(first, _) => match self.facts.lone_fact(first) {
                Some(fact)
                    if self.catalogue.type_of(fact).is_numeric()
                        && !self.facts.is_declared_or_assigned(fact)
                        && is_clause(self.catalogue.marked_name(fact), &self.catalogue.lexicon) =>
                {
                    Err(Diagnostic::error(
                        Code::WrongOperandType,
                        first.span(),
                        "proposition used as a number",
                    )
                    .hint("if this is a number, declare it"))
                }
                _ => self.refuse_compared_clause(first),
            },
            _ => Ok(()),
        }
    }

    pub(crate) fn application(&self, written: &tree::Application) -> Checked<Application> {
        let span = written.rule.span;
        let rule = written
            .number
            .map(RuleId::new)
            .ok_or_else(|| self.no_rule_set(written.rule))?;
        let (given, wanted) = (written.arguments.len(), written.parameters.len());
        if given != wanted {
            let message = format!("wrong number of values: {given} for {wanted} GIVEN");
            return Err(Diagnostic::error(Code::WrongValueCount, span, message)
                .see(self.catalogue.rule(rule).span, "this is the rule set")
                .hint("write TO before the first value and WITH before each other"));
        }
        let parameters = written
            .parameters
            .iter()
            .filter_map(|&name| self.facts.hidden_fact(name));
        let arguments = (written.arguments.iter().zip(parameters)).map(|(argument, parameter)| {
            self.converted(argument, parameter, self.catalogue.type_of(parameter))
        });
        Ok(Application {
            rule,
            arguments: arguments.collect::<Checked<_>>()?,
            instance: self.optional_instance(written.instance.as_ref())?,
            span,
        })
    }

    fn optional_instance(&self, written: Option<&tree::Expression>) -> Checked<Option<Expression>> {
        written
            .map(|instance| Ok(self.binding(instance)?.instance))
            .transpose()
    }

    fn no_rule_set(&self, name: Name) -> Diagnostic {
        let catalogue = self.catalogue;
        let sets = catalogue
            .rule_ids()
            .filter(|&rule| catalogue.rule(rule).kind == RuleKind::Set);
        let names = sets.filter_map(|rule| catalogue.rule_name(rule));
        let hint = match nearest(catalogue.symbols.get(name.symbol), names) {
            Some(near) => format!("did you mean '{near}'?"),
            None => "only a RULESET, or a function that the host program has registered, takes values or has a result".to_owned(),
        };
        Diagnostic::error(Code::RuleSetUndefined, name.span, "rule set undefined").hint(hint)
    }
}
