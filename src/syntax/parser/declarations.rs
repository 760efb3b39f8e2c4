//! Fact declarations, with their details and the statements that make them objects.

use super::{Parsed, Parser};
use crate::source::{Code, Diagnostic};
use crate::syntax::outline::Role;
use crate::syntax::tree::{
    Attachment, AttachmentKind, Block, Declared, Detail, FactDeclaration, Membership, Name,
    Qualifiers, Rule, RuleKind, Selector, Statement, SubjectKind, Text,
};
use crate::syntax::{Keyword, wording};
use crate::value::Kind;
use crate::value::is_uncertain_word;

impl Parser<'_> {
    pub(super) fn fact_declaration(&mut self, start: usize, is_goal: bool) -> Parsed<()> {
        let (declaration, details) = self.declaration(Membership::None)?;
        let name = declaration.name;
        self.tree.blocks.push(Block::Fact(Box::new(declaration)));
        details?;
        let body = match (self.at_block_end(), is_goal) {
            (true, false) => return Ok(()),
            (true, true) => Ok(vec![Statement::Determine(name)]),
            (false, _) => self.object_body(name),
        };
        let label = wording::plain(self.tree.symbols.get(name.symbol));
        let name = Some(Name {
            symbol: self.tree.symbols.intern(&label),
            span: name.span,
        });
        let rule = Rule {
            kind: RuleKind::Procedure,
            is_goal,
            is_object: true,
            name,
            header: None,
            body: Vec::new(),
            span: self.span_from(start),
        };
        self.push_rule(rule, body)
    }

    /// Reads a fact's declaration. The fact is declared even if one of its details has an error, so that
    /// uses of the fact are not errors too.
    pub(super) fn declaration(
        &mut self,
        membership: Membership,
    ) -> Parsed<(FactDeclaration, Parsed<()>)> {
        let qualifiers = self.qualifiers();
        let container = self.container();
        let declared = match container {
            Some(_) => Declared::Untyped,
            None => self.declared_type(qualifiers),
        };
        self.eat(Keyword::Fact);
        let name = self.fact_name(
            "missing fact name",
            "follow the type with the fact's name, as in DATE the date of birth",
        )?;
        let mut declaration = FactDeclaration {
            name,
            declared: container.map_or(Ok(declared), |container| self.contents(container))?,
            membership,
            qualifiers,
            from: None,
            details: Vec::new(),
        };
        let details = self.details(&mut declaration);
        Ok((declaration, details))
    }

    fn qualifiers(&mut self) -> Qualifiers {
        let mut qualifiers = Qualifiers::default();
        loop {
            match self.peek().keyword() {
                Some(Keyword::System) => qualifiers.system = true,
                Some(Keyword::Unreported) => qualifiers.unreported = true,
                Some(Keyword::Definite) => qualifiers.definite = true,
                Some(Keyword::GenderNeutral) => qualifiers.gender_neutral = true,
                Some(Keyword::Informal) => qualifiers.informal = true,
                Some(Keyword::Formal) => qualifiers.informal = false,
                Some(Keyword::Unnamed) => qualifiers.unnamed = true,
                _ => return qualifiers,
            }
            self.advance();
        }
    }

    pub(super) fn declared_type(&mut self, qualifiers: Qualifiers) -> Declared {
        let declared = match self.peek().keyword() {
            Some(Keyword::Boolean) => Declared::Kind(Kind::Boolean),
            Some(Keyword::Date) => Declared::Kind(Kind::Date),
            Some(Keyword::Gender) => Declared::Kind(Kind::Gender),
            Some(Keyword::Integer) => Declared::Kind(Kind::Integer),
            Some(Keyword::Money) => Declared::Kind(Kind::Money),
            Some(Keyword::Number) => Declared::Kind(Kind::Number),
            Some(Keyword::Period) => Declared::Kind(Kind::Period),
            Some(Keyword::Band) => Declared::Kind(Kind::Band),
            Some(Keyword::String) => Declared::Kind(Kind::String),
            Some(Keyword::Time) => Declared::Kind(Kind::Time),
            Some(Keyword::Person) => Declared::Subject(SubjectKind::Person),
            Some(Keyword::Thing) => Declared::Subject(SubjectKind::Thing),
            Some(Keyword::PersonThing) => Declared::Subject(SubjectKind::PersonThing),
            _ if qualifiers.definite => return Declared::Subject(SubjectKind::Thing),
            _ if qualifiers.gender_neutral || qualifiers.informal || qualifiers.unnamed => {
                return Declared::Subject(SubjectKind::Person);
            }
            _ => return Declared::Untyped,
        };
        self.advance();
        declared
    }

    fn details(&mut self, declaration: &mut FactDeclaration) -> Parsed<()> {
        use Keyword::*;
        if self.eat(From) {
            declaration.from = Some(self.label(
                "expected context name",
                "after FROM, name the context that the fact belongs to",
            )?);
        }
        while let Some(
            keyword @ (Provides | Alias | Attach | Explain | Info | Prompt | Range | Style
            | Translate | Unit | Include),
        ) = self.peek().keyword()
        {
            match keyword {
                Provides => {}
                Include => self.note(Role::Statement),
                _ => self.note(Role::Detail),
            }
            self.advance();
            declaration.details.push(match keyword {
                Alias => Detail::Alias(self.phrase(
                    "missing ALIAS descriptor",
                    "give a short name, as in ALIAS tenant",
                )?),
                Attach => Detail::Attach(self.attachment()?),
                Explain => {
                    let selector = self.selector("EXPLAIN")?;
                    Detail::Explain(
                        selector,
                        self.markdown("missing EXPLAIN text", "write the explanation after AS")?,
                    )
                }
                Info => Detail::Info(self.markdown(
                    "missing INFO text",
                    "write the help for this question after INFO",
                )?),
                Prompt => Detail::Prompt(
                    self.phrase("missing PROMPT text", "write the question after PROMPT")?,
                ),
                Range => {
                    let low = self.sets()?;
                    Detail::Range(
                        low,
                        if self.eat(To) {
                            Some(self.sets()?)
                        } else {
                            None
                        },
                    )
                }
                Style => Detail::Style(
                    self.unit_or_style("missing STYLE type", "name a style, as in STYLE european")?,
                ),
                Translate => {
                    let selector = self.selector("TRANSLATE")?;
                    Detail::Translate(
                        selector,
                        self.phrase(
                            "missing TRANSLATE text",
                            "write the sentence to show after AS",
                        )?,
                    )
                }
                Unit => Detail::Unit(
                    self.unit_or_style("missing UNIT type", "name a unit, as in UNIT metres")?,
                ),
                Include => {
                    self.included_file();
                    continue;
                }
                _ => continue,
            });
        }
        Ok(())
    }

    /// Reads up to and including the `AS` of a `TRANSLATE` or `EXPLAIN`.
    fn selector(&mut self, keyword: &str) -> Parsed<Selector> {
        let selector = if self.eat(Keyword::Unknown) {
            Selector::Uncertain
        } else if keyword == "TRANSLATE" && self.eat(Keyword::Range) {
            Selector::OutOfRange
        } else if self.peek().is_descriptor() {
            value_selector(self.phrase("", "")?)
        } else {
            self.eat(Keyword::Default);
            Selector::Any
        };
        let hint = format!("write {keyword}, the value if there is one, AS, and then the text");
        self.expect(
            Keyword::As,
            &format!("missing keyword AS after {keyword}"),
            &hint,
        )?;
        Ok(selector)
    }

    fn attachment(&mut self) -> Parsed<Attachment> {
        let displayed = self.eat(Keyword::Displayed);
        let language = if self.peek().is_descriptor() {
            Some(self.phrase("", "")?)
        } else {
            None
        };
        let kind = match self.peek().keyword() {
            Some(Keyword::Report) => AttachmentKind::Report,
            Some(Keyword::Document) => AttachmentKind::Document,
            Some(Keyword::Template) => AttachmentKind::Template,
            _ => {
                return Err(self.missing(
                    Code::MissingKeyword,
                    "expected REPORT, DOCUMENT or TEMPLATE after ATTACH",
                    "for example, ATTACH TEMPLATE letter.docx AS Letter",
                ));
            }
        };
        self.advance();
        let name = if self.peek().is_descriptor() || kind == AttachmentKind::Template {
            Some(self.label(
                "missing template file name",
                "for example, ATTACH TEMPLATE letter.docx",
            )?)
        } else {
            None
        };
        let description = if self.eat(Keyword::As) {
            Some(self.phrase(
                "expected description after AS",
                "say what the attachment is, or remove AS",
            )?)
        } else {
            None
        };
        Ok(Attachment {
            kind,
            displayed,
            language,
            name,
            description,
        })
    }

    fn object_body(&mut self, fact: Name) -> Parsed<Vec<Statement>> {
        let mut body = Vec::new();
        if self.peek().is(Keyword::When) {
            body.push(self.nested("rule/range too large/complex", |parser| {
                parser.case_arms(fact)
            })?);
        }
        while !self.at_block_end() {
            body.push(
                self.statement()
                    .map_err(|error| stray_statement(error, &body))?,
            );
        }
        Ok(body)
    }
}

/// Changes the hint of a bad statement that follows a declaration. The author may have left out a rule's
/// heading, which makes the rule's statements look like those of the declared fact.
fn stray_statement(error: Diagnostic, body: &[Statement]) -> Diagnostic {
    if body.is_empty() && error.code() == Code::BadStatement {
        let advice = error.advice().unwrap_or_default().to_owned();
        return error.hint(format!("if a rule starts after this declaration, put RULE PROVIDES before it; otherwise {advice}"));
    }
    error
}

pub(super) fn value_selector(value: Text) -> Selector {
    if is_uncertain_word(&value.marked) && !value.quoted {
        Selector::Uncertain
    } else {
        Selector::Value(value)
    }
}
