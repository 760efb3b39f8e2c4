//! What operators, filters, tests and methods do with facts.
//!
//! An operation's name says what it is: `+`, `|round`, `is odd` or `.upper`.

use std::collections::BTreeMap;
use std::sync::Arc;

use minijinja::formatting::FormatStyle;
use minijinja::value::{Kwargs, ValueKind};
use minijinja::{Error, State, Value as Jinja};

use super::arguments::{Arguments, bind, entries, is_on};
use super::context::FillContext;
use super::fact_value::{FactValue, fault, plain, shown};
use super::instructions::RESULT;
use super::lists::{self, is_list, items};
use super::text::{is_block, on_block};
use super::{numbers, patterns};
use crate::value::{Operator, Value};

/// How deeply lists and mappings may be nested in what is sorted or written as JSON.
pub(super) const DEEPEST_DATA: usize = 64;

/// See [`super::instructions::INTERCEPT`].
pub(super) fn intercept(
    context: &Arc<FillContext>,
    state: &mut State,
    name: &str,
    arguments: &[Jinja],
) -> Result<Jinja, Error> {
    Ok(match perform(context, state, name, arguments)? {
        Some(result) => Jinja::from_object(BTreeMap::from([(RESULT, result)])),
        None => prepare(state, name, arguments)?.into(),
    })
}

/// Does a filter, a test or `+` to an item of a list, just as a tag would.
pub(super) fn call(
    context: &Arc<FillContext>,
    state: &mut State,
    name: &str,
    arguments: &[Jinja],
) -> Result<Jinja, Error> {
    state.consume_fuel(1)?;
    if let Some(result) = perform(context, state, name, arguments)? {
        return Ok(result);
    }
    let arguments = prepare(state, name, arguments)?;
    if let Some(test) = name.strip_prefix("is ") {
        return state.perform_test(test, &arguments).map(Jinja::from);
    }
    match (name.strip_prefix('|'), arguments.as_slice()) {
        (Some(filter), _) => state.apply_filter(filter, &arguments),
        (None, [left, right]) if is_list(left) && is_list(right) => {
            Ok([items(state, left)?, items(state, right)?].concat().into())
        }
        (None, _) => state.apply_filter("sum", &[arguments.into()]),
    }
}

/// Does an operation that involves facts. `None` leaves the operation to MiniJinja.
fn perform(
    context: &Arc<FillContext>,
    state: &mut State,
    name: &str,
    arguments: &[Jinja],
) -> Result<Option<Jinja>, Error> {
    let Some((first, options)) = arguments.split_first() else {
        return Ok(None);
    };
    let is_uncertain = FactValue::is_uncertain(first);
    let uncertain = arguments.iter().find_map(FactValue::uncertain);
    Ok(match (name, options) {
        ("is uncertain", []) => Some(is_uncertain.into()),
        ("is defined", _) if is_uncertain => Some(false.into()),
        ("is undefined" | "is none", _) if is_uncertain => Some(true.into()),
        ("~", _) => None,
        ("|batch" | "|slice", [.., last]) if last.is_kwargs() => {
            let size = if name == "|batch" {
                "linecount"
            } else {
                "slices"
            };
            let given = bind(options, [size, "fill_with"])?.into_iter().flatten();
            let by_position: Vec<_> = [first.clone()].into_iter().chain(given).collect();
            Some(call(context, state, name, &by_position)?)
        }
        (".index" | ".count", [item]) if is_list(first) => {
            Some(lists::find(context, state, name, first, item)?)
        }
        ("|default" | "|d", _) => Some(default(first, options)?),
        // Values are always escaped, and only once.
        ("|safe" | "|escape" | "|e" | "|forceescape", []) => Some(first.clone()),
        (
            "|upper" | "|lower" | "|title" | "|capitalize" | "|trim" | "|string" | ".upper"
            | ".lower" | ".title" | ".capitalize" | ".strip",
            [],
        ) if is_uncertain => Some(first.clone()),
        // The methods of loops, mappings and imported files take facts as they are.
        _ if name.starts_with('.') && !is_single(first) => None,
        _ if is_block(first) && name.starts_with(['|', '[', '.', '%']) => {
            on_block(name, &first.to_string(), options)?
        }
        _ if uncertain.is_some() => uncertain.map(FactValue::derived),
        ("|format" | ".format" | "%", _) if first.as_str().is_some() => {
            Some(format(state, name, first, options)?)
        }
        ("in" | "is in", [list]) if is_list(list) => {
            Some(lists::contains(context, state, list, first)?)
        }
        _ => match (FactValue::of(first), name.strip_prefix('|'), options) {
            (None, Some(filter), _) => lists::filter(context, state, filter, first, options)?,
            (Some(_), Some(_), _) | (Some(_), None, []) => on_fact(context, name, first, options)?,
            (_, None, [second]) => on_pair(context, state, name, first, second)?,
            _ => None,
        },
    })
}

