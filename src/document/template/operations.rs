//! What operators, filters and tests do with facts.

use std::collections::BTreeMap;
use std::sync::Arc;

use minijinja::value::ValueKind;
use minijinja::{Error, Value as Jinja};
use rust_decimal::{Decimal, RoundingStrategy};

use super::context::FillContext;
use super::fact_value::{FactValue, fault};
use super::instructions::RESULT;
use crate::document::prose::{CLOSE, OPEN};
use crate::source::limits;
use crate::value::{Operator, Value};

/// A list of plain numbers longer than this is not searched for facts. Only a template's own
/// calculation, such as `range`, could make one.
const LONGEST_LIST: usize = 10_000;

/// See [`super::instructions::INTERCEPT`].
pub(super) fn intercept(
    context: &Arc<FillContext>,
    name: &str,
    arguments: Vec<Jinja>,
) -> Result<Jinja, Error> {
    Ok(match perform(context, name, &arguments)? {
        Some(result) => Jinja::from_object(BTreeMap::from([(RESULT, result)])),
        None => {
            let has_options = arguments.len() > 1;
            let prepare = |argument| prepare(context, name, has_options, argument);
            Jinja::from(arguments.iter().map(prepare).collect::<Vec<_>>())
        }
    })
}

/// Does an operation that involves facts. `None` leaves the operation to MiniJinja.
fn perform(
    context: &Arc<FillContext>,
    name: &str,
    arguments: &[Jinja],
) -> Result<Option<Jinja>, Error> {
    let uncertain = arguments
        .iter()
        .find(|argument| FactValue::is_uncertain(argument))
        .and_then(FactValue::of);
    let is_typed = arguments
        .iter()
        .any(|argument| FactValue::of(argument).is_some());
    let is_first_uncertain = arguments.first().is_some_and(FactValue::is_uncertain);
    Ok(match (name, arguments) {
        ("is uncertain", [value]) => Some(FactValue::is_uncertain(value).into()),
        ("is defined", _) if is_first_uncertain => Some(false.into()),
        ("is undefined" | "is none", _) if is_first_uncertain => Some(true.into()),
        ("|default" | "|d", [_, rest @ ..]) if is_first_uncertain => {
            Some(rest.first().cloned().unwrap_or("".into()))
        }
        ("|default" | "|d", _) => None,
        // Values are always escaped, and only once.
        ("|safe" | "|escape" | "|e", [value]) => Some(value.clone()),
        ("|upper" | "|lower" | "|title" | "|capitalize" | "|trim" | "|string", [value])
            if is_first_uncertain =>
        {
            Some(value.clone())
        }
        (_, [block, ..]) if is_block(block) && name.starts_with(['|', '[']) => {
            on_block(name, &block.to_string())?
        }
        _ if uncertain.is_some() => uncertain.map(FactValue::derived),
        ("-", [value]) if is_typed => operate(context, Operator::Times, value, &Jinja::from(-1))?,
        ("|abs", [value]) if is_typed => {
            match operate(context, Operator::Less, value, &Jinja::from(0))? {
                Some(is_negative) if is_negative.is_true() => {
                    operate(context, Operator::Times, value, &Jinja::from(-1))?
                }
                _ => Some(value.clone()),
            }
        }
        ("|round", [value, places @ ..]) if places.len() < 2 => FactValue::of(value)
            .map(|fact_value| round(fact_value, places.first()))
            .transpose()?,
        ("|selectattr" | "|rejectattr", [list, path, test, rest @ ..]) => {
            match items(list).filter(|items| items.iter().any(FactValue::is_instance)) {
                Some(items) => Some(select(
                    context,
                    items,
                    path,
                    (test, rest),
                    name == "|selectattr",
                )?),
                None => None,
            }
        }
        ("|sum", [list]) => sum(context, list)?,
        ("|length" | "|count" | "|first" | "|last" | "|list" | "|reverse", [value])
            if is_set(value) =>
        {
            return Err(fault(
                "a period or band is not a list; use its .ranges or its .length",
            ));
        }
        ("in" | "is in", [item, list]) if list.as_str().is_none() && !is_set(list) => {
            match items(list) {
                Some(members) => Some(contains(context, &members, item)?),
                None => None,
            }
        }
        (_, [left, right]) => match operator(name) {
            Some((operator, compares)) if is_typed || compares => {
                operate(context, operator, left, right)?
            }
            _ => None,
        },
        _ => None,
    })
}

