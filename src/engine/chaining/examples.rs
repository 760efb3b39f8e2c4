//! Reasoning from examples: follow the nearest, and distinguish the nearest that went another way.

use crate::check::model::FactId;
use crate::compile::bytecode::{Example, ExampleTable};
use crate::engine::machine::frames::Activation;
use crate::engine::{EntryId, Machine, Slot, Source, Trace, World};
use crate::value::Value;

/// How the situation compares with one example.
struct Comparison<'a> {
    example: &'a Example,
    /// For each attribute that the example states, in its order.
    findings: Vec<Finding>,
    outcome: Value,
    distance: f64,
}

struct Finding {
    attribute: usize,
    /// `None` if that is uncertain.
    agrees: Option<bool>,
    reasons: Vec<EntryId>,
}

/// For each attribute, the share of the examples that differ from the situation in it.
/// An example that leaves an attribute out agrees on it.
struct Spread(Vec<f64>);

impl Spread {
    fn new(table: &ExampleTable, comparisons: &[Comparison]) -> Spread {
        let mut differing = vec![0_u32; table.attributes.len()];
        let findings = comparisons
            .iter()
            .flat_map(|comparison| &comparison.findings);
        findings.for_each(|finding| {
            differing[finding.attribute] += u32::from(finding.agrees == Some(false))
        });
        Spread(
            differing
                .into_iter()
                .map(|count| f64::from(count) / comparisons.len() as f64)
                .collect(),
        )
    }

    fn variance(&self, attribute: usize) -> f64 {
        self.0[attribute] * (1.0 - self.0[attribute])
    }

    fn weight(&self, attribute: usize) -> f64 {
        let variance = self.variance(attribute);
        if variance > 0.0 {
            variance.recip()
        } else {
            0.0
        }
    }

    /// The facts behind the findings that agree, or differ: the significant ones if there are any.
    fn reasons(&self, comparison: &Comparison, agrees: Option<bool>) -> Vec<EntryId> {
        const COMMONPLACE: f64 = 0.75;
        let findings = comparison
            .findings
            .iter()
            .filter(|finding| finding.agrees == agrees);
        let share = |finding: &Finding| {
            if agrees == Some(false) {
                self.0[finding.attribute]
            } else {
                1.0 - self.0[finding.attribute]
            }
        };
        let any_significant = findings.clone().any(|finding| share(finding) < COMMONPLACE);
        let cited = findings.filter(|finding| !any_significant || share(finding) < COMMONPLACE);
        cited
            .flat_map(|finding| finding.reasons.iter().copied())
            .collect()
    }
}

impl Comparison<'_> {
    fn all(&self, agrees: Option<bool>) -> bool {
        self.findings.iter().all(|finding| finding.agrees == agrees)
    }

    fn differs(&self) -> bool {
        self.findings
            .iter()
            .any(|finding| finding.agrees == Some(false))
    }
}

/// The nearest example. Of those equally near, within rounding, the earliest.
fn nearest<'a, 'b>(
    candidates: impl Iterator<Item = &'a Comparison<'b>>,
) -> Option<&'a Comparison<'b>> {
    candidates.reduce(|best, next| {
        if next.distance < best.distance - 1e-9 {
            next
        } else {
            best
        }
    })
}

impl Machine {
    /// Settles the fact that the frame below seeks, which is the table's target or a verdict.
    pub(in crate::engine) fn weigh(
        &mut self,
        world: World,
        table: &ExampleTable,
        running: Activation,
    ) {
        let Some(sought) = self
            .stack
            .seek(running.root as usize - 1)
            .map(|seek| seek.slot)
        else {
            return;
        };
        let mut comparisons = self.compare(table, running);
        let spread = Spread::new(table, &comparisons);
        for (attribute, fact) in table.attributes.iter().enumerate() {
            fact.iter()
                .for_each(|&fact| self.trace(Trace::Variance(fact, spread.variance(attribute))));
        }
        for comparison in &mut comparisons {
            let differing = comparison
                .findings
                .iter()
                .filter(|finding| finding.agrees == Some(false));
            comparison.distance =
                differing.fold(0.0, |sum, finding| sum + spread.weight(finding.attribute));
            self.trace(Trace::Score(comparison.example.rule, comparison.distance));
        }
        let Some(followed) = nearest(comparisons.iter()) else {
            return;
        };
        let source = |by: &Comparison| Source::Rule {
            rule: by.example.rule,
            firing: running.routine,
            address: running.address,
        };
        let roster = self.store.roster.clone();
        let slot = |fact| roster.slot(&world.program.catalogue.records, running.scope, fact);
        let first_new = self.store.len();
        let (outcome, reasons) = self.verdicts(&comparisons, followed, &spread, source, slot);
        let otherwise = if outcome == Value::Uncertain {
            Value::Uncertain
        } else {
            Value::Boolean(false)
        };
        self.settle(
            sought,
            if sought.fact == table.target {
                outcome
            } else {
                otherwise
            },
            source(followed),
            &reasons,
        );
        for entry in (first_new..self.store.len()).rev() {
            self.push_reaction(self.store.entry(EntryId::new(entry)).slot, false, true);
        }
    }

