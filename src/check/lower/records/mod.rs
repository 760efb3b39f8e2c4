//! Resolves the names of the `records` extension, before any fact is made.
//!
//! 1. [`kinds`] numbers the record kinds, and finds those that each context can see.
//! 2. Each list of values gets a name for its items, such as "the debt" for "the debts".
//! 3. [`locals`] renames each rule's parameters, locals and items to hidden facts, so that ordinary
//!    inference can type them. Each rule set's signature is noted on the way.
//! 4. Each `APPLY` and `CALL` is linked to its signature. This is a pass of its own because a rule set
//!    may be used before it is declared.

pub(crate) mod kinds;
pub(crate) mod locals;

use foldhash::{HashMap, HashSet};

use super::contexts::{BlockInContext, Contexts};
use crate::check::model::ContextId;
use crate::english::Lexicon;
use crate::source::Diagnostic;
use crate::syntax::tree::{
    Action, Application, Block, Compound, Declared, Detail, Expression, FactDeclaration, Local,
    Name, Rule, RuleKind, Statement,
};
use crate::syntax::visit::{self, Place};
use crate::syntax::{Symbol, Symbols};
use kinds::{DeclaredKind, KindNames};
use locals::{Localiser, hidden_fact};

struct Preparer<'a> {
    localiser: Localiser<'a>,
    kinds: KindNames,
    /// By context and name in lower case, with `None` for a rule that is not a rule set.
    signatures: HashMap<(ContextId, String), Option<Signature>>,
    notes: HashSet<Symbol>,
}

struct Signature {
    rule: usize,
    parameters: Vec<Name>,
    result: Option<Name>,
}

