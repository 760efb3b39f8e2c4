//! The values that depend on answers, and the variables that stand for them.
//!
//! The first pass first notes each constant that a symbol is compared with. After that the symbol is one
//! of a few samples, and the engine's own operators say how each compares. Arithmetic on a symbol
//! gives a new symbol that may have any value, so it can suggest a case that does not exist but
//! cannot hide one that does.

use std::cmp::Ordering;

use foldhash::HashMap;

use super::bdd::{Bdds, CaseSet, Variable};
use super::samples::samples;
use super::symbolic_value::{SymbolicValue, Term};
use crate::check::model::dense_id;
use crate::value::{Clock, Defaults, Format, Kind, Type, Value, compare};

dense_id!(SymbolId);

/// The most constants that one symbol is placed among.
const MOST_CONSTANTS: usize = 2_048;
/// A case with no uncertain answer counts as smaller than any that has one.
const COST_OF_UNCERTAINTY: u64 = 1 << 20;
/// What the date of the consultation is called among the answers. No fact has this name.
pub(super) const TODAY: &str = "";

pub(super) fn date_format() -> Option<Format> {
    Format::new(Type::plain(Kind::Date), None, &Defaults::default()).ok()
}

/// An answer, which two programs share if they give its fact the same name.
pub(super) struct Input {
    pub name: String,
    pub format: Format,
    pub feeds_arithmetic: bool,
}

#[derive(Default)]
struct Symbol {
    input: Option<Input>,
    constants: Vec<Value>,
    encoding: Option<Encoding>,
}

struct Encoding {
    /// For an input: whether it is answered, and whether the answer is uncertain.
    answer: Option<[Variable; 2]>,
    bits: Vec<Variable>,
    samples: Vec<Value>,
}

/// Whether a case may leave questions unanswered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Answers {
    /// Every question has an answer.
    Complete,
    /// Some may have none. That lets the case with the fewest answers be found, at some cost.
    Partial,
}

pub(super) struct Symbols {
    pub bdds: Bdds,
    pub clock: Clock,
    /// Whether `today` may be any date, and not just the clock's.
    pub any_day: bool,
    /// Whether cases have [`Answers::Partial`].
    counts_answers: bool,
    symbols: Vec<Symbol>,
    by_key: HashMap<String, SymbolId>,
    /// The variables for tests that are not understood.
    guesses: HashMap<String, Variable>,
    /// Set whenever a result rests on something that is not understood.
    pub has_guessed: bool,
}

impl Symbols {
    pub fn first_pass(clock: Clock, any_day: bool, answers: Answers) -> Symbols {
        Symbols {
            bdds: Bdds::first_pass(),
            clock,
            any_day,
            counts_answers: answers == Answers::Partial,
            symbols: Vec::new(),
            by_key: HashMap::default(),
            guesses: HashMap::default(),
            has_guessed: false,
        }
    }

    pub fn end_first_pass(&mut self) {
        self.bdds = Bdds::with_room(1_024 + 16 * self.symbols.len() + 2 * self.guesses.len());
        self.guesses.clear();
    }

    fn intern(&mut self, key: String, input: Option<Input>) -> SymbolId {
        *self.by_key.entry(key).or_insert_with(|| {
            self.symbols.push(Symbol {
                input,
                ..Symbol::default()
            });
            SymbolId::new(self.symbols.len() - 1)
        })
    }

