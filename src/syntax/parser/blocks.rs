//! Rules, and the declarations that are not of facts.

use super::{Parsed, Parser};
use crate::source::{Code, Diagnostic};
use crate::syntax::lexer::TokenKind;
use crate::syntax::outline::Role;
use crate::syntax::tree::{Block, DefaultSetting, Name, Rule, RuleKind, Statement, Text};
use crate::syntax::{Keyword, unquote, wording};

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Parsed<()> {
        let start = self.position;
        self.note(Role::Block);
        self.warn_if_meant_as_word();
        let mut is_goal = false;
        while let Some(prefix @ (Keyword::Goal | Keyword::Listed | Keyword::Unlisted)) =
            self.peek().keyword()
        {
            is_goal |= prefix != Keyword::Unlisted;
            self.advance();
        }
        let block = match self.peek().keyword() {
            Some(keyword) if keyword.starts_rule() => return self.rule(start, is_goal),
            Some(keyword) if keyword.starts_fact() => return self.fact_declaration(start, is_goal),
            _ if self.position > start => {
                let message = if self.previous().is(Keyword::Goal) {
                    "expected RULE or rule type"
                } else {
                    "expected GOAL, RULE, or rule type"
                };
                return Err(self.missing(
                    Code::ExpectedRule,
                    message,
                    "write GOAL RULE, the rule's name, and PROVIDES",
                ));
            }
            // Only the pretty-printer's tokens still hold the `USING` line.
            Some(Keyword::Using) => {
                self.position += 2;
                return Ok(());
            }
            Some(Keyword::Declare) => return self.kind_declaration(),
            Some(Keyword::Define) => return self.definition(),
            Some(Keyword::Has) => {
                return Err(self.unexpected(
                    Code::ExpectedBlockStart,
                    "expected DECLARE or DEFINE before HAS",
                    "each HAS follows its DECLARE or DEFINE, or another HAS",
                ));
            }
            Some(Keyword::Context) => {
                self.advance();
                Block::Context(self.label(
                    "missing context name",
                    "name the context, as in CONTEXT Housing Act",
                )?)
            }
            Some(Keyword::Default) => return self.default_declaration(),
            Some(Keyword::Order) => self.order()?,
            Some(Keyword::Verbs) => self.verbs()?,
            Some(Keyword::Link | Keyword::Authority | Keyword::Section | Keyword::EndSection) => {
                return self.foreign_declaration();
            }
            _ => {
                let hint = "a program is made of rules (RULE … PROVIDES …) and declarations (such as DATE …); keywords are in capitals, and comments start with //";
                return Err(self.unexpected(
                    Code::ExpectedBlockStart,
                    "expected block start",
                    hint,
                ));
            }
        };
        self.tree.blocks.push(block);
        Ok(())
    }

    /// Warns if the keyword that starts this block seems to be part of a name. "the DATE of payment"
    /// raises no error: it is read as the end of one block, and a declaration of "of payment".
    fn warn_if_meant_as_word(&mut self) {
        let (before, keyword) = (self.previous(), self.peek());
        if !before.is_descriptor()
            || keyword
                .keyword()
                .is_none_or(|keyword| keyword == Keyword::Rule)
        {
            return;
        }
        let last_word = self
            .sources
            .text(before.span)
            .rsplit([' ', '\n', '\t'])
            .next()
            .unwrap_or_default();
        let follows_article = matches!(last_word, "the" | "an" | "of" | "any" | "each");
        let interrupts_rule = matches!(self.tree.blocks.last(), Some(Block::Rule(_)))
            && keyword.keyword().is_some_and(Keyword::starts_fact)
            && self.sources.indent_before(keyword.span).is_none();
        if follows_article || interrupts_rule {
            let message = format!(
                "{} ends the words before it and starts something new",
                self.sources.text(keyword.span)
            );
            self.diagnostics.push(
                Diagnostic::warning(Code::KeywordEndsName, keyword.span, message)
                    .hint(self.plain_word_hint()),
            );
        }
    }

    /// Skips a declaration that is meant for DataLex.
    fn foreign_declaration(&mut self) -> Parsed<()> {
        // In the middle of a line the keyword is a word in a name, and skipping would lose part of a rule.
        let is_first_on_line = self.sources.indent_before(self.peek().span).is_some();
        if self.peek().is(Keyword::Section) && !is_first_on_line {
            return Err(self.unexpected(
                Code::BadStatement,
                "bad statement",
                self.plain_word_hint(),
            ));
        }
        let keyword = self.advance().span;
        let first_skipped = self.position;
        self.skip_to_next_block();
        for position in first_skipped..self.position {
            self.note_at(position, Role::Verbatim);
        }
        let is_logic = |keyword| {
            matches!(
                keyword,
                Keyword::If
                    | Keyword::Then
                    | Keyword::Only
                    | Keyword::Assert
                    | Keyword::And
                    | Keyword::Or
            )
        };
        if self.tokens[first_skipped..self.position]
            .iter()
            .any(|token| token.keyword().is_some_and(is_logic))
        {
            let word = self.sources.text(keyword);
            let hint = format!(
                "{word} starts a DataLex declaration; to use it as an ordinary word, write \\{word}"
            );
            self.diagnostics.push(
                Diagnostic::warning(
                    Code::SkippedText,
                    keyword,
                    "everything from here to the next declaration is skipped",
                )
                .hint(hint),
            );
        }
        Ok(())
    }

    fn rule(&mut self, start: usize, is_goal: bool) -> Parsed<()> {
        let kind = match self.advance().keyword() {
            Some(Keyword::Backward) => RuleKind::Backward,
            Some(Keyword::Forward) => RuleKind::Forward,
            Some(Keyword::Daemon) => RuleKind::Daemon,
            Some(Keyword::Procedure) => RuleKind::Procedure,
            Some(Keyword::Document) => RuleKind::Document,
            Some(Keyword::Example) => RuleKind::Example,
            Some(Keyword::Ruleset) => RuleKind::Set,
            _ => RuleKind::Plain,
        };
        if kind != RuleKind::Plain {
            self.eat(Keyword::Rule);
        }
        let name = self.rule_name()?;
        let mut header = None;
        let body = self.header(kind).and_then(|read| {
            header = read;
            self.provides()?;
            self.rule_body()
        });
        let rule = Rule {
            kind,
            is_goal,
            is_object: false,
            name,
            header,
            body: Vec::new(),
            span: self.span_from(start),
        };
        self.push_rule(rule, body)
    }

    /// Reads a rule's name. If `PROVIDES` is missing, the name is taken to end with its line, so that
    /// calls to the rule are not errors too.
    fn rule_name(&mut self) -> Parsed<Option<Name>> {
        let token = self.peek();
        if !token.is_descriptor() {
            return Ok(None);
        }
        if !self.peek_at(1).is(Keyword::Provides) && !self.at_header(1) {
            let line = self
                .sources
                .text(token.span)
                .lines()
                .next()
                .unwrap_or_default()
                .trim_end();
            let name = line.strip_suffix(" provides").unwrap_or(line);
            self.tokens[self.position].span.end = token.span.start + name.len() as u32;
            self.tokens[self.position].kind = TokenKind::Descriptor { has_comment: false };
        }
        self.label("", "").map(Some)
    }

    /// Adds a rule even if its body is in error.
    pub(super) fn push_rule(&mut self, mut rule: Rule, body: Parsed<Vec<Statement>>) -> Parsed<()> {
        let outcome = body.map(|body| rule.body = body);
        if self.has_faulty_body {
            rule.body.clear();
        }
        self.tree.blocks.push(Block::Rule(rule));
        outcome
    }

    fn provides(&mut self) -> Parsed<()> {
        if self.eat(Keyword::Provides) {
            return Ok(());
        }
        if (1..=2).any(|ahead| self.peek_at(ahead).is(Keyword::Provides))
            && self.sources.indent_before(self.peek().span).is_none()
        {
            let error = self.unexpected(
                Code::MissingProvides,
                "missing keyword PROVIDES",
                self.plain_word_hint(),
            );
            self.advance();
            return Err(error);
        }
        Err(Diagnostic::error(
            Code::MissingProvides,
            self.previous().span,
            "missing keyword PROVIDES",
        )
        .hint("put PROVIDES between the rule's name and its first statement"))
    }

    fn order(&mut self) -> Parsed<Block> {
        let mut rules = Vec::new();
        while rules.is_empty() || self.peek().is(Keyword::Then) {
            self.advance();
            rules.push(self.label(
                "missing rule name in ORDER",
                "list rules by name, as in ORDER Exception THEN General",
            )?);
        }
        Ok(Block::Order(rules))
    }

    fn verbs(&mut self) -> Parsed<Block> {
        self.advance();
        if !self.peek().is_descriptor() {
            return Err(self.missing(
                Code::MissingText,
                "missing verbs after VERBS",
                "give a verb's four forms, as in VERBS see|sees|saw|seen",
            ));
        }
        let token = self.advance();
        Ok(Block::Verbs(Text {
            marked: self.without_comments(token).into_owned(),
            quoted: false,
            span: token.span,
        }))
    }

    /// Whether the `DEFAULT` ahead starts a declaration, and is not the last arm of a `CASE`.
    pub(super) fn at_default_declaration(&self) -> bool {
        use Keyword::*;
        let next = self.peek_at(1);
        if next.is_descriptor() {
            let word = self
                .sources
                .text(next.span)
                .split_whitespace()
                .next()
                .unwrap_or_default();
            let starts_line = self.sources.indent_before(self.peek().span) == Some("");
            return starts_line
                && word.len() > 2
                && word.bytes().all(|byte| byte.is_ascii_uppercase());
        }
        matches!(
            next.keyword(),
            Some(Number | Integer | Money | Year | Date | Time)
        )
    }

    fn default_declaration(&mut self) -> Parsed<()> {
        use Keyword::*;
        let (setting, expected, message, absent, example) =
            match (self.peek_at(1).keyword(), self.peek_at(2).is(Unit)) {
                (Some(Number | Integer), _) => (
                    DefaultSetting::NumberStyle,
                    Style,
                    "expected STYLE after DEFAULT NUMBER",
                    "missing default number style",
                    "NUMBER STYLE si",
                ),
                (Some(Money), _) => (
                    DefaultSetting::MoneyUnit,
                    Unit,
                    "expected UNIT after DEFAULT MONEY",
                    "missing default money unit",
                    "MONEY UNIT GBP",
                ),
                (Some(Year), _) => (
                    DefaultSetting::YearStyle,
                    Style,
                    "expected STYLE after DEFAULT YEAR",
                    "missing default year style",
                    "YEAR STYLE CE",
                ),
                (Some(Date), _) => (
                    DefaultSetting::DateStyle,
                    Style,
                    "expected STYLE after DEFAULT DATE",
                    "missing default date format",
                    "DATE STYLE day month year",
                ),
                (Some(Time), true) => (
                    DefaultSetting::TimeUnit,
                    Unit,
                    "",
                    "missing default time zone",
                    "TIME UNIT Europe/Dublin",
                ),
                (Some(Time), false) => (
                    DefaultSetting::TimeStyle,
                    Style,
                    "expected STYLE after DEFAULT TIME",
                    "missing default time format",
                    "TIME STYLE HH:MM",
                ),
                _ => return self.foreign_declaration(),
            };
        self.position += 2;
        let hint = format!("for example, DEFAULT {example}");
        self.expect(expected, message, &hint)?;
        let text = self.unit_or_style(absent, &hint)?;
        self.tree.blocks.push(Block::Default(setting, text));
        Ok(())
    }

    /// A unit or style. On its first line it may hold keywords, as in `DD MONTH yyyy`.
    pub(super) fn unit_or_style(&mut self, message: &str, hint: &str) -> Parsed<Text> {
        use Keyword::{
            All, Day, Days, Default, Hour, Hours, Minute, Minutes, Money, Month, Months, Second,
            Seconds, Week, Year, Years,
        };
        let start = self.position;
        let mut words: Vec<String> = Vec::new();
        loop {
            let token = self.peek();
            let is_first = self.position == start;
            let belongs = match token.keyword() {
                Some(
                    Day | Days | Week | Month | Months | Year | Years | Hour | Hours | Minute
                    | Minutes | Second | Seconds | All,
                ) => true,
                Some(Money | Default) => {
                    is_first && self.sources.indent_before(token.span).is_none()
                }
                _ => token.is_descriptor(),
            };
            if !belongs {
                break;
            }
            self.advance();
            words.push(self.without_comments(token).into_owned());
        }
        if words.is_empty() {
            return Err(self.missing(Code::MissingUnitOrStyle, message, hint));
        }
        let raw = words.join(" ");
        let inside = unquote(&raw);
        let marked = wording::label(inside.unwrap_or(&raw)).into_owned();
        Ok(Text {
            marked,
            quoted: inside.is_some(),
            span: self.span_from(start),
        })
    }
}
