//! Tests of the value layer, written as a user would write the values.

mod answers;
mod constants;
mod operators;
mod products;
mod round_trips;
mod styles;
mod tables;
mod typing;

use super::*;

/// A summer's day in London and a winter's day in Sydney.
fn clock() -> Clock {
    Clock::system()
        .with_today("2021-07-01")
        .unwrap()
        .with_now("9:30")
        .unwrap()
}

/// A type written as in a declaration: `"number"`, `"integer kg"`, `"time AEST"`.
fn declared(text: &str) -> Type {
    use Kind::*;
    let (name, unit) = text.split_once(' ').unwrap_or((text, ""));
    let kinds = [Boolean, Integer, Number, Money, Date, Time, String, Gender];
    let kind = kinds.into_iter().find(|kind| kind.name() == name).unwrap();
    match unit {
        "" => Type::plain(kind),
        unit => Type::with_unit(kind, unit).unwrap_or_else(|problem| panic!("{problem:?}")),
    }
}

fn format(ty: &str, style: Option<&str>) -> Format {
    Format::new(declared(ty), style, &Defaults::default()).unwrap()
}

fn show((value, ty): &(Value, Type)) -> String {
    Format::new(*ty, None, &Defaults::default())
        .unwrap()
        .show(value, &clock())
}

fn constant_where(text: &str, expected: Option<Type>) -> (Value, Type) {
    if let Some(string) = text
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        return (Value::Text(string.into()), Type::plain(Kind::String));
    }
    match read_constant(text, expected, &Defaults::default()) {
        Some(Ok((Constant::Fixed(value), ty))) => (value, ty),
        other => panic!("{text}: {other:?}"),
    }
}

fn constant(text: &str) -> (Value, Type) {
    constant_where(text, None)
}

const OPERATORS: [(&str, Operator); 13] = [
    ("PLUS", Operator::Plus),
    ("MINUS", Operator::Minus),
    ("TIMES", Operator::Times),
    ("DIVIDED", Operator::Divided),
    ("MOD", Operator::Mod),
    ("EQUALS", Operator::Equal),
    ("NOTEQUALS", Operator::NotEqual),
    ("LESS", Operator::Less),
    ("LESSEQUAL", Operator::LessEqual),
    ("GREATER", Operator::Greater),
    ("GREATEREQUAL", Operator::GreaterEqual),
    ("IN", Operator::In),
    ("MATCHES", Operator::Matches),
];

/// Evaluates strictly left to right, except for brackets. An error is its message.
fn evaluate(expression: &str) -> Result<(Value, Type), String> {
    let outside = expression
        .rfind('(')
        .filter(|_| expression.ends_with(')'))
        .unwrap_or(expression.len());
    let last = OPERATORS
        .iter()
        .filter_map(|(word, operator)| {
            Some((
                expression[..outside].rfind(&format!(" {word} "))?,
                word.len(),
                *operator,
            ))
        })
        .max_by_key(|(position, ..)| *position);
    let Some((position, length, operator)) = last else {
        return match expression.strip_prefix('(') {
            Some(inner) => evaluate(inner.strip_suffix(')').unwrap()),
            None => Ok(constant(expression)),
        };
    };
    let (left, right) = (
        evaluate(&expression[..position])?,
        evaluate(&expression[position + length + 2..])?,
    );
    let (binary, ty) =
        Binary::resolve(operator, left.1, right.1).map_err(|problem| problem.message)?;
    let value = binary
        .apply(&left.0, &right.0, &clock())
        .map_err(|fault| fault.to_string())?;
    Ok((value, ty))
}

/// The value of an expression once it is assigned to a fact of type `to`.
fn assign(expression: &str, to: Type) -> Result<Value, String> {
    let (value, from) = evaluate(expression)?;
    match Conversion::resolve(from, to).map_err(|mismatch| format!("{mismatch:?} mismatch"))? {
        Some(conversion) => conversion
            .apply(&value, &clock())
            .map_err(|fault| fault.to_string()),
        None => Ok(value),
    }
}

/// Checks every `input => expected` line of a table, and reports all that fail.
#[track_caller]
fn check(table: &str, actual: impl Fn(&str) -> String) {
    let lines = table.lines().map(str::trim).filter(|line| !line.is_empty());
    let failures: Vec<String> = lines
        .filter_map(|line| {
            let (input, expected) = line.split_once(" => ").unwrap();
            let actual = actual(input.trim());
            (actual != expected).then(|| format!("{line}\n    but got {actual}"))
        })
        .collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

/// Splits `type; style; rest` or `type; rest`.
fn with_format(input: &str) -> (Format, &str) {
    match input.split("; ").collect::<Vec<_>>()[..] {
        [ty, rest] => (format(ty, None), rest),
        [ty, style, rest] => (format(ty, Some(style)), rest),
        _ => panic!("{input}"),
    }
}
