//! Finds the fact that a name stands for in a context.

use std::borrow::Cow;

use super::mentions::{MentionId, Mentions};
use crate::check::Checked;
use crate::check::inference::Basis;
use crate::check::model::{Catalogue, ContextId, FactId, Text};
use crate::source::{Code, Diagnostic, Span, abridge};
use crate::syntax::tree::{self, Name};
use crate::syntax::wording::{embedded_name, embedded_ranges, plain};
use crate::value::{Constant, Defaults, EXTENSION_MARK, read_constant};

/// What each mention turned out to mean.
pub(crate) struct Meanings<'a> {
    pub mentions: &'a Mentions,
    /// These decide which embedded names are constants.
    pub(super) defaults: &'a Defaults,
    /// Indexed by mention. A constant has `None`.
    pub(super) of_mention: Vec<Option<Meaning>>,
    /// Indexed by fact: the kind of evidence that gave the fact its type, and where that stands.
    pub(super) origins: Vec<(Basis, Span)>,
}

/// A fact, and whether a name is the fact's negative.
#[derive(Clone, Copy)]
pub(crate) struct Meaning {
    pub fact: FactId,
    pub negated: bool,
}

impl Meanings<'_> {
    pub fn of(&self, mention: MentionId) -> Option<Meaning> {
        self.of_mention[mention.index()]
    }

    pub fn lookup<'a>(&'a self, catalogue: &'a Catalogue, context: ContextId) -> FactLookup<'a> {
        FactLookup {
            catalogue,
            meanings: self,
            context,
        }
    }
}

/// The facts as one context sees them.
#[derive(Clone, Copy)]
pub(crate) struct FactLookup<'a> {
    catalogue: &'a Catalogue,
    meanings: &'a Meanings<'a>,
    context: ContextId,
}

impl FactLookup<'_> {
    /// If this is false, the fact's type is only a guess from the way that the fact is used.
    pub fn is_declared_or_assigned(&self, fact: FactId) -> bool {
        self.meanings.origins[fact.index()].0 != Basis::Use
    }

    /// The fact that a name stands for, unless it is a constant.
    pub fn meaning(&self, name: Name) -> Option<Meaning> {
        self.meanings
            .of(self.meanings.mentions.id(self.context, name.symbol)?)
    }

    /// The fact that a name stands for. `message` is the error to give if the name is a constant.
    pub fn fact(&self, name: Name, code: Code, message: &str) -> Checked<Meaning> {
        self.meaning(name).ok_or_else(|| {
            let text = self.catalogue.symbols.get(name.symbol);
            let text = abridge(text.trim_start_matches(EXTENSION_MARK));
            Diagnostic::error(code, name.span, message).hint(format!(
                "'{text}' is a value, and the name of a fact is needed here"
            ))
        })
    }

    /// The fact that lowering made for a parameter, local, result, item or note. These facts are
    /// always in the shared context.
    pub fn hidden_fact(&self, name: Name) -> Option<FactId> {
        let mention = self.meanings.mentions.id(ContextId::SHARED, name.symbol)?;
        Some(self.meanings.of(mention)?.fact)
    }

    /// Like [`Self::fact`], but refuses a rule's own values, which the consultation does not store.
    pub fn stored_fact(&self, name: Name, code: Code, message: &str) -> Checked<FactId> {
        let fact = self.fact(name, code, message)?.fact;
        if self.catalogue.details(fact).hidden {
            return Err(Diagnostic::error(
                Code::MissingFactName,
                name.span,
                "expected fact, not a rule's own value",
            )
            .hint("a GIVEN, LOCAL or item of a list is never asked, and has no instance"));
        }
        Ok(fact)
    }

    /// The fact that an expression names, if the expression is nothing but a name.
    pub fn lone_fact(&self, expression: &tree::Expression) -> Option<FactId> {
        match expression {
            tree::Expression::Name(name) => self.meaning(*name).map(|meaning| meaning.fact),
            _ => None,
        }
    }

    /// Links text to its embedded facts. In a declaration, `own` is the declared fact, and `{}`
    /// stands for it. Elsewhere `{}` stays as plain brackets.
    pub fn text(&self, marked: &str, span: Span, own: Option<FactId>) -> Checked<Text> {
        let mut text = Text {
            marked: String::with_capacity(marked.len()),
            embedded: Vec::new(),
        };
        let mut copied = 0;
        for inside in embedded_ranges(marked) {
            let name = embedded_name(&marked[inside.clone()]);
            let symbol = if name.is_empty() {
                None
            } else {
                self.catalogue.symbols.find(&name)
            };
            let fact = match symbol.map(|symbol| self.meaning(Name { symbol, span })) {
                None => own,
                Some(Some(Meaning { negated: true, .. })) => {
                    let hint = "embed the fact in its positive form, or choose the wording with IF";
                    return Err(Diagnostic::error(
                        Code::BadEmbedding,
                        span,
                        format!(
                            "embedded fact '{}' is in the negative",
                            abridge(&plain(&name))
                        ),
                    )
                    .hint(hint));
                }
                Some(meaning) => meaning.map(|meaning| meaning.fact),
            };
            if fact.is_none()
                && matches!(
                    read_constant(&name, None, self.meanings.defaults),
                    Some(Ok((Constant::Today | Constant::Now | Constant::Random, _)))
                )
            {
                let hint = format!("give it to a fact first, as in: the date of issue IS {name}");
                return Err(Diagnostic::error(
                    Code::BadEmbedding,
                    span,
                    format!("can't embed the constant '{name}'"),
                )
                .hint(hint));
            }
            text.marked.push_str(&marked[copied..inside.start - 1]);
            copied = inside.end + 1;
            let brackets = &marked[inside.start - 1..copied];
            text.marked.push_str(&if fact.is_some() {
                Cow::Borrowed(brackets)
            } else {
                Cow::Owned(plain(brackets))
            });
            text.embedded.extend(fact);
        }
        text.marked.push_str(&marked[copied..]);
        Ok(text)
    }

    /// Adds the place where a fact got its type to an error about that type.
    pub fn with_origin(&self, error: Diagnostic, fact: FactId) -> Diagnostic {
        let (basis, origin) = self.meanings.origins[fact.index()];
        if error
            .span()
            .is_some_and(|span| span.range().contains(&(origin.start as usize)))
        {
            return error;
        }
        let cause = match basis {
            Basis::Declaration => "declaration",
            Basis::Assignment => "assignment",
            Basis::Use => "use",
        };
        let name = self.catalogue.fact_name(fact);
        error.see(
            origin,
            format!(
                "this {cause} makes '{}' {}",
                abridge(&name),
                self.catalogue.type_of(fact)
            ),
        )
    }

    /// A record kind's description, shortened to fit in a message.
    pub fn kind_description(&self, kind: u8) -> String {
        abridge(
            &self
                .catalogue
                .description_of_kind(kind)
                .replace(char::is_control, " "),
        )
        .into_owned()
    }
}
