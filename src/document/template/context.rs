//! What a template can see while it is being filled: the facts, the clock, and the first reason to
//! stop.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use minijinja::Value as Jinja;
use minijinja::value::Object;

use super::fact_value::{FactValue, UncertainFact, fault};
use super::{Facts, Stop};
use crate::value::{Clock, Instance};

#[derive(Debug)]
pub(super) struct FillContext {
    facts: Arc<dyn Facts>,
    pub clock: Clock,
    stop: Mutex<Option<Stop>>,
}

impl FillContext {
    pub fn new(facts: Arc<dyn Facts>, clock: Clock) -> FillContext {
        FillContext {
            facts,
            clock,
            stop: Mutex::new(None),
        }
    }

    fn lock_stop(&self) -> MutexGuard<'_, Option<Stop>> {
        self.stop.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Records a reason to stop, unless there is one already. MiniJinja's truth tests and
    /// comparisons cannot return an error, so the template may run on, and its output is then
    /// thrown away.
    pub fn stop(&self, stop: Stop) {
        self.lock_stop().get_or_insert(stop);
    }

    pub fn take_stop(&self) -> Option<Stop> {
        self.lock_stop().take()
    }

    /// Asks the source of facts, unless there is already a reason to stop. A template that is only
    /// running on must not cause any more questions.
    fn ask_facts<T>(&self, ask: impl FnOnce(&dyn Facts) -> Result<T, Stop>) -> Result<T, Stop> {
        let earlier = self.lock_stop().clone();
        earlier
            .map_or_else(|| ask(&*self.facts), Err)
            .inspect_err(|stop| self.stop(stop.clone()))
    }

    pub fn name_of(&self, instance: Instance) -> String {
        self.ask_facts(|facts| facts.call(instance))
            .unwrap_or_default()
    }

    pub fn look_up(self: &Arc<Self>, owner: Option<Instance>, name: &str) -> Option<Jinja> {
        Some(match self.ask_facts(|facts| facts.field(owner, name)) {
            Ok(field) => {
                let field = field?;
                let source = UncertainFact::new(owner, name, field.label);
                FactValue::present(field.value, field.format, &source, self)
            }
            Err(Stop::Fault(cause)) => fault(cause).into(),
            Err(_) => fault("a fact is needed").into(),
        })
    }
}

impl Object for FillContext {
    fn get_value(self: &Arc<Self>, key: &Jinja) -> Option<Jinja> {
        self.look_up(None, key.as_str()?)
    }
}