/// Returns the record kinds, in the order of their numbers.
pub(crate) fn prepare(
    blocks: &mut Vec<BlockInContext>,
    symbols: &mut Symbols,
    contexts: &mut Contexts,
    lexicon: &Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<DeclaredKind> {
    let kinds = KindNames::find(blocks, symbols, contexts, diagnostics);
    let mut preparer = Preparer {
        localiser: Localiser {
            symbols,
            lexicon,
            diagnostics,
            items: HashMap::default(),
            hidden: Vec::new(),
        },
        kinds,
        signatures: HashMap::default(),
        notes: HashSet::default(),
    };
    for scoped in blocks.iter() {
        if let Block::Fact(declaration) = &scoped.block {
            preparer.declaration(declaration);
        }
    }
    let mut hidden = Vec::new();
    let rules = blocks
        .iter_mut()
        .filter_map(|scoped| match &mut scoped.block {
            Block::Rule(rule) => Some((scoped.context, rule)),
            _ => None,
        });
    for (number, (context, rule)) in rules.enumerate() {
        preparer.header(rule, context, number);
        preparer.resolve_hidden(context, &mut hidden);
    }
    for BlockInContext { context, block } in blocks.iter_mut() {
        preparer.link(block, *context);
        preparer.resolve_hidden(*context, &mut hidden);
        if let Block::Fact(declaration) = block {
            let from = declaration
                .from
                .map(|from| contexts.id(preparer.localiser.symbols.get(from.symbol)));
            preparer.resolve(declaration, from.unwrap_or(*context));
        }
    }
    blocks.extend(hidden);
    preparer.kinds.all
}

impl Preparer<'_> {
    fn declaration(&mut self, declaration: &FactDeclaration) {
        let name = declaration.name;
        let mut list = Local {
            name,
            declared: declaration.declared,
            unit: None,
            style: None,
        };
        for detail in &declaration.details {
            match detail {
                Detail::Unit(unit) => list.unit = Some(unit.clone()),
                Detail::Style(style) => list.style = Some(style.clone()),
                _ => {}
            }
        }
        self.localiser.note_list(name.symbol, &list);
    }

    fn resolve(&mut self, declaration: &mut FactDeclaration, home: ContextId) {
        let outcome = self
            .kinds
            .resolve(declaration, home, self.localiser.symbols);
        self.localiser.diagnostics.extend(outcome.err());
    }

    /// Hidden facts are shared, but the kinds that they name are those of the rule's context.
    fn resolve_hidden(&mut self, home: ContextId, resolved: &mut Vec<BlockInContext>) {
        for mut declaration in std::mem::take(&mut self.localiser.hidden) {
            self.resolve(&mut declaration, home);
            resolved.push(BlockInContext {
                context: ContextId::SHARED,
                block: Block::Fact(Box::new(declaration)),
            });
        }
    }

    fn header(&mut self, rule: &mut Rule, context: ContextId, number: usize) {
        let name = rule
            .name
            .map_or("", |name| self.localiser.symbols.get(name.symbol));
        let key = (context, name.to_lowercase());
        let is_namesake = self.signatures.contains_key(&key);
        let title = if context == ContextId::SHARED && !is_namesake {
            name.to_owned()
        } else {
            format!("{name}, rule {}", number + 1)
        };
        self.localiser.localise(rule, &title);
        let result = rule
            .header
            .as_ref()
            .and_then(|header| Some(header.result.as_ref()?.name));
        for (name, _) in rule.header.iter_mut().flat_map(|header| &mut header.notes) {
            name.symbol = self.note_fact(*name);
            if self.notes.insert(name.symbol) {
                self.localiser
                    .hidden
                    .push(hidden_fact(*name, Declared::Untyped, Vec::new()));
            }
        }
        visit::each_statement(&mut rule.body, &mut |statement| {
            if let Statement::Action(action) = statement
                && let Action::Stop(_, own, _) = action.as_mut()
            {
                *own = result;
            }
        });
        let parameters = rule.header.iter().flat_map(|header| &header.parameters);
        let signature = (rule.kind == RuleKind::Set).then(|| Signature {
            rule: number,
            parameters: parameters.map(|local| local.name).collect(),
            result,
        });
        self.signatures.entry(key).or_insert(signature);
    }

    fn note_fact(&mut self, note: Name) -> Symbol {
        let name = format!("{NOTE_PREFIX}{}", self.localiser.symbols.get(note.symbol));
        self.localiser.symbols.intern(&name)
    }

    fn link(&mut self, block: &mut Block, context: ContextId) {
        match block {
            Block::Rule(rule) => visit::each_statement(&mut rule.body, &mut |statement| {
                self.link_call(statement, context)
            }),
            _ => visit::block(block, &mut |place| {
                self.localiser.name_aggregated_item(place)
            }),
        }
        visit::block(block, &mut |place| {
            if let Place::Operand(operand) = place {
                self.link_operand(operand, context);
            }
        });
    }

    fn link_call(&mut self, statement: &mut Statement, context: ContextId) {
        if let Statement::Call {
            rule,
            from: None,
            returns: true,
            as_goal: false,
        } = *statement
            && self.signature(rule, context).is_some()
        {
            *statement = Statement::Action(Box::new(Action::Apply(Application::of(rule))));
        }
        if let Statement::Action(action) = statement
            && let Action::Apply(application) = action.as_mut()
        {
            self.sign(application, context);
        }
    }

    fn link_operand(&mut self, operand: &mut Expression, context: ContextId) {
        match operand {
            Expression::Name(name) => {
                if let Some(kind) = self
                    .kinds
                    .named(name.symbol, context, self.localiser.symbols)
                {
                    *operand = Expression::Compound(name.span, Box::new(Compound::This(kind)));
                }
            }
            Expression::Compound(_, compound) => match compound.as_mut() {
                Compound::Apply(application) => self.sign(application, context),
                Compound::Note(note, _) => note.symbol = self.note_fact(*note),
                _ => {}
            },
            _ => {}
        }
    }

    fn sign(&self, application: &mut Application, context: ContextId) {
        if let Some(signature) = self.signature(application.rule, context) {
            application.number = Some(signature.rule);
            application.parameters = signature.parameters.clone();
            application.result = signature.result;
        }
    }

    fn signature(&self, rule: Name, context: ContextId) -> Option<&Signature> {
        let name = self.localiser.symbols.get(rule.symbol).to_lowercase();
        let homes = [context, ContextId::SHARED].into_iter();
        let mut found = homes.filter_map(|home| self.signatures.get(&(home, name.clone())));
        found.next()?.as_ref()
    }
}

/// The hidden fact that types a note is named with this prefix and then the note's name.
pub(crate) const NOTE_PREFIX: &str = "NOTE ";
