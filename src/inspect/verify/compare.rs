//! Whether two programs reach the same conclusions for their goals, given the same answers.

use std::fmt;

use foldhash::{HashMap, HashSet};

use super::Assumptions;
use super::analysis::{Analysis, Task};
use super::case::{Case, Search};
use super::gaps::{Gap, Subject};
use super::logic::Set;
use super::split::Split;
use super::symbols::Symbols;
use crate::check::model::{FactId, RuleId};
use crate::compile::bytecode::Op;
use crate::compile::{Compiled, Program};
use crate::consult::Status;
use crate::engine::Slot;
use crate::source::abridge;
use crate::syntax::tree::RuleKind;
use crate::value::{Stored, Type, Value};

/// One of the two programs.
pub(crate) struct Version<'a> {
    pub label: String,
    pub program: &'a Program,
    pub goal: RuleId,
}

pub(crate) enum Comparison {
    Equivalent,
    /// A confirmed case and what each makes of it.
    Different(Vec<String>),
    /// Why neither could be shown.
    Undecided(Vec<String>),
}

/// What a program makes of one fact that its goal may assign or determine.
#[derive(Default)]
struct Outcome {
    value: Split,
    /// The cases in which it finishes with no conclusion on the fact.
    none: Set,
}

struct Side<'a> {
    analysis: Analysis<'a>,
    outcomes: HashMap<String, Outcome>,
    /// The cases in which the goal runs to its end.
    finished: Set,
    /// Whether there is any case whose outcome the analysis cannot tell.
    is_partial: bool,
}

pub(crate) fn compare(versions: [&Version; 2], assumptions: &Assumptions) -> Comparison {
    let (mut sides, mut symbols) = assumptions.analyse(true, |symbols| {
        versions.map(|version| Side::new(version, symbols))
    });
    let mut names: Vec<String> = versions
        .iter()
        .flat_map(|version| version.conclusions())
        .map(|(name, _)| name)
        .collect();
    // Two programs number their instances apart, so the engine's values for those prove nothing.
    let is_about_instances = |version: &Version, fact| {
        let catalogue = &version.program.0.catalogue;
        !catalogue.records.of_fact(fact).is_empty()
            || catalogue.format(fact).ty().record_kind().is_some()
    };
    let mut seen = HashSet::default();
    for version in versions {
        let facts = version.conclusions().into_iter();
        seen.extend(
            facts.filter_map(|(name, fact)| is_about_instances(version, fact).then_some(name)),
        );
    }
    names.retain(|name| seen.insert(name.clone()));
    let mut doubts = Vec::new();
    let mut suspects: Vec<Set> = names
        .iter()
        .map(|name| differences(&sides, name, &mut symbols))
        .collect();
    let any = suspects
        .iter()
        .fold(Set::Empty, |all, cases| symbols.logic.or(&all, cases));
    if symbols.logic.take_overflow() {
        doubts.push("there are too many cases to compare".to_owned());
    }
    suspects.retain(|cases| !cases.is_empty() && *cases != any);
    suspects.splice(..0, (!any.is_empty()).then_some(any));
    let has_suspects = !suspects.is_empty();
    doubts.extend(mismatches(&sides, versions, &mut symbols));
    if sides.iter().any(|side| side.is_partial) || !doubts.is_empty() {
        // The engine may show a difference where the analysis could not look.
        suspects.extend(
            sides
                .iter()
                .map(|side| side.finished.clone())
                .chain([Set::All]),
        );
    }
    let mut search = Search::new(
        &versions.map(|version| version.program),
        &assumptions.settings,
    );
    let found = suspects.iter().find_map(|cases| {
        search.confirm(&symbols, cases, |case| disagreement(versions, &names, case))
    });
    if let Some((case, verdicts)) = found {
        return Comparison::Different([case.lines("In this case:"), verdicts].concat());
    }
    for (side, version) in sides.iter_mut().zip(versions) {
        doubts.extend(side.doubts(version, has_suspects));
    }
    if has_suspects {
        doubts.push("the two may differ, but no such case was confirmed".to_owned());
    }
    let mut seen = HashSet::default();
    doubts.retain(|doubt| seen.insert(doubt.clone()));
    if doubts.is_empty() {
        Comparison::Equivalent
    } else {
        Comparison::Undecided(doubts)
    }
}

