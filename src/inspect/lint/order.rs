//! Warns of conclusions that come too late to have any effect.
//!
//! A statute often gives the general rule first, and its exceptions, caps and definitions afterwards.
//! In yscript the first rule to give a fact a value prevails, and statements run from the top.

use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::{Effect, Op};
use crate::source::{Code, Diagnostic, Span, abridge};
use crate::syntax::tree::RuleKind;

/// A rule is read once for each fact that it assigns, so longer ones would take quadratic time.
const MOST_INSTRUCTIONS: usize = 1024;

/// Warns of each rule whose value for a fact is never used, because of an earlier rule.
pub(super) fn overridden_rules(program: &Compiled) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let default_goal = program.default_goal();
    // The goal and called rules overwrite, wherever they stand.
    let overwrites =
        |rule: RuleId| rule == default_goal || program.code.routine(rule.into()).traits.is_directed;
    for fact in program.catalogue.fact_ids() {
        let rules = program.code.writers.of(fact);
        if rules.len() < 2 {
            continue;
        }
        let revises = |rule| plain_ops(program, rule).is_some_and(|ops| reads_first(ops, fact));
        let Some(last_source) = rules.iter().rposition(|&rule| !revises(rule)) else {
            continue;
        };
        let is_final = |&rule: &RuleId| !revises(rule) && always_assigns(program, rule, fact);
        let at = rules[..last_source]
            .iter()
            .position(is_final)
            .unwrap_or(last_source);
        for &later in &rules[at + 1..] {
            // A rule that tests for an uncertain value is meant for when the earlier one gives that.
            let is_fallback = |ops: &[Op]| {
                ops.iter()
                    .any(|op| matches!(op, Op::Unknown(_) | Op::IsUncertain))
            };
            if overwrites(later) || plain_ops(program, later).is_none_or(is_fallback) {
                continue;
            }
            let earlier = rules[at];
            if words_of_body(program, earlier).eq(words_of_body(program, later)) {
                continue;
            }
            let name = program.catalogue.fact_name(fact);
            let hint = if overwrites(earlier) {
                "move this into the earlier rule, after the statement that gives the value"
            } else if !revises(later) && always_assigns(program, later, fact) {
                "both rules always give a value; make them one rule, with OR or with IF and ELSE"
            } else {
                "the first rule to give a value prevails, so put an exception or a cap before the general rule, or list it first with ORDER"
            };
            let message = format!(
                "this rule cannot change '{}' once an earlier rule has given it a value",
                abridge(&name)
            );
            warnings.push(
                Diagnostic::warning(Code::OverriddenRule, heading(program, later), message)
                    .see(heading(program, earlier), "this rule comes first")
                    .hint(hint),
            );
        }
    }
    warnings
}

/// Warns of each fact that a rule uses in one statement and defines in a later one, so that it is asked.
pub(super) fn late_definitions(program: &Compiled) -> Vec<Diagnostic> {
    let catalogue = &program.catalogue;
    let writes = std::cell::LazyCell::new(|| {
        let mut writes = vec![0_usize; catalogue.facts.len()];
        for fact in program.code.ops.iter().filter_map(|op| op.fact_written()) {
            writes[fact.index()] += 1;
        }
        writes
    });
    let mut warnings = Vec::new();
    for rule in catalogue.rule_ids() {
        let ops = program.code.ops_of(rule.into());
        if ops.len() > MOST_INSTRUCTIONS {
            continue;
        }
        let mut previous = 0;
        for (at, op) in ops.iter().enumerate() {
            let Op::Assign(fact) = *op else {
                continue;
            };
            let earlier_statements = &ops[..std::mem::replace(&mut previous, at)];
            if reads_first(earlier_statements, fact)
                && !earlier_statements.contains(op)
                && matches!(
                    catalogue.rule(rule).kind,
                    RuleKind::Plain | RuleKind::Backward
                )
                && always_assigns(program, rule, fact)
                && writes[fact.index()] == ops.iter().filter(|&other| other == op).count()
            {
                let message = format!(
                    "'{}' is used before this rule gives it a value, so it will be asked",
                    abridge(&catalogue.fact_name(fact))
                );
                let first_seen = catalogue.fact(fact).first_seen;
                let is_in_rule = catalogue
                    .rule(rule)
                    .span
                    .range()
                    .contains(&(first_seen.start as usize));
                let span = if is_in_rule {
                    first_seen
                } else {
                    heading(program, rule)
                };
                let hint = "statements run from the top; move the definition up, or into a rule of its own";
                warnings.push(Diagnostic::warning(Code::LateDefinition, span, message).hint(hint));
            }
        }
    }
    warnings
}

/// A rule's instructions, unless it is long or has something whose effect is not followed here.
fn plain_ops(program: &Compiled, rule: RuleId) -> Option<&[Op]> {
    let ops = program.code.ops_of(rule.into());
    let is_plain = |op: &Op| {
        op.describe().construct.is_none()
            && !matches!(op.effect(), Effect::Loops | Effect::Calls | Effect::Forgets)
    };
    (ops.len() <= MOST_INSTRUCTIONS && ops.iter().all(is_plain)).then_some(ops)
}

/// Whether the instructions need a fact's value before they assign it, as a cap does.
fn reads_first(ops: &[Op], fact: FactId) -> bool {
    let first_use = ops
        .iter()
        .find(|&&op| op == Op::Load(fact) || op.fact_written() == Some(fact));
    first_use == Some(&Op::Load(fact))
}

/// Whether every way through a rule assigns the fact, given that its conditions are certain.
fn always_assigns(program: &Compiled, rule: RuleId, fact: FactId) -> bool {
    let Some(ops) = plain_ops(program, rule) else {
        return false;
    };
    let start = program.code.routine(rule.into()).start;
    // The instructions that a jump can reach while the fact has no value. All jumps go forward.
    let mut is_landing = [false; MOST_INSTRUCTIONS];
    let mut is_reached = true;
    for (at, &op) in ops.iter().enumerate() {
        is_reached |= is_landing[at];
        if !is_reached {
            continue;
        }
        if let Op::Jump(to) | Op::JumpIfFalse(to) | Op::JumpIfTrue(to) = op
            && let Some(landing) = is_landing.get_mut(to.wrapping_sub(start) as usize)
        {
            *landing = true;
        }
        is_reached = !matches!(op, Op::Jump(_)) && op.fact_written() != Some(fact);
    }
    !is_reached
}

fn words_of_body(program: &Compiled, rule: RuleId) -> impl Iterator<Item = &str> {
    program
        .rule_source(rule)
        .split_whitespace()
        .skip_while(|&word| word != "PROVIDES")
}

/// A rule's first line, as far as `PROVIDES`.
fn heading(program: &Compiled, rule: RuleId) -> Span {
    let span = program.catalogue.rule(rule).span;
    let line = program
        .sources
        .text(span)
        .lines()
        .next()
        .unwrap_or_default();
    let heading = line.split(" PROVIDES").next().unwrap_or(line);
    Span::new(span.start as usize..span.start as usize + heading.len())
}
