//! Names the facts that duties bring, so that they are typed and grouped like any others.

use super::contexts::BlockInContext;
use crate::english::{Lexicon, act_date_name, act_name, mid_sentence, without_full_stop};
use crate::source::{Code, Diagnostic};
use crate::syntax::Symbols;
use crate::syntax::tree::{
    Block, Duty, Modal, Name, Obligation, Rule, RuleKind, Standing, Statement,
};
use crate::syntax::visit::each_statement;
use crate::syntax::wording::VERB_MARK;

pub(crate) fn name_facts(
    blocks: &mut [BlockInContext],
    symbols: &mut Symbols,
    lexicon: &Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for scoped in blocks {
        if let Block::Rule(rule) = &mut scoped.block {
            diagnostics.extend(name_in_rule(rule, symbols, lexicon).err());
        }
    }
}

fn name_in_rule(
    rule: &mut Rule,
    symbols: &mut Symbols,
    lexicon: &Lexicon,
) -> Result<(), Diagnostic> {
    let (mut title, mut first, mut upon) = (None, None, None);
    each_statement(&mut rule.body, &mut |statement| match statement {
        Statement::Obligation(Obligation::Duty(duty)) => {
            duty.each_duty(&mut |duty| name_act(duty, symbols, lexicon));
            title.get_or_insert_with(|| describe(duty, symbols));
            first.get_or_insert(duty.span);
        }
        Statement::Obligation(Obligation::End(_, span)) => drop(first.get_or_insert(*span)),
        Statement::Obligation(Obligation::Upon(date)) => upon = Some(date.span()),
        _ => {}
    });
    let error = match (first, upon) {
        (None, None) => return Ok(()),
        (None, Some(upon)) => {
            Diagnostic::error(Code::MisplacedDuty, upon, "UPON has no duty after it")
                .hint("UPON starts the clock for a PARTY statement in the same rule")
        }
        (Some(first), _) if !matches!(rule.kind, RuleKind::Plain | RuleKind::Backward) => {
            Diagnostic::error(Code::MisplacedDuty, first, "duty outside a RULE")
                .hint("put the duty in a RULE of its own, and read whether that is fulfilled")
        }
        (Some(first), _) => {
            let name = rule.name.map(|name| symbols.get(name.symbol).to_owned());
            let title = name
                .or(title)
                .unwrap_or_else(|| "the obligation".to_owned());
            let facts = Standing::ALL.map(|standing| Name {
                symbol: symbols.intern(&format!("{title}{VERB_MARK}is {}", standing.word())),
                span: rule.name.map_or(first, |name| name.span),
            });
            let conclusion = Obligation::Conclude(Box::new(facts));
            rule.body.push(Statement::Obligation(conclusion));
            // A duty is judged when it is needed, and never part-way through a silent firing.
            rule.kind = RuleKind::Backward;
            return Ok(());
        }
    };
    rule.body.clear();
    Err(error)
}

/// A duty's party and action, as they stand in a sentence.
pub(crate) fn words(duty: &Duty, symbols: &Symbols) -> [String; 2] {
    let [party, action] =
        [duty.party, duty.action].map(|name| symbols.get(name.symbol).replace(VERB_MARK, " "));
    [
        mid_sentence(&party).into_owned(),
        without_full_stop(&action).to_owned(),
    ]
}

fn name_act(duty: &mut Duty, symbols: &mut Symbols, lexicon: &Lexicon) {
    let [party, action] = words(duty, symbols);
    let (act, _) = act_name(&party, &action, lexicon);
    let date = act_date_name(&act, lexicon);
    duty.act = Some([act, date].map(|name| Name {
        symbol: symbols.intern(&name),
        span: duty.party.span.to(duty.action.span),
    }));
}

/// What to call a rule that has no name.
fn describe(duty: &Duty, symbols: &Symbols) -> String {
    let [party, action] = words(duty, symbols);
    match duty.modal {
        Modal::Must => format!("the duty of {party} to {action}"),
        Modal::May => format!("the option for {party} to {action}"),
        Modal::Shant => format!("the duty of {party} not to {action}"),
    }
}
