//! Every spelling of a name in every context.

use foldhash::HashMap;

use crate::check::lower::contexts::{BlockInContext, Contexts};
use crate::check::lower::records::kinds::DeclaredKind;
use crate::check::model::{ContextId, dense_id};
use crate::check::subjects::{Role, spellings_of_related_facts};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::tree::{
    Block, Declared, FactDeclaration, Name, Qualifiers, RuleKind, SubjectKind,
};
use crate::syntax::visit::{self, Place};
use crate::syntax::wording::{BLANK, EMBED_START, VERB_MARK, embedded_name, embedded_ranges};
use crate::syntax::{Symbol, Symbols};
use crate::value::{Defaults, read_constant};

dense_id!(MentionId);

/// One spelling in one context.
pub(crate) struct Mention {
    pub context: ContextId,
    pub spelling: Symbol,
    /// The spelling without its tilde, or the present name of a related fact.
    pub wording: Symbol,
    pub first_seen: Span,
    pub is_constant: bool,
    /// Whether the name only ever stands between curly brackets.
    pub only_embedded: bool,
    pub declared_at: Option<Span>,
    pub from: Option<ContextId>,
    /// Set for the facts that a named subject brings.
    pub role: Option<Role>,
    /// Set for the facts that an example brings.
    pub is_verdict: bool,
}

pub(crate) struct DeclaredSubject {
    pub description: Symbol,
    pub kind: SubjectKind,
    pub qualifiers: Qualifiers,
    pub context: ContextId,
    pub related: Vec<(Role, MentionId)>,
}

#[derive(Default)]
pub(crate) struct Mentions {
    pub all: Vec<Mention>,
    pub subjects: Vec<DeclaredSubject>,
    pub kinds: Vec<DeclaredKind>,
    index: NameMap<MentionId>,
    /// From other names of related facts to their present ones.
    renamed: NameMap<Symbol>,
}

impl Mentions {
    /// The standard name of a related fact that `name` is another name for, or else `name` itself. For
    /// example, "the sex of X" gives "the gender of X".
    pub fn present_name(&self, context: ContextId, name: Symbol) -> Symbol {
        self.renamed
            .get(context, name)
            .or(self.renamed.get(ContextId::SHARED, name))
            .unwrap_or(name)
    }

    /// The mention that a name in the tree was collected as.
    #[inline]
    pub fn id(&self, context: ContextId, spelling: Symbol) -> Option<MentionId> {
        self.index.get(context, spelling)
    }
}

/// A map from a name in a context. The shared context, where most programs live, needs no hashing.
pub(crate) struct NameMap<T> {
    shared: Vec<Option<T>>,
    scoped: HashMap<(ContextId, Symbol), T>,
}

impl<T> Default for NameMap<T> {
    fn default() -> Self {
        NameMap {
            shared: Vec::new(),
            scoped: HashMap::default(),
        }
    }
}

impl<T: Copy> NameMap<T> {
    #[inline]
    pub fn get(&self, context: ContextId, name: Symbol) -> Option<T> {
        if context == ContextId::SHARED {
            self.shared.get(name.index()).copied().flatten()
        } else {
            self.scoped.get(&(context, name)).copied()
        }
    }

    pub fn set(&mut self, context: ContextId, name: Symbol, value: T) {
        if context != ContextId::SHARED {
            self.scoped.insert((context, name), value);
            return;
        }
        if self.shared.len() <= name.index() {
            self.shared
                .resize((name.index() + 1).max(self.shared.len() * 3 / 2), None);
        }
        self.shared[name.index()] = Some(value);
    }
}

/// How a name is written where it is found.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Written {
    Plainly,
    /// Between curly brackets, in text or in another name.
    Embedded,
}

struct Collector<'a> {
    mentions: Mentions,
    symbols: &'a mut Symbols,
    defaults: &'a Defaults,
    diagnostics: &'a mut Vec<Diagnostic>,
    context: ContextId,
    has_marks: bool,
}

pub(crate) fn collect(
    blocks: &mut [BlockInContext],
    symbols: &mut Symbols,
    contexts: &mut Contexts,
    defaults: &Defaults,
    diagnostics: &mut Vec<Diagnostic>,
) -> Mentions {
    let has_marks = symbols.any_contains(VERB_MARK) || symbols.any_contains(EMBED_START);
    let mut collector = Collector {
        mentions: Mentions::default(),
        symbols,
        defaults,
        diagnostics,
        context: ContextId::SHARED,
        has_marks,
    };
    collector.mentions.all.reserve(collector.symbols.len());
    collector
        .mentions
        .index
        .shared
        .resize(collector.symbols.len(), None);
    let mut rule_count = 0;
    for BlockInContext { context, block } in blocks {
        collector.context = *context;
        if let Block::Fact(declaration) = block {
            let from = declaration
                .from
                .map(|from| contexts.id(collector.symbols.get(from.symbol)));
            collector.declare(declaration, from);
        }
        visit::block(block, &mut |place| match place {
            Place::Name(name) | Place::Target(name) => {
                collector.add(*name, Written::Plainly);
            }
            Place::Text(text) => collector.add_embedded(&text.marked, text.span),
            _ => {}
        });
        if let Block::Rule(rule) = block {
            rule_count += 1;
            if rule.kind == RuleKind::Example {
                let name = rule.name.map(|name| collector.symbols.get(name.symbol));
                for verdict in verdict_names(name, rule_count) {
                    collector.has_marks = true;
                    collector.add_made(&verdict, rule.span).1.is_verdict = true;
                }
            }
        }
    }
    collector.rename_other_spellings_of_related_facts();
    collector.mentions
}

