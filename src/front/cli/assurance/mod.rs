//! The flags that test, verify, compare and draw a program.
//!
//! Each loads the program, finds its goal, and runs one tool: `scenarios` for `--test`, or else one
//! from `inspect`. A tool gives a report and whether the program passed. That becomes the exit
//! status, so that a script can stop on it.

mod scenarios;

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, ValueEnum};

use super::arguments::Arguments;
use crate::check::model::RuleId;
use crate::compile::{Loader, Program};
use crate::consult::Settings;
use crate::front::console::Console;
use crate::front::conversation::Outcome;
use crate::inspect::graph::{self, Graph, Workflow};
use crate::inspect::verify::{Assumptions, Comparison, Version, compare, verify};
use crate::source::{Code, Diagnostic, Diagnostics};

#[derive(Debug, Args)]
#[command(next_help_heading = "Checking rules", about = None)]
#[command(group = ArgGroup::new("assurance").args(["test", "verify", "compare", "graph"]))]
#[group(conflicts_with_all = ["json", "yaml", "output", "facts", "batch", "serve", "AuthorFlags"])]
pub(in crate::front) struct AssuranceFlags {
    /// Run the scenarios in these YAML files or folders
    #[arg(long, value_name = "PATH", num_args = 1..)]
    test: Vec<PathBuf>,

    /// With --test, list what was not decided both ways
    #[arg(long, requires = "test", conflicts_with_all = ["verify", "compare", "graph"])]
    coverage: bool,

    /// Look for conflicts, circles and foregone conclusions
    #[arg(long)]
    verify: bool,

    /// Prove that OLD concludes the same, or show a difference
    #[arg(long, value_name = "OLD")]
    compare: Option<PathBuf>,

    /// Draw the rules and facts under the goal, or the workflow of its duties
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, default_missing_value = "dot")]
    graph: Option<GraphFormat>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum GraphFormat {
    Dot,
    Mermaid,
}

impl AssuranceFlags {
    pub fn any(&self) -> bool {
        !self.test.is_empty() || self.verify || self.compare.is_some() || self.graph.is_some()
    }

    pub fn run(
        &self,
        arguments: &Arguments,
        settings: Settings,
        console: Console,
    ) -> Result<Outcome, Diagnostics> {
        // In `ys --test cases.yaml rules.ys`, the flag has taken the program too.
        let is_source =
            |path: &PathBuf| path.extension().is_some_and(|extension| extension == "ys");
        let (sources, tests): (Vec<_>, Vec<_>) = self.test.iter().cloned().partition(is_source);
        let loader = Loader::new().with_coverage_points();
        let program = arguments.inputs.with_more(&sources).load_with(loader)?;
        console.warn(program.warnings());
        let goal = chosen_goal(&program, arguments)?;
        let assumptions = Assumptions::new(settings.clone(), arguments.today.is_none());
        let (text, has_passed) = if let Some(format) = self.graph {
            let facts = || Graph::under(&program.0, goal);
            let text = match (Workflow::of(&program.0, goal), format) {
                (Some(workflow), GraphFormat::Dot) => workflow.dot(),
                (Some(workflow), GraphFormat::Mermaid) => workflow.mermaid(),
                (None, GraphFormat::Dot) => graph::dot(&facts()),
                (None, GraphFormat::Mermaid) => graph::mermaid(&facts()),
            };
            (text, true)
        } else if let Some(old) = &self.compare {
            comparison(&program, old, arguments, &assumptions)?
        } else if self.verify {
            let verification = verify(&program, goal, &assumptions);
            (verification.to_string(), verification.is_clean())
        } else {
            scenarios::run(&program, &tests, goal, &settings, self.coverage, console)?
        };
        console.print(&text)?;
        Ok(if has_passed {
            Outcome::Done
        } else {
            Outcome::Failed
        })
    }
}

fn chosen_goal(program: &Program, arguments: &Arguments) -> Result<RuleId, Diagnostic> {
    match arguments.goal.as_deref().filter(|goal| !goal.is_empty()) {
        None => Ok(program.0.default_goal()),
        Some(goal) => program.0.find_rule(goal, true).ok_or_else(|| {
            Diagnostic::general(Code::GoalNotFound, "Rule not found.").hint(format!(
                "no rule in {} has '{goal}' in its name",
                label(program)
            ))
        }),
    }
}

fn label(program: &Program) -> String {
    let first = program.0.sources.paths().next();
    first
        .map(|path| path.display().to_string())
        .unwrap_or_default()
}

fn comparison(
    new: &Program,
    old: &Path,
    arguments: &Arguments,
    assumptions: &Assumptions,
) -> Result<(String, bool), Diagnostics> {
    let old = arguments.inputs.with_only(vec![old.to_owned()]).load()?;
    let programs = [&*old, new];
    // A person chooses among several goals, so agreeing on the first would prove too little.
    if arguments.goal.is_none()
        && let Some(program) = programs
            .iter()
            .find(|program| program.0.goals().nth(1).is_some())
    {
        let error = Diagnostic::general(
            Code::AmbiguousGoal,
            format!("{} has more than one goal", label(program)),
        );
        return Err(error.hint("name the one to compare with --goal").into());
    }
    let [old, new] = programs.map(|program| {
        chosen_goal(program, arguments).map(|goal| Version {
            label: label(program),
            program,
            goal,
        })
    });
    let comparison = compare([&old?, &new?], assumptions);
    Ok((
        comparison.to_string(),
        matches!(comparison, Comparison::Equivalent),
    ))
}
