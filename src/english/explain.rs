//! Shows how and why a proposition was split, for the `trans` program.

use unicode_normalization::UnicodeNormalization;

use super::parse::split::{Split, split};
use super::parse::state::WordRole;
use super::words::function_words::Function;
use super::{
    Lexicon, VERB_MARK, canonical, forms, narrow_negative, question, sentence, wrapped_forms,
};

/// The division of a proposition, the reasons for it and its three forms, a line each.
pub fn explain_proposition(line: &str) -> String {
    let lexicon = Lexicon::default();
    let text = normalise(line);
    let fact = canonical(&text, &lexicon);
    let forms = match narrow_negative(&text, &fact.positive, &lexicon) {
        Some(clause) => wrapped_forms(&clause, &lexicon),
        None => forms(&fact.positive, fact.verb_at, &lexicon),
    };
    let division = match split(&forms.positive, fact.verb_at, &lexicon) {
        Some(split) => {
            let verb = &split.tokens[split.verb];
            let subject = forms.positive[..verb.start].trim_end();
            let rest = forms.positive[verb.end()..].trim_start();
            let reasons = reasons(&split, text.contains(VERB_MARK), &lexicon).join("|");
            format!("{subject}/{}/{rest} [{reasons}]", verb.text)
        }
        None => format!("{}// [no-verb]", forms.positive),
    };
    format!(
        "{}\n\n- {}\n- {}\n- {}\n",
        division.to_lowercase(),
        question(&forms.question),
        sentence(&forms.positive),
        sentence(&forms.negative),
    )
}

/// Gives a line the shape of a fact name, with no control characters.
fn normalise(line: &str) -> String {
    let is_invisible = |c: char| {
        c.is_control()
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
    };
    let straighten = |c| match c {
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        _ if is_invisible(c) => ' ',
        _ => c,
    };
    let line: String = line.nfc().map(straighten).collect();
    let line = line.split_whitespace().collect::<Vec<_>>().join(" ");
    match line.split_once('~') {
        Some((subject, predicate)) if !subject.is_empty() && !predicate.is_empty() => {
            format!(
                "{}{VERB_MARK}{}",
                subject.trim_end(),
                predicate.trim_start()
            )
        }
        _ => line,
    }
}

/// The tags that `trans` prints for the division, which `docs/english.md` lists. `is_marked` says
/// that the author put a tilde before the verb.
fn reasons(split: &Split, is_marked: bool, lexicon: &Lexicon) -> Vec<&'static str> {
    let verb = &split.tokens[split.verb];
    let passed = || split.tokens[..split.verb].iter().zip(&split.roles);
    let skipped_noun = passed().skip(2).any(|(token, role)| {
        let is_noun = matches!(
            role,
            WordRole::Subject | WordRole::Object | WordRole::Continuation
        );
        token.function() == Some(Function::Of) || (is_noun && token.can_be_finite())
    });
    let kind = match verb.auxiliary() {
        Some(_) if split.has_auxiliary() => "auxiliary-verb",
        _ if lexicon.knows(verb.text) => "defined-verb",
        _ => "apparent-verb",
    };
    [
        (is_marked, "tilde"),
        (split.subject.start > 0, "skip-preamble"),
        (skipped_noun, "skip-noun"),
        (
            passed().any(|(_, role)| *role == WordRole::Postmodifier),
            "skip-participle",
        ),
        (
            passed().any(|(_, role)| *role == WordRole::OtherVerb),
            "skip-clause",
        ),
        (split.subject.end < split.verb, "skip-adverb"),
        (true, kind),
        (split.has_second_predicate(), "joined-verb"),
    ]
    .into_iter()
    .filter_map(|(applies, reason)| applies.then_some(reason))
    .collect()
}
