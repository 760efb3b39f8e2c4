//! Reasoning over all inputs: faults within one program, and differences between two.
//!
//! A *case* is one set of answers. There are too many to try, so the bytecode is run on sets of cases
//! (`bdd`), and each operand is a list of values with the cases that give each (`symbolic_value`).
//! For `a AND b`, that is true where both answers are yes, false where either is no, and otherwise
//! uncertain. Running the bytecode with the engine's own operators gives the language one meaning.
//!
//! 1. A first pass notes the constants that each answer is compared with. A few `samples` then stand
//!    for all of its values: if the only test is `age > 18`, one below 18, 18 itself, and one above
//!    (`symbols`).
//! 2. A second pass chains backward from the goal (`analysis`). It runs each routine once (`run`,
//!    `operations`), and merges a fact's rules and its question into one value (`values`).
//! 3. `conflicts`, `always_never` and `notes` look for faults in the result, or `compare` sets the
//!    results of two programs side by side. `circles` needs only the bytecode.
//! 4. Arithmetic is only approximated, so a suspect case may not exist. `case` puts each one to the
//!    real engine before it is shown.
//!
//! Cases that the analysis cannot follow are called *unfollowed*. Each has a cause (`unchecked`), which
//! is reported as "not checked", so that no reader takes silence for a proof.

mod always_never;
mod analysis;
mod bdd;
mod case;
mod circles;
mod compare;
mod conflicts;
mod extensions;
mod notes;
mod operations;
mod run;
mod samples;
mod symbolic_value;
mod symbols;
mod unchecked;
mod usage;
mod values;

use std::fmt;

use analysis::{Analysis, Task};
use case::Search;
pub(crate) use compare::{Comparison, Version, compare};
use conflicts::Conflicts;
use extensions::why_routine_is_unchecked;
use symbols::{Answers, Symbols};
use unchecked::{Cause, Subject};
use usage::derives;

use super::lint::name_patterns::NamePatterns;
use super::lint::similar::similar_names;
use super::{cite, counted, place};
use crate::check::model::RuleId;
use crate::compile::{Compiled, Program};
use crate::consult::{Settings, Trial};
use crate::syntax::tree::RuleKind;
use crate::value::Clock;

/// The settings and clock, which are the same in every case.
pub(crate) struct Assumptions {
    settings: Settings,
    clock: Clock,
    any_day: bool,
}

impl Assumptions {
    /// With `any_day`, `today` varies as an answer does.
    pub fn new(mut settings: Settings, any_day: bool) -> Assumptions {
        settings.verbose = false;
        let clock = settings.clock.get_or_insert_with(Clock::system).clone();
        Assumptions {
            settings,
            clock,
            any_day,
        }
    }

    /// Runs `work` twice: first to note the constants that answers are compared with, and then on sets of
    /// cases that are built from them.
    fn analyse<T>(&self, answers: Answers, work: impl Fn(&mut Symbols) -> T) -> (T, Symbols) {
        let mut symbols = Symbols::first_pass(self.clock.clone(), self.any_day, answers);
        work(&mut symbols);
        symbols.end_first_pass();
        (work(&mut symbols), symbols)
    }
}

#[derive(Default)]
pub(crate) struct Verification {
    findings: Vec<Finding>,
    unchecked: Vec<String>,
    /// The rules that meet or rest on something in `unchecked`.
    partly_checked: Vec<RuleId>,
    notes: Vec<String>,
}

struct Finding {
    kind: &'static str,
    headline: String,
    details: Vec<String>,
}

impl Finding {
    fn new(kind: &'static str, headline: String, details: Vec<String>) -> Finding {
        Finding {
            kind,
            headline,
            details,
        }
    }
}

pub(crate) fn verify(loaded: &Program, goal: RuleId, assumptions: &Assumptions) -> Verification {
    let (program, settings) = (&*loaded.0, &assumptions.settings);
    let is_shared = |&fact: &_| program.catalogue.records.of_fact(fact).is_empty();
    let facts = || program.catalogue.fact_ids().filter(is_shared);
    let (mut analysis, mut symbols) = assumptions.analyse(Answers::Complete, |symbols| {
        let mut analysis = Analysis::new(program, goal, symbols);
        for fact in facts().filter(|&fact| !program.code.writers.of(fact).is_empty()) {
            analysis.complete(symbols, Task::Fact(fact, 0));
        }
        analysis
    });
    let mut report = Verification::default();
    let mut conflicts = Conflicts {
        program: loaded,
        analysis: &analysis,
        symbols: &mut symbols,
        search: Search::new(&[loaded], settings),
    };
    for fact in facts().filter(|&fact| analysis.has_several_rules(fact)) {
        conflicts.find(fact, &mut report);
    }
    let for_wording = Trial::start(loaded, settings.clone(), goal);
    for rule in program
        .catalogue
        .rule_ids()
        .filter(|&rule| derives(program, rule))
    {
        always_never::find(
            &analysis,
            &mut symbols.bdds,
            &for_wording,
            rule,
            &mut report,
        );
    }
    report.findings.extend(circles::find(program));
    report.findings.extend(similar(program));
    report.notes = notes::asked_conclusions(&analysis, &mut symbols.bdds);
    report.notes.extend(notes::unreached_rules(program, goal));
    report.list_unchecked(&mut analysis);
    report
}

