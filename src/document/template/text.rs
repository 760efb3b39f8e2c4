//! The filters and methods for text that MiniJinja lacks, or does otherwise than Jinja2.

use minijinja::value::{Kwargs, Rest, Tuple, ValueKind, ValueOrKwargs};
use minijinja::{Environment, Error, State, Value as Jinja};
use minijinja_contrib::{filters, globals, pycompat};

use super::arguments::{bind, whole_number};
use super::fact_value::fault;
use super::layout;
use crate::document::prose::{CLOSE, OPEN};

/// How many bytes of text count as one step.
const BYTES_PER_STEP: usize = 32;

/// Every method that a template may call, apart from the macros of an imported file.
pub(super) const METHODS: &str = "capitalize center changed count cycle endswith find format get \
    index isalnum isalpha isascii isdigit islower isnumeric isoformat isspace isupper items join keys \
    ljust lower lstrip next partition removeprefix removesuffix replace rfind rjust rpartition rsplit \
    rstrip split splitlines startswith strftime strip swapcase title upper values zfill";

pub(super) fn add_to(environment: &mut Environment) {
    environment.add_filter("center", center);
    environment.add_filter("filesizeformat", filesizeformat);
    environment.add_filter("forceescape", |value: Jinja| value);
    environment.add_filter("striptags", filters::striptags);
    environment.add_filter("title", title);
    environment.add_filter("truncate", truncate);
    environment.add_filter("wordcount", filters::wordcount);
    environment.add_filter("wordwrap", layout::wordwrap);
    environment.add_filter("indent", layout::indent);
    environment.add_filter("pprint", |value: &Jinja| format!("{value:?}"));
    environment.add_test("sequence", |value: &Jinja| {
        matches!(
            value.kind(),
            ValueKind::String | ValueKind::Seq | ValueKind::Map
        )
    });
    environment.add_function("cycler", cycler);
    environment.add_function("joiner", globals::joiner);
    environment.set_unknown_method_callback(method);
}

/// Counts text that is about to be made towards the limit on steps.
pub(super) fn consume_bytes(state: &State, bytes: usize) -> Result<(), Error> {
    state.consume_fuel((bytes / BYTES_PER_STEP) as u64)
}

/// Whether this is part of the template itself, as a macro or a `set` or `filter` block gives.
pub(super) fn is_block(value: &Jinja) -> bool {
    value.as_str().is_some_and(|text| text.contains(OPEN))
}

/// Applies a filter or method to a block of the template. `None` leaves it to MiniJinja. Most are
/// refused, because cutting or rearranging a block would move the marks that tell its markup from
/// its values.
pub(super) fn on_block(name: &str, block: &str, options: &[Jinja]) -> Result<Option<Jinja>, Error> {
    let is_mark = |c: char| c == OPEN || c == CLOSE;
    let name = name.trim_start_matches(['|', '.']);
    match name {
        "upper" | "lower" | "indent" | "string" => Ok(None),
        "length" | "count" if options.is_empty() => {
            Ok(Some(block.chars().filter(|&c| !is_mark(c)).count().into()))
        }
        "trim" | "strip" if options.is_empty() => {
            let is_blank = |c: char| is_mark(c) || c.is_whitespace();
            let (lead, rest) =
                block.split_at(block.len() - block.trim_start_matches(is_blank).len());
            let (text, tail) = rest.split_at(rest.trim_end_matches(is_blank).len());
            if text.is_empty() {
                return Ok(Some("".into()));
            }
            let marks = |edge: &str| edge.replace(char::is_whitespace, "");
            Ok(Some((marks(lead) + text + &marks(tail)).into()))
        }
        _ => Err(fault(format!(
            "'{name}' works on values, and not on a block of the template"
        ))),
    }
}

/// Fills text out to a width. `align` is `<`, `>` or `^`, as in a pattern.
pub(super) fn pad(text: &str, width: usize, fill: char, align: char) -> String {
    let room = width.saturating_sub(text.chars().count());
    let before = match align {
        '<' => 0,
        '^' => room / 2,
        _ => room,
    };
    let fill = fill.to_string();
    fill.repeat(before) + text + &fill.repeat(room - before)
}

pub(super) fn width(state: &State, argument: Option<&Jinja>, default: i64) -> Result<usize, Error> {
    let width = usize::try_from(whole_number(argument, default)?).unwrap_or(0);
    consume_bytes(state, width)?;
    Ok(width)
}

/// Python puts a spare space on the left if the width is odd, and otherwise on the right.
fn centered(text: &str, width: usize, fill: char) -> String {
    let length = text.chars().count();
    let before = (width.saturating_sub(length) + width % 2) / 2;
    pad(&pad(text, length + before, fill, '>'), width, fill, '<')
}

fn center(state: &State, text: String, options: Rest<ValueOrKwargs>) -> Result<String, Error> {
    let [wanted] = bind(&options.into_values(), ["width"])?;
    Ok(centered(&text, width(state, wanted.as_ref(), 80)?, ' '))
}