/// Whether a value is text or a fact, and so holds no other values.
fn is_single(value: &Jinja) -> bool {
    value.as_str().is_some() || FactValue::of(value).is_some()
}

fn default(value: &Jinja, options: &[Jinja]) -> Result<Jinja, Error> {
    let names = ["default_value", "boolean"];
    let [_, replaces_false] = bind(options, names)?;
    let is_missing = value.is_undefined()
        || FactValue::is_uncertain(value)
        || (is_on(replaces_false.as_ref()) && !value.is_true());
    if !is_missing {
        return Ok(value.clone());
    }
    let given = Arguments::of(options);
    let by_name = given.named.iter().find(|(name, _)| name == names[0]);
    let substitute = given.positional.first().or(by_name.map(|(_, value)| value));
    Ok(substitute.cloned().unwrap_or("".into()))
}

fn format(state: &State, name: &str, pattern: &Jinja, values: &[Jinja]) -> Result<Jinja, Error> {
    let pattern = pattern.as_str().unwrap_or_default();
    match (name, values) {
        (".format", _) => patterns::format(state, pattern, FormatStyle::StrFormat, values),
        ("%", [tuple]) if tuple.is_tuple() => {
            patterns::format(state, pattern, FormatStyle::Printf, &items(state, tuple)?)
        }
        _ => patterns::format(state, pattern, FormatStyle::Printf, values),
    }
}

/// A filter, or an operation with one operand, on a fact.
fn on_fact(
    context: &Arc<FillContext>,
    name: &str,
    value: &Jinja,
    options: &[Jinja],
) -> Result<Option<Jinja>, Error> {
    let Some(fact_value) = FactValue::of(value).filter(|value| !value.is_proposition()) else {
        return Ok(None);
    };
    match (name, &fact_value.value) {
        ("-", _) => numbers::negate(context, value),
        ("|abs", _) => numbers::abs(context, value),
        ("|round", _) => numbers::round(fact_value, options).map(Some),
        ("|int", _) => numbers::int(fact_value),
        ("|float", _) => numbers::bare(fact_value),
        (".isoformat", Value::Date(_)) => Ok(Some(fact_value.plain())),
        ("|format", _) => Err(fault(
            "format follows its pattern, as in \"%.2f\" | format(x)",
        )),
        ("|length" | "|count" | "|first" | "|last" | "|list" | "|reverse", Value::Set(_)) => Err(
            fault("a period or band is not a list; use its .ranges or its .length"),
        ),
        _ => Ok(None),
    }
}

/// An operator, test or method with two operands.
fn on_pair(
    context: &Arc<FillContext>,
    state: &mut State,
    name: &str,
    left: &Jinja,
    right: &Jinja,
) -> Result<Option<Jinja>, Error> {
    if let Some(operator) = comparison(name.trim_start_matches("is ")) {
        if is_list(left)
            && is_list(right)
            && matches!(operator, Operator::Equal | Operator::NotEqual)
        {
            let (left, right) = (items(state, left)?, items(state, right)?);
            let mut is_equal = left.len() == right.len();
            for (left, right) in left.iter().zip(&right) {
                let outcome = operate(context, Operator::Equal, left, right);
                is_equal &= match outcome {
                    Ok(Some(outcome)) => outcome.is_true(),
                    _ => left == right,
                };
            }
            return Ok(Some((is_equal == (operator == Operator::Equal)).into()));
        }
        return operate(context, operator, left, right);
    }
    let is_typed =
        |value: &Jinja| FactValue::of(value).is_some_and(|value| !value.is_proposition());
    if !is_typed(left) && !is_typed(right) {
        return Ok(None);
    }
    match name {
        "+" => operate(context, Operator::Plus, left, right),
        "-" => operate(context, Operator::Minus, left, right),
        "*" if is_repetition(context, left, right) || is_repetition(context, right, left) => {
            Ok(None)
        }
        "*" => operate(context, Operator::Times, left, right),
        "/" => operate(context, Operator::Divided, left, right),
        "%" => numbers::remainder(context, left, right),
        "//" => numbers::floor_quotient(context, left, right),
        "**" => numbers::power(left, right),
        "is divisibleby" => {
            let remainder = numbers::remainder(context, left, right)?;
            Ok(remainder.map(|remainder| (!remainder.is_true()).into()))
        }
        ".strftime" => Ok(Some(patterns::strftime(left, &right.to_string())?.into())),
        _ => Ok(None),
    }
}

