//! Finds a template's faults, and the names that it looks up, without filling it.

use foldhash::{HashMap, HashSet};
use minijinja::formatting::FormatStyle;
use minijinja::machinery::ast::{BinOpKind, CallArg, Expr, Stmt};
use minijinja::machinery::{Instruction, Instructions};

use super::Mention;
use super::instructions::{each, link};
use super::jinja::{JinjaSource, environment};
use super::patterns::{Pattern, check_date_pattern};
use super::text::METHODS;
use super::tree::{Nodes, alternatives};

/// The names that a source and the files that it includes look up, or their first fault.
pub(super) fn check(root: &JinjaSource) -> Result<Vec<Mention>, String> {
    let linked = link(root)?;
    let own = own_names(&linked);
    let mut times_set = HashMap::<&str, usize>::default();
    for name in stored_names(&linked) {
        *times_set.entry(name).or_default() += 1;
    }
    let environment = environment();
    let exists = |kind, name: &str| {
        let outcome = environment.empty_state().perform_test(kind, &[name.into()]);
        outcome.unwrap_or(false)
    };
    let is_own = |name: &str| {
        own.contains(name)
            || ["loop", "caller", "super"].contains(&name)
            || environment.globals().any(|(global, _)| global == name)
    };
    let (mut mentions, mut seen) = (Vec::new(), HashSet::default());
    for source in root.all() {
        let code = source.compile()?;
        for code in code.all() {
            for (address, instruction) in each(code) {
                let offset = || {
                    code.get_span(address)
                        .map(|span| span.start_offset as usize)
                };
                let fault = match *instruction {
                    Instruction::Lookup(name) if seen.insert(name) => {
                        mentions.push(Mention {
                            name: name.to_owned(),
                            place: source.place(offset()),
                            is_own: is_own(name) || sets(code, name),
                            is_pattern: false,
                        });
                        continue;
                    }
                    Instruction::ApplyFilter(name, ..) if !exists("filter", name) => {
                        format!("there is no filter '{name}'")
                    }
                    Instruction::PerformTest(name, ..) if !exists("test", name) => {
                        format!("there is no test '{name}'")
                    }
                    Instruction::CallFunction(name, _) if !is_own(name) && !sets(code, name) => {
                        format!("there is no function or macro '{name}'")
                    }
                    Instruction::CallMethod(name, _)
                        if !own.contains(name)
                            && !METHODS.split(' ').any(|known| known == name) =>
                    {
                        format!("there is no method or imported macro '{name}'")
                    }
                    _ => continue,
                };
                return Err(source.locate(offset(), &fault));
            }
        }
        let tree = source.parse()?;
        let nodes = Nodes::of(&tree);
        for expression in &nodes.expressions {
            if let Some((kind, name)) = applied_by_name(expression)
                && !exists(kind, &name)
            {
                let offset = expression.span().start_offset as usize;
                return Err(source.locate(Some(offset), &format!("there is no {kind} '{name}'")));
            }
        }
        for (name, offset) in check_patterns(source, &nodes, &times_set)? {
            mentions.push(Mention {
                name: name.to_owned(),
                place: source.place(Some(offset)),
                is_own: is_own(name),
                is_pattern: true,
            });
        }
    }
    Ok(mentions)
}

/// The filter or test that is named in quotes, as in `map("upper")`, and which of the two it is.
fn applied_by_name(expression: &Expr) -> Option<(&'static str, String)> {
    let Expr::Filter(filter) = expression else {
        return None;
    };
    let (kind, position) = match filter.name {
        "map" => ("filter", 0),
        "select" | "reject" => ("test", 0),
        "selectattr" | "rejectattr" => ("test", 1),
        _ => return None,
    };
    let CallArg::Pos(name) = filter.args.get(position)? else {
        return None;
    };
    Some((kind, name.as_const()?.as_str()?.to_owned()))
}

fn stored_names<'a>(code: &Instructions<'a>) -> impl Iterator<Item = &'a str> {
    each(code).filter_map(|(_, instruction)| match instruction {
        Instruction::StoreLocal(name) => Some(*name),
        _ => None,
    })
}

