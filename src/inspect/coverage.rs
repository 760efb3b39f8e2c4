//! The rules and conditions that no scenario decided both ways.

use super::{cite, counted};
use crate::check::model::RuleId;
use crate::check::records::{NOTE_PREFIX, as_written};
use crate::compile::Compiled;
use crate::compile::bytecode::Address;
use crate::compile::coverage::CoveragePoint;
use crate::engine::Coverage;
use crate::source::Span;
use crate::syntax::tree::RuleKind;

pub(crate) fn coverage(program: &Compiled, seen: &Coverage) -> String {
    let (mut report, mut rules, mut conditions) = (String::new(), [0, 0], [0, 0]);
    for rule in program.catalogue.rule_ids() {
        let mut lines = Vec::new();
        let points = program.code.coverage_points_of(rule.into());
        let mut stops = 0;
        for &(address, point) in points {
            let truths = if point == CoveragePoint::Application {
                seen.at(address + 1).truths_before
            } else {
                seen.at(address).truths
            };
            let lack = match truths {
                _ if !seen.at(address).was_run => Some("never reached"),
                _ if !point.needs_both_truths() => None,
                [true, true] => None,
                [true, false] => Some("only false"),
                [false, true] => Some("only true"),
                [false, false] => Some("only uncertain"),
            };
            if point.is_condition() {
                conditions[usize::from(lack.is_none())] += 1;
            }
            if let Some(lack) = lack {
                let text = describe(program, rule, address, point, stops);
                lines.push(format!("  {lack}: {text}\n"));
            }
            stops += usize::from(point == CoveragePoint::Stop);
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

/// A point as the report names it. `earlier_stops` counts the `STOP`s before it in its rule.
fn describe(
    program: &Compiled,
    rule: RuleId,
    address: Address,
    point: CoveragePoint,
    earlier_stops: usize,
) -> String {
    let name = |fact| {
        let name = program.qualified_fact_name(fact);
        if program.catalogue.details(fact).hidden {
            as_written(&name).to_owned()
        } else {
            name
        }
    };
    match point {
        CoveragePoint::Proposition(fact) => name(fact),
        CoveragePoint::Unknown(fact) => format!("UNKNOWN {}", name(fact)),
        CoveragePoint::IsUncertain(Some(fact)) => format!("{} EQUALS unknown", name(fact)),
        CoveragePoint::IsUncertain(None) => "the value EQUALS unknown".to_owned(),
        CoveragePoint::Note(note) => {
            let name = program.catalogue.fact_name(note);
            format!("the note '{}'", name.trim_start_matches(NOTE_PREFIX))
        }
        CoveragePoint::Comparison | CoveragePoint::Aggregate | CoveragePoint::Application => {
            let operator = program.code.span_at(address);
            operator.map_or_else(String::new, |operator| comparison(program, rule, operator))
        }
        CoveragePoint::Conclusion(fact) | CoveragePoint::Assignment(fact) => {
            format!("the conclusion on '{}'", name(fact))
        }
        CoveragePoint::Stop => format!("STOP number {}", earlier_stops + 1),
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
