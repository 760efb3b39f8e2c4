//! Putting a case to the real engine, question by question.

use foldhash::{HashMap, HashSet};

use super::bdd::CaseSet;
use super::samples::{guesses, ordinary};
use super::symbols::{Symbols, TODAY, date_format};
use crate::check::model::RuleId;
use crate::compile::Program;
use crate::consult::{Settings, Trial};
use crate::engine::Slot;
use crate::value::{List, Stored, Value};

/// How many of a program's constants are used to guess at values for arithmetic.
const CONSTANTS_TRIED: usize = 48;
/// The most cases that are tried for one finding, changing one answer and then changing all.
const TRIES: [usize; 2] = [400, 200];
/// The most instructions that all such tries may run, at a rough count.
const SEARCH_BUDGET: usize = 4_000_000;
/// The most questions beyond one for each fact, since a program that forgets may never stop asking.
const MOST_REPEATS: usize = 1_000;

/// Answers by the name of their fact, so that two programs can be given the same ones.
#[derive(Clone)]
pub(super) struct Case {
    settings: Settings,
    answers: HashMap<String, Stored>,
    /// The answers that the engine has asked for, as sentences.
    sentences: Vec<String>,
    stated: HashSet<String>,
}

impl Case {
    pub fn start(&self, program: &Program, goal: RuleId) -> Option<Trial> {
        let mut settings = self.settings.clone();
        if let Some(Stored::Text(today)) = self.answers.get(TODAY) {
            settings.clock = Some(settings.clock?.with_today(today).ok()?);
        }
        Some(Trial::start(program, settings, goal))
    }

    /// Answers until `is_done` or the questions end. `None` if the program refuses an answer or fails.
    pub fn answer(
        &mut self,
        program: &Program,
        trial: &mut Trial,
        is_done: impl Fn(&Trial) -> bool,
    ) -> Option<()> {
        for _ in 0..program.0.catalogue.facts.len() + MOST_REPEATS {
            let Some(slot @ Slot { fact, .. }) = trial.need().ok()? else {
                return Some(());
            };
            if is_done(trial) {
                return Some(());
            }
            let value = self.value_for(program, trial, slot)?;
            if self.stated.insert(trial.slots().name(slot)) {
                self.sentences.push(trial.exact_sentence(slot, &value));
            }
            trial.reply(fact, value);
        }
        None
    }

    /// The case's answer to a question. If it has none, the answer does not matter, and any that the
    /// question accepts is used.
    fn value_for(&mut self, program: &Program, trial: &Trial, slot: Slot) -> Option<Value> {
        let (name, format) = (
            trial.slots().name(slot),
            program.0.catalogue.format(slot.fact),
        );
        if let Some(stored) = self.answers.get(&name) {
            let value = format.restore(stored, self.settings.date_order, trial.clock());
            return trial.acceptable(value.ok()?);
        }
        let bounds = trial.wanted()?.1.iter().map(|range| range.low.clone());
        let usual = match format.ty().item() {
            Some(item) if item.record_kind().is_some() => Value::Integer(1),
            Some(item) => Value::List(List::new(vec![ordinary(item.kind)])),
            None => ordinary(format.ty().kind),
        };
        let mut values = std::iter::once(usual).chain(bounds);
        let value = values.find_map(|value| trial.acceptable(value))?;
        self.answers
            .insert(name, format.store(&value, trial.clock()));
        Some(value)
    }

    fn today(&self) -> Option<String> {
        let (format, clock) = (date_format()?, self.settings.clock.as_ref()?);
        let date = format.restore(self.answers.get(TODAY)?, self.settings.date_order, clock);
        Some(format.show(&date.ok()?, clock))
    }

    /// A heading and the answers beneath it, or nothing if no answer was needed.
    pub fn lines(&self, heading: &str) -> Vec<String> {
        let today = self.today().map(|date| format!("Today is {date}."));
        let sentences = today.iter().chain(&self.sentences);
        let mut lines: Vec<String> = sentences.map(|sentence| format!("  {sentence}")).collect();
        if !lines.is_empty() {
            lines.insert(0, heading.to_owned());
        }
        lines
    }
}

/// Looks for cases that the engine confirms.
pub(super) struct Search<'a> {
    settings: &'a Settings,
    constants: Vec<&'a Value>,
    tries_left: usize,
}

impl<'a> Search<'a> {
    pub fn new(programs: &[&'a Program], settings: &'a Settings) -> Search<'a> {
        let mut constants = Vec::new();
        for program in programs {
            let (mut taken, all) = (0, program.0.code.constants.iter());
            for constant in all.filter(|constant| !matches!(constant, Value::Text(_))) {
                if taken < CONSTANTS_TRIED && !constants.contains(&constant) {
                    constants.push(constant);
                    taken += 1;
                }
            }
        }
        let size: usize = programs
            .iter()
            .map(|program| program.0.code.ops.len())
            .sum();
        Search {
            settings,
            constants,
            tries_left: SEARCH_BUDGET / size.max(200),
        }
    }

    /// Tries a smallest case in the set. If that fails, it tries other values for the answers that
    /// go into arithmetic, which the set says nothing sure about.
    pub fn confirm<T>(
        &mut self,
        symbols: &Symbols,
        set: &CaseSet,
        mut attempt: impl FnMut(&mut Case) -> Option<T>,
    ) -> Option<(Case, T)> {
        let (answers, clock) = (symbols.smallest(set), &symbols.clock);
        let mut try_with = |changes: &[(usize, &Value)]| {
            let unchanged = answers
                .iter()
                .enumerate()
                .map(|(index, (_, value))| (index, value));
            let stored = unchanged
                .chain(changes.iter().copied())
                .map(|(index, value)| {
                    let input = answers[index].0;
                    (input.name.clone(), input.format.store(value, clock))
                });
            let mut case = Case {
                settings: self.settings.clone(),
                answers: stored.collect(),
                sentences: Vec::new(),
                stated: HashSet::default(),
            };
            attempt(&mut case).map(|found| (case, found))
        };
        if let Some(found) = try_with(&[]) {
            return Some(found);
        }
        let pools: Vec<(usize, Vec<Value>)> = (answers.iter().enumerate())
            .filter(|(_, (input, value))| input.feeds_arithmetic && *value != Value::Uncertain)
            .take(if self.tries_left == 0 { 0 } else { TRIES[0] })
            .map(|(index, (input, _))| (index, guesses(&input.format, &self.constants, clock)))
            .filter(|(_, pool)| !pool.is_empty())
            .collect();
        let longest = pools.iter().map(|(_, pool)| pool.len()).max()?;
        let singly = (0..longest).flat_map(|turn| {
            let pools = pools.iter();
            pools.filter_map(move |(index, pool)| Some(vec![(*index, pool.get(turn)?)]))
        });
        let mut state = 1_u64;
        let together = std::iter::repeat_with(|| {
            let picks = pools.iter().map(|(index, pool)| {
                state = state
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1);
                (*index, &pool[(state >> 33) as usize % pool.len()])
            });
            picks.collect()
        });
        let tries = singly.take(TRIES[0]).chain(together.take(TRIES[1]));
        tries.take(self.tries_left).find_map(|changes| {
            self.tries_left -= 1;
            try_with(&changes)
        })
    }
}
