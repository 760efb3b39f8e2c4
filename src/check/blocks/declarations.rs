//! Checks the details of fact declarations.

use std::cmp::Ordering;

use foldhash::{HashMap, HashSet};

use super::ranges::Ranges;
use crate::check::environment::Environment;
use crate::check::expressions::ExpressionChecker;
use crate::check::model::{
    Attachment, Catalogue, Details, Expression, FactId, Range, Selector, TemplateFile, Text,
};
use crate::check::names::lookup::FactLookup;
use crate::check::names::rules::RuleLookup;
use crate::check::{Checked, error_at};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Extension;
use crate::syntax::tree::{self, AttachmentKind, Detail, FactDeclaration};
use crate::syntax::wording::plain;
use crate::value::{
    Clock, Conversion, Format, Kind, Property, Type, UnaryOperator, Value, compare,
};

/// What earlier declarations have said, beyond what the catalogue keeps. It serves to find repeats.
#[derive(Default)]
pub(super) struct EarlierDetails {
    styles: HashMap<FactId, (String, Span)>,
    aliases: HashMap<String, (FactId, Span)>,
    /// The rough key of each value that has a text. It spares a search of the texts for each new value.
    selected: HashSet<(FactId, TextUse, String)>,
}

/// Which of a fact's two lists of texts a text belongs to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum TextUse {
    Explanation,
    Translation,
}

