//! Warns of names that word a calculation, a comparison or a piece of logic. Each would be put to a
//! person as one question, although the program could work it out.

use std::cell::OnceCell;

use foldhash::HashSet;

use super::false_keywords::false_keyword;
use super::name_patterns::NamePatterns;
use crate::check::model::FactId;
use crate::compile::Compiled;
use crate::english::is_clause;
use crate::source::{Code, Diagnostic, abridge};
use crate::syntax::calculations::{Calculations, LONGEST_FORMULA};
use crate::syntax::comparisons::{
    Comparison, after, after_any, before, divisions, split_at_phrase,
};
use crate::syntax::wording::{ANGLE_START, EMBED_START};
use crate::value::Kind;

/// Words that join two propositions, and the keywords for them.
const CONNECTIVES: [(&str, &str); 9] = [
    ("unless", "AND NOT"),
    ("except where", "AND NOT"),
    ("except if", "AND NOT"),
    ("except when", "AND NOT"),
    ("provided that", "AND"),
    ("but", "AND"),
    ("and", "AND"),
    ("or", "OR"),
    ("if", "AND"),
];

pub(super) fn formulas(program: &Compiled, patterns: &NamePatterns) -> Vec<Diagnostic> {
    let phrases = Comparison::phrases()
        .chain(Calculations::phrases())
        .chain(CONNECTIVES.map(|(phrase, _)| phrase))
        .chain(["within"]);
    // A name needs no more tests unless it has the rarest word of some phrase. That is taken to be
    // the longest, apart from "the".
    let rarest_word = |phrase: &'static str| {
        phrase
            .split(' ')
            .filter(|&word| word != "the")
            .rev()
            .max_by_key(|word| word.len())
    };
    let telling_words: HashSet<&str> = phrases.filter_map(rarest_word).collect();
    let is_suspect = |pattern: &str| {
        let has_capitals = |word: &str| word.bytes().filter(u8::is_ascii_uppercase).count() > 1;
        !pattern.starts_with(|first: char| first.is_ascii_lowercase())
            || pattern.contains(|character: char| character.is_control() || is_sign(character))
            || pattern
                .split([' ', '-'])
                .any(|word| word.is_empty() || telling_words.contains(word) || has_capitals(word))
    };
    let suspects: Vec<bool> = patterns.texts().map(is_suspect).collect();
    let reader = NameReader {
        program,
        kinds: OnceCell::new(),
    };
    let facts = program
        .catalogue
        .fact_ids()
        .filter(|&fact| suspects[patterns.pattern_of(fact)]);
    // A name that has run on into the next statement has its own warning.
    let run_on = program
        .cautions
        .iter()
        .filter(|warning| warning.code() == Code::MissingAssert);
    let run_on_ends: HashSet<u32> = run_on
        .filter_map(|warning| Some(warning.span()?.end))
        .collect();
    facts
        .filter(|&fact| !run_on_ends.contains(&program.catalogue.fact(fact).first_seen.end))
        .filter_map(|fact| reader.warning(fact))
        .collect()
}

fn is_sign(character: char) -> bool {
    matches!(
        character,
        '+' | '*' | '/' | '<' | '>' | '=' | '×' | '÷' | '≤' | '≥'
    )
}

/// A name with one space between words, and around signs: "the rent*2" becomes "the rent * 2".
fn spaced(name: &str) -> String {
    let mut spaced = String::with_capacity(name.len());
    let mut previous = ' ';
    for character in name.chars() {
        // A slash after a figure is part of a date or a fraction, and "!=" is one sign.
        let is_in_constant = [previous, character].contains(&'/')
            && spaced
                .trim_end_matches('/')
                .ends_with(|last: char| last.is_ascii_digit());
        if is_sign(character) != is_sign(previous) && !is_in_constant && previous != '!' {
            spaced.push(' ');
        }
        spaced.push(character);
        previous = character;
    }
    spaced.split_whitespace().collect::<Vec<_>>().join(" ")
}

