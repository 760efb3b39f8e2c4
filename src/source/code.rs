//! The kinds of fault that a diagnostic can report.
//!
//! Programs tell faults apart by code, so that a message's words are free to change. A code's name
//! never changes. `docs/messages.md` lists the codes, and a test keeps that list complete.

use std::fmt;

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// The kind of fault that a [`Diagnostic`](super::Diagnostic) reports.
        #[non_exhaustive]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($(#[$doc])* $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            /// The name that is the same in every release, such as `missing-then`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }
        }
    };
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

codes! {
    // Files
    /// A file or folder is missing or unreadable.
    CannotOpen = "cannot-open",
    /// A file or stream cannot be written.
    CannotWrite = "cannot-write",
    /// A file's bytes are not text in a known encoding.
    NotText = "not-text",
    /// A program has too many bytes or files.
    ProgramTooLarge = "program-too-large",
    /// A program has no rule that can run.
    NoRules = "no-rules",
    /// Nothing follows `INCLUDE`.
    MissingIncludeFile = "missing-include-file",
    /// An `INCLUDE` names a URL.
    IncludeUrl = "include-url",
    /// A file includes itself.
    IncludeCycle = "include-cycle",
    /// `USING` names something that is not an extension.
    UnknownExtension = "unknown-extension",
    /// Nothing follows `USING`.
    MissingExtension = "missing-extension",
    /// Statements, expressions, comments, brackets or included files pass their limit of nesting.
    NestedTooDeep = "nested-too-deep",
    /// A name, a `CASE` or the number of record kinds passes its limit.
    LimitExceeded = "limit-exceeded",

    // Syntax
    /// A `/*` has no `*/`.
    UnclosedComment = "unclosed-comment",
    /// A string has no closing quote.
    UnclosedQuote = "unclosed-quote",
    /// Words stand outside any rule or declaration.
    ExpectedBlockStart = "expected-block-start",
    /// `GOAL`, `LISTED` or `UNLISTED` has no rule after it.
    ExpectedRule = "expected-rule",
    /// A heading lacks `PROVIDES`.
    MissingProvides = "missing-provides",
    /// A condition lacks `THEN`.
    MissingThen = "missing-then",
    /// A loop lacks `DO`.
    MissingDo = "missing-do",
    /// A `REPEAT` lacks `UNTIL`.
    MissingUntil = "missing-until",
    /// A `BEGIN` lacks `END`.
    MissingEnd = "missing-end",
    /// Some other keyword is absent. The message names it.
    MissingKeyword = "missing-keyword",
    /// The name of a fact is left out, or a value stands in its place.
    MissingFactName = "missing-fact-name",
    /// The name of a rule, context, note or file is left out.
    MissingName = "missing-name",
    /// The text or value after a keyword is left out.
    MissingText = "missing-text",
    /// The name of a unit or style is left out.
    MissingUnitOrStyle = "missing-unit-or-style",
    /// A type or record kind is left out.
    MissingType = "missing-type",
    /// An expression lacks a fact or value.
    MissingFactor = "missing-factor",
    /// No statement can start here.
    BadStatement = "bad-statement",
    /// No conclusion follows `AND`.
    BadMultiAssignment = "bad-multi-assignment",
    /// A `WHEN` has no `CASE`.
    WhenOutsideCase = "when-outside-case",
    /// A `WHEN` follows `DEFAULT`.
    DefaultNotLast = "default-not-last",
    /// `LEVEL` has no number from 1 to 7.
    BadLevel = "bad-level",
    /// A keyword inside a name starts a declaration.
    KeywordEndsName = "keyword-ends-name",
    /// A DataLex declaration has swallowed part of a rule.
    SkippedText = "skipped-text",
    /// A conclusion on a new line lacks `ASSERT`.
    MissingAssert = "missing-assert",
    /// Two statements have run together.
    BlankLineInName = "blank-line-in-name",
    /// `-p` cannot lay a file out safely.
    LayoutChangesMeaning = "layout-changes-meaning",

    // Declarations and names
    /// A proposition is declared in the negative.
    NegativeDeclaration = "negative-declaration",
    /// A context declares a name that the shared context has.
    HidesSharedFact = "hides-shared-fact",
    /// The context after `FROM` has no such fact.
    NotInOtherContext = "not-in-other-context",
    /// A named subject has a translation or a range.
    SubjectWithTranslation = "subject-with-translation",
    /// `DECLARE` is not followed by a named subject.
    ExpectedSubject = "expected-subject",
    /// A fact has two aliases, or two facts share one.
    AliasRedeclared = "alias-redeclared",
    /// A fact has two styles.
    StyleRedeclared = "style-redeclared",
    /// A fact has two types.
    TypeRedeclared = "type-redeclared",
    /// A fact has two units.
    UnitRedeclared = "unit-redeclared",
    /// Two declarations of one fact both have statements.
    RuleRedeclared = "rule-redeclared",
    /// One name is used as a proposition and as a value.
    PropositionAndValue = "proposition-and-value",
    /// A unit or time zone is not known.
    UnknownUnit = "unknown-unit",
    /// A currency is not known.
    UnknownCurrency = "unknown-currency",
    /// A style is not known.
    UnknownStyle = "unknown-style",
    /// An entry of `VERBS` is malformed.
    BadVerb = "bad-verb",
    /// A `RANGE` is on a record or a list.
    BadRange = "bad-range",
    /// A `RANGE` starts above its end.
    EmptyRange = "empty-range",
    /// A string after `RANGE` lacks its quotes.
    UnquotedChoice = "unquoted-choice",
    /// No rule has this name.
    RuleUndefined = "rule-undefined",
    /// A value stands where the concluded fact should.
    AssignmentToConstant = "assignment-to-constant",
    /// A value of the fact is needed here.
    ExpectedConstant = "expected-constant",
    /// Curly brackets hold something that cannot be shown.
    BadEmbedding = "bad-embedding",
    /// Generic rules keep making new rules.
    GenericRuleEndless = "generic-rule-endless",
    /// An example's name or body is not allowed.
    BadExample = "bad-example",
    /// A template's language is not known.
    UnknownTemplateLanguage = "unknown-template-language",
    /// A template is missing or unreadable.
    CannotOpenTemplate = "cannot-open-template",
    /// A template has a fault.
    BadTemplate = "bad-template",

    // Types and values
    /// A value is used as a condition.
    NotBoolean = "not-boolean",
    /// An operator cannot work on these types.
    WrongOperandType = "wrong-operand-type",
    /// Units or currencies do not convert.
    IncompatibleUnits = "incompatible-units",
    /// A value is not of its fact's type.
    IllegalAssignment = "illegal-assignment",
    /// A value is impossible, such as 31 February.
    BadConstant = "bad-constant",
    /// A full stop may be meant to mark thousands.
    AmbiguousDecimalPoint = "ambiguous-decimal-point",
    /// Two facts of no stated type are compared as text.
    ComparedAsText = "compared-as-text",
    /// A plain number takes a unit that may not be meant.
    ImpliedUnit = "implied-unit",
    /// A year is added to a period, and counts as days.
    PeriodMovedByYear = "period-moved-by-year",
    /// A measure of a set is applied to one number.
    MeasuresOneNumber = "measures-one-number",

    // Records
    /// No record kind has this name.
    UnknownRecordKind = "unknown-record-kind",
    /// A list is needed here.
    ExpectedList = "expected-list",
    /// `FOR` is not followed by an instance.
    ExpectedInstance = "expected-instance",
    /// A quantity is put on a list that has no unit.
    ListWithoutUnit = "list-without-unit",
    /// Nothing says which instance a fact is about.
    NoInstanceInScope = "no-instance-in-scope",
    /// A fact is not about the one record kind.
    NotAnAttribute = "not-an-attribute",
    /// A fact of each instance has an attachment.
    AttachmentToInstance = "attachment-to-instance",
    /// No rule set has this name.
    RuleSetUndefined = "rule-set-undefined",
    /// A `RULESET` is called, or is a goal.
    RuleSetAsRule = "rule-set-as-rule",
    /// The result of a rule set that returns none is used.
    RuleSetWithoutResult = "rule-set-without-result",
    /// A rule set is given too few or too many values.
    WrongValueCount = "wrong-value-count",
    /// A `STOP` does not suit its rule.
    BadStop = "bad-stop",
    /// No rule has this note.
    UnknownNote = "unknown-note",
    /// A rule gives two of its own values one name.
    DuplicateLocal = "duplicate-local",
    /// A rule's own value is part of a fact's name.
    LocalInFactName = "local-in-fact-name",
    /// Something inside a loop over a list does not depend on the item.
    SameForEveryItem = "same-for-every-item",
    /// Both sides of a comparison are about one instance.
    SameInstanceCompared = "same-instance-compared",
    /// A condition has become part of a `WHERE`.
    ConditionInsideWhere = "condition-inside-where",
    /// A fact names an instance, but is not one of its facts.
    SeparateFromInstance = "separate-from-instance",

    // Obligations
    /// A duty is in a loop or outside a rule, or `UPON` has none.
    MisplacedDuty = "misplaced-duty",
    /// An action is in the negative.
    NegativeAction = "negative-action",
    /// A deadline is repeated, out of order or of the wrong type.
    BadDeadline = "bad-deadline",
    /// A duty has no deadline.
    MissingDeadline = "missing-deadline",
    /// Nothing starts the time that a duty allows.
    MissingClock = "missing-clock",
    /// A chain of duties returns to itself.
    DutyCycle = "duty-cycle",
    /// Two rules with duties share a name.
    DuplicateDutyRule = "duplicate-duty-rule",
    /// A duty has the act of the duty before it.
    RepeatedAct = "repeated-act",
    /// One act would do for every instance.
    SharedAct = "shared-act",
    /// A date is worded as an event.
    EventAsDate = "event-as-date",
    /// A `HENCE` or `LEST` is indented as if for an earlier duty.
    AmbiguousConsequence = "ambiguous-consequence",

    // Warnings of `-c`
    /// Ordinary words look like a keyword.
    LowerCaseKeyword = "lower-case-keyword",
    /// Two facts have nearly the same name.
    SimilarNames = "similar-names",
    /// Two facts look like opposites, but are not linked.
    UnlinkedOpposite = "unlinked-opposite",
    /// Two wordings are one fact, but are not opposites.
    FalseOpposite = "false-opposite",
    /// No verb is found in a proposition.
    NoVerb = "no-verb",
    /// It is unclear which word is the main verb of a proposition.
    UnclearVerb = "unclear-verb",
    /// A bracket is part of a fact's name.
    BracketInName = "bracket-in-name",
    /// An alias is used where it makes a separate fact.
    AliasAsFact = "alias-as-fact",
    /// A calculation in words or symbols is read as one name.
    CalculationInName = "calculation-in-name",
    /// A comparison in words or symbols is read as one name.
    ComparisonInName = "comparison-in-name",
    /// Two propositions are read as one name.
    LogicInName = "logic-in-name",
    /// A word in capitals is not a keyword.
    FalseKeyword = "false-keyword",
    /// An earlier rule keeps this one from giving a fact its value.
    OverriddenRule = "overridden-rule",
    /// A rule uses a fact before it defines it.
    LateDefinition = "late-definition",
    /// A statement is indented under a condition that does not cover it.
    MisleadingIndent = "misleading-indent",
    /// A quotient is rounded to fit an `INTEGER`.
    RoundedQuotient = "rounded-quotient",
    /// A pro rata calculation is split across a declared fact, so its two units are not converted.
    SplitProRata = "split-pro-rata",
    /// Months or years are added straight to a date of birth.
    BirthdayAtMonthEnd = "birthday-at-month-end",
    /// A date in figures is read day first, in a program that shows the month first.
    DayFirstConstant = "day-first-constant",

    // Running
    /// A calculation has no result.
    CalculationFailed = "calculation-failed",
    /// The program ran an `ERROR` statement.
    RaisedByProgram = "raised-by-program",
    /// A loop or chain of calls would never end.
    EndlessRun = "endless-run",
    /// A consultation has made too many instances or messages, or too much text.
    RunLimitExceeded = "run-limit-exceeded",
    /// No rule matches the goal that was asked for.
    GoalNotFound = "goal-not-found",
    /// A program has several goals, and one must be chosen.
    AmbiguousGoal = "ambiguous-goal",
    /// Saved facts cannot be loaded.
    BadSavedFacts = "bad-saved-facts",
    /// Part of the saved facts does not fit the program.
    SavedFactsLeftOut = "saved-facts-left-out",
    /// A fact in a file is one for which the rules conclude something else, or its value can be read in two ways.
    SuspectGiven = "suspect-given",
    /// The server cannot listen on its address.
    CannotServe = "cannot-serve",

    // Scenarios and batches
    /// A file is not YAML, or passes a limit of nesting or aliases.
    InvalidYaml = "invalid-yaml",
    /// A list, a mapping or a plain value stands where another should.
    WrongYamlShape = "wrong-yaml-shape",
    /// No scenarios were found.
    NoScenarios = "no-scenarios",
    /// A scenario has a key that is not known.
    UnknownScenarioKey = "unknown-scenario-key",
    /// A scenario gives a key or a fact twice.
    RepeatedKey = "repeated-key",
    /// A scenario's name, goal, clock, seed or question cannot be used.
    BadScenarioSetting = "bad-scenario-setting",
    /// A scenario names no fact of the program, or gives one a value that it cannot have.
    BadScenarioFact = "bad-scenario-fact",
    /// A scenario tests nothing.
    ExpectsNothing = "expects-nothing",
    /// A file of cases is neither CSV nor JSON Lines.
    BadBatchFormat = "bad-batch-format",
    /// The headings of a file of cases are absent or cannot be used.
    BadHeadings = "bad-headings",
    /// The facts to show cannot be found.
    BadShownFact = "bad-shown-fact",
}
