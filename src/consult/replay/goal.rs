//! Goals by the names that saved facts give them.

use crate::check::model::RuleId;
use crate::compile::Compiled;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Goal {
    /// With its context in front.
    pub name: String,
    /// How many rules of that name come before it.
    pub namesakes: usize,
}

impl Goal {
    pub fn of(program: &Compiled, rule: RuleId) -> Goal {
        let name = full_title(program, rule);
        let earlier = titled(program, &name).take_while(|&other| other != rule);
        Goal {
            namesakes: earlier.count(),
            name,
        }
    }

    pub fn find(&self, program: &Compiled) -> Option<RuleId> {
        let rule = titled(program, &self.name).nth(self.namesakes)?;
        program
            .catalogue
            .possible_goals()
            .find(|&goal| goal == rule)
    }
}

fn full_title(program: &Compiled, rule: RuleId) -> String {
    let context = program.catalogue.rule(rule).context;
    program.qualified(context, &program.rule_title(rule))
}

fn titled<'a>(program: &'a Compiled, title: &str) -> impl Iterator<Item = RuleId> + use<'a> {
    let title = title.to_lowercase();
    let rules = program.catalogue.rule_ids();
    rules.filter(move |&rule| full_title(program, rule).to_lowercase() == title)
}
