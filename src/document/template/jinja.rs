//! Compiles and runs the source of one template.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashSet;
use minijinja::machinery::ast::Stmt;
use minijinja::machinery::{self, CodeGenerator, Instruction, Instructions, Span};
use minijinja::syntax::SyntaxConfig;
use minijinja::{
    AutoEscape, Environment, Error, ErrorKind, State, UndefinedBehavior, Value as Jinja,
};

use super::context::FillContext;
use super::fact_value::FactValue;
use super::includes::Inclusion;
use super::instructions::{COUNTABLE, INTERCEPT, each, link};
use super::{Stop, operations, text};
use crate::document::prose::{CLOSE, OPEN, Prose, without_marks};
use crate::document::word::notes_at;
use crate::source::{abridge, limits};

/// How deeply macros may call one another. Each call takes room on the thread's stack.
const RECURSION: usize = 100;

/// The Jinja source of a text template, or of one part of a Word template.
#[derive(Debug)]
pub(super) struct JinjaSource {
    pub text: String,
    /// The name by which another template includes this one.
    pub name: Option<String>,
    /// The name of the part of a Word document, such as "a header". Messages use it in place of a
    /// line number.
    pub region: Option<&'static str>,
    /// Whether tags are written `\{\{ … \}\}`, as a word processor saves them in RTF.
    has_escaped_braces: bool,
    /// What is added to its offsets in linked code, to tell them from those of other files.
    pub start: u32,
    pub inclusions: Vec<Inclusion>,
}

/// One source as MiniJinja compiles it.
pub(super) struct Code<'a> {
    pub main: Instructions<'a>,
    pub blocks: BTreeMap<&'a str, Instructions<'a>>,
}

impl<'a> Code<'a> {
    pub fn all(&self) -> impl Iterator<Item = &Instructions<'a>> {
        [&self.main].into_iter().chain(self.blocks.values())
    }
}

impl JinjaSource {
    pub fn text(source: String) -> JinjaSource {
        JinjaSource {
            text: without_marks(&source),
            name: None,
            start: 0,
            inclusions: Vec::new(),
            region: None,
            has_escaped_braces: false,
        }
    }

    pub fn rtf(source: String) -> JinjaSource {
        JinjaSource {
            has_escaped_braces: source.contains("\\{\\{") || source.contains("\\{%"),
            ..JinjaSource::text(source)
        }
    }

    pub fn word(source: String, region: &'static str) -> JinjaSource {
        JinjaSource {
            region: Some(region),
            ..JinjaSource::text(source)
        }
    }

    /// This source and all that it includes, directly or not.
    pub fn all(&self) -> Vec<&JinjaSource> {
        let included = self
            .inclusions
            .iter()
            .flat_map(|inclusion| &inclusion.source);
        [self]
            .into_iter()
            .chain(included.flat_map(JinjaSource::all))
            .collect()
    }

    /// The files that the tag at this place may bring in.
    pub fn inclusions_at(&self, tag: Option<Span>) -> impl Iterator<Item = &Inclusion> {
        let offset = tag.map(|span| span.start_offset);
        self.inclusions
            .iter()
            .filter(move |inclusion| Some(inclusion.offset) == offset)
    }

    /// Every word that could be used as an attribute: those after a dot, and those in strings.
    pub fn attributes(&self) -> HashSet<String> {
        let Ok(code) = link(self) else {
            return HashSet::default();
        };
        let paths = each(&code).filter_map(|(_, instruction)| match instruction {
            Instruction::GetAttr(name) => Some(vec![(*name).to_owned()]),
            Instruction::LoadConst(constant) => {
                // Keyword arguments that are all constant make one mapping.
                let values = constant
                    .as_object()
                    .and_then(|object| object.try_iter_pairs());
                let values = values
                    .into_iter()
                    .flatten()
                    .map(|(_, value)| value)
                    .chain([constant.clone()]);
                Some(
                    values
                        .filter_map(|value| value.as_str().map(str::to_owned))
                        .collect(),
                )
            }
            _ => None,
        });
        let words = |path: String| {
            path.split(['.', ',', ':', '}'])
                .map(|word| word.trim().to_owned())
                .collect::<Vec<_>>()
        };
        paths.flatten().flat_map(words).collect()
    }