/// Puts a capital wherever `starts_word` holds of the character before, and lower case elsewhere.
fn capitalised(text: &str, starts_word: impl Fn(char) -> bool) -> String {
    let (mut result, mut before) = (String::new(), ' ');
    for character in text.chars() {
        if starts_word(before) {
            result.extend(character.to_uppercase());
        } else {
            result.extend(character.to_lowercase());
        }
        before = character;
    }
    result
}

fn title(text: String) -> String {
    capitalised(&text, |before| {
        before.is_whitespace() || "-({[<".contains(before)
    })
}

/// Names the arguments that were given by position, for a filter that takes them only by name.
fn by_name<const N: usize>(
    options: Rest<ValueOrKwargs>,
    names: [&str; N],
) -> Result<Kwargs, Error> {
    let values = bind(&options.into_values(), names)?;
    let given = names.into_iter().zip(values);
    Ok(given
        .filter_map(|(name, value)| Some((name, value?)))
        .collect())
}

fn truncate(state: &mut State, text: &Jinja, options: Rest<ValueOrKwargs>) -> Result<Jinja, Error> {
    if text.is_undefined() {
        return Err(minijinja::ErrorKind::UndefinedError.into());
    }
    let options = by_name(options, ["length", "killwords", "end", "leeway"])?;
    filters::truncate(state, text, options)
}

/// A value as Python prints it. MiniJinja differs only for very large and very small numbers.
pub(super) fn printed(value: &Jinja) -> String {
    if value.is_number()
        && !value.is_integer()
        && let Ok(number) = f64::try_from(value.clone())
        && let Some((figures, exponent)) = format!("{number:e}").split_once('e')
        && let Ok(exponent @ (..-4 | 16..)) = exponent.parse::<i32>()
    {
        return format!("{figures}e{exponent:+03}");
    }
    value.to_string()
}

fn filesizeformat(size: f64, options: Rest<ValueOrKwargs>) -> Result<String, Error> {
    let [binary] = bind(&options.into_values(), ["binary"])?;
    Ok(filters::filesizeformat(
        size,
        binary.map(|binary| binary.is_true()),
    ))
}

fn cycler(items: Rest<Jinja>) -> Result<Jinja, Error> {
    globals::cycler(items.0)
}

/// Python's methods, of which `pycompat` has the commonest.
fn method(
    state: &mut State,
    value: &Jinja,
    name: &str,
    arguments: &[Jinja],
) -> Result<Jinja, Error> {
    let Some(text) = value.as_str() else {
        return pycompat::unknown_method_callback(state, value, name, arguments);
    };
    let first = arguments.first().and_then(Jinja::as_str);
    Ok(match (name, first) {
        ("center" | "ljust" | "rjust", _) => {
            let [wanted, fill] = bind(arguments, ["width", "fillchar"])?;
            let width = width(state, wanted.as_ref(), 0)?;
            let fill = fill
                .and_then(|fill| fill.to_string().chars().next())
                .unwrap_or(' ');
            match name {
                "ljust" => pad(text, width, fill, '<').into(),
                "rjust" => pad(text, width, fill, '>').into(),
                _ => centered(text, width, fill).into(),
            }
        }
        ("zfill", _) => {
            let (sign, digits) = text.split_at(usize::from(text.starts_with(['+', '-'])));
            let width = width(state, arguments.first(), 0)?.saturating_sub(sign.len());
            format!("{sign}{}", pad(digits, width, '0', '>')).into()
        }
        ("title", _) => capitalised(text, |before| !before.is_alphabetic()).into(),
        ("swapcase", _) => {
            let swap = |c: char| {
                if c.is_uppercase() {
                    c.to_lowercase().to_string()
                } else {
                    c.to_uppercase().to_string()
                }
            };
            text.chars().map(swap).collect::<String>().into()
        }
        ("removeprefix", Some(prefix)) => text.strip_prefix(prefix).unwrap_or(text).into(),
        ("removesuffix", Some(suffix)) => text.strip_suffix(suffix).unwrap_or(text).into(),
        ("partition" | "rpartition", Some(separator)) => {
            let (halves, whole) = if name == "partition" {
                (text.split_once(separator), [text, "", ""])
            } else {
                (text.rsplit_once(separator), ["", "", text])
            };
            let parts = halves.map_or(whole, |(before, after)| [before, separator, after]);
            Tuple::from(parts.map(Jinja::from)).into()
        }
        ("rsplit", _) => {
            // Splitting the reversed text from its left is splitting the text from its right.
            let reversed = |value: &Jinja| match value.as_str() {
                Some(text) => text.chars().rev().collect::<String>().into(),
                None => value.clone(),
            };
            let options = bind(arguments, ["sep", "maxsplit"])?;
            let options = options.map(|option| option.as_ref().map_or(().into(), reversed));
            let parts: Vec<_> = method(state, &reversed(value), "split", &options)?
                .try_iter()?
                .collect();
            parts.iter().rev().map(reversed).collect()
        }
        ("index", Some(part)) => match text.split_once(part) {
            Some((before, _)) => before.chars().count().into(),
            None => return Err(fault(format!("the text does not contain '{part}'"))),
        },
        _ => pycompat::unknown_method_callback(state, value, name, arguments)?,
    })
}
