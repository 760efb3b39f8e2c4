//! The names of rules, and the order in which they fire.

use foldhash::{HashMap, HashSet};

use crate::check::lower::contexts::BlockInContext;
use crate::check::model::{ContextId, Rule, RuleId};
use crate::check::{Checked, Checker, nearest};
use crate::source::{Code, Diagnostic, abridge};
use crate::syntax::Symbol;
use crate::syntax::tree::{Block, Name};
use crate::syntax::wording::search_key;

#[derive(Default)]
pub(crate) struct RuleNames {
    /// By search key. Built when first needed, since most programs never name a rule.
    index: Option<HashMap<String, Vec<RuleId>>>,
    /// Likewise.
    contexts: Option<HashMap<String, ContextId>>,
    objects: HashSet<(ContextId, Symbol)>,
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

impl Checker<'_> {
    pub(crate) fn claim_object(&mut self, name: Name) -> Checked<()> {
        if self.rules.objects.insert((self.context, name.symbol)) {
            return Ok(());
        }
        Err(Diagnostic::error(
            Code::RuleRedeclared,
            name.span,
            "fact already has associated rule",
        )
        .hint("put all of the fact's statements after one of its declarations"))
    }

    pub(crate) fn called_rule(&mut self, name: Name, from: Option<Name>) -> Checked<RuleId> {
        let context = match from {
            None => self.context,
            Some(from) => {
                let wanted = search_key(self.catalogue.symbols.get(from.symbol));
                let contexts = self.rules.contexts.get_or_insert_with(|| {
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

    /// A rule that is to run as a step, or for its report, and so takes no values.
    pub(crate) fn plain_rule(&mut self, name: Name, from: Option<Name>) -> Checked<RuleId> {
        let rule = self.called_rule(name, from)?;
        if self.catalogue.rule(rule).kind.stands_alone() {
            return Ok(rule);
        }
        Err(
            Diagnostic::error(Code::RuleSetAsRule, name.span, "expected rule, not RULESET")
                .hint("a rule set is run by APPLY or by a plain CALL, from its own context"),
        )
    }

    pub(crate) fn ordered_rules(&mut self, names: &[Name]) -> Checked<Vec<RuleId>> {
        let each: Checked<Vec<_>> = names
            .iter()
            .map(|&name| self.rules_named(name, self.context))
            .collect();
        Ok(each?.concat())
    }

    /// The rules, at least one, that `context` knows by this name. Case only counts as a tie-break.
    fn rules_named(&mut self, name: Name, context: ContextId) -> Checked<Vec<RuleId>> {
        let catalogue = &self.catalogue;
        let index = self.rules.index.get_or_insert_with(|| {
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
        // Looking for a near name reads them all, which is only worth it for the first errors.
        let near = || {
            (self.diagnostics.len() < 20)
                .then(|| {
                    nearest(
                        text,
                        catalogue
                            .rule_ids()
                            .filter_map(|rule| catalogue.rule_name(rule)),
                    )
                })
                .flatten()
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
