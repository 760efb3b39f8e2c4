//! Making instances, going through lists of them, and firing a rule for each.

use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::Address;
use crate::engine::machine::frames::{Activation, Frame, Sweep};
use crate::engine::machine::interpreter::Flow;
use crate::engine::{Annex, Failure, Machine, Premise, Scope, Slot, Source, Step, World};
use crate::source::limits;
use crate::value::{Fold, List, Value};

impl Machine {
    #[inline]
    pub(in crate::engine) fn slot(&self, world: World, scope: Scope, fact: FactId) -> Slot {
        self.store.slot(&world.program.catalogue, scope, fact)
    }

    /// The part of `scope` that a rule runs in, unless the rule needs an instance that it lacks.
    #[inline]
    pub(in crate::engine) fn scope_for(
        &self,
        world: World,
        rule: RuleId,
        scope: Scope,
    ) -> Option<Scope> {
        let kinds = world.program.catalogue.records.of_rule(rule);
        if kinds.is_empty() {
            return Some(Scope::SHARED);
        }
        let roster = &self.store.roster;
        roster
            .kinds(scope)
            .covers(kinds)
            .then(|| roster.select(scope, kinds))
    }

    /// Takes a premise into the store. The length of a list, or true for a record, makes its instances.
    pub(in crate::engine) fn record_premise(
        &mut self,
        program: &Compiled,
        Premise { slot, value }: Premise,
    ) {
        let value = match program.catalogue.records.is_empty() {
            true => value,
            false => self.instances_for(program, slot, value),
        };
        self.store.record(slot, value, Source::Premise, &[]);
    }

    fn instances_for(&mut self, program: &Compiled, holder: Slot, value: Value) -> Value {
        let Some(kind) = program.catalogue.format(holder.fact).ty().record_kind() else {
            return value;
        };
        if matches!(value, Value::Integer(count) if self.store.instance_count() + count as usize > limits::INSTANCES)
        {
            self.has_too_many = true;
            return Value::Uncertain;
        }
        let mut make = |place| {
            let instance =
                self.store
                    .roster
                    .instance(&program.catalogue.records, kind, holder, place);
            self.store.admit(kind, instance);
            Value::Record(instance)
        };
        match value {
            Value::Boolean(true) => make(0),
            Value::Integer(count) => Value::List(List::new((1..=count as u32).map(make))),
            other => other,
        }
    }

    /// A record that no rule has given an instance has one of its own, with no question asked.
    pub(in crate::engine) fn make_record(&mut self, world: World, holder: Slot) -> Step {
        let value = self.instances_for(world.program, holder, Value::Boolean(true));
        let is_too_deep = |instance| {
            self.store.roster.origin(instance).depth as usize >= limits::INSTANCE_NESTING
        };
        if matches!(value, Value::Record(instance) if is_too_deep(instance)) {
            return Err(self.fail(world, Failure::NestedTooDeep));
        }
        self.conclude(holder, value, Source::Made, &[]);
        self.push_reaction(holder, false, true);
        Ok(())
    }

    /// The rule in a `DEFINE` that gives this slot its value.
    pub(in crate::engine) fn definition(&self, world: World, slot: Slot) -> Option<RuleId> {
        let definitions = &world.program.code.definitions;
        if definitions.is_empty() {
            return None;
        }
        let holder = self
            .store
            .roster
            .origin(self.store.roster.principal(slot.scope)?)
            .holder;
        definitions.get(&(slot.fact, holder.fact)).copied()
    }

    /// Brings the instance on top of the stack into scope, and pushes the scope that there was.
    pub(in crate::engine) fn enter_scope(&mut self, running: Activation) -> Scope {
        let scope = match *self.operands.top() {
            Value::Record(instance) => self.store.roster.bind(running.scope, instance),
            _ => running.scope,
        };
        self.operands
            .push(Value::Integer(running.scope.0.into()), None);
        scope
    }

    /// Undoes that, and leaves the value on top in place of the instance.
    pub(in crate::engine) fn exit_scope(&mut self) -> Scope {
        let scope = match *self.operands.peek(1) {
            Value::Integer(number) => Scope(number as u32),
            _ => Scope::SHARED,
        };
        self.operands.merge(3, self.operands.top().clone());
        scope
    }

    pub(in crate::engine) fn start_list(&mut self, hides: bool) {
        if let Value::List(list) = self.operands.top() {
            let list = list.indexed();
            self.steps += list.len() as u64 / 16;
            if hides && !list.is_empty() {
                self.operands.drop_last(1);
                self.operands.push(Value::Uncertain, None);
            }
            self.operands.replace(Value::List(list));
        }
        self.operands.push(Value::Integer(0), None);
    }

    pub(in crate::engine) fn next_item(&mut self, end: Address) -> Flow {
        let (Value::List(list), &Value::Integer(place)) =
            (self.operands.peek(2), self.operands.peek(1))
        else {
            return Flow::Jump(end);
        };
        let Some(item) = list.get(place as usize).cloned() else {
            return Flow::Jump(end);
        };
        self.operands.set(1, Value::Integer(place + 1));
        self.operands.push(item, None);
        Flow::Next
    }

    pub(in crate::engine) fn end_list(&mut self, hides: bool) {
        let result = match self.operands.top() {
            Value::List(_) => Value::Uncertain,
            gathered => gathered.clone(),
        };
        self.operands.merge(2, Value::Uncertain);
        self.operands
            .combine(result, !(hides && self.operands.has_reasons()), true);
    }

    pub(in crate::engine) fn fold(&mut self, world: World, fold: &Fold) -> Result<(), Failure> {
        let (so_far, next) = self.operands.top_two();
        let result = fold
            .add(so_far, next, world.clock)
            .map_err(Failure::Value)?;
        let is_certain = result != Value::Uncertain;
        self.operands.combine(result, is_certain, true);
        Ok(())
    }

    /// Replaces a fact's value with one of the notes that came with it.
    pub(in crate::engine) fn read_note(&mut self, note: FactId) {
        let annex = self
            .operands
            .last_reason()
            .and_then(|entry| self.store.annex(entry));
        let value = match annex {
            Some(Annex::Notes(notes)) => notes
                .iter()
                .find(|(name, _)| *name == note)
                .map(|(_, value)| value.clone()),
            _ => None,
        };
        self.operands.replace(value.unwrap_or(Value::Uncertain));
    }

    /// Fires a rule for the next choice of the instances that it needs and its trigger did not supply.
    pub(in crate::engine) fn sweep(&mut self, world: World) -> Step {
        let Some(Frame::Sweep(frame)) = self.stack.top_mut() else {
            return Ok(());
        };
        let Sweep {
            rule,
            scope: given,
            next,
        } = *frame;
        frame.next += 1;
        let (records, roster) = (&world.program.catalogue.records, &self.store.roster);
        let missing = records.of_rule(rule) - roster.kinds(given);
        let (mut scope, mut rest) = (given, next as usize);
        for kind in (missing - records.owners(missing)).iter() {
            let instances = self.store.instances(kind);
            let Some(&(instance, _)) = rest
                .checked_rem(instances.len())
                .map(|place| &instances[place])
            else {
                rest = usize::MAX;
                break;
            };
            (scope, rest) = (roster.bind(scope, instance), rest / instances.len());
        }
        let keeps_given = roster
            .members(given)
            .iter()
            .all(|member| roster.members(scope).contains(member));
        match self.scope_for(world, rule, scope) {
            _ if rest > 0 => self.stack.pop(),
            Some(scope) if keeps_given => self.fire_silently(world, rule, scope),
            _ => {}
        }
        Ok(())
    }
}
