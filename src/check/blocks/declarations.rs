//! Checks the details of fact declarations.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use crate::check::model::{
    Attachment, Details, Expression, FactId, Range, Selector, TemplateFile, Text,
};
use crate::check::settings::at;
use crate::check::{Checked, Checker};
use crate::english::is_clause;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Extension;
use crate::syntax::tree::{self, AttachmentKind, Detail, FactDeclaration};
use crate::syntax::wording::plain;
use crate::value::{Clock, Conversion, Format, Kind, Property, Type, UnaryOperator, Value};

/// What declarations have said so far, beyond what the catalogue keeps.
#[derive(Default)]
pub(crate) struct Declared {
    ranges: BTreeMap<FactId, Vec<Range>>,
    implied: BTreeMap<FactId, Vec<Range>>,
    styles: HashMap<FactId, (String, Span)>,
    aliases: HashMap<String, (FactId, Span)>,
    /// The rough key of each value that has a text, and whether that is an explanation.
    selected: HashSet<(FactId, bool, String)>,
}

impl Declared {
    /// Offers a `WHEN` value as a choice, unless the fact declares its own.
    pub fn imply(&mut self, fact: FactId, value: Value) {
        self.implied.entry(fact).or_default().push(Range {
            low: Expression::Constant(value),
            high: None,
        });
    }
}

impl Checker<'_> {
    pub(crate) fn declaration(&mut self, declaration: &FactDeclaration) -> Checked<()> {
        // A constant here has been reported with the declared types.
        let Some(meaning) = self.meaning(declaration.name) else {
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

    /// Each fact's ranges, in the order of the facts.
    pub(crate) fn finish_ranges(&mut self) -> Vec<(FactId, Vec<Range>)> {
        let mut all = std::mem::take(&mut self.declared.implied);
        all.append(&mut self.declared.ranges);
        for (&fact, ranges) in &all {
            let offers = |word: &str| {
                ranges.iter().any(|range| matches!(&range.low, Expression::Constant(Value::Text(text)) if text.eq_ignore_ascii_case(word)))
            };
            if offers("yes")
                && offers("no")
                && is_clause(self.catalogue.marked_name(fact), &self.catalogue.lexicon)
            {
                self.details(fact).is_yes_or_no = true;
            }
        }
        all.into_iter().collect()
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
                self.replace_or_add(fact, true, explanation);
            }
            Detail::Info(text) => self.details(fact).info = Some(self.own_text(fact, text)?),
            Detail::Prompt(text) => self.details(fact).prompt = Some(self.own_text(fact, text)?),
            Detail::Range(low, high) => {
                let range = self.range(fact, low, high.as_ref())?;
                self.doubt_range(&range, low.span());
                if let Range {
                    low: Expression::Fact(choice),
                    high: None,
                } = range
                    && self.type_of(fact).kind == Kind::String
                    && !self.meanings.is_defined(choice)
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
                self.declared.ranges.entry(fact).or_default().push(range);
            }
            Detail::Style(style) => return self.style(fact, style),
            Detail::Translate(selector, text) => {
                let translation = (
                    self.selector(fact, selector, "TRANSLATE")?,
                    self.own_text(fact, text)?,
                );
                self.replace_or_add(fact, false, translation);
            }
            // Units are part of the declared type.
            Detail::Unit(_) => {}
        }
        Ok(())
    }

    /// A later text for the same value takes the place of the earlier.
    fn replace_or_add(&mut self, fact: FactId, explains: bool, new: (Selector, Text)) {
        let is_first = matches!(&new.0, Selector::Value(value) if *value != Value::Uncertain
            && self.declared.selected.insert((fact, explains, value.rough_key())));
        let details = self.details(fact);
        let list = if explains {
            &mut details.explanations
        } else {
            &mut details.translations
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
        self.text(&text.marked, text.span, Some(fact))
    }

    fn alias(&mut self, fact: FactId, alias: &tree::Text) -> Checked<()> {
        let name = plain(&alias.marked);
        let error = || Diagnostic::error(Code::AliasRedeclared, alias.span, "alias redeclared");
        let (owner, first) = *self
            .declared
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
            .declared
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
        let format = Format::new(self.type_of(fact), Some(&style.marked), self.defaults)
            .map_err(|problem| at(style.span, problem))?;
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
        let mut ty = match self.type_of(fact) {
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
            return Err(self.with_origin(error, fact).hint("only numbers, money, dates and times run from one value TO another; list each choice with its own RANGE"));
        }
        if let Some(range) = self.range_of_sets(fact, low, high)? {
            return Ok(range);
        }
        let bound = |bound: &tree::Expression, ty| self.converted(bound, fact, ty);
        // Rounding a bound could let in a whole number that lies outside it.
        if ty.kind == Kind::Integer && high.is_some() {
            let is_whole = |bound| {
                self.expression(bound, Some(ty))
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

    /// A range that has a period, a band or an open end among its bounds.
    fn range_of_sets(
        &self,
        fact: FactId,
        low: &tree::Expression,
        high: Option<&tree::Expression>,
    ) -> Checked<Option<Range>> {
        let ty = self.type_of(fact);
        if !self.usage.anywhere(Extension::Periods) {
            return Ok(None);
        }
        let type_of = |bound| self.expression(bound, Some(ty)).map(|(_, found)| found);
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
        let bound = |bound: &tree::Expression, end| match self.expression(bound, Some(ty))? {
            // An uncertain bound rules nothing out.
            (Expression::Constant(Value::Set(set)), _) if set.is_open_at(end) => {
                Ok(Expression::Constant(Value::Uncertain))
            }
            (_, found) if found.is_set() => {
                let operand = Box::new(bound.clone());
                let end = tree::Expression::Unary(UnaryOperator::Set(end), bound.span(), operand);
                self.converted(&end, fact, ty)
            }
            _ => self.converted(bound, fact, ty),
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
        let ty = self.type_of(fact);
        if matches!(ty.kind, Kind::String | Kind::Gender) {
            return Ok(Selector::Value(Value::Text(plain(&text.marked).into())));
        }
        let value = match self.constant(&text.marked, text.span, Some(ty))? {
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
            self.with_origin(error, fact).hint(format!(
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
            Some(name) => attachment.rule = Some(self.plain_rule(name, None)?),
            None => {}
        }
        Ok(attachment)
    }
}