impl Collector<'_> {
    fn add(&mut self, name: Name, written: Written) -> MentionId {
        let embedded = written == Written::Embedded;
        if let Some(id) = self.mentions.index.get(self.context, name.symbol) {
            self.mentions.all[id.index()].only_embedded &= embedded;
            return id;
        }
        let id = MentionId::new(self.mentions.all.len());
        self.mentions.index.set(self.context, name.symbol, id);
        self.mentions.all.push(Mention {
            context: self.context,
            spelling: name.symbol,
            wording: name.symbol,
            first_seen: name.span,
            is_constant: read_constant(self.symbols.get(name.symbol), None, self.defaults)
                .is_some(),
            only_embedded: embedded,
            declared_at: None,
            from: None,
            role: None,
            is_verdict: false,
        });
        if self.has_marks {
            let marked = self.symbols.get(name.symbol).to_owned();
            self.mentions.all[id.index()].wording =
                self.symbols.intern(&marked.replace(VERB_MARK, " "));
            if marked.contains(BLANK) {
                let hint = "{} stands for varying words only in the facts of a rule; write \\{\\} for the brackets themselves";
                self.diagnostics.push(
                    Diagnostic::error(
                        Code::BadEmbedding,
                        name.span,
                        "empty curly brackets outside a generic rule",
                    )
                    .hint(hint),
                );
            }
            self.add_embedded(&marked, name.span);
        }
        id
    }

    fn add_embedded(&mut self, marked: &str, span: Span) {
        for inside in embedded_ranges(marked) {
            let name = embedded_name(&marked[inside]);
            if !name.is_empty() {
                self.has_marks |= name.contains(EMBED_START);
                let symbol = self.symbols.intern(&name);
                self.add(Name { symbol, span }, Written::Embedded);
            }
        }
    }

    /// Adds a fact that the author did not write out.
    fn add_made(&mut self, name: &str, span: Span) -> (MentionId, &mut Mention) {
        let symbol = self.symbols.intern(name);
        let id = self.add(Name { symbol, span }, Written::Plainly);
        (id, &mut self.mentions.all[id.index()])
    }

    fn declare(&mut self, declaration: &FactDeclaration, from: Option<ContextId>) {
        let span = declaration.name.span;
        let id = self.add(declaration.name, Written::Plainly);
        let mention = &mut self.mentions.all[id.index()];
        mention.declared_at.get_or_insert(span);
        mention.from = from.or(mention.from);
        let Declared::Subject(kind) = declaration.declared else {
            return;
        };
        if mention.is_constant {
            return;
        }
        let description = self.symbols.get(declaration.name.symbol).to_owned();
        let related = Role::all_of(kind, declaration.qualifiers).map(|role| {
            let (id, mention) = self.add_made(&role.fact_name(&description), span);
            mention.declared_at.get_or_insert(span);
            mention.from = from.or(mention.from);
            mention.role = Some(role);
            (role, id)
        });
        let related = related.collect();
        let subject = DeclaredSubject {
            description: declaration.name.symbol,
            kind,
            qualifiers: declaration.qualifiers,
            context: self.context,
            related,
        };
        self.mentions.subjects.push(subject);
    }

    /// A subject's description stands for its name, and yscript 1 had other names for some facts.
    fn rename_other_spellings_of_related_facts(&mut self) {
        for subject in &self.mentions.subjects {
            for (role, spelling) in
                spellings_of_related_facts(self.symbols.get(subject.description))
                    .collect::<Vec<_>>()
            {
                if let Some(&(_, related)) = subject.related.iter().find(|(has, _)| *has == role) {
                    self.mentions.renamed.set(
                        subject.context,
                        self.symbols.intern(&spelling),
                        self.mentions.all[related.index()].wording,
                    );
                }
            }
        }
        if self.mentions.subjects.is_empty() {
            return;
        }
        for index in 0..self.mentions.all.len() {
            let Mention {
                context, wording, ..
            } = self.mentions.all[index];
            self.mentions.all[index].wording = self.mentions.present_name(context, wording);
        }
    }
}

/// The names of the three facts that compare a case with an example. An example that has no name goes
/// by its rule number.
pub(crate) fn verdict_names(name: Option<&str>, number: usize) -> [String; 3] {
    let name = name.map_or_else(|| format!("the example in rule {number}"), str::to_owned);
    [
        format!("the situation{VERB_MARK}is similar to {name}"),
        format!("the situation{VERB_MARK}is on all-fours with {name}"),
        format!("{name}{VERB_MARK}can be distinguished"),
    ]
}
