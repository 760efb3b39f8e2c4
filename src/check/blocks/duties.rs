//! Checks `UPON` and `PARTY`.

use super::position::{ClockStarted, Position};
use crate::check::Checked;
use crate::check::environment::Environment;
use crate::check::expressions::{ExpressionChecker, combine};
use crate::check::lower::duties::words;
use crate::check::model::{Catalogue, Expression, Fact, FactId, Statement, Text};
use crate::check::names::lookup::FactLookup;
use crate::check::names::rules::RuleLookup;
use crate::check::obligations::{Branch, Duty, DutyId, Imposition, Opening, Part, Sequel, local};
use crate::english::{act_date_question, act_name, is_clause};
use crate::source::{Code, Diagnostic, Span, abridge};
use crate::syntax::tree::{self, Limit, Modal, Name, Obligation, Standing};
use crate::value::{Kind, Operator, Type, Value};

const DATE: Type = Type::plain(Kind::Date);

/// Checks one statement of the `obligations` extension, and adds its duties to the catalogue.
pub(super) struct DutyChecker<'a> {
    pub catalogue: &'a mut Catalogue,
    pub environment: Environment<'a>,
    pub position: &'a mut Position,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl DutyChecker<'_> {
    fn facts(&self) -> FactLookup<'_> {
        self.environment.facts(self.catalogue)
    }

    fn expressions(&self) -> ExpressionChecker<'_> {
        self.environment.expressions(self.catalogue)
    }

    fn rules(&self) -> RuleLookup<'_> {
        self.environment
            .rules(self.catalogue)
            .with_suggestions(self.diagnostics)
    }

    pub(crate) fn obligation(&mut self, obligation: &Obligation) -> Checked<Statement> {
        let (opening, statement) = match obligation {
            Obligation::Upon(date) => {
                (self.position.clock, self.position.upon) =
                    (ClockStarted::Always, Some(date.span()));
                return self.date(date, "UPON").map(Statement::Upon);
            }
            Obligation::Conclude(names) => return self.conclusions(names),
            Obligation::End(standing, _) => (Branch::End(*standing), Statement::End(*standing)),
            Obligation::Duty(duty) if self.position.is_in_loop => {
                let hint = "each turn would ask about the same act; with USING records, FOR EACH gives each turn facts of its own";
                return Err(Diagnostic::error(
                    Code::MisplacedDuty,
                    duty.span,
                    "duty inside a loop",
                )
                .hint(hint));
            }
            Obligation::Duty(duty) => {
                let imposition = self.duty(duty, self.position.clock, 0)?;
                (Branch::Duty(imposition.duty), Statement::Duty(imposition))
            }
        };
        let chain = self.catalogue.obligations.chains.entry(self.position.rule);
        chain.or_default().openings.push(Opening {
            branch: opening,
            conditions: self.position.conditions.clone(),
            upon: self.position.upon,
        });
        Ok(statement)
    }

    /// Ties the facts "… is fulfilled", "… is breached" and "… is pending" to the current rule.
    fn conclusions(&mut self, names: &[Name; 3]) -> Checked<Statement> {
        let rule = self.position.rule;
        for (&name, standing) in names.iter().zip(Standing::ALL) {
            let fact = self.proposition(name)?.0;
            let details = self.catalogue.facts[fact.index()].details_mut();
            if let Some(Part::Standing(other, _)) =
                details.part.replace(Part::Standing(rule, standing))
            {
                return Err(Diagnostic::error(Code::DuplicateDutyRule, name.span, "two rules with duties share a name")
                    .see(self.catalogue.rule(other).span, "this is the other")
                    .hint("a rule's name is how others learn whether it is fulfilled, so give each its own"));
            }
            let chain = self.catalogue.obligations.chains.entry(rule);
            chain.or_default().facts.push(fact);
        }
        Ok(Statement::Block(Vec::new()))
    }

    /// `depth` is the number of `HENCE` and `LEST` branches around the duty. Each depth has its own clock.
    fn duty(
        &mut self,
        duty: &tree::Duty,
        clock: ClockStarted,
        depth: u32,
    ) -> Checked<Box<Imposition>> {
        let (opens, deadline) = self.window(duty, clock, depth)?;
        let [party, action] = words(duty, &self.catalogue.symbols);
        let [act, date] = duty.act.unwrap_or([duty.action; 2]);
        let (name, is_denial) = act_name(&party, &action, &self.catalogue.lexicon);
        let (act, is_negated) = self.proposition(act)?;
        self.warn_of_shared_act(act, duty.span);
        let date = self.act_date(date, &name)?;
        let id = DutyId::new(self.catalogue.obligations.duties.len());
        let record = self.add_record(id, date, duty.span);
        self.catalogue.obligations.duties.push(Duty {
            party,
            modal: duty.modal,
            action,
            act,
            is_negated: is_negated != is_denial,
            date,
            record,
            limit: duty.limit.as_ref().map(|(limit, _)| *limit),
            on_act: Branch::End(Standing::Pending),
            on_expiry: Branch::End(Standing::Pending),
            bounds: [
                duty.after.as_ref(),
                duty.limit.as_ref().map(|(_, bound)| bound),
            ]
            .map(|bound| bound.map(tree::Expression::span)),
        });
        let default_lest = match duty.modal {
            Modal::May => Standing::Fulfilled,
            Modal::Must | Modal::Shant => Standing::Breached,
        };
        let hence = self.branch(duty.hence.as_ref(), Standing::Fulfilled, depth)?;
        if let (Some(tree::Branch::Duty(next)), Modal::Must) = (&duty.hence, duty.modal)
            && next.modal == Modal::Must
            && next.act.map(|[act, _]| act.symbol) == duty.act.map(|[act, _]| act.symbol)
        {
            let hint =
                "an act has one date, so word each differently, as in 'pay the first instalment'";
            self.environment.warnings.warn(
                Diagnostic::warning(
                    Code::RepeatedAct,
                    next.span,
                    "this is the act of the duty before it",
                )
                .hint(hint),
            );
        }
        let lest = self.branch(duty.lest.as_ref(), default_lest, depth)?;
        let [(on_act, after_act), (on_expiry, after_expiry)] = match duty.modal {
            Modal::Shant => [lest, hence],
            Modal::Must | Modal::May => [hence, lest],
        };
        let checked = &mut self.catalogue.obligations.duties[id.index()];
        (checked.on_act, checked.on_expiry) = (on_act, on_expiry);
        Ok(Box::new(Imposition {
            duty: id,
            opens,
            deadline,
            next: [after_act, after_expiry],
        }))
    }

    /// The first day on which an act counts, and the deadline.
    fn window(
        &mut self,
        duty: &tree::Duty,
        clock: ClockStarted,
        depth: u32,
    ) -> Checked<(Option<Expression>, Option<Expression>)> {
        let start = Expression::Local(local::clock(depth));
        let is_within = matches!(duty.limit, Some((Limit::Within, _)));
        if clock == ClockStarted::Sometimes && (is_within || duty.after.is_none()) {
            let hint = "an UPON inside an IF or a loop may be passed over; give each branch its own, or put one before them";
            return Err(Diagnostic::error(
                Code::MissingClock,
                duty.span,
                "duty has a clock in only some cases",
            )
            .hint(hint));
        }
        let opens = match &duty.after {
            Some(after) => {
                let one_day = (
                    Expression::Constant(Value::Integer(1)),
                    Type::plain(Kind::Integer),
                );
                Some(self.moved(self.date(after, "AFTER")?, one_day, after.span())?)
            }
            None => (clock == ClockStarted::Always).then(|| start.clone()),
        };
        let deadline = match &duty.limit {
            Some((Limit::Within, length)) if clock == ClockStarted::Never => {
                let hint = "put UPON and a date before PARTY, or give a date with BY";
                return Err(Diagnostic::error(
                    Code::MissingClock,
                    length.span(),
                    "WITHIN has no clock",
                )
                .hint(hint));
            }
            Some((Limit::Within, length)) => {
                self.refuse_unknown_length(length)?;
                Some(self.moved(
                    start,
                    self.expressions().expression(length, None)?,
                    length.span(),
                )?)
            }
            Some((_, date)) => Some(self.date(date, "BY, UNTIL or BEFORE")?),
            None => {
                let hint =
                    "the duty never expires; add WITHIN and a length of time, or BY and a date";
                let warning =
                    Diagnostic::warning(Code::MissingDeadline, duty.span, "deadline is missing");
                self.diagnostics.push(warning.hint(hint));
                None
            }
        };
        Ok((opens, deadline))
    }

    /// Refuses a length such as `10 business days`, which would otherwise be a fact, and be asked.
    fn refuse_unknown_length(&self, length: &tree::Expression) -> Checked<()> {
        match self.undefined_name(length) {
  Some(name) if name.starts_with(|first: char| first.is_ascii_digit()) => Err(
    Diagnostic::error(Code::BadDeadline, length.span(), "expected length of time after WITHIN")
     .hint("give days, weeks, months or years; for any other way of counting, work out the date and give it with BY")),
  _ => Ok(()),
 }
    }

    /// The name of a lone fact that only its use gave a type.
    fn undefined_name(&self, expression: &tree::Expression) -> Option<&str> {
        let fact = self.facts().lone_fact(expression)?;
        if self.facts().is_declared_or_assigned(fact) {
            return None;
        }
        Some(self.catalogue.marked_name(fact))
    }

    /// The date that lies a length of time after `date`.
    fn moved(&self, date: Expression, by: (Expression, Type), span: Span) -> Checked<Expression> {
        let found = by.1;
        let moved = combine(Operator::Plus, (date, DATE), by, span).ok();
        let moved = moved.filter(|(_, ty)| found.is_numeric() && ty.kind == Kind::Date);
        moved.map(|(date, _)| date).ok_or_else(|| {
            Diagnostic::error(
                Code::BadDeadline,
                span,
                "expected length of time after WITHIN",
            )
            .hint(format!(
                "this is {found}; give days, weeks, months or years, or write BY before a date"
            ))
        })
    }

    fn date(&self, expression: &tree::Expression, keyword: &str) -> Checked<Expression> {
        if self
            .undefined_name(expression)
            .is_some_and(|name| is_clause(name, &self.catalogue.lexicon))
        {
            let hint = "name the day of the event, as in 'the date on which the goods are delivered'; if this is a date, declare it";
            self.environment.warnings.warn(
                Diagnostic::warning(
                    Code::EventAsDate,
                    expression.span(),
                    "this reads as an event, but will be asked as a date",
                )
                .hint(hint),
            );
        }
        match self.expressions().expression(expression, Some(DATE))? {
            (date, ty) if ty.kind == Kind::Date => Ok(date),
            (_, ty) => Err(Diagnostic::error(Code::BadDeadline, expression.span(), format!("expected date after {keyword}"))
                .hint(format!("this is {ty}; a length of time goes after WITHIN, or can be added to a date with PLUS"))),
        }
    }

    fn branch(
        &mut self,
        branch: Option<&tree::Branch>,
        default: Standing,
        depth: u32,
    ) -> Checked<(Branch, Option<Sequel>)> {
        Ok(match branch {
            None => (Branch::End(default), None),
            Some(tree::Branch::End(standing)) => (Branch::End(*standing), None),
            Some(tree::Branch::Duty(duty)) => {
                let next = self.duty(duty, ClockStarted::Always, depth + 1)?;
                (Branch::Duty(next.duty), Some(Sequel::Duty(next)))
            }
            Some(tree::Branch::Rule {
                rule,
                from,
                instance,
            }) => {
                let called = self.rules().plain_rule(*rule, *from)?;
                let instance = instance
                    .as_ref()
                    .map(|instance| self.expressions().binding(instance))
                    .transpose()?;
                (
                    Branch::Rule(called, default, rule.span),
                    instance.map(Sequel::Instance),
                )
            }
        })
    }

    /// Warns if a duty arises for each instance but its act does not mention the instance, so that one
    /// act would fulfil them all. Declaring the act says that this is meant.
    fn warn_of_shared_act(&self, act: FactId, span: Span) {
        let records = &self.catalogue.records;
        let in_scope = records.of_rule(self.position.rule) | self.position.looped;
        let unnamed = in_scope - records.with_owners(records.of_fact(act));
        if let Some(kind) = unnamed.iter().next()
            && !self.catalogue.details(act).declared
        {
            let kind = self.facts().kind_description(kind);
            let message = format!("one act will do for every instance of {kind}");
            let hint = format!(
                "mention {kind} in the party or the action; if one act is meant, declare '{}'",
                abridge(&self.catalogue.fact_name(act))
            );
            self.environment
                .warnings
                .warn(Diagnostic::warning(Code::SharedAct, span, message).hint(hint));
        }
    }

    /// A fact that must be true or false, and whether the name is its negative.
    fn proposition(&self, name: Name) -> Checked<(FactId, bool)> {
        let meaning = self
            .facts()
            .fact(name, Code::MissingFactName, "expected fact name")?;
        self.require(meaning.fact, Kind::Boolean, name.span)?;
        Ok((meaning.fact, meaning.negated))
    }

    fn act_date(&mut self, name: Name, act: &str) -> Checked<FactId> {
        let fact = self
            .facts()
            .fact(name, Code::MissingFactName, "expected fact name")?
            .fact;
        self.require(fact, Kind::Date, name.span)?;
        let marked = act_date_question(act, &self.catalogue.lexicon);
        let details = self.catalogue.facts[fact.index()].details_mut();
        let embedded = details.embedded.clone();
        details.prompt.get_or_insert(Text { marked, embedded });
        Ok(fact)
    }

    fn require(&self, fact: FactId, kind: Kind, span: Span) -> Checked<()> {
        if self.catalogue.kind(fact) == kind {
            return Ok(());
        }
        let (name, wanted) = (self.catalogue.fact_name(fact), Type::plain(kind));
        let error = Diagnostic::error(Code::TypeRedeclared, span, "type redeclared").hint(format!(
            "a duty needs '{name}' to be {wanted}; give the other fact another name"
        ));
        Err(self.facts().with_origin(error, fact))
    }

    /// Adds the hidden fact whose entries will say how the duty stood.
    fn add_record(&mut self, duty: DutyId, date: FactId, span: Span) -> FactId {
        let like = self.catalogue.fact(date);
        let mut record = Fact {
            first_seen: span,
            details: None,
            ..*like
        };
        let details = record.details_mut();
        (details.part, details.hidden) = (Some(Part::Record(duty)), true);
        self.catalogue.facts.push(record);
        FactId::new(self.catalogue.facts.len() - 1)
    }
}
