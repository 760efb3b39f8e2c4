//! Reasoning from examples: follow the nearest, and distinguish the nearest that went another way.
//!
//! An example's distance from the situation is the total weight of the attributes on which they differ.
//! An attribute weighs 1/variance across the examples, so a rare difference counts for more.

use super::forward::{self, Change};
use crate::check::model::FactId;
use crate::compile::bytecode::{Example, ExampleTable};
use crate::engine::machine::frames::Activation;
use crate::engine::machine::operands::Operands;
use crate::engine::{EntryId, Environment, Machine, Source, Trace};
use crate::value::Value;

/// How the situation compares with one example.
#[derive(Clone)]
struct Comparison<'a> {
    example: &'a Example,
    /// For each attribute that the example states, in its order.
    tests: Vec<AttributeTest>,
    outcome: Value,
    distance: f64,
}

#[derive(Clone)]
struct AttributeTest {
    /// If the condition is a lone proposition, the truth with which it agrees.
    truth: Option<bool>,
    attribute: usize,
    /// Whether the situation agrees with the example on the attribute. `None` if that is uncertain.
    agrees: Option<bool>,
    reasons: Vec<EntryId>,
}

/// For each attribute, the share of the examples that differ from the situation in it.
/// An example that leaves an attribute out agrees on it.
struct Spread(Vec<f64>);

impl Spread {
    fn new(table: &ExampleTable, comparisons: &[Comparison]) -> Spread {
        let mut differing = vec![0_u32; table.attributes.len()];
        let tests = comparisons.iter().flat_map(|comparison| &comparison.tests);
        tests.for_each(|test| differing[test.attribute] += u32::from(test.agrees == Some(false)));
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

    /// Gives each example its distance from the situation.
    fn measure(&self, comparisons: &mut [Comparison]) {
        for comparison in comparisons {
            let differing = (comparison.tests.iter()).filter(|test| test.agrees == Some(false));
            comparison.distance =
                differing.fold(0.0, |sum, test| sum + self.weight(test.attribute));
        }
    }

    /// The facts behind the tests that agree, or differ: the significant ones if there are any.
    fn reasons(&self, comparison: &Comparison, agrees: Option<bool>) -> Vec<EntryId> {
        const COMMONPLACE: f64 = 0.75;
        let tests = comparison.tests.iter().filter(|test| test.agrees == agrees);
        let share = |test: &AttributeTest| {
            if agrees == Some(false) {
                self.0[test.attribute]
            } else {
                1.0 - self.0[test.attribute]
            }
        };
        let any_significant = tests.clone().any(|test| share(test) < COMMONPLACE);
        let cited = tests.filter(|test| !any_significant || share(test) < COMMONPLACE);
        cited
            .flat_map(|test| test.reasons.iter().copied())
            .collect()
    }
}

impl Comparison<'_> {
    fn all(&self, agrees: Option<bool>) -> bool {
        self.tests.iter().all(|test| test.agrees == agrees)
    }

