//! A walk over every place in the tree where a fact can be named, in source order.

use super::tree::{Block, Detail, Expression, Name, Obligation, Statement, Text};

pub(crate) enum Place<'a> {
    /// A fact that a statement gives a value to.
    Target(&'a mut Name),
    /// Any other fact or constant.
    Name(&'a mut Name),
    /// Text that may embed facts.
    Text(&'a mut Text),
}

pub(crate) fn block(block: &mut Block, visit: &mut impl FnMut(Place)) {
    match block {
        Block::Rule(rule) => statements(&mut rule.body, visit),
        Block::Fact(declaration) => {
            visit(Place::Name(&mut declaration.name));
            declaration
                .details
                .iter_mut()
                .for_each(|each| detail(each, visit));
        }
        Block::Context(_) | Block::Default(..) | Block::Order(_) | Block::Verbs(_) => {}
    }
}

fn detail(detail: &mut Detail, visit: &mut impl FnMut(Place)) {
    match detail {
        Detail::Explain(_, text)
        | Detail::Info(text)
        | Detail::Prompt(text)
        | Detail::Translate(_, text) => visit(Place::Text(text)),
        Detail::Attach(attachment) => attachment
            .description
            .iter_mut()
            .for_each(|text| visit(Place::Text(text))),
        Detail::Range(low, high) => std::iter::once(low)
            .chain(high)
            .for_each(|bound| expression(bound, visit)),
        Detail::Alias(_) | Detail::Style(_) | Detail::Unit(_) => {}
    }
}

pub(crate) fn statements(all: &mut [Statement], visit: &mut impl FnMut(Place)) {
    all.iter_mut().for_each(|each| statement(each, visit));
}

fn statement(this: &mut Statement, visit: &mut impl FnMut(Place)) {
    match this {
        Statement::Assign { target, value, .. } => {
            visit(Place::Target(target));
            value.iter_mut().for_each(|value| expression(value, visit));
        }
        Statement::Block(body) => statements(body, visit),
        Statement::Case {
            subject,
            arms,
            otherwise,
        } => {
            visit(Place::Name(subject));
            arms.iter_mut().for_each(|(_, body)| statement(body, visit));
            otherwise.iter_mut().for_each(|body| statement(body, visit));
        }
        Statement::Determine(name) | Statement::Forget(Some(name), _) => visit(Place::Name(name)),
        Statement::If { arms, otherwise } => {
            for (guard, body) in arms {
                expression(guard, visit);
                statement(body, visit);
            }
            otherwise.iter_mut().for_each(|body| statement(body, visit));
        }
        Statement::Repeat { body, until } => {
            statements(body, visit);
            expression(until, visit);
        }
        Statement::While { guard, body } => {
            expression(guard, visit);
            statement(body, visit);
        }
        Statement::Say(text) | Statement::Write(_, text) | Statement::Error(text) => {
            visit(Place::Text(text))
        }
        Statement::Obligation(inner) => obligation(inner, visit),
        Statement::Call { .. } | Statement::Exit { .. } | Statement::Forget(None, _) => {}
    }
}

fn obligation(this: &mut Obligation, visit: &mut impl FnMut(Place)) {
    match this {
        Obligation::Upon(date) => expression(date, visit),
        Obligation::Duty(duty) => duty.each_duty(&mut |duty| {
            let bounds = duty
                .after
                .iter_mut()
                .chain(duty.limit.iter_mut().map(|(_, bound)| bound));
            bounds.for_each(|bound| expression(bound, visit));
            match &mut duty.act {
                Some(facts) => facts.each_mut(),
                None => [&mut duty.party, &mut duty.action],
            }
            .into_iter()
            .for_each(|name| visit(Place::Name(name)));
        }),
        Obligation::Conclude(names) => names.iter_mut().for_each(|name| visit(Place::Target(name))),
        Obligation::End(..) => {}
    }
}

/// Visits each statement, and then those within it.
pub(crate) fn each_statement(all: &mut [Statement], visit: &mut impl FnMut(&mut Statement)) {
    for this in all {
        visit(this);
        let mut inner = |body: &mut Statement| each_statement(std::slice::from_mut(body), visit);
        match this {
            Statement::Block(body) | Statement::Repeat { body, .. } => {
                body.iter_mut().for_each(inner)
            }
            Statement::Case {
                arms, otherwise, ..
            } => (arms.iter_mut().map(|(_, body)| body))
                .chain(otherwise.as_deref_mut())
                .for_each(inner),
            Statement::If { arms, otherwise } => (arms.iter_mut().map(|(_, body)| body))
                .chain(otherwise.as_deref_mut())
                .for_each(inner),
            Statement::While { body, .. } => inner(body),
            _ => {}
        }
    }
}

fn expression(this: &mut Expression, visit: &mut impl FnMut(Place)) {
    match this {
        Expression::Name(name) | Expression::Unknown(name) => visit(Place::Name(name)),
        Expression::Quoted(text) => visit(Place::Text(text)),
        Expression::Not(_, operand) | Expression::Unary(_, _, operand) => {
            expression(operand, visit)
        }
        Expression::Logic(first, links) => {
            expression(first, visit);
            links
                .iter_mut()
                .for_each(|link| expression(&mut link.operand, visit));
        }
        Expression::Operation(first, links) => {
            expression(first, visit);
            links
                .iter_mut()
                .for_each(|link| expression(&mut link.operand, visit));
        }
    }
}
