//! Whether two programs reach the same conclusions for their goals, given the same answers.

use std::fmt;

use foldhash::{HashMap, HashSet};

use super::Assumptions;
use super::analysis::{Analysis, Task};
use super::bdd::CaseSet;
use super::case::{Case, Search};
use super::symbolic_value::SymbolicValue;
use super::symbols::{Answers, Symbols};
use super::unchecked::{Cause, Subject};
use crate::check::model::{FactId, RuleId};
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
    value: SymbolicValue,
    /// The cases in which it finishes with no conclusion on the fact.
    none: CaseSet,
}

struct AnalysedVersion<'a> {
    analysis: Analysis<'a>,
    outcomes: HashMap<String, Outcome>,
    /// The cases in which the goal runs to its end.
    finished: CaseSet,
    /// Whether there is any case whose outcome the analysis cannot tell.
    is_partial: bool,
}

pub(crate) fn compare(versions: [&Version; 2], assumptions: &Assumptions) -> Comparison {
    let (mut sides, mut symbols) = assumptions.analyse(Answers::Partial, |symbols| {
        versions.map(|version| AnalysedVersion::new(version, symbols))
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
    let mut caveats = Vec::new();
    let mut suspects: Vec<CaseSet> = names
        .iter()
        .map(|name| differences(&sides, name, &mut symbols))
        .collect();
    let any = suspects
        .iter()
        .fold(CaseSet::Empty, |all, cases| symbols.bdds.or(&all, cases));
    if symbols.bdds.take_overflow() {
        caveats.push("there are too many cases to compare".to_owned());
    }
    suspects.retain(|cases| !cases.is_empty() && *cases != any);
    suspects.splice(..0, (!any.is_empty()).then_some(any));
    let has_suspects = !suspects.is_empty();
    caveats.extend(mismatches(&sides, versions, &mut symbols));
    if sides.iter().any(|side| side.is_partial) || !caveats.is_empty() {
        // The engine may show a difference where the analysis could not look.
        suspects.extend(
            sides
                .iter()
                .map(|side| side.finished.clone())
                .chain([CaseSet::All]),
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
        caveats.extend(side.caveats(version, has_suspects));
    }
    if has_suspects {
        caveats.push("the two may differ, but no such case was confirmed".to_owned());
    }
    let mut seen = HashSet::default();
    caveats.retain(|caveat| seen.insert(caveat.clone()));
    if caveats.is_empty() {
        Comparison::Equivalent
    } else {
        Comparison::Undecided(caveats)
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
            .filter_map(|op| op.fact_reported());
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

fn differences(sides: &[AnalysedVersion; 2], name: &str, symbols: &mut Symbols) -> CaseSet {
    let absent = sides.each_ref().map(|side| Outcome {
        none: side.finished.clone(),
        ..Outcome::default()
    });
    let [one, other] =
        [0, 1].map(|index| sides[index].outcomes.get(name).unwrap_or(&absent[index]));
    let mut differences = symbols.differences(&one.value, &other.value);
    for (silent, speaker) in [(one, other), (other, one)] {
        let bdds = &mut symbols.bdds;
        let cases = speaker.value.within(bdds, &silent.none).cover(bdds);
        bdds.add(&mut differences, &cases);
    }
    differences
}

/// The facts that the two programs do not take the same answers for.
fn mismatches(
    sides: &[AnalysedVersion; 2],
    versions: [&Version; 2],
    symbols: &mut Symbols,
) -> Vec<String> {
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
        let bdds = &mut symbols.bdds;
        let [lost, gained] = [(mine, theirs), (theirs, mine)]
            .map(|(left, right)| bdds.minus(&left.allowed, &right.allowed));
        let is_relimited = bdds.take_overflow() || !lost.is_empty() || !gained.is_empty();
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

impl<'a> AnalysedVersion<'a> {
    fn new(version: &Version<'a>, symbols: &mut Symbols) -> AnalysedVersion<'a> {
        let analysis = Analysis::new(&version.program.0, version.goal, symbols);
        let run = analysis.runs.get(&version.goal.into());
        let mut side = AnalysedVersion {
            finished: run.map(|run| run.path.clone()).unwrap_or_default(),
            is_partial: run.is_none_or(|run| !run.unfollowed.is_empty()),
            outcomes: HashMap::default(),
            analysis,
        };
        for (name, fact) in version.conclusions() {
            side.analysis.complete(symbols, Task::Fact(fact, 0));
            let mut outcome = side.outcome(symbols, fact);
            if let Some(cause) = side.analysis.usage.why_unchecked(fact) {
                side.analysis.unchecked.insert((Subject::Fact(fact), cause));
                outcome = None;
            } else if symbols.bdds.take_overflow() {
                side.analysis
                    .unchecked
                    .insert((Subject::Fact(fact), Cause::Size));
                outcome = None;
            }
            symbols.bdds.take_overflow();
            side.is_partial |= outcome.is_none();
            side.outcomes.insert(name, outcome.unwrap_or_default());
        }
        side
    }

    /// The goal's own certain value overwrites any other. Failing that, the fact's rules decide.
    fn outcome(&mut self, symbols: &mut Symbols, fact: FactId) -> Option<Outcome> {
        let (analysis, goal) = (&self.analysis, self.analysis.goal);
        let (run, shared) = (analysis.runs.get(&goal.into())?, analysis.facts.get(&fact)?);
        let own = analysis.contribution(&mut symbols.bdds, goal, fact).certain;
        let mut own = own.within(&mut symbols.bdds, &self.finished);
        let mut contested = CaseSet::Empty;
        for &rule in analysis.program.code.writers.of(fact) {
            if rule != goal && analysis.usage.runs_out_of_turn(rule) {
                let contribution = analysis.contribution(&mut symbols.bdds, rule, fact);
                let overwritten = Analysis::overwrites(symbols, &contribution, &own);
                symbols.bdds.add(&mut contested, &overwritten);
            }
        }
        let bdds = &mut symbols.bdds;
        let is_own = own.cover(bdds);
        let rest = bdds.minus(&self.finished, &is_own);
        let undetermined = bdds.minus(&rest, run.determined.get(&fact).unwrap_or(&CaseSet::Empty));
        let none = bdds.and(&undetermined, &shared.asked);
        let by_others = shared.value.within(bdds, &rest).outside(bdds, &none);
        own = own.outside(bdds, &contested);
        own.join(bdds, by_others);
        self.is_partial |= !contested.is_empty() || !bdds.and(&rest, &shared.unfollowed).is_empty();
        if !contested.is_empty() {
            self.analysis
                .unchecked
                .insert((Subject::Fact(fact), Cause::Contested));
        }
        Some(Outcome { value: own, none })
    }

    /// Why this program's conclusions are not fully known.
    fn caveats(&mut self, version: &Version, has_suspects: bool) -> Vec<String> {
        let (program, unchecked) = (self.analysis.program, &mut self.analysis.unchecked);
        // Arithmetic that both programs do alike is no bar to a proof.
        unchecked.retain(|&(_, cause)| match cause {
            Cause::Words => true,
            Cause::Arithmetic => has_suspects,
            _ => self.is_partial,
        });
        let uncalled = program
            .catalogue
            .rule_ids()
            .filter(|&rule| may_run_uncalled(program, rule));
        unchecked.extend(uncalled.map(|rule| (Subject::Rule(rule), Cause::Reaction)));
        let describe = |&(subject, cause): &(Subject, Cause)| match subject {
            Subject::Rule(_) => cause.describe(program, subject),
            _ => format!("in {}, {}", version.label, cause.describe(program, subject)),
        };
        let mut caveats: Vec<String> = unchecked.iter().map(describe).collect();
        if self.outcomes.is_empty() {
            caveats.push(format!(
                "the goal of {} assigns and determines no fact",
                version.label
            ));
        } else if self.is_partial && caveats.is_empty() {
            caveats.push(format!("part of {} could not be analysed", version.label));
        }
        caveats
    }
}

/// Whether a rule can change the course of a consultation without any fact having called for it.
fn may_run_uncalled(program: &Compiled, rule: RuleId) -> bool {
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
            Comparison::Undecided(caveats) => {
                for caveat in caveats {
                    writeln!(out, "not checked: {caveat}")?;
                }
                writeln!(
                    out,
                    "\nNo difference was found, but the two are not proved to agree."
                )
            }
        }
    }
}
