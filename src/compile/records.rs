//! Compiles loops over lists, `FOR`, rule sets and notes.

use super::bytecode::{Address, Application, Op};
use super::coverage::CoveragePoint;
use super::emit::{Emitter, add};
use crate::check::model::{Expression, FactId, RuleId, Statement};
use crate::check::records::{self, Aggregate, Binding, Gather, Header, Kinds, Loop};
use crate::source::Span;
use crate::value::{Fold, Value};

/// While a loop's body runs, the stack holds the list, the position in it, the result so far, the
/// item, and the scope to go back to.
const LOOP_OPERANDS: u32 = 5;

/// How a rule's header controls its top-level `IF`s. The number is a local that is set when one runs.
#[derive(Clone, Copy)]
pub(super) enum ControlOfIfs {
    None,
    /// `CYCLE` alone.
    Every(u32),
    First(u32),
}

/// The locals, loops and notes of the rule being compiled.
#[derive(Default)]
pub(super) struct Workspace {
    /// For each local, the hidden fact that names it. `None` if it has no name or its loop has ended.
    locals: Vec<Option<FactId>>,
    /// The kinds that a loop or a `FOR` has given another instance at this point.
    pub bound: Kinds,
    /// The kinds of the `FOR EACH` statements around this point, with `None` for a list of values.
    loops: Vec<Option<u8>>,
    notes: Vec<(FactId, Expression)>,
    /// The local that collects the guards that have failed so far. They are reasons for a later
    /// `STOP`, and for a later `IF` under `FIRST`.
    passed: Option<u32>,
}

impl Workspace {
    /// The first `reserved` locals have other uses.
    pub fn new(header: Option<&Header>, reserved: usize) -> Workspace {
        let named = header
            .iter()
            .flat_map(|header| &header.locals)
            .copied()
            .map(Some);
        Workspace {
            locals: named.chain(std::iter::repeat_n(None, reserved)).collect(),
            notes: header
                .map(|header| header.notes.clone())
                .unwrap_or_default(),
            ..Workspace::default()
        }
    }

    pub fn local(&self, fact: FactId) -> Option<u32> {
        let number = self.locals.iter().rposition(|&local| local == Some(fact))?;
        Some(number as u32)
    }

    fn add_local(&mut self, fact: Option<FactId>) -> u32 {
        add(&mut self.locals, fact)
    }

    /// Whether a loop around this point would assign a fact of these kinds more than once.
    pub fn repeats(&self, kinds: Kinds) -> bool {
        self.loops
            .iter()
            .any(|kind| kind.is_none_or(|kind| !kinds.has(kind)))
    }
}

