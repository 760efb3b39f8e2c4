//! The result of checking: the catalogue of numbered facts and rules, and the body of each rule.

use super::obligations::{Obligations, Part};
use super::records::Records;
use super::subjects::{Role, Subjects};
use crate::english::Lexicon;
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{AttachmentKind, RuleKind};
use crate::syntax::{Symbol, Symbols};
use crate::value::{Format, Kind, Type, Value};

pub(crate) use super::typed::{Expression, Statement, Step};

macro_rules! dense_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) struct $name(u32);

        impl $name {
            pub const fn new(index: usize) -> $name {
                $name(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use dense_id;

dense_id!(
    /// Facts are numbered in order of first appearance.
    FactId
);
dense_id!(
    /// Rules are numbered in order of declaration.
    RuleId
);
dense_id!(ContextId);
dense_id!(SubjectId);

impl ContextId {
    pub const SHARED: ContextId = ContextId(0);
}

#[derive(Debug)]
pub(crate) struct Model {
    pub catalogue: Catalogue,
    /// The statements of each rule in the catalogue.
    pub bodies: Vec<Vec<Statement>>,
    pub ranges: Vec<(FactId, Vec<Range>)>,
    pub example_sets: Vec<ExampleSet>,
    /// Every rule, in the order in which rules fire.
    pub firing_order: Vec<RuleId>,
    /// The warnings that only `-c` gives.
    pub cautions: Vec<Diagnostic>,
}

/// What a program's facts and rules are called and how they are put to a person.
#[derive(Debug)]
pub(crate) struct Catalogue {
    pub symbols: Symbols,
    pub lexicon: Lexicon,
    /// The name of each context. The shared context's is empty.
    pub contexts: Vec<String>,
    pub facts: Vec<Fact>,
    pub formats: Vec<Format>,
    pub rules: Vec<Rule>,
    pub subjects: Subjects,
    pub obligations: Obligations,
    pub records: Records,
}

impl Catalogue {
    pub fn fact(&self, fact: FactId) -> &Fact {
        &self.facts[fact.index()]
    }

    pub fn fact_ids(&self) -> impl Iterator<Item = FactId> + use<> {
        (0..self.facts.len()).map(FactId::new)
    }

    /// The facts that an author or a person can name.
    pub fn named_facts(&self) -> impl Iterator<Item = FactId> {
        self.fact_ids().filter(|&fact| !self.details(fact).hidden)
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }

    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId::new)
    }

    /// The rules that a consultation can start on.
    pub fn possible_goals(&self) -> impl Iterator<Item = RuleId> {
        self.rule_ids().filter(|&rule| self.can_be_goal(rule))
    }

    pub fn can_be_goal(&self, rule: RuleId) -> bool {
        self.rule(rule).kind.stands_alone() && self.records.of_rule(rule).is_empty()
    }

    /// The first `GOAL`, or else the first rule that can run on its own.
    pub fn default_goal(&self) -> Option<RuleId> {
        let first =
            |is_wanted: fn(&Rule) -> bool| self.rules.iter().position(is_wanted).map(RuleId::new);
        first(|rule| rule.is_goal).or_else(|| first(|rule| rule.kind.stands_alone()))
    }

    pub fn description_of_kind(&self, kind: u8) -> &str {
        let kind = self.records.kinds.get(usize::from(kind));
        kind.map_or("", |kind| &self.subjects.get(kind.subject).description)
    }

    pub fn format(&self, fact: FactId) -> &Format {
        &self.formats[self.fact(fact).format as usize]
    }

    pub fn type_of(&self, fact: FactId) -> Type {
        self.format(fact).ty()
    }

    pub fn kind(&self, fact: FactId) -> Kind {
        self.type_of(fact).kind
    }

    pub fn details(&self, fact: FactId) -> &Details {
        static NONE: Details = Details::new();
        self.fact(fact).details.as_deref().unwrap_or(&NONE)
    }

    /// A fact's name with its embedded facts marked.
    pub fn marked_name(&self, fact: FactId) -> &str {
        self.symbols.get(self.fact(fact).name)
    }

    pub fn fact_name(&self, fact: FactId) -> String {
        crate::syntax::wording::plain(self.marked_name(fact))
    }

    /// The clause of the fact's [`NarrowNegative`], if the program has no other wording for the fact.
    pub fn own_negative(&self, fact: FactId) -> Option<&str> {
        let negative = self.details(fact).narrow_negative.as_ref()?;
        negative.positive_at.is_none().then_some(&negative.clause)
    }

    /// Whether "yes" to the fact's question makes the fact false. A `PROMPT` is always about the
    /// positive.
    pub fn is_asked_in_negative(&self, fact: FactId) -> bool {
        self.own_negative(fact).is_some() && self.details(fact).prompt.is_none()
    }

    pub fn rule_name(&self, rule: RuleId) -> Option<&str> {
        self.rule(rule).name.map(|name| self.symbols.get(name))
    }
}

#[derive(Debug)]
pub(crate) struct Fact {
    /// For a proposition, its positive form.
    pub name: Symbol,
    /// Where the main verb starts in the name, if some spelling showed that.
    pub verb_at: Option<u32>,
    pub context: ContextId,
    /// An index into [`Catalogue::formats`].
    pub format: u32,
    pub first_seen: Span,
    pub details: Option<Box<Details>>,
}

impl Fact {
    pub fn details_mut(&mut self) -> &mut Details {
        self.details.get_or_insert_with(|| Box::new(Details::new()))
    }
}

/// The properties that most facts lack. They are boxed apart so that a plain [`Fact`] stays small.
#[derive(Debug)]
pub(crate) struct Details {
    pub declared: bool,
    pub system: bool,
    pub unreported: bool,
    /// The fact holds a rule's own value or a duty's history, and is never listed to a user.
    pub hidden: bool,
    pub part: Option<Part>,
    /// The fact is a record that `DEFINE` makes.
    pub is_defined: bool,
    /// Whether some statement assigns the fact. This is only worked out in a program that has record kinds.
    pub is_assigned: bool,
    /// Whether the fact is one of an example's [`Verdicts`]. This too needs record kinds.
    pub is_likeness: bool,
    /// A string whose choices include "yes" and "no", which is worded as a proposition.
    pub is_yes_or_no: bool,
    pub narrow_negative: Option<Box<NarrowNegative>>,
    pub alias: Option<String>,
    pub prompt: Option<Text>,
    pub info: Option<Text>,
    pub translations: Vec<(Selector, Text)>,
    pub explanations: Vec<(Selector, Text)>,
    pub attachments: Vec<Attachment>,
    /// The facts embedded in the name, in order.
    pub embedded: Vec<FactId>,
    pub related: Option<(SubjectId, Role)>,
    /// What must be found out before this fact can be put into words.
    pub prerequisites: Vec<Prerequisite>,
}

impl Details {
    const fn new() -> Details {
        Details {
            declared: false,
            system: false,
            unreported: false,
            hidden: false,
            part: None,
            is_defined: false,
            is_assigned: false,
            is_likeness: false,
            is_yes_or_no: false,
            narrow_negative: None,
            alias: None,
            prompt: None,
            info: None,
            translations: Vec::new(),
            explanations: Vec::new(),
            attachments: Vec::new(),
            embedded: Vec::new(),
            related: None,
            prerequisites: Vec::new(),
        }
    }
}

/// A spelling of a proposition whose "not" denies only part of it, as in "the tenant must not
/// sublet". It holds when the fact, which is named by its positive, is false.
#[derive(Debug)]
pub(crate) struct NarrowNegative {
    pub clause: String,
    pub span: Span,
    /// Where the program writes the positive as well, if it does.
    pub positive_at: Option<Span>,
}

/// A fact that must be found out before another can be put into words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Prerequisite {
    pub fact: FactId,
    /// The fact is skipped if either of these is uncertain or false: a thing is not asked its gender.
    pub given: [Option<FactId>; 2],
}

