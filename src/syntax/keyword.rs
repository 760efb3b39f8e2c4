//! The reserved words.

use super::{Extension, Extensions};

macro_rules! keywords {
    (
        $($keyword:ident = $($spelling:literal)|+,)*
        $(; $($extension:ident)|+ => $($extra:ident = $word:literal,)*)*
    ) => {
        /// A reserved word. Spellings that mean the same share a variant.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Keyword {
            /// A keyword only as the first word of a file.
            Using,
            $($keyword,)*
            $($($extra,)*)*
        }

        impl Keyword {
            pub fn from_word(word: &str) -> Option<Keyword> {
                match word {
                    $($($spelling)|+ => Some(Keyword::$keyword),)*
                    _ => None,
                }
            }

            /// The keyword for `word`, if one of the extensions in `used` reserves it.
            pub fn of_extension(word: &str, used: Extensions) -> Option<Keyword> {
                $(if $(used.has(Extension::$extension))||+ {
                    match word {
                        $($word => return Some(Keyword::$extra),)*
                        _ => {}
                    }
                })*
                None
            }
        }
    };
}

keywords! {
    Alias = "ALIAS",
    All = "ALL",
    And = "AND",
    AndOr = "AND/OR",
    AndOrWith = "AND/OR/WITH",
    AndWith = "AND/WITH",
    As = "AS",
    Assert = "ASSERT",
    Attach = "ATTACH",
    Authority = "AUTHORITY",
    Backward = "BACKWARD",
    Begin = "BEGIN",
    Boolean = "BOOLEAN",
    By = "BY",
    Call = "CALL" | "SUBRULE" | "SUB-RULE",
    Case = "CASE",
    Context = "CONTEXT",
    Daemon = "DAEMON",
    Date = "DATE",
    Day = "DAY",
    Days = "DAYS",
    Default = "DEFAULT",
    Definite = "DEFINITE",
    Determine = "DETERMINE",
    Displayed = "DISPLAYED",
    Divided = "DIVIDED",
    Do = "DO",
    Document = "DOCUMENT",
    Else = "ELSE",
    End = "END",
    EndSection = "END-SECTION",
    Equal = "EQUAL" | "EQUALS",
    Example = "EXAMPLE",
    Exit = "EXIT",
    Explain = "EXPLAIN",
    Fact = "FACT",
    For = "FOR",
    Forget = "FORGET",
    Formal = "FORMAL",
    Forward = "FORWARD",
    From = "FROM",
    Gender = "GENDER" | "SEX",
    GenderNeutral = "GENDER-NEUTRAL" | "GENDERNEUTRAL",
    Goal = "GOAL",
    Greater = "GREATER",
    GreaterEqual = "GREATEREQUAL",
    Hour = "HOUR",
    Hours = "HOURS",
    If = "IF",
    In = "IN",
    Include = "INCLUDE",
    Info = "INFO",
    Informal = "INFORMAL",
    Integer = "INTEGER",
    Is = "IS",
    Less = "LESS",
    LessEqual = "LESSEQUAL",
    Level = "LEVEL",
    Line = "LINE",
    Link = "LINK",
    Listed = "LISTED",
    Matches = "MATCHES" | "MATCH",
    Minus = "MINUS",
    Minute = "MINUTE",
    Minutes = "MINUTES",
    Mod = "MOD",
    Money = "MONEY" | "DOLLAR" | "DOLLARS",
    Month = "MONTH",
    Months = "MONTHS",
    Next = "NEXT",
    Not = "NOT",
    NotEqual = "NOTEQUAL" | "NOTEQUALS",
    Number = "NUMBER" | "REAL",
    Numbered = "NUMBERED",
    Only = "ONLY",
    Or = "OR",
    OrWith = "OR/WITH",
    Order = "ORDER",
    Paragraph = "PARAGRAPH",
    Person = "PERSON",
    PersonThing = "PERSON-THING" | "PERSON–THING" | "PERSONTHING",
    Plus = "PLUS",
    Procedure = "PROCEDURE",
    Prompt = "PROMPT",
    Provides = "PROVIDES",
    Range = "RANGE",
    Repeat = "REPEAT",
    Report = "REPORT",
    Rule = "RULE",
    Say = "SAY",
    Second = "SECOND",
    Seconds = "SECONDS",
    Section = "SECTION",
    Session = "SESSION",
    String = "STRING",
    Style = "STYLE",
    System = "SYSTEM",
    Template = "TEMPLATE",
    Text = "TEXT",
    Than = "THAN",
    Then = "THEN",
    Thing = "THING",
    Time = "TIME",
    Times = "TIMES",
    To = "TO",
    Translate = "TRANSLATE",
    Unit = "UNIT",
    Unknown = "UNKNOWN" | "UNCERTAIN",
    Unlisted = "UNLISTED",
    Unnamed = "UNNAMED",
    Unreported = "UNREPORTED",
    Until = "UNTIL",
    Verbs = "VERBS" | "VERB",
    Week = "WEEK" | "WEEKS",
    When = "WHEN",
    While = "WHILE",
    Year = "YEAR",
    Years = "YEARS",

    ; Periods | Records =>
    Count = "COUNT",
    Error = "ERROR",
    Item = "ITEM",
    Of = "OF",

    ; Periods =>
    Band = "BAND",
    Div = "DIV",
    Envelope = "ENVELOPE",
    Except = "EXCEPT",
    Exclusive = "EXCLUSIVE",
    Finish = "FINISH",
    Intersection = "INTERSECTION",
    Length = "LENGTH",
    Modulo = "MODULO",
    Outside = "OUTSIDE",
    Period = "PERIOD",
    Span = "SPAN",
    Start = "START",
    Through = "THROUGH",
    Union = "UNION",
    Weekday = "WEEKDAY",

    ; Records =>
    Any = "ANY",
    Apply = "APPLY",
    Cycle = "CYCLE",
    Declare = "DECLARE",
    Define = "DEFINE",
    Each = "EACH",
    First = "FIRST",
    Given = "GIVEN",
    Has = "HAS",
    Into = "INTO",
    List = "LIST",
    Local = "LOCAL",
    Maximum = "MAXIMUM",
    Minimum = "MINIMUM",
    Note = "NOTE",
    Once = "ONCE",
    Onto = "ONTO",
    Over = "OVER",
    Pop = "POP",
    Push = "PUSH",
    Record = "RECORD",
    Returns = "RETURNS",
    Ruleset = "RULESET",
    Stop = "STOP",
    Sum = "SUM",
    Where = "WHERE",
    With = "WITH",

    ; Obligations =>
    After = "AFTER",
    Before = "BEFORE",
    Breach = "BREACH",
    Fulfilled = "FULFILLED",
    Hence = "HENCE",
    Lest = "LEST",
    May = "MAY",
    Must = "MUST",
    Party = "PARTY",
    Shant = "SHANT",
    Upon = "UPON",
    Within = "WITHIN",
}

impl Keyword {
    /// Whether a declaration or rule can start with this word.
    pub fn starts_block(self) -> bool {
        use Keyword::*;
        self.starts_rule()
            || self.starts_fact()
            || matches!(
                self,
                Using
                    | Declare
                    | Define
                    | Has
                    | Goal
                    | Listed
                    | Unlisted
                    | Context
                    | Default
                    | Order
                    | Verbs
                    | Link
                    | Authority
                    | Section
                    | EndSection
            )
    }

    pub fn starts_rule(self) -> bool {
        use Keyword::*;
        matches!(
            self,
            Rule | Backward | Forward | Daemon | Procedure | Document | Example | Ruleset
        )
    }

    pub fn starts_fact(self) -> bool {
        use Keyword::*;
        matches!(
            self,
            Fact | Boolean
                | Date
                | Gender
                | Integer
                | Money
                | Number
                | Period
                | Band
                | List
                | Record
                | String
                | Time
                | Person
                | Thing
                | PersonThing
                | System
                | Unreported
                | Definite
                | Formal
                | GenderNeutral
                | Informal
                | Unnamed
        )
    }
}
