//! The facts of one filling, and the first reason that it met to stop.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use minijinja::Value as Jinja;
use minijinja::value::Object;

use super::quantity::{Doubt, Quantity, fault};
use super::{Facts, Stop};
use crate::value::{Clock, Instance};

#[derive(Debug)]
pub(super) struct Watch {
    facts: Arc<dyn Facts>,
    pub clock: Clock,
    stop: Mutex<Option<Stop>>,
}

impl Watch {
    pub fn new(facts: Arc<dyn Facts>, clock: Clock) -> Watch {
        Watch {
            facts,
            clock,
            stop: Mutex::new(None),
        }
    }

    fn noted(&self) -> MutexGuard<'_, Option<Stop>> {
        self.stop.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes a reason to stop. Testing and sorting cannot fail, so the filling may run on in vain.
    pub fn stop(&self, stop: Stop) {
        self.noted().get_or_insert(stop);
    }

    pub fn take_stop(&self) -> Option<Stop> {
        self.noted().take()
    }

    /// A filling that runs on in vain must not seek anything.
    fn consult<T>(&self, ask: impl FnOnce(&dyn Facts) -> Result<T, Stop>) -> Result<T, Stop> {
        let earlier = self.noted().clone();
        earlier
            .map_or_else(|| ask(&*self.facts), Err)
            .inspect_err(|stop| self.stop(stop.clone()))
    }

    pub fn name_of(&self, instance: Instance) -> String {
        self.consult(|facts| facts.call(instance))
            .unwrap_or_default()
    }

    pub fn look_up(self: &Arc<Self>, owner: Option<Instance>, name: &str) -> Option<Jinja> {
        Some(match self.consult(|facts| facts.field(owner, name)) {
            Ok(field) => {
                let field = field?;
                let source = Doubt::new(owner, name, field.label);
                Quantity::present(field.value, field.format, &source, self)
            }
            Err(Stop::Fault(cause)) => fault(cause).into(),
            Err(_) => fault("a fact is needed").into(),
        })
    }
}

impl Object for Watch {
    fn get_value(self: &Arc<Self>, key: &Jinja) -> Option<Jinja> {
        self.look_up(None, key.as_str()?)
    }
}