/// Whether a product repeats text, as `"-" * count` does and `"$5" * count` does not.
fn is_repetition(context: &Arc<FillContext>, text: &Jinja, count: &Jinja) -> bool {
    let operand = FactValue::from_jinja(text, FactValue::of(count), context);
    operand.is_some_and(|operand| matches!(operand.value, Value::Text(_)))
        && FactValue::of(count).is_some_and(|count| matches!(count.value, Value::Integer(_)))
}

/// The rules' operator for one of Jinja's comparisons.
fn comparison(name: &str) -> Option<Operator> {
    Some(match name {
        "==" | "eq" | "equalto" => Operator::Equal,
        "!=" | "ne" => Operator::NotEqual,
        "<" | "lt" | "lessthan" => Operator::Less,
        "<=" | "le" => Operator::LessEqual,
        ">" | "gt" | "greaterthan" => Operator::Greater,
        ">=" | "ge" => Operator::GreaterEqual,
        "in" => Operator::In,
        _ => return None,
    })
}

/// Applies one of the rules' operators. `None` unless both operands are single values.
pub(super) fn operate(
    context: &Arc<FillContext>,
    operator: Operator,
    left: &Jinja,
    right: &Jinja,
) -> Result<Option<Jinja>, Error> {
    FactValue::operands(left, right, context)
        .map(|(left, right)| left.apply(operator, &right))
        .transpose()
}

/// The arguments in the form that MiniJinja's own operation needs.
fn prepare(state: &State, name: &str, arguments: &[Jinja]) -> Result<Vec<Jinja>, Error> {
    let is_text_method = name.starts_with('.') && arguments.first().is_some_and(is_single);
    let mut prepared = Vec::new();
    for (position, argument) in arguments.iter().enumerate() {
        let convert: fn(&Jinja) -> Jinja = match (name, position) {
            ("[]" | "|attr", _) if FactValue::is_instance(argument) => Jinja::clone,
            ("|join" | "|list" | "|first" | "|last" | "|zip" | "|chain" | "|pprint", _)
            | ("|batch" | "|slice", 2) => Jinja::clone,
            (
                "|upper" | "|lower" | "|title" | "|capitalize" | "|trim" | "|string" | "|split"
                | "|center" | "|truncate" | "|wordwrap" | "|wordcount" | "|indent" | "|striptags"
                | "|urlencode",
                0,
            )
            | ("|replace" | ".replace", 0..=2) => shown,
            ("~", _) => shown,
            ("|int" | "|float", 0) => |value| match value.as_str() {
                Some(text) => text.trim().into(),
                None => plain(value),
            },
            ("|tojson", 0) => {
                prepared.push(as_data(state, argument, 0)?);
                continue;
            }
            (".join", 1) if is_text_method => {
                prepared.push(items(state, argument)?.iter().map(shown).collect());
                continue;
            }
            (_, 0) if is_text_method => shown,
            (".get", 1) => plain,
            _ if name.starts_with('.') && !is_text_method => Jinja::clone,
            _ => plain,
        };
        prepared.push(if argument.is_kwargs() && !name.starts_with('.') {
            let convert_entry = |(key, value): (String, Jinja)| (key, plain(&value));
            let named: Kwargs = entries(argument).into_iter().map(convert_entry).collect();
            named.into()
        } else {
            convert(argument)
        });
    }
    Ok(prepared)
}

/// A value with each fact in it made plain, and each mapping in the order of its keys, as Jinja2
/// writes JSON.
fn as_data(state: &State, value: &Jinja, depth: usize) -> Result<Jinja, Error> {
    if depth > DEEPEST_DATA || is_block(value) {
        return Err(fault(
            "'tojson' cannot write a block of the template, or data nested so deeply",
        ));
    }
    if is_list(value) {
        let items = items(state, value)?;
        return items
            .iter()
            .map(|item| as_data(state, item, depth + 1))
            .collect();
    }
    if value.kind() != ValueKind::Map {
        return Ok(plain(value));
    }
    let mut sorted = BTreeMap::new();
    for (key, item) in entries(value) {
        state.consume_fuel(1)?;
        sorted.insert(key, as_data(state, &item, depth + 1)?);
    }
    Ok(Jinja::from_object(sorted))
}
