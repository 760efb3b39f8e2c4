//! The declarations of the `records` extension, and the headers of rules that use it.

use super::{Parsed, Parser};
use crate::source::{Code, Diagnostic};
use crate::syntax::outline::Role;
use crate::syntax::tree::{
    Block, Declared, Expression, FactDeclaration, Header, Local, Membership, Name, Qualifiers,
    Rule, RuleKind, Statement, SubjectKind, Text,
};
use crate::syntax::{Keyword, wording};

impl Parser<'_> {
    /// `DECLARE`, with the attributes that follow it.
    pub(super) fn kind_declaration(&mut self) -> Parsed<()> {
        self.advance();
        let (mut declaration, outcome) = self.declaration(Membership::Kind)?;
        let name = declaration.name;
        declaration.declared = match declaration.declared {
            Declared::Untyped => Declared::Subject(SubjectKind::Thing),
            subject @ Declared::Subject(_) => subject,
            _ => {
                let hint = "write PERSON, THING or PERSON-THING, as in DECLARE PERSON the child";
                return Err(Diagnostic::error(
                    Code::ExpectedSubject,
                    name.span,
                    "expected named subject after DECLARE",
                )
                .hint(hint));
            }
        };
        self.tree.blocks.push(Block::Fact(Box::new(declaration)));
        outcome?;
        while self.peek().is(Keyword::Has) {
            self.note(Role::Attribute);
            self.advance();
            self.depth += 1;
            let (attribute, outcome) = self.declaration(Membership::AttributeOf(name.symbol))?;
            self.depth -= 1;
            self.tree.blocks.push(Block::Fact(Box::new(attribute)));
            outcome?;
        }
        Ok(())
    }

    /// `DEFINE`: a record, and a rule for its name and for each `HAS`.
    pub(super) fn definition(&mut self) -> Parsed<()> {
        const EXAMPLE: &str = "write, for example, DEFINE Acme AS the company";
        let start = self.position;
        self.advance();
        let name = self.fact_name("missing name after DEFINE", EXAMPLE)?;
        self.expect(Keyword::As, "missing keyword AS after DEFINE", EXAMPLE)?;
        let kind = self.fact_name("missing kind after AS", EXAMPLE)?;
        self.tree.blocks.push(Block::Fact(Box::new(FactDeclaration {
            name,
            declared: Declared::Record(kind.symbol),
            membership: Membership::Defined,
            qualifiers: Qualifiers::default(),
            from: None,
            details: Vec::new(),
        })));
        let heading = self.span_from(start);
        let title = format!("the definition of {}", self.tree.symbols.get(name.symbol));
        let title = self.tree.symbols.intern(&wording::plain(&title));
        let rule = |body: Statement, span| {
            Block::Rule(Rule {
                kind: RuleKind::Definition,
                is_goal: false,
                is_object: false,
                name: Some(Name {
                    symbol: title,
                    ..name
                }),
                header: Some(Box::new(Header {
                    defines: Some(name),
                    ..Header::default()
                })),
                body: vec![body],
                span,
            })
        };
        while self.peek().is(Keyword::Has) {
            self.note(Role::Attribute);
            self.advance();
            let first = self.position;
            let statement = self.statement()?;
            self.note_at(first, Role::Plain);
            self.tree
                .blocks
                .push(rule(statement, self.span_from(start)));
        }
        let target = format!("the name of {}", self.tree.symbols.get(kind.symbol));
        let naming = Statement::Assign {
            target: Name {
                symbol: self.tree.symbols.intern(&target),
                ..kind
            },
            value: Some(Expression::Quoted(Box::new(Text {
                marked: wording::plain(self.tree.symbols.get(name.symbol)),
                quoted: true,
                span: name.span,
            }))),
            only_if: false,
        };
        self.tree.blocks.push(rule(naming, heading));
        Ok(())
    }

    /// Reads the type or record kind that a `LIST` or `RECORD` holds, which follows its name.
    pub(super) fn contents(&mut self, keyword: Keyword) -> Parsed<Declared> {
        let hint = match keyword {
            Keyword::List => {
                "write, for example, LIST the children OF the child, or LIST the payments OF MONEY"
            }
            _ => "write, for example, RECORD the spouse OF the person",
        };
        self.expect(Keyword::Of, "missing keyword OF", hint)?;
        if keyword == Keyword::List && !self.peek().is_descriptor() {
            return match self.declared_type(Qualifiers::default()) {
                Declared::Kind(kind) => Ok(Declared::List(kind)),
                _ => Err(self.missing(Code::MissingType, "expected kind or type after OF", hint)),
            };
        }
        let kind = self.fact_name("expected kind after OF", hint)?.symbol;
        Ok(match keyword {
            Keyword::List => Declared::Records(kind),
            _ => Declared::Record(kind),
        })
    }

    pub(super) fn at_header(&self, ahead: usize) -> bool {
        use Keyword::*;
        matches!(
            self.peek_at(ahead).keyword(),
            Some(Given | Local | Returns | First | Cycle | Note)
        )
    }

    pub(super) fn header(&mut self, kind: RuleKind) -> Parsed<Option<Box<Header>>> {
        if kind != RuleKind::Set && !self.at_header(0) {
            return Ok(None);
        }
        let mut header = Box::new(Header::default());
        while self.at_header(0) {
            let keyword = self.peek().keyword();
            let is_own = matches!(
                keyword,
                Some(Keyword::Given | Keyword::Local | Keyword::Returns)
            );
            if is_own && kind != RuleKind::Set {
                let hint = "only a RULESET has GIVEN, LOCAL and RETURNS";
                return Err(self.unexpected(
                    Code::MissingProvides,
                    "missing keyword PROVIDES",
                    hint,
                ));
            }
            if !matches!(keyword, Some(Keyword::First | Keyword::Cycle)) {
                self.note(Role::Detail);
            }
            self.advance();
            match keyword {
                Some(Keyword::Given) => header.parameters.push(self.local()?),
                Some(Keyword::Local) => header.locals.push(self.local()?),
                Some(Keyword::Returns) => header.result = Some(self.local()?),
                Some(Keyword::First) => header.runs_first = true,
                Some(Keyword::Cycle) => header.cycles = true,
                _ => {
                    let hint = "write, for example, NOTE basis IS \"survey\"";
                    let name = self.label("missing name after NOTE", hint)?;
                    self.expect(Keyword::Is, "missing keyword IS after NOTE", hint)?;
                    header.notes.push((name, self.expression()?));
                }
            }
        }
        Ok(Some(header))
    }

    /// Reads what follows `GIVEN`, `LOCAL` or `RETURNS`: a type, a name, and any unit and style. The
    /// result, after `RETURNS`, has no name.
    fn local(&mut self) -> Parsed<Local> {
        const HINT: &str = "write, for example, GIVEN MONEY the amount RETURNS MONEY";
        let keyword = self.previous().span;
        let is_named = !self.previous().is(Keyword::Returns);
        let container = self.container();
        let declared = self.declared_type(Qualifiers::default());
        let name = if is_named {
            self.fact_name("missing fact name", HINT)?
        } else {
            Name {
                symbol: self.tree.symbols.intern("the result"),
                span: keyword,
            }
        };
        let declared = match (container, declared) {
            (Some(container), Declared::Untyped) => self.contents(container)?,
            (None, Declared::Kind(_)) => declared,
            (None, Declared::Untyped) if is_named => declared,
            _ => return Err(self.missing(Code::MissingType, "expected type", HINT)),
        };
        let (mut unit, mut style) = (None, None);
        while self.eat(Keyword::Unit) || self.eat(Keyword::Style) {
            let slot = if self.previous().is(Keyword::Unit) {
                &mut unit
            } else {
                &mut style
            };
            *slot = Some(
                self.unit_or_style("missing UNIT or STYLE type", "name one, as in UNIT metres")?,
            );
        }
        Ok(Local {
            name,
            declared,
            unit,
            style,
        })
    }

    /// Reads `LIST` or `RECORD` if one is next.
    pub(super) fn container(&mut self) -> Option<Keyword> {
        [Keyword::List, Keyword::Record]
            .into_iter()
            .find(|&keyword| self.eat(keyword))
    }
}
