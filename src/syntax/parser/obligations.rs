//! `UPON` and `PARTY`.

use super::{Parsed, Parser};
use crate::source::{Code, Diagnostic};
use crate::syntax::Keyword;
use crate::syntax::outline::Role;
use crate::syntax::tree::{
    Branch, Duty, Expression, Limit, Modal, Obligation, Standing, Statement,
};

const EXAMPLE: &str = "write, for example, PARTY the buyer MUST pay the price WITHIN 30 days";
const SHANT: &str = "to forbid an act, write SHANT and then the act";

impl Parser<'_> {
    pub(super) fn obligation(&mut self) -> Parsed<Statement> {
        let keyword = self.advance();
        Ok(Statement::Obligation(match keyword.keyword() {
            Some(Keyword::Upon) => Obligation::Upon(self.sets()?),
            Some(Keyword::Fulfilled) => Obligation::End(Standing::Fulfilled, keyword.span),
            Some(Keyword::Breach) => Obligation::End(Standing::Breached, keyword.span),
            _ => Obligation::Duty(self.duty(None)?),
        }))
    }

    /// Reads what follows `PARTY`. `outer_margin` is the indent of the `HENCE` or `LEST` that leads to this
    /// duty, if that keyword starts a line and no `BEGIN` follows it. It serves to warn of a later `HENCE`
    /// or `LEST` that is indented as if it belonged to the outer duty.
    fn duty(&mut self, outer_margin: Option<usize>) -> Parsed<Box<Duty>> {
        let start = self.position - 1;
        let party = self.fact_name("missing party after PARTY", EXAMPLE)?;
        let modal = match self.peek().keyword() {
            Some(Keyword::Must) => Modal::Must,
            Some(Keyword::May) => Modal::May,
            Some(Keyword::Shant) => Modal::Shant,
            _ => {
                return Err(self.missing(
                    Code::MissingKeyword,
                    "expected MUST, MAY or SHANT",
                    EXAMPLE,
                ));
            }
        };
        self.advance();
        let first_word = self
            .sources
            .text(self.peek().span)
            .split_whitespace()
            .next();
        if matches!(first_word, Some("NOT" | "not" | "never")) {
            return Err(self.unexpected(Code::NegativeAction, "action is in the negative", SHANT));
        }
        let action = self.fact_name("missing action", EXAMPLE)?;
        let mut duty = Box::new(Duty {
            party,
            modal,
            action,
            act: None,
            after: None,
            limit: None,
            hence: None,
            lest: None,
            span: self.span_from(start),
        });
        self.window(&mut duty)?;
        self.branches(&mut duty, outer_margin)?;
        Ok(duty)
    }

    fn window(&mut self, duty: &mut Duty) -> Parsed<()> {
        loop {
            let limit = match self.peek().keyword() {
                Some(Keyword::After) if duty.after.is_none() => None,
                Some(Keyword::Within) => Some(Limit::Within),
                Some(Keyword::By) => Some(Limit::By),
                Some(Keyword::Until) => Some(Limit::Until),
                Some(Keyword::Before) => Some(Limit::Before),
                _ => return Ok(()),
            };
            if limit.is_some() && duty.limit.is_some() {
                let hint = "a duty has one of WITHIN, BY, UNTIL and BEFORE; to take the earlier of two dates, give it to a fact in a rule of its own";
                return Err(self.unexpected(Code::BadDeadline, "duty has two deadlines", hint));
            }
            if limit.is_none() && matches!(duty.limit, Some((Limit::Within, _))) {
                let hint = "WITHIN counts from UPON; to count from this date, put it after UPON, or write BY the date PLUS the length; to open the window late, put AFTER first";
                return Err(self.unexpected(Code::BadDeadline, "AFTER follows WITHIN", hint));
            }
            self.advance();
            let bound: Expression = self.sum()?;
            match limit {
                Some(limit) => duty.limit = Some((limit, bound)),
                None => duty.after = Some(bound),
            }
        }
    }

    fn branches(&mut self, duty: &mut Duty, outer_margin: Option<usize>) -> Parsed<()> {
        loop {
            let slot = match self.peek().keyword() {
                Some(Keyword::Hence) => &mut duty.hence,
                Some(Keyword::Lest) => &mut duty.lest,
                _ => return Ok(()),
            };
            if slot.is_some() {
                return Ok(());
            }
            self.note(Role::Clause);
            let keyword = self.advance().span;
            let margin = self.sources.indent_before(keyword).map(str::len);
            if margin
                .zip(outer_margin)
                .is_some_and(|(own, outer)| own <= outer)
            {
                let word = self.sources.text(keyword);
                let hint = format!(
                    "if that is meant, indent it; to give the {word} to the earlier duty, put BEGIN and END around the nearer one"
                );
                let message = format!("this {word} belongs to the nearest PARTY before it");
                let warning = Diagnostic::warning(Code::AmbiguousConsequence, keyword, message);
                self.diagnostics
                    .push(warning.see(duty.span, "this one").hint(hint));
            }
            *slot = Some(self.nested("rule/range too large/complex", |parser| {
                parser.branch(margin)
            })?);
        }
    }

    fn branch(&mut self, margin: Option<usize>) -> Parsed<Branch> {
        if self.eat(Keyword::Fulfilled) {
            return Ok(Branch::End(Standing::Fulfilled));
        }
        if self.eat(Keyword::Breach) {
            return Ok(Branch::End(Standing::Breached));
        }
        if self.peek().is(Keyword::Party) {
            self.note(Role::Statement);
            self.advance();
            return self.duty(margin).map(Branch::Duty);
        }
        if self.peek().is(Keyword::Begin) {
            self.note(Role::Statement);
            self.advance();
            let branch =
                self.nested("rule/range too large/complex", |parser| parser.branch(None))?;
            let hint = "a branch holds one duty; for several, or for a condition, name a rule that has them";
            self.expect(Keyword::End, "missing END", hint)?;
            self.note_previous(Role::Clause);
            return Ok(branch);
        }
        let hint = "write FULFILLED, BREACH, the name of a rule, or another PARTY statement";
        let rule = self.label("missing consequence after HENCE or LEST", hint)?;
        Ok(Branch::Rule {
            rule,
            from: self.rule_context()?,
            instance: self.instance()?,
        })
    }
}