impl Version<'_> {
    /// The facts that the goal may assign or determine, by name.
    fn conclusions(&self) -> Vec<(String, FactId)> {
        let (program, mut seen) = (&self.program.0, HashSet::default());
        let facts = program
            .code
            .ops_of(self.goal.into())
            .iter()
            .filter_map(|op| match op {
                Op::Determine(fact) => Some(*fact),
                _ => op.fact_written(),
            });
        let facts = facts.filter(|&fact| seen.insert(fact));
        facts
            .map(|fact| (program.qualified_fact_name(fact), fact))
            .collect()
    }

    /// What the engine concludes on each fact, as a value and a sentence. A fact that the goal
    /// passes over is sought, as its other rules may have settled it on the way.
    fn consult(
        &self,
        names: &[String],
        case: &mut Case,
    ) -> Option<HashMap<String, (Value, Type, Stored, String)>> {
        let mut trial = case.start(self.program, self.goal)?;
        case.answer(self.program, &mut trial, |_| false)?;
        (trial.status() == Status::Finished).then_some(())?;
        let (program, mut concluded) = (&self.program.0, HashMap::default());
        let (mut conclusions, names) = (self.conclusions(), HashSet::from_iter(names));
        conclusions.retain(|(name, _)| names.contains(name));
        for (name, fact) in conclusions {
            let (mut aside, format) = (None, program.catalogue.format(fact));
            if trial.value_of(fact).is_none() {
                let aside = aside.insert(trial.clone());
                aside.turn_to(fact);
                case.answer(self.program, aside, |aside| {
                    aside.wanted().is_some_and(|(asked, _)| asked == fact)
                })?;
            } else if !trial.has_reported(Slot::shared(fact))
                && trial.was_answered(Slot::shared(fact))
            {
                continue;
            }
            let holder = aside.as_ref().unwrap_or(&trial);
            concluded.extend(holder.value_of(fact).map(|value| {
                let stored = format.store(value, holder.clock());
                (
                    name,
                    (
                        value.clone(),
                        format.ty(),
                        stored,
                        holder.exact_sentence(Slot::shared(fact), value),
                    ),
                )
            }));
        }
        Some(concluded)
    }
}

/// What each program concludes where the two differ, if they do.
fn disagreement(versions: [&Version; 2], names: &[String], case: &mut Case) -> Option<Vec<String>> {
    let results = [
        versions[0].consult(names, case)?,
        versions[1].consult(names, case)?,
    ];
    let differs = |name: &&String| match [results[0].get(*name), results[1].get(*name)] {
        [Some(one), Some(other)] if one.1 == other.1 => !one.0.same_as(&other.0),
        // Magnitudes in two units cannot be compared here, so only a change of currency or kind counts.
        [Some(one), Some(other)] => {
            let are_quantities = [one, other]
                .iter()
                .all(|side| side.1.has_unit() && !matches!(side.0, Value::Money(_)));
            !are_quantities && one.2 != other.2 && one.3 != other.3
        }
        [one, other] => one.is_some() != other.is_some(),
    };
    let names: Vec<&String> = names.iter().filter(differs).collect();
    let mut lines = Vec::new();
    for (version, result) in versions.iter().zip(&results) {
        lines.push(format!("{} concludes:", version.label));
        lines.extend(names.iter().map(|&name| match result.get(name) {
            Some((.., sentence)) => format!("  {sentence}"),
            None => format!("  Nothing about '{name}'."),
        }));
    }
    (!names.is_empty()).then_some(lines)
}

fn differences(sides: &[Side; 2], name: &str, symbols: &mut Symbols) -> Set {
    let absent = sides.each_ref().map(|side| Outcome {
        none: side.finished.clone(),
        ..Outcome::default()
    });
    let [one, other] =
        [0, 1].map(|index| sides[index].outcomes.get(name).unwrap_or(&absent[index]));
    let mut differences = symbols.differences(&one.value, &other.value);
    for (silent, speaker) in [(one, other), (other, one)] {
        let logic = &mut symbols.logic;
        let cases = speaker.value.within(logic, &silent.none).cover(logic);
        logic.add(&mut differences, &cases);
    }
    differences
}

/// The facts that the two programs do not take the same answers for.
fn mismatches(sides: &[Side; 2], versions: [&Version; 2], symbols: &mut Symbols) -> Vec<String> {
    let [one, other] = sides.each_ref().map(|side| &side.analysis);
    let named = other
        .facts
        .keys()
        .map(|&fact| (other.program.qualified_fact_name(fact), fact));
    let others: HashMap<String, FactId> = named.collect();
    let mismatch = |fact: FactId| {
        let name = one.program.qualified_fact_name(fact);
        let twin = *others.get(&name)?;
        let (mine, theirs) = (one.facts.get(&fact)?, other.facts.get(&twin)?);
        let are_asked = !mine.asked.is_empty() && !theirs.asked.is_empty();
        let is_outcome = sides.iter().all(|side| side.outcomes.contains_key(&name));
        let is_retyped =
            one.program.catalogue.format(fact).ty() != other.program.catalogue.format(twin).ty();
        let logic = &mut symbols.logic;
        let [lost, gained] = [(mine, theirs), (theirs, mine)]
            .map(|(left, right)| logic.minus(&left.allowed, &right.allowed));
        let is_relimited = logic.take_overflow() || !lost.is_empty() || !gained.is_empty();
        let what = match (
            is_retyped && (are_asked || is_outcome),
            are_asked && is_relimited,
        ) {
            (true, _) => "type or unit",
            (_, true) => "range",
            _ => return None,
        };
        let [first, second] = versions.map(|version| &version.label);
        Some(format!(
            "'{}' has one {what} in {first} and another in {second}",
            abridge(&name)
        ))
    };
    one.program
        .catalogue
        .fact_ids()
        .filter_map(mismatch)
        .collect()
}

