//! What the statements and expressions of the `records` extension say about types.

use super::operands::{Operand, Wanted};
use super::{BOOLEAN, Basis, Connection, Inference, Phase};
use crate::check::model::ContextId;
use crate::syntax::tree::{
    Action, Aggregate, AggregateKind, Application, Compound, Expression, Header, Name, Target,
};
use crate::value::{Fold, Kind, Operator, Type};

/// `None` if the operation has nothing to do with lists.
pub(super) fn wanted_by_lists(operator: Operator, right: Operand) -> Option<Wanted> {
    let item = right.ty?.item()?;
    match operator {
        Operator::In => Some((Some(item), None)),
        Operator::Item => Some((Some(Type::plain(Kind::Integer)), None)),
        _ => None,
    }
}

impl<'t> Inference<'t> {
    fn hidden_variable(&self, name: Name) -> Option<usize> {
        let mention = self.mentions.id(ContextId::SHARED, name.symbol)?;
        self.typing.grouping.group_of[mention.index()].map(|group| group as usize)
    }

    /// Adds a constraint for a value that is assigned to a hidden fact, or to nothing.
    fn give(&mut self, value: &'t Expression, hidden: Option<Name>) {
        let variable = hidden.and_then(|name| self.hidden_variable(name));
        let only_if = false;
        self.constrain(
            value,
            variable.map_or(Connection::None, |variable| Connection::AssignedTo {
                variable,
                only_if,
            }),
        );
    }

    pub(super) fn header(&mut self, header: &'t Header) {
        for (name, value) in &header.notes {
            self.give(value, Some(*name));
        }
    }

    pub(super) fn action(&mut self, action: &'t Action) {
        let item_of = |this: &Self, list: &Target| {
            this.typing.variables[this.variable(list.name)?].ty?.item()
        };
        match action {
            Action::Apply(application) => {
                for (index, argument) in application.arguments.iter().enumerate() {
                    self.give(argument, application.parameters.get(index).copied());
                }
                application
                    .instance
                    .iter()
                    .for_each(|instance| self.give(instance, None));
            }
            Action::Assign(target, value) => self.assignment(target.name, value.as_ref(), false),
            Action::Determine(_) => {}
            Action::ForEach(each, body, _) => {
                self.give(&each.list, None);
                self.statement(body);
            }
            Action::Once(body) => self.statement(body),
            Action::Pop(list, into) => {
                if let Some((item, variable)) = item_of(self, list).zip(self.variable(into.name)) {
                    self.learn(variable, item, Basis::Assignment, into.name.span);
                }
            }
            Action::Push(value, list) => match item_of(self, list) {
                Some(item) => self.operand(value, item),
                None => self.give(value, None),
            },
            Action::Stop(value, result, _) => {
                value.iter().for_each(|value| self.give(value, *result))
            }
        }
    }

    pub(super) fn visit_compound(&mut self, compound: &Compound, wanted: Option<Type>) {
        match compound {
            Compound::Aggregate(whole) => {
                self.visit(&whole.each.list, None);
                whole
                    .condition
                    .iter()
                    .for_each(|condition| self.visit(condition, Some(BOOLEAN)));
                if let Some(value) = &whole.value {
                    let operand = Operand {
                        ty: self.type_of(value, None),
                        name: self.name_of(value),
                    };
                    let named = if whole.kind == AggregateKind::Sum {
                        None
                    } else {
                        operand.type_in_name()
                    };
                    let guess = named.unwrap_or(Type::plain(Kind::Number));
                    let guess =
                        (self.phase == Phase::Guesses && operand.ty.is_none()).then_some(guess);
                    self.visit(value, wanted.filter(|ty| *ty != BOOLEAN).or(guess));
                }
            }
            Compound::Apply(application) => self.visit_application(application),
            Compound::For(value, instance) => {
                self.visit(instance, None);
                self.visit(value, wanted);
            }
            Compound::Note(note, _) => self
                .hidden_variable(*note)
                .into_iter()
                .for_each(|variable| self.watch(variable)),
            Compound::This(_) => {}
        }
    }

    fn visit_application(&mut self, application: &Application) {
        for (argument, &parameter) in application.arguments.iter().zip(&application.parameters) {
            let Some(variable) = self.hidden_variable(parameter) else {
                continue;
            };
            self.watch(variable);
            let ty = self.typing.variables[variable].ty;
            self.visit(argument, ty);
            if let Some(found) = self.type_of(argument, ty) {
                self.learn(variable, found, Basis::Assignment, argument.span());
            }
        }
        application
            .instance
            .iter()
            .for_each(|instance| self.visit(instance, None));
        if let Some(variable) = application
            .result
            .and_then(|name| self.hidden_variable(name))
        {
            self.watch(variable);
        }
    }

    pub(super) fn type_of_compound(
        &self,
        compound: &Compound,
        expected: Option<Type>,
    ) -> Option<Type> {
        let of_hidden = |name| self.typing.variables[self.hidden_variable(name)?].ty;
        match compound {
            Compound::Aggregate(whole) => self.type_of_aggregate(whole),
            Compound::Apply(application) => of_hidden(application.result?),
            Compound::For(value, _) => self.type_of(value, expected),
            Compound::Note(note, _) => of_hidden(*note),
            Compound::This(kind) => Some(Type::record(*kind)),
        }
    }

    fn type_of_aggregate(&self, whole: &Aggregate) -> Option<Type> {
        let value = || match &whole.value {
            Some(value) => self.type_of(value, None),
            None => self.type_of(&whole.each.list, None)?.item(),
        };
        match whole.kind {
            AggregateKind::Any | AggregateKind::All => Some(BOOLEAN),
            AggregateKind::Count => Some(Type::plain(Kind::Integer)),
            AggregateKind::Sum => Fold::sum(value()?).ok().map(|(_, ty)| ty),
            AggregateKind::Minimum | AggregateKind::Maximum => value(),
        }
    }
}
