//! The rules and conditions that no scenario decided both ways.

use super::{cite, counted};
use crate::check::model::RuleId;
use crate::check::records::as_written;
use crate::compile::Compiled;
use crate::compile::bytecode::{Address, Op};
use crate::engine::Coverage;
use crate::source::Span;
use crate::syntax::tree::RuleKind;
use crate::value::Kind;

/// What there is to cover at one instruction.
enum Point {
    /// Something that should come out both true and false.
    Condition(String),
    Conclusion(String),
    /// An assignment that only needs to be reached.
    Step(String),
    /// A `STOP`, which only needs to be reached, with how many come before it in its rule.
    Stop(usize),
}

pub(crate) fn coverage(program: &Compiled, seen: &Coverage) -> String {
    let (mut report, mut rules, mut conditions) = (String::new(), [0, 0], [0, 0]);
    for rule in program.catalogue.rule_ids() {
        let mut lines = Vec::new();
        let points = points(program, rule);
        for (address, point) in &points {
            let seen = seen.at(*address);
            let lack = match (point, seen.truths) {
                _ if !seen.was_run => Some("never reached"),
                (Point::Step(_) | Point::Stop(_), _) | (_, [true, true]) => None,
                (_, [true, false]) => Some("only false"),
                (_, [false, true]) => Some("only true"),
                (_, [false, false]) => Some("only uncertain"),
            };
            let text = match point {
                Point::Condition(text) => {
                    conditions[usize::from(lack.is_none())] += 1;
                    text.clone()
                }
                Point::Stop(earlier) => format!("STOP number {}", earlier + 1),
                Point::Conclusion(name) | Point::Step(name) => {
                    format!("the conclusion on '{name}'")
                }
            };
            lines.extend(lack.map(|lack| format!("  {lack}: {text}\n")));
        }
        if points.is_empty() || program.catalogue.rule(rule).kind == RuleKind::Definition {
            continue;
        }
        rules[usize::from(lines.is_empty())] += 1;
        if points.iter().all(|&(address, _)| !seen.at(address).was_run) {
            report += &format!("never run: {}\n", cite(program, rule));
        } else if !lines.is_empty() {
            report += &format!(
                "partly covered: {}\n{}",
                cite(program, rule),
                lines.concat()
            );
        }
    }
    let share =
        |[missed, met]: [usize; 2], noun| format!("{met} of {}", counted(missed + met, noun));
    let gap = if report.is_empty() { "" } else { "\n" };
    format!(
        "{report}{gap}Covered: {} and {}.\n",
        share(rules, "rule"),
        share(conditions, "condition")
    )
}

fn points(program: &Compiled, rule: RuleId) -> Vec<(Address, Point)> {
    let (catalogue, code) = (&program.catalogue, &program.code);
    let (ops, start) = (code.ops_of(rule.into()), code.routine(rule.into()).start);
    let origins = catalogue
        .obligations
        .chains
        .get(&rule)
        .map_or(&[][..], |chain| &chain.origins);

    let name = |fact| {
        let name = program.qualified_fact_name(fact);
        match catalogue.details(fact).hidden {
            true => as_written(&name).to_owned(),
            false => name,
        }
    };
    let locals = catalogue
        .records
        .headers
        .get(&rule)
        .map_or(&[][..], |header| &header.locals);
    let local = |number: u32| locals.get(number as usize).copied();
    // Every rule set ends in a `Stop` that its author did not write.
    let stops: Vec<usize> = (0..ops.len().saturating_sub(1))
        .filter(|&index| ops[index] == Op::Stop)
        .collect();
    let point = |(index, &op): (usize, &Op)| {
        let (address, before) = (start + index as Address, ops[..index].last());
        let point = match op {
            Op::Load(fact)
                if catalogue
                    .chain_of(fact)
                    .is_some_and(|other| origins.contains(&other)) =>
            {
                return None;
            }
            Op::Load(fact) if catalogue.kind(fact) == Kind::Boolean => Point::Condition(name(fact)),
            Op::LoadLocal(number) => Point::Condition(name(
                local(number).filter(|&fact| catalogue.kind(fact) == Kind::Boolean)?,
            )),
            Op::Stop => Point::Stop(stops.binary_search(&index).ok()?),
            Op::Unknown(fact) => Point::Condition(format!("UNKNOWN {}", name(fact))),
            Op::IsUncertain => {
                let tested = match *before? {
                    Op::LoadLocal(number) => local(number),
                    other => other.fact_read(),
                };
                let tested = tested.map_or("the value".to_owned(), name);
                Point::Condition(format!("{tested} EQUALS unknown"))
            }
            Op::Binary(binary) if code.binaries[binary as usize].gives_truth() => {
                Point::Condition(comparison(program, rule, code.span_at(address)?))
            }
            Op::Assign(fact) | Op::Accumulate(fact) => {
                match (catalogue.kind(fact), last_of_value(program, &ops[..index])?) {
                    (Kind::Boolean, before)
                        if !matches!(before, Op::Truth(_) | Op::Constant(_)) =>
                    {
                        Point::Conclusion(name(fact))
                    }
                    _ => Point::Step(name(fact)),
                }
            }
            _ => return None,
        };
        Some((address, point))
    };
    ops.iter().enumerate().filter_map(point).collect()
}

