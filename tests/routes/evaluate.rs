//! What a program means, written from the docs and sharing nothing with the engine.
//!
//! Each fact is worked out alone, from just those statements that may set it. So the order in which facts are
//! sought cannot matter here, and it must not matter to `ys`.

use std::collections::BTreeSet;

use crate::model::Value::{Count, Day, Days, Dollars, Truth, Uncertain};
use crate::model::{
    Aggregate, Expression, Fact, Facts, Model, Operator, Rule, Slot, Statement, Value,
};

/// Something that happened in an evaluation, and that the generator must not stop producing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    ExceptionToRuleWithSeveralFacts,
    ReadOfFactThatAnotherRuleDecided,
    Revision,
    UncertainGuard,
    CertainAfterUncertain,
    ConcludedUncertain,
    ConclusionAsked,
    GivenAgainstRules,
    GoalOverwrites,
    UncertainLoop,
    UncertainLoopWithCall,
    UncertainLoopWithFor,
    Aggregate,
    RuleSet,
    Period,
    Duty,
}

impl Shape {
    pub const COUNT: usize = Shape::Duty as usize + 1;
}

pub struct Evaluator<'a> {
    model: &'a Model,
    /// What the person would say of each fact, if asked.
    answers: &'a Facts,
    givens: &'a Facts,
    found: Facts,
    /// The facts that were needed, and that neither a given nor a rule supplied.
    pub asked: BTreeSet<Slot>,
    pub shapes: BTreeSet<Shape>,
}

