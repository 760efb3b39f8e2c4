//! The statements and expressions of the `records` extension.

use super::expressions::TOO_DEEP;
use super::{Parsed, Parser};
use crate::source::{Code, Span};
use crate::syntax::outline::Role;
use crate::syntax::tree::{
    Action, Aggregate, AggregateKind, Application, Compound, Each, Expression, Name, Statement,
    Target,
};
use crate::syntax::{Extension, Keyword};

impl Parser<'_> {
    /// A statement that starts with `FOR`, `ONCE`, `POP`, `PUSH` or `STOP`.
    pub(super) fn action(&mut self, keyword: Keyword) -> Parsed<Statement> {
        let start = self.advance().span;
        Ok(Statement::Action(Box::new(match keyword {
            Keyword::For => {
                let hint = "write FOR EACH OF, a list, DO and a statement";
                self.expect(Keyword::Each, "missing keyword EACH", hint)?;
                self.eat(Keyword::Of);
                let list = self.bound(true)?;
                let span = start.to(self.previous().span);
                self.expect(Keyword::Do, "missing keyword DO", hint)?;
                self.note_previous(Role::Ending);
                Action::ForEach(Each { list, item: None }, Box::new(self.statement()?), span)
            }
            Keyword::Once => {
                self.expect(
                    Keyword::If,
                    "missing keyword IF after ONCE",
                    "write ONCE IF, a condition, THEN and a statement",
                )?;
                Action::Once(Box::new(self.conditional()?))
            }
            Keyword::Pop => {
                let hint = "write, for example, POP the steps INTO the last step";
                let list = self.target("missing list after POP", hint)?;
                self.expect(Keyword::Into, "missing keyword INTO", hint)?;
                Action::Pop(list, self.target("missing fact after INTO", hint)?)
            }
            Keyword::Push => {
                let hint = "write, for example, PUSH the child ONTO the heirs";
                let item = self.expression()?;
                self.expect(Keyword::Onto, "missing keyword ONTO", hint)?;
                Action::Push(item, self.target("missing list after ONTO", hint)?)
            }
            _ => Action::Stop(
                self.at_result().then(|| self.expression()).transpose()?,
                None,
                start,
            ),
        })))
    }

    /// Whether what follows `STOP` is a value, and not another statement.
    fn at_result(&self) -> bool {
        use Keyword::*;
        self.peek().is_descriptor()
            || matches!(
                self.peek().keyword(),
                Some(
                    Begin
                        | Not
                        | Unknown
                        | Minus
                        | Plus
                        | Day
                        | Month
                        | Year
                        | Hour
                        | Minute
                        | Second
                        | Start
                        | Finish
                        | Span
                        | Length
                        | Count
                        | Envelope
                        | Item
                        | Outside
                        | Weekday
                        | Sum
                        | Minimum
                        | Maximum
                        | Any
                        | All
                        | Apply
                        | Note
                )
            )
    }

    pub(super) fn target(&mut self, message: &str, hint: &str) -> Parsed<Target> {
        let name = self.fact_name(message, hint)?;
        let mut instances = Vec::new();
        while self.eat_for() {
            self.check_depth(TOO_DEEP, instances.len() + 1)?;
            instances.push(self.nested(TOO_DEEP, Self::unbound)?);
        }
        Ok(Target { name, instances })
    }

    /// Reads a `FOR` that names an instance.
    #[inline]
    pub(super) fn eat_for(&mut self) -> bool {
        self.peek().is(Keyword::For)
            && self.uses(Extension::Records)
            && !self.peek_at(1).is(Keyword::Each)
            && self.eat(Keyword::For)
    }

    /// Reads a value and the `FOR`s after it. In an argument, a `FOR` is left unread, as it belongs to the
    /// rule that is being applied.
    #[inline]
    pub(super) fn bound(&mut self, is_enclosed: bool) -> Parsed<Expression> {
        let mut value = self.unbound()?;
        while (is_enclosed || !self.is_in_argument) && self.eat_for() {
            let instance = self.nested(TOO_DEEP, Self::unbound)?;
            let span = value.span().to(self.previous().span);
            value = self.compound(span, Compound::For(value, instance))?;
        }
        Ok(value)
    }

    fn compound(&self, start: Span, compound: Compound) -> Parsed<Expression> {
        let whole = Expression::Compound(start.to(self.previous().span), Box::new(compound));
        self.check_depth(TOO_DEEP, whole.height())?;
        Ok(whole)
    }

    /// An expression that starts with a keyword of this extension.
    #[inline(never)]
    pub(super) fn record_expression(&mut self, keyword: Keyword) -> Parsed<Expression> {
        let start = self.advance().span;
        let compound = self.nested(TOO_DEEP, |parser| match keyword {
            Keyword::Apply => {
                let rule =
                    parser.label("missing rule name after APPLY", "name the RULESET to apply")?;
                parser.application(rule).map(Compound::Apply)
            }
            Keyword::Note => {
                let hint = "write, for example, NOTE basis OF the claim is valid";
                let name = parser.label("missing name after NOTE", hint)?;
                parser.expect(Keyword::Of, "missing keyword OF after NOTE", hint)?;
                Ok(Compound::Note(
                    name,
                    parser.fact_name("missing fact name", hint)?,
                ))
            }
            _ => parser.aggregate(keyword).map(Compound::Aggregate),
        })?;
        self.compound(start, compound)
    }

    /// What follows the name of a rule that is applied or called.
    pub(super) fn application(&mut self, rule: Name) -> Parsed<Application> {
        let mut arguments = Vec::new();
        let was_in_argument = std::mem::replace(&mut self.is_in_argument, true);
        while self.eat(if arguments.is_empty() {
            Keyword::To
        } else {
            Keyword::With
        }) {
            arguments.push(self.sets()?);
        }
        self.is_in_argument = was_in_argument;
        Ok(Application {
            arguments,
            instance: self.instance()?,
            ..Application::of(rule)
        })
    }

    /// The instance for which a rule is to run, if `FOR` names one.
    pub(super) fn instance(&mut self) -> Parsed<Option<Expression>> {
        self.eat_for().then(|| self.bound(true)).transpose()
    }

    fn aggregate(&mut self, keyword: Keyword) -> Parsed<Aggregate> {
        let kind = match keyword {
            Keyword::Sum => AggregateKind::Sum,
            Keyword::Minimum => AggregateKind::Minimum,
            Keyword::Maximum => AggregateKind::Maximum,
            Keyword::Any => AggregateKind::Any,
            _ => AggregateKind::All,
        };
        let is_test = matches!(kind, AggregateKind::Any | AggregateKind::All);
        let hint = if is_test {
            "write, for example, ANY OF the children WHERE the child is a student"
        } else {
            "write, for example, SUM OF the income of the child OVER the children"
        };
        self.expect(Keyword::Of, "missing keyword OF", hint)?;
        let has_value = !is_test && self.is_over_ahead();
        let value = has_value.then(|| self.enclosed(Self::sum)).transpose()?;
        if has_value {
            self.expect(Keyword::Over, "missing keyword OVER", hint)?;
        }
        let list = self.prefixed()?;
        if is_test && !self.peek().is(Keyword::Where) {
            return Err(self.missing(Code::MissingKeyword, "missing keyword WHERE", hint));
        }
        self.filtered(kind, list, value)
    }

    /// Whether the aggregate is of the form `value OVER list`. If it is not, the list comes next.
    fn is_over_ahead(&self) -> bool {
        use Keyword::*;
        let mut depth = 0_usize;
        for token in &self.tokens[self.position..] {
            match token.keyword() {
                Some(Begin) => depth += 1,
                Some(End) if depth > 0 => depth -= 1,
                _ if depth > 0 && !token.keyword().is_some_and(Keyword::starts_block) => {}
                Some(Over) => return true,
                None
                | Some(
                    Plus | Minus | Times | Divided | By | Mod | Div | Modulo | For | Of | To | With,
                ) => {}
                Some(Apply | Note | Item | Count | Length | Span | Start | Finish | Weekday) => {}
                Some(Day | Days | Week | Month | Months | Year | Years) => {}
                Some(Hour | Hours | Minute | Minutes | Second | Seconds) => {}
                _ => break,
            }
        }
        false
    }

    /// Reads the `WHERE` that may follow a list. The condition runs on through any `AND` and `OR`.
    fn filtered(
        &mut self,
        kind: AggregateKind,
        list: Expression,
        value: Option<Expression>,
    ) -> Parsed<Aggregate> {
        let has_condition = self.eat(Keyword::Where);
        if has_condition {
            self.note_previous(Role::Connective);
        }
        Ok(Aggregate {
            kind,
            each: Each { list, item: None },
            value,
            condition: has_condition.then(|| self.expression()).transpose()?,
        })
    }

    /// The rest of `COUNT OF list WHERE …`.
    pub(super) fn count_where(&mut self, start: Span, list: Expression) -> Parsed<Expression> {
        let whole = self.nested(TOO_DEEP, |parser| {
            parser.filtered(AggregateKind::Count, list, None)
        })?;
        self.compound(start, Compound::Aggregate(whole))
    }

    /// Parses something that a keyword closes, such as `BEGIN … END`. A `FOR` inside it cannot belong to a
    /// rule that is being applied outside it.
    pub(super) fn enclosed(
        &mut self,
        parse: fn(&mut Self) -> Parsed<Expression>,
    ) -> Parsed<Expression> {
        let was_in_argument = std::mem::replace(&mut self.is_in_argument, false);
        let inner = parse(self)?;
        self.is_in_argument = was_in_argument;
        Ok(inner)
    }
}
