//! Checks each declaration and rule, in source order, and builds the typed tree.
//!
//! Every fact has its type by now, so one pass is enough. A block's first error ends the check of that
//! block, since later errors in it would often only follow from the first.
//!
//! - A declaration goes to [`declarations`], which writes its details into the catalogue.
//! - A rule goes to [`statements`], which passes the statements of the extensions to [`records`] and
//!   [`duties`]. [`position`] tracks what lies before and around the current statement.
//! - An example is checked as a rule, and then [`examples`] splits it into conditions and outcomes.
//!
//! [`ranges`] is finished last, because a `RANGE` anywhere overrides the choices that a `CASE` implies.

mod declarations;
mod duties;
mod examples;
mod position;
mod ranges;
mod records;
mod statements;

use super::Checked;
use super::environment::Environment;
use super::lower::contexts::BlockInContext;
use super::model::{Catalogue, ContextId, Model, RuleId, Statement};
use super::names::rules::firing_order;
use crate::source::{Code, Diagnostic};
use crate::syntax::Symbol;
use crate::syntax::tree::{self, Block, Name, RuleKind};
use declarations::{DeclarationChecker, EarlierDetails};
use examples::ExampleSets;
use position::{ClockStarted, Position};
use ranges::Ranges;
use statements::StatementChecker;

/// Checks every block, and finishes the model.
pub(super) fn check(
    blocks: Vec<BlockInContext>,
    catalogue: Catalogue,
    environment: Environment,
    diagnostics: &mut Vec<Diagnostic>,
) -> Model {
    let mut checker = BlockChecker {
        bodies: Vec::with_capacity(catalogue.rules.len()),
        catalogue,
        ordered_rules: Vec::new(),
        ranges: Ranges::default(),
        examples: ExampleSets::default(),
        earlier_details: EarlierDetails::default(),
        objects: foldhash::HashSet::default(),
        diagnostics,
    };
    for BlockInContext { context, block } in blocks {
        if let Err(error) = checker.block(&block, environment.in_context(context)) {
            checker.diagnostics.push(error);
        }
    }
    checker.finish()
}

/// The model so far, and what one block must know of those before it.
struct BlockChecker<'a> {
    catalogue: Catalogue,
    bodies: Vec<Vec<Statement>>,
    /// The rules that `ORDER` lists.
    ordered_rules: Vec<RuleId>,
    ranges: Ranges,
    examples: ExampleSets,
    earlier_details: EarlierDetails,
    /// The facts that have statements after their declaration, which a fact may have only once.
    objects: foldhash::HashSet<(ContextId, Symbol)>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl BlockChecker<'_> {
    fn block(&mut self, block: &Block, environment: Environment) -> Checked<()> {
        match block {
            Block::Fact(declaration) => {
                let mut checker = DeclarationChecker {
                    catalogue: &mut self.catalogue,
                    environment,
                    earlier: &mut self.earlier_details,
                    ranges: &mut self.ranges,
                    diagnostics: self.diagnostics,
                };
                checker.declaration(declaration)?;
            }
            Block::Order(names) => {
                let rules = environment
                    .rules(&self.catalogue)
                    .with_suggestions(self.diagnostics);
                self.ordered_rules.extend(rules.ordered_rules(names)?);
            }
            Block::Rule(rule) => {
                // A rule that is in error keeps this empty body, so that later rules keep their numbers.
                let id = RuleId::new(self.bodies.len());
                self.bodies.push(Vec::new());
                self.bodies[id.index()] = self.rule_body(rule, id, environment)?;
            }
            Block::Context(_) | Block::Default(..) | Block::Verbs(_) => {}
        }
        Ok(())
    }

    fn rule_body(
        &mut self,
        rule: &tree::Rule,
        id: RuleId,
        environment: Environment,
    ) -> Checked<Vec<Statement>> {
        if let Some(name) = rule.name
            && rule.is_object
        {
            self.claim_object(name, environment.context)?;
        }
        let mut position = Position::start(id);
        let chain = self.catalogue.obligations.chains.get(&id);
        if chain.is_some_and(|chain| !chain.origins.is_empty()) {
            // The HENCE or LEST that leads to this rule has started its clock.
            position.clock = ClockStarted::Always;
        }
        let mut checker = StatementChecker {
            catalogue: &mut self.catalogue,
            environment,
            position,
            ranges: &mut self.ranges,
            diagnostics: self.diagnostics,
        };
        if let Some(header) = &rule.header {
            checker.header(header, id)?;
        }
        if rule.is_goal && !rule.kind.stands_alone() {
            return Err(Diagnostic::error(
                Code::RuleSetAsRule,
                rule.span,
                "a RULESET cannot be a goal",
            )
            .hint("CALL or APPLY it from a GOAL RULE"));
        }

        let body = checker.statements(&rule.body)?;
        if rule.kind == RuleKind::Example && !body.is_empty() {
            self.examples
                .add(rule, id, body, environment.expressions(&self.catalogue))
        } else {
            Ok(body)
        }
    }

    fn claim_object(&mut self, name: Name, context: ContextId) -> Checked<()> {
        if self.objects.insert((context, name.symbol)) {
            return Ok(());
        }
        Err(Diagnostic::error(
            Code::RuleRedeclared,
            name.span,
            "fact already has associated rule",
        )
        .hint("put all of the fact's statements after one of its declarations"))
    }

    fn finish(mut self) -> Model {
        Model {
            ranges: self.ranges.finish(&mut self.catalogue),
            firing_order: firing_order(self.ordered_rules, self.bodies.len()),
            catalogue: self.catalogue,
            bodies: self.bodies,
            example_sets: self.examples.finish(),
            cautions: Vec::new(),
        }
    }
}
