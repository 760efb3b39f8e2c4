//! Checks the statements and rule headers of the `records` extension.

use foldhash::HashSet;

use super::statements::StatementChecker;
use crate::check::expressions::combine;
use crate::check::model::{Expression, FactId, RuleId, Statement, Step};
use crate::check::records::{Binding, Header, Loop};
use crate::check::{Checked, error_at};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::tree::{self, Action, Name, RuleKind, Target};
use crate::value::{Conversion, ListEnd, Operator, Type, Unary, UnaryOperator};

impl StatementChecker<'_> {
    pub(crate) fn header(&mut self, header: &tree::Header, rule: RuleId) -> Checked<()> {
        let locals = header.parameters.iter().chain(&header.locals);
        let notes = header.notes.iter().filter_map(|(name, value)| {
            let note = self.facts().hidden_fact(*name)?;
            Some(
                self.expressions()
                    .converted(value, note, self.catalogue.type_of(note))
                    .map(|value| (note, value)),
            )
        });
        let header = Header {
            locals: locals
                .filter_map(|local| self.facts().hidden_fact(local.name))
                .collect(),
            runs_first: header.runs_first,
            cycles: header.cycles,
            notes: notes.collect::<Checked<_>>()?,
            defines: header
                .defines
                .and_then(|name| Some(self.facts().meaning(name)?.fact)),
        };
        self.catalogue.records.headers.insert(rule, header);
        Ok(())
    }

    pub(crate) fn action(&mut self, action: &Action) -> Checked<Statement> {
        match action {
            Action::Apply(written) if written.number.is_none() && written.arguments.is_empty() => {
                let call = Statement::Call {
                    rule: self.rules().called_rule(written.rule, None)?,
                    returns: true,
                    as_goal: false,
                    span: written.rule.span,
                };
                self.within(written.instance.as_slice(), call)
            }
            Action::Apply(written) => {
                let application = Box::new(self.expressions().application(written)?);
                Ok(Statement::Discard(Expression::Apply(application)))
            }
            Action::Assign(target, value) => match self.assignment(target.name, value.as_ref())? {
                Statement::Assign {
                    target: fact,
                    value,
                } => self.assign_to(target, fact, value),
                other => Ok(other),
            },
            Action::Determine(target) => {
                let fact = self.facts().stored_fact(
                    target.name,
                    Code::MissingFactName,
                    "expected fact name after DETERMINE",
                )?;
                self.within(&target.instances, Statement::Determine(fact))
            }
            Action::ForEach(each, body, span) => {
                let (over, _) = self.expressions().each(each, *span)?;
                let (clock, looped) = (self.position.clock, self.position.looped);
                self.position.looped |= over.kind.into_iter().collect();
                let body = self.statement(body)?;
                (self.position.clock, self.position.looped) =
                    (clock.or(self.position.clock), looped);
                let unsettled = self.unsettled_by(&over, &body);
                Ok(Statement::ForEach(Box::new((over, body, unsettled))))
            }
            Action::Once(body) => {
                let clock = self.position.clock;
                let body = self.statement(body)?;
                self.position.clock = clock.or(self.position.clock);
                Ok(Statement::Once(Box::new(body)))
            }
            Action::Pop(list, into) => self.pop(list, into),
            Action::Push(item, list) => self.push(item, list),
            Action::Stop(value, result, span) => self.stop(value.as_ref(), *result, *span),
        }
    }

    /// The facts and locals from outside a loop that its own statements assign.
    fn unsettled_by(&self, over: &Loop, body: &Statement) -> Vec<FactId> {
        let records = &self.catalogue.records;
        let outside = records
            .with_owners(records.of_rule(self.position.rule) | self.position.looped)
            - over.kind.into_iter().collect();
        let (mut targets, mut seen) = (Vec::new(), HashSet::default());
        body.holds(&mut |statement| {
            if let Statement::Assign { target, .. } = *statement
                && outside.covers(records.of_fact(target))
                && seen.insert(target)
            {
                targets.push(target);
            }
            false
        });
        targets
    }

    fn bindings(&self, instances: &[tree::Expression]) -> Checked<Vec<Binding>> {
        instances
            .iter()
            .rev()
            .map(|instance| self.expressions().binding(instance))
            .collect()
    }

    fn within(&self, instances: &[tree::Expression], statement: Statement) -> Checked<Statement> {
        let bindings = self.bindings(instances)?.into_iter().rev();
        Ok(bindings.fold(statement, |inner, binding| {
            Statement::Within(Box::new((binding, inner)))
        }))
    }

    fn assign_to(&self, written: &Target, target: FactId, value: Expression) -> Checked<Statement> {
        let bindings = self.bindings(&written.instances)?;
        if bindings.is_empty() {
            return Ok(Statement::Assign { target, value });
        }
        self.facts().stored_fact(
            written.name,
            Code::AssignmentToConstant,
            "attempted assignment to constant",
        )?;
        Ok(Statement::AssignFor(Box::new((target, bindings, value))))
    }

    fn list(&self, list: &Target, keyword: &str) -> Checked<(FactId, Type)> {
        let message = format!("expected list after {keyword}");
        let fact = self
            .facts()
            .fact(list.name, Code::ExpectedList, &message)?
            .fact;
        let item = self.catalogue.type_of(fact).item().ok_or_else(|| {
            let error = Diagnostic::error(Code::ExpectedList, list.name.span, message);
            self.facts()
                .with_origin(error, fact)
                .hint("declare it, as in LIST the steps OF STRING")
        })?;
        Ok((fact, item))
    }

    fn push(&self, written: &tree::Expression, list: &Target) -> Checked<Statement> {
        let (fact, ty) = self.list(list, "ONTO")?;
        let (_, found) = self.expressions().expression(written, Some(ty))?;
        if found.has_unit() && !ty.has_unit() {
            let error =
                Diagnostic::error(Code::ListWithoutUnit, written.span(), "list has no unit");
            return Err(error.hint(format!(
                "this is {found}; give the list a UNIT, so that its items are alike"
            )));
        }
        let item = (self.expressions().converted(written, fact, ty)?, ty);
        let (longer, _) = combine(
            Operator::Push,
            self.expressions().expression(&list.read(), None)?,
            item,
            list.name.span,
        )
        .map_err(|problem| error_at(written.span(), problem))?;
        self.assign_to(list, fact, longer)
    }

    fn pop(&self, list: &Target, into: &Target) -> Checked<Statement> {
        let (fact, item) = self.list(list, "POP")?;
        let part = |end| {
            let (whole, ty) = self.expressions().expression(&list.read(), None)?;
            let (unary, _) = Unary::resolve(UnaryOperator::List(end), ty)
                .map_err(|problem| error_at(list.name.span, problem))?;
            Checked::Ok(whole.then(Step::Unary(unary), list.name.span))
        };
        let meaning = self.facts().fact(
            into.name,
            Code::AssignmentToConstant,
            "attempted assignment to constant",
        )?;
        let ty = self.catalogue.type_of(meaning.fact);
        let last = match Conversion::resolve(item, ty) {
            Ok(None) => part(ListEnd::Last)?,
            Ok(Some(conversion)) => {
                part(ListEnd::Last)?.then(Step::Convert(conversion), into.name.span)
            }
            Err(_) => {
                let error = Diagnostic::error(
                    Code::IllegalAssignment,
                    into.name.span,
                    "illegal assignment by POP",
                );
                return Err(self
                    .facts()
                    .with_origin(error, meaning.fact)
                    .hint(Conversion::hint(item, ty)));
            }
        };
        Ok(Statement::Block(vec![
            self.assign_to(into, meaning.fact, last.negated_if(meaning.negated))?,
            self.assign_to(list, fact, part(ListEnd::Rest)?)?,
        ]))
    }

    fn stop(
        &self,
        value: Option<&tree::Expression>,
        result: Option<Name>,
        span: Span,
    ) -> Checked<Statement> {
        let refuse = |message: &str, hint: &str| {
            Err(Diagnostic::error(Code::BadStop, span, message).hint(hint))
        };
        match (
            value,
            result.and_then(|name| self.facts().hidden_fact(name)),
        ) {
            _ if self.catalogue.rule(self.position.rule).kind != RuleKind::Set => refuse(
                "STOP outside a RULESET",
                "use IF and ELSE to pass over the rest of a rule, or EXIT to end the consultation",
            ),
            (None, None) => Ok(Statement::Stop(None)),
            (Some(value), Some(result)) => Ok(Statement::Stop(Some(
                self.expressions()
                    .converted(value, result, self.catalogue.type_of(result))?,
            ))),
            (None, Some(_)) => refuse(
                "missing value after STOP",
                "this rule set RETURNS a value; if it cannot be known, write STOP unknown",
            ),
            (Some(_), None) => refuse(
                "STOP has a value, but the rule set returns none",
                "put RETURNS and a type before PROVIDES; if a conclusion follows STOP, put ASSERT before it",
            ),
        }
    }
}