/// The names that the template sets for itself.
pub(super) fn own_names<'a>(code: &Instructions<'a>) -> HashSet<&'a str> {
    stored_names(code).collect()
}

/// Whether this code sets a name. A block that another replaces is not in the linked code.
fn sets(code: &Instructions, name: &str) -> bool {
    stored_names(code).any(|stored| stored == name)
}

/// A pattern, with what is known of its values before filling.
struct PatternUse<'tree, 'source> {
    pattern: &'tree Expr<'source>,
    /// `None` for a date's pattern.
    style: Option<FormatStyle>,
    /// How many values are given by position, and the names of the others.
    values: Option<(usize, Vec<&'source str>)>,
}

impl<'tree, 'source> PatternUse<'tree, 'source> {
    fn of(expression: &'tree Expr<'source>) -> Option<Self> {
        let (pattern, style, values) = match expression {
            Expr::Filter(filter) if filter.name == "format" => {
                // One value may be a mapping, from which the places pick by name.
                let values = counted(&filter.args).filter(|values| *values != (1, Vec::new()));
                (filter.expr.as_ref()?, Some(FormatStyle::Printf), values)
            }
            Expr::BinOp(operation) if matches!(operation.op, BinOpKind::Rem) => {
                let values = match &operation.right {
                    Expr::Tuple(tuple) => Some((tuple.items.len(), Vec::new())),
                    _ => None,
                };
                (&operation.left, Some(FormatStyle::Printf), values)
            }
            Expr::Call(call) => match (&call.expr, call.args.as_slice()) {
                (Expr::GetAttr(method), values) if method.name == "format" => {
                    (&method.expr, Some(FormatStyle::StrFormat), counted(values))
                }
                (Expr::GetAttr(method), [CallArg::Pos(pattern)]) if method.name == "strftime" => {
                    (pattern, None, None)
                }
                _ => return None,
            },
            _ => return None,
        };
        Some(PatternUse {
            pattern,
            style,
            values,
        })
    }

    fn check(&self, pattern: &str) -> Result<(), String> {
        let Some(style) = self.style else {
            return check_date_pattern(pattern);
        };
        let pattern = Pattern::parse(pattern, style)?;
        match &self.values {
            Some((count, names)) => pattern.check(*count, names),
            None => pattern.check_has_place(),
        }
    }
}

fn counted<'source>(arguments: &[CallArg<'source>]) -> Option<(usize, Vec<&'source str>)> {
    let (mut count, mut names) = (0, Vec::new());
    for argument in arguments {
        match argument {
            CallArg::Pos(_) => count += 1,
            CallArg::Kwarg(name, _) => names.push(*name),
            CallArg::PosSplat(_) | CallArg::KwargSplat(_) => return None,
        }
    }
    Some((count, names))
}

/// Checks each pattern whose text is known. Gives the other names that `format` uses as patterns,
/// with their offsets.
fn check_patterns<'a>(
    source: &JinjaSource,
    nodes: &Nodes<'_, 'a>,
    times_set: &HashMap<&str, usize>,
) -> Result<Vec<(&'a str, usize)>, String> {
    let mut constants = HashMap::default();
    for statement in &nodes.statements {
        if let Stmt::Set(set) = statement
            && let Expr::Var(variable) = &set.target
            && times_set.get(variable.id) == Some(&1)
        {
            constants.extend(set.expr.as_const().map(|value| (variable.id, value)));
        }
    }
    let mut names = Vec::new();
    for expression in &nodes.expressions {
        let Some(usage) = PatternUse::of(expression) else {
            continue;
        };
        let offset = expression.span().start_offset as usize;
        for pattern in alternatives(usage.pattern) {
            let mut constant = pattern.as_const();
            if let Expr::Var(variable) = pattern {
                constant = constants.get(variable.id).cloned();
                if matches!(expression, Expr::Filter(_)) {
                    names.push((variable.id, offset));
                }
            }
            if let Some(text) = constant.as_ref().and_then(|constant| constant.as_str()) {
                usage
                    .check(text)
                    .map_err(|cause| source.locate(Some(offset), &cause))?;
            }
        }
    }
    Ok(names)
}
