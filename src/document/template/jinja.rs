//! Checks and runs the source of one template.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashSet;
use minijinja::machinery::{self, CodeGenerator, Instruction, Instructions};
use minijinja::syntax::SyntaxConfig;
use minijinja::{AutoEscape, Environment, Error, ErrorKind, UndefinedBehavior, Value as Jinja};

use super::context::FillContext;
use super::fact_value::FactValue;
use super::instructions::{INTERCEPT, adapt, each};
use super::{Mention, Stop, operations};
use crate::document::prose::{CLOSE, OPEN, Prose, without_marks};
use crate::source::{abridge, limits};

/// How many bytes of output count as one step.
const BYTES_PER_STEP: u64 = 32;
/// How deeply macros may call one another. Each call takes room on the thread's stack.
const RECURSION: usize = 100;

/// The Jinja source of a text template, or of one part of a Word template.
#[derive(Debug)]
pub(super) struct JinjaSource {
    source: String,
    /// The name of the part of a Word document, such as "a header". Messages use it in place of a
    /// line number.
    region: Option<&'static str>,
    /// Whether tags are written `\{\{ … \}\}`, as a word processor saves them in RTF.
    has_escaped_braces: bool,
}

impl JinjaSource {
    pub fn text(source: String) -> JinjaSource {
        JinjaSource {
            source: without_marks(&source),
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

    /// The names that the source looks up, or its first fault.
    pub fn check(&self) -> Result<Vec<Mention>, String> {
        let code = self.compile().map_err(|error| self.describe(&error))?;
        let environment = environment();
        let exists = |kind, name: &str| {
            environment
                .empty_state()
                .perform_test(kind, &[name.into()])
                .unwrap_or(false)
        };
        let is_built_in = |name: &str| {
            ["loop", "caller"].contains(&name)
                || environment.globals().any(|(global, _)| global == name)
        };
        let own = own_names(&code);
        let (mut mentions, mut seen) = (Vec::new(), HashSet::default());
        for (address, instruction) in each(&code) {
            let offset = || {
                code.get_span(address)
                    .map(|span| span.start_offset as usize)
            };
            let fault = match *instruction {
                Instruction::Lookup(name) if seen.insert(name) => {
                    let is_own = own.contains(name) || is_built_in(name);
                    mentions.push(Mention {
                        name: name.to_owned(),
                        place: self.place(offset()),
                        is_own,
                    });
                    continue;
                }
                Instruction::ApplyFilter(name, ..) if !exists("filter", name) => {
                    format!("there is no filter '{name}'")
                }
                Instruction::PerformTest(name, ..) if !exists("test", name) => {
                    format!("there is no test '{name}'")
                }
                Instruction::CallFunction(name, _) if !own.contains(name) && !is_built_in(name) => {
                    format!("there is no function or macro '{name}'")
                }
                Instruction::CallMethod(name, _) if !["cycle", "changed"].contains(&name) => {
                    format!("there is no method '{name}'; use a filter, as in name | upper")
                }
                Instruction::CompareAndPreserve(_) => {
                    "comparisons cannot be chained; write a < b and b < c".to_owned()
                }
                _ => continue,
            };
            return Err(self.locate(offset(), &fault));
        }
        Ok(mentions)
    }

    /// Every word that could be used as an attribute: those after a dot, and those in strings.
    pub fn attributes(&self) -> HashSet<String> {
        let Ok(code) = self.compile() else {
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
        let words = |path: String| path.split('.').map(str::to_owned).collect::<Vec<_>>();
        paths.flatten().flat_map(words).collect()
    }

    pub fn render(&self, context: &Arc<FillContext>) -> Result<Prose, Stop> {
        let mut environment = environment();
        let shared = Arc::clone(context);
        environment.add_filter(INTERCEPT, move |arguments: &Jinja, name: &str| {
            operations::intercept(&shared, name, arguments.try_iter()?.collect())
        });
        let mut output = String::new();
        let outcome = self.compile().and_then(|code| {
            let own = own_names(&code);
            let code = adapt(&code, |name| !own.contains(name));
            let (facts, blocks) = (Jinja::from_dyn_object(Arc::clone(context)), BTreeMap::new());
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
        });
        match (context.take_stop(), &outcome) {
            // MiniJinja's error is this same fault with its place added, so that error is reported
            // below.
            (Some(Stop::Fault(cause)), Err(error)) if error.detail() == Some(&cause) => {}
            (Some(stop), _) => return Err(stop),
            (None, _) => {}
        }
        outcome.map_err(|error| Stop::Fault(self.describe(&error)))?;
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

    fn compile(&self) -> Result<Instructions<'_>, Error> {
        let mut syntax = SyntaxConfig::builder();
        syntax.keep_trailing_newline(true);
        if self.has_escaped_braces {
            syntax
                .variable_delimiters("\\{\\{", "\\}\\}")
                .block_delimiters("\\{%", "%\\}")
                .comment_delimiters("\\{#", "#\\}");
        }
        let tree = machinery::parse(&self.source, "", syntax.build()?)?;
        let mut generator = CodeGenerator::new("", &self.source);
        generator.compile_stmt(&tree);
        Ok(generator.finish().0)
    }

    fn describe(&self, error: &Error) -> String {
        let cause = match (error.kind(), error.detail()) {
            (ErrorKind::OutOfFuel, _) => {
                "it does too much work or makes too much text; look for a loop that runs away"
                    .to_owned()
            }
            (ErrorKind::InvalidOperation, Some(detail)) => detail.to_owned(),
            (kind, Some(detail)) => format!("{kind}: {detail}"),
            (kind, None) => kind.to_string(),
        };
        self.locate(error.range().map(|range| range.start), &cause)
    }

    pub fn locate(&self, offset: Option<usize>, cause: &str) -> String {
        format!("{}: {cause}", self.place(offset))
    }

    fn place(&self, offset: Option<usize>) -> String {
        let halves = offset.and_then(|offset| self.source.split_at_checked(offset));
        let Some(region) = self.region else {
            return match halves {
                Some((before, _)) => format!("line {}", before.matches('\n').count() + 1),
                None => "in its tags".to_owned(),
            };
        };
        let tag = halves.and_then(|(before, _)| {
            let start = ["{{", "{%"]
                .iter()
                .filter_map(|opener| before.rfind(opener))
                .max()?;
            let rest = &self.source[start..];
            rest.get(..rest.find(if rest.starts_with("{{") { "}}" } else { "%}" })? + 2)
        });
        match tag {
            Some(tag) => format!("at {} in {region}", abridge(tag)),
            None => format!("in {region}"),
        }
    }
}

/// The names that the template sets for itself.
fn own_names<'a>(code: &Instructions<'a>) -> HashSet<&'a str> {
    let stored = each(code).filter_map(|(_, instruction)| match instruction {
        Instruction::StoreLocal(name) => Some(*name),
        _ => None,
    });
    stored.collect()
}

fn environment<'a>() -> Environment<'a> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_fuel(Some(limits::TEMPLATE_STEPS));
    environment.set_recursion_limit(RECURSION);
    environment.set_debug(false);
    environment.remove_global("debug");
    environment.add_test("uncertain", |value: &Jinja| FactValue::is_uncertain(value));
    environment.set_formatter(|out, state, value| {
        let text = match bool::try_from(value.clone()) {
            Ok(truth) => truth.to_string(),
            Err(_) => value.to_string(),
        };
        state.consume_fuel(text.len() as u64 / BYTES_PER_STEP)?;
        Ok(out.write_str(&text)?)
    });
    environment
}