fn is_set(value: &Jinja) -> bool {
    FactValue::of(value).is_some_and(|fact_value| matches!(fact_value.value, Value::Set(_)))
}

/// Whether this is part of the template itself, as a macro or a `set` or `filter` block gives.
fn is_block(value: &Jinja) -> bool {
    value.as_str().is_some_and(|text| text.contains(OPEN))
}

/// Applies a filter to a block of the template. Most filters are refused, because cutting or
/// rearranging a block would move the marks that tell its markup from its values.
fn on_block(name: &str, block: &str) -> Result<Option<Jinja>, Error> {
    let is_mark = |c: char| c == OPEN || c == CLOSE;
    match name {
        "|upper" | "|lower" | "|indent" | "|string" => Ok(None),
        "|length" | "|count" => Ok(Some(block.chars().filter(|&c| !is_mark(c)).count().into())),
        "|trim" => {
            let is_blank = |c: char| is_mark(c) || c.is_whitespace();
            let (lead, rest) =
                block.split_at(block.len() - block.trim_start_matches(is_blank).len());
            let (text, tail) = rest.split_at(rest.trim_end_matches(is_blank).len());
            let marks = |edge: &str| edge.replace(char::is_whitespace, "");
            Ok(Some(
                if text.is_empty() {
                    String::new()
                } else {
                    marks(lead) + text + &marks(tail)
                }
                .into(),
            ))
        }
        _ => Err(fault(format!(
            "'{}' works on values, and not on a block of the template",
            name.trim_start_matches('|')
        ))),
    }
}

/// The rules' operator for one of Jinja's, and whether it is a comparison.
fn operator(name: &str) -> Option<(Operator, bool)> {
    Some(match name {
        "+" => (Operator::Plus, false),
        "-" => (Operator::Minus, false),
        "*" => (Operator::Times, false),
        "/" => (Operator::Divided, false),
        "%" => (Operator::Mod, false),
        "==" | "is eq" | "is equalto" => (Operator::Equal, true),
        "!=" | "is ne" => (Operator::NotEqual, true),
        "<" | "is lt" | "is lessthan" => (Operator::Less, true),
        "<=" | "is le" => (Operator::LessEqual, true),
        ">" | "is gt" | "is greaterthan" => (Operator::Greater, true),
        ">=" | "is ge" => (Operator::GreaterEqual, true),
        "in" | "is in" => (Operator::In, true),
        _ => return None,
    })
}

/// Applies one of the rules' operators. `None` unless both operands are single values.
fn operate(
    context: &Arc<FillContext>,
    operator: Operator,
    left: &Jinja,
    right: &Jinja,
) -> Result<Option<Jinja>, Error> {
    let operands = FactValue::from_jinja(left, FactValue::of(right), context)
        .zip(FactValue::from_jinja(right, FactValue::of(left), context));
    operands
        .map(|(left, right)| left.apply(operator, &right))
        .transpose()
}

fn items(list: &Jinja) -> Option<Vec<Jinja>> {
    if !matches!(list.kind(), ValueKind::Seq | ValueKind::Iterable) {
        return None;
    }
    let length = list.len()?;
    let holds_facts = || {
        list.try_iter()
            .is_ok_and(|mut items| items.next().is_some_and(|first| !first.is_number()))
    };
    let is_list = length <= LONGEST_LIST || (length <= limits::LIST_ITEMS && holds_facts());
    is_list.then(|| list.try_iter().into_iter().flatten().collect())
}

fn contains(context: &Arc<FillContext>, members: &[Jinja], item: &Jinja) -> Result<Jinja, Error> {
    let mut outcome = Jinja::from(false);
    for member in members {
        let is_equal = operate(context, Operator::Equal, item, member)?
            .unwrap_or_else(|| (item == member).into());
        if FactValue::is_uncertain(&is_equal) {
            outcome = is_equal;
        } else if is_equal.is_true() {
            return Ok(is_equal);
        }
    }
    Ok(outcome)
}