/// The values for which a translation or explanation is used.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Selector {
    Any,
    OutOfRange,
    Value(Value),
}

/// Marked text, and the fact that each outermost pair of marks stands for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Text {
    pub marked: String,
    pub embedded: Vec<FactId>,
}

#[derive(Debug)]
pub(crate) struct Attachment {
    pub kind: AttachmentKind,
    pub displayed: bool,
    /// For a report or document, the rule that makes it if that is not the goal.
    pub rule: Option<RuleId>,
    pub template: Option<TemplateFile>,
    pub description: Option<Text>,
}

#[derive(Debug)]
pub(crate) struct TemplateFile {
    pub path: String,
    /// DataLex templates are for the caller to fill. The others are Jinja2.
    pub is_datalex: bool,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub name: Option<Symbol>,
    pub kind: RuleKind,
    pub is_goal: bool,
    pub context: ContextId,
    pub span: Span,
}

/// From `low` to `high`, or the one value `low`.
#[derive(Debug)]
pub(crate) struct Range {
    pub low: Expression,
    pub high: Option<Expression>,
}

/// All the examples that conclude one fact.
#[derive(Debug)]
pub(crate) struct ExampleSet {
    pub target: FactId,
    pub examples: Vec<Example>,
}

#[derive(Debug)]
pub(crate) struct Example {
    pub rule: RuleId,
    pub conditions: Vec<Expression>,
    pub outcome: Expression,
    pub verdicts: Verdicts,
}

/// The facts that say how a situation compares with one example.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Verdicts {
    pub similar: FactId,
    pub on_all_fours: FactId,
    pub distinguished: FactId,
}

impl Verdicts {
    pub fn all(self) -> [FactId; 3] {
        [self.similar, self.on_all_fours, self.distinguished]
    }
}
