//! Settles what the names of this extension refer to, before any fact is made.

use foldhash::{HashMap, HashSet};

use super::locals::{Localiser, hidden_fact};
use crate::check::model::ContextId;
use crate::check::nearest;
use crate::check::scopes::Scoped;
use crate::english::Lexicon;
use crate::source::{Diagnostic, abridge, limits};
use crate::syntax::tree::{
    Action, Application, Block, Compound, Declared, Detail, Expression, FactDeclaration, Local,
    Membership, Name, Rule, RuleKind, Statement,
};
use crate::syntax::visit::{self, Place};
use crate::syntax::{Symbol, Symbols};

struct Preparer<'a> {
    localiser: Localiser<'a>,
    kinds: Vec<Symbol>,
    /// By context and name in lower case, with `None` for a rule that is not a rule set.
    signatures: HashMap<(ContextId, String), Option<Signature>>,
    notes: HashSet<Symbol>,
}

struct Signature {
    rule: usize,
    parameters: Vec<Name>,
    result: Option<Name>,
}

/// Returns the descriptions of the record kinds, in the order of their numbers.
pub(in crate::check) fn prepare(
    blocks: &mut Vec<Scoped>,
    symbols: &mut Symbols,
    lexicon: &Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Symbol> {
    let mut preparer = Preparer {
        localiser: Localiser {
            symbols,
            lexicon,
            diagnostics,
            items: HashMap::default(),
            hidden: Vec::new(),
        },
        kinds: Vec::new(),
        signatures: HashMap::default(),
        notes: HashSet::default(),
    };
    for scoped in blocks.iter() {
        if let Block::Fact(declaration) = &scoped.block {
            preparer.declaration(declaration);
        }
    }
    let rules = blocks
        .iter_mut()
        .filter_map(|scoped| match &mut scoped.block {
            Block::Rule(rule) => Some((scoped.context, rule)),
            _ => None,
        });
    for (number, (context, rule)) in rules.enumerate() {
        preparer.header(rule, context, number);
    }
    for Scoped { context, block } in blocks.iter_mut() {
        preparer.link(block, *context);
    }
    let hidden = std::mem::take(&mut preparer.localiser.hidden).into_iter();
    blocks.extend(hidden.map(|declaration| Scoped {
        context: ContextId::SHARED,
        block: Block::Fact(Box::new(declaration)),
    }));
    for scoped in blocks {
        if let Block::Fact(declaration) = &mut scoped.block {
            preparer.find_kind_of(declaration);
        }
    }
    preparer.kinds
}

impl Preparer<'_> {
    fn declaration(&mut self, declaration: &FactDeclaration) {
        let name = declaration.name;
        if declaration.membership == Membership::Kind && !self.kinds.contains(&name.symbol) {
            if self.kinds.len() == limits::RECORD_KINDS {
                let message = format!("more than {} record kinds", limits::RECORD_KINDS);
                return self.complain(name, message, "let kinds that are alike share one DECLARE");
            }
            self.kinds.push(name.symbol);
        }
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

    fn find_kind_of(&mut self, declaration: &mut FactDeclaration) {
        let (Declared::Record(kind) | Declared::Records(kind)) = &mut declaration.declared else {
            return;
        };
        if let Some(number) = self.kind_named(*kind) {
            *kind = self.kinds[usize::from(number)];
            return;
        }
        let symbols = &self.localiser.symbols;
        let wanted = symbols.get(*kind);
        let hint = match nearest(wanted, self.kinds.iter().map(|&kind| symbols.get(kind))) {
            Some(near) => format!("did you mean '{near}'?"),
            None => format!("declare it, as in DECLARE PERSON {}", abridge(wanted)),
        };
        let message = format!("unknown record kind - '{}'", abridge(wanted));
        self.complain(declaration.name, message, &hint);
    }

    /// The first letter of a description may be in either case.
    fn kind_named(&self, name: Symbol) -> Option<u8> {
        let symbols = &self.localiser.symbols;
        let is_same = |&kind: &Symbol| {
            let (own, other) = (symbols.get(kind), symbols.get(name));
            kind == name || (own.eq_ignore_ascii_case(other) && own.get(1..) == other.get(1..))
        };
        self.kinds
            .iter()
            .position(is_same)
            .map(|number| number as u8)
    }

    fn header(&mut self, rule: &mut Rule, context: ContextId, number: usize) {
        let name = rule
            .name
            .map_or("", |name| self.localiser.symbols.get(name.symbol));
        let key = (context, name.to_lowercase());
        let is_namesake = self.signatures.contains_key(&key);
        let title = match context == ContextId::SHARED && !is_namesake {
            true => name.to_owned(),
            false => format!("{name}, rule {}", number + 1),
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
                if let Some(kind) = self.kind_named(name.symbol) {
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

    fn complain(&mut self, name: Name, message: String, hint: &str) {
        let error = Diagnostic::error(name.span, message).hint(hint);
        self.localiser.diagnostics.push(error);
    }
}

/// Before a note's name, it makes the name of the hidden fact that types the note.
pub(crate) const NOTE_PREFIX: &str = "NOTE ";
