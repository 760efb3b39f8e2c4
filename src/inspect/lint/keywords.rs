//! Warns of keywords in lower case, which silently become part of a fact's name.

use foldhash::HashSet;

use super::name_patterns::NamePatterns;
use crate::check::model::FactId;
use crate::compile::Compiled;
use crate::source::{Code, Diagnostic, Span, abridge};
use crate::syntax::capitals::{self, holds_keyword_in_any_case};
use crate::value::Kind;

/// Longer spellings come before those that they start with.
const OPERATORS: [(&str, &str); 14] = [
    (" is greater than or equal to ", "IS GREATEREQUAL TO"),
    (" is less than or equal to ", "IS LESSEQUAL TO"),
    (" is greater than ", "IS GREATER THAN"),
    (" is less than ", "IS LESS THAN"),
    (" greater than ", "GREATER THAN"),
    (" less than ", "LESS THAN"),
    (" is equal to ", "IS EQUAL TO"),
    (" equals ", "EQUALS"),
    (" is ", "IS"),
    (" plus ", "PLUS"),
    (" minus ", "MINUS"),
    (" times ", "TIMES"),
    (" divided by ", "DIVIDED BY"),
    (" mod ", "MOD"),
];

pub(super) fn lower_case_keywords(program: &Compiled, patterns: &NamePatterns) -> Vec<Diagnostic> {
    let sources = &program.sources;
    let has_suspect_name = patterns.texts().any(holds_keyword_in_any_case);
    // A rule's heading can also be swallowed by the text before it.
    let files = sources.spans().filter(|&file| {
        has_suspect_name
            || memchr::memmem::find(sources.text(file).as_bytes(), b"rovides").is_some()
    });
    let slips = files
        .flat_map(|file| capitals::lower_case_keywords(sources, file, &program.catalogue.lexicon));
    let mut warnings: Vec<Diagnostic> = slips
        .map(|slip| warning(slip.span, sources.text(slip.span), slip.keyword))
        .collect();
    warnings.extend(operators(program, patterns));
    warnings
}

fn warning(span: Span, written: &str, keyword: &str) -> Diagnostic {
    let written: Vec<&str> = written.split_whitespace().collect();
    let words = if written.len() == 1 {
        "an ordinary word"
    } else {
        "ordinary words"
    };
    let message = format!(
        "'{}' is read as {words}, not as {keyword}",
        abridge(&written.join(" "))
    );

    Diagnostic::warning(Code::LowerCaseKeyword, span, message).hint(format!(
        "keywords must be in capitals; if you meant the keyword, write {keyword}"
    ))
}

/// Names such as "the age is greater than 5", which ask a person what could be worked out.
fn operators(program: &Compiled, patterns: &NamePatterns) -> Vec<Diagnostic> {
    let catalogue = &program.catalogue;
    let values = std::cell::LazyCell::new(|| {
        let valued = catalogue
            .fact_ids()
            .filter(|&fact| catalogue.kind(fact) != Kind::Boolean);
        valued
            .map(|fact| catalogue.marked_name(fact))
            .collect::<HashSet<&str>>()
    });
    let operator_of: Vec<_> = patterns.texts().map(operator_before_value).collect();
    let value_shapes: HashSet<&str> = {
        let mut is_value = vec![false; patterns.len()];
        for fact in catalogue
            .fact_ids()
            .filter(|&fact| catalogue.kind(fact) != Kind::Boolean)
        {
            is_value[patterns.pattern_of(fact)] = true;
        }
        patterns
            .texts()
            .zip(is_value)
            .filter_map(|(text, is_value)| is_value.then_some(text))
            .collect()
    };
    let is_plausible: Vec<bool> = patterns
        .texts()
        .zip(&operator_of)
        .map(|(pattern, operator)| {
            operator.is_some_and(|operator| {
                is_operation(pattern, operator, |name| value_shapes.contains(name))
            })
        })
        .collect();
    let slip = |fact: FactId| {
        let pattern = patterns.pattern_of(fact);
        if !is_plausible[pattern] {
            return None;
        }
        let (written, keyword) = operator_of[pattern]?;
        if catalogue.details(fact).declared
            || catalogue.chain_of(fact).is_some()
            || !is_operation(catalogue.marked_name(fact), (written, keyword), |name| {
                values.contains(name)
            })
        {
            return None;
        }
        // A fact that one rule concludes and another uses is a deliberate name for a comparison.
        let keyword = match (keyword, program.code.writers.of(fact).is_empty()) {
            ("IS", true) => "EQUALS",
            ("IS", false) if program.code.readers.of(fact).is_empty() => "IS",
            (_, true) => keyword,
            (_, false) => return None,
        };
        Some(warning(catalogue.fact(fact).first_seen, written, keyword))
    };
    catalogue.named_facts().filter_map(slip).collect()
}

fn operator_before_value(pattern: &str) -> Option<(&'static str, &'static str)> {
    OPERATORS
        .into_iter()
        .find(|(written, _)| pattern.contains(written))
}

/// Whether both sides of the operator are values, or it compares something with a bare number.
fn is_operation(
    name: &str,
    (written, keyword): (&str, &str),
    is_value_fact: impl Fn(&str) -> bool,
) -> bool {
    let Some((left, right)) = name.split_once(written) else {
        return false;
    };
    let is_number = right
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'.');
    let is_constant = right.starts_with(|c: char| c.is_ascii_digit() || "$£€\"".contains(c))
        && right.split(' ').count() <= 3
        && !right.contains(" or ");
    (is_value_fact(left) && (is_constant || is_value_fact(right)))
        || (is_number && keyword.contains("THAN"))
}
