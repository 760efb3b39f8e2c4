//! Goals by the names that saved facts give them.

use crate::check::model::RuleId;
use crate::compile::Compiled;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Goal {
    /// The rule's name, with its context in front.
    pub name: String,
    /// How many rules of that name come before it.
    pub namesakes: usize,
}

impl Goal {
    pub fn of(program: &Compiled, rule: RuleId) -> Goal {
        let name = program.full_title(rule);
        let earlier = program
            .rules_titled(&name)
            .take_while(|&other| other != rule);
        Goal {
            namesakes: earlier.count(),
            name,
        }
    }

    pub fn find(&self, program: &Compiled) -> Option<RuleId> {
        let rule = program.rules_titled(&self.name).nth(self.namesakes)?;
        program.catalogue.can_be_goal(rule).then_some(rule)
    }
}
