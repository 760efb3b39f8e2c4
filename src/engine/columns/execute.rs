//! Runs one routine. All jumps are forward, so one pass serves every row, whichever way it goes.

use super::assign::Firing;
use super::operand::{Operand, compare_integers};
use super::{Jumped, Mask, Role, Sweep, Table};
use crate::check::model::{FactId, RuleId};
use crate::compile::bytecode::{Address, Op, RoutineId};
use crate::syntax::tree::RuleKind;
use crate::value::{Fault, Value, random};

impl Sweep<'_> {
    /// Returns the rows in which a backward firing made its fact uncertain.
    pub(super) fn execute(
        &mut self,
        table: &mut Table,
        routine: RoutineId,
        role: Role,
        mut rows: Mask,
    ) -> Mask {
        let code = &self.world.program.code;
        let (base, outer_jumps) = (self.operands.len(), self.jumped.len());
        let mut firing = Firing::new(routine, role);
        let mut address = code.routine(routine).start;
        let mut is_deserted = rows.is_empty();
        loop {
            if let Some(jumped) = self.jumped[outer_jumps..].last()
                && (is_deserted || jumped.to == address)
            {
                (address, is_deserted) = (jumped.to, false);
                rows |= jumped.rows;
                self.truncate(jumped.operands);
                self.jumped.truncate(self.jumped.len() - 1);
            }
            let op = code.ops[address as usize];
            if is_deserted || matches!(op, Op::Return | Op::Ask(_)) {
                break;
            }
            let jumping = match (op, self.operands.last()) {
                (Op::Jump(to), _) => Some((to, rows)),
                (Op::JumpIfFalse(to), Some(top)) => Some((to, rows & top.falsity())),
                (Op::JumpIfTrue(to), Some(top)) => Some((to, rows & top.truth)),
                (Op::JumpIfUncertain(to), Some(top)) => Some((to, rows & top.uncertain)),
                _ => None,
            };
            if let Some((to, jumping)) = jumping {
                self.jump(outer_jumps, to, jumping);
                rows -= jumping;
                is_deserted = rows.is_empty();
            } else if let Op::Leave(depth) = op {
                self.truncate(base + depth as usize);
            } else if self.step(table, &mut firing, address, &rows) {
                rows &= self.live;
                is_deserted = rows.is_empty();
            }
            address += 1;
        }
        if let Role::Backward(_) = role {
            // Fired silently, the rule may have got as far as that assignment and asked nothing.
            self.unfit |= firing.assigned - self.live;
        }
        firing.doubtful
    }

    #[inline]
    fn jump(&mut self, outer_jumps: usize, to: Address, rows: Mask) {
        if rows.is_empty() {
            return;
        }
        let index = outer_jumps + self.jumped[outer_jumps..].partition_point(|other| other.to > to);
        match self.jumped.get_mut(index) {
            Some(other) if other.to == to => other.rows |= rows,
            _ => {
                let operands = self.operands.len();
                self.jumped.insert(index, Jumped { to, operands, rows });
            }
        }
    }

    /// Runs an instruction other than a jump, and tells whether it may have stopped any row.
    #[inline]
    fn step(
        &mut self,
        table: &mut Table,
        firing: &mut Firing,
        address: Address,
        rows: &Mask,
    ) -> bool {
        let world = self.world;
        let code = &world.program.code;
        let op = code.ops[address as usize];
        match op {
            Op::Constant(index) => self.push_constant(code.constants[index as usize].clone()),
            Op::Truth(truth) => self.push_constant(Value::Boolean(truth)),
            Op::Today => self.push_constant(world.clock.today()),
            Op::Now => self.push_constant(world.clock.now()),
            Op::Random(site) => self.push_constant(random(world.seed, site)),
            Op::Embed(_) if code.is_only_wording(address) => self.push_constant(Value::Uncertain),
            Op::Load(fact) => {
                let place = table.place(world.program, fact);
                let may_stop = self.require(table, firing, fact, place, rows);
                self.operands
                    .push(Operand::of_column(&table.columns[place], place));
                return may_stop;
            }
            Op::Determine(fact) => {
                let place = table.place(world.program, fact);
                self.require(table, firing, fact, place, rows);
                if firing.role == Role::Goal {
                    table.columns[place].reported |= *rows & self.live;
                }
                return true;
            }
            // Whether any other fact is known yet depends on what has fired silently.
            Op::Unknown(fact) if !self.plan.facts[fact.index()].is_concluded => {
                let place = table.place(world.program, fact);
                let column = &table.columns[place];
                let unknown = !column.known | column.uncertain;
                self.operands.push(Operand::truths(unknown, Mask::NONE));
            }
            Op::IsUncertain => {
                if let Some(top) = self.operands.last() {
                    self.replace(1, Operand::truths(top.uncertain, Mask::NONE));
                }
            }
            Op::Not => {
                if let Some(top) = self.operands.last_mut() {
                    top.truth = top.falsity();
                }
            }
            Op::And | Op::Or => {
                if let [.., left, right] = self.operands.as_mut_slice() {
                    left.connect(right, op == Op::Or, *rows);
                    self.operands.truncate(self.operands.len() - 1);
                }
            }
            Op::Binary(index) => return self.binary(table, index, *rows),
            Op::Unary(index) => {
                let unary = &code.unaries[index as usize];
                return self.unary(table, *rows, |value| unary.apply(value));
            }
            Op::Convert(index) => {
                let conversion = &code.conversions[index as usize];
                return self.unary(table, *rows, |value| conversion.apply(value, world.clock));
            }
            Op::Assign(fact) | Op::Accumulate(fact) => {
                self.assign(table, firing, fact, *rows);
                return true;
            }
            Op::Introduce(_) => {}
            Op::Say(text) | Op::Write(_, text) => {
                let embedded = code.texts[text as usize].embedded.len();
                self.truncate(self.operands.len().saturating_sub(embedded));
            }
            Op::Call {
                rule,
                returns: true,
                as_goal: false,
            } if firing.is_for_goal() && self.is_procedure(rule) => {
                let height = self.operands.len();
                self.run(table, rule.into(), Role::Procedure, *rows);
                self.truncate(height);
                return true;
            }
            _ => {
                self.give_up(*rows);
                return true;
            }
        }
        false
    }

    fn is_procedure(&self, rule: RuleId) -> bool {
        let kind = self.world.program.catalogue.rule(rule).kind;
        matches!(kind, RuleKind::Procedure | RuleKind::Document)
    }

    /// Seeks a fact where it is lacking, and tells whether that may have stopped any row.
    #[inline]
    fn require(
        &mut self,
        table: &mut Table,
        firing: &Firing,
        fact: FactId,
        place: usize,
        rows: &Mask,
    ) -> bool {
        let column = &table.columns[place];
        let lacking = *rows - column.known;
        if firing.is_past_seeking {
            let ops = self.world.program.code.ops_of(firing.routine);
            let is_own = ops.iter().any(|op| op.fact_written() == Some(fact));
            let sought = if is_own { lacking } else { *rows };
            self.give_up((sought & firing.assigned) - column.supplied);
        } else if lacking.is_empty() {
            return false;
        } else if firing.role == Role::Early {
            self.live -= lacking;
            return true;
        }
        self.seek(table, fact, lacking & self.live);
        true
    }

    fn push_constant(&mut self, value: Value) {
        self.operands.push(Operand::constant(value));
    }

    fn replace(&mut self, count: usize, result: Operand) {
        self.truncate(self.operands.len() - count);
        self.operands.push(result);
    }

    #[inline(never)]
    fn binary(&mut self, table: &Table, index: u32, rows: Mask) -> bool {
        let binary = &self.world.program.code.binaries[index as usize];
        let [.., left, right] = self.operands.as_slice() else {
            return false;
        };
        if let Some(result) = compare_integers(binary, [left, right], table, rows) {
            self.replace(2, result);
            return false;
        }
        let clock = self.world.clock;
        let (result, failed) = self.spares.compute(rows, |row| {
            binary.apply(&left.value(table, row), &right.value(table, row), clock)
        });
        self.replace(2, result);
        self.give_up(failed);
        true
    }

    #[inline(never)]
    fn unary(
        &mut self,
        table: &Table,
        rows: Mask,
        operation: impl Fn(&Value) -> Result<Value, Fault>,
    ) -> bool {
        let Some(top) = self.operands.last() else {
            return false;
        };
        let (result, failed) = self
            .spares
            .compute(rows, |row| operation(&top.value(table, row)));
        self.replace(1, result);
        self.give_up(failed);
        true
    }
}