/// One rule, running for the sake of one fact.
struct Run<'a> {
    body: &'a [Statement],
    target: Slot,
    /// What the rule has made of the target so far.
    result: Option<Value>,
    /// Whether it has given a certain value. Later rules are then not tried, even if it revises that to uncertain.
    has_decided: bool,
    /// The place of the parcel that is in scope.
    parcel: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(model: &'a Model, answers: &'a Facts, givens: &'a Facts) -> Self {
        Evaluator {
            model,
            answers,
            givens,
            found: Facts::new(),
            asked: BTreeSet::new(),
            shapes: BTreeSet::new(),
        }
    }

    /// The value of each fact that the goal determines.
    pub fn results(&mut self) -> Facts {
        let results = self.model.results().into_iter();
        results.map(|slot| (slot, self.last_value(slot))).collect()
    }

    /// The goal, and what it calls, overwrite anything. No rule reads a fact that the goal sets.
    pub fn last_value(&mut self, slot: Slot) -> Value {
        let Some(value) = self.run(&self.model.goal, slot).result else {
            return self.value(slot);
        };
        if self.by_rules(slot).is_some_and(|other| other != value) {
            self.shapes.insert(Shape::GoalOverwrites);
        }
        value
    }

    fn value(&mut self, slot: Slot) -> Value {
        if let Some(&value) = self.found.get(&slot) {
            return value;
        }
        let value = match (self.givens.get(&slot), self.by_rules(slot)) {
            (Some(&given), concluded) => {
                self.note_if(
                    concluded.is_some_and(|value| value != given),
                    Shape::GivenAgainstRules,
                );
                given
            }
            (None, Some(concluded)) => concluded,
            (None, None) => {
                self.note_if(slot.0.is_conclusion(), Shape::ConclusionAsked);
                self.asked.insert(slot);
                self.answers[&slot]
            }
        };
        self.found.insert(slot, value);
        value
    }

    /// The result of the first rule to decide the fact, or else an uncertain value, or else nothing.
    pub fn by_rules(&mut self, slot: Slot) -> Option<Value> {
        if matches!(slot.0, Fact::Fulfilled | Fact::Breached | Fact::Pending) {
            return Some(
                self.state_of_duty()
                    .map_or(Uncertain, |state| Truth(state == slot.0)),
            );
        }
        let mut so_far = None;
        for (place, rule) in self.model.rules.iter().enumerate() {
            let run = self.run(&rule.body, slot);
            match run.result {
                None => {}
                Some(Uncertain) if !run.has_decided => so_far = Some(Uncertain),
                decided => {
                    self.note_if(
                        so_far.is_some() && decided != Some(Uncertain),
                        Shape::CertainAfterUncertain,
                    );
                    self.note_exception(slot, &self.model.rules[place + 1..]);
                    return decided;
                }
            }
        }
        self.note_if(so_far.is_some(), Shape::ConcludedUncertain);
        so_far
    }

    fn run<'b>(&mut self, body: &'b [Statement], target: Slot) -> Run<'b> {
        let mut run = Run {
            body,
            target,
            result: None,
            has_decided: false,
            parcel: target.1,
        };
        self.perform(body, &mut run);
        run
    }

    fn perform(&mut self, statements: &[Statement], run: &mut Run) {
        let target = run.target.0;
        for statement in statements.iter().filter(|it| it.may_set(target)) {
            match statement {
                Statement::Assign(_, expression) => {
                    let value = self.evaluate(expression, run);
                    self.note_if(run.result.is_some_and(|old| old != value), Shape::Revision);
                    run.result = Some(value);
                    run.has_decided |= value != Uncertain;
                }
                Statement::If(guard, then, otherwise) => match self.evaluate(guard, run) {
                    Truth(true) => self.perform(then, run),
                    Truth(false) => self.perform(otherwise, run),
                    _ => self.note_if(true, Shape::UncertainGuard),
                },
                Statement::ForEach(body) => self.perform_for_each(body, run),
                Statement::Call(_, body) => self.perform(body, run),
                Statement::Determine(_) => {}
            }
        }
    }

    fn perform_for_each(&mut self, body: &[Statement], run: &mut Run) {
        if let Count(length) = self.value(Slot::shared(Fact::Parcels)) {
            for parcel in 1..=length as usize {
                run.parcel = parcel;
                self.perform(body, run);
            }
            return;
        }
        run.result = Some(Uncertain);
        let mut parts = body.iter().flat_map(Statement::parts);
        self.shapes.insert(Shape::UncertainLoop);
        self.note_if(
            parts.any(|part| matches!(part, Statement::Call(..))),
            Shape::UncertainLoopWithCall,
        );
        self.note_if(run.target.0 == Fact::Load, Shape::UncertainLoopWithFor);
    }

    fn evaluate(&mut self, expression: &Expression, run: &Run) -> Value {
        match expression {
            Expression::Constant(value) => *value,
            Expression::Read(fact) if *fact == run.target.0 => run.result.unwrap(),
            Expression::Read(fact) => {
                let slot = Slot(*fact, if fact.is_of_parcel() { run.parcel } else { 0 });
                let value = self.value(slot);
                let is_outranked = run.body.iter().any(|it| it.may_set(*fact))
                    && self
                        .aside()
                        .run(run.body, slot)
                        .result
                        .is_some_and(|own| own != value);
                self.note_if(is_outranked, Shape::ReadOfFactThatAnotherRuleDecided);
                value
            }
            Expression::Not(inner) => match self.evaluate(inner, run) {
                Truth(truth) => Truth(!truth),
                _ => Uncertain,
            },
            Expression::Binary(left, operator, right) => {
                self.note_if(*operator == Operator::Cap, Shape::RuleSet);
                apply(
                    self.evaluate(left, run),
                    *operator,
                    self.evaluate(right, run),
                )
            }
            Expression::LeaveBetween(first, last) => {
                self.shapes.insert(Shape::Period);
                match self.value(Slot::shared(Fact::Leave)) {
                    Days(start, finish) => Count(
                        (*first..=*last)
                            .filter(|day| (start..=finish).contains(day))
                            .count() as i64,
                    ),
                    _ => Uncertain,
                }
            }
            Expression::Aggregate(aggregate, inner) => {
                self.shapes.insert(Shape::Aggregate);
                let Count(length) = self.value(Slot::shared(Fact::Parcels)) else {
                    return Uncertain;
                };
                let of_parcel = |parcel| self.evaluate(inner, &Run { parcel, ..*run });
                combine(*aggregate, (1..=length as usize).map(of_parcel).collect())
            }
        }
    }

    /// Which of the duty's three facts is true, unless that is uncertain.
    fn state_of_duty(&mut self) -> Option<Fact> {
        self.shapes.insert(Shape::Duty);
        let Day(start) = self.value(Slot::shared(Fact::OrderDate)) else {
            return None;
        };
        let deadline = start + self.model.days_to_deliver;
        let is_done = match self.value(Slot::shared(Fact::Delivered)) {
            Truth(true) => match self.value(Slot::shared(Fact::DeliveryDate)) {
                Day(day) => (start..=deadline).contains(&day),
                _ => return None,
            },
            Truth(false) => false,
            _ => return None,
        };
        // A deadline is either in June 2020 or centuries away.
        match (is_done, deadline) {
            (true, _) => Some(Fact::Fulfilled),
            (false, ..=30) => Some(Fact::Breached),
            (false, _) => Some(Fact::Pending),
        }
    }

    /// A copy, for working out what a rule would have given without counting that as needed.
    fn aside(&self) -> Evaluator<'a> {
        Evaluator {
            found: self.found.clone(),
            ..Evaluator::new(self.model, self.answers, self.givens)
        }
    }

    fn note_exception(&mut self, slot: Slot, later_rules: &[Rule]) {
        let sets = |rule: &Rule, fact: Fact| rule.body.iter().any(|it| it.may_set(fact));
        let sets_another = |rule: &Rule| {
            let mut determined = self.model.goal.iter();
            determined.any(|it| matches!(it, Statement::Determine(other) if *other != slot.0 && sets(rule, *other)))
        };
        let is_exception = later_rules
            .iter()
            .any(|rule| sets(rule, slot.0) && sets_another(rule));
        self.note_if(is_exception, Shape::ExceptionToRuleWithSeveralFacts);
    }

    fn note_if(&mut self, has_happened: bool, shape: Shape) {
        if has_happened {
            self.shapes.insert(shape);
        }
    }
}

