//! Decides which mentions are the same fact, from how their contexts share names.

use super::mentions::{Mention, MentionId, Mentions, NameMap};
use crate::check::model::ContextId;
use crate::source::{Code, Span};
use crate::syntax::Symbol;

/// What the mentions of one name in one context say about where that fact lives.
#[derive(Clone, Copy, Default)]
struct Sharing {
    declared: bool,
    related: bool,
    from: Option<ContextId>,
}

/// Mentions sorted into facts, which are numbered in order of first appearance.
pub(crate) struct Grouping {
    /// For each mention, unless it is a constant.
    pub group_of: Vec<Option<u32>>,
    /// Each group's home context, and its first mention.
    pub groups: Vec<(ContextId, MentionId)>,
    /// Suspect declarations, each with a message and a hint.
    pub warnings: Vec<(Code, Span, &'static str, &'static str)>,
}

impl Mentions {
    /// Groups the mentions whose `keys` are equal and whose contexts share that name.
    pub fn group(&self, keys: &[Symbol]) -> Grouping {
        let mut sharings: NameMap<Sharing> = NameMap::default();
        let has_contexts = self
            .all
            .iter()
            .any(|mention| mention.context != ContextId::SHARED || mention.from.is_some());
        if has_contexts {
            for (mention, &key) in self.all.iter().zip(keys) {
                let mut sharing = sharings.get(mention.context, key).unwrap_or_default();
                sharing.declared |= mention.declared_at.is_some();
                sharing.related |= mention.role.is_some();
                sharing.from = sharing.from.or(mention.from);
                sharings.set(mention.context, key, sharing);
            }
        }
        let mut numbers = NameMap::default();
        let mut grouping = Grouping {
            group_of: Vec::with_capacity(keys.len()),
            groups: Vec::with_capacity(keys.len()),
            warnings: Vec::new(),
        };
        for (index, (mention, &key)) in self.all.iter().zip(keys).enumerate() {
            let mut home = ContextId::SHARED;
            if has_contexts {
                home = self::home(&sharings, mention.context, key);
                grouping
                    .warnings
                    .extend(declaration_warning(&sharings, mention, key, home));
            }
            grouping.group_of.push((!mention.is_constant).then(|| {
                numbers.get(home, key).unwrap_or_else(|| {
                    let number = grouping.groups.len() as u32;
                    numbers.set(home, key, number);
                    grouping.groups.push((home, MentionId::new(index)));
                    number
                })
            }));
        }
        grouping
    }
}

/// The context that holds the fact which `context` knows as `key`.
fn home(sharings: &NameMap<Sharing>, mut context: ContextId, key: Symbol) -> ContextId {
    let mut visited = Vec::new();
    while let Some(from) = sharings.get(context, key).and_then(|sharing| sharing.from) {
        if let Some(start) = visited.iter().position(|&seen| seen == context) {
            // Contexts that each take a fact from the other still share it.
            return visited[start..].iter().copied().min().unwrap_or(context);
        }
        visited.push(context);
        context = from;
    }
    let own = sharings.get(context, key).unwrap_or_default();
    match sharings.get(ContextId::SHARED, key) {
        // Declaring a shared subject's related fact only gives it new wording.
        Some(shared) if !own.declared || (shared.related && !own.related) => {
            if shared.from.is_some() && visited.is_empty() {
                home(sharings, ContextId::SHARED, key)
            } else {
                ContextId::SHARED
            }
        }
        _ => context,
    }
}

/// The warning, if any, for a declaration that hides a shared fact or whose `FROM` finds no fact.
fn declaration_warning(
    sharings: &NameMap<Sharing>,
    mention: &Mention,
    key: Symbol,
    home: ContextId,
) -> Option<(Code, Span, &'static str, &'static str)> {
    if mention.role.is_some() {
        return None;
    }
    let span = mention.declared_at?;
    if mention.from.is_some() {
        let hint = "check the spelling of the fact and the context, and that the context's file is loaded; until then the fact is simply asked";
        return sharings.get(home, key).is_none().then_some((
            Code::NotInOtherContext,
            span,
            "the other context has no such fact",
            hint,
        ));
    }
    let hint = "inside this context the name now means a separate fact; rename it, or remove this declaration to use the shared one";
    let hides = home != ContextId::SHARED
        && sharings
            .get(ContextId::SHARED, key)
            .is_some_and(|shared| shared.from != Some(home));
    hides.then_some((
        Code::HidesSharedFact,
        span,
        "declaration hides shared fact",
        hint,
    ))
}
