//! Which instances each fact and rule is about.

mod errors;
mod needs;
mod warnings;

use foldhash::HashSet;

use super::Checker;
use super::blocks::examples::verdict_names;
use super::lower::contexts::BlockInContext;
use super::model::{FactId, RuleId};
use super::records::{Kinds, RecordKind};
use crate::syntax::tree::{Block, Membership, Name, Obligation, Rule, RuleKind, Statement};
use crate::syntax::visit::{self};
use needs::{Finder, Need, Needer};

/// A rule's needs, and the facts that have a value for each of its work spaces.
pub(crate) struct Survey {
    pub needs: Vec<Need>,
    verdicts: Vec<FactId>,
    pub defines: Option<u8>,
}

impl Checker<'_> {
    /// Marks the facts that only serve the machine, which statements must know of before they are checked.
    pub(crate) fn mark_hidden_facts(&mut self, blocks: &[BlockInContext]) {
        for BlockInContext { context, block } in blocks {
            self.context = *context;
            if let Block::Fact(declaration) = block
                && let Some(meaning) = self.meaning(declaration.name)
            {
                let details = self.catalogue.facts[meaning.fact.index()].details_mut();
                details.hidden |= declaration.membership == Membership::Hidden;
                details.is_defined |= declaration.membership == Membership::Defined;
            }
        }
    }

    pub(crate) fn find_workspaces(&mut self, blocks: &mut [BlockInContext]) {
        if !self.make_kinds() {
            return;
        }
        self.find_kinds_of_facts();
        let mut surveys = Vec::new();
        for BlockInContext { context, block } in blocks.iter_mut() {
            self.context = *context;
            if let Block::Rule(rule) = block {
                surveys.push(self.survey(rule, RuleId::new(surveys.len())));
            }
        }
        self.find_owners();
        self.doubt_defined_names();
        self.find_kinds_of_rules(&surveys);
        let needs = surveys.iter().flat_map(|survey| &survey.needs);
        let called: HashSet<RuleId> = needs
            .filter_map(|need| match need.of {
                Needer::Call(rule) => Some(rule),
                _ => None,
            })
            .collect();
        let default_goal = self.catalogue.default_goal();
        for (rule, survey) in self.catalogue.rule_ids().zip(&surveys) {
            let is_goal = self.catalogue.rule(rule).is_goal || Some(rule) == default_goal;
            let fault = self.rule_fault(rule, survey, is_goal, called.contains(&rule));
            self.diagnostics.extend(fault);
        }
        for BlockInContext { context, block } in blocks {
            self.context = *context;
            let needs = match block {
                Block::Fact(_) => self.needs(block),
                _ => continue,
            };
            if let Block::Fact(declaration) = block {
                let fault = self.declaration_fault(declaration, &needs);
                self.diagnostics.extend(fault);
            }
        }
    }

    /// Returns false if there are none, or if one is in error.
    fn make_kinds(&mut self) -> bool {
        let subjects = self.mentions.kinds.iter().map(|kind| {
            let declared = self.mentions.subjects.iter().find(|subject| {
                (subject.context, subject.description) == (kind.context, kind.description)
            })?;
            let name = self.meanings.of(declared.related.first()?.1)?.fact;
            Some(self.catalogue.details(name).related?.0)
        });
        let subjects: Vec<_> = subjects.collect::<Option<_>>().unwrap_or_default();
        for (kind, subject) in subjects.into_iter().enumerate() {
            self.catalogue.subjects.make_kind(subject, kind as u8);
            self.catalogue.records.kinds.push(RecordKind {
                subject,
                owner: None,
            });
        }
        !self.catalogue.records.is_empty()
    }

    fn find_kinds_of_facts(&mut self) {
        for fact in self.catalogue.fact_ids() {
            if let Some(kind) = self
                .type_of(fact)
                .record_kind()
                .and_then(|kind| self.catalogue.records.kinds.get(usize::from(kind)))
            {
                let name = self.catalogue.marked_name(fact).to_owned();
                self.catalogue.subjects.add_holder(kind.subject, name);
            }
        }
        let (catalogue, subjects) = (&self.catalogue, &self.catalogue.subjects);
        let mentioned = |fact| {
            let context = catalogue.fact(fact).context;
            let is_kind = |subject| {
                !catalogue.details(fact).hidden && subjects.get(subject).record_kind.is_some()
            };
            let mentions = subjects.mentions(catalogue.marked_name(fact), context, is_kind);
            let related = catalogue.details(fact).related.map(|(subject, _)| subject);
            let all = mentions
                .into_iter()
                .map(|(_, subject)| subject)
                .chain(related);
            all.filter_map(|subject| subjects.get(subject).record_kind)
                .collect()
        };
        let mut kinds: Vec<Kinds> = catalogue.fact_ids().map(mentioned).collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for fact in catalogue.fact_ids() {
                let own = kinds[fact.index()];
                let all = catalogue
                    .details(fact)
                    .embedded
                    .iter()
                    .fold(own, |all, inner| all | kinds[inner.index()]);
                has_grown |= all != own;
                kinds[fact.index()] = all;
            }
        }
        self.catalogue.records.of_fact = kinds;
    }

    fn survey(&mut self, rule: &mut Rule, id: RuleId) -> Survey {
        let mut finder = Finder::new(self);
        visit::rule(rule, &mut |place| finder.note(place));
        let needs = finder.needs;
        for need in &needs {
            if let Needer::Target(fact) = need.of {
                self.catalogue.facts[fact.index()].details_mut().is_assigned = true;
            }
        }
        let verdicts: Vec<Name> = match (rule.kind, rule.body.last()) {
            (_, Some(Statement::Obligation(Obligation::Conclude(names)))) => names.to_vec(),
            (RuleKind::Example, _) => {
                let names = verdict_names(self.catalogue.rule_name(id), id.index() + 1);
                let symbols = names
                    .iter()
                    .filter_map(|name| self.catalogue.symbols.find(name));
                symbols
                    .map(|symbol| Name {
                        symbol,
                        span: rule.span,
                    })
                    .collect()
            }
            _ => Vec::new(),
        };
        let defined = rule
            .header
            .as_ref()
            .and_then(|header| self.meaning(header.defines?));
        let verdicts: Vec<FactId> = verdicts
            .into_iter()
            .filter_map(|name| Some(self.meaning(name)?.fact))
            .collect();
        for verdict in verdicts.iter().filter(|_| rule.kind == RuleKind::Example) {
            self.catalogue.facts[verdict.index()]
                .details_mut()
                .is_likeness = true;
        }
        Survey {
            needs,
            verdicts,
            defines: defined.and_then(|meaning| self.type_of(meaning.fact).record_kind()),
        }
    }

    fn needs(&mut self, block: &mut Block) -> Vec<Need> {
        let mut finder = Finder::new(self);
        visit::block(block, &mut |place| finder.note(place));
        finder.needs
    }

    /// A kind has an owner if every list and record that makes its instances is that owner's.
    fn find_owners(&mut self) {
        let mut homes: Vec<Option<Kinds>> = vec![None; self.catalogue.records.kinds.len()];
        for fact in self
            .catalogue
            .named_facts()
            .filter(|&fact| !self.catalogue.details(fact).is_assigned)
        {
            if let Some(home) = self
                .type_of(fact)
                .record_kind()
                .and_then(|kind| homes.get_mut(usize::from(kind)))
            {
                let own = self.catalogue.records.of_fact(fact);
                *home = Some(if home.is_none_or(|other| other == own) {
                    own
                } else {
                    Kinds::NONE
                });
            }
        }
        for (number, (kind, home)) in self
            .catalogue
            .records
            .kinds
            .iter_mut()
            .zip(homes)
            .enumerate()
        {
            let only = home.and_then(|home| {
                home.iter()
                    .next()
                    .filter(|&owner| home == Kinds::one(owner))
            });
            kind.owner = only.filter(|&owner| usize::from(owner) != number);
        }
    }

    pub(crate) fn unmet(&self, need: &Need) -> Kinds {
        let records = &self.catalogue.records;
        let kinds = match need.of {
            Needer::Read(fact) | Needer::Target(fact) => records.of_fact(fact),
            Needer::Call(rule) => records.of_rule(rule),
            Needer::This(kind) => Kinds::one(kind),
        };
        kinds - records.with_owners(need.bound)
    }

    fn find_kinds_of_rules(&mut self, surveys: &[Survey]) {
        self.catalogue.records.of_rule = vec![Kinds::NONE; surveys.len()];
        let mut order: Vec<RuleId> = self.catalogue.rule_ids().collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            // A chain of calls may be written in either order.
            order.reverse();
            for &rule in &order {
                let (survey, records) = (&surveys[rule.index()], &self.catalogue.records);
                let origins = self
                    .catalogue
                    .obligations
                    .chains
                    .get(&rule)
                    .into_iter()
                    .flat_map(|chain| &chain.origins);
                let needs = survey.needs.iter().map(|need| self.unmet(need));
                let own = records.of_rule(rule);
                let all = needs
                    .chain(origins.map(|&origin| records.of_rule(origin)))
                    .fold(own, |all, more| all | more);
                has_grown |= all != own;
                self.catalogue.records.of_rule[rule.index()] = all;
                for verdict in &survey.verdicts {
                    self.catalogue.records.of_fact[verdict.index()] |= all;
                }
            }
        }
    }
}