fn apply(left: Value, operator: Operator, right: Value) -> Value {
    match (left, operator, right) {
        (Truth(false), Operator::And, _) | (_, Operator::And, Truth(false)) => Truth(false),
        (Truth(true), Operator::Or, _) | (_, Operator::Or, Truth(true)) => Truth(true),
        // The rule set's guard is uncertain, so it goes on to its last statement.
        (_, Operator::Cap, Uncertain) => left,
        (Uncertain, ..) | (.., Uncertain) => Uncertain,
        (_, Operator::And | Operator::Or, _) => left,
        (_, Operator::Cap, _) => left.min(right),
        (_, Operator::Greater, _) => Truth(left > right),
        (_, Operator::Equals, _) => Truth(left == right),
        (Dollars(left), Operator::Plus, Dollars(right)) => Dollars(left + right),
        (Day(day), Operator::In, Days(first, last)) => Truth((first..=last).contains(&day)),
        _ => panic!("no program has {left:?} {operator:?} {right:?}"),
    }
}

fn combine(aggregate: Aggregate, values: Vec<Value>) -> Value {
    let fold = |start, operator| {
        values
            .iter()
            .fold(start, |left, &right| apply(left, operator, right))
    };
    match aggregate {
        Aggregate::Any => fold(Truth(false), Operator::Or),
        Aggregate::All => fold(Truth(true), Operator::And),
        _ if values.contains(&Uncertain) => Uncertain,
        Aggregate::Sum => fold(Dollars(0), Operator::Plus),
        Aggregate::Maximum => values.into_iter().max().unwrap_or(Uncertain),
        Aggregate::Count => Count(values.iter().filter(|&&it| it == Truth(true)).count() as i64),
    }
}
