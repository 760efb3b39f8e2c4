//! The filters that look inside a list. MiniJinja's own would compare, add and filter the items
//! without regard to their units, and would take every amount to differ from every number.

use std::cmp::Ordering;
use std::sync::Arc;

use minijinja::value::{Enumerator, Object, ObjectRepr, Tuple, ValueKind};
use minijinja::{Error, State, Value as Jinja};

use super::arguments::{Arguments, bind, is_on};
use super::context::FillContext;
use super::fact_value::{FactValue, fault};
use super::operations::{DEEPEST_DATA, call, operate};
use crate::value::Operator;

/// Applies `filter` to a list. `None` if it is not one of these filters.
pub(super) fn filter(
    context: &Arc<FillContext>,
    state: &mut State,
    filter: &str,
    list: &Jinja,
    options: &[Jinja],
) -> Result<Option<Jinja>, Error> {
    let mut lists = Lists { context, state };
    Ok(Some(match filter {
        "map" => lists.map(list, options)?,
        "select" | "reject" | "selectattr" | "rejectattr" => lists.select(filter, list, options)?,
        "sum" => lists.sum(list, options)?,
        "min" | "max" => lists.extreme(filter, list, options)?,
        "sort" => lists.sort(list, options)?,
        "dictsort" => lists.dictsort(list, options)?,
        "unique" => lists.unique(list, options)?,
        "groupby" => lists.groupby(list, options)?,
        _ => return Ok(None),
    }))
}

/// Whether a list holds an item, or is uncertain if that turns on an uncertain value.
pub(super) fn contains(
    context: &Arc<FillContext>,
    state: &State,
    list: &Jinja,
    item: &Jinja,
) -> Result<Jinja, Error> {
    let mut outcome = Jinja::from(false);
    for member in items(state, list)? {
        let is_equal =
            operate(context, Operator::Equal, item, &member)?.unwrap_or((*item == member).into());
        if FactValue::is_uncertain(&is_equal) {
            outcome = is_equal;
        } else if is_equal.is_true() {
            return Ok(is_equal);
        }
    }
    Ok(outcome)
}

/// The `index` and `count` methods.
pub(super) fn find(
    context: &Arc<FillContext>,
    state: &State,
    method: &str,
    list: &Jinja,
    item: &Jinja,
) -> Result<Jinja, Error> {
    let mut positions = Vec::new();
    for (position, member) in items(state, list)?.into_iter().enumerate() {
        if contains(context, state, &vec![member].into(), item)?.is_true() {
            positions.push(position);
        }
    }
    match (method, positions.first()) {
        (".count", _) => Ok(positions.len().into()),
        (_, Some(&position)) => Ok(position.into()),
        (_, None) => Err(fault(format!("{item} is not in the list"))),
    }
}

pub(super) fn is_list(value: &Jinja) -> bool {
    matches!(value.kind(), ValueKind::Seq | ValueKind::Iterable)
}

/// The items of anything that can be looped over. Each counts as a step.
pub(super) fn items(state: &State, list: &Jinja) -> Result<Vec<Jinja>, Error> {
    if list.is_undefined() {
        return Err(minijinja::ErrorKind::UndefinedError.into());
    }
    let counted = |item| state.consume_fuel(1).and(Ok(item));
    list.try_iter()?.map(counted).collect()
}

/// Follows a path such as `address.town` or `0` from an item.
pub(super) fn attribute(item: &Jinja, path: &str) -> Result<Jinja, Error> {
    path.split('.').try_fold(item.clone(), |owner, name| {
        let key = name.parse::<i64>().map_or(Jinja::from(name), Jinja::from);
        let value = owner.get_item(&key)?;
        // An attribute that is no fact comes back as a value that holds the error.
        if value.kind() == ValueKind::Invalid {
            return Err(fault(format!("it cannot find '{name}'")));
        }
        Ok(value)
    })
}

fn attribute_or(item: &Jinja, path: &Jinja, default: Option<&Jinja>) -> Result<Jinja, Error> {
    let value = attribute(item, &path.to_string());
    let is_missing = match &value {
        Ok(value) => value.is_undefined() || FactValue::is_uncertain(value),
        Err(_) => true,
    };
    match default {
        Some(default) if is_missing => Ok(default.clone()),
        _ => value,
    }
}

/// An item with the value that it is ordered by.
#[derive(Clone)]
struct Keyed {
    key: Jinja,
    item: Jinja,
    position: usize,
}

/// Gives each item its key: itself, one attribute, or several with commas between their names.
fn keyed(
    items: Vec<Jinja>,
    paths: Option<&Jinja>,
    case_sensitive: Option<&Jinja>,
) -> Result<Vec<Keyed>, Error> {
    let paths = paths.map(Jinja::to_string);
    let fold = |key: Jinja| match key.as_str() {
        Some(text) if !is_on(case_sensitive) => text.to_lowercase().into(),
        _ => key,
    };
    let mut all = Vec::new();
    for (position, item) in items.into_iter().enumerate() {
        let key = match &paths {
            None => fold(item.clone()),
            Some(path) if !path.contains(',') => fold(attribute(&item, path)?),
            Some(paths) => {
                let keys = paths
                    .split(',')
                    .map(|path| attribute(&item, path.trim()).map(fold));
                keys.collect::<Result<Vec<_>, _>>()?.into()
            }
        };
        all.push(Keyed {
            key,
            item,
            position,
        });
    }
    Ok(all)
}

