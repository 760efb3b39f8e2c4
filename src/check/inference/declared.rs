//! The types that declarations give.

use super::{Basis, Inference, Variable};
use crate::check::{Checked, error_at};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Extension;
use crate::syntax::tree::{Declared, Detail, FactDeclaration};
use crate::value::{Kind, Type};

impl Inference<'_> {
    /// Types the facts that named subjects and examples bring.
    pub(super) fn declare_made_facts(&mut self) {
        for (mention, group) in self.mentions.all.iter().zip(&self.typing.grouping.group_of) {
            let kind = mention
                .role
                .map(|role| role.kind())
                .or(mention.is_verdict.then_some(Kind::Boolean));
            if let (Some(kind), Some(group)) = (kind, group) {
                let origin = mention.declared_at.unwrap_or(mention.first_seen);
                self.typing.variables[*group as usize] = declared(Type::plain(kind), origin);
            }
        }
    }

    pub(super) fn declare(&mut self, declaration: &FactDeclaration) -> Checked<()> {
        let span = declaration.name.span;
        let Some(index) = self.variable(declaration.name) else {
            return Err(
                Diagnostic::error(Code::MissingFactName, span, "missing fact name")
                    .hint("this reads as a constant; give the fact a name in words"),
            );
        };
        let mut units = declaration
            .details
            .iter()
            .filter_map(|detail| match detail {
                Detail::Unit(unit) => Some(unit),
                _ => None,
            });
        let variable = &mut self.typing.variables[index];
        let record = |kind| {
            self.mentions
                .kinds
                .iter()
                .position(|known| known.tag == kind)
                .map(|number| Type::record(number as u8))
        };
        let as_declared = |ty: Type| match declaration.declared {
            Declared::List(_) | Declared::Records(_) => Type::list_of(ty),
            _ => ty,
        };
        let own = match (declaration.declared, variable.ty) {
            (Declared::Kind(kind) | Declared::List(kind), _) => Type::plain(kind),
            (Declared::Record(kind) | Declared::Records(kind), _) => match record(kind) {
                Some(record) => record,
                None => return Ok(()),
            },
            (Declared::Untyped, earlier) if units.clone().next().is_some() => {
                Type::plain(earlier.map_or(Kind::Number, |ty| ty.kind))
            }
            _ => return Ok(()),
        };
        let kind = own.kind;
        match variable.ty {
            None => *variable = declared(as_declared(own), span),
            Some(earlier) if !is_same_kind(earlier, as_declared(own)) => {
                return Err(
                    Diagnostic::error(Code::TypeRedeclared, span, "type redeclared")
                        .see(variable.origin, format!("declared here as {earlier}"))
                        .hint("a fact has one type; give the two facts different names"),
                );
            }
            Some(_) => {}
        }
        units.try_for_each(|unit| {
            let ty = if self.usage.at(unit.span, Extension::Periods) {
                Type::with_unit_or_calendar(kind, &unit.marked)
            } else {
                Type::with_unit(kind, &unit.marked)
            };
            let ty = as_declared(ty.map_err(|problem| error_at(unit.span, problem))?);
            if variable.has_declared_unit && variable.ty != Some(ty) {
                return Err(
                    Diagnostic::error(Code::UnitRedeclared, unit.span, "unit redeclared")
                        .see(variable.origin, "its unit is given here")
                        .hint("a fact has one unit; values in other units are converted to it"),
                );
            }
            *variable = Variable {
                has_declared_unit: true,
                ..declared(ty, unit.span)
            };
            Ok(())
        })
    }
}

fn declared(ty: Type, origin: Span) -> Variable {
    Variable {
        ty: Some(ty),
        basis: Basis::Declaration,
        origin,
        has_declared_unit: false,
    }
}

/// A `NUMBER` in a currency is money, and a `GENDER` is a string.
fn is_same_kind(earlier: Type, later: Type) -> bool {
    if let Some((earlier, later)) = earlier.item().zip(later.item()) {
        return is_same_kind(earlier, later);
    }
    let kind = later.kind;
    (earlier.kind == kind && earlier.record_kind() == later.record_kind())
        || (earlier.kind, kind) == (Kind::Gender, Kind::String)
        || ((earlier.kind, kind) == (Kind::Money, Kind::Number) && earlier.has_unit())
}
