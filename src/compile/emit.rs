//! Turns typed statements and expressions into instructions.

use super::assigned::Assigned;

use super::bytecode::{Address, Application, Bytecode, Op, Routine, RoutineId};
use super::traits::Traits;
use crate::check::model::{Catalogue, Expression, FactId, RuleId, Statement, Step, Text};
use crate::check::obligations::local;
use crate::source::Span;
use crate::syntax::tree::Connective;
use crate::value::Value;

pub(super) struct Emitter<'a> {
    pub code: Bytecode,
    pub catalogue: &'a Catalogue,
    /// The guards and loop counters that are on the stack at this point.
    pub depth: u32,
    /// Whether the present rule has duties.
    has_duties: bool,
    assigned: Assigned,
    random_count: u32,
}

impl<'a> Emitter<'a> {
    pub fn new(catalogue: &'a Catalogue) -> Emitter<'a> {
        Emitter {
            code: Bytecode::default(),
            catalogue,
            depth: 0,
            has_duties: false,
            assigned: Assigned::default(),
            random_count: 0,
        }
    }

    pub fn finish(self) -> Bytecode {
        self.code
    }

    pub fn begin_routine(&mut self) -> RoutineId {
        self.code.routines.push(Routine {
            start: self.here(),
            rank: 0,
            traits: Traits::default(),
        });
        RoutineId::new(self.code.routines.len() - 1)
    }

    pub fn rule(&mut self, rule: RuleId, body: Vec<Statement>) {
        self.begin_routine();
        self.assigned.split_off(0).for_each(drop);
        let chain = self.catalogue.obligations.chains.get(&rule);
        self.has_duties = chain.is_some();
        if let Some(chain) = chain {
            return self.chain(chain, body);
        }
        body.into_iter()
            .for_each(|statement| self.statement(statement));
        self.emit(Op::Return);
    }

    pub fn emit(&mut self, op: Op) -> Address {
        self.code.ops.push(op);
        self.here() - 1
    }

    fn emit_at(&mut self, op: Op, span: Span) {
        let address = self.emit(op);
        self.code.spans.push((address, span));
    }

    pub fn here(&self) -> Address {
        self.code.ops.len() as Address
    }

    /// Points the jumps at the next instruction.
    pub fn land(&mut self, jumps: impl IntoIterator<Item = Address>) {
        let here = self.here();
        for jump in jumps {
            if let Op::Jump(to)
            | Op::JumpIfFalse(to)
            | Op::JumpIfTrue(to)
            | Op::JumpIfUncertain(to) = &mut self.code.ops[jump as usize]
            {
                *to = here;
            }
        }
    }

    fn note(&mut self, set: impl FnOnce(&mut Traits)) {
        if let Some(routine) = self.code.routines.last_mut() {
            set(&mut routine.traits);
        }
    }

    pub fn statement(&mut self, statement: Statement) {
        match statement {
            Statement::Assign { target, value } => self.assignment(target, value),
            Statement::Block(body) => body
                .into_iter()
                .for_each(|statement| self.statement(statement)),
            Statement::Call {
                rule,
                returns,
                as_goal,
                span,
            } => {
                self.note(|traits| traits.acts |= !returns || as_goal);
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
                self.note(|traits| traits.acts = true);
                self.emit(Op::Exit { session_only });
            }
            Statement::Forget(fact, span) => {
                self.note(|traits| traits.acts = true);
                self.emit_at(fact.map_or(Op::ForgetAll, Op::Forget), span);
            }
            Statement::If { arms, otherwise } => self.conditional(arms, otherwise),
            Statement::Repeat { body, until, span } => self.repetition(span, |emitter| {
                emitter.statement(*body);
                emitter.expression(until);
                [
                    emitter.emit(Op::JumpIfUncertain(0)),
                    emitter.emit(Op::JumpIfTrue(0)),
                ]
            }),
            Statement::While { guard, body, span } => self.repetition(span, |emitter| {
                emitter.expression(guard);
                let exits = [
                    emitter.emit(Op::JumpIfUncertain(0)),
                    emitter.emit(Op::JumpIfFalse(0)),
                ];
                emitter.depth += 1;
                emitter.statement(*body);
                exits
            }),
            Statement::Say(text) => {
                self.note(|traits| traits.acts = true);
                let text = self.text(text);
                self.emit(Op::Say(text));
            }
            Statement::Write(layout, text) => {
                self.note(|traits| traits.writes = true);
                let text = self.text(text);
                self.emit(Op::Write(layout, text));
            }
        }
    }

    fn assignment(&mut self, target: FactId, value: Expression) {
        if !self.catalogue.details(target).prerequisites.is_empty() {
            self.emit(Op::Introduce(target));
        }
        let start = self.here() as usize;
        let constant = match &value {
            Expression::Constant(constant) => Some(constant.clone()),
            _ => None,
        };
        self.expression(value);
        let accumulates = self.code.ops[start..]
            .iter()
            .any(|&op| op == Op::Load(target) || op == Op::Embed(target));
        let revises = self.assigned.add((target, constant)) || accumulates;
        self.note(|traits| {
            traits.accumulates |= accumulates;
            traits.revises |= revises;
        });
        self.emit(if accumulates {
            Op::Accumulate(target)
        } else {
            Op::Assign(target)
        });
    }

    fn conditional(
        &mut self,
        arms: Vec<(Expression, Statement)>,
        otherwise: Option<Box<Statement>>,
    ) {
        let depth = self.depth;
        let (mut exits, mut in_arms, before) = (Vec::new(), Vec::new(), self.assigned.len());
        let is_in_chain = self.has_duties
            && (arms.iter().map(|(_, body)| body))
                .chain(otherwise.as_deref())
                .any(Statement::bears_on_chain);
        let mut doubts = Vec::new();
        for (guard, body) in arms {
            self.expression(guard);
            self.depth += 1;
            let doubt = self.emit(Op::JumpIfUncertain(0));
            if is_in_chain { &mut doubts } else { &mut exits }.push(doubt);
            let next_arm = self.emit(Op::JumpIfFalse(0));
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
            self.settle_guard(doubts);
        }
        self.depth = depth;
        self.emit(Op::Leave(depth));
    }

    /// A loop around `turn`, which returns the jumps that leave it.
    fn repetition(&mut self, span: Span, turn: impl FnOnce(&mut Self) -> [Address; 2]) {
        let depth = self.depth;
        self.note(|traits| traits.revises = true);
        let top = self.emit(Op::LoopStart) + 1;
        self.depth += 1;
        let exits = turn(self);
        self.emit(Op::Leave(depth + 1));
        self.emit_at(Op::LoopBack(top), span);
        self.land(exits);
        self.depth = depth;
        self.emit(Op::Leave(depth));
    }

    /// Runs a rule on the values that are on top of the stack.
    pub fn apply(&mut self, rule: RuleId, arguments: u32, span: Span) {
        let number = add(&mut self.code.applications, Application { rule, arguments });
        self.emit_at(Op::Apply(number), span);
    }

    /// Pushes a text's embedded facts, and returns its number.
    fn text(&mut self, text: Text) -> u32 {
        self.code
            .ops
            .extend(text.embedded.iter().map(|&fact| Op::Embed(fact)));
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
            Expression::Fact(fact) => Op::Load(fact),
            Expression::Local(number) => Op::LoadLocal(number),
            Expression::Unknown(fact) => Op::Unknown(fact),
            Expression::Join(text, span) => {
                let text = self.text(*text);
                return self.emit_at(Op::Join(text), span);
            }
            Expression::IsUncertain(operand) => {
                self.expression(*operand);
                Op::IsUncertain
            }
            Expression::Not(operand) => {
                self.expression(*operand);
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
        self.expression(first);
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
            self.expression(operand);
            self.emit(if connective.is_and { Op::And } else { Op::Or });
        }
        self.land(decided);
    }

    fn step(&mut self, step: Step, span: Span) {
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
    }
}

fn add<T>(table: &mut Vec<T>, item: T) -> u32 {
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
