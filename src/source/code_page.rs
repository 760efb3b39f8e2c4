//! Tells Windows-1252 from the other legacy code pages, which nothing in a file names.
//!
//! Any bytes can be read as Windows-1252, but those of another code page make words that no Western
//! language has. A false alarm only costs saving the file as UTF-8, so doubt counts against a file.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;

/// Decodes as [`legacy_characters`] does, if the text looks Western. The error is the number of the
/// first line that does not.
pub(super) fn western_text(bytes: &[u8]) -> Result<String, usize> {
    // Valid UTF-8 may be in any script, so its letters are masked before the test. A word that mixes
    // those letters with legacy bytes still fails, as it shows damage.
    check(&read(bytes, |valid| {
        let is_script = |c: char| !c.is_ascii() && c.is_alphabetic();
        let masked = valid.replace(|c: char| !c.is_ascii() && !is_script(c), " ");
        masked.replace(is_script, &UTF8_LETTER.to_string()).into()
    }))?;
    Ok(legacy_characters(bytes))
}

/// Reads Windows-1252, or UTF-8 into which a little was pasted.
pub(super) fn legacy_characters(bytes: &[u8]) -> String {
    read(bytes, |valid| valid.into())
}

/// Decodes `bytes` as Windows-1252. If most of what lies outside ASCII is UTF-8, the runs of valid
/// UTF-8 are passed through `valid` instead.
fn read(bytes: &[u8], valid: fn(&str) -> Cow<str>) -> String {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let (mut utf8_characters, mut other_bytes) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        utf8_characters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        other_bytes += chunk.invalid().len();
    }
    if utf8_characters < other_bytes {
        return legacy(bytes).into_owned();
    }
    bytes
        .utf8_chunks()
        .flat_map(|chunk| [valid(chunk.valid()), legacy(chunk.invalid())])
        .collect()
}

/// Takes the place of a letter that was valid UTF-8, while the rest of the text is tested.
const UTF8_LETTER: char = '\u{FFFD}';

fn check(text: &str) -> Result<(), usize> {
    let is_odd = |line: &str| {
        !line.is_ascii()
            && (line.split(is_separator).any(is_odd_word)
                || line.split(ends_non_ascii_run).any(is_multibyte_run))
    };

    text.lines()
        .position(is_odd)
        .map_or(Ok(()), |index| Err(index + 1))
}

fn ends_non_ascii_run(character: char) -> bool {
    character.is_ascii() || character == '\u{A0}' || character == UTF8_LETTER
}

/// Whether a run of characters outside ASCII is long and varied. Two Chinese or Japanese characters
/// look like that when their four bytes are read as Windows-1252.
fn is_multibyte_run(run: &str) -> bool {
    let pairs = run.chars().zip(run.chars().skip(1));
    pairs.filter(|(one, next)| one != next).count() >= 3
}

fn is_separator(character: char) -> bool {
    (character.is_ascii() && !character.is_ascii_alphabetic())
        || "\u{A0}\u{AD}‘’“”«»–—…•·´".contains(character)
}

/// Whether a word has characters, or an order of characters, that Western languages do not use.
fn is_odd_word(word: &str) -> bool {
    if word.chars().all(|c| c.is_ascii() || c == UTF8_LETTER) {
        return false;
    }
    let word = word.trim_start_matches(['¿', '¡', '„', '‚', '‹']);
    let word = word.trim_end_matches(['®', '™', '›']);
    let characters: Vec<char> = word.chars().collect();
    let is_rare = |c: &char| c.is_control() || *c == UTF8_LETTER || "ƒˆ˜¤¦¨¯¸„‚".contains(*c);
    let is_accented = |c: &char| !c.is_ascii() && c.is_alphabetic();
    let is_sign = |c: &char| !c.is_alphabetic();
    let is_odd_pair = |pair: &[char]| {
        (pair.iter().any(is_sign) && !pair.iter().any(char::is_ascii) && pair[0] != pair[1])
            || (pair[0].is_lowercase() && pair[0] != 'µ' && pair[1].is_uppercase())
                && !pair[1].is_ascii()
    };
    let splits_word = |three: &[char]| {
        !is_sign(&three[0]) && is_sign(&three[1]) && three[1] != '×' && three[2].is_lowercase()
    };
    characters.iter().any(is_rare)
        || (characters.len() > 1 && characters.iter().all(is_accented))
        || characters.windows(2).any(is_odd_pair)
        || characters.windows(3).any(splits_word)
}