    pub fn render(&self, context: &Arc<FillContext>) -> Result<Prose, Stop> {
        let mut environment = environment();
        let shared = Arc::clone(context);
        environment.add_filter(
            INTERCEPT,
            move |state: &mut State, arguments: &Jinja, name: &str| {
                let arguments: Vec<_> = arguments.try_iter()?.collect();
                operations::intercept(&shared, state, name, &arguments)
            },
        );
        let code = link(self).map_err(Stop::Fault)?;
        let (facts, blocks) = (Jinja::from_dyn_object(Arc::clone(context)), BTreeMap::new());
        let mut output = String::new();
        let outcome = {
            let mut sink = machinery::make_string_output(&mut output);
            machinery::eval(
                &environment,
                &code,
                facts,
                &blocks,
                &mut sink,
                AutoEscape::None,
            )
            .map(drop)
        };
        match (context.take_stop(), &outcome) {
            // MiniJinja's error is this same fault with its place added, so that error is reported
            // below.
            (Some(Stop::Fault(cause)), Err(error)) if error.detail() == Some(&cause) => {}
            (Some(stop), _) => return Err(stop),
            (None, _) => {}
        }
        outcome.map_err(|error| Stop::Fault(self.describe_in_linked_code(&error)))?;
        let mut prose = Prose::default();
        for piece in output.split(CLOSE) {
            let (value, authored) = piece.split_once(OPEN).unwrap_or((piece, ""));
            if !value.is_empty() {
                prose.literal(value);
            }
            prose.authored(authored);
        }
        Ok(prose)
    }

    pub fn parse(&self) -> Result<Stmt<'_>, String> {
        let mut syntax = SyntaxConfig::builder();
        syntax.keep_trailing_newline(true);
        if self.has_escaped_braces {
            syntax
                .variable_delimiters("\\{\\{", "\\}\\}")
                .block_delimiters("\\{%", "%\\}")
                .comment_delimiters("\\{#", "#\\}");
        }
        let tree = syntax
            .build()
            .and_then(|syntax| machinery::parse(&self.text, "", syntax));
        tree.map_err(|error| self.describe(&error, error.range().map(|range| range.start)))
    }

    pub fn compile(&self) -> Result<Code<'_>, String> {
        let mut generator = CodeGenerator::new("", &self.text);
        generator.compile_stmt(&self.parse()?);
        let (main, blocks) = generator.finish();
        Ok(Code { main, blocks })
    }

    fn describe_in_linked_code(&self, error: &Error) -> String {
        let place = error.range().and_then(|range| {
            // The sources are in the order of their starts.
            self.all()
                .into_iter()
                .rev()
                .find_map(|source| Some((source, range.start.checked_sub(source.start as usize)?)))
        });
        match place {
            Some((source, offset)) => source.describe(error, Some(offset)),
            None => self.describe(error, None),
        }
    }

    fn describe(&self, error: &Error, offset: Option<usize>) -> String {
        let cause = match (error.kind(), error.detail()) {
            (ErrorKind::OutOfFuel, _) => {
                "it does too much work or makes too much text; look for a loop that runs away"
                    .to_owned()
            }
            (ErrorKind::InvalidOperation, Some(detail)) => detail.to_owned(),
            (kind, Some(detail)) => format!("{kind}: {detail}"),
            (kind, None) => kind.to_string(),
        };
        self.locate(offset, &cause)
    }

    pub fn locate(&self, offset: Option<usize>, cause: &str) -> String {
        format!("{}: {cause}", self.place(offset))
    }

    pub fn place(&self, offset: Option<usize>) -> String {
        let halves = offset.and_then(|offset| self.text.split_at_checked(offset));
        let Some(region) = self.region else {
            let line = halves.map(|(before, _)| before.matches('\n').count() + 1);
            return match (line, &self.name) {
                (Some(line), Some(name)) => format!("line {line} of {name}"),
                (Some(line), None) => format!("line {line}"),
                (None, Some(name)) => format!("in {name}"),
                (None, None) => "in its tags".to_owned(),
            };
        };
        let region = halves
            .and_then(|(before, _)| notes_at(before))
            .unwrap_or(region);
        let tag = halves.and_then(|(before, _)| {
            let start = ["{{", "{%"]
                .iter()
                .filter_map(|opener| before.rfind(opener))
                .max()?;
            let rest = &self.text[start..];
            rest.get(..rest.find(if rest.starts_with("{{") { "}}" } else { "%}" })? + 2)
        });
        match tag {
            Some(tag) => format!("at {} in {region}", abridge(tag)),
            None => format!("in {region}"),
        }
    }
}

pub(super) fn environment<'a>() -> Environment<'a> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_fuel(Some(limits::TEMPLATE_STEPS));
    environment.set_recursion_limit(RECURSION);
    environment.set_debug(false);
    environment.remove_global("debug");
    environment.add_test("uncertain", |value: &Jinja| FactValue::is_uncertain(value));
    environment.add_filter(COUNTABLE, |value: Jinja| match value.as_str() {
        Some(text) => text.chars().collect(),
        None => value,
    });
    text::add_to(&mut environment);
    environment.set_formatter(|out, state, value| {
        let printed = text::printed(value);
        text::consume_bytes(state, printed.len())?;
        Ok(out.write_str(&printed)?)
    });
    environment
}
