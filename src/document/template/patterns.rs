//! Patterns with places for values: `"%.2f" | format(x)`, `"%.2f" % x`, `"{:,.2f}".format(x)` and
//! `x.strftime("%d %B")`.
//!
//! MiniJinja's formatter works in floating point and ignores a value that has no place. So a
//! pattern is split here, and the formatter is given one place at a time, where that is exact.

use std::fmt::Write;

use chrono::NaiveTime;
use chrono::format::{Item, StrftimeItems};
use minijinja::formatting::{self, FormatStyle};
use minijinja::{Error, State, Value as Jinja};
use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, RoundingStrategy};

use super::arguments::{Arguments, entries};
use super::fact_value::{FactValue, fault};
use super::lists::attribute;
use super::numbers::{float, integer, round_to};
use super::text::{consume_bytes, is_block, pad};
use crate::source::abridge;
use crate::value::Value;

/// The greatest width or precision of a place.
const WIDEST: usize = 10_000;
const HALF_AWAY: RoundingStrategy = RoundingStrategy::MidpointAwayFromZero;

pub(super) struct Pattern<'a> {
    source: &'a str,
    style: FormatStyle,
    /// Each place, with the text before it.
    places: Vec<(String, Place<'a>)>,
    tail: String,
}

struct Place<'a> {
    /// The name of its value, or its position in figures.
    key: String,
    /// The attribute of that value, as in `{0.age}`.
    path: String,
    /// The place as written, without its key or its brackets.
    written: &'a str,
    /// `None` for the date pattern in `{:%d %B}`.
    layout: Option<Layout>,
}

#[derive(Default)]
struct Layout {
    fill: Option<char>,
    align: Option<char>,
    /// What goes before a number that is not negative.
    plus: &'static str,
    width: usize,
    separator: Option<char>,
    precision: Option<usize>,
    kind: Option<char>,
}

