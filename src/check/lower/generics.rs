//! Generic rules: one copy for each fact that fits a name with `{}` in it.
//!
//! A name that the rule concludes is matched against every fact, even those that other copies
//! brought in. A name that it only reads is matched against the facts that the author wrote, since
//! copies would otherwise feed on their own conditions for ever.

use foldhash::{HashMap, HashSet};

use super::contexts::BlockInContext;
use crate::check::model::ContextId;
use crate::english::{Lexicon, canonical};
use crate::source::{Code, Diagnostic, limits};
use crate::syntax::Symbols;
use crate::syntax::tree::{Block, Rule};
use crate::syntax::visit::{self, Place};
use crate::syntax::wording::{BLANK, EMBED_START, embedded_name, embedded_ranges, plain};

struct Generic {
    position: usize,
    context: ContextId,
    rule: Rule,
    filled_with: HashSet<String>,
    copies: Vec<Block>,
}

struct Pattern {
    /// The number of its generic rule.
    generic: usize,
    name: String,
    is_target: bool,
}

/// Patterns by the words before their first `{}` and after their last, so that a fact is tried
/// against few of them.
#[derive(Default)]
struct PatternIndex<'a> {
    by_ends: HashMap<(&'a str, &'a str), Vec<usize>>,
    lengths: HashSet<(usize, usize)>,
}

/// The facts to match, each once, in the order found.
#[derive(Default)]
struct FactQueue {
    seen: HashSet<(ContextId, String)>,
    facts: Vec<(ContextId, String)>,
    bytes: usize,
}

pub(crate) fn expand(
    blocks: &mut Vec<BlockInContext>,
    symbols: &mut Symbols,
    lexicon: &Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if !symbols.any_contains(EMBED_START) {
        return;
    }
    let (mut generics, mut patterns, mut queue) = (Vec::new(), Vec::new(), FactQueue::default());
    for (position, BlockInContext { context, block }) in blocks.iter_mut().enumerate() {
        queue.add(block, *context, symbols, lexicon);
        if let Block::Rule(rule) = block {
            let own = patterns_of(rule, generics.len(), symbols, lexicon);
            if !own.is_empty() {
                patterns.extend(own);
                let (context, rule) = (*context, rule.clone());
                generics.push(Generic {
                    position,
                    context,
                    rule,
                    filled_with: HashSet::default(),
                    copies: Vec::new(),
                });
            }
        }
    }
    if let Err(diagnostic) = make_copies(&mut generics, &patterns, queue, symbols, lexicon) {
        diagnostics.push(diagnostic);
        generics
            .iter_mut()
            .for_each(|generic| generic.copies.clear());
    }
    let mut generics = generics.into_iter().peekable();
    for (position, scoped) in std::mem::take(blocks).into_iter().enumerate() {
        match generics.next_if(|generic| generic.position == position) {
            Some(Generic {
                context, copies, ..
            }) => blocks.extend(
                copies
                    .into_iter()
                    .map(|block| BlockInContext { context, block }),
            ),
            None => blocks.push(scoped),
        }
    }
}

fn make_copies(
    generics: &mut [Generic],
    patterns: &[Pattern],
    mut queue: FactQueue,
    symbols: &mut Symbols,
    lexicon: &Lexicon,
) -> Result<(), Diagnostic> {
    let written = queue.facts.len();
    let (mut next, mut copies) = (0, 0);
    queue.bytes = 0;
    let index = PatternIndex::new(patterns);
    while let Some((context, fact)) = queue.facts.get(next).cloned() {
        for pattern in index.candidates(&fact).into_iter().map(|at| &patterns[at]) {
            let generic = &mut generics[pattern.generic];
            let applies = (pattern.is_target || next < written)
                && (generic.context == context
                    || [generic.context, context].contains(&ContextId::SHARED));
            if !applies {
                continue;
            }
            let Some(filling) = pattern.filling(&fact) else {
                continue;
            };
            if !generic.filled_with.insert(filling.to_owned()) {
                continue;
            }
            copies += 1;
            if copies > limits::GENERIC_INSTANCES || filling.len() > limits::GENERIC_FILLING_BYTES {
                return Err(endless(&generic.rule));
            }
            let copy = fill(&generic.rule, filling, symbols, &mut queue.bytes);
            let mut copy = Block::Rule(copy.ok_or_else(|| endless(&generic.rule))?);
            queue.add(&mut copy, generic.context, symbols, lexicon);
            generic.copies.push(copy);
        }
        next += 1;
    }
    Ok(())
}

fn endless(rule: &Rule) -> Diagnostic {
    let hint = format!(
        "the limit is {} copies, {} MiB of names, or {} bytes in place of {{}}; check whether a fact that this rule reads also fits a name that it concludes",
        limits::GENERIC_INSTANCES,
        limits::GENERIC_BYTES >> 20,
        limits::GENERIC_FILLING_BYTES
    );
    Diagnostic::error(
        Code::GenericRuleEndless,
        rule.span,
        "generic rule expands too far",
    )
    .hint(hint)
}

