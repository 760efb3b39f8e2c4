//! Facts as a template sees them.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use minijinja::value::{DynObject, Enumerator, Object, ObjectRepr, ValueKind};
use minijinja::{Error, ErrorKind, Value as Jinja};
use rust_decimal::Decimal;

use super::Stop;
use super::context::FillContext;
use super::list_value::ListValue;
use super::numbers::{decimal, float};
use super::text::printed;
use crate::document::prose::{CLOSE, OPEN, without_marks};
use crate::value::{
    Binary, Constant, Defaults, Format, Instance, Kind, Operator, Property, TimeUnit, Type, Unary,
    UnaryOperator, Value, read_constant,
};

/// A value that prints in its fact's style and calculates as it would in a rule.
#[derive(Clone, Debug)]
pub(super) struct FactValue {
    pub value: Value,
    pub ty: Type,
    format: Format,
    /// Whether it prints as Jinja2 prints a float, with no style.
    is_bare: bool,
    /// The fact to blame, if the value is uncertain.
    uncertain_fact: Option<UncertainFact>,
    context: Arc<FillContext>,
}

/// The uncertain fact that a value is, or was worked out from.
#[derive(Clone, Debug)]
pub(super) struct UncertainFact {
    owner: Option<Instance>,
    name: String,
    label: String,
    is_derived: bool,
}

impl UncertainFact {
    pub fn new(owner: Option<Instance>, name: &str, label: String) -> UncertainFact {
        UncertainFact {
            owner,
            name: name.to_owned(),
            label,
            is_derived: false,
        }
    }

    /// What is printed in place of the value.
    pub fn placeholder(&self) -> String {
        if self.is_derived {
            format!("[depends on {}]", self.label)
        } else {
            format!("[{}]", self.label)
        }
    }
}

pub(super) fn fault(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidOperation, message.into())
}

/// A fact as a bare number or text, and any other value as it is.
pub(super) fn plain(value: &Jinja) -> Jinja {
    FactValue::of(value).map_or_else(|| value.clone(), FactValue::plain)
}

/// A fact or a number as the text that it prints as, and any other value as it is.
pub(super) fn shown(value: &Jinja) -> Jinja {
    if FactValue::of(value).is_some() || value.is_number() {
        return printed(value).into();
    }
    value.clone()
}

impl FactValue {
    /// Makes the Jinja value for a fact, or for one of its items. `source` is the fact to name if
    /// the value is uncertain.
    pub fn present(
        value: Value,
        format: Format,
        source: &UncertainFact,
        context: &Arc<FillContext>,
    ) -> Jinja {
        match value {
            // Jinja takes every non-empty string as true, so "no" stays a `FactValue`, which tests
            // as false.
            Value::Text(text) if !text.eq_ignore_ascii_case("no") => {
                Jinja::from(without_marks(&text))
            }
            Value::List(list) => Jinja::from_object(ListValue {
                list: list.indexed(),
                format: format.item().unwrap_or(format),
                source: source.clone(),
                context: Arc::clone(context),
            }),
            value => Jinja::from_object(FactValue {
                uncertain_fact: (value == Value::Uncertain).then(|| source.clone()),
                value,
                ty: format.ty(),
                is_bare: false,
                format,
                context: Arc::clone(context),
            }),
        }
    }

    pub fn is_instance(value: &Jinja) -> bool {
        FactValue::of(value).is_some_and(|fact_value| fact_value.ty.kind == Kind::Record)
    }

    pub fn of(value: &Jinja) -> Option<&FactValue> {
        value.downcast_object_ref()
    }

    pub fn is_uncertain(value: &Jinja) -> bool {
        FactValue::uncertain(value).is_some()
    }

    pub fn uncertain(value: &Jinja) -> Option<&FactValue> {
        FactValue::of(value).filter(|fact_value| fact_value.uncertain_fact.is_some())
    }

    /// A proposition is a `FactValue` only so that it prints as it does in a rule.
    pub fn is_proposition(&self) -> bool {
        matches!(self.value, Value::Boolean(_))
    }

    /// The exact magnitude of a number, quantity or amount.
    pub fn decimal(&self) -> Option<Decimal> {
        match self.value {
            Value::Integer(integer) => Some(integer.into()),
            Value::Money(amount) => Some(amount),
            Value::Number(number) => decimal(number),
            _ => None,
        }
    }

    /// A number with no unit or style, which still rounds as the decimal that it stands for.
    pub fn bare(&self, number: f64) -> Jinja {
        match FactValue::from_jinja(&number.into(), None, &self.context) {
            Some(operand) => Jinja::from_object(FactValue {
                is_bare: true,
                ..operand
            }),
            None => number.into(),
        }
    }

    /// Both values as operands, if each is a single value.
    pub fn operands(
        left: &Jinja,
        right: &Jinja,
        context: &Arc<FillContext>,
    ) -> Option<(FactValue, FactValue)> {
        FactValue::from_jinja(left, FactValue::of(right), context).zip(FactValue::from_jinja(
            right,
            FactValue::of(left),
            context,
        ))
    }

