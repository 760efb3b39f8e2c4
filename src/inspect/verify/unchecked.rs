//! The rules and facts that the analysis does not cover, and the cause that is reported for each.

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
pub(super) enum Cause {
    /// This must stay first: `list_unchecked` starts from it to find all of a subject's causes.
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

impl Cause {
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
            Cause::Arithmetic => "does arithmetic on facts, or compares one with another",
            Cause::Apply => "applies a rule set",
            Cause::Call => "calls another rule",
            Cause::Circle => "needs a fact that is still being worked out",
            Cause::Contested => {
                "has rules in conflict, and the order of questions may decide which prevails"
            }
            Cause::Control => "forgets or exits",
            Cause::Cycle => "repeats with CYCLE",
            Cause::Definition => "is made by a DEFINE",
            Cause::Duties => "has duties",
            Cause::Each => "goes through a list",
            Cause::Error => "may stop with ERROR",
            Cause::Examples => "is decided by examples",
            Cause::Fault => "may stop with an error, such as division by zero",
            Cause::First => "chooses with FIRST",
            Cause::For => "turns to an instance with FOR",
            Cause::InstanceFact => "has a value for each instance",
            Cause::InstanceRule => "runs for each instance of a record kind",
            Cause::Instruction => "uses a part of the language that is not analysed",
            Cause::List => "is a list",
            Cause::Locals => "has LOCAL values",
            Cause::Loop => "has a loop",
            Cause::Notes => "makes or reads a NOTE",
            Cause::NowOrRandom => "depends on now or random",
            Cause::Once => "has a ONCE",
            Cause::Procedure => "is a procedure or document",
            Cause::Reaction => "acts whenever the facts that it reads become known",
            Cause::ReadBack => "reads a conclusion of its own that may not stand yet",
            Cause::Record => "is a record",
            Cause::Revised => "reads a fact that the goal sets more than once",
            Cause::RuleSet => "is a rule set",
            Cause::SetByDefinition => "is set by a DEFINE",
            Cause::SetByInstances => "is set by a rule that runs for each instance",
            Cause::SetByRuleSet => "is set by a rule set",
            Cause::Sets => "involves a period or band that depends on the answers",
            Cause::Size => "has too many cases to analyse",
            Cause::Stop => "may end early with STOP",
            Cause::Text => "builds text from facts",
            Cause::UnknownTest => "tests whether a fact is known yet",
            Cause::Volatile => "is set by a procedure, document, daemon or forward rule",
            Cause::Words => "has messages or a document, whose words are not compared",
        };
        format!("{subject} {cause}")
    }
}
