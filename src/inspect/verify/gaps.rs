//! What the analysis does not cover.

use super::cite;
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::source::abridge;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    Rule(RuleId),
    Fact(FactId),
    /// All the facts about a record kind.
    Kind(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    /// It stays first, as the least of a subject's gaps.
    Arithmetic,
    Apply,
    Call,
    Circle,
    Contested,
    Control,
    Cycle,
    Definition,
    Duties,
    Each,
    Error,
    Examples,
    Fault,
    First,
    For,
    InstanceFact,
    InstanceRule,
    Instruction,
    List,
    Locals,
    Loop,
    Notes,
    NowOrRandom,
    Once,
    Procedure,
    Reaction,
    ReadBack,
    Record,
    Revised,
    RuleSet,
    SetByDefinition,
    SetByInstances,
    SetByRuleSet,
    Sets,
    Size,
    Stop,
    Text,
    UnknownTest,
    Volatile,
    Words,
}

impl Gap {
    pub fn describe(self, program: &Compiled, subject: Subject) -> String {
        let subject = match subject {
            Subject::Rule(rule) => cite(program, rule),
            Subject::Fact(fact) => format!("'{}'", abridge(&program.qualified_fact_name(fact))),
            Subject::Kind(kind) => format!(
                "each fact about {}",
                abridge(program.catalogue.description_of_kind(kind))
            ),
        };
        let cause = match self {
            Gap::Arithmetic => "does arithmetic on facts, or compares one with another",
            Gap::Apply => "applies a rule set",
            Gap::Call => "calls another rule",
            Gap::Circle => "needs a fact that is still being worked out",
            Gap::Contested => {
                "has rules in conflict, and the order of questions may decide which prevails"
            }
            Gap::Control => "forgets or exits",
            Gap::Cycle => "repeats with CYCLE",
            Gap::Definition => "is made by a DEFINE",
            Gap::Duties => "has duties",
            Gap::Each => "goes through a list",
            Gap::Error => "may stop with ERROR",
            Gap::Examples => "is decided by examples",
            Gap::Fault => "may stop with an error, such as division by zero",
            Gap::First => "chooses with FIRST",
            Gap::For => "turns to an instance with FOR",
            Gap::InstanceFact => "has a value for each instance",
            Gap::InstanceRule => "runs for each instance of a record kind",
            Gap::Instruction => "uses a part of the language that is not analysed",
            Gap::List => "is a list",
            Gap::Locals => "has LOCAL values",
            Gap::Loop => "has a loop",
            Gap::Notes => "makes or reads a NOTE",
            Gap::NowOrRandom => "depends on now or random",
            Gap::Once => "has a ONCE",
            Gap::Procedure => "is a procedure or document",
            Gap::Reaction => "acts whenever the facts that it reads become known",
            Gap::ReadBack => "reads a conclusion of its own that may not stand yet",
            Gap::Record => "is a record",
            Gap::Revised => "reads a fact that the goal sets more than once",
            Gap::RuleSet => "is a rule set",
            Gap::SetByDefinition => "is set by a DEFINE",
            Gap::SetByInstances => "is set by a rule that runs for each instance",
            Gap::SetByRuleSet => "is set by a rule set",
            Gap::Sets => "involves a period or band that depends on the answers",
            Gap::Size => "has too many cases to analyse",
            Gap::Stop => "may end early with STOP",
            Gap::Text => "builds text from facts",
            Gap::UnknownTest => "tests whether a fact is known yet",
            Gap::Volatile => "is set by a procedure, document, daemon or forward rule",
            Gap::Words => "has messages or a document, whose words are not compared",
        };
        format!("{subject} {cause}")
    }
}
