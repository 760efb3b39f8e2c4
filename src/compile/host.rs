//! Functions that the host program offers to `APPLY`.

use std::fmt;
use std::sync::Arc;

use crate::source::clean;
use crate::value::{Fault, Kind, Value};

type Body = dyn Fn(&[Value]) -> Result<Value, String> + Send + Sync;

#[derive(Clone)]
pub(crate) struct Function {
    pub(super) name: String,
    pub(super) parameters: Vec<Kind>,
    pub(super) result: Kind,
    pub(super) body: Arc<Body>,
}

impl fmt::Debug for Function {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.name)
    }
}

impl Function {
    pub fn arity(&self) -> usize {
        self.parameters.len()
    }

    /// A rule set with the same name and types, by which uses of it are checked like any others.
    pub(super) fn as_rule_set(&self) -> String {
        let keyword = |kind: Kind| kind.name().to_uppercase();
        let parameters = self.parameters.iter().zip(1..);
        let parameters: String = parameters
            .map(|(&kind, place)| format!(" GIVEN {} value {place}", keyword(kind)))
            .collect();
        let name = clean(&self.name).replace('\\', "\\\\").replace('"', "\\\"");
        format!(
            "RULESET \"{name}\"{parameters} RETURNS {} PROVIDES STOP unknown\n",
            keyword(self.result)
        )
    }

    /// An uncertain argument gives an uncertain result, and the host's code is not run.
    pub fn call(&self, arguments: &[Value]) -> Result<Value, Fault> {
        if arguments.contains(&Value::Uncertain) {
            return Ok(Value::Uncertain);
        }
        let fault =
            |cause: &str| Fault::described(format!("{}: {}", clean(&self.name), clean(cause)));
        let result = (self.body)(arguments).map_err(|cause| fault(&cause))?;
        result
            .checked_as(self.result)
            .ok_or_else(|| fault(&format!("the result is not a valid {}", self.result.name())))
    }
}
