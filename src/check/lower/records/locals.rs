//! Gives a rule's own values names that nothing else has, and hidden facts that type them.

use foldhash::HashMap;

use crate::english::{Collection, Lexicon, canonical};
use crate::source::{Code, Diagnostic};
use crate::syntax::tree::{
    Action, Compound, Declared, Detail, Each, Expression, FactDeclaration, Local, Membership, Name,
    Qualifiers, Rule, Statement,
};
use crate::syntax::visit::{self, Place};
use crate::syntax::wording::{VERB_MARK, embedded_name, embedded_ranges, plain};
use crate::syntax::{Symbol, Symbols};
use crate::value::Kind;

/// Comes between the name of a rule's own value and that of its rule or list.
const HOME: &str = " (in ";

/// The name of a hidden fact as its author wrote it.
pub(crate) fn as_written(hidden: &str) -> &str {
    hidden.split(HOME).next().unwrap_or(hidden)
}

pub(crate) struct Localiser<'a> {
    pub symbols: &'a mut Symbols,
    pub lexicon: &'a Lexicon,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    /// For each list of values, how its items are called and typed.
    pub items: HashMap<Symbol, Local>,
    pub hidden: Vec<FactDeclaration>,
}

impl Localiser<'_> {
    /// If `list` declares a list of values, notes the name and type of its items under `name`.
    pub fn note_list(&mut self, name: Symbol, list: &Local) {
        if let Declared::List(kind) = list.declared {
            let item =
                Collection::new(&plain(self.symbols.get(list.name.symbol)), "the item").item();
            let item = Local {
                name: Name {
                    symbol: self.symbols.intern(&item),
                    ..list.name
                },
                declared: Declared::Kind(kind),
                ..list.clone()
            };
            self.items.insert(name, item);
        }
    }

    /// Renames a rule's own values to hidden facts. `title` goes into their names, and must be unique to
    /// the rule.
    pub fn localise(&mut self, rule: &mut Rule, title: &str) {
        let mut renamings = Vec::new();
        for local in rule
            .header
            .iter_mut()
            .flat_map(|header| header.all_locals())
        {
            let renaming = self.declare(local, title);
            if renamings
                .iter()
                .any(|other: &Renaming| other.to == renaming.to)
            {
                let error =
                    Diagnostic::error(Code::DuplicateLocal, local.name.span, "name is given twice");
                self.diagnostics.push(
                    error.hint(
                        "give each GIVEN and LOCAL a name of its own, other than 'the result'",
                    ),
                );
            }
            self.note_list(renaming.to, local);
            local.name.symbol = renaming.to;
            renamings.push(renaming);
        }
        if rule
            .header
            .as_ref()
            .is_some_and(|header| header.result.is_some())
        {
            // Nothing in the rule can name its result.
            renamings.pop();
        }
        for renaming in &renamings {
            visit::rule(rule, &mut |place| {
                self.rename(place, renaming);
            });
        }
        visit::each_statement(&mut rule.body, &mut |statement| {
            if let Statement::Action(action) = statement
                && let Action::ForEach(each, body, _) = action.as_mut()
                && let Some(renaming) = self.name_item(each)
            {
                self.rename_item(&renaming, |visitor| {
                    visit::statement(body, &mut |place| visitor(place))
                });
            }
        });
        visit::rule(rule, &mut |place| self.name_aggregated_item(place));
    }

    pub fn name_aggregated_item(&mut self, place: Place) {
        if let Place::Operand(Expression::Compound(_, compound)) = place
            && let Compound::Aggregate(whole) = compound.as_mut()
            && let Some(renaming) = self.name_item(&mut whole.each)
        {
            self.rename_item(&renaming, |visitor| {
                for part in whole.value.iter_mut().chain(&mut whole.condition) {
                    visit::expression(part, &mut |place| visitor(place));
                }
            });
        }
    }

    /// Renames the item in all that `visit_loop` visits. An item of "the amounts paid" is "the amount",
    /// or "the amount paid" in a loop that never says "the amount". In one that does, the longer name is
    /// free to be another fact.
    fn rename_item(&mut self, short: &Renaming, mut visit_loop: impl FnMut(&mut dyn FnMut(Place))) {
        let mut is_used = false;
        visit_loop(&mut |place| is_used |= self.rename(place, short));
        if let Some(full_name) = &short.full_name
            && !is_used
        {
            let full = Renaming {
                from: full_name.clone(),
                meaning: None,
                full_name: None,
                ..*short
            };
            visit_loop(&mut |place| {
                self.rename(place, &full);
            });
        }
    }

    fn name_item(&mut self, each: &mut Each) -> Option<Renaming> {
        let mut list = &each.list;
        while let Expression::Compound(_, compound) = list
            && let Compound::For(inner, _) = compound.as_ref()
        {
            list = inner;
        }
        let Expression::Name(list) = *list else {
            return None;
        };
        let item = self.items.get(&list.symbol)?.clone();
        let list_name = plain(self.symbols.get(list.symbol));
        let renaming = self.declare(&item, &list_name);
        each.item = Some(Name {
            symbol: renaming.to,
            ..list
        });
        Some(Renaming {
            is_item: true,
            full_name: Collection::item_in_full(as_written(&list_name)),
            ..renaming
        })
    }

    fn declare(&mut self, local: &Local, home: &str) -> Renaming {
        let written = self.symbols.get(local.name.symbol).to_owned();
        let may_be_proposition = matches!(
            local.declared,
            Declared::Kind(Kind::Boolean) | Declared::Untyped
        );
        let meaning = may_be_proposition.then(|| {
            let read = canonical(&written, self.lexicon);
            (read.positive.into_owned(), read.negated)
        });
        let to = self
            .symbols
            .intern(&format!("{}{HOME}{home})", plain(&written)));
        let details = local.unit.iter().cloned().map(Detail::Unit);
        self.hidden.push(hidden_fact(
            Name {
                symbol: to,
                ..local.name
            },
            local.declared,
            details
                .chain(local.style.iter().cloned().map(Detail::Style))
                .collect(),
        ));
        Renaming {
            from: written.replace(VERB_MARK, " "),
            meaning,
            to,
            is_item: false,
            full_name: None,
        }
    }

    /// Returns whether the place mentioned the value.
    fn rename(&mut self, place: Place, renaming: &Renaming) -> bool {
        match place {
            Place::Name(name) | Place::Target(name) => {
                let written = self.symbols.get(name.symbol);
                if embedded_ranges(written)
                    .any(|inside| embedded_name(&written[inside]) == renaming.from)
                {
                    let message = format!("'{}' cannot be part of a fact's name", renaming.from);
                    let hint = "a fact outlasts the rule's own values; use a record kind to give a fact several values";
                    self.diagnostics.push(
                        Diagnostic::error(Code::LocalInFactName, name.span, message).hint(hint),
                    );
                }
                if renaming.is_item && says_something_of(written, &renaming.from) {
                    let hint = "an item of a list of values has no facts of its own; DECLARE a kind, and make this a list of it";
                    self.diagnostics.push(
                        Diagnostic::warning(
                            Code::SameForEveryItem,
                            name.span,
                            "this is the same for every item of the list",
                        )
                        .hint(hint),
                    );
                }
                name.symbol = match renaming.is_opposite(written, self.lexicon) {
                    None => return false,
                    Some(false) => renaming.to,
                    Some(true) => {
                        let denial =
                            format!("it is not the case that {}", self.symbols.get(renaming.to));
                        self.symbols.intern(&denial)
                    }
                };
                true
            }
            Place::Text(text) => {
                let is_local = |inside: &std::ops::Range<usize>| {
                    embedded_name(&text.marked[inside.clone()]) == renaming.from
                };
                let found: Vec<_> = embedded_ranges(&text.marked).filter(is_local).collect();
                for inside in found.iter().rev() {
                    text.marked
                        .replace_range(inside.clone(), self.symbols.get(renaming.to));
                }
                !found.is_empty()
            }
            _ => false,
        }
    }
}