    /// The order for sorting, which unlike `<` also takes in instances, propositions and text.
    pub fn order(&self, other: &FactValue) -> Result<Ordering, Error> {
        Ok(match (&self.value, &other.value) {
            (Value::Record(left), Value::Record(right)) => {
                let by_identity = || format!("{left:?}").cmp(&format!("{right:?}"));
                self.shown().cmp(&other.shown()).then_with(by_identity)
            }
            (Value::Boolean(left), Value::Boolean(right)) => left.cmp(right),
            (Value::Text(left), Value::Text(right)) => {
                left.to_lowercase().cmp(&right.to_lowercase())
            }
            (Value::Set(_), Value::Set(_)) if self.value == other.value => Ordering::Equal,
            _ => {
                let is_greater = self.apply(Operator::Greater, other)?.is_true();
                is_greater.cmp(&self.apply(Operator::Less, other)?.is_true())
            }
        })
    }

    /// Makes an operand of any single Jinja value. A string is read as a constant if `other`, the
    /// other operand, is not a string, so that a date can be added to `"30 days"`.
    pub fn from_jinja(
        value: &Jinja,
        other: Option<&FactValue>,
        context: &Arc<FillContext>,
    ) -> Option<FactValue> {
        if let Some(fact_value) = FactValue::of(value) {
            return Some(fact_value.clone());
        }
        let defaults = Defaults::default();
        let (value, ty) = match value.kind() {
            ValueKind::Bool => (Value::Boolean(value.is_true()), Type::plain(Kind::Boolean)),
            ValueKind::Number if value.is_integer() => {
                (Value::Integer(value.as_i64()?), Type::plain(Kind::Integer))
            }
            ValueKind::Number => {
                let number = f64::try_from(value.clone())
                    .ok()
                    .filter(|number| number.is_finite())?;
                (Value::Number(number), Type::plain(Kind::Number))
            }
            ValueKind::String => {
                let text = value.as_str()?;
                let expected = other
                    .map(|other| other.ty)
                    .filter(|ty| ty.kind != Kind::String);
                match expected.and_then(|ty| read_constant(text, Some(ty), &defaults)) {
                    Some(Ok((Constant::Fixed(value), ty))) => (value, ty),
                    // Word curls the apostrophes in a template, and a keyboard does not.
                    _ => (
                        Value::Text(text.replace([OPEN, CLOSE], "").replace('’', "'").into()),
                        Type::plain(Kind::String),
                    ),
                }
            }
            _ => return None,
        };
        let format = Format::new(ty, None, &defaults).ok()?;
        Some(FactValue {
            value,
            ty,
            format,
            is_bare: false,
            uncertain_fact: None,
            context: Arc::clone(context),
        })
    }

    pub fn with_value(&self, value: Value) -> Jinja {
        Jinja::from_object(FactValue {
            value,
            ..self.clone()
        })
    }

    /// The result of any calculation with this uncertain value, which is uncertain too.
    pub fn derived(&self) -> Jinja {
        let uncertain_fact = self
            .uncertain_fact
            .clone()
            .map(|uncertain_fact| UncertainFact {
                is_derived: true,
                ..uncertain_fact
            });
        Jinja::from_object(FactValue {
            uncertain_fact,
            ..self.clone()
        })
    }

    pub fn apply(&self, operator: Operator, right: &FactValue) -> Result<Jinja, Error> {
        if let Some(uncertain) = [self, right]
            .into_iter()
            .find(|operand| operand.uncertain_fact.is_some())
        {
            return Ok(uncertain.derived());
        }
        let (binary, ty) = Binary::resolve(operator, self.ty, right.ty).map_err(|problem| {
            let hint = problem.hint.map(|hint| format!(" ({hint})"));
            fault(format!("{}{}", problem.message, hint.unwrap_or_default()))
        })?;
        let value = binary
            .apply(&self.value, &right.value, &self.context.clock)
            .map_err(|cause| fault(cause.to_string()))?;
        let has_result_style = |operand: &&FactValue| {
            operand.ty == ty || (operand.ty.kind == ty.kind && ty.kind == Kind::Money)
        };
        let format = match [self, right].into_iter().find(has_result_style) {
            Some(operand) => operand.format.clone(),
            None => Format::new(ty, None, &Defaults::default())
                .map_err(|problem| fault(problem.message))?,
        };
        Ok(match value {
            Value::Boolean(truth) => Jinja::from(truth),
            Value::Text(text) => Jinja::from(&*text),
            value => Jinja::from_object(FactValue {
                value,
                ty,
                format,
                is_bare: (self.is_bare || right.is_bare)
                    && ty.kind == Kind::Number
                    && !ty.has_unit(),
                ..self.clone()
            }),
        })
    }

