//! A walk over every place in the tree where a fact can be named, in source order.

use super::tree::{
    Action, Application, Block, Branch, Compound, Detail, Each, Expression, Name, Obligation, Rule,
    Statement, Target, Text,
};

pub(crate) enum Place<'a> {
    /// A fact that a statement gives a value to.
    Target(&'a mut Name),
    /// Any other fact or constant.
    Name(&'a mut Name),
    /// Text that may embed facts.
    Text(&'a mut Text),
    /// An operand. It is visited before the names and text inside it.
    Operand(&'a mut Expression),
    /// An instance or a list. Until the matching `Leave`, facts are about that instance, or each in the list.
    Enter(&'a mut Expression),
    Leave,
    /// A rule that is run by name, and its context.
    Call(Name, Option<Name>),
}

pub(crate) fn block(block: &mut Block, visit: &mut impl FnMut(Place)) {
    match block {
        Block::Rule(inner) => rule(inner, visit),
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

pub(crate) fn rule(rule: &mut Rule, visit: &mut impl FnMut(Place)) {
    let notes = rule.header.iter_mut().flat_map(|header| &mut header.notes);
    notes.for_each(|(_, value)| expression(value, visit));
    statements(&mut rule.body, visit);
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

pub(crate) fn statement(this: &mut Statement, visit: &mut impl FnMut(Place)) {
    match this {
        Statement::Action(inner) => action(inner, visit),
        Statement::Assign { target, value, .. } => {
            visit(Place::Target(target));
            value.iter_mut().for_each(|value| expression(value, visit));
        }
        Statement::Block(body) => statements(body, visit),
        Statement::Call { rule, from, .. } => visit(Place::Call(*rule, *from)),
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
        Statement::Exit { .. } | Statement::Forget(None, _) => {}
    }
}

fn obligation(this: &mut Obligation, visit: &mut impl FnMut(Place)) {
    match this {
        Obligation::Upon(date) => expression(date, visit),
        Obligation::Duty(duty) => duty.each_duty(&mut |duty| {
            let limit = duty.limit.iter_mut().map(|(_, bound)| bound);
            duty.after
                .iter_mut()
                .chain(limit)
                .for_each(|bound| expression(bound, visit));
            let names = match &mut duty.act {
                Some(facts) => facts.each_mut(),
                None => [&mut duty.party, &mut duty.action],
            };
            names.into_iter().for_each(|name| visit(Place::Name(name)));
            for branch in duty.hence.iter_mut().chain(&mut duty.lest) {
                if let Branch::Rule {
                    rule,
                    from,
                    instance,
                } = branch
                {
                    within(instance.as_mut_slice(), visit, |visit| {
                        visit(Place::Call(*rule, *from))
                    });
                }
            }
        }),
        Obligation::Conclude(names) => names.iter_mut().for_each(|name| visit(Place::Target(name))),
        Obligation::End(..) => {}
    }
}

fn action(this: &mut Action, visit: &mut impl FnMut(Place)) {
    match this {
        Action::Apply(inner) => application(inner, visit),
        Action::Assign(fact, value) => {
            target(fact, visit);
            value.iter_mut().for_each(|value| expression(value, visit));
        }
        Action::Determine(Target { name, instances }) => {
            within(instances, visit, |visit| visit(Place::Name(name)))
        }
        Action::ForEach(each, body, _) => looped(each, visit, |visit| statement(body, visit)),
        Action::Once(body) => statement(body, visit),
        Action::Pop(list, fact) => [list, fact]
            .into_iter()
            .for_each(|each| target(each, visit)),
        Action::Push(item, list) => {
            expression(item, visit);
            target(list, visit);
        }
        Action::Stop(value, ..) => value.iter_mut().for_each(|value| expression(value, visit)),
    }
}

fn target(Target { name, instances }: &mut Target, visit: &mut impl FnMut(Place)) {
    within(instances, visit, |visit| visit(Place::Target(name)));
}

fn application(this: &mut Application, visit: &mut impl FnMut(Place)) {
    this.arguments
        .iter_mut()
        .for_each(|argument| expression(argument, visit));
    let rule = this.rule;
    within(this.instance.as_mut_slice(), visit, |visit| {
        visit(Place::Call(rule, None))
    });
}

/// The last of several `FOR`s is the outermost.
fn within<V: FnMut(Place)>(
    instances: &mut [Expression],
    visit: &mut V,
    inner: impl FnOnce(&mut V),
) {
    for instance in instances.iter_mut().rev() {
        expression(instance, visit);
        visit(Place::Enter(instance));
    }
    inner(visit);
    instances.iter().for_each(|_| visit(Place::Leave));
}

fn looped<V: FnMut(Place)>(each: &mut Each, visit: &mut V, inner: impl FnOnce(&mut V)) {
    within(std::slice::from_mut(&mut each.list), visit, inner);
}

pub(crate) fn expression(this: &mut Expression, visit: &mut impl FnMut(Place)) {
    visit(Place::Operand(this));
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
        Expression::Compound(_, inner) => compound(inner, visit),
    }
}

fn compound(this: &mut Compound, visit: &mut impl FnMut(Place)) {
    match this {
        Compound::Aggregate(whole) => looped(&mut whole.each, visit, |visit| {
            let parts = whole.condition.iter_mut().chain(&mut whole.value);
            parts.for_each(|part| expression(part, visit));
        }),
        Compound::Apply(inner) => application(inner, visit),
        Compound::For(value, instance) => within(std::slice::from_mut(instance), visit, |visit| {
            expression(value, visit)
        }),
        Compound::Note(_, fact) => visit(Place::Name(fact)),
        Compound::This(_) => {}
    }
}

/// Visits each statement, and then those within it.
pub(crate) fn each_statement(all: &mut [Statement], visit: &mut impl FnMut(&mut Statement)) {
    for this in all {
        visit(this);
        let mut inner = |body: &mut Statement| each_statement(std::slice::from_mut(body), visit);
        match this {
            Statement::Action(action) => match action.as_mut() {
                Action::ForEach(_, body, _) | Action::Once(body) => inner(body),
                _ => {}
            },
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