struct Renaming {
    from: String,
    /// For what may be a proposition, its positive form and whether `from` is the negative.
    meaning: Option<(String, bool)>,
    to: Symbol,
    is_item: bool,
    /// For an item, the whole of its list's name in the singular, if that is longer than `from`.
    full_name: Option<String>,
}

impl Renaming {
    /// Whether `name` is the negative of the value that is being renamed. `None` if it is not that value.
    fn is_opposite(&self, name: &str, lexicon: &Lexicon) -> Option<bool> {
        if name == self.from {
            return Some(false);
        }
        let (positive, negated) = self.meaning.as_ref()?;
        let read = canonical(name, lexicon);
        (read.positive == *positive).then_some(read.negated != *negated)
    }
}

/// Whether `name` reads as a fact about `item`. For "the debt", "the debt is secured" and "the date of
/// the debt" do, but "the debt limit" does not.
fn says_something_of(name: &str, item: &str) -> bool {
    let next_word = name
        .strip_prefix(item)
        .and_then(|rest| rest.split(' ').nth(1));
    matches!(
        next_word,
        Some("is" | "was" | "has" | "had" | "does" | "did")
    ) || name
        .strip_suffix(item)
        .is_some_and(|start| start.ends_with(" of "))
}

pub(crate) fn hidden_fact(name: Name, declared: Declared, details: Vec<Detail>) -> FactDeclaration {
    FactDeclaration {
        name,
        declared,
        membership: Membership::Hidden,
        qualifiers: Qualifiers::default(),
        from: None,
        details,
    }
}