impl<'a> Side<'a> {
    fn new(version: &Version<'a>, symbols: &mut Symbols) -> Side<'a> {
        let analysis = Analysis::new(&version.program.0, version.goal, symbols);
        let run = analysis.runs.get(&version.goal.into());
        let mut side = Side {
            finished: run.map(|run| run.path.clone()).unwrap_or_default(),
            is_partial: run.is_none_or(|run| !run.beyond.is_empty()),
            outcomes: HashMap::default(),
            analysis,
        };
        for (name, fact) in version.conclusions() {
            side.analysis.complete(symbols, Task::Fact(fact, 0));
            let mut outcome = side.outcome(symbols, fact);
            if let Some(gap) = side.analysis.usage.bar(fact) {
                side.analysis.gaps.insert((Subject::Fact(fact), gap));
                outcome = None;
            } else if symbols.logic.take_overflow() {
                side.analysis.gaps.insert((Subject::Fact(fact), Gap::Size));
                outcome = None;
            }
            symbols.logic.take_overflow();
            side.is_partial |= outcome.is_none();
            side.outcomes.insert(name, outcome.unwrap_or_default());
        }
        side
    }

    /// The goal's own certain value overwrites any other. Failing that, the fact's rules decide.
    fn outcome(&mut self, symbols: &mut Symbols, fact: FactId) -> Option<Outcome> {
        let (analysis, goal) = (&self.analysis, self.analysis.goal);
        let (run, shared) = (analysis.runs.get(&goal.into())?, analysis.facts.get(&fact)?);
        let own = analysis.offer(&mut symbols.logic, goal, fact).certain;
        let mut own = own.within(&mut symbols.logic, &self.finished);
        let mut contested = Set::Empty;
        for &rule in analysis.program.code.writers.of(fact) {
            if rule != goal && analysis.usage.runs_out_of_turn(rule) {
                let offer = analysis.offer(&mut symbols.logic, rule, fact);
                let overwritten = Analysis::overwrites(symbols, &offer, &own);
                symbols.logic.add(&mut contested, &overwritten);
            }
        }
        let logic = &mut symbols.logic;
        let is_own = own.cover(logic);
        let rest = logic.minus(&self.finished, &is_own);
        let undetermined = logic.minus(&rest, run.determined.get(&fact).unwrap_or(&Set::Empty));
        let none = logic.and(&undetermined, &shared.asked);
        let by_others = shared.value.within(logic, &rest).outside(logic, &none);
        own = own.outside(logic, &contested);
        own.join(logic, by_others);
        self.is_partial |= !contested.is_empty() || !logic.and(&rest, &shared.beyond).is_empty();
        if !contested.is_empty() {
            self.analysis
                .gaps
                .insert((Subject::Fact(fact), Gap::Contested));
        }
        Some(Outcome { value: own, none })
    }

    /// Why this program's conclusions are not fully known.
    fn doubts(&mut self, version: &Version, has_suspects: bool) -> Vec<String> {
        let (program, gaps) = (self.analysis.program, &mut self.analysis.gaps);
        // Arithmetic that both programs do alike is no bar to a proof.
        gaps.retain(|&(_, gap)| match gap {
            Gap::Words => true,
            Gap::Arithmetic => has_suspects,
            _ => self.is_partial,
        });
        let intruders = program
            .catalogue
            .rule_ids()
            .filter(|&rule| may_intrude(program, rule));
        gaps.extend(intruders.map(|rule| (Subject::Rule(rule), Gap::Reaction)));
        let describe = |&(subject, gap): &(Subject, Gap)| match subject {
            Subject::Rule(_) => gap.describe(program, subject),
            _ => format!("in {}, {}", version.label, gap.describe(program, subject)),
        };
        let mut doubts: Vec<String> = gaps.iter().map(describe).collect();
        if self.outcomes.is_empty() {
            doubts.push(format!(
                "the goal of {} assigns and determines no fact",
                version.label
            ));
        } else if self.is_partial && doubts.is_empty() {
            doubts.push(format!("part of {} could not be analysed", version.label));
        }
        doubts
    }
}

/// Whether a rule can change the course of a consultation without any fact having called for it.
fn may_intrude(program: &Compiled, rule: RuleId) -> bool {
    let traits = program.code.routine(rule.into()).traits;
    match program.catalogue.rule(rule).kind {
        RuleKind::Forward | RuleKind::Daemon => true,
        RuleKind::Plain => traits.acts && traits.may_fire_silently(),
        _ => false,
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Comparison::Equivalent => writeln!(out, "equivalent"),
            Comparison::Different(lines) => {
                writeln!(out, "different")?;
                lines.iter().try_for_each(|line| writeln!(out, "  {line}"))
            }
            Comparison::Undecided(doubts) => {
                for doubt in doubts {
                    writeln!(out, "not checked: {doubt}")?;
                }
                writeln!(
                    out,
                    "\nNo difference was found, but the two are not proved to agree."
                )
            }
        }
    }
}
