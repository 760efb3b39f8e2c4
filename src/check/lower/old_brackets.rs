//! The angle brackets of yscript 1, which embed a fact only if the program has one of that name.

use foldhash::HashSet;

use crate::check::subjects::spellings_of_related_facts;
use crate::english::{Lexicon, canonical};
use crate::syntax::Symbols;
use crate::syntax::tree::{Block, Declared};
use crate::syntax::visit::{self, Place};
use crate::syntax::wording::{
    ANGLE_END, ANGLE_START, EMBED_END, EMBED_START, embedded_name, embedded_ranges,
};

/// Turns each pair of angle marks into an embedded fact, or back into plain brackets.
pub(crate) fn resolve(blocks: &mut [Block], symbols: &mut Symbols, lexicon: &Lexicon) {
    let mut present = symbols.any_contains(ANGLE_START);
    for block in blocks.iter_mut() {
        visit::block(block, &mut |place| {
            present |= matches!(place, Place::Text(text) if text.marked.contains(ANGLE_START));
        });
    }
    if !present {
        return;
    }
    let known = known_names(blocks, symbols, lexicon);
    let is_fact =
        |name: &str| known.contains(canonical(&embedded_name(name), lexicon).positive.as_ref());
    for block in blocks {
        // `<>` stands for something in a declaration's text, and in a rule whose names have it.
        let mut has_blank = matches!(block, Block::Fact(_));
        visit::block(block, &mut |place| {
            if let Place::Name(name) | Place::Target(name) = place
                && symbols.get(name.symbol).contains(ANGLE_START)
            {
                has_blank |= symbols.get(name.symbol).contains("\u{4}\u{5}");
                name.symbol = symbols.intern(&rewrite(symbols.get(name.symbol), |inside| {
                    inside.is_empty() || is_fact(inside)
                }));
            }
        });
        visit::block(block, &mut |place| {
            if let Place::Text(text) = place {
                text.marked = rewrite(&text.marked, |inside| {
                    if inside.is_empty() {
                        has_blank
                    } else {
                        is_fact(inside)
                    }
                });
            }
        });
    }
}

fn known_names(blocks: &mut [Block], symbols: &Symbols, lexicon: &Lexicon) -> HashSet<String> {
    let mut known = HashSet::default();
    for block in blocks {
        if let Block::Fact(declaration) = block
            && matches!(declaration.declared, Declared::Subject(_))
        {
            known.extend(
                spellings_of_related_facts(symbols.get(declaration.name.symbol))
                    .map(|(_, name)| name),
            );
        }
        visit::block(block, &mut |place| match place {
            Place::Name(name) | Place::Target(name) => {
                let name = symbols.get(name.symbol);
                // `<1>` and `<true>` are not facts, whatever constants the program has.
                if crate::value::read_constant(name, None, &Default::default()).is_none() {
                    known.insert(canonical(name, lexicon).positive.into_owned());
                }
            }
            Place::Text(text) => known.extend(
                embedded_ranges(&text.marked).map(|inside| embedded_name(&text.marked[inside])),
            ),
            _ => {}
        });
    }
    known
}

fn rewrite(marked: &str, embeds: impl Fn(&str) -> bool) -> String {
    let mut pieces = marked.split(ANGLE_START);
    let mut rewritten = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (inside, after) = piece.split_once(ANGLE_END).unwrap_or((piece, ""));
        let (start, end) = if embeds(inside) {
            (EMBED_START, EMBED_END)
        } else {
            ('<', '>')
        };
        rewritten.extend(
            [start]
                .into_iter()
                .chain(inside.chars())
                .chain([end])
                .chain(after.chars()),
        );
    }
    rewritten
}