    fn part(&self, operator: UnaryOperator) -> Option<Value> {
        Unary::resolve(operator, self.ty)
            .ok()?
            .0
            .apply(&self.value)
            .ok()
    }

    /// The result of a unary operator that gives a plain number, such as a date's year.
    fn count(&self, operator: UnaryOperator) -> Option<Jinja> {
        Some(match self.part(operator)? {
            Value::Integer(count) => count.into(),
            _ => fault("a range with an open end has no length").into(),
        })
    }

    /// The first or last member of a set, or the word for an open end.
    fn end(&self, property: Property, open: &str) -> Option<Jinja> {
        Some(match self.part(UnaryOperator::Set(property))? {
            Value::Uncertain if matches!(&self.value, Value::Set(set) if set.count() == 0) => {
                fault("an empty set has no start or finish").into()
            }
            Value::Uncertain => open.into(),
            value => Jinja::from_object(FactValue {
                value,
                ty: self.ty.member(),
                format: self.format.of_member(),
                ..self.clone()
            }),
        })
    }

    /// A bare number in the fact's own unit, or else text.
    pub fn plain(&self) -> Jinja {
        self.stop_if_uncertain();
        match &self.value {
            Value::Integer(integer) => Jinja::from(*integer),
            Value::Boolean(truth) => Jinja::from(*truth),
            Value::Number(number) => Jinja::from(
                self.decimal()
                    .filter(|amount| !amount.is_zero())
                    .map_or(*number, float),
            ),
            Value::Money(amount) => match i64::try_from(*amount) {
                Ok(whole) if amount.is_integer() => Jinja::from(whole),
                _ => Jinja::from(float(*amount)),
            },
            // In this form, dates sort as text.
            Value::Date(date) => Jinja::from(date.to_string()),
            _ => Jinja::from(self.shown()),
        }
    }

    /// Stops the filling if the value is uncertain.
    fn stop_if_uncertain(&self) {
        if let Some(uncertain_fact) = &self.uncertain_fact {
            self.context.stop(Stop::Uncertain(
                uncertain_fact.owner,
                uncertain_fact.name.clone(),
            ));
        }
    }

    pub fn shown(&self) -> String {
        without_marks(&match (&self.uncertain_fact, &self.value) {
            (Some(uncertain_fact), _) => uncertain_fact.placeholder(),
            (None, _) if self.is_bare => printed(&self.plain()),
            (None, Value::Record(instance)) => self.context.name_of(*instance),
            (None, value) => self.format.show(value, &self.context.clock),
        })
    }
}

impl Object for FactValue {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Plain
    }

    fn get_value(self: &Arc<Self>, key: &Jinja) -> Option<Jinja> {
        Some(match (&self.value, key.as_str()?) {
            (Value::Uncertain, _) => self.derived(),
            (Value::Record(instance), name) => self.context.look_up(Some(*instance), name)?,
            (Value::Date(_), "year") => self.count(UnaryOperator::Part(TimeUnit::Year))?,
            (Value::Date(_), "month") => self.count(UnaryOperator::Part(TimeUnit::Month))?,
            (Value::Date(_), "day") => self.count(UnaryOperator::Part(TimeUnit::Day))?,
            (Value::Time(_), "hour") => self.count(UnaryOperator::Part(TimeUnit::Hour))?,
            (Value::Time(_), "minute") => self.count(UnaryOperator::Part(TimeUnit::Minute))?,
            (Value::Time(_), "second") => self.count(UnaryOperator::Part(TimeUnit::Second))?,
            (Value::Set(set), "ranges") => set
                .items()
                .map(|range| self.with_value(Value::Set(range)))
                .collect(),
            (Value::Set(_), "start") => self.end(Property::Start, "past")?,
            (Value::Set(_), "finish") => self.end(Property::Finish, "future")?,
            (Value::Set(_), "length") => self.count(UnaryOperator::Set(Property::Length))?,
            _ => return None,
        })
    }

    /// A loop over an uncertain list stops the filling, since the number of items is not known.
    fn enumerate(self: &Arc<Self>) -> Enumerator {
        if self.ty.is_list_or_record() {
            self.stop_if_uncertain();
        }
        Enumerator::NonEnumerable
    }

    fn is_true(self: &Arc<Self>) -> bool {
        match &self.value {
            Value::Text(_) => false,
            Value::Record(_) => true,
            Value::Set(set) => set.count() > 0,
            _ => self.plain().is_true(),
        }
    }

    fn custom_cmp(self: &Arc<Self>, other: &DynObject) -> Option<Ordering> {
        let other = other.downcast_ref::<FactValue>()?;
        let stop = |error: &Error| {
            let cause = error.detail().unwrap_or_default().to_owned();
            self.context.stop(Stop::Fault(cause));
        };
        Some(
            self.order(other)
                .inspect_err(stop)
                .unwrap_or(Ordering::Equal),
        )
    }

    fn render(self: &Arc<Self>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown())
    }
}