struct Lists<'a, 'template, 'env> {
    context: &'a Arc<FillContext>,
    state: &'a mut State<'template, 'env>,
}

impl Lists<'_, '_, '_> {
    fn map(&mut self, list: &Jinja, options: &[Jinja]) -> Result<Jinja, Error> {
        let items = items(self.state, list)?;
        let mut results = Vec::new();
        if let Some(filter) = Arguments::of(options).positional.first() {
            let name = format!("|{filter}");
            for item in items {
                let arguments = [&[item], &options[1..]].concat();
                results.push(call(self.context, self.state, &name, &arguments)?);
            }
        } else {
            let [path, default] = bind(options, ["attribute", "default"])?;
            let path = path.ok_or_else(|| fault("map needs a filter or an attribute"))?;
            for item in items {
                results.push(attribute_or(&item, &path, default.as_ref())?);
            }
        }
        Ok(results.into())
    }

    fn select(&mut self, filter: &str, list: &Jinja, options: &[Jinja]) -> Result<Jinja, Error> {
        let (path, options) = match options.split_first() {
            _ if !filter.ends_with("attr") => (None, options),
            Some((path, rest)) => (Some(path.to_string()), rest),
            None => return Err(fault(format!("{filter} needs an attribute"))),
        };
        let mut kept = Vec::new();
        for item in items(self.state, list)? {
            let mut outcome = match &path {
                Some(path) => attribute(&item, path)?,
                None => item.clone(),
            };
            if let Some((test, operands)) = options.split_first() {
                let arguments = [&[outcome], operands].concat();
                outcome = call(self.context, self.state, &format!("is {test}"), &arguments)?;
            }
            if outcome.is_true() == filter.starts_with("select") {
                kept.push(item);
            }
        }
        Ok(kept.into())
    }

    fn sum(&mut self, list: &Jinja, options: &[Jinja]) -> Result<Jinja, Error> {
        let [path, mut total] = bind(options, ["attribute", "start"])?;
        for mut term in items(self.state, list)? {
            if let Some(path) = &path {
                term = attribute(&term, &path.to_string())?;
            }
            if term.is_undefined() {
                return Err(fault("an item lacks the attribute to add up"));
            }
            // Starting from 0 would suit neither a percentage nor a date.
            let is_fact = FactValue::of(&term).is_some_and(|term| !term.is_proposition());
            total = Some(match total {
                None if is_fact => term,
                total => call(
                    self.context,
                    self.state,
                    "+",
                    &[total.unwrap_or(0.into()), term],
                )?,
            });
        }
        Ok(total.unwrap_or(0.into()))
    }

    fn extreme(&self, filter: &str, list: &Jinja, options: &[Jinja]) -> Result<Jinja, Error> {
        let [case_sensitive, path] = bind(options, ["case_sensitive", "attribute"])?;
        let items = keyed(
            items(self.state, list)?,
            path.as_ref(),
            case_sensitive.as_ref(),
        )?;
        if let Some(uncertain) = items
            .iter()
            .find_map(|item| FactValue::uncertain(&item.key))
        {
            return Ok(uncertain.derived());
        }
        let wanted = if filter == "min" {
            Ordering::Less
        } else {
            Ordering::Greater
        };
        let mut best: Option<Keyed> = None;
        for item in items {
            best = match best {
                Some(best) if self.order(&item.key, &best.key)? != wanted => Some(best),
                _ => Some(item),
            };
        }
        Ok(best.map_or(Jinja::UNDEFINED, |best| best.item))
    }

    fn sort(&self, list: &Jinja, options: &[Jinja]) -> Result<Jinja, Error> {
        let [reverse, case_sensitive, path] =
            bind(options, ["reverse", "case_sensitive", "attribute"])?;
        let mut items = keyed(
            items(self.state, list)?,
            path.as_ref(),
            case_sensitive.as_ref(),
        )?;
        // Reversing before and after leaves equal items in their first order.
        if is_on(reverse.as_ref()) {
            items.reverse();
        }
        let mut items = self.sorted(items)?;
        if is_on(reverse.as_ref()) {
            items.reverse();
        }
        Ok(items.into_iter().map(|keyed| keyed.item).collect())
    }

    fn dictsort(&self, mapping: &Jinja, options: &[Jinja]) -> Result<Jinja, Error> {
        let [case_sensitive, by, reverse] = bind(options, ["case_sensitive", "by", "reverse"])?;
        let index = match by.map(|by| by.to_string()).as_deref() {
            None | Some("key") => 0,
            Some("value") => 1,
            Some(_) => return Err(fault("dictsort sorts by key or by value")),
        };
        let switch = |option: Option<Jinja>| Jinja::from(is_on(option.as_ref()));
        let options = [switch(reverse), switch(case_sensitive), index.into()];
        self.sort(&minijinja::filters::items(mapping)?, &options)
    }

    fn unique(&self, list: &Jinja, options: &[Jinja]) -> Result<Jinja, Error> {
        let [case_sensitive, path] = bind(options, ["case_sensitive", "attribute"])?;
        let items = keyed(
            items(self.state, list)?,
            path.as_ref(),
            case_sensitive.as_ref(),
        )?;
        let groups = self.grouped(items)?.into_iter();
        let mut firsts: Vec<_> = groups
            .filter_map(|group| group.into_iter().next())
            .collect();
        firsts.sort_by_key(|keyed| keyed.position);
        Ok(firsts.into_iter().map(|keyed| keyed.item).collect())
    }

    fn groupby(&self, list: &Jinja, options: &[Jinja]) -> Result<Jinja, Error> {
        let [path, default, case_sensitive] =
            bind(options, ["attribute", "default", "case_sensitive"])?;
        let path = path.ok_or_else(|| fault("groupby needs an attribute"))?;
        let members = items(self.state, list)?;
        let groupers = members
            .iter()
            .map(|item| attribute_or(item, &path, default.as_ref()));
        let groupers = keyed(
            groupers.collect::<Result<_, _>>()?,
            None,
            case_sensitive.as_ref(),
        )?;
        let groups = self.grouped(groupers)?.into_iter().filter_map(|group| {
            Some(Jinja::from_object(Group {
                grouper: group.first()?.item.clone(),
                list: group
                    .iter()
                    .map(|keyed| members[keyed.position].clone())
                    .collect(),
            }))
        });
        Ok(groups.collect())
    }

    /// The items in order, with equal ones together.
    fn grouped(&self, items: Vec<Keyed>) -> Result<Vec<Vec<Keyed>>, Error> {
        let mut groups: Vec<Vec<Keyed>> = Vec::new();
        for item in self.sorted(items)? {
            match groups.last_mut() {
                Some(group) if self.order(&group[0].key, &item.key)?.is_eq() => group.push(item),
                _ => groups.push(vec![item]),
            }
        }
        Ok(groups)
    }

    /// A stable merge sort. The standard sort cannot pass on an error, and may panic where numbers
    /// within rounding error count as equal.
    fn sorted(&self, mut items: Vec<Keyed>) -> Result<Vec<Keyed>, Error> {
        if items.len() < 2 {
            return Ok(items);
        }
        let later = self.sorted(items.split_off(items.len() / 2))?;
        let (mut later, mut merged) = (later.into_iter().peekable(), Vec::new());
        for item in self.sorted(items)? {
            while let Some(next) = later.peek()
                && self.order(&next.key, &item.key)?.is_lt()
            {
                merged.extend(later.next());
            }
            merged.push(item);
        }
        merged.extend(later);
        Ok(merged)
    }

    fn order(&self, left: &Jinja, right: &Jinja) -> Result<Ordering, Error> {
        self.order_nested(left, right, 0)
    }

    fn order_nested(&self, left: &Jinja, right: &Jinja, depth: usize) -> Result<Ordering, Error> {
        self.state.consume_fuel(1)?;
        if left.is_undefined() || right.is_undefined() {
            return Err(fault("an item lacks the attribute to order it by"));
        }
        if depth > DEEPEST_DATA {
            return Err(fault("the lists are nested too deeply to put in order"));
        }
        if is_list(left) && is_list(right) {
            let (left, right) = (items(self.state, left)?, items(self.state, right)?);
            for (left, right) in left.iter().zip(&right) {
                let order = self.order_nested(left, right, depth + 1)?;
                if order.is_ne() {
                    return Ok(order);
                }
            }
            return Ok(left.len().cmp(&right.len()));
        }
        if FactValue::of(left).is_none() && FactValue::of(right).is_none() {
            return Ok(left.cmp(right));
        }
        match FactValue::operands(left, right, self.context) {
            Some((left, right)) => left.order(&right),
            None => Err(fault(format!("{left} and {right} cannot be put in order"))),
        }
    }
}

/// One result of `groupby`: a pair whose parts also have names.
#[derive(Debug)]
struct Group {
    grouper: Jinja,
    list: Jinja,
}

impl Object for Group {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Seq
    }

    fn get_value(self: &Arc<Self>, key: &Jinja) -> Option<Jinja> {
        match (key.as_usize(), key.as_str()) {
            (Some(0), _) | (_, Some("grouper")) => Some(self.grouper.clone()),
            (Some(1), _) | (_, Some("list")) => Some(self.list.clone()),
            _ => None,
        }
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Seq(2)
    }

    fn render(self: &Arc<Self>, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let pair = Tuple::from([self.grouper.clone(), self.list.clone()]);
        write!(f, "{}", Jinja::from(pair))
    }
}