/// The instances for whose attribute a test comes out as `wanted`. MiniJinja's own tests would
/// take every amount to differ from every number.
fn select(
    context: &Arc<FillContext>,
    instances: Vec<Jinja>,
    path: &Jinja,
    (test, operands): (&Jinja, &[Jinja]),
    wanted: bool,
) -> Result<Jinja, Error> {
    let (path, test) = (path.to_string(), test.to_string());
    let operation = match operator(&test) {
        Some(_) => test.clone(),
        None => format!("is {test}"),
    };
    let mut kept = Vec::new();
    for instance in instances {
        let value = path
            .split('.')
            .try_fold(instance.clone(), |owner, name| owner.get_attr(name))?;
        let outcome = perform(context, &operation, &[&[value], operands].concat())?.ok_or_else(|| {
            fault(format!("instances cannot be picked with the test '{test}'; put an if in the for tag instead"))
        })?;
        if outcome.is_true() == wanted {
            kept.push(instance);
        }
    }
    Ok(kept.into())
}

fn sum(context: &Arc<FillContext>, list: &Jinja) -> Result<Option<Jinja>, Error> {
    let terms = items(list).filter(|terms| terms.iter().any(|term| FactValue::of(term).is_some()));
    let mut terms = terms.into_iter().flatten();
    let add = |total: Jinja, term: Jinja| {
        operate(context, Operator::Plus, &total, &term)?
            .ok_or_else(|| fault("only amounts can be summed"))
    };
    terms
        .next()
        .map(|first| terms.try_fold(first, add))
        .transpose()
}

/// The `round` filter. Halves round away from zero, as they do in the rules.
fn round(fact_value: &FactValue, places: Option<&Jinja>) -> Result<Jinja, Error> {
    let places = places
        .map_or(Ok(0), |places| u32::try_from(plain(places)))
        .map_err(|_| fault("round takes a number of decimal places, as in round(2)"))?;
    let rounded = |amount: Decimal| {
        amount.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero)
    };
    Ok(fact_value.with_value(match fact_value.value {
        Value::Integer(integer) => Value::Integer(integer),
        Value::Money(amount) => Value::Money(rounded(amount)),
        Value::Number(number) => {
            let exact = Decimal::try_from(number).and_then(|exact| f64::try_from(rounded(exact)));
            Value::Number(exact.unwrap_or(number))
        }
        _ => return Err(fault("only numbers and money can be rounded")),
    }))
}

/// An argument in the form that MiniJinja's own operation needs.
fn prepare(context: &Arc<FillContext>, name: &str, has_options: bool, argument: &Jinja) -> Jinja {
    let each = |convert: &dyn Fn(&Jinja) -> Jinja| match items(argument) {
        Some(list) if list.iter().any(|item| FactValue::of(item).is_some()) => {
            Jinja::from(list.iter().map(convert).collect::<Vec<_>>())
        }
        _ => convert(argument),
    };
    match name {
        "[]" | "|attr" if FactValue::is_instance(argument) => argument.clone(),
        "|default" | "|d" | "|join" | "|list" | "|first" | "|last" | "|zip" | "|chain" => {
            argument.clone()
        }
        "|upper" | "|lower" | "|title" | "|capitalize" | "|trim" | "|string" | "|replace"
        | "|split" => FactValue::of(argument)
            .map_or_else(|| argument.clone(), |fact_value| fact_value.shown().into()),
        // MiniJinja would put every plain number before or after every quantity.
        "|min" | "|max" | "|sort" | "|unique" if argument.kind() == ValueKind::Seq => {
            each(&|item| {
                FactValue::from_jinja(item, None, context)
                    .map_or_else(|| item.clone(), Jinja::from_object)
            })
        }
        // The tests that these apply by name are MiniJinja's own.
        "|select" | "|reject" if has_options => each(&plain),
        _ => plain(argument),
    }
}

fn plain(value: &Jinja) -> Jinja {
    FactValue::of(value).map_or_else(|| value.clone(), FactValue::plain)
}
