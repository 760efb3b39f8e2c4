//! Warns of words in capitals that look like keywords, but are part of a name.
//!
//! Only listed words count, since most capitals in a name are abbreviations such as GST.

use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Keyword;

/// A warning for the first such word in a name, which is given as it stands at `span`.
pub(super) fn false_keyword(name: &str, span: Span) -> Option<Diagnostic> {
    let mut end = span.start as usize;
    // What follows the start of a comment may not be part of the name.
    let name = &name[..name
        .find("//")
        .or_else(|| name.find("/*"))
        .unwrap_or(name.len())];
    name.split_inclusive([' ', '\t', '\n']).find_map(|piece| {
        let start = end;
        end += piece.len();
        let written = piece.trim_end();
        let word = written.trim_matches([',', ';', ':', '.', '(', ')']);
        let hint = advice(word, written)?;
        let message = format!("'{written}' is not a keyword, so it is part of a fact's name");
        Some(
            Diagnostic::warning(
                Code::FalseKeyword,
                Span::new(start..start + written.len()),
                message,
            )
            .hint(hint),
        )
    })
}

fn advice(word: &str, written: &str) -> Option<&'static str> {
    use Keyword::*;
    Some(match word {
        "UNLESS" | "EXCEPT" | "EXCLUDING" => {
            "after a condition, write AND NOT; after a conclusion, write ONLY IF NOT"
        }
        "PROVIDED" | "WHERE" | "WHENEVER" | "IFF" | "ONLYIF" | "MEANS" => {
            "after a condition, write AND; after a conclusion, write ONLY IF"
        }
        "BUT" | "ALSO" => "write AND",
        "EITHER" | "BOTH" => "leave it out; to group conditions, put BEGIN and END around them",
        "NEITHER" | "NOR" => "write NOT before each condition, and AND between them",
        "OTHERWISE" => "write ELSE",
        "ELSEIF" | "ELSIF" | "ELIF" => "write ELSE IF",
        "ENDIF" => "leave it out; an IF covers one statement, or several between BEGIN and END",
        "SUBJECT" | "NOTWITHSTANDING" | "DESPITE" => {
            "the first rule that gives a fact a value prevails, so put the exception in an earlier rule"
        }
        "ARE" | "BECOMES" => {
            "to give a value write IS, and to compare write EQUALS; in a name, use lower case"
        }
        "EXCEEDS" | "GREATERTHAN" | "AFTER" | "ABOVE" => {
            "to compare two values, write IS GREATER THAN"
        }
        "LESSTHAN" | "BEFORE" | "BELOW" => "to compare two values, write IS LESS THAN",
        "LEAST" => "for 'at least', write IS GREATEREQUAL TO",
        "MOST" => "for 'at most', write IS LESSEQUAL TO",
        "BETWEEN" | "WITHIN" => {
            "compare with each end, using IS GREATEREQUAL TO and IS LESSEQUAL TO"
        }
        "MULTIPLIED" | "PERCENT" => "to multiply, write TIMES, as in 5% TIMES the price",
        "LESSER" | "MINIMUM" | "MAXIMUM" => {
            "choose between two values with IF and ELSE; for a list, start the file with USING records"
        }
        "SUM" | "COUNT" | "EACH" => {
            "add values with PLUS; for a list, start the file with USING records"
        }
        "ROUND" | "ROUNDED" => "assigning a value to a fact that is declared INTEGER rounds it",
        "PRINT" | "DISPLAY" => "to show text, write SAY",
        _ if word != written
            && matches!(
                Keyword::from_word(word),
                Some(And | Or | Not | If | Then | Else | Assert | Is | Plus | Minus | Times)
            ) =>
        {
            "a keyword needs a space on each side; remove the punctuation"
        }
        _ => return None,
    })
}
