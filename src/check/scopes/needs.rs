//! Finds the places in a rule or declaration that need an instance.

use crate::check::Checker;
use crate::check::model::{FactId, RuleId};
use crate::check::records::Kinds;
use crate::source::Span;
use crate::syntax::tree::{Compound, Expression};
use crate::syntax::visit::Place;

/// One place that needs instances.
#[derive(Clone, Copy)]
pub(crate) struct Need {
    pub of: Needer,
    /// The kinds that a `FOR` or a loop around it supplies.
    pub bound: Kinds,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Needer {
    Read(FactId),
    Target(FactId),
    Call(RuleId),
    This(u8),
}

pub(crate) struct Finder<'c, 'a> {
    checker: &'c mut Checker<'a>,
    pub needs: Vec<Need>,
    bound: Vec<Kinds>,
}

impl<'c, 'a> Finder<'c, 'a> {
    pub fn new(checker: &'c mut Checker<'a>) -> Finder<'c, 'a> {
        Finder {
            checker,
            needs: Vec::new(),
            bound: Vec::new(),
        }
    }

    /// Whatever is wrong with a place is reported when its statement is checked.
    pub fn note(&mut self, place: Place) {
        let bound = self.bound.last().copied().unwrap_or_default();
        let mut add = |of, span| self.needs.push(Need { of, bound, span });
        let checker = &mut *self.checker;
        match place {
            Place::Name(name) => checker
                .meaning(*name)
                .into_iter()
                .for_each(|it| add(Needer::Read(it.fact), name.span)),
            Place::Target(name) => checker
                .meaning(*name)
                .into_iter()
                .for_each(|it| add(Needer::Target(it.fact), name.span)),
            Place::Text(text) => {
                let embedded = checker
                    .text(&text.marked, text.span, None)
                    .into_iter()
                    .flat_map(|text| text.embedded);
                embedded.for_each(|fact| add(Needer::Read(fact), text.span));
            }
            Place::Operand(Expression::Compound(span, compound)) => {
                if let Compound::This(kind) = **compound {
                    add(Needer::This(kind), *span);
                }
            }
            Place::Operand(_) => {}
            Place::Call(rule, from) => checker
                .called_rule(rule, from)
                .into_iter()
                .for_each(|it| add(Needer::Call(it), rule.span)),
            Place::Enter(holder) => {
                let ty = checker.expression(holder, None).ok().map(|(_, ty)| ty);
                self.bound
                    .push(match ty.filter(|ty| ty.is_list_or_record()) {
                        Some(ty) => bound | ty.record_kind().into_iter().collect(),
                        None => (0..checker.catalogue.records.kinds.len() as u8).collect(),
                    });
            }
            Place::Leave => drop(self.bound.pop()),
        }
    }
}
