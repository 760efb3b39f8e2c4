//! A loaded program.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::bytecode::Bytecode;
use super::names::Names;
use super::{AttachmentId, BoundTemplate, Loader, Options, compile};
use crate::check::model::{Catalogue, ContextId, FactId, Model, RuleId};
use crate::source::{Code, Diagnostic, Diagnostics, Sources};
use crate::syntax::wording;

/// A checked and compiled program. It never changes, is cheap to clone, and can serve any number
/// of consultations on any number of threads.
#[derive(Clone, Debug)]
pub struct Program(pub(crate) Arc<Compiled>);

#[derive(Debug)]
pub(crate) struct Compiled {
    pub sources: Sources,
    pub catalogue: Catalogue,
    pub code: Bytecode,
    pub token_count: usize,
    pub warnings: Vec<Diagnostic>,
    /// The warnings of loading that only `-c` gives.
    pub cautions: Vec<Diagnostic>,
    pub has_system_facts: bool,
    /// The facts that have an `EXPLAIN`.
    pub explained_facts: Vec<FactId>,
    /// The facts that have an `ATTACH`.
    pub attached_facts: Vec<FactId>,
    pub templates: HashMap<AttachmentId, BoundTemplate>,
    pub(super) names: OnceLock<Names>,
    /// For each fact, whether some statement assigns it.
    assigned: OnceLock<Vec<bool>>,
}

impl Program {
    /// Loads one file. [`Loader`] takes several, or text.
    pub fn load(path: impl AsRef<Path>) -> Result<Program, Diagnostics> {
        Loader::new().file(path).load()
    }

    /// What loading found suspect but not wrong.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }
}

impl Compiled {
    pub(super) fn new(
        sources: Sources,
        mut model: Model,
        options: Options,
        token_count: usize,
        mut warnings: Vec<Diagnostic>,
    ) -> Compiled {
        let mut cautions = std::mem::take(&mut model.cautions);
        // These rest on layout alone, so once a program has loaded only `-c` gives them.
        cautions.extend(warnings.extract_if(.., |warning| {
            matches!(warning.code(), Code::MissingAssert | Code::MisleadingIndent)
        }));
        let (catalogue, code) = compile(model, options);
        let has_system_facts = catalogue
            .fact_ids()
            .any(|fact| catalogue.details(fact).system);
        let explained_facts = catalogue
            .fact_ids()
            .filter(|&fact| !catalogue.details(fact).explanations.is_empty())
            .collect();
        let attached_facts = catalogue
            .fact_ids()
            .filter(|&fact| !catalogue.details(fact).attachments.is_empty())
            .collect();
        Compiled {
            sources,
            catalogue,
            code,
            token_count,
            warnings,
            cautions,
            has_system_facts,
            explained_facts,
            attached_facts,
            templates: HashMap::default(),
            names: OnceLock::new(),
            assigned: OnceLock::new(),
        }
    }

    /// Whether some statement, in a rule of any kind, assigns the fact.
    pub fn assigns(&self, fact: FactId) -> bool {
        let assigned = self.assigned.get_or_init(|| {
            let mut assigned = vec![false; self.catalogue.facts.len()];
            for fact in self.code.ops.iter().filter_map(|op| op.fact_written()) {
                assigned[fact.index()] = true;
            }
            assigned
        });
        assigned[fact.index()]
    }

    /// The rules marked `GOAL`.
    pub fn goals(&self) -> impl Iterator<Item = RuleId> {
        self.catalogue
            .rule_ids()
            .filter(|&rule| self.catalogue.rule(rule).is_goal)
    }

    /// The first `GOAL`, or else the first rule.
    pub fn default_goal(&self) -> RuleId {
        self.catalogue.default_goal().unwrap_or(RuleId::new(0))
    }

    /// A rule's name, or where to find it if it has none.
    pub fn rule_title(&self, rule: RuleId) -> String {
        self.catalogue.rule_name(rule).map_or_else(
            || {
                let span = self.catalogue.rule(rule).span;
                let path = self.sources.path(self.sources.file_at(span));
                let file = path.file_name().unwrap_or(path.as_os_str());
                format!(
                    "the rule at line {} of {}",
                    self.sources.line_at(span).0,
                    file.display()
                )
            },
            str::to_owned,
        )
    }

    /// A name with its context in front, unless that is the shared one.
    pub fn qualified(&self, context: ContextId, name: &str) -> String {
        match self.catalogue.contexts[context.index()].as_str() {
            "" => name.to_owned(),
            context => format!("{context}::{name}"),
        }
    }

    pub fn rule_source(&self, rule: RuleId) -> &str {
        self.sources.text(self.catalogue.rule(rule).span)
    }

    /// The rule whose name is `pattern`, or else the first whose name holds it, ignoring case.
    /// The pattern may start with part of a context's name and `::`.
    pub fn find_rule(&self, pattern: &str, prefer_goals: bool) -> Option<RuleId> {
        let pattern = wording::search_key(&wording::label(pattern.trim()));
        let search = |context: &str, name: &str| {
            let candidates = self.catalogue.rule_ids().filter_map(|rule| {
                let header = self.catalogue.rule(rule);
                let home = wording::search_key(&self.catalogue.contexts[header.context.index()]);
                let title = wording::search_key(&self.rule_title(rule));
                let fits = home.contains(context)
                    && (header.kind.stands_alone() || !prefer_goals)
                    && (title == name || (header.name.is_some() && title.contains(name)));
                fits.then_some((
                    (
                        title != name,
                        prefer_goals && !self.catalogue.can_be_goal(rule),
                        !context.is_empty() && home != context,
                        prefer_goals && !header.is_goal,
                    ),
                    rule,
                ))
            });
            candidates.min().map(|(_, rule)| rule)
        };
        let in_context = pattern
            .split_once("::")
            .and_then(|(context, name)| search(context.trim(), name.trim()));
        in_context.or_else(|| search("", &pattern))
    }

    /// A rule's title with its context in front, as saved facts name a goal.
    pub fn full_title(&self, rule: RuleId) -> String {
        self.qualified(self.catalogue.rule(rule).context, &self.rule_title(rule))
    }

    pub fn rules_titled<'a>(&'a self, title: &str) -> impl Iterator<Item = RuleId> + use<'a> {
        let title = title.to_lowercase();
        let rules = self.catalogue.rule_ids();
        rules.filter(move |&rule| self.full_title(rule).to_lowercase() == title)
    }
}