    /// Every answer that could be given to a question, whatever its ranges.
    pub fn answer(&mut self, name: String, format: &Format) -> SymbolicValue {
        let (ty, may_be_uncertain) = (format.ty(), name != TODAY);
        let family = if ty.is_numeric() {
            Kind::Number
        } else {
            ty.kind
        };
        let key = format!("{} {name}", family.name());
        let input = Input {
            name,
            format: format.clone(),
            feeds_arithmetic: false,
        };
        let symbol = self.intern(key, Some(input));
        let variables = self.encode(symbol).and_then(|encoding| encoding.answer);
        let [given, is_uncertain] = variables.map_or([CaseSet::All, CaseSet::All], |variables| {
            variables.map(|variable| self.bdds.holds(variable))
        });
        let given = if self.counts_answers {
            given
        } else {
            CaseSet::All
        };
        let certain = self.bdds.minus(&given, &is_uncertain);
        let mut answers = SymbolicValue::default();
        if ty.kind == Kind::Boolean {
            for truth in [true, false] {
                let cases = self.select(symbol, |sample| *sample == Value::Boolean(truth));
                let cases = self.bdds.and(&cases, &certain);
                answers.add(&mut self.bdds, Term::truth(truth), cases);
            }
        } else {
            answers.add(&mut self.bdds, Term::Open(symbol), certain);
        }
        if may_be_uncertain {
            let uncertain = self.bdds.and(&given, &is_uncertain);
            answers.add(&mut self.bdds, Term::UNCERTAIN, uncertain);
        }
        answers
    }

    /// The result of an operation. The same operation on the same operands has the same result.
    pub fn result(&mut self, operation: &dyn std::fmt::Debug, operands: &[&Term]) -> Term {
        self.note_guess(operands);
        if !self.bdds.afford(64) {
            return Term::UNCERTAIN;
        }
        Term::Open(self.intern(format!("{operation:?} {operands:?}"), None))
    }

    /// The cases in which a test that is not understood holds.
    pub fn guess(&mut self, test: &dyn std::fmt::Debug, operands: &[&Term]) -> CaseSet {
        self.note_guess(operands);
        if !self.bdds.afford(64) {
            return CaseSet::Empty;
        }
        let known = self.guesses.entry(format!("{test:?} {operands:?}"));
        let variable = *known.or_insert_with(|| self.bdds.new_variable(0));
        self.bdds.holds(variable)
    }

    fn note_guess(&mut self, operands: &[&Term]) {
        self.has_guessed = true;
        for operand in operands {
            if let Term::Open(symbol) = operand
                && let Some(input) = &mut self.symbols[symbol.index()].input
            {
                input.feeds_arithmetic = true;
            }
        }
    }

    /// The cases in which a symbol passes a test whose result changes only at `turning_point`.
    /// `None` if the first pass did not meet that point.
    pub fn test(
        &mut self,
        symbol: SymbolId,
        turning_point: &Value,
        passes: impl Fn(&Value) -> bool,
    ) -> Option<CaseSet> {
        let constants = &mut self.symbols[symbol.index()].constants;
        if !self.bdds.afford(constants.len()) {
            return Some(CaseSet::Empty);
        }
        let is_same = |constant: &Value| match constant {
            Value::Text(_) => constant.same_as(turning_point),
            _ => constant == turning_point,
        };
        if !constants.iter().any(is_same) {
            if !self.bdds.is_first_pass() || constants.len() >= MOST_CONSTANTS {
                return None;
            }
            constants.push(turning_point.clone());
        }
        Some(self.select(symbol, passes))
    }

    fn select(&mut self, symbol: SymbolId, passes: impl Fn(&Value) -> bool) -> CaseSet {
        let Some(encoding) = self.encode(symbol) else {
            return CaseSet::All;
        };
        let rows: Vec<bool> = encoding.samples.iter().map(passes).collect();
        let bits = encoding.bits.clone();
        self.bdds.table(&bits, &rows)
    }

    /// The variables that choose among a symbol's samples. They are made when first needed, which puts
    /// related ones side by side and so keeps the diagrams small.
    fn encode(&mut self, symbol: SymbolId) -> Option<&Encoding> {
        let (bdds, symbol) = (&mut self.bdds, &mut self.symbols[symbol.index()]);
        if symbol.encoding.is_none() && !bdds.is_first_pass() {
            let format = symbol.input.as_ref().map(|input| &input.format);
            let samples = samples(format, &symbol.constants, &self.clock);
            let width = samples.len().next_power_of_two().ilog2();
            symbol.encoding = Some(Encoding {
                answer: format
                    .map(|_| [1, COST_OF_UNCERTAINTY].map(|cost| bdds.new_variable(cost))),
                bits: (0..width).map(|_| bdds.new_variable(0)).collect(),
                samples,
            });
        }
        symbol.encoding.as_ref()
    }

