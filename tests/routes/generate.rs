//! Random programs, and random cases for them.
//!
//! Conclusions come in layers. A rule sets facts of one layer, and reads only lower layers and what it has
//! just set itself, so no fact depends on itself.

use crate::evaluate::Evaluator;
use crate::model::Expression::{Constant, Read};
use crate::model::Statement::{Assign, Call, Determine, ForEach, If};
use crate::model::{
    Aggregate, Expression, Fact, Facts, Model, Operator, Rule, Slot, Statement, Value,
};

const LAYERS: usize = 3;
/// The one fact that the goal may overwrite. It is the last of the top layer, so no rule reads it.
const OVERWRITTEN: Fact = Fact::Fee(2 * LAYERS - 1);
/// Each way of settling a case's unknowns is tried, so they must be few.
const MOST_UNKNOWNS: usize = 3;

/// What one person would say.
#[derive(Clone, Debug)]
pub struct Case {
    /// An answer for every fact, whether or not it will be asked.
    pub answers: Facts,
    /// Other answers, which the person gives first and then corrects.
    pub mistakes: Facts,
    /// Conclusions that routes which take givens are also tried with, whatever the rules say.
    pub overrides: Facts,
    /// Varies when to save, and what to forget first.
    pub choice: usize,
}

pub struct Generator {
    state: u64,
    model: Model,
}

fn binary(left: Expression, operator: Operator, right: Expression) -> Expression {
    Expression::Binary(Box::new(left), operator, Box::new(right))
}

