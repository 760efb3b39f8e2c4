//! Which values a fact's `RANGE`s allow.

use std::cmp::Ordering;

use foldhash::HashMap;

use crate::engine::Range;
use crate::value::{Value, compare};

/// The distinct values to choose from, if every range is a single value.
pub(crate) fn choices(ranges: &[Range]) -> Vec<&Value> {
    let mut choices: Vec<&Value> = Vec::new();
    if ranges.is_empty() {
        return choices;
    }
    let mut alike: HashMap<String, Vec<&Value>> = HashMap::default();
    if ranges.iter().all(|range| range.high.is_none()) {
        for Range { low, .. } in ranges {
            let alike = alike.entry(low.rough_key()).or_default();
            if *low != Value::Uncertain && !alike.iter().any(|known| known.same_as(low)) {
                alike.push(low);
                choices.push(low);
            }
        }
    }
    choices
}

/// The value, spelt as its choice is, if the ranges allow it.
pub(crate) fn allowed_value(value: Value, ranges: &[Range]) -> Option<Value> {
    if let Some(choice) = choices(ranges)
        .into_iter()
        .find(|choice| choice.same_as(&value))
    {
        return Some(choice.clone());
    }
    // An uncertain bound rules nothing out.
    let allows = |range: &Range| match &range.high {
        Some(high) => {
            compare(&value, &range.low) != Some(Ordering::Less)
                && compare(&value, high) != Some(Ordering::Greater)
        }
        None => range.low.same_as(&value),
    };
    let is_unlimited = ranges
        .iter()
        .all(|range| range.low == Value::Uncertain && range.high.is_none());
    let is_allowed = || match &value {
        Value::Set(set) => {
            let spans = ranges
                .iter()
                .filter_map(|range| Some([&range.low, range.high.as_ref()?]));
            spans.clone().next().is_some() && set.lies_within(spans)
        }
        _ => ranges.iter().any(allows),
    };
    (is_unlimited || value == Value::Uncertain || is_allowed()).then_some(value)
}