    /// The cases in which two certain values, in one unit, are in an order that `passes`.
    pub fn ordered(
        &mut self,
        left: &Term,
        right: &Term,
        passes: &dyn Fn(Ordering) -> bool,
    ) -> CaseSet {
        let holds = |left: &Value, right: &Value| {
            let unordered = if left.same_as(right) {
                Ordering::Equal
            } else {
                Ordering::Less
            };
            passes(compare(left, right).unwrap_or(unordered))
        };
        let understood = match (left, right) {
            (Term::Known(left), Term::Known(right)) => Some(CaseSet::all_if(holds(left, right))),
            _ if left == right => Some(CaseSet::all_if(passes(Ordering::Equal))),
            (Term::Open(left), Term::Known(right)) => {
                self.test(*left, right, |sample| holds(sample, right))
            }
            (Term::Known(left), Term::Open(right)) => {
                self.test(*right, left, |sample| holds(left, sample))
            }
            (Term::Open(_), Term::Open(_)) => None,
        };
        understood.unwrap_or_else(|| self.guess_order(left, right, passes))
    }

    /// The cases in which two values that cannot be compared are in an order that `passes`.
    /// Two values have one order, whichever way round and by whichever operator it is tested.
    fn guess_order(
        &mut self,
        left: &Term,
        right: &Term,
        passes: &dyn Fn(Ordering) -> bool,
    ) -> CaseSet {
        let rank = |term: &Term| match term {
            Term::Open(symbol) => Some(*symbol),
            Term::Known(_) => None,
        };
        let (operands, first) = if rank(left) < rank(right) {
            ([left, right], Ordering::Less)
        } else {
            ([right, left], Ordering::Greater)
        };
        let equal = self.guess(&Ordering::Equal, &operands);
        let less = self.guess(&Ordering::Less, &operands);
        let bdds = &mut self.bdds;
        let unequal = bdds.minus(&CaseSet::All, &equal);
        let orders = [
            (first, bdds.and(&unequal, &less)),
            (first.reverse(), bdds.minus(&unequal, &less)),
            (Ordering::Equal, equal),
        ];
        let passed = orders.iter().filter(|(order, _)| passes(*order));
        passed.fold(CaseSet::Empty, |all, (_, cases)| bdds.or(&all, cases))
    }

    /// The cases in which both have a value, and not the same one.
    pub fn differences(&mut self, one: &SymbolicValue, other: &SymbolicValue) -> CaseSet {
        let mut differences = CaseSet::Empty;
        for (left, right, cases) in one.pairs(&mut self.bdds, other) {
            let is_listed =
                |term: &Term| matches!(term, Term::Known(Value::Uncertain | Value::Boolean(_)));
            let differs = if is_listed(left) || is_listed(right) {
                CaseSet::all_if(left != right)
            } else {
                self.ordered(left, right, &Ordering::is_ne)
            };
            let cases = self.bdds.and(&cases, &differs);
            self.bdds.add(&mut differences, &cases);
        }
        differences
    }

    /// The answers of a smallest case in a set.
    pub fn smallest(&self, set: &CaseSet) -> Vec<(&Input, Value)> {
        let chosen = self.bdds.cheapest(set);
        let is_set = |variable: &Variable| chosen.get(variable) == Some(&true);
        let answers = self.symbols.iter().filter_map(|symbol| {
            let (input, encoding) = (symbol.input.as_ref()?, symbol.encoding.as_ref()?);
            let [given, is_uncertain] = encoding.answer?;
            let mut deciding = encoding.bits.iter().chain([&is_uncertain]);
            let matters =
                !self.counts_answers && deciding.any(|variable| chosen.contains_key(variable));
            let (given, is_uncertain) = (matters || is_set(&given), is_set(&is_uncertain));
            let bits = encoding.bits.iter();
            let row = bits.fold(0, |row, bit| row * 2 + usize::from(is_set(bit)));
            let sample = encoding.samples.get(row).or(encoding.samples.last())?;
            given.then(|| {
                (
                    input,
                    if is_uncertain {
                        Value::Uncertain
                    } else {
                        sample.clone()
                    },
                )
            })
        });
        answers.collect()
    }
}