impl Emitter<'_> {
    /// A rule's statements, under the control that its header asks for.
    pub(super) fn body(&mut self, header: Option<&Header>, body: Vec<Statement>, span: Span) {
        let (runs_first, cycles) =
            header.map_or((false, false), |header| (header.runs_first, header.cycles));
        if !runs_first && !cycles {
            return body.into_iter().for_each(|each| self.statement(each));
        }
        let has_run = self.workspace.add_local(None);
        let control = if runs_first {
            ControlOfIfs::First(has_run)
        } else {
            ControlOfIfs::Every(has_run)
        };
        let pass = |emitter: &mut Self| {
            emitter.set_flag(has_run, false);
            for statement in body {
                emitter.controlled(statement, control);
            }
        };
        if !cycles {
            return pass(self);
        }
        self.repetition(span, |emitter| {
            pass(emitter);
            emitter.emit(Op::LoadLocal(has_run));
            [emitter.emit(Op::JumpIfFalse(0)); 2]
        });
    }

    /// A top-level statement of a rule that is `FIRST` or `CYCLE`.
    fn controlled(&mut self, statement: Statement, control: ControlOfIfs) {
        if !matches!(statement, Statement::If { .. } | Statement::Once(_)) {
            return self.statement(statement);
        }
        let ControlOfIfs::First(has_run) = control else {
            return self.choice(statement, control);
        };
        // The conditions that have failed are reasons, as they are before an `ELSE`.
        self.emit(Op::LoadLocal(has_run));
        let is_over = self.emit(Op::JumpIfTrue(0));
        let passed = self.passed();
        self.emit(Op::LoadLocal(passed));
        self.depth += 2;
        self.choice(statement, control);
        self.depth -= 2;
        self.land([is_over]);
        self.emit(Op::Leave(self.depth));
    }

    /// An `IF`, perhaps after `ONCE`.
    pub(super) fn choice(&mut self, statement: Statement, control: ControlOfIfs) {
        let (has_run, remembers) = match control {
            ControlOfIfs::None => (None, false),
            ControlOfIfs::Every(has_run) => (Some(has_run), false),
            ControlOfIfs::First(has_run) => (Some(has_run), true),
        };
        let (statement, fired) = match statement {
            Statement::Once(inner) => (*inner, Some(self.workspace.add_local(None))),
            other => (other, None),
        };
        let remembers = remembers || statement.stops();
        let Statement::If { arms, otherwise } = statement else {
            return;
        };
        let is_spent = fired.map(|fired| {
            self.emit(Op::LoadLocal(fired));
            let jump = self.emit(Op::JumpIfTrue(0));
            self.emit(Op::Leave(self.depth));
            jump
        });
        let depth = self.depth;
        let mark = |emitter: &mut Self| {
            has_run
                .into_iter()
                .for_each(|flag| emitter.set_flag(flag, true));
            if let Some(fired) = fired {
                emitter.emit(Op::Truth(true));
                emitter.emit(Op::StoreLocal(fired));
            }
        };
        self.conditional(arms, otherwise, mark);
        if remembers {
            let passed = self.passed();
            self.emit(Op::Remember(passed));
        }
        self.land(is_spent);
        self.emit(Op::Leave(depth));
    }

    fn passed(&mut self) -> u32 {
        let number = self
            .workspace
            .passed
            .unwrap_or_else(|| self.workspace.add_local(None));
        *self.workspace.passed.insert(number)
    }

    fn set_flag(&mut self, flag: u32, value: bool) {
        self.emit(Op::Truth(value));
        self.emit(Op::BindLocal(flag));
        self.emit(Op::Leave(self.depth));
    }

    /// A `STOP` statement.
    pub(super) fn stop(&mut self, value: Option<Expression>) {
        // `STOP APPLY` hands the rule's frame over at the `APPLY`, and so never runs the `Stop` after it.
        let unreached = u32::from(matches!(value, Some(Expression::Apply(_))));
        self.leave_rule(value);
        let address = self.here() - 1 - unreached;
        if self.records_coverage {
            (self.code.coverage_points).push((address, CoveragePoint::Stop));
        }
    }

    /// Ends the rule, with a result if it has one.
    pub(super) fn leave_rule(&mut self, value: Option<Expression>) {
        let passed = self.passed();
        self.emit(Op::LoadLocal(passed));
        match value {
            Some(Expression::Apply(application)) => self.application(*application, true),
            Some(value) => self.expression(value),
            None => {}
        }
        self.emit(Op::Stop);
    }

    pub(super) fn application(&mut self, application: records::Application, is_transfer: bool) {
        let arguments = application.arguments.len() as u32;
        application
            .arguments
            .into_iter()
            .for_each(|argument| self.expression(argument));
        self.apply(
            application.rule,
            arguments,
            application.instance,
            is_transfer,
            application.span,
        );
    }

    /// Runs a rule on the values that are on top of the stack.
    pub(super) fn apply(
        &mut self,
        rule: RuleId,
        arguments: u32,
        instance: Option<Expression>,
        is_transfer: bool,
        span: Span,
    ) {
        let application = Application {
            rule,
            arguments,
            has_instance: instance.is_some(),
            is_transfer,
        };
        instance
            .into_iter()
            .for_each(|instance| self.expression(instance));
        let number = add(&mut self.code.applications, application);
        self.emit_at(Op::Apply(number), span);
    }

    /// Pushes what `inner` does with an instance in scope. Returns the jump that an uncertain instance
    /// takes, which is `if_uncertain`.
    pub(super) fn within(
        &mut self,
        binding: Binding,
        if_uncertain: Op,
        inner: impl FnOnce(&mut Self),
    ) -> Address {
        self.expression(binding.instance);
        let is_unknown = self.emit(if_uncertain);
        self.entered(Some(binding.kind), inner);
        is_unknown
    }

    fn entered(&mut self, kind: Option<u8>, inner: impl FnOnce(&mut Self)) {
        let bound = self.workspace.bound;
        self.workspace.bound |= self
            .catalogue
            .records
            .with_owners(kind.into_iter().collect());
        self.emit(Op::Enter(kind));
        inner(self);
        self.emit(Op::Exit);
        self.workspace.bound = bound;
    }

    pub(super) fn statement_within(&mut self, binding: Binding, statement: Statement) {
        let is_unknown = self.within(binding, Op::Guard(0), |emitter| {
            emitter.depth += 2;
            emitter.statement(statement);
            emitter.depth -= 2;
            emitter.emit(Op::Truth(true));
        });
        self.land([is_unknown]);
        self.emit(Op::Leave(self.depth));
    }

    /// Assigns the value that lies under `depth` operands, with each of `bindings` in scope.
    pub(super) fn assign_within(
        &mut self,
        mut bindings: std::vec::IntoIter<Binding>,
        depth: u32,
        assign: impl FnOnce(&mut Self),
    ) {
        let Some(binding) = bindings.next() else {
            self.emit(Op::Copy(depth));
            assign(self);
            self.emit(Op::Truth(true));
            return;
        };
        let assign: Box<dyn FnOnce(&mut Self)> = Box::new(assign);
        let is_unknown = self.within(binding, Op::Guard(0), |emitter| {
            emitter.assign_within(bindings, depth + 2, assign)
        });
        self.land([is_unknown]);
    }

    /// Works out the rule's notes, for the assignment that comes next.
    pub(super) fn annotate(&mut self) {
        if self.workspace.notes.is_empty() {
            return;
        }
        let (names, values): (Vec<FactId>, Vec<Expression>) =
            self.workspace.notes.iter().cloned().unzip();
        values.into_iter().for_each(|value| self.expression(value));
        let number = add(&mut self.code.notes, names);
        self.emit(Op::Annotate(number));
    }

    pub(super) fn for_each(&mut self, over: Loop, body: Statement, unsettled: Vec<FactId>) {
        let stops = body.stops();
        let is_in_chain = self.has_duties && body.bears_on_chain();
        let (hides, kind) = (self.hides_list(&over), over.kind);
        let turn = |emitter: &mut Self| {
            emitter.depth += LOOP_OPERANDS;
            emitter.workspace.loops.push(kind);
            emitter.statement(body);
            emitter.workspace.loops.pop();
            emitter.depth -= LOOP_OPERANDS;
            emitter.emit(Op::Truth(true));
        };
        let gather = |emitter: &mut Self| {
            emitter.emit(Op::Leave(emitter.depth + 3));
            Vec::new()
        };
        let is_unknown = self.each(over, hides, Op::Guard(0), Value::Uncertain, turn, gather);
        let is_unknown = self.skip_loop(
            is_unknown,
            if hides { kind } else { None },
            unsettled,
            stops,
        );
        if is_in_chain {
            self.settle_guard(vec![is_unknown]);
        } else {
            self.land([is_unknown]);
        }
        self.emit(Op::Leave(self.depth));
    }

    /// Emits what happens in place of a loop whose list is uncertain. `guard` jumps to that code, and the
    /// result is the jump out of it. `assigned` are the facts and locals that the loop's own statements set.
    fn skip_loop(
        &mut self,
        guard: Address,
        absent_kind: Option<u8>,
        assigned: Vec<FactId>,
        stops: bool,
    ) -> Address {
        let is_done = self.emit(Op::Jump(0));
        self.land([guard]);
        self.depth += 1;
        let written_points = self.code.coverage_points.len();
        let uncertain = || Expression::Constant(Value::Uncertain);
        for target in assigned {
            if self.workspace.local(target).is_some() {
                let value = uncertain();
                self.statement(Statement::Assign { target, value });
            } else if !self.catalogue.details(target).prerequisites.is_empty() {
                self.emit(Op::Introduce(target));
            }
        }
        self.emit(Op::SkipLoop { guard, absent_kind });
        if stops {
            self.stop(Some(uncertain()));
        }
        // The author did not write these steps, so no test need reach them.
        self.code.coverage_points.truncate(written_points);
        self.depth -= 1;
        let onward = self.emit(Op::Jump(0));
        self.land([is_done]);
        onward
    }

    pub(super) fn aggregate(&mut self, aggregate: Aggregate) {
        let Aggregate {
            over,
            gather,
            filter,
            value,
        } = aggregate;
        let (hides, span) = (self.hides_list(&over), over.span);
        let tests_items = matches!(
            gather,
            Gather::Any | Gather::All | Gather::Fold(Fold::Count)
        );
        let start = match &gather {
            Gather::Any => Value::Boolean(false),
            Gather::All => Value::Boolean(true),
            Gather::Fold(fold) => fold.start(),
        };
        let gather = |emitter: &mut Self| {
            let (op, is_decided) = match gather {
                Gather::Any => (Op::Or, Op::JumpIfTrue(0)),
                Gather::All => (Op::And, Op::JumpIfFalse(0)),
                Gather::Fold(fold) => (
                    Op::Fold(add(&mut emitter.code.folds, fold)),
                    Op::JumpIfUncertain(0),
                ),
            };
            emitter.emit_at(op, span);
            vec![emitter.emit(is_decided)]
        };
        let is_unknown = self.each(
            over,
            false,
            Op::JumpIfUncertain(0),
            start,
            |emitter| {
                emitter.filtered(filter, value);
                if tests_items {
                    emitter.cover_condition();
                }
            },
            gather,
        );
        self.emit_at(Op::EachEnd { hides }, span);
        self.land([is_unknown]);
    }

    /// Pushes what one item adds to an aggregate.
    fn filtered(&mut self, filter: Option<Expression>, value: Option<Expression>) {
        let push_value = |emitter: &mut Self, item_depth| match value {
            Some(value) => emitter.expression(value),
            None => drop(emitter.emit(Op::Copy(item_depth))),
        };
        let Some(filter) = filter else {
            return push_value(self, 1);
        };
        self.condition(filter);
        let is_unknown = self.emit(Op::JumpIfUncertain(0));
        let is_left_out = self.emit(Op::JumpIfFalse(0));
        push_value(self, 2);
        let is_in = self.emit(Op::Jump(0));
        self.land([is_left_out]);
        self.expression(Expression::Constant(Fold::nothing()));
        self.land([is_in]);
        self.emit(Op::Merge);
        self.land([is_unknown]);
    }

    /// `turn` pushes one value for each item, and `gather` takes it and returns any jumps that end
    /// the loop. Returns the jump that an uncertain list takes.
    fn each(
        &mut self,
        over: Loop,
        hides: bool,
        if_uncertain: Op,
        start: Value,
        turn: impl FnOnce(&mut Self),
        gather: impl FnOnce(&mut Self) -> Vec<Address>,
    ) -> Address {
        self.expression(over.list);
        let is_unknown = self.emit(if_uncertain);
        self.emit(Op::EachStart { hides });
        self.expression(Expression::Constant(start));
        let top = self.emit(Op::EachNext(0));
        let local = over.item.map(|item| self.workspace.add_local(Some(item)));
        if let Some(number) = local {
            self.emit(Op::BindLocal(number));
        }
        self.entered(over.kind, turn);
        local
            .into_iter()
            .for_each(|number| self.workspace.locals[number as usize] = None);
        let exits = gather(self);
        self.emit(Op::Jump(top));
        self.land(exits.into_iter().chain([top]));
        is_unknown
    }

    /// Whether to leave the list out of the reasons. "There are two children" adds nothing to what is
    /// said of each child. A list that rules make is a reason like any other fact.
    fn hides_list(&self, over: &Loop) -> bool {
        over.kind.is_some()
            && matches!(over.list, Expression::Fact(list) if !self.catalogue.details(list).is_assigned && self.workspace.local(list).is_none())
    }
}