    fn differs(&self) -> bool {
        self.tests.iter().any(|test| test.agrees == Some(false))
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

/// The example to follow: the nearest, unless it differs on every attribute that it mentions.
fn followed<'a, 'b>(comparisons: &'a [Comparison<'b>]) -> Option<&'a Comparison<'b>> {
    nearest(
        comparisons
            .iter()
            .filter(|comparison| !(comparison.differs() && comparison.all(Some(false)))),
    )
}

/// The facts that bear on which example is followed: all that are certain, and each uncertain one that
/// could have led to another example.
fn deciding_reasons(table: &ExampleTable, comparisons: &[Comparison]) -> Vec<EntryId> {
    /// With more uncertain attributes than this, all are taken to matter.
    const MOST_TRIED: usize = 10;
    let tests = || comparisons.iter().flat_map(|comparison| &comparison.tests);
    let uncertain_tests = || tests().filter(|test| test.agrees.is_none());
    let mut uncertain: Vec<usize> = uncertain_tests().map(|test| test.attribute).collect();
    uncertain.sort_unstable();
    uncertain.dedup();
    if !uncertain.is_empty()
        && uncertain.len() <= MOST_TRIED
        && uncertain_tests().all(|test| test.truth.is_some())
    {
        let rule_of = |comparisons: &[Comparison]| followed(comparisons).map(|it| it.example.rule);
        // Each bit of `settlement` is the truth of one uncertain attribute.
        let rule_with = |settlement: usize| {
            let mut settled = comparisons.to_vec();
            for test in settled
                .iter_mut()
                .flat_map(|comparison| &mut comparison.tests)
            {
                if test.agrees.is_none()
                    && let Ok(bit) = uncertain.binary_search(&test.attribute)
                {
                    test.agrees = Some(test.truth == Some(settlement >> bit & 1 == 1));
                }
            }
            Spread::new(table, &settled).measure(&mut settled);
            rule_of(&settled)
        };
        let rules: Vec<_> = (0..1 << uncertain.len()).map(rule_with).collect();
        // If no settlement follows the present example, the uncertainty itself is what chose it.
        if rules.contains(&rule_of(comparisons)) {
            let matters =
                |bit: &usize| (0..rules.len()).any(|at| rules[at] != rules[at ^ (1 << bit)]);
            uncertain = (0..uncertain.len())
                .filter(matters)
                .map(|bit| uncertain[bit])
                .collect();
        }
    }
    let deciding =
        tests().filter(|test| test.agrees.is_some() || uncertain.contains(&test.attribute));
    deciding
        .flat_map(|test| test.reasons.iter().copied())
        .collect()
}

/// `Op::Weigh`: settles the fact that the frame below seeks, which is the table's target or a verdict.
pub(in crate::engine) fn weigh(
    machine: &mut Machine,
    env: Environment,
    table: &ExampleTable,
    running: Activation,
) {
    let Some(sought) = machine
        .stack
        .seek_below(&running)
        .map(|seek| seek.slot.fact)
    else {
        return;
    };
    let mut comparisons = compare(&machine.operands, table, &running);
    let spread = Spread::new(table, &comparisons);
    for (attribute, &fact) in table.attributes.iter().enumerate() {
        if let Some(fact) = fact {
            machine.trace(Trace::Variance(fact, spread.variance(attribute)));
        }
    }
    spread.measure(&mut comparisons);
    for comparison in &comparisons {
        machine.trace(Trace::Score(comparison.example.rule, comparison.distance));
    }
    let read = deciding_reasons(table, &comparisons);
    machine
        .branches
        .note(&running, &running, &machine.store, &read);
    let first_new = machine.store.len();
    let mut writer = VerdictWriter {
        machine,
        env,
        running,
    };
    let Some(followed) = followed(&comparisons) else {
        // The target is left to be asked, and no verdict holds.
        if sought != table.target
            && let Some(first) = comparisons.first()
        {
            let verdict = writer.settle(sought, Value::Boolean(false), first, &read);
            let slot = machine.store.entry(verdict).slot;
            forward::propagate(machine, slot, Change::New);
        }
        return;
    };
    let (outcome, reasons) = writer.verdicts(&comparisons, followed, &spread);
    // A verdict that is sought, and that was not among those just reached, is false.
    let value = if sought == table.target || outcome == Value::Uncertain {
        outcome
    } else {
        Value::Boolean(false)
    };
    writer.settle(sought, value, followed, &reasons);
    for entry in (first_new..machine.store.len()).rev() {
        let slot = machine.store.entry(EntryId::new(entry)).slot;
        forward::propagate(machine, slot, Change::New);
    }
}

/// Reads each example's conditions and outcome off the stack. If an example tests one attribute twice,
/// a difference outranks an uncertainty, which outranks an agreement.
fn compare<'a>(
    operands: &Operands,
    table: &'a ExampleTable,
    running: &Activation,
) -> Vec<Comparison<'a>> {
    let mut operands = operands.above(running.operands);
    let comparisons = table.examples.iter().map(|example| {
        let mut tests: Vec<AttributeTest> = Vec::new();
        let conditions = example.conditions.iter().zip(&example.truths);
        for ((&attribute, &truth), (value, reasons)) in conditions.zip(operands.by_ref()) {
            let agrees = (*value != Value::Uncertain).then_some(*value == Value::Boolean(true));
            match tests.iter_mut().find(|test| test.attribute == attribute) {
                Some(earlier) if earlier.agrees == Some(false) || agrees == Some(true) => {}
                Some(earlier) => {
                    *earlier = AttributeTest {
                        truth,
                        attribute,
                        agrees,
                        reasons: reasons.to_vec(),
                    }
                }
                None => tests.push(AttributeTest {
                    truth,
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
            tests,
            outcome,
            distance: 0.0,
        }
    });
    comparisons.collect()
}

/// Puts the conclusions of one weighing into the store.
struct VerdictWriter<'a> {
    machine: &'a mut Machine,
    env: Environment<'a>,
    running: Activation,
}

impl VerdictWriter<'_> {
    /// Concludes how the situation stands to the examples, and gives the outcome with its reasons.
    fn verdicts(
        &mut self,
        comparisons: &[Comparison],
        followed: &Comparison,
        spread: &Spread,
    ) -> (Value, Vec<EntryId>) {
        const TRUE: Value = Value::Boolean(true);
        let verdicts = followed.example.verdicts;
        let agreements = spread.reasons(followed, Some(true));
        if followed.all(Some(true)) {
            let verdict = self.settle(verdicts.on_all_fours, TRUE, followed, &agreements);
            return (followed.outcome.clone(), vec![verdict]);
        }
        // When nothing that is known tells it from a rival, following either would be a guess.
        let is_rival = |other: &&Comparison| !other.outcome.same_as(&followed.outcome);
        let rivals = || comparisons.iter().filter(is_rival);
        let is_open = !followed.differs() && rivals().any(|rival| !rival.differs());
        if is_open || followed.all(None) {
            let uncertain = (followed.tests.iter()).filter(|test| test.agrees.is_none());
            let reasons = uncertain.flat_map(|test| test.reasons.iter().copied());
            return (Value::Uncertain, reasons.collect());
        }
        let mut reasons = vec![self.settle(verdicts.similar, TRUE, followed, &agreements)];
        if let Some(rival) = nearest(rivals()).filter(|rival| rival.differs()) {
            let differences = spread.reasons(rival, Some(false));
            let distinguished = rival.example.verdicts.distinguished;
            reasons.push(self.settle(distinguished, TRUE, rival, &differences));
        }
        (followed.outcome.clone(), reasons)
    }

    /// Gives a fact a value on the authority of an example, unless the fact has a value already.
    fn settle(
        &mut self,
        fact: FactId,
        value: Value,
        authority: &Comparison,
        read: &[EntryId],
    ) -> EntryId {
        let (machine, running) = (&mut *self.machine, self.running);
        let slot = machine
            .store
            .slot(&self.env.program.catalogue, running.scope, fact);
        if let Some(entry) = machine.store.latest(slot) {
            return entry;
        }
        let source = Source::Rule {
            rule: authority.example.rule,
            firing: running.routine,
            address: running.address,
        };
        let reasons = machine
            .reason_list
            .gather(&machine.store, slot, read)
            .to_vec();
        machine.conclude(slot, value, source, &reasons)
    }
}