impl<'a> Pattern<'a> {
    pub fn parse(source: &'a str, style: FormatStyle) -> Result<Pattern<'a>, String> {
        let marks: &[char] = match style {
            FormatStyle::Printf => &['%'],
            FormatStyle::StrFormat => &['{', '}'],
        };
        let (mut places, mut text, mut rest, mut unnamed) = (Vec::new(), String::new(), source, 0);
        while let Some(start) = rest.find(marks) {
            text.push_str(&rest[..start]);
            let (mark, after) = rest[start..].split_at(1);
            if let Some(after) = after.strip_prefix(mark) {
                text.push_str(mark);
                rest = after;
                continue;
            }
            let read = match mark {
                "%" => Place::after_percent(after),
                "{" => Place::after_brace(after),
                _ => None,
            };
            let Some((mut place, after)) = read else {
                return Err(format!(
                    "the format '{}' has a {mark} that starts no place for a value; write {mark}{mark} for the sign itself",
                    abridge(source)
                ));
            };
            if place.key.is_empty() {
                place.key = unnamed.to_string();
                unnamed += 1;
            }
            places.push((std::mem::take(&mut text), place));
            rest = after;
        }
        Ok(Pattern {
            source,
            style,
            places,
            tail: text + rest,
        })
    }

    /// Checks that the pattern has some place, for when its values are not known yet.
    pub fn check_has_place(&self) -> Result<(), String> {
        if self.places.iter().any(|(_, place)| place.shows_value()) {
            return Ok(());
        }
        let advice = match self.style {
            FormatStyle::Printf if self.source.contains('{') => {
                "braces belong to the method, as in \"{:,.2f}\".format(x)"
            }
            FormatStyle::Printf => "a place looks like %s or %.2f",
            FormatStyle::StrFormat => "a place looks like {} or {:,.2f}",
        };
        Err(format!(
            "the format '{}' has no place for its value; {advice}",
            abridge(self.source)
        ))
    }

    /// Checks that `count` values and the named ones each have a place, and each place a value.
    pub fn check(&self, count: usize, names: &[&str]) -> Result<(), String> {
        let positions = (0..count).map(|position| position.to_string());
        let keys: Vec<_> = positions
            .chain(names.iter().map(|&name| name.to_owned()))
            .collect();
        if !keys.is_empty() {
            self.check_has_place()?;
        }
        let places = || self.places.iter().map(|(_, place)| place);
        let problem = |lack: &str, key: &str| {
            let value = match key.parse::<usize>() {
                Ok(position) => format!("value {}", position.saturating_add(1)),
                Err(_) => format!("'{}'", abridge(key)),
            };
            Err(format!(
                "the format '{}' {lack} {value}",
                abridge(self.source)
            ))
        };
        let shown: foldhash::HashSet<_> = places()
            .filter(|place| place.shows_value())
            .map(|place| &place.key)
            .collect();
        if let Some(key) = keys.iter().find(|key| !shown.contains(key)) {
            return problem("has no place for", key);
        }
        let given: foldhash::HashSet<_> = keys.iter().collect();
        if let Some(place) = places().find(|place| !given.contains(&place.key)) {
            return problem("is not given", &place.key);
        }
        Ok(())
    }

    fn fill(&self, state: &State, values: &Arguments) -> Result<Jinja, Error> {
        let mut text = String::new();
        for (before, place) in &self.places {
            let by_position = place
                .key
                .parse()
                .ok()
                .and_then(|at: usize| values.positional.get(at));
            let by_name = values.named.iter().find(|(name, _)| *name == place.key);
            let Some(mut value) = by_position.or(by_name.map(|(_, value)| value)).cloned() else {
                return Err(fault(format!("the format is not given '{}'", place.key)));
            };
            if !place.path.is_empty() {
                value = attribute(&value, &place.path)?;
            }
            if value.is_undefined() {
                return Err(minijinja::ErrorKind::UndefinedError.into());
            }
            let filled = place.fill(&value, self.style)?;
            state.consume_fuel(1)?;
            consume_bytes(state, filled.len())?;
            text.push_str(before);
            text.push_str(&filled);
        }
        Ok(Jinja::from(text + &self.tail))
    }
}

/// The `format` filter or method.
pub(super) fn format(
    state: &State,
    pattern: &str,
    style: FormatStyle,
    values: &[Jinja],
) -> Result<Jinja, Error> {
    let (pattern, values) = (
        Pattern::parse(pattern, style).map_err(fault)?,
        Arguments::of(values),
    );
    let names: Vec<_> = values.named.iter().map(|(name, _)| name.as_str()).collect();
    let mapping = match (style, values.positional) {
        (FormatStyle::Printf, [only]) if only.kind() == minijinja::value::ValueKind::Map => {
            Some(only)
        }
        _ => None,
    };
    // Places may pick from a mapping by name, and need not use all of it.
    if let Some(mapping) = mapping {
        pattern.check_has_place().map_err(fault)?;
        return pattern.fill(
            state,
            &Arguments {
                named: entries(mapping),
                ..values
            },
        );
    }
    pattern
        .check(values.positional.len(), &names)
        .map_err(fault)?;
    pattern.fill(state, &values)
}

impl<'a> Place<'a> {
    /// Reads `(name)-08.2f`, and gives the text that follows it.
    fn after_percent(mut text: &'a str) -> Option<(Place<'a>, &'a str)> {
        let mut key = "";
        if let Some(named) = text.strip_prefix('(') {
            (key, text) = named.split_once(')')?;
        }
        let (mut layout, mut rest) = (Layout::default(), text);
        while let Some(flag) = take(&mut rest, "-+ #0") {
            match flag {
                '-' => (layout.fill, layout.align) = (None, Some('<')),
                '0' if layout.align.is_none() => {
                    (layout.fill, layout.align) = (Some('0'), Some('='))
                }
                '+' => layout.plus = "+",
                ' ' if layout.plus.is_empty() => layout.plus = " ",
                _ => {}
            }
        }
        layout.width = take_number(&mut rest)?;
        if take(&mut rest, ".").is_some() {
            layout.precision = Some(take_number(&mut rest)?);
        }
        take(&mut rest, "hlL");
        layout.kind = Some(take(&mut rest, "diuoxXeEfFgGcsra")?);
        let place = Place {
            key: key.to_owned(),
            path: String::new(),
            written: &text[..text.len() - rest.len()],
            layout: Some(layout),
        };
        Some((place, rest))
    }

    /// Reads `name:>10,.2f}`, and gives the text that follows it.
    fn after_brace(text: &'a str) -> Option<(Place<'a>, &'a str)> {
        let (inside, rest) = text.split_once('}')?;
        let (field, written) = inside.split_at(inside.find([':', '!']).unwrap_or(inside.len()));
        let (key, path) = field.split_at(field.find(['.', '[']).unwrap_or(field.len()));
        let spec = written.split_once(':').map_or("", |(_, spec)| spec);
        let layout = Layout::in_braces(spec);
        if layout.is_none() && check_date_pattern(spec).is_err() {
            return None;
        }
        let path = path.replace('[', ".").replace(']', "");
        let place = Place {
            key: key.to_owned(),
            path: path.trim_start_matches('.').to_owned(),
            written,
            layout,
        };
        Some((place, rest))
    }

