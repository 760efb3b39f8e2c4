//! Splits text into words, keeping quotations, brackets and embedded values whole.

use std::borrow::Cow;

use crate::english::words::dictionary::Entry;
use crate::english::words::function_words::{Auxiliary, Function, VerbForm, function_of};
use crate::english::words::lexicon::Lexicon;
use crate::english::words::spelling;
use crate::english::words::table_format::WordClass;
use crate::english::{OPAQUE_END, OPAQUE_START, VERB_MARK};

/// Only so much of a name is parsed, which bounds the work however long it is.
pub(crate) const MAX_TOKENS: usize = 160;

#[derive(Clone, Copy, Debug)]
pub(crate) enum TokenKind {
    Function(Function),
    Word(Entry),
    /// A capitalised word, a quotation or a symbol.
    Name,
    /// An embedded value.
    Value,
    /// A whole description of a named subject.
    Mention,
    /// Anything with a digit: "12", "$5", "4(2)(b)".
    Numeral,
    Possessive,
    /// Text in brackets.
    Aside,
    Comma,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) text: &'a str,
    pub(crate) start: usize,
    pub(crate) kind: TokenKind,
}

impl Token<'_> {
    pub(crate) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub(crate) fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    pub(crate) fn is_any(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.is(word))
    }

    pub(crate) fn function(&self) -> Option<Function> {
        match self.kind {
            TokenKind::Function(function) => Some(function),
            _ => None,
        }
    }

    pub(crate) fn entry(&self) -> Entry {
        match self.kind {
            TokenKind::Word(entry) => entry,
            _ => Entry::EMPTY,
        }
    }

    pub(crate) fn can_be(&self, class: WordClass) -> bool {
        matches!(&self.kind, TokenKind::Word(entry) if entry.can_be(class))
    }

    /// Which auxiliary this is, if it is a finite one.
    pub(crate) fn auxiliary(&self) -> Option<Auxiliary> {
        match self.function()? {
            Function::Verb(_, VerbForm::Infinitive | VerbForm::Participle | VerbForm::Ing) => None,
            Function::Verb(auxiliary, _) => Some(auxiliary),
            _ => None,
        }
    }

    /// Whether the word could be a verb with a tense, and so could be a clause's own verb.
    pub(crate) fn can_be_finite(&self) -> bool {
        let finite = [WordClass::Base, WordClass::Third, WordClass::Past];
        self.auxiliary().is_some() || finite.iter().any(|&class| self.can_be(class))
    }

    /// Whether the word is an adverb more often than anything else.
    pub(crate) fn is_adverb(&self) -> bool {
        self.function() == Some(Function::Adverb) || self.entry().cost(WordClass::Adverb) == Some(0)
    }

    /// Whether this is a conjunction or a comma.
    pub(crate) fn is_joiner(&self) -> bool {
        self.is_conjunction() || matches!(self.kind, TokenKind::Comma)
    }

    pub(crate) fn is_conjunction(&self) -> bool {
        matches!(self.function(), Some(Function::And | Function::Or))
    }
}

pub(crate) fn tokens<'a>(text: &'a str, lexicon: &Lexicon) -> Vec<Token<'a>> {
    let mut tokens = Vec::with_capacity(8);
    let mut enclosures = Enclosures::default();
    let mut start = 0;
    while start < text.len() && tokens.len() < MAX_TOKENS {
        if is_space(text.as_bytes()[start]) {
            start += 1;
            continue;
        }
        let chunk = &text[start..start + chunk_length(&text.as_bytes()[start..], &mut enclosures)];
        let word = chunk.trim_end_matches([',', ';', ':']);
        let is_last = start + chunk.len() == text.len();
        let bare = if is_last {
            word.trim_end_matches(['.', '?', '!'])
        } else {
            word
        };
        if !bare.is_empty() {
            let kind = classify(bare, tokens.is_empty(), lexicon);
            tokens.push(Token {
                text: bare,
                start,
                kind,
            });
        }
        if word.len() < chunk.len() {
            let (text, start) = (&chunk[word.len()..], start + word.len());
            tokens.push(Token {
                text,
                start,
                kind: TokenKind::Comma,
            });
        }
        start += chunk.len();
    }
    tokens
}

pub(crate) fn lower_case(word: &str) -> Cow<'_, str> {
    if word.bytes().any(|byte| byte.is_ascii_uppercase()) {
        Cow::Owned(word.to_ascii_lowercase())
    } else {
        Cow::Borrowed(word)
    }
}

fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == VERB_MARK as u8
}

/// The length up to the first space outside quotes, brackets and values.
fn chunk_length(text: &[u8], enclosures: &mut Enclosures) -> usize {
    let mut length = 0;
    while length < text.len() && !is_space(text[length]) {
        let opens = matches!(text[length], b'(' | b'[' | b'"') || (length == 0 && text[0] == b'\'');
        length += if opens || text[length] == OPAQUE_START as u8 {
            enclosures.skip(&text[length..])
        } else {
            1
        };
    }
    length
}

/// Steps over quotations, brackets and embedded values. It remembers each opening character that
/// was never closed, since searching for its closer again and again would take quadratic time.
#[derive(Default)]
pub(crate) struct Enclosures {
    unclosed: Vec<u8>,
}

impl Enclosures {
    /// The length of the quotation, bracket or value that starts `text`, or 1 if nothing closes it.
    pub(crate) fn skip(&mut self, text: &[u8]) -> usize {
        let Some(opener) = text
            .first()
            .filter(|opener| !self.unclosed.contains(opener))
        else {
            return 1;
        };
        enclosed_length(text).unwrap_or_else(|| {
            self.unclosed.push(*opener);
            1
        })
    }
}

/// The length up to and including the closer of the first byte. `None` for an unclosed quotation or
/// bracket. An unclosed embedded value runs to the end of the text.
fn enclosed_length(text: &[u8]) -> Option<usize> {
    let (&opener, rest) = text.split_first()?;
    let closer = match opener {
        b'(' => b')',
        b'[' => b']',
        b'"' | b'\'' => opener,
        _ => OPAQUE_END as u8,
    };
    let (mut depth, mut values) = (1_usize, 0_usize);
    for (at, &byte) in rest.iter().enumerate() {
        let is_apostrophe = byte == b'\'' && rest.get(at + 1).is_some_and(u8::is_ascii_alphabetic);
        if byte == OPAQUE_START as u8 {
            values += 1;
        } else if values > 0 {
            values -= usize::from(byte == OPAQUE_END as u8);
        } else if byte == closer && !is_apostrophe {
            depth -= 1;
            if depth == 0 {
                return Some(at + 2);
            }
        } else if byte == opener && opener != closer {
            depth += 1;
        }
    }
    (opener == OPAQUE_START as u8).then_some(text.len())
}

fn classify(word: &str, is_first: bool, lexicon: &Lexicon) -> TokenKind {
    let open_word = |word| TokenKind::Word(lexicon.entry(word));
    if word.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return function_of(word).map_or_else(|| open_word(word), TokenKind::Function);
    }
    let first = word.chars().next().unwrap_or(' ');
    if word.ends_with("'s") || (word.ends_with("s'") && first != '\'') {
        TokenKind::Possessive
    } else if matches!(first, '(' | '[') && word.ends_with([')', ']']) || is_dash(word) {
        TokenKind::Aside
    } else if word.contains(OPAQUE_START) {
        TokenKind::Value
    } else if matches!(first, '"' | '\'') {
        TokenKind::Name
    } else if word.bytes().any(|byte| byte.is_ascii_digit()) {
        TokenKind::Numeral
    } else if first.is_uppercase() {
        classify_capitalised(word, is_first, lexicon)
    } else if let Some(function) = function_of(word) {
        TokenKind::Function(function)
    } else if word
        .chars()
        .all(|c| c.is_alphabetic() || matches!(c, '-' | '/'))
    {
        open_word(word)
    } else {
        TokenKind::Name
    }
}

fn is_dash(word: &str) -> bool {
    matches!(word, "-" | "--" | "–" | "—")
}

fn classify_capitalised(word: &str, is_first: bool, lexicon: &Lexicon) -> TokenKind {
    let lower = lower_case(word);
    let is_acronym = word.len() > 1 && !word.bytes().any(|byte| byte.is_ascii_lowercase());
    match function_of(&lower) {
        _ if is_acronym || matches!(word, "May" | "Will" | "Can") => TokenKind::Name,
        Some(function @ (Function::Verb(..) | Function::Not)) => TokenKind::Function(function),
        Some(function) if is_first || word == "I" => TokenKind::Function(function),
        // A first word may owe its capital to its place or to being a name.
        None if is_first && !spelling::has_s_ending(&lower) => {
            TokenKind::Word(lexicon.entry(&lower).with(WordClass::Singular, 10))
        }
        _ => TokenKind::Name,
    }
}
