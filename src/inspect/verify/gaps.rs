//! What the analysis does not cover.

use super::cite;
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::source::abridge;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    Rule(RuleId),
    Fact(FactId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    Arithmetic,
    Call,
    Circle,
    Contested,
    Control,
    Examples,
    Fault,
    Instruction,
    Loop,
    NowOrRandom,
    Procedure,
    Reaction,
    ReadBack,
    Revised,
    Sets,
    Size,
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
        };
        let cause = match self {
            Gap::Arithmetic => "does arithmetic on facts, or compares one with another",
            Gap::Call => "calls another rule",
            Gap::Circle => "needs a fact that is still being worked out",
            Gap::Contested => {
                "has rules in conflict, and the order of questions may decide which prevails"
            }
            Gap::Control => "forgets or exits",
            Gap::Examples => "is decided by examples",
            Gap::Fault => "may stop with an error, such as division by zero",
            Gap::Instruction => "uses a part of the language that is not analysed",
            Gap::Loop => "has a loop",
            Gap::NowOrRandom => "depends on now or random",
            Gap::Procedure => "is a procedure or document",
            Gap::Reaction => "acts whenever the facts that it reads become known",
            Gap::ReadBack => "reads a conclusion of its own that may not stand yet",
            Gap::Revised => "reads a fact that the goal sets more than once",
            Gap::Sets => "involves a period or band that depends on the answers",
            Gap::Size => "has too many cases to analyse",
            Gap::Text => "builds text from facts",
            Gap::UnknownTest => "tests whether a fact is known yet",
            Gap::Volatile => "is set by a procedure, document, daemon or forward rule",
            Gap::Words => "has messages or a document, whose words are not compared",
        };
        format!("{subject} {cause}")
    }
}