struct NameReader<'a> {
    program: &'a Compiled,
    /// For each symbol, the kind of the fact that has it as its name.
    kinds: OnceCell<Vec<Option<Kind>>>,
}

impl NameReader<'_> {
    fn warning(&self, fact: FactId) -> Option<Diagnostic> {
        let catalogue = &self.program.catalogue;
        let (details, span) = (catalogue.details(fact), catalogue.fact(fact).first_seen);
        let is_made_by_ys = details.hidden
            || details.related.is_some()
            || details.part.is_some()
            || catalogue.chain_of(fact).is_some();
        if details.declared || is_made_by_ys {
            return None;
        }
        // The name as written is read, since the catalogue has only the positive form of a proposition.
        let written = self.program.sources.text(span);
        // Angle brackets in a pair embed a fact, and are not signs.
        let is_readable = written.len() <= LONGEST_FORMULA
            && !catalogue
                .marked_name(fact)
                .contains([EMBED_START, ANGLE_START]);
        let words = is_readable.then(|| spaced(written));
        let formula = words.and_then(|words| {
            let name = words.trim_end_matches(['.', ';', ',']);
            let (code, what, hint) = self.advice(fact, name)?;
            let message = format!(
                "'{}' is read as the name of one fact, not as {what}",
                abridge(name)
            );
            Some(Diagnostic::warning(code, span, message).hint(hint))
        });
        formula.or_else(|| false_keyword(written, span))
    }

    /// The code, what the name looks like, and the hint.
    fn advice(&self, fact: FactId, name: &str) -> Option<(Code, &'static str, String)> {
        let calculations = Calculations {
            is_quantity: &|name| self.is_quantity(name),
        };
        let is_proposition = self.program.catalogue.kind(fact) == Kind::Boolean;
        if self.program.assigns(fact) {
            if !is_proposition || !self.program.code.readers.of(fact).is_empty() {
                return None;
            }
            let calculated = || {
                let (target, value) = split_at_phrase(name, "is")?;
                Some((
                    target,
                    calculations.known(value).filter(|known| known != value)?,
                ))
            };
            let equated =
                split_at_phrase(name, "=").map(|(target, value)| (target, value.to_owned()));
            if let Some((target, value)) = equated.or_else(calculated) {
                return Some((
                    Code::CalculationInName,
                    "an assignment",
                    format!("write {target} IS {value}"),
                ));
            }
            let (conclusion, keywords, condition) = self.logic(name, &calculations)?;
            let not = if keywords == "AND NOT" { "NOT " } else { "" };
            let is_conditional = ["and", "or", "but"]
                .iter()
                .all(|word| split_at_phrase(name, word).is_none());
            let hint = format!("write {conclusion} ONLY IF {not}{condition}");
            return is_conditional.then_some((
                Code::LogicInName,
                "a conclusion and its condition",
                hint,
            ));
        }
        if is_proposition {
            if let Some(comparison) = self.comparison(name, &calculations) {
                return Some((
                    Code::ComparisonInName,
                    "a comparison",
                    format!("write {comparison}"),
                ));
            }
            // Within a condition, "if" is usually a supposition: "it would be an offence if …".
            if split_at_phrase(name, "if").is_none_or(|(left, _)| before(left, "except").is_some())
                && let Some((left, keywords, right)) = self.logic(name, &calculations)
            {
                return Some((
                    Code::LogicInName,
                    "two conditions",
                    format!("write {left} {keywords} {right}"),
                ));
            }
        }
        let advice = calculations.advice(name)?;
        // "Half of the members are present" is a fair question. In "the income reduced by $50",
        // though, the operator only passes for a verb.
        let opens_with_value = after_any(name, &["the amount by which", "so much of"]).is_some()
            || divisions(name).any(|(left, _)| self.is_quantity(left));
        let is_question = is_proposition && !opens_with_value && self.is_clause(name);
        (!is_question).then_some((Code::CalculationInName, "a calculation", advice))
    }

    /// The yscript for a name that compares a quantity of the program with something.
    fn comparison(&self, name: &str, calculations: &Calculations) -> Option<String> {
        divisions(name).find_map(|(left, rest)| {
            if let Some(limit) = after_any(rest, &["is within", "was within"]) {
                let (length, start) =
                    split_at_phrase(limit, "after").or_else(|| split_at_phrase(limit, "of"))?;
                let end = calculations.known(&format!("{length} after {start}"))?;
                return self
                    .is_quantity(left)
                    .then(|| Comparison::Between(start, &end).written(left));
            }
            let comparison = Comparison::read(rest)?;
            let subject = calculations.known(left);
            match comparison {
                Comparison::With { keywords, value } => {
                    let value = before(value, "old")
                        .or_else(|| before(value, "of age"))
                        .unwrap_or(value);
                    let known = calculations.known(value);
                    let is_symbol = rest.starts_with(['<', '>', '=', '!', '≤', '≥', '≠']);
                    // A person cannot say whether something exceeds a figure that the program holds.
                    let exceeds_fact = after_any(rest, &["exceeds", "does not exceed"]).is_some()
                        && self.is_quantity(value);
                    // "Before" and "under" have other senses, so they need a value that is known.
                    let is_plain = ["than", "exceed", "at least", "at most", " the date "]
                        .iter()
                        .any(|words| rest.contains(words));
                    let has_value = known.is_some()
                        || (is_plain && after(value, "the").is_some() && !self.is_clause(value));
                    let value = known.as_deref().unwrap_or(value);
                    (is_symbol || exceeds_fact || (subject.is_some() && has_value)).then(|| {
                        Comparison::With { keywords, value }
                            .written(subject.as_deref().unwrap_or(left))
                    })
                }
                Comparison::Between(low, high) => Some(
                    Comparison::Between(&calculations.known(low)?, &calculations.known(high)?)
                        .written(&subject?),
                ),
            }
        })
    }

    /// Two propositions and the keywords that should join them. Statutes are full of these words, so
    /// for most of them one side must be something that the program knows.
    fn logic(
        &self,
        name: &str,
        calculations: &Calculations,
    ) -> Option<(String, &'static str, String)> {
        let known = |side: &str| {
            if self.kind_of(side) == Some(Kind::Boolean) {
                Some(side.to_owned())
            } else {
                self.comparison(side, calculations)
            }
        };
        CONNECTIVES.iter().find_map(|&(phrase, keywords)| {
            let (left, right) = split_at_phrase(name, phrase)?;
            let (known_left, known_right) = (known(left), known(right));
            if keywords != "AND NOT" && known_left.is_none() && known_right.is_none() {
                return None;
            }
            let clause = |side: &str| self.is_clause(side).then(|| side.to_owned());
            // Without a subject of its own, the second part only continues the first.
            let right = known_right.or_else(|| {
                after_any(right, &["the", "it", "there", "you"]).and_then(|_| clause(right))
            })?;
            Some((known_left.or_else(|| clause(left))?, keywords, right))
        })
    }

    fn is_clause(&self, text: &str) -> bool {
        is_clause(text, &self.program.catalogue.lexicon)
    }

    fn is_quantity(&self, name: &str) -> bool {
        matches!(
            self.kind_of(name),
            Some(Kind::Integer | Kind::Number | Kind::Money | Kind::Date | Kind::Time)
        )
    }

    fn kind_of(&self, name: &str) -> Option<Kind> {
        let catalogue = &self.program.catalogue;
        let symbol = catalogue.symbols.find(name)?;
        let kinds = self.kinds.get_or_init(|| {
            let mut kinds = vec![None; catalogue.symbols.len()];
            for fact in catalogue.fact_ids() {
                kinds[catalogue.fact(fact).name.index()] = Some(catalogue.kind(fact));
            }
            kinds
        });
        kinds[symbol.index()]
    }
}
