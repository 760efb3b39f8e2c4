//! Gathers what statements and declarations say about types, in source order.

use super::{BOOLEAN, Basis, Connection, Constraint, Inference, Variable};
use crate::syntax::tree::{
    Block, Branch, Declared, Detail, Duty, Expression, FactDeclaration, Limit, Name, Obligation,
    Selector, Statement,
};
use crate::value::{Kind, Type, read_constant};

const DATE: Type = Type::plain(Kind::Date);

impl<'t> Inference<'t> {
    pub(super) fn block(&mut self, block: &'t Block) {
        match block {
            Block::Rule(rule) => {
                rule.header.iter().for_each(|header| self.header(header));
                rule.body
                    .iter()
                    .for_each(|statement| self.statement(statement))
            }
            Block::Fact(declaration) => self.details(declaration),
            _ => {}
        }
    }

    fn details(&mut self, declaration: &'t FactDeclaration) {
        let Some(variable) = self.variable(declaration.name) else {
            return;
        };
        for detail in &declaration.details {
            match detail {
                Detail::Range(low, high) => std::iter::once(low)
                    .chain(high)
                    .for_each(|bound| self.constrain(bound, Connection::Bounds(variable))),
                Detail::Translate(Selector::Value(value), _)
                | Detail::Explain(Selector::Value(value), _)
                    if declaration.declared == Declared::Untyped =>
                {
                    let ty = self
                        .constant_type(&value.marked)
                        .unwrap_or(Type::plain(Kind::String));
                    if ty != BOOLEAN {
                        self.learn(variable, ty, Basis::Use, value.span);
                    }
                }
                _ => {}
            }
        }
    }

    pub(super) fn assignment(
        &mut self,
        target: Name,
        value: Option<&'t Expression>,
        only_if: bool,
    ) {
        let Some(value) = value else {
            return self.proposition(target);
        };
        match self.variable(target) {
            Some(variable) if matches!(value, Expression::Logic(..) | Expression::Not(..)) => {
                self.learn(variable, BOOLEAN, Basis::Assignment, target.span);
                self.condition(value);
            }
            Some(variable) => self.constrain(value, Connection::AssignedTo { variable, only_if }),
            None => self.constrain(value, Connection::None),
        }
    }

    pub(super) fn statement(&mut self, statement: &'t Statement) {
        match statement {
            Statement::Action(action) => self.action(action),
            Statement::Assign {
                target,
                value,
                only_if,
            } => self.assignment(*target, value.as_ref(), *only_if),
            Statement::Block(body) => body.iter().for_each(|statement| self.statement(statement)),
            Statement::Case {
                subject,
                arms,
                otherwise,
            } => {
                self.case_values(*subject, arms);
                arms.iter()
                    .map(|(_, body)| body)
                    .chain(otherwise.as_deref())
                    .for_each(|body| self.statement(body));
            }
            Statement::If { arms, otherwise } => {
                for (guard, body) in arms {
                    self.condition(guard);
                    self.statement(body);
                }
                otherwise.iter().for_each(|body| self.statement(body));
            }
            Statement::Repeat { body, until } => {
                body.iter().for_each(|statement| self.statement(statement));
                self.condition(until);
            }
            Statement::While { guard, body } => {
                self.condition(guard);
                self.statement(body);
            }
            Statement::Obligation(obligation) => self.obligation(obligation),
            Statement::Call { .. }
            | Statement::Error(_)
            | Statement::Determine(_)
            | Statement::Exit { .. }
            | Statement::Forget(..)
            | Statement::Say(_)
            | Statement::Write(..) => {}
        }
    }

    fn obligation(&mut self, obligation: &'t Obligation) {
        match obligation {
            Obligation::Upon(date) => self.operand(date, DATE),
            Obligation::Duty(duty) => self.duty(duty),
            Obligation::Conclude(names) => names.iter().for_each(|&name| self.proposition(name)),
            Obligation::End(..) => {}
        }
    }

    fn duty(&mut self, duty: &'t Duty) {
        if let Some([act, date]) = duty.act {
            self.proposition(act);
            if let Some(variable) = self.variable(date) {
                self.learn(variable, DATE, Basis::Assignment, date.span);
            }
        }
        duty.after.iter().for_each(|date| self.operand(date, DATE));
        match &duty.limit {
            Some((Limit::Within, length @ Expression::Name(_))) => self.operand(length, Type::DAYS),
            Some((Limit::Within, length)) => self.operand(length, Type::plain(Kind::Integer)),
            Some((_, date)) => self.operand(date, DATE),
            None => {}
        }
        for branch in duty.branches() {
            if let Branch::Duty(next) = branch {
                self.duty(next);
            }
        }
    }

    /// An expression whose place calls for a certain type, unless something else says otherwise.
    pub(super) fn operand(&mut self, expression: &'t Expression, ty: Type) {
        self.typing.variables.push(Variable {
            ty: Some(ty),
            basis: Basis::Declaration,
            origin: expression.span(),
            has_declared_unit: true,
        });
        self.constrain(
            expression,
            Connection::Bounds(self.typing.variables.len() - 1),
        );
    }

    fn case_values(&mut self, subject: Name, arms: &[(Selector, Statement)]) {
        let Some(variable) = self.variable(subject) else {
            return;
        };
        let values = arms.iter().filter_map(|(selector, _)| match selector {
            Selector::Value(value) => Some(value),
            _ => None,
        });
        let is_text = values.clone().any(|value| value.quoted);
        for value in values {
            let ty = if is_text {
                None
            } else {
                self.constant_type(&value.marked)
            };
            self.learn(
                variable,
                ty.unwrap_or(Type::plain(Kind::String)),
                Basis::Use,
                value.span,
            );
        }
    }

    fn constant_type(&self, text: &str) -> Option<Type> {
        read_constant(text, None, self.defaults)?
            .ok()
            .map(|(_, ty)| ty)
    }

    /// An expression that must be true or false.
    fn condition(&mut self, expression: &'t Expression) {
        match expression {
            Expression::Name(name) => self.proposition(*name),
            Expression::Not(_, operand) => self.condition(operand),
            Expression::Logic(first, links) => {
                self.condition(first);
                links.iter().for_each(|link| self.condition(&link.operand));
            }
            Expression::Unknown(_) | Expression::Quoted(_) => {}
            Expression::Compound(..) => self.operand(expression, BOOLEAN),
            Expression::Unary(..) | Expression::Operation(..) => {
                self.constrain(expression, Connection::None)
            }
        }
    }

    fn proposition(&mut self, name: Name) {
        if let Some(variable) = self.variable(name) {
            self.learn(variable, BOOLEAN, Basis::Use, name.span);
        }
    }

    pub(super) fn constrain(&mut self, expression: &'t Expression, connection: Connection) {
        let number = self.constraints.len() as u32;
        self.constraints.push(Constraint {
            context: self.context,
            expression,
            connection,
        });
        self.queued.push(false);
        self.registering = Some(number);
        if let Connection::AssignedTo { variable, .. } | Connection::Bounds(variable) = connection {
            self.watch(variable);
        }
        self.apply(number);
        self.registering = None;
    }

    /// While a constraint is first applied, has it applied again whenever `variable` changes type.
    pub(super) fn watch(&mut self, variable: usize) {
        let Some(constraint) = self.registering else {
            return;
        };
        let known = self.typing.variables[variable];
        if known.has_declared_unit || known.ty == Some(BOOLEAN) {
            return;
        }
        self.watchers.add(variable, constraint);
    }
}
