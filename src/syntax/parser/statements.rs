//! The statements of a rule: conclusions, conditions, loops, calls, and those that write text.

use super::declarations::value_selector;
use super::{Parsed, Parser};
use crate::source::{Code, Diagnostic, limits};
use crate::syntax::outline::Role;
use crate::syntax::tree::{Action, Ending, Expression, Layout, Name, Selector, Statement};
use crate::syntax::{Extension, Keyword, unquote};

const DEEPEST_LEVEL: u8 = 7;

impl Parser<'_> {
    pub(super) fn rule_body(&mut self) -> Parsed<Vec<Statement>> {
        let mut body = vec![self.statement()?];
        while !self.at_block_end() {
            body.push(self.statement()?);
        }
        Ok(body)
    }

    pub(super) fn statement(&mut self) -> Parsed<Statement> {
        self.nested("rule/range too large/complex", Self::any_statement)
    }

    fn any_statement(&mut self) -> Parsed<Statement> {
        use Keyword::*;
        if self.statement_start.is_some()
            && matches!(self.peek().keyword(), Some(Is | Only))
            && let Some(statement) = self.assignment_without_assert()
        {
            return statement;
        }
        self.statement_start = Some(self.position);
        self.note(Role::Statement);
        if self.peek().is_descriptor() {
            return self.assignments();
        }
        let Some(keyword) = self.peek().keyword() else {
            return Err(self.bad_statement());
        };
        let rest: fn(&mut Self) -> Parsed<Statement> = match keyword {
            // In yscript 1, AND was another way to write ASSERT.
            Assert | And => Self::assignments,
            Begin => Self::group,
            Include => |parser| {
                parser.included_file();
                Ok(Statement::Block(Vec::new()))
            },
            If => Self::conditional,
            Case => Self::case,
            While => Self::while_loop,
            Repeat => Self::repeat_loop,
            Call | Next => Self::call,
            Determine => Self::determine,
            Forget => Self::forget,
            Exit => |parser| {
                Ok(Statement::Exit {
                    session_only: parser.eat(Session),
                })
            },
            Say => |parser| {
                parser
                    .markdown("expected text after SAY", "write the message after SAY")
                    .map(Statement::Say)
            },
            Error => |parser| {
                parser
                    .phrase("expected text after ERROR", "write the message after ERROR")
                    .map(Statement::Error)
            },
            For if self.uses(Extension::Records) => return self.action(For),
            Once | Pop | Push | Stop => return self.action(keyword),
            Upon | Party | Fulfilled | Breach => return self.obligation(),
            Numbered | Level | Paragraph | Line | Text => return self.write(),
            _ => return Err(self.bad_statement()),
        };
        self.advance();
        rest(self)
    }

    fn bad_statement(&self) -> Diagnostic {
        use Keyword::*;
        if self.at_block_end() {
            return self.missing(
                Code::BadStatement,
                "bad statement",
                "a statement must follow here, such as a conclusion or an IF",
            );
        }
        if let Some(hint) = self.rewording_hint() {
            return self.unexpected(Code::BadStatement, "bad statement", hint);
        }
        let hint = match self.peek().keyword() {
            Some(When) => {
                return self.unexpected(
                    Code::WhenOutsideCase,
                    "expected CASE before WHEN",
                    "start with CASE and the fact whose value is tested",
                );
            }
            Some(Is | Only) => {
                "to compare two values write EQUALS; to start another assignment, put ASSERT before its fact"
            }
            Some(End) => "this END has no BEGIN",
            Some(Else) => {
                "this ELSE has no IF; when several statements follow THEN, put BEGIN and END around them"
            }
            Some(Then) => "this THEN has no IF",
            Some(Hence | Lest) => {
                "a PARTY statement has one HENCE and one LEST, straight after its deadline"
            }
            Some(Where) => "WHERE follows the list of a COUNT, SUM, MINIMUM, MAXIMUM, ANY or ALL",
            Some(Apply) => "to run a rule set for what it does, write CALL; APPLY gives its result",
            Some(Must | May | Shant) => "put PARTY before whoever has the duty",
            Some(Through) => "WHEN takes one value; for a range, write IF the fact IN a THROUGH b",
            Some(Until) => "this UNTIL has no REPEAT",
            Some(Or | AndOr | OrWith | AndOrWith) => {
                "a conclusion cannot be one thing OR another; a condition needs ONLY IF or IF before it"
            }
            Some(Provides) => {
                "PROVIDES ends the heading of a rule, so RULE is missing before the rule's name"
            }
            Some(Prompt | Translate | Explain | Range | Unit | Style | Alias | Info | Attach) => {
                "this belongs straight after the declaration of a fact"
            }
            Some(Equal | Greater | Less | GreaterEqual | LessEqual) => {
                "to give a fact a value write IS; a comparison needs IF or ONLY IF before it"
            }
            Some(Not) => "write the conclusion in the negative, as in 'the fee is not payable'",
            _ => {
                return self.unexpected(
                    Code::BadStatement,
                    "bad statement",
                    self.plain_word_hint(),
                );
            }
        };
        self.unexpected(Code::BadStatement, "bad statement", hint)
    }

    fn assignments(&mut self) -> Parsed<Statement> {
        let first = self.assignment(Code::BadStatement, "bad statement")?;
        if !self.peek().is(Keyword::And) {
            return Ok(first);
        }
        let mut all = vec![first];
        while self.eat(Keyword::And) {
            self.note_previous(Role::Ending);
            self.note(Role::Clause);
            self.eat(Keyword::Assert);
            all.push(self.assignment(Code::BadMultiAssignment, "bad multi-assignment")?);
        }
        Ok(Statement::Block(all))
    }

    fn assignment(&mut self, code: Code, message: &str) -> Parsed<Statement> {
        if self.peek().is_descriptor() && unquote(self.sources.text(self.peek().span)).is_some() {
            let hint = "a conclusion is a fact, written without quotes around it; to show text, put SAY before it";
            return Err(self.unexpected(
                Code::AssignmentToConstant,
                "attempted assignment to constant",
                hint,
            ));
        }
        let hint = "a conclusion must follow; add one, or remove the last keyword";
        if !self.peek().is_descriptor() {
            return Err(self.missing(code, message, hint));
        }
        let target = self.target(message, hint)?;
        let only_if = self.eat(Keyword::Only);
        let value = if only_if {
            self.expect(
                Keyword::If,
                "missing keyword IF after ONLY",
                "write ONLY IF, both in capitals",
            )?;
            self.note_previous(Role::Connective);
            Some(self.expression()?)
        } else if self.at_assigning_is(0) {
            self.note(Role::Ending);
            self.advance();
            Some(self.assigned_value()?)
        } else {
            None
        };
        Ok(if target.instances.is_empty() {
            Statement::Assign {
                target: target.name,
                value,
                only_if,
            }
        } else {
            Statement::Action(Box::new(Action::Assign(target, value)))
        })
    }

    /// Reads the value after `IS`. It stops at an `AND` that starts another assignment, as in
    /// `a IS 1 AND b IS 2`.
    pub(super) fn assigned_value(&mut self) -> Parsed<Expression> {
        let (start, warnings) = (self.position, self.diagnostics.len());
        if let Ok(value) = self.sum()
            && (self.at_block_end()
                || self.peek().is(Keyword::And)
                    && self.peek_at(1).is_descriptor()
                    && self.at_assigning_is(2))
        {
            return Ok(value);
        }
        self.position = start;
        self.diagnostics.truncate(warnings);
        self.expression()
    }

    fn group(&mut self) -> Parsed<Statement> {
        let begin = self.previous().span;
        let mut statements = Vec::new();
        while !self.eat(Keyword::End) {
            if self.at_block_end() {
                return Err(Diagnostic::error(Code::MissingEnd, begin, "missing END")
                    .hint("this BEGIN needs an END before the next rule or declaration"));
            }
            statements.push(self.statement()?);
        }
        self.note_previous(Role::Clause);
        Ok(Statement::Block(statements))
    }

    pub(super) fn conditional(&mut self) -> Parsed<Statement> {
        let mut arms = Vec::with_capacity(1);
        loop {
            let keyword = self.position.saturating_sub(1);
            let guard = self.expression()?;
            if !self.eat(Keyword::Then) {
                return Err(self.missing_then(keyword));
            }
            self.note_previous(Role::Ending);
            arms.push((guard, self.consequence()?));
            if !self.eat(Keyword::Else) {
                return Ok(Statement::If {
                    arms,
                    otherwise: None,
                });
            }
            self.note_previous(Role::Clause);
            if !self.eat(Keyword::If) {
                return Ok(Statement::If {
                    arms,
                    otherwise: Some(Box::new(self.consequence()?)),
                });
            }
        }
    }

    /// The statement after `THEN` or `ELSE`.
    fn consequence(&mut self) -> Parsed<Statement> {
        let start = self.position;
        let statement = self.statement()?;
        self.warn_of_indent(start);
        Ok(statement)
    }

    /// The error for a condition with no `THEN`. `keyword` is the position of its `IF`.
    fn missing_then(&self, keyword: usize) -> Diagnostic {
        let follows_conclusion = self.tokens[keyword.saturating_sub(1)].is_descriptor()
            && self
                .sources
                .indent_before(self.tokens[keyword].span)
                .is_none();
        let hint = if self.peek().is(Keyword::Is) {
            "to compare two values in a condition, write EQUALS in place of IS"
        } else if follows_conclusion {
            "to put a condition after its conclusion, write ONLY IF; otherwise put THEN after the condition"
        } else {
            "put THEN, in capitals, between the condition and what follows from it"
        };
        let reworded = self.rewording_hint();
        self.missing(
            Code::MissingThen,
            "missing keyword THEN",
            reworded.as_deref().unwrap_or(hint),
        )
    }

    fn case(&mut self) -> Parsed<Statement> {
        let subject = self.fact_name(
            "expected fact name after CASE",
            "name the fact whose value is tested",
        )?;
        if !self.peek().is(Keyword::When) {
            return Err(self.missing(
                Code::MissingKeyword,
                "expected WHEN after CASE",
                "list the values, as in WHEN \"red\" THEN …",
            ));
        }
        self.case_arms(subject)
    }

    pub(super) fn case_arms(&mut self, subject: Name) -> Parsed<Statement> {
        let mut arms = Vec::new();
        while self.peek().is(Keyword::When) && !self.peek_at(1).is(Keyword::Default) {
            if arms.len() == limits::CASE_ARMS {
                let hint = format!(
                    "the limit is {}; divide them between several CASE statements",
                    limits::CASE_ARMS
                );
                return Err(self.unexpected(
                    Code::LimitExceeded,
                    "too many WHEN conditions for CASE",
                    hint,
                ));
            }
            self.note(Role::Arm);
            self.advance();
            let selector = if self.eat(Keyword::Unknown) {
                Selector::Uncertain
            } else if let Some(value) = self.value_before_assertion() {
                value_selector(value)
            } else {
                value_selector(self.phrase(
                    "expected constant after WHEN",
                    "give the value to test for, as in WHEN \"red\"",
                )?)
            };
            if !self.eat(Keyword::Then) && (self.peek().is(Keyword::When) || self.at_block_end()) {
                return Err(self.missing(
                    Code::MissingThen,
                    "missing keyword THEN",
                    "put THEN between the value and what follows from it",
                ));
            }
            arms.push((selector, self.statement()?));
        }
        let last_arm = self.position;
        if !self.eat(Keyword::When)
            && (!self.peek().is(Keyword::Default) || self.at_default_declaration())
        {
            return Ok(Statement::Case {
                subject,
                arms,
                otherwise: None,
            });
        }
        self.note_at(last_arm, Role::Arm);
        let default = self.advance().span;
        self.eat(Keyword::Then);
        let otherwise = Some(Box::new(self.statement()?));
        if self.peek().is(Keyword::When) {
            let hint =
                "move DEFAULT after the last WHEN; put BEGIN and END around a CASE inside another";
            return Err(Diagnostic::error(
                Code::DefaultNotLast,
                default,
                "default not last CASE condition",
            )
            .hint(hint));
        }
        Ok(Statement::Case {
            subject,
            arms,
            otherwise,
        })
    }

    fn while_loop(&mut self) -> Parsed<Statement> {
        let guard = self.expression()?;
        self.expect(
            Keyword::Do,
            "missing keyword DO",
            "put DO between the condition and the statement to repeat",
        )?;
        self.note_previous(Role::Ending);
        Ok(Statement::While {
            guard,
            body: Box::new(self.statement()?),
        })
    }

    fn repeat_loop(&mut self) -> Parsed<Statement> {
        let repeat = self.previous().span;
        let mut body = vec![self.statement()?];
        while !self.eat(Keyword::Until) {
            if self.at_block_end() || self.peek().is(Keyword::End) {
                return Err(
                    Diagnostic::error(Code::MissingUntil, repeat, "missing keyword UNTIL")
                        .hint("end the statements with UNTIL and a condition"),
                );
            }
            body.push(self.statement()?);
        }
        self.note_previous(Role::Clause);
        Ok(Statement::Repeat {
            body,
            until: self.expression()?,
        })
    }

    fn call(&mut self) -> Parsed<Statement> {
        let returns = self.previous().is(Keyword::Call);
        let as_goal = self.peek_at(1).is_descriptor() && self.eat(Keyword::Goal);
        let message = if returns {
            "missing rule name after CALL"
        } else {
            "missing rule name after NEXT"
        };
        let rule = self.label(message, "name the rule to run")?;
        let has_more = self.peek().is(Keyword::To)
            || (self.peek().is(Keyword::For) && !self.peek_at(1).is(Keyword::Each));
        if has_more && returns && !as_goal && self.uses(Extension::Records) {
            return Ok(Statement::Action(Box::new(Action::Apply(
                self.application(rule)?,
            ))));
        }
        let from = self.rule_context()?;
        Ok(Statement::Call {
            rule,
            from,
            returns,
            as_goal,
        })
    }

    /// The `FROM` that may follow the name of a rule.
    pub(super) fn rule_context(&mut self) -> Parsed<Option<Name>> {
        let hint = "after FROM, name the context that the rule belongs to";
        let has_context = self.eat(Keyword::From);
        has_context
            .then(|| self.label("expected context", hint))
            .transpose()
    }

    fn determine(&mut self) -> Parsed<Statement> {
        self.eat(Keyword::If);
        let target = self.target(
            "missing fact description after DETERMINE",
            "name the fact to find out",
        )?;
        Ok(if target.instances.is_empty() {
            Statement::Determine(target.name)
        } else {
            Statement::Action(Box::new(Action::Determine(target)))
        })
    }

    fn forget(&mut self) -> Parsed<Statement> {
        let keyword = self.previous().span;
        if self.eat(Keyword::All) {
            return Ok(Statement::Forget(None, keyword));
        }
        let fact = self.fact_name(
            "expected ALL or fact name after FORGET",
            "name the fact to forget, or write FORGET ALL",
        )?;
        Ok(Statement::Forget(Some(fact), keyword))
    }

    fn write(&mut self) -> Parsed<Statement> {
        let mut numbered = self.eat(Keyword::Numbered);
        let level = if self.eat(Keyword::Level) {
            self.level()?
        } else {
            1
        };
        numbered |= self.eat(Keyword::Numbered);
        let ending = match self.peek().keyword() {
            Some(Keyword::Paragraph) => Ending::Paragraph,
            Some(Keyword::Line) => Ending::Line,
            Some(Keyword::Text) => Ending::None,
            _ => {
                return Err(self.missing(
                    Code::MissingKeyword,
                    "missing PARAGRAPH, LINE or TEXT",
                    "for example, NUMBERED LEVEL 2 PARAGRAPH and then the text",
                ));
            }
        };
        self.advance();
        let text = self.markdown(
            "missing text",
            "write the text to add to the document; for an empty line, write \"\"",
        )?;
        Ok(Statement::Write(
            Layout {
                ending,
                numbered,
                level,
            },
            text,
        ))
    }

    fn level(&mut self) -> Parsed<u8> {
        let (message, hint) = (
            "expected number after LEVEL",
            "give a level from 1 to 7, as in LEVEL 2 PARAGRAPH",
        );
        let text = self.phrase(message, hint)?;
        let first_word = text.marked.split(' ').next().unwrap_or_default();
        let (code, message) = match first_word.parse::<u8>() {
            Ok(level @ 1..=DEEPEST_LEVEL) if first_word == text.marked => return Ok(level),
            Ok(1..=DEEPEST_LEVEL) => (Code::MissingKeyword, "missing PARAGRAPH, LINE or TEXT"),
            Ok(0) => (Code::BadLevel, message),
            _ if !first_word.is_empty() && first_word.bytes().all(|byte| byte.is_ascii_digit()) => {
                (Code::BadLevel, "LEVEL argument too large")
            }
            _ => (Code::BadLevel, message),
        };
        Err(Diagnostic::error(code, text.span, message).hint(hint))
    }
}
