//! The flags that look at a program without running it.
//!
//! `-p` goes to `pretty`, which only parses, so it works on a file whose types are wrong. Every other
//! flag loads the program once, gives its warnings, and then prints each view that was asked for.
//! `inspect` makes the views as text, and `objects` makes them for `-j` and `-y`.

mod objects;
mod pretty;

use clap::{Args, ValueEnum};

use super::inputs::Inputs;
use crate::compile::Compiled;
use crate::front::console::{Console, unless_reader_left};
use crate::front::conversation::Outcome;
use crate::inspect::{self, Schema, Statistics};
use crate::source::{Diagnostic, Diagnostics};

#[derive(Debug, Args)]
#[command(next_help_heading = "Writing rules", about = None)]
pub(in crate::front) struct AuthorFlags {
    /// Look for errors and likely mistakes; with -p, list the files that it would change
    #[arg(short, long)]
    check: bool,

    /// Show each file in the standard layout
    #[arg(short, long, conflicts_with_all = ["showfacts", "statistics", "translations", "xref"])]
    pretty: bool,

    /// With -p, rewrite the files
    #[arg(long, requires = "pretty", conflicts_with = "check")]
    write: bool,

    /// List the names of the facts
    #[arg(short = 'n', long)]
    showfacts: bool,

    /// Count the rules, facts, tokens and characters
    #[arg(short, long)]
    statistics: bool,

    /// List how each fact will be asked and stated
    #[arg(short, long)]
    translations: bool,

    /// List the rules that conclude (*) and use (-) each fact
    #[arg(short, long)]
    xref: bool,

    /// Write the facts and record kinds as types
    #[arg(long, value_name = "LANGUAGE")]
    #[arg(conflicts_with_all = ["pretty", "showfacts", "statistics", "translations", "xref", "json", "yaml"])]
    schema: Option<SchemaLanguage>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum SchemaLanguage {
    Json,
    Typescript,
}

/// One thing that can be shown about a program, for a person and for another program.
type View = (fn(&Compiled) -> String, fn(&Compiled) -> serde_json::Value);

impl AuthorFlags {
    pub fn any(&self) -> bool {
        self.check || self.pretty || self.schema.is_some() || self.views().next().is_some()
    }

    pub fn run(&self, inputs: &Inputs, console: Console) -> Result<Outcome, Diagnostics> {
        if self.pretty {
            let action = match (self.write, self.check) {
                (true, _) => pretty::Action::Write,
                (_, true) => pretty::Action::Check,
                _ => pretty::Action::Show,
            };
            return pretty::run(action, inputs, console);
        }
        let loaded = inputs.load()?;
        let program: &Compiled = &loaded.0;
        let linted = self.check.then(|| inspect::lint(program));
        if console.encoding.is_some() {
            if linted.is_none() {
                console.warn(loaded.warnings());
            }
            let warnings = linted.as_deref().map(objects::warnings);
            send(
                console,
                warnings
                    .into_iter()
                    .chain(self.views().map(|(_, object)| object(program))),
            )?;
        } else {
            console.warn(linted.as_deref().unwrap_or(loaded.warnings()));
            let mut texts: Vec<String> = self.views().map(|(text, _)| text(program)).collect();
            texts.extend(self.schema.map(|language| match language {
                SchemaLanguage::Json => Schema::of(program).json(),
                SchemaLanguage::Typescript => Schema::of(program).typescript(),
            }));
            console.print(&texts.join("\n"))?;
        }
        Ok(Outcome::Done)
    }

    fn views(&self) -> impl Iterator<Item = View> {
        let views: [(bool, View); 4] = [
            (self.showfacts, (inspect::fact_names, objects::facts)),
            (
                self.translations,
                (inspect::translations, objects::translations),
            ),
            (
                self.xref,
                (inspect::cross_reference, objects::cross_reference),
            ),
            (
                self.statistics,
                (
                    |program| Statistics::of(program).to_string(),
                    objects::statistics,
                ),
            ),
        ];
        views
            .into_iter()
            .filter_map(|(wanted, view)| wanted.then_some(view))
    }
}

fn send(
    console: Console,
    objects: impl IntoIterator<Item = serde_json::Value>,
) -> Result<(), Diagnostic> {
    console.encoding.map_or(Ok(()), |encoding| {
        unless_reader_left(encoding.send(objects), ())
    })
}