fn similar(program: &Compiled) -> Vec<Finding> {
    let catalogue = &program.catalogue;
    let pairs = similar_names(catalogue, &NamePatterns::of(catalogue)).into_iter();
    let findings = pairs.map(|pair| {
        let [earlier, later] = [pair.earlier, pair.later].map(|fact| {
            let place = place(program, catalogue.fact(fact).first_seen);
            format!("{} ({place})", program.qualified_fact_name(fact))
        });
        let advice = "If they mean the same, use one wording. If not, declare both.";
        Finding::new(
            "similar names",
            later,
            vec![
                format!("is a separate fact from: {earlier}"),
                advice.to_owned(),
            ],
        )
    });
    findings.collect()
}

impl Verification {
    pub fn is_clean(&self) -> bool {
        self.findings.is_empty()
    }

    fn list_unchecked(&mut self, analysis: &mut Analysis) {
        let (program, unchecked) = (analysis.program, &mut analysis.unchecked);
        let kind = |rule| program.catalogue.rule(rule).kind;
        // A rule that is not checked at all needs no second reason.
        unchecked.retain(|&(subject, cause)| {
            cause != Cause::Words
                && !matches!(subject, Subject::Rule(rule) if !derives(program, rule))
        });
        unchecked.extend(program.catalogue.rule_ids().filter_map(|rule| {
            match kind(rule) {
                RuleKind::Plain | RuleKind::Backward | RuleKind::Example => {
                    why_routine_is_unchecked(program, rule.into())
                        .map(|cause| (Subject::Rule(rule), cause))
                }
                RuleKind::Forward | RuleKind::Daemon => {
                    Some((Subject::Rule(rule), Cause::Reaction))
                }
                RuleKind::Procedure | RuleKind::Document => {
                    Some((Subject::Rule(rule), Cause::Procedure))
                }
                RuleKind::Set => Some((Subject::Rule(rule), Cause::RuleSet)),
                RuleKind::Definition => Some((
                    Subject::Fact(program.catalogue.records.defined_by(rule)?),
                    Cause::Definition,
                )),
            }
        }));
        let kinds = 0..program.catalogue.records.kinds.len();
        unchecked.extend(kinds.map(|kind| (Subject::Kind(kind as u8), Cause::InstanceFact)));
        let tables = program.code.example_tables.iter();
        unchecked.extend(tables.map(|table| (Subject::Fact(table.target), Cause::Examples)));
        let mut lines: Vec<String> = unchecked
            .iter()
            .map(|&(subject, cause)| cause.describe(program, subject))
            .collect();
        lines.append(&mut self.unchecked);
        let has_own_cause = |rule| {
            let subject = Subject::Rule(rule);
            let mut own = unchecked
                .range((subject, Cause::Arithmetic)..)
                .take_while(|(other, _)| *other == subject);
            own.any(|&(_, cause)| cause != Cause::Arithmetic)
        };
        self.partly_checked.retain(|&rule| !has_own_cause(rule));
        if !self.partly_checked.is_empty() {
            let rules = self
                .partly_checked
                .iter()
                .map(|&rule| format!("\n  {}", cite(program, rule)));
            lines.push(format!(
                "the rules that depend on the above{}",
                rules.collect::<String>()
            ));
        }
        self.unchecked = lines;
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for finding in &self.findings {
            writeln!(out, "{}: {}", finding.kind, finding.headline)?;
            for line in &finding.details {
                writeln!(out, "  {line}")?;
            }
            writeln!(out)?;
        }
        for (kind, lines) in [("not checked", &self.unchecked), ("note", &self.notes)] {
            for line in lines {
                writeln!(out, "{kind}: {line}")?;
            }
            if !lines.is_empty() {
                writeln!(out)?;
            }
        }
        let findings = match self.findings.len() {
            0 => "No findings".to_owned(),
            count => counted(count, "finding"),
        };
        match self.unchecked.len() {
            0 => writeln!(out, "{findings}."),
            count => writeln!(out, "{findings}; {} not checked.", counted(count, "part")),
        }
    }
}
