//! Compiles duties, and the rules that have them.

use super::bytecode::{Address, Judgment, Op};
use super::emit::Emitter;
use crate::check::model::{Expression, RuleId, Statement};
use crate::check::obligations::{Branch, Chain, Imposition, Sequel, local};
use crate::check::records::Binding;
use crate::source::Span;
use crate::syntax::tree::Standing;
use crate::value::Value;

/// Stands for a bound that a duty lacks, and for a chain in which no duty has arisen.
const NONE: Op = Op::Truth(false);

impl Emitter<'_> {
    /// A rule that has duties. It is entered in two ways. A `HENCE` or `LEST` applies it, with the
    /// [`local`] values as arguments. Or it is fired for one of its three facts, with no arguments; if
    /// it only arises from other rules, it then seeks their results, since running them decides its own.
    pub(super) fn chain(&mut self, chain: &Chain, body: impl FnOnce(&mut Self)) {
        self.emit(Op::LoadLocal(local::STANDING));
        let is_fired = self.emit(Op::JumpIfUncertain(0));
        let is_applied = self.emit(Op::Jump(0));
        self.land([is_fired]);
        self.emit(Op::Leave(0));
        if chain.origins.is_empty() {
            self.emit(Op::Standing(Standing::Fulfilled));
            self.emit(Op::StoreLocal(local::STANDING));
        } else {
            self.leave_to_origins(chain);
        }
        self.land([is_applied]);
        self.emit(Op::Leave(0));
        body(self);
        self.emit(Op::LoadLocal(local::STANDING));
        for &fact in &chain.facts {
            self.emit(Op::Conclude(fact));
        }
        self.emit(Op::Stop);
    }

    fn leave_to_origins(&mut self, chain: &Chain) {
        let chains = &self.catalogue.obligations.chains;
        let origins = chain.origins.iter().filter_map(|rule| chains.get(rule));
        for &fact in origins.filter_map(|origin| origin.facts.first()) {
            self.emit(Op::Load(fact));
        }
        self.emit(NONE);
        for &fact in &chain.facts {
            self.emit(Op::Conclude(fact));
        }
        self.emit(Op::Return);
    }

    /// Ends this part of the chain, for all the reasons that are on the stack.
    pub(super) fn end_chain(&mut self, standing: Op) {
        self.emit(standing);
        self.emit(Op::Settle);
    }

    /// Follows a guard that could have led to a duty. An uncertain guard makes the chain's end
    /// uncertain. A certain guard is a reason for there being no duty.
    pub(super) fn settle_guard(&mut self, uncertain_jumps: Vec<Address>) {
        self.end_chain(NONE);
        let end = self.emit(Op::Jump(0));
        self.land(uncertain_jumps);
        self.expression(Expression::Constant(Value::Uncertain));
        self.emit(Op::Settle);
        self.land([end]);
    }

    pub(super) fn duty(&mut self, imposition: Imposition, nesting: u32) {
        let duty = self.catalogue.obligations.duty(imposition.duty);
        let is_timed = imposition.opens.is_some() || imposition.deadline.is_some();
        self.emit(Op::Today);
        for bound in [imposition.opens, imposition.deadline] {
            match bound {
                Some(date) => self.expression(date),
                None => drop(self.emit(NONE)),
            }
        }
        self.emit(Op::HasOpened);
        let mut not_done = vec![self.emit(Op::JumpIfFalse(0))];
        self.expression(Expression::Fact(duty.act).negated_if(duty.is_negated));
        self.emit(Op::And);
        if is_timed || !matches!(duty.on_act, Branch::End(_)) {
            not_done.extend([Op::JumpIfFalse(0), Op::JumpIfUncertain(0)].map(|op| self.emit(op)));
            self.emit(Op::Load(duty.date));
            self.emit(Op::Merge);
        }
        self.land(not_done);
        let number = self.code.judgments.len();
        self.code.judgments.push(Judgment {
            duty: imposition.duty,
            branches: [0; 2],
        });
        self.emit(Op::Judge(number as u32));
        self.emit(Op::Settle);
        let mut exits = Vec::new();
        self.depth += 1;
        let branches = [duty.on_act, duty.on_expiry]
            .into_iter()
            .zip(imposition.next);
        for (index, (branch, next)) in branches.enumerate() {
            exits.push(self.emit(Op::Jump(0)));
            self.code.judgments[number].branches[index] = self.here();
            self.branch(branch, next, nesting + 1);
        }
        self.depth -= 1;
        self.land(exits);
        self.emit(Op::Leave(self.depth));
    }

    /// A `HENCE` or `LEST`. The date from which it runs is on top of the stack.
    fn branch(&mut self, branch: Branch, next: Option<Sequel>, nesting: u32) {
        match (branch, next) {
            (_, Some(Sequel::Duty(next))) => {
                let clock = local::clock(nesting);

                self.emit(Op::Copy(0));
                self.emit(Op::StoreLocal(clock));
                self.duty(*next, nesting);
            }
            (Branch::Rule(rule, default, span), next) => {
                self.follow(
                    rule,
                    match next {
                        Some(Sequel::Instance(binding)) => Some(binding),
                        _ => None,
                    },
                    span,
                );
                let has_ended = self.emit(Op::JumpIfFalse(0));
                let settle = self.emit(Op::Jump(0));
                self.land([has_ended]);
                self.emit(Op::Standing(default));
                self.emit(Op::Merge);
                self.land([settle]);
                self.emit(Op::Settle);
            }
            (Branch::End(standing), _) => self.end_chain(Op::Standing(standing)),
            (Branch::Duty(_), _) => {}
        }
    }

    /// Runs the rule that a branch names, and pushes where its chain ends.
    fn follow(&mut self, rule: RuleId, binding: Option<Binding>, span: Span) {
        if self.catalogue.obligations.chains.contains_key(&rule) {
            self.emit(NONE);
            self.emit(Op::Copy(1));
            self.apply(
                rule,
                2,
                binding.map(|binding| binding.instance),
                false,
                span,
            );
        } else {
            let call = Statement::Call {
                rule,
                returns: true,
                as_goal: false,
                span,
            };
            match binding {
                Some(binding) => self.statement_within(binding, call),
                None => self.statement(call),
            }
            self.emit(NONE);
        }
    }
}

impl Statement {
    /// Whether it starts the clock, imposes a duty or ends a chain.
    pub(super) fn bears_on_chain(&self) -> bool {
        self.holds(&mut |statement| {
            matches!(
                statement,
                Statement::Upon(_) | Statement::Duty(_) | Statement::End(_)
            )
        })
    }
}