/// The last instruction of the value that is assigned after `ops`, passing over notes and `FOR`.
fn last_of_value(program: &Compiled, mut ops: &[Op]) -> Option<Op> {
    loop {
        ops = match ops {
            [rest @ .., Op::Annotate(notes)] => rest.get(
                ..rest
                    .len()
                    .checked_sub(program.code.notes[*notes as usize].len())?,
            )?,
            [rest @ .., _, Op::JumpIfUncertain(_), Op::Enter]
            | [rest @ .., Op::Copy(_) | Op::Introduce(_)] => rest,
            _ => return ops.last().copied(),
        };
    }
}

/// A comparison as written. The program keeps only where its operator is, so this takes the words
/// on each side of that, up to the keywords that end a condition.
fn comparison(program: &Compiled, rule: RuleId, operator: Span) -> String {
    const MOST_BYTES: usize = 400;
    const ENDS: [&str; 22] = [
        "AND",
        "ASSERT",
        "CALL",
        "CASE",
        "DETERMINE",
        "DO",
        "ELSE",
        "IF",
        "NEXT",
        "NOT",
        "OR",
        "SAY",
        "THEN",
        "UNTIL",
        "WHEN",
        "WHILE",
        "WHERE",
        "STOP",
        "PUSH",
        "POP",
        "ONCE",
        "PROVIDES",
    ];
    let (whole, source) = (program.catalogue.rule(rule).span, program.rule_source(rule));
    let words = |text: Option<&'_ str>| -> Vec<String> {
        let lines = text.unwrap_or_default().lines();
        let code = lines.map(|line| line.split("//").next().unwrap_or_default());
        code.flat_map(str::split_whitespace)
            .map(str::to_owned)
            .collect()
    };
    let [start, end] =
        [operator.start, operator.end].map(|at| at.wrapping_sub(whole.start) as usize);
    let before = words(
        (start.saturating_sub(MOST_BYTES)..=start)
            .take(4)
            .find_map(|from| source.get(from..start)),
    );
    let after = words(
        (end..=source.len().min(end.saturating_add(MOST_BYTES)))
            .rev()
            .find_map(|to| source.get(end..to)),
    );
    // A whole group is part of the comparison, and the edge of one that holds it is not.
    let inside = |[opens, closes]: [&'static str; 2]| {
        let mut depth = 0_isize;
        move |word: &&String| {
            depth += isize::from(*word == opens) - isize::from(*word == closes);
            depth > 0 || (depth == 0 && !ENDS.contains(&word.split('/').next().unwrap_or_default()))
        }
    };
    let middle = words(Some(program.sources.text(operator)));
    if before.last().is_some_and(|word| word == "WHEN") {
        return format!("WHEN {}", middle.join(" "));
    }
    let left = &before[before.len()
        - before
            .iter()
            .rev()
            .take_while(inside(["END", "BEGIN"]))
            .count()..];
    let right = &after[..after.iter().take_while(inside(["BEGIN", "END"])).count()];
    [left, &middle, right].concat().join(" ")
}