    fn compare<'a>(&self, table: &'a ExampleTable, running: Activation) -> Vec<Comparison<'a>> {
        let mut operands = self.operands.above(running.operands);
        let comparisons = table.examples.iter().map(|example| {
            let mut findings: Vec<Finding> = Vec::new();
            for (&attribute, (value, reasons)) in example.conditions.iter().zip(operands.by_ref()) {
                let agrees = (*value != Value::Uncertain).then_some(*value == Value::Boolean(true));
                match findings
                    .iter_mut()
                    .find(|finding| finding.attribute == attribute)
                {
                    Some(earlier) if earlier.agrees == Some(false) || agrees == Some(true) => {}
                    Some(earlier) => {
                        *earlier = Finding {
                            attribute,
                            agrees,
                            reasons: reasons.to_vec(),
                        }
                    }
                    None => findings.push(Finding {
                        attribute,
                        agrees,
                        reasons: reasons.to_vec(),
                    }),
                }
            }
            let outcome = operands
                .next()
                .map_or(Value::Uncertain, |(value, _)| value.clone());
            Comparison {
                example,
                findings,
                outcome,
                distance: 0.0,
            }
        });
        comparisons.collect()
    }

    /// Concludes how the situation stands to the examples, and gives the outcome with its reasons.
    fn verdicts(
        &mut self,
        comparisons: &[Comparison],
        followed: &Comparison,
        spread: &Spread,
        source: impl Fn(&Comparison) -> Source,
        slot: impl Fn(FactId) -> Slot,
    ) -> (Value, Vec<EntryId>) {
        let verdicts = followed.example.verdicts;
        if followed.all(Some(true)) {
            let reasons = spread.reasons(followed, Some(true));
            return (
                followed.outcome.clone(),
                vec![self.settle(
                    slot(verdicts.on_all_fours),
                    Value::Boolean(true),
                    source(followed),
                    &reasons,
                )],
            );
        }
        // When nothing that is known tells it from a rival, following either would be a guess.
        let rivals = || {
            comparisons
                .iter()
                .filter(|other| !other.outcome.same_as(&followed.outcome))
        };
        let is_open = !followed.differs() && rivals().any(|rival| !rival.differs());
        if is_open || followed.all(None) {
            let findings = followed
                .findings
                .iter()
                .filter(|finding| finding.agrees.is_none());
            return (
                Value::Uncertain,
                findings
                    .flat_map(|finding| finding.reasons.iter().copied())
                    .collect(),
            );
        }
        let mut reasons = vec![self.settle(
            slot(verdicts.similar),
            Value::Boolean(true),
            source(followed),
            &spread.reasons(followed, Some(true)),
        )];
        if let Some(rival) = nearest(rivals()).filter(|rival| rival.differs()) {
            let source = source(rival);
            reasons.push(self.settle(
                slot(rival.example.verdicts.distinguished),
                Value::Boolean(true),
                source,
                &spread.reasons(rival, Some(false)),
            ));
        }
        (followed.outcome.clone(), reasons)
    }

    /// Gives a fact a value unless it has one.
    fn settle(&mut self, slot: Slot, value: Value, source: Source, read: &[EntryId]) -> EntryId {
        self.store.latest(slot).unwrap_or_else(|| {
            let reasons = self.scratch.gather(&self.store, slot, read).to_vec();
            self.conclude(slot, value, source, &reasons)
        })
    }
}