fn is_money(fact: Fact) -> bool {
    fact.choices().contains(&Value::Dollars(0))
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        Generator {
            state: seed.wrapping_mul(0x9E37_79B9_7F4A_7C15),
            model: Model::default(),
        }
    }

    /// Knuth's linear congruential generator, so that a seed names the same program everywhere.
    fn below(&mut self, count: usize) -> usize {
        self.state = self
            .state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % count
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }

    pub fn model(&mut self) -> Model {
        let mut readable = vec![Fact::Limit, Fact::Claim, Fact::Permit, Fact::Country];
        readable.extend((0..2).map(Fact::Amount).chain((0..3).map(Fact::Condition)));
        // Plain programs are the ones that batch decides in columns.
        if !self.one_in(3) {
            self.add_extensions(&mut readable);
        }
        let mut general_rules = Vec::new();
        for layer in 0..LAYERS {
            let facts = [
                Fact::Fee(2 * layer),
                Fact::Test(layer),
                Fact::Fee(2 * layer + 1),
            ];
            for _ in 0..=self.below(3) {
                let body = self.exception(&facts, &readable);
                let rule = self.rule(body);
                self.model.rules.push(rule);
            }
            if !self.one_in(4) {
                let body = self.steps(&facts, &readable);
                general_rules.push(self.rule(body));
            }
            readable.extend(facts);
        }
        let mut rules = std::mem::take(&mut self.model.rules);
        self.shuffle(&mut rules);
        rules.extend(general_rules);
        if self.one_in(5) {
            self.shuffle(&mut rules);
        }
        self.model.rules = rules;
        self.model.goal = self.goal(&readable);
        self.model.facts.extend(readable);
        self.model.facts.sort();
        self.model.facts.dedup();
        self.model.clone()
    }

    fn add_extensions(&mut self, readable: &mut Vec<Fact>) {
        if !self.one_in(4) {
            self.model.extensions.push("records");
            self.model.facts.extend([
                Fact::Name,
                Fact::Price,
                Fact::Fragile,
                Fact::Postage,
                Fact::Load,
            ]);
            self.add_rules_about_parcels(readable);
            readable.extend([Fact::Parcels, Fact::Total]);
        }
        if self.one_in(2) {
            self.model.extensions.push("periods");
            self.model.facts.push(Fact::OrderDate);
            readable.push(Fact::Leave);
        }
        if self.one_in(2) {
            self.model.extensions.push("obligations");
            self.model.days_to_deliver = self.pick(&[7, 7, 100_000]);
            self.model
                .facts
                .extend([Fact::OrderDate, Fact::Delivered, Fact::DeliveryDate]);
            readable.extend([Fact::Fulfilled, Fact::Breached, Fact::Pending]);
        }
    }

    fn add_rules_about_parcels(&mut self, shared: &[Fact]) {
        let mut readable = [shared, &[Fact::Price, Fact::Fragile]].concat();
        for _ in 0..2 {
            let body = self.steps(&[Fact::Postage], &readable);
            let rule = self.rule(body);
            self.model.rules.push(rule);
        }
        readable.push(Fact::Postage);
        let sum = self.pick(&[Fact::Total, Fact::Load]);
        let addend = Read(self.pick(&[Fact::Price, Fact::Postage]));
        let mut step = Assign(sum, binary(Read(sum), Operator::Plus, addend));
        if self.one_in(2) {
            step = Call("Addition", vec![step]);
        }
        if self.one_in(2) {
            step = If(self.condition(&readable, 1), vec![step], Vec::new());
        }
        let mut body = vec![Assign(sum, self.dollars()), ForEach(vec![step])];
        if sum == Fact::Load {
            body.push(Assign(Fact::Total, Read(sum)));
        }
        let rule = self.rule(body);
        self.model.rules.push(rule);
    }

    fn goal(&mut self, readable: &[Fact]) -> Vec<Statement> {
        let mut results: Vec<Fact> = readable
            .iter()
            .copied()
            .filter(|it| it.is_conclusion())
            .collect();
        self.shuffle(&mut results);
        results.truncate(1 + self.below(6));
        if readable.contains(&Fact::Total) && !results.contains(&Fact::Total) && self.one_in(2) {
            results.push(Fact::Total);
        }
        let mut goal: Vec<Statement> = results.iter().copied().map(Determine).collect();
        if results.contains(&OVERWRITTEN) && !self.one_in(3) {
            let mut step = Assign(OVERWRITTEN, self.dollars());
            if self.one_in(2) {
                step = Call("Adjustment", vec![step]);
            }
            let below_top_layer = &readable[..readable.len() - 3];
            goal.push(If(
                self.condition(below_top_layer, 1),
                vec![step],
                Vec::new(),
            ));
        }
        self.shuffle(&mut goal);
        goal
    }

    fn rule(&mut self, body: Vec<Statement>) -> Rule {
        Rule {
            keyword: self.pick(&["RULE", "RULE", "BACKWARD"]),
            body,
        }
    }

    /// A rule for some of a layer's facts, which often has one guard around them all.
    fn exception(&mut self, layer: &[Fact], readable: &[Fact]) -> Vec<Statement> {
        let mut facts = layer.to_vec();
        for _ in 0..self.below(layer.len()) {
            facts.remove(self.below(facts.len()));
        }
        let then = self.steps(&facts, readable);
        if self.one_in(4) {
            return then;
        }
        let otherwise = if self.one_in(5) {
            self.steps(&facts[..1], readable)
        } else {
            Vec::new()
        };
        vec![If(self.condition(readable, 1), then, otherwise)]
    }

    fn steps(&mut self, facts: &[Fact], readable: &[Fact]) -> Vec<Statement> {
        let (mut steps, mut readable) = (Vec::new(), readable.to_vec());
        for &fact in facts {
            let assignment = self.assignment(fact, &readable);
            if self.one_in(4) {
                let otherwise = if self.one_in(2) {
                    self.assignment(fact, &readable)
                } else {
                    Vec::new()
                };
                steps.push(If(self.condition(&readable, 1), assignment, otherwise));
            } else {
                steps.extend(assignment);
                readable.push(fact);
            }
        }
        steps
    }

    /// Sets a fact, and may then revise it.
    fn assignment(&mut self, fact: Fact, readable: &[Fact]) -> Vec<Statement> {
        let mut steps = vec![Assign(fact, self.value_for(fact, readable))];
        if is_money(fact) && self.one_in(4) {
            let cap = self.amount(readable, 0);
            let is_over = binary(Read(fact), Operator::Greater, cap.clone());
            steps.push(If(is_over, vec![Assign(fact, cap)], Vec::new()));
        } else if self.one_in(8) {
            let revision = Assign(fact, self.value_for(fact, readable));
            steps.push(If(self.condition(readable, 0), vec![revision], Vec::new()));
        }
        steps
    }

    fn value_for(&mut self, fact: Fact, readable: &[Fact]) -> Expression {
        if is_money(fact) {
            self.amount(readable, 1)
        } else {
            self.condition(readable, 1)
        }
    }

    /// Favours the facts that became readable last, so that rules build on one another.
    fn fact(&mut self, readable: &[Fact], suits: impl Fn(Fact) -> bool) -> Fact {
        let suitable: Vec<Fact> = readable
            .iter()
            .copied()
            .filter(|&fact| suits(fact))
            .collect();
        if self.one_in(3) {
            suitable[suitable.len() - 1]
        } else {
            self.pick(&suitable)
        }
    }

    fn dollars(&mut self) -> Expression {
        Constant(Value::Dollars(self.below(50) as i64))
    }

    fn amount(&mut self, readable: &[Fact], depth: usize) -> Expression {
        let has_parcels = readable.contains(&Fact::Parcels);
        match self.below(8) {
            0 | 1 if depth > 0 => binary(
                self.amount(readable, depth - 1),
                Operator::Plus,
                self.amount(readable, 0),
            ),
            2 if depth > 0 && has_parcels => binary(
                self.amount(readable, 0),
                Operator::Cap,
                self.amount(readable, 0),
            ),
            3 if depth > 0 && has_parcels => {
                let aggregate = self.pick(&[Aggregate::Sum, Aggregate::Maximum]);
                Expression::Aggregate(
                    aggregate,
                    Box::new(Read(self.pick(&[Fact::Price, Fact::Postage]))),
                )
            }
            0 | 2 | 4 => self.dollars(),
            _ => Read(self.fact(readable, is_money)),
        }
    }

    fn condition(&mut self, readable: &[Fact], depth: usize) -> Expression {
        if depth > 0 && self.one_in(3) {
            let operator = self.pick(&[Operator::And, Operator::Or]);
            return binary(
                self.condition(readable, depth - 1),
                operator,
                self.condition(readable, 0),
            );
        }
        let fact = self.fact(readable, |_| true);
        let test = match fact {
            Fact::Country => binary(Read(fact), Operator::Equals, Constant(Value::Text("Peru"))),
            Fact::Leave if self.one_in(3) => {
                binary(Read(Fact::OrderDate), Operator::In, Read(fact))
            }
            Fact::Leave => binary(
                Expression::LeaveBetween(3, 12),
                Operator::Greater,
                Constant(Value::Count(self.pick(&[2, 4]))),
            ),
            Fact::Parcels => self.condition_on_parcels(),
            _ if is_money(fact) => binary(Read(fact), Operator::Greater, self.dollars()),
            _ => Read(fact),
        };
        if self.one_in(5) {
            Expression::Not(Box::new(test))
        } else {
            test
        }
    }

    fn condition_on_parcels(&mut self) -> Expression {
        let inner = self.condition(&[Fact::Price, Fact::Postage, Fact::Fragile], 1);
        let aggregate = self.pick(&[Aggregate::Any, Aggregate::All, Aggregate::Count]);
        let over_parcels = Expression::Aggregate(aggregate, Box::new(inner));
        if aggregate == Aggregate::Count {
            return binary(over_parcels, Operator::Greater, Constant(Value::Count(1)));
        }
        over_parcels
    }

    /// A case for the program that `model` made.
    pub fn case(&mut self) -> Case {
        let mut answers = self.certain_answers();
        for _ in 0..self.below(MOST_UNKNOWNS + 1) {
            self.make_one_unknown(&mut answers);
        }
        let mut mistakes = self.certain_answers();
        // A conclusion's answer is never corrected, so it must lose its effect once the rules decide that fact.
        for (slot, value) in &mut mistakes {
            if slot.0.is_conclusion() || self.one_in(3) {
                *value = answers[slot];
            }
        }
        self.make_one_unknown(&mut mistakes);
        keep_claim_in_range(&mut mistakes);
        let layer = self.below(LAYERS);
        let fact = self.pick(&[
            Fact::Fee(2 * layer),
            Fact::Test(layer),
            Fact::Fee(2 * layer + 1),
        ]);
        let value = if self.one_in(6) {
            Value::Uncertain
        } else {
            self.pick(&fact.choices())
        };
        Case {
            answers,
            mistakes,
            overrides: Facts::from([(Slot::shared(fact), value)]),
            choice: self.below(1000),
        }
    }

    fn certain_answers(&mut self) -> Facts {
        let mut answers = Facts::new();
        for slot in self.model.slots() {
            let choices = slot.0.choices();
            if slot.0 == Fact::Name {
                answers.insert(slot, Value::Uncertain);
            } else if !choices.is_empty() {
                answers.insert(slot, self.pick(&choices));
            }
        }
        keep_claim_in_range(&mut answers);
        answers
    }

    /// Chooses among the facts that the results need, since any other would make no difference.
    fn make_one_unknown(&mut self, answers: &mut Facts) {
        let no_givens = Facts::new();
        let mut evaluator = Evaluator::new(&self.model, answers, &no_givens);
        evaluator.results();
        let needed = Vec::from_iter(evaluator.asked);
        let parcels = Slot::shared(Fact::Parcels);
        if needed.contains(&parcels) && !self.one_in(3) {
            answers.insert(parcels, Value::Uncertain);
        } else if !needed.is_empty() {
            answers.insert(self.pick(&needed), Value::Uncertain);
        }
    }
}

pub fn is_claim_in_range(claim: Value, limit: Value) -> bool {
    claim == Value::Uncertain || limit == Value::Uncertain || claim <= limit
}

fn keep_claim_in_range(answers: &mut Facts) {
    let (claim, limit) = (
        Slot::shared(Fact::Claim),
        answers[&Slot::shared(Fact::Limit)],
    );
    if !is_claim_in_range(answers[&claim], limit) {
        answers.insert(claim, limit);
    }
}
