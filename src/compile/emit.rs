//! Turns typed statements and expressions into instructions.

use super::assigned::Assigned;
use super::bytecode::{Address, Bytecode, Op, Routine, RoutineId};
use super::coverage::CoveragePoint;
use super::records::{ControlOfIfs, Workspace};
use super::traits::Traits;
use crate::check::model::{Catalogue, Expression, FactId, RuleId, Statement, Step, Text};
use crate::check::obligations::local;
use crate::check::records::Binding;
use crate::source::{Span, limits};
use crate::syntax::tree::{Connective, RuleKind};
use crate::value::{Kind, Value};

pub(super) struct Emitter<'a> {
    pub code: Bytecode,
    pub catalogue: &'a Catalogue,
    /// The guards and loop counters that are on the stack at this point.
    pub depth: u32,
    /// The rule being compiled, or `None` in a routine for a question or for examples.
    rule: Option<RuleId>,
    /// Whether the rule being compiled has duties.
    pub has_duties: bool,
    pub records_coverage: bool,
    pub workspace: Workspace,
    assigned: Assigned,
    random_count: u32,
}

impl<'a> Emitter<'a> {
    pub fn new(catalogue: &'a Catalogue) -> Emitter<'a> {
        Emitter {
            code: Bytecode::default(),
            catalogue,
            depth: 0,
            rule: None,
            has_duties: false,
            records_coverage: false,
            workspace: Workspace::default(),
            assigned: Assigned::default(),
            random_count: 0,
        }
    }

    pub fn finish(self) -> Bytecode {
        self.code
    }

    pub fn begin_routine(&mut self) -> RoutineId {
        self.rule = None;
        self.code.routines.push(Routine {
            start: self.here(),
            rank: 0,
            traits: Traits::default(),
        });
        RoutineId::new(self.code.routines.len() - 1)
    }

    pub fn rule(&mut self, rule: RuleId, body: Vec<Statement>) {
        self.begin_routine();
        self.rule = Some(rule);
        self.assigned.split_off(0).for_each(drop);
        let chain = self.catalogue.obligations.chains.get(&rule);
        self.has_duties = chain.is_some();
        let header = self.catalogue.records.headers.get(&rule);
        let reserved = chain.map_or(0, |_| local::clock(limits::NESTING as u32) + 1);
        self.workspace = Workspace::new(header, reserved as usize);
        let own = self.catalogue.rule(rule);
        let body = |emitter: &mut Self| emitter.body(header, body, own.span);
        if let Some(chain) = chain {
            return self.chain(chain, body);
        }
        body(self);
        match own.kind {
            RuleKind::Set => self.leave_rule(None),
            _ => drop(self.emit(Op::Return)),
        }
    }

    pub fn emit(&mut self, op: Op) -> Address {
        self.code.ops.push(op);
        let address = self.here() - 1;
        if !self.workspace.bound.is_empty() {
            self.note_if_distant(address);
        }
        address
    }

    fn note_if_distant(&mut self, address: Address) {
        let op = self.code.ops[address as usize];
        let fact = op.fact_read().or(op.fact_written());
        if fact.is_some_and(|fact| {
            self.catalogue
                .records
                .of_fact(fact)
                .meets(self.workspace.bound)
        }) {
            self.code.distant.insert(address);
        }
    }

    /// Pushes a fact by `op`, unless the name is that of a local value.
    fn load(&mut self, fact: FactId, op: fn(FactId) -> Op) {
        self.emit(self.workspace.local(fact).map_or(op(fact), Op::LoadLocal));
    }

    /// Marks the last instruction as one that rule tests should exercise.
    pub fn cover(&mut self, point: CoveragePoint) {
        if self.records_coverage {
            self.code.coverage_points.push((self.here() - 1, point));
        }
    }

    /// Marks the value just pushed as a condition, unless it is made of conditions that are marked already.
    pub fn cover_condition(&mut self) {
        if !self.records_coverage {
            return;
        }
        // The `Exit` of a `FOR` only passes a value on.
        let Some(index) = self.code.ops.iter().rposition(|op| *op != Op::Exit) else {
            return;
        };
        let (address, points) = (index as Address, &mut self.code.coverage_points);
        if points.last().is_none_or(|&(last, _)| last < address)
            && let Some(point) = CoveragePoint::of_tested(self.code.ops[index])
        {
            points.push((address, point));
        }
    }

    /// Pushes a value that is then tested.
    pub fn condition(&mut self, condition: Expression) {
        self.expression(condition);
        self.cover_condition();
    }

    /// Pushes a fact's value. A proposition is a condition that tests should decide both ways.
    fn read(&mut self, fact: FactId) {
        self.load(fact, Op::Load);
        if self.records_coverage
            && self.catalogue.kind(fact) == Kind::Boolean
            && !self.is_origin_of_chain(fact)
        {
            self.cover(CoveragePoint::Proposition(fact));
        }
    }

    /// Whether a fact is the result of a rule whose duties lead to the rule being compiled.
    fn is_origin_of_chain(&self, fact: FactId) -> bool {
        let chains = &self.catalogue.obligations.chains;
        self.has_duties
            && (self.rule.and_then(|rule| chains.get(&rule)))
                .zip(self.catalogue.chain_of(fact))
                .is_some_and(|(chain, other)| chain.origins.contains(&other))
    }

    pub fn emit_at(&mut self, op: Op, span: Span) {
        let address = self.emit(op);
        self.code.spans.push((address, span));
    }

    pub fn here(&self) -> Address {
        self.code.ops.len() as Address
    }

    /// Points these jumps, which were emitted with no address, at the next instruction.
    pub fn land(&mut self, jumps: impl IntoIterator<Item = Address>) {
        let here = self.here();
        for jump in jumps {
            let op = &mut self.code.ops[jump as usize];
            let jump_to = op.describe().jump_to;
            debug_assert!(jump_to.is_some(), "{op:?} is not a jump");
            if let Some(jump_to) = jump_to {
                *op = jump_to(here);
            }
        }
    }

    /// Changes the traits of the routine being compiled.
    fn set_traits(&mut self, set: impl FnOnce(&mut Traits)) {
        if let Some(routine) = self.code.routines.last_mut() {
            set(&mut routine.traits);
        }
    }

    pub fn statement(&mut self, statement: Statement) {
        match statement {
            Statement::Assign { target, value } => self.assignment(target, Vec::new(), value),
            Statement::AssignFor(parts) => self.assignment(parts.0, parts.1, parts.2),
            Statement::Discard(value) => {
                self.expression(value);
                self.emit(Op::Leave(self.depth));
            }
            Statement::ForEach(parts) => self.for_each(parts.0, parts.1, parts.2),
            Statement::Stop(value) => self.stop(value),
            Statement::Within(parts) => self.statement_within(parts.0, parts.1),
            Statement::Block(body) => body
                .into_iter()
                .for_each(|statement| self.statement(statement)),
            Statement::Call {
                rule,
                returns,
                as_goal,
                span,
            } => {
                self.set_traits(|traits| traits.acts |= !returns || as_goal);
                self.emit_at(
                    Op::Call {
                        rule,
                        returns,
                        as_goal,
                    },
                    span,
                );
            }
            Statement::Determine(fact) => {
                // A silent firing may have concluded it for an instance that has no name yet.
                if !self.catalogue.records.of_fact(fact).is_empty() {
                    self.emit(Op::Introduce(fact));
                }
                self.emit(Op::Determine(fact));
            }
            Statement::Duty(imposition) => self.duty(*imposition, 0),
            Statement::End(standing) => self.end_chain(Op::Standing(standing)),
            Statement::Upon(date) => {
                self.expression(date);
                self.emit(Op::StoreLocal(local::clock(0)));
            }
            Statement::Error(text, span) => {
                let text = self.text(text);
                self.emit_at(Op::Fail(text), span);
            }
            Statement::Exit { session_only } => {
                self.set_traits(|traits| traits.acts = true);
                self.emit(Op::Quit { session_only });
            }
            Statement::Forget(fact, span) => {
                self.set_traits(|traits| traits.acts = true);
                self.emit_at(fact.map_or(Op::ForgetAll, Op::Forget), span);
            }
            Statement::If { .. } | Statement::Once(_) => self.choice(statement, ControlOfIfs::None),
            Statement::Repeat { body, until, span } => self.repetition(span, |emitter| {
                emitter.statement(*body);
                emitter.condition(until);
                [emitter.emit(Op::Guard(0)), emitter.emit(Op::JumpIfTrue(0))]
            }),
            Statement::While { guard, body, span } => self.repetition(span, |emitter| {
                emitter.condition(guard);
                let exits = [emitter.emit(Op::Guard(0)), emitter.emit(Op::JumpIfFalse(0))];
                emitter.depth += 1;
                emitter.statement(*body);
                exits
            }),
            Statement::Say(text) => {
                self.set_traits(|traits| traits.acts = true);
                let text = self.text(text);
                self.emit(Op::Say(text));
            }
            Statement::Write(layout, text) => {
                self.set_traits(|traits| traits.writes = true);
                let text = self.text(text);
                self.emit(Op::Write(layout, text));
            }
        }
    }

    /// `bindings` are those of the target's `FOR`s.
    fn assignment(&mut self, target: FactId, bindings: Vec<Binding>, value: Expression) {
        if let Some(number) = self.workspace.local(target) {
            self.expression(value);
            self.emit(Op::StoreLocal(number));
            return;
        }
        let (is_worded, is_own) = (
            !self.catalogue.details(target).prerequisites.is_empty(),
            bindings.is_empty(),
        );
        if is_worded && is_own {
            self.emit(Op::Introduce(target));
        }
        let start = self.here();
        let constant = match &value {
            Expression::Constant(constant) => Some(constant.clone()),
            _ => None,
        };
        let kinds = self.catalogue.records.of_fact(target);
        let bound = std::mem::take(&mut self.workspace.bound);
        self.expression(value);
        // Reading the same fact of another instance is not reading the target. With `FOR` on the
        // target too, they may be the same instance.
        let is_last_value = |&(&op, address): &(&Op, Address)| {
            matches!(op, Op::Load(read) | Op::Embed(read) if read == target)
                && !(is_own && self.code.distant.contains(&address))
        };
        let accumulates = self.code.ops[start as usize..]
            .iter()
            .zip(start..)
            .any(|placed| is_last_value(&placed));
        self.workspace.bound = bound;
        if !bound.is_empty() {
            (start..self.here()).for_each(|address| self.note_if_distant(address));
        }
        let point = if constant.is_none() && self.catalogue.kind(target) == Kind::Boolean {
            CoveragePoint::Conclusion(target)
        } else {
            CoveragePoint::Assignment(target)
        };
        let revises =
            self.assigned.add((target, constant)) || accumulates || self.workspace.repeats(kinds);
        self.set_traits(|traits| {
            traits.accumulates |= accumulates;
            traits.revises |= revises;
        });
        let assign = |emitter: &mut Self| {
            if is_worded && !is_own {
                emitter.emit(Op::Introduce(target));
            }
            emitter.annotate();
            emitter.emit(if accumulates {
                Op::Accumulate(target)
            } else {
                Op::Assign(target)
            });
            emitter.cover(point);
        };
        if is_own {
            return assign(self);
        }
        self.assign_within(bindings.into_iter(), 0, assign);
        self.emit(Op::Leave(self.depth));
    }

    /// An `IF` with its `ELSE IF`s. Each guard stays on the stack, to be a reason for what the later
    /// arms conclude, and the caller drops them. `on_arm` emits the start of each arm.
    pub fn conditional(
        &mut self,
        arms: Vec<(Expression, Statement)>,
        otherwise: Option<Box<Statement>>,
        on_arm: impl Fn(&mut Self),
    ) {
        let depth = self.depth;
        let (mut exits, mut in_arms, before) = (Vec::new(), Vec::new(), self.assigned.len());
        let is_in_chain = self.has_duties
            && (arms.iter().map(|(_, body)| body))
                .chain(otherwise.as_deref())
                .any(Statement::bears_on_chain);
        let mut uncertain_jumps = Vec::new();
        for (guard, body) in arms {
            self.condition(guard);
            self.depth += 1;
            let if_uncertain = self.emit(Op::Guard(0));
            if is_in_chain {
                uncertain_jumps.push(if_uncertain);
            } else {
                exits.push(if_uncertain);
            }
            let next_arm = self.emit(Op::JumpIfFalse(0));
            on_arm(self);
            self.statement(body);
            exits.push(self.emit(Op::Jump(0)));
            self.land([next_arm]);
            in_arms.extend(self.assigned.split_off(before));
        }
        if let Some(body) = otherwise {
            self.statement(*body);
        }
        for assignment in in_arms {
            self.assigned.add(assignment);
        }
        self.land(exits);
        if is_in_chain {
            self.settle_guard(uncertain_jumps);
        }
        self.depth = depth;
    }

    /// A loop whose body `turn` emits. `turn` returns the jumps that leave the loop.
    pub fn repetition(&mut self, span: Span, turn: impl FnOnce(&mut Self) -> [Address; 2]) {
        let depth = self.depth;
        self.set_traits(|traits| traits.revises = true);
        let top = self.emit(Op::LoopStart) + 1;
        self.depth += 1;
        let exits = turn(self);
        self.emit(Op::Leave(depth + 1));
        self.emit_at(Op::LoopBack(top), span);
        self.land(exits);
        self.depth = depth;
        self.emit(Op::Leave(depth));
    }

    /// Pushes a text's embedded facts, and returns its number.
    fn text(&mut self, text: Text) -> u32 {
        text.embedded
            .iter()
            .for_each(|&fact| self.load(fact, Op::Embed));
        add(&mut self.code.texts, text)
    }

    pub fn expression(&mut self, expression: Expression) {
        let op = match expression {
            Expression::Constant(Value::Boolean(truth)) => Op::Truth(truth),
            Expression::Constant(value) => Op::Constant(add(&mut self.code.constants, value)),
            Expression::Today => Op::Today,
            Expression::Now => Op::Now,
            Expression::Random => {
                self.random_count += 1;
                Op::Random(self.random_count)
            }
            Expression::Fact(fact) => return self.read(fact),
            Expression::Aggregate(aggregate) => return self.aggregate(*aggregate),
            Expression::Apply(application) => return self.application(*application, false),
            Expression::Host(number) => Op::Host(number),
            Expression::Note { note, fact } => {
                self.read(fact);
                Op::ReadNote(note)
            }
            Expression::This(kind) => Op::This(kind),
            Expression::Within(parts) => {
                let (binding, value) = *parts;
                let is_unknown = self.within(binding, Op::JumpIfUncertain(0), |emitter| {
                    emitter.expression(value)
                });
                return self.land([is_unknown]);
            }
            Expression::Local(number) => Op::LoadLocal(number),
            Expression::Unknown(fact) => {
                self.emit(Op::Unknown(fact));
                return self.cover(CoveragePoint::Unknown(fact));
            }
            Expression::Join(text, span) => {
                let text = self.text(*text);
                return self.emit_at(Op::Join(text), span);
            }
            Expression::IsUncertain(operand) => {
                let tested = match *operand {
                    Expression::Fact(fact) => Some(fact),
                    _ => None,
                };
                self.expression(*operand);
                self.emit(Op::IsUncertain);
                return self.cover(CoveragePoint::IsUncertain(tested));
            }
            Expression::Not(operand) => {
                self.condition(*operand);
                Op::Not
            }
            Expression::Logic(first, rest) => return self.logic(*first, rest),
            Expression::Steps(first, steps) => {
                self.expression(*first);
                return steps
                    .into_iter()
                    .for_each(|(step, span)| self.step(step, span));
            }
        };
        self.emit(op);
    }

    fn logic(&mut self, first: Expression, rest: Vec<(Connective, Expression)>) {
        self.condition(first);
        let mut decided = Vec::with_capacity(rest.len());
        for (connective, operand) in rest {
            if connective.reads_all {
                self.land(decided.drain(..));
            } else {
                decided.push(self.emit(if connective.is_and {
                    Op::JumpIfFalse(0)
                } else {
                    Op::JumpIfTrue(0)
                }));
            }
            self.condition(operand);
            self.emit(if connective.is_and { Op::And } else { Op::Or });
        }
        self.land(decided);
    }

    fn step(&mut self, step: Step, span: Span) {
        let is_comparison = matches!(&step, Step::Binary(binary, _) if binary.gives_truth());
        let op = match step {
            Step::Binary(binary, right) => {
                self.expression(right);
                Op::Binary(add_once(&mut self.code.binaries, binary))
            }
            Step::Unary(unary) => Op::Unary(add_once(&mut self.code.unaries, unary)),
            Step::Convert(conversion) => {
                Op::Convert(add_once(&mut self.code.conversions, conversion))
            }
        };
        self.emit_at(op, span);
        if is_comparison {
            self.cover(CoveragePoint::Comparison);
        }
    }
}

/// Appends to a table, and returns the index for an instruction to hold.
pub(super) fn add<T>(table: &mut Vec<T>, item: T) -> u32 {
    table.push(item);
    table.len() as u32 - 1
}

/// Programs use the same few operations over and over, so the first few are worth searching.
fn add_once<T: PartialEq>(table: &mut Vec<T>, item: T) -> u32 {
    const SEARCHED: usize = 32;
    match table.iter().take(SEARCHED).position(|known| *known == item) {
        Some(index) => index as u32,
        None => add(table, item),
    }
}