/// Checks one declaration, and writes its details into the catalogue.
pub(super) struct DeclarationChecker<'a> {
    pub catalogue: &'a mut Catalogue,
    pub environment: Environment<'a>,
    pub earlier: &'a mut EarlierDetails,
    pub ranges: &'a mut Ranges,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl DeclarationChecker<'_> {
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

    pub(crate) fn declaration(&mut self, declaration: &FactDeclaration) -> Checked<()> {
        // If the name is a constant, inference has already reported that.
        let Some(meaning) = self.facts().meaning(declaration.name) else {
            return Ok(());
        };
        let span = declaration.name.span;
        if meaning.negated {
            let hint = format!(
                "the fact is '{}', and its prompt and translations are about that",
                self.catalogue.fact_name(meaning.fact)
            );
            self.diagnostics.push(
                Diagnostic::warning(
                    Code::NegativeDeclaration,
                    span,
                    "declaration of boolean expressed in negative",
                )
                .hint(hint),
            );
        }
        let is_wording =
            |detail: &Detail| matches!(detail, Detail::Translate(..) | Detail::Range(..));
        if matches!(declaration.declared, tree::Declared::Subject(_))
            && declaration.details.iter().any(is_wording)
        {
            let hint = format!(
                "declare STRING {} and put them there",
                self.catalogue.fact_name(meaning.fact)
            );
            return Err(Diagnostic::error(
                Code::SubjectWithTranslation,
                span,
                "named subjects can't have translations or ranges",
            )
            .hint(hint));
        }
        let details = self.details(meaning.fact);
        details.declared = true;
        details.system |= declaration.qualifiers.system;
        details.unreported |= declaration.qualifiers.unreported;
        declaration
            .details
            .iter()
            .try_for_each(|detail| self.detail(meaning.fact, detail))
    }

    fn details(&mut self, fact: FactId) -> &mut Details {
        self.catalogue.facts[fact.index()].details_mut()
    }

    fn detail(&mut self, fact: FactId, detail: &Detail) -> Checked<()> {
        match detail {
            Detail::Alias(alias) => return self.alias(fact, alias),
            Detail::Attach(attachment) => {
                let attachment = self.attachment(fact, attachment)?;
                self.details(fact).attachments.push(attachment);
            }
            Detail::Explain(selector, text) => {
                let explanation = (
                    self.selector(fact, selector, "EXPLAIN")?,
                    self.own_text(fact, text)?,
                );
                self.replace_or_add(fact, TextUse::Explanation, explanation);
            }
            Detail::Info(text) => self.details(fact).info = Some(self.own_text(fact, text)?),
            Detail::Prompt(text) => self.details(fact).prompt = Some(self.own_text(fact, text)?),
            Detail::Range(low, high) => {
                let range = self.range(fact, low, high.as_ref())?;
                self.warn_of_empty_range(&range, low.span());
                if let Range {
                    low: Expression::Fact(choice),
                    high: None,
                } = range
                    && self.catalogue.type_of(fact).kind == Kind::String
                    && !self.facts().is_declared_or_assigned(choice)
                {
                    let hint = "put a choice in quotes, as in RANGE \"north\"; if it is a fact, declare it";
                    self.diagnostics.push(
                        Diagnostic::warning(
                            Code::UnquotedChoice,
                            low.span(),
                            "this choice is a fact, so it will be asked",
                        )
                        .hint(hint),
                    );
                }
                self.ranges.declare(fact, range);
            }
            Detail::Style(style) => return self.style(fact, style),
            Detail::Translate(selector, text) => {
                let translation = (
                    self.selector(fact, selector, "TRANSLATE")?,
                    self.own_text(fact, text)?,
                );
                self.replace_or_add(fact, TextUse::Translation, translation);
            }
            // Units are part of the declared type.
            Detail::Unit(_) => {}
        }
        Ok(())
    }

    /// A later text for the same value takes the place of the earlier.
    fn replace_or_add(&mut self, fact: FactId, text_use: TextUse, new: (Selector, Text)) {
        let is_first = matches!(&new.0, Selector::Value(value) if *value != Value::Uncertain
            && self.earlier.selected.insert((fact, text_use, value.rough_key())));
        let details = self.details(fact);
        let list = match text_use {
            TextUse::Explanation => &mut details.explanations,
            TextUse::Translation => &mut details.translations,
        };
        let searched = if is_first { 0 } else { list.len() };
        match list[..searched]
            .iter_mut()
            .find(|(selector, _)| *selector == new.0)
        {
            Some(earlier) => *earlier = new,
            None => list.push(new),
        }
    }

    fn own_text(&self, fact: FactId, text: &tree::Text) -> Checked<Text> {
        self.facts().text(&text.marked, text.span, Some(fact))
    }

    fn alias(&mut self, fact: FactId, alias: &tree::Text) -> Checked<()> {
        let name = plain(&alias.marked);
        let error = || Diagnostic::error(Code::AliasRedeclared, alias.span, "alias redeclared");
        let (owner, first) = *self
            .earlier
            .aliases
            .entry(name.clone())
            .or_insert((fact, alias.span));
        if owner != fact {
            return Err(error()
                .see(first, "another fact already has this alias")
                .hint("give each fact an alias of its own"));
        }
        match self.details(fact).alias.replace(name.clone()) {
            Some(earlier) if earlier != name => Err(error().hint(format!(
                "a fact has one alias, and this one already has '{earlier}'"
            ))),
            _ => Ok(()),
        }
    }

    fn style(&mut self, fact: FactId, style: &tree::Text) -> Checked<()> {
        let (earlier, first) = self
            .earlier
            .styles
            .entry(fact)
            .or_insert_with(|| (style.marked.clone(), style.span));
        if *earlier != style.marked {
            return Err(
                Diagnostic::error(Code::StyleRedeclared, style.span, "style redeclared")
                    .see(*first, "its style is given here")
                    .hint("a fact has one style; remove one of them"),
            );
        }
        let format = Format::new(
            self.catalogue.type_of(fact),
            Some(&style.marked),
            self.environment.defaults,
        )
        .map_err(|problem| error_at(style.span, problem))?;
        self.catalogue.facts[fact.index()].format = self.catalogue.formats.len() as u32;
        self.catalogue.formats.push(format);
        Ok(())
    }

    fn range(
        &self,
        fact: FactId,
        low: &tree::Expression,
        high: Option<&tree::Expression>,
    ) -> Checked<Range> {
        let mut ty = match self.catalogue.type_of(fact) {
            ty if ty.is_list_of_records() => Type::plain(Kind::Integer),
            ty if ty.is_list_or_record() => {
                return Err(Diagnostic::error(
                    Code::BadRange,
                    low.span(),
                    "RANGE on a record or a list of values",
                )
                .hint("RANGE limits one value, or the length of a list of records"));
            }
            ty => ty,
        };
        if high.is_some() && matches!(ty.kind, Kind::Boolean | Kind::String | Kind::Gender) {
            let error = Diagnostic::error(
                Code::WrongOperandType,
                low.span(),
                "inappropriate terms for relational operator",
            );
            return Err(self.facts().with_origin(error, fact).hint("only numbers, money, dates and times run from one value TO another; list each choice with its own RANGE"));
        }
        if let Some(range) = self.range_of_sets(fact, low, high)? {
            return Ok(range);
        }
        let bound = |bound: &tree::Expression, ty| self.expressions().converted(bound, fact, ty);
        // Rounding a bound could let in a whole number that lies outside it.
        if ty.kind == Kind::Integer && high.is_some() {
            let is_whole = |bound| {
                self.expressions()
                    .expression(bound, Some(ty))
                    .is_ok_and(|(_, found)| matches!(Conversion::resolve(found, ty), Ok(None)))
            };
            if !std::iter::once(low).chain(high).all(is_whole) {
                ty.kind = Kind::Number;
            }
        }
        Ok(Range {
            low: bound(low, ty)?,
            high: high.map(|high| bound(high, ty)).transpose()?,
        })
    }

    fn warn_of_empty_range(&self, range: &Range, span: Span) {
        if let (Expression::Constant(low), Some(Expression::Constant(high))) =
            (&range.low, &range.high)
            && compare(low, high) == Some(Ordering::Greater)
        {
            let hint = match low {
                Value::Time(_) => {
                    "to run past midnight, write two: RANGE 10pm TO 24:00 RANGE midnight TO 6am"
                }
                _ => "put the lower bound first",
            };
            self.environment.warnings.warn(
                Diagnostic::warning(Code::EmptyRange, span, "no value lies in this range")
                    .hint(hint),
            );
        }
    }

    /// A range that has a period, a band or an open end among its bounds.
    fn range_of_sets(
        &self,
        fact: FactId,
        low: &tree::Expression,
        high: Option<&tree::Expression>,
    ) -> Checked<Option<Range>> {
        let ty = self.catalogue.type_of(fact);
        if !self.environment.usage.anywhere(Extension::Periods) {
            return Ok(None);
        }
        let type_of = |bound| {
            self.expressions()
                .expression(bound, Some(ty))
                .map(|(_, found)| found)
        };
        let Some(high) = high else {
            if type_of(low)?.is_set() && !ty.is_set() {
                let hint = "a RANGE with no TO is one choice; for all that lies between two values, write RANGE a TO b";
                return Err(Diagnostic::error(
                    Code::MissingKeyword,
                    low.span(),
                    "expected TO in RANGE",
                )
                .hint(hint));
            }
            return Ok(None);
        };
        if !type_of(low)?.is_set() && !type_of(high)?.is_set() {
            return Ok(None);
        }
        let bound =
            |bound: &tree::Expression, end| match self.expressions().expression(bound, Some(ty))? {
                // An uncertain bound rules nothing out.
                (Expression::Constant(Value::Set(set)), _) if set.is_open_at(end) => {
                    Ok(Expression::Constant(Value::Uncertain))
                }
                (_, found) if found.is_set() => {
                    let operand = Box::new(bound.clone());
                    let end =
                        tree::Expression::Unary(UnaryOperator::Set(end), bound.span(), operand);
                    self.expressions().converted(&end, fact, ty)
                }
                _ => self.expressions().converted(bound, fact, ty),
            };
        Ok(Some(Range {
            low: bound(low, Property::Start)?,
            high: Some(bound(high, Property::Finish)?),
        }))
    }

    fn selector(
        &self,
        fact: FactId,
        selector: &tree::Selector,
        keyword: &str,
    ) -> Checked<Selector> {
        let text = match selector {
            tree::Selector::Any => return Ok(Selector::Any),
            tree::Selector::OutOfRange => return Ok(Selector::OutOfRange),
            tree::Selector::Uncertain => return Ok(Selector::Value(Value::Uncertain)),
            tree::Selector::Value(text) => text,
        };
        let ty = self.catalogue.type_of(fact);
        if matches!(ty.kind, Kind::String | Kind::Gender) {
            return Ok(Selector::Value(Value::Text(plain(&text.marked).into())));
        }
        let value = match self
            .expressions()
            .constant(&text.marked, text.span, Some(ty))?
        {
            Some((Expression::Constant(value), found)) => match Conversion::resolve(found, ty) {
                Ok(None) => Some(value),
                Ok(Some(conversion)) => conversion.apply(&value, &Clock::system()).ok(),
                Err(_) => None,
            },
            _ => None,
        };
        value.map(Selector::Value).ok_or_else(|| {
            let error = Diagnostic::error(
                Code::ExpectedConstant,
                text.span,
                format!("expected constant after {keyword}"),
            );
            self.facts().with_origin(error, fact).hint(format!(
                "give a value that this fact can have, which is {ty}, or none before AS"
            ))
        })
    }

    fn attachment(&mut self, fact: FactId, written: &tree::Attachment) -> Checked<Attachment> {
        let is_datalex = match &written.language {
            Some(language) if language.marked.eq_ignore_ascii_case("datalex") => true,
            Some(language)
                if !["jinja2", "jinja"].contains(&language.marked.to_lowercase().as_str()) =>
            {
                let message = format!("unknown template language - '{}'", plain(&language.marked));
                return Err(Diagnostic::error(
                    Code::UnknownTemplateLanguage,
                    language.span,
                    message,
                )
                .hint("write Jinja2 or DataLex, or leave it out"));
            }
            _ => false,
        };
        let description = written
            .description
            .as_ref()
            .map(|text| self.own_text(fact, text))
            .transpose()?;
        let mut attachment = Attachment {
            kind: written.kind,
            displayed: written.displayed,
            rule: None,
            template: None,
            description,
        };
        match written.name {
            Some(name) if written.kind == AttachmentKind::Template => {
                let path = self.catalogue.symbols.get(name.symbol).to_owned();
                attachment.template = Some(TemplateFile {
                    path,
                    is_datalex,
                    span: name.span,
                });
            }
            Some(name) => attachment.rule = Some(self.rules().plain_rule(name, None)?),
            None => {}
        }
        Ok(attachment)
    }
}
