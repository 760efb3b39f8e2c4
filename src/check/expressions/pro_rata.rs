//! Finds a pro rata calculation that a declared fact has split in two.
//!
//! `$1,200 TIMES 6 months DIVIDED BY 1 year` converts the months to years. A declared fact holds an
//! ordinary amount, so if it is given the product and is then divided by `1 year`, nothing is converted.

use foldhash::HashMap;

use super::ExpressionChecker;
use crate::check::model::FactId;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::tree::{Expression, Link};
use crate::value::{Kind, Operator, Type};

#[derive(Default)]
pub(in crate::check) struct ProRataHalves {
    /// The facts that are given an amount times a quantity, with that product's type and place.
    products: HashMap<FactId, (Type, Span)>,
    /// The amounts that are divided by one of some unit, with that divisor's type and place.
    divisions: Vec<(FactId, Type, Span)>,
}

impl ProRataHalves {
    pub fn cautions(self) -> impl Iterator<Item = Diagnostic> {
        self.divisions.into_iter().filter_map(move |(fact, divisor, span)| {
            let &(product, multiplied_at) = self.products.get(&fact)?;
            if !product.converts_when_divided_by(divisor) {
                return None;
            }
            let message = "this unit is not converted to the one that the amount was multiplied by";
            let hint = "a declared fact holds an ordinary amount; for a share of a period, multiply and divide in one expression";
            let caution = Diagnostic::warning(Code::SplitProRata, span, message);
            Some(caution.see(multiplied_at, "multiplied here").hint(hint))
        })
    }
}

impl ExpressionChecker<'_> {
    /// Notes that `fact` is given a value of type `found`.
    pub(super) fn note_product(&self, fact: FactId, found: Type, span: Span) {
        if found.is_amount_times_quantity() {
            let mut halves = self.warnings.pro_rata.borrow_mut();
            halves.products.insert(fact, (found, span));
        }
    }

    /// Notes a link of a calculation that starts with `first`. `operand` is the type of its operand.
    pub(super) fn note_division(&self, first: &Expression, link: &Link<Operator>, operand: Type) {
        if link.operator == Operator::Divided
            && let Expression::Name(divisor) = link.operand
            && self.catalogue.symbols.get(divisor.symbol).starts_with("1 ")
            && let Some(fact) = self.facts.lone_fact(first)
            && self.catalogue.kind(fact) == Kind::Money
            && !self.catalogue.type_of(fact).is_amount_times_quantity()
        {
            let mut halves = self.warnings.pro_rata.borrow_mut();
            halves.divisions.push((fact, operand, divisor.span));
        }
    }
}