fn patterns_of(
    rule: &mut Rule,
    generic: usize,
    symbols: &Symbols,
    lexicon: &Lexicon,
) -> Vec<Pattern> {
    let mut patterns = Vec::new();
    visit::statements(&mut rule.body, &mut |place| {
        let (name, is_target) = match place {
            Place::Target(name) => (symbols.get(name.symbol), true),
            Place::Name(name) => (symbols.get(name.symbol), false),
            _ => return,
        };
        if name.contains(BLANK) {
            patterns.push(Pattern {
                generic,
                name: canonical(name, lexicon).positive.into_owned(),
                is_target,
            });
        }
    });
    patterns
}

impl<'a> PatternIndex<'a> {
    fn new(patterns: &'a [Pattern]) -> PatternIndex<'a> {
        let mut index = PatternIndex::default();
        for (at, Pattern { name, .. }) in patterns.iter().enumerate() {
            let before = name.split(BLANK).next().unwrap_or_default();
            let after = name.rsplit(BLANK).next().unwrap_or_default();
            index.by_ends.entry((before, after)).or_default().push(at);
            index.lengths.insert((before.len(), after.len()));
        }
        index
    }

    /// The positions, in order, of the patterns that start and end as `fact` does.
    fn candidates(&self, fact: &str) -> Vec<usize> {
        let mut found = Vec::new();
        for &(before, after) in &self.lengths {
            let end = fact.len().checked_sub(after).and_then(|at| fact.get(at..));
            let ends = fact.get(..before).zip(end);
            found.extend(
                ends.and_then(|ends| self.by_ends.get(&ends))
                    .into_iter()
                    .flatten(),
            );
        }
        found.sort_unstable();
        found
    }
}

impl Pattern {
    /// The words that make this pattern into `fact`.
    fn filling<'a>(&self, fact: &'a str) -> Option<&'a str> {
        let (before, after) = self.name.split_once(BLANK)?;
        // A name that is only `{}` would fit every fact.
        if self.name == BLANK {
            return None;
        }
        let rest = fact.strip_prefix(before)?;
        let blanks = 1 + after.matches(BLANK).count();
        let fixed = self.name.len() - blanks * BLANK.len();
        let filling = rest.get(..fact.len().checked_sub(fixed)? / blanks)?;
        let rest = &rest[filling.len()..];
        let fits = if blanks == 1 {
            rest == after
        } else {
            rest == after.replace(BLANK, filling)
        };
        (fits && !filling.is_empty() && is_balanced(filling)).then_some(filling)
    }
}

/// Whether `filling` holds only whole embedded facts.
fn is_balanced(filling: &str) -> bool {
    let mut outside = String::new();
    let mut start = 0;
    for inside in embedded_ranges(filling) {
        outside.push_str(&filling[start..inside.start - 1]);
        start = inside.end + 1;
    }
    !outside
        .chars()
        .chain(filling[start..].chars())
        .any(|character| BLANK.contains(character))
}

/// A copy of `rule`, unless that would take `bytes` past the limit.
fn fill(rule: &Rule, filling: &str, symbols: &mut Symbols, bytes: &mut usize) -> Option<Rule> {
    /// Roughly what a name costs in the tree, apart from its letters.
    const OVERHEAD: usize = 32;
    let mut copy = rule.clone();
    let mut affords = |text: &str| {
        *bytes += OVERHEAD + text.len() + text.matches(BLANK).count() * filling.len();
        *bytes <= limits::GENERIC_BYTES
    };
    visit::statements(&mut copy.body, &mut |place| match place {
        Place::Name(name) | Place::Target(name) if affords(symbols.get(name.symbol)) => {
            name.symbol = symbols.intern(&symbols.get(name.symbol).replace(BLANK, filling));
        }
        Place::Text(text) if affords(&text.marked) => {
            text.marked = text.marked.replace(BLANK, filling);
        }
        _ => {}
    });
    if let Some(name) = &mut copy.name {
        name.symbol = symbols.intern(&symbols.get(name.symbol).replace("{}", &plain(filling)));
    }
    affords("").then_some(copy)
}

impl FactQueue {
    fn add(&mut self, block: &mut Block, context: ContextId, symbols: &Symbols, lexicon: &Lexicon) {
        visit::block(block, &mut |place| {
            let marked = match &place {
                Place::Name(name) | Place::Target(name) => symbols.get(name.symbol),
                Place::Text(text) => &text.marked,
                _ => return,
            };
            let own = (!matches!(place, Place::Text(_))).then(|| marked.to_owned());
            let embedded = embedded_ranges(marked).map(|inside| embedded_name(&marked[inside]));
            for name in own
                .into_iter()
                .chain(embedded)
                .filter(|name| !name.is_empty() && !name.contains(BLANK))
            {
                let fact = (context, canonical(&name, lexicon).positive.into_owned());
                if self.seen.insert(fact.clone()) {
                    self.facts.push(fact);
                }
            }
        });
    }
}