    /// Text cut to no characters shows nothing.
    fn shows_value(&self) -> bool {
        !matches!(
            self.layout,
            Some(Layout {
                precision: Some(0),
                kind: Some('s' | 'r' | 'a'),
                ..
            })
        )
    }

    fn fill(&self, value: &Jinja, style: FormatStyle) -> Result<String, Error> {
        let by_minijinja = |value: Jinja| {
            // MiniJinja has neither `%r` nor `{!r}`, so the value is quoted here.
            let (place, is_quoted) = match (style, self.written.strip_suffix(['r', 'a'])) {
                (FormatStyle::Printf, Some(flags)) => (format!("%{flags}s"), true),
                (FormatStyle::Printf, None) => (format!("%{}", self.written), false),
                (FormatStyle::StrFormat, _) => {
                    let (conversion, spec) =
                        self.written.split_once(':').unwrap_or((self.written, ""));
                    (format!("{{:{spec}}}"), matches!(conversion, "!r" | "!a"))
                }
            };
            if is_quoted && !is_block(&value) {
                return formatting::format(style, &place, &[format!("{value:?}").into()]);
            }
            formatting::format(style, &place, &[value])
        };
        if let Some(uncertain) = FactValue::uncertain(value) {
            return Ok(uncertain.shown());
        }
        let Some(layout) = &self.layout else {
            return strftime(value, self.written.trim_start_matches(':'));
        };
        if is_block(value)
            && (layout.precision.is_some() || !matches!(layout.kind, None | Some('s')))
        {
            return Err(fault("a block of the template can only be formatted whole"));
        }
        let too_large = || fault("the number is too large to format");
        let Some(fact_value) = FactValue::of(value) else {
            let number = f64::try_from(value.clone()).ok();
            return match (layout.kind, number) {
                (Some('d' | 'i'), Some(number))
                    if style == FormatStyle::Printf && !value.is_integer() =>
                {
                    by_minijinja(integer(number.to_i128().ok_or_else(too_large)?))
                }
                (Some('%'), Some(number)) => {
                    let hundredths =
                        Decimal::from_f64_retain(number * 100.0).ok_or_else(too_large)?;
                    let places = layout.precision.unwrap_or(6) as u32;
                    Ok(layout.fixed(hundredths.round_dp(places), "%"))
                }
                _ => by_minijinja(value.clone()),
            };
        };
        let is_as_printed = match layout.kind {
            Some(kind) => "sra".contains(kind),
            None => {
                layout.precision.is_none()
                    && layout.separator.is_none()
                    && layout.plus.is_empty()
                    && layout.align != Some('=')
            }
        };
        let amount = match fact_value.decimal() {
            Some(_) if is_as_printed && layout.kind.is_none() => {
                return Ok(layout.pad(&fact_value.shown()));
            }
            _ if is_as_printed => return by_minijinja(fact_value.shown().into()),
            Some(amount) => amount,
            None => return by_minijinja(fact_value.plain()),
        };
        let precision = layout.precision.unwrap_or(6);
        let significant = |digits: usize| {
            let first_digit = amount
                .mantissa()
                .unsigned_abs()
                .checked_ilog10()
                .unwrap_or(0);
            let places = digits as i64 - 1 - i64::from(first_digit) + i64::from(amount.scale());
            let rounded = round_to(amount, places, HALF_AWAY).ok_or_else(too_large)?;
            by_minijinja(float(rounded).into())
        };
        match layout.kind {
            Some('f' | 'F') => Ok(layout.fixed(amount, "")),
            Some('%') if fact_value.ty.is_percentage() => Ok(layout.fixed(amount, "%")),
            Some('%') => {
                let hundredths = amount
                    .checked_mul(Decimal::ONE_HUNDRED)
                    .ok_or_else(too_large)?;
                Ok(layout.fixed(hundredths, "%"))
            }
            Some('e' | 'E') => significant(precision + 1),
            Some('g' | 'G') => significant(precision.max(1)),
            None if layout.precision.is_some() => significant(precision.max(1)),
            Some(_) if style == FormatStyle::Printf || amount.is_integer() => {
                by_minijinja(integer(amount.trunc().to_i128().ok_or_else(too_large)?))
            }
            _ => by_minijinja(fact_value.plain()),
        }
    }
}

impl Layout {
    /// Reads what follows the colon in `{:*>+10,.2f}`.
    fn in_braces(mut spec: &str) -> Option<Layout> {
        let mut layout = Layout::default();
        let mut characters = spec.chars();
        if let (Some(fill), Some('<' | '>' | '^' | '=')) = (characters.next(), characters.next()) {
            layout.fill = Some(fill);
            spec = &spec[fill.len_utf8()..];
        }
        layout.align = take(&mut spec, "<>^=");
        layout.plus = match take(&mut spec, "+- ") {
            Some('+') => "+",
            Some(' ') => " ",
            _ => "",
        };
        take(&mut spec, "#");
        if take(&mut spec, "0").is_some() {
            layout.fill.get_or_insert('0');
            layout.align.get_or_insert('=');
        }
        layout.width = take_number(&mut spec)?;
        layout.separator = take(&mut spec, ",_");
        if take(&mut spec, ".").is_some() {
            layout.precision = Some(take_number(&mut spec)?);
        }
        layout.kind = take(&mut spec, "bcdeEfFgGnosxX%");
        spec.is_empty().then_some(layout)
    }

