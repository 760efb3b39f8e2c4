//! The names of rules, and the order in which they fire.

use std::cell::OnceCell;

use foldhash::HashMap;

use crate::check::lower::contexts::BlockInContext;
use crate::check::model::{Catalogue, ContextId, Rule, RuleId};
use crate::check::{Checked, nearest};
use crate::source::{Code, Diagnostic, abridge};
use crate::syntax::tree::{Block, Name};
use crate::syntax::wording::search_key;

/// Looking for a near name reads every rule's name, so only this many diagnostics get such a hint.
const DIAGNOSTICS_WITH_SUGGESTIONS: usize = 20;

/// Rules and contexts by the search keys of their names. Each table is built when it is first
/// needed, since most programs never name a rule.
#[derive(Default)]
pub(crate) struct RuleIndex {
    rules: OnceCell<HashMap<String, Vec<RuleId>>>,
    contexts: OnceCell<HashMap<String, ContextId>>,
}

impl RuleIndex {
    pub fn lookup<'a>(&'a self, catalogue: &'a Catalogue, context: ContextId) -> RuleLookup<'a> {
        RuleLookup {
            catalogue,
            index: self,
            context,
            suggests_names: false,
        }
    }
}

/// The rules as one context sees them.
#[derive(Clone, Copy)]
pub(crate) struct RuleLookup<'a> {
    catalogue: &'a Catalogue,
    index: &'a RuleIndex,
    context: ContextId,
    suggests_names: bool,
}

pub(crate) fn headers(blocks: &[BlockInContext]) -> Vec<Rule> {
    let rules = blocks.iter().filter_map(|scoped| match &scoped.block {
        Block::Rule(rule) => Some(Rule {
            name: rule.name.map(|name| name.symbol),
            kind: rule.kind,
            is_goal: rule.is_goal,
            context: scoped.context,
            span: rule.span,
        }),
        _ => None,
    });
    let mut headers = Vec::with_capacity(blocks.len());
    headers.extend(rules);
    headers
}

/// The rules that `ORDER` lists, then the rest as declared.
pub(crate) fn firing_order(listed: Vec<RuleId>, count: usize) -> Vec<RuleId> {
    let mut placed = vec![false; count];
    let all = listed.into_iter().chain((0..count).map(RuleId::new));
    all.filter(|rule| !std::mem::replace(&mut placed[rule.index()], true))
        .collect()
}

impl RuleLookup<'_> {
    /// For callers that report their errors. `reported` is the diagnostics so far.
    pub fn with_suggestions(mut self, reported: &[Diagnostic]) -> Self {
        self.suggests_names = reported.len() < DIAGNOSTICS_WITH_SUGGESTIONS;
        self
    }

    /// The first rule of this name, in the context that `from` names or else in this one.
    pub(crate) fn called_rule(&self, name: Name, from: Option<Name>) -> Checked<RuleId> {
        let context = match from {
            None => self.context,
            Some(from) => {
                let wanted = search_key(self.catalogue.symbols.get(from.symbol));
                let contexts = self.index.contexts.get_or_init(|| {
                    let names = self.catalogue.contexts.iter().map(|name| search_key(name));
                    names.zip((0..).map(ContextId::new)).collect()
                });
                contexts.get(&wanted).copied().ok_or_else(|| {
                    Diagnostic::error(Code::RuleUndefined, from.span, "rule undefined").hint("there is no context of this name; check its spelling, and that its file is loaded")
                })?
            }
        };
        self.rules_named(name, context).map(|rules| rules[0])
    }

    /// Like [`Self::called_rule`], but refuses a rule set, since the caller has no values to give it.
    pub(crate) fn plain_rule(&self, name: Name, from: Option<Name>) -> Checked<RuleId> {
        let rule = self.called_rule(name, from)?;
        if self.catalogue.rule(rule).kind.stands_alone() {
            return Ok(rule);
        }
        Err(
            Diagnostic::error(Code::RuleSetAsRule, name.span, "expected rule, not RULESET")
                .hint("a rule set is run by APPLY or by a plain CALL, from its own context"),
        )
    }

    pub(crate) fn ordered_rules(&self, names: &[Name]) -> Checked<Vec<RuleId>> {
        let each: Checked<Vec<_>> = names
            .iter()
            .map(|&name| self.rules_named(name, self.context))
            .collect();
        Ok(each?.concat())
    }

    /// The rules, at least one, that `context` knows by this name. Case only counts as a tie-break.
    fn rules_named(&self, name: Name, context: ContextId) -> Checked<Vec<RuleId>> {
        let catalogue = self.catalogue;
        let index = self.index.rules.get_or_init(|| {
            let mut index: HashMap<String, Vec<RuleId>> = HashMap::default();
            for (rule, name) in catalogue
                .rule_ids()
                .filter_map(|rule| Some((rule, catalogue.rule_name(rule)?)))
            {
                index.entry(search_key(name)).or_default().push(rule);
            }
            index
        });
        let text = catalogue.symbols.get(name.symbol);
        let named = index.get(&search_key(text)).map_or(&[][..], Vec::as_slice);
        for (home, exact) in [
            (context, true),
            (context, false),
            (ContextId::SHARED, true),
            (ContextId::SHARED, false),
        ] {
            let fits = |&rule: &RuleId| {
                catalogue.rule(rule).context == home
                    && (!exact || catalogue.rule(rule).name == Some(name.symbol))
            };
            let found: Vec<RuleId> = named.iter().copied().filter(fits).collect();
            if !found.is_empty() {
                return Ok(found);
            }
        }
        let near = || {
            if !self.suggests_names {
                return None;
            }
            let names = catalogue
                .rule_ids()
                .filter_map(|rule| catalogue.rule_name(rule));
            nearest(text, names)
        };
        let hint = match named.first() {
            Some(&rule) => format!(
                "that rule is in another context; add FROM {}",
                catalogue.contexts[catalogue.rule(rule).context.index()]
            ),
            None => match near() {
                Some(near) => format!("did you mean '{near}'?"),
                None => format!(
                    "no rule is named '{}'; a name runs to the next keyword, so put ASSERT before a conclusion that follows it",
                    abridge(text)
                ),
            },
        };
        Err(Diagnostic::error(Code::RuleUndefined, name.span, "rule undefined").hint(hint))
    }
}
