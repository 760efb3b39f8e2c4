//! Reads the arguments of a filter or method, which may be given by position or by name.

use minijinja::{Error, Value as Jinja};

use super::fact_value::{fault, plain};

pub(super) struct Arguments<'a> {
    pub positional: &'a [Jinja],
    pub named: Vec<(String, Jinja)>,
}

impl<'a> Arguments<'a> {
    /// MiniJinja passes the named arguments last, as one mapping.
    pub fn of(arguments: &'a [Jinja]) -> Self {
        match arguments.split_last() {
            Some((last, positional)) if last.is_kwargs() => Arguments {
                positional,
                named: entries(last),
            },
            _ => Arguments {
                positional: arguments,
                named: Vec::new(),
            },
        }
    }
}

/// The keys and values of a mapping.
pub(super) fn entries(mapping: &Jinja) -> Vec<(String, Jinja)> {
    let pairs = mapping.as_object().and_then(|map| map.try_iter_pairs());
    let pairs = pairs.into_iter().flatten();
    pairs.map(|(key, value)| (key.to_string(), value)).collect()
}

/// The argument for each of `parameters`, or `None` where there is none.
pub(super) fn bind<const N: usize>(
    arguments: &[Jinja],
    parameters: [&str; N],
) -> Result<[Option<Jinja>; N], Error> {
    let Arguments { positional, named } = Arguments::of(arguments);
    if positional.len() > N {
        return Err(fault("there are too many arguments"));
    }
    let mut bound = std::array::from_fn(|index| positional.get(index).cloned());
    for (name, value) in named {
        match parameters.iter().position(|parameter| *parameter == name) {
            Some(index) if index >= positional.len() => bound[index] = Some(value),
            Some(_) => return Err(fault(format!("the argument '{name}' is given twice"))),
            None => return Err(fault(format!("there is no argument '{name}'"))),
        }
    }
    Ok(bound.map(|value| value.filter(|value| !value.is_none())))
}

pub(super) fn is_on(switch: Option<&Jinja>) -> bool {
    switch.is_some_and(Jinja::is_true)
}

pub(super) fn whole_number(argument: Option<&Jinja>, default: i64) -> Result<i64, Error> {
    let Some(argument) = argument else {
        return Ok(default);
    };
    i64::try_from(plain(argument))
        .map_err(|_| fault(format!("a whole number is needed, and not {argument}")))
}