    /// Writes an amount with a fixed number of decimals.
    fn fixed(&self, amount: Decimal, suffix: &str) -> String {
        let places = self.precision.unwrap_or(6);
        let rounded = amount
            .round_dp_with_strategy(places as u32, HALF_AWAY)
            .normalize();
        let sign = if rounded < Decimal::ZERO {
            "-"
        } else {
            self.plus
        };
        let figures = rounded.abs().to_string();
        let (whole, fraction) = figures.split_once('.').unwrap_or((&figures, ""));
        let point = if places > 0 { "." } else { "" };
        let ending = format!("{point}{fraction:0<places$}{suffix}");
        let room = self.width.saturating_sub(sign.len() + ending.len());
        let has_leading_zeros = (self.fill, self.align) == (Some('0'), Some('='));
        // The digits are gathered from the right, so that leading zeros are grouped too.
        let (mut digits, mut reversed, mut count) =
            (whole.chars().rev().peekable(), String::new(), 0);
        while digits.peek().is_some() || (has_leading_zeros && reversed.len() < room) {
            if count > 0 && count % 3 == 0 {
                reversed.extend(self.separator);
            }
            reversed.push(digits.next().unwrap_or('0'));
            count += 1;
        }
        let whole: String = reversed.chars().rev().collect();
        if self.align == Some('=') {
            return format!(
                "{sign}{}{ending}",
                pad(&whole, room, self.fill.unwrap_or(' '), '>')
            );
        }
        self.pad(&format!("{sign}{whole}{ending}"))
    }

    fn pad(&self, number: &str) -> String {
        pad(
            number,
            self.width,
            self.fill.unwrap_or(' '),
            self.align.unwrap_or('>'),
        )
    }
}

/// Takes the first character off `text`, if it is one of `wanted`.
fn take(text: &mut &str, wanted: &str) -> Option<char> {
    let first = text
        .chars()
        .next()
        .filter(|&first| wanted.contains(first))?;
    *text = &text[first.len_utf8()..];
    Some(first)
}

/// Takes any digits off the start of `text`. `None` if the number is too large.
fn take_number(text: &mut &str) -> Option<usize> {
    let rest = text.trim_start_matches(|character: char| character.is_ascii_digit());
    let digits = &text[..text.len() - rest.len()];
    *text = rest;
    if digits.is_empty() {
        return Some(0);
    }
    digits.parse().ok().filter(|&number| number <= WIDEST)
}

pub(super) fn check_date_pattern(pattern: &str) -> Result<(), String> {
    let items: Vec<_> = StrftimeItems::new(pattern).collect();
    let problem = if items.contains(&Item::Error) {
        "has a % code that is not known"
    } else if !items
        .iter()
        .any(|item| matches!(item, Item::Numeric(..) | Item::Fixed(_)))
    {
        "has no place for its value"
    } else {
        return Ok(());
    };
    Err(format!(
        "the format '{}' {problem}; a date's format looks like %d %B %Y",
        abridge(pattern)
    ))
}

pub(super) fn strftime(value: &Jinja, pattern: &str) -> Result<String, Error> {
    const SECONDS_IN_DAY: i64 = 86_400;
    check_date_pattern(pattern).map_err(fault)?;
    let filled = match FactValue::of(value).map(|fact_value| &fact_value.value) {
        Some(Value::Date(date)) => date.format(pattern),
        Some(Value::Time(seconds)) => {
            let seconds = seconds.rem_euclid(SECONDS_IN_DAY) as u32;
            let time = NaiveTime::from_num_seconds_from_midnight_opt(seconds, 0);
            time.unwrap_or_default().format(pattern)
        }
        _ => return Err(fault(format!("{value} is not a date or a time"))),
    };
    let mut text = String::new();
    write!(text, "{filled}").map_err(|_| {
        fault(format!(
            "the format '{}' wants a part that {value} does not have",
            abridge(pattern)
        ))
    })?;
    Ok(text)
}
