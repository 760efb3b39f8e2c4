//! Passes types up and down expressions until nothing more can be learnt.

use foldhash::HashSet;

use super::expectations::{self, expected_on_right, takes_like_operands};
use super::operands::{Operand, wanted_operands};
use super::records::wanted_by_lists;
use super::sets::{wanted_by_property, wanted_by_sets};
use super::{BOOLEAN, Basis, Connection, Constraint, Inference, Phase};
use crate::english::{Lexicon, canonical, is_clause};
use crate::syntax::Extension;
use crate::syntax::tree::{Compound, Expression, Link, Name};
use crate::value::{
    Binary, Constant, Kind, Operator, TimeUnit, Type, Unary, UnaryOperator, Value, read_constant,
};

impl Inference<'_> {
    pub(super) fn solve(&mut self, lexicon: &Lexicon) {
        self.drain();
        for phase in [Phase::Uses, Phase::Guesses] {
            for number in 0..self.constraints.len() as u32 {
                self.phase = phase;
                self.apply(number);
                self.phase = Phase::Uses;
                self.drain();
            }
        }
        self.type_the_rest(lexicon);
    }

    fn drain(&mut self) {
        while let Some(number) = self.queue.pop_front() {
            self.queued[number as usize] = false;
            self.apply(number);
        }
    }

    /// Types the facts for which there is no evidence: a proposition if the name reads as one, or else a string.
    fn type_the_rest(&mut self, lexicon: &Lexicon) {
        let (mentions, symbols) = (self.mentions, self.symbols);
        let meaning =
            |mention: usize| canonical(symbols.get(mentions.all[mention].spelling), lexicon);
        let mut propositions: Option<HashSet<String>> = None;
        // Names that are only embedded come second, since each is a proposition only if some other
        // spelling of it is.
        for embedded in [false, true] {
            for (index, mention) in mentions
                .all
                .iter()
                .enumerate()
                .filter(|(_, mention)| mention.only_embedded == embedded)
            {
                let Some(variable) =
                    self.typing.grouping.group_of[index].map(|group| group as usize)
                else {
                    continue;
                };
                if self.typing.variables[variable].ty.is_some() {
                    continue;
                }
                let is_proposition = if embedded {
                    let known = propositions.get_or_insert_with(|| {
                        let is_boolean = |&other: &usize| {
                            self.typing
                                .of(other)
                                .is_some_and(|variable| variable.ty == Some(BOOLEAN))
                        };
                        (0..mentions.all.len())
                            .filter(is_boolean)
                            .map(|other| meaning(other).positive.into_owned())
                            .collect()
                    });
                    known.contains(meaning(index).positive.as_ref())
                } else {
                    mention.declared_at.is_some()
                        || meaning(index).verb_at.is_some()
                        || is_clause(symbols.get(mention.wording), lexicon)
                };
                let ty = if is_proposition {
                    BOOLEAN
                } else {
                    Type::plain(Kind::String)
                };
                self.learn(variable, ty, Basis::Use, mention.first_seen);
                self.drain();
            }
        }
    }

    pub(super) fn apply(&mut self, number: u32) {
        let Constraint {
            context,
            expression,
            connection,
        } = self.constraints[number as usize];
        self.context = context;
        let (variable, basis) = match connection {
            Connection::None => return self.visit(expression, None),
            Connection::AssignedTo { variable, .. } => (variable, Basis::Assignment),
            Connection::Bounds(variable) => (variable, Basis::Use),
        };
        let target = self.typing.variables[variable];
        let mut wanted = target.ty;
        match &mut wanted {
            // Starting a total at 0 does not make all that is added to it whole.
            Some(ty) if ty.kind == Kind::Integer && target.basis == Basis::Assignment => {
                ty.kind = Kind::Number
            }
            None if self.phase == Phase::Guesses
                && matches!(
                    (connection, expression),
                    (
                        Connection::AssignedTo { only_if: true, .. },
                        Expression::Name(_)
                    )
                ) =>
            {
                wanted = Some(BOOLEAN)
            }
            _ => {}
        }
        self.visit(expression, wanted);
        if let Some(ty) = self.type_of(expression, target.ty) {
            self.learn(variable, ty, basis, expression.span());
        }
    }

    /// Passes `wanted` down through `expression`, as evidence for the facts in it.
    pub(super) fn visit(&mut self, expression: &Expression, wanted: Option<Type>) {
        match expression {
            Expression::Name(name) => {
                let Some(variable) = self.variable(*name) else {
                    return;
                };
                self.watch(variable);
                if let Some(ty) =
                    wanted.filter(|&ty| self.phase > Phase::Assignments || ty == BOOLEAN)
                {
                    self.learn(variable, ty, Basis::Use, name.span);
                }
            }
            Expression::Quoted(_) | Expression::Unknown(_) => {}
            Expression::Compound(_, compound) => self.visit_compound(compound, wanted),
            Expression::Not(_, operand) => self.visit(operand, Some(BOOLEAN)),
            Expression::Logic(first, links) => {
                self.visit(first, Some(BOOLEAN));
                links
                    .iter()
                    .for_each(|link| self.visit(&link.operand, Some(BOOLEAN)));
            }
            Expression::Unary(operator, _, operand) => {
                let guess = |kind| {
                    (self.phase == Phase::Guesses && self.type_of(operand, None).is_none())
                        .then_some(Type::plain(kind))
                };
                let wanted = match operator {
                    UnaryOperator::Part(time_unit) => Some(time_unit.whole()),
                    UnaryOperator::List(_) => None,
                    UnaryOperator::Weekday => Some(Type::plain(Kind::Date)),
                    UnaryOperator::Set(property) => {
                        let operand = Operand {
                            ty: self.type_of(operand, None),
                            name: self.name_of(operand),
                        };
                        wanted_by_property(*property, operand, wanted, self.phase == Phase::Guesses)
                    }
                    UnaryOperator::Duration(
                        TimeUnit::Hour | TimeUnit::Minute | TimeUnit::Second,
                    ) => guess(Kind::Number),
                    UnaryOperator::Duration(_) => guess(Kind::Integer),
                    UnaryOperator::Negate | UnaryOperator::Identity => {
                        wanted.or(guess(Kind::Number))
                    }
                };
                self.visit(operand, wanted);
            }
            Expression::Operation(first, links) => self.visit_operation(first, links, wanted),
        }
    }

    fn visit_operation(
        &mut self,
        first: &Expression,
        links: &[Link<Operator>],
        mut wanted: Option<Type>,
    ) {
        let steps: Vec<_> = self.steps(first, links, wanted).collect();
        for (index, (link, (left, right, _))) in links.iter().zip(steps).enumerate().rev() {
            let left = Operand {
                ty: left,
                name: if index == 0 { self.name_of(first) } else { "" },
            };
            let right = Operand {
                ty: right,
                name: self.name_of(&link.operand),
            };
            let (operator, may_guess) = (link.operator, self.phase == Phase::Guesses);
            let by_sets = || {
                if !self.usage.at(link.span, Extension::Periods) {
                    return None;
                }
                wanted_by_sets(operator, [left, right], wanted, may_guess)
            };
            let (for_left, for_right) = wanted_by_lists(operator, right)
                .or_else(by_sets)
                .unwrap_or_else(|| wanted_operands(operator, left, right, wanted, may_guess));
            self.visit(&link.operand, for_right);
            wanted = for_left;
        }
        self.visit(first, wanted);
    }

    pub(super) fn name_of(&self, expression: &Expression) -> &'_ str {
        match expression {
            Expression::Name(name) => self.symbols.get(name.symbol),
            Expression::Compound(_, compound) => match compound.as_ref() {
                Compound::For(value, _) => self.name_of(value),
                _ => "",
            },
            _ => "",
        }
    }

    /// The type of `expression` as far as is known. `expected` only settles an ambiguous constant.
    pub(super) fn type_of(&self, expression: &Expression, expected: Option<Type>) -> Option<Type> {
        match expression {
            Expression::Name(name) => self.type_of_name(*name, expected),
            Expression::Quoted(_) => Some(Type::plain(Kind::String)),
            Expression::Compound(_, compound) => self.type_of_compound(compound, expected),
            Expression::Unknown(_) | Expression::Not(..) | Expression::Logic(..) => Some(BOOLEAN),
            Expression::Unary(operator, _, operand) => {
                let operand = match operator {
                    UnaryOperator::Part(time_unit) => time_unit.whole(),
                    UnaryOperator::Weekday => Type::plain(Kind::Date),
                    UnaryOperator::Set(property) => self.type_of(
                        operand,
                        expectations::expected_under(*property, operand, expected),
                    )?,
                    UnaryOperator::Duration(_) => self
                        .type_of(operand, None)
                        .unwrap_or(Type::plain(Kind::Integer)),
                    UnaryOperator::Negate | UnaryOperator::Identity | UnaryOperator::List(_) => {
                        self.type_of(operand, expected)?
                    }
                };
                Unary::resolve(*operator, operand).ok().map(|(_, ty)| ty)
            }
            Expression::Operation(first, links) => self.steps(first, links, expected).last()?.2,
        }
    }

    fn type_of_name(&self, name: Name, expected: Option<Type>) -> Option<Type> {
        match self.variable(name) {
            Some(variable) => self.typing.variables[variable].ty,
            None => {
                match read_constant(self.symbols.get(name.symbol), expected, self.defaults)?.ok()? {
                    (Constant::Fixed(Value::Uncertain), _) => None,
                    (_, ty) => Some(ty),
                }
            }
        }
    }

    /// The left, right and resulting types of each link in a chain.
    fn steps<'a>(
        &'a self,
        first: &'a Expression,
        links: &'a [Link<Operator>],
        expected: Option<Type>,
    ) -> impl Iterator<Item = (Option<Type>, Option<Type>, Option<Type>)> + 'a {
        let beside_first = links.first().and_then(|link| match &link.operand {
            Expression::Name(name) if takes_like_operands(link.operator) => {
                self.typing.variables[self.variable(*name)?].ty
            }
            _ => None,
        });
        let types = |name| self.type_of_name(name, None);
        let period = expectations::period_in_chain(first, links, self.usage, &types);
        let for_first = expectations::unless_count(beside_first.or(expected), links, &types);
        links.iter().scan(
            self.type_of(first, period.or(for_first)),
            move |so_far, link| {
                let left = *so_far;
                let right = self.type_of(
                    &link.operand,
                    period.or(expected_on_right(link.operator, left)),
                );
                *so_far = match link.operator {
                    Operator::Plus
                    | Operator::Minus
                    | Operator::Times
                    | Operator::Divided
                    | Operator::Mod
                    | Operator::Div
                    | Operator::Modulo
                    | Operator::Through
                    | Operator::Union
                    | Operator::Intersection
                    | Operator::Except
                    | Operator::ExclusiveUnion
                    | Operator::Item => left
                        .zip(right)
                        .and_then(|(left, right)| Binary::resolve(link.operator, left, right).ok())
                        .map(|(_, ty)| ty),
                    Operator::Matches => Some(Type::plain(Kind::Integer)),
                    _ => Some(BOOLEAN),
                };
                Some((left, right, *so_far))
            },
        )
    }
}
