//! Which record kind a description means in each context.

use foldhash::HashMap;

use crate::check::lower::contexts::{BlockInContext, Contexts};
use crate::check::model::ContextId;
use crate::check::nearest;
use crate::source::{Code, Diagnostic, abridge, limits};
use crate::syntax::tree::{Block, Declared, FactDeclaration, Membership, Name, Qualifiers};
use crate::syntax::{Symbol, Symbols};

/// One `DECLARE`. Its place among them is the kind's number.
pub(crate) struct DeclaredKind {
    pub description: Symbol,
    pub context: ContextId,
    /// A unique name that resolved declarations use, since two contexts may share a description.
    pub tag: Symbol,
    declared: Declared,
    qualifiers: Qualifiers,
}

#[derive(Default)]
pub(crate) struct KindNames {
    pub all: Vec<DeclaredKind>,
    /// For each context, the kinds that it declares or takes `FROM` another.
    known: HashMap<ContextId, Vec<u8>>,
}

impl KindNames {
    /// Finds every record kind. Where a list or record is taken `FROM` another context, this adds a
    /// declaration that brings its kind along.
    pub fn find(
        blocks: &mut Vec<BlockInContext>,
        symbols: &mut Symbols,
        contexts: &mut Contexts,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> KindNames {
        let mut kinds = KindNames::default();
        let declarations = || {
            blocks.iter().filter_map(|scoped| match &scoped.block {
                Block::Fact(declaration) => Some((scoped.context, declaration)),
                _ => None,
            })
        };
        for (context, declaration) in declarations() {
            if declaration.membership == Membership::Kind && declaration.from.is_none() {
                diagnostics.extend(kinds.declare(context, declaration, symbols).err());
            }
        }
        let mut imports = Vec::new();
        for (context, declaration) in declarations() {
            let (Some(from), Some(description)) = (declaration.from, kind_in(declaration)) else {
                continue;
            };
            let home = contexts.id(symbols.get(from.symbol));
            let Some(number) = kinds.named(description, home, symbols) else {
                continue;
            };
            if kinds.named(description, context, symbols).is_some() {
                continue;
            }
            kinds.known.entry(context).or_default().push(number);
            if description != declaration.name.symbol {
                let import = kinds.all[usize::from(number)].import(declaration.name, from);
                imports.push(BlockInContext {
                    context,
                    block: Block::Fact(Box::new(import)),
                });
            }
        }
        blocks.extend(imports);
        kinds
    }

    fn declare(
        &mut self,
        context: ContextId,
        declaration: &FactDeclaration,
        symbols: &mut Symbols,
    ) -> Result<(), Diagnostic> {
        let description = declaration.name.symbol;
        if (self.all.iter()).any(|kind| (kind.context, kind.description) == (context, description))
        {
            return Ok(());
        }
        if self.all.len() == limits::RECORD_KINDS {
            let message = format!("more than {} record kinds", limits::RECORD_KINDS);
            return Err(
                Diagnostic::error(Code::LimitExceeded, declaration.name.span, message)
                    .hint("let kinds that are alike share one DECLARE"),
            );
        }
        let number = self.all.len() as u8;
        self.known.entry(context).or_default().push(number);
        self.all.push(DeclaredKind {
            description,
            context,
            tag: symbols.intern(&format!("KIND {number}")),
            declared: declaration.declared,
            qualifiers: declaration.qualifiers,
        });
        Ok(())
    }

    /// The number of the kind that `name` describes in `context`. Its first letter may be in either case.
    pub fn named(&self, name: Symbol, context: ContextId, symbols: &Symbols) -> Option<u8> {
        self.visible(context).find(|&number| {
            let kind = self.all[usize::from(number)].description;
            let (own, other) = (symbols.get(kind), symbols.get(name));
            kind == name || (own.eq_ignore_ascii_case(other) && own.get(1..) == other.get(1..))
        })
    }

    fn visible(&self, context: ContextId) -> impl Iterator<Item = u8> {
        let homes = [context, ContextId::SHARED].into_iter();
        homes
            .filter_map(|home| self.known.get(&home))
            .flatten()
            .copied()
    }

    /// Replaces each kind's description in a declaration with the kind's tag. The descriptions are looked
    /// up in the context `home`.
    pub fn resolve(
        &self,
        declaration: &mut FactDeclaration,
        home: ContextId,
        symbols: &Symbols,
    ) -> Result<(), Diagnostic> {
        let tag = |name| Some(self.all[usize::from(self.named(name, home, symbols)?)].tag);
        if let Membership::AttributeOf(owner) = &mut declaration.membership {
            *owner = tag(*owner).unwrap_or(*owner);
        }
        let (Declared::Record(kind) | Declared::Records(kind)) = &mut declaration.declared else {
            return Ok(());
        };
        *kind = tag(*kind).ok_or_else(|| self.unknown(*kind, declaration.name, home, symbols))?;
        Ok(())
    }

    fn unknown(
        &self,
        kind: Symbol,
        holder: Name,
        home: ContextId,
        symbols: &Symbols,
    ) -> Diagnostic {
        let wanted = symbols.get(kind);
        let description = |number| symbols.get(self.all[usize::from(number)].description);
        let hint = match nearest(wanted, self.visible(home).map(description)) {
            _ if self.all.iter().any(|other| other.description == kind) => format!(
                "it belongs to another context; bring it in with DECLARE {} FROM that context",
                abridge(wanted)
            ),
            Some(near) => format!("did you mean '{near}'?"),
            None => format!("declare it, as in DECLARE PERSON {}", abridge(wanted)),
        };
        let message = format!("unknown record kind - '{}'", abridge(wanted));
        Diagnostic::error(Code::UnknownRecordKind, holder.span, message).hint(hint)
    }
}

impl DeclaredKind {
    fn import(&self, holder: Name, from: Name) -> FactDeclaration {
        FactDeclaration {
            name: Name {
                symbol: self.description,
                ..holder
            },
            declared: self.declared,
            membership: Membership::None,
            qualifiers: self.qualifiers,
            from: Some(from),
            details: Vec::new(),
        }
    }
}

/// The description of the kind that a declaration may be of, or may hold.
fn kind_in(declaration: &FactDeclaration) -> Option<Symbol> {
    match declaration.declared {
        Declared::Subject(_) => Some(declaration.name.symbol),
        Declared::Record(kind) | Declared::Records(kind) => Some(kind),
        _ => None,
    }
}
