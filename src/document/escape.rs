//! Makes a value come out as typed in each kind of markup.

/// Escapes a value for XML or HTML, in text and quoted attributes alike. Control characters are
/// replaced, since XML cannot hold them even as references.
pub(super) fn xml(text: &str) -> String {
    replacing(text, |character| match character {
        '&' => Some("&amp;".into()),
        '<' => Some("&lt;".into()),
        '>' => Some("&gt;".into()),
        '"' => Some("&quot;".into()),
        '\'' => Some("&#39;".into()),
        '\n' | '\t' => None,
        '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => Some("\u{FFFD}".into()),
        _ => None,
    })
}

/// Escapes a value in an XML or HTML template. `before` is the text so far, which shows whether the
/// value is in a tag or a link's address. Outside tags, a newline becomes `line_break`.
pub(super) fn in_markup(text: &str, before: &str, line_break: &str) -> String {
    let last_bracket = before.rfind(['<', '>']).map(|at| &before[at..]);
    match last_bracket.filter(|tag| tag.starts_with('<')) {
        Some(tag) if starts_address(tag) => xml(&address(text)),
        // Spaces are escaped too, because the attribute may have no quotes round it.
        Some(_) => replacing(&xml(text), |character| {
            character
                .is_ascii_whitespace()
                .then(|| reference(character))
        }),
        None => xml(text).replace('\n', line_break),
    }
}

/// Whether an unfinished tag ends where the value of `href`, `src` or `action` begins.
fn starts_address(tag: &str) -> bool {
    let lead = tag.trim_end_matches(['"', '\'', ' ']).strip_suffix('=');
    let name = lead.and_then(|lead| lead.split_whitespace().next_back());
    name.is_some_and(|name| {
        ["href", "src", "action"]
            .iter()
            .any(|known| name.eq_ignore_ascii_case(known))
    })
}

pub(super) fn reference(character: char) -> String {
    format!("&#{};", u32::from(character))
}

/// Escapes a value for the inside of a `w:t`, Word's text element.
pub(super) fn word(text: &str) -> String {
    let between = |element| format!(r#"</w:t><w:{element}/><w:t xml:space="preserve">"#);
    xml(text)
        .replace('\n', &between("br"))
        .replace('\t', &between("tab"))
}

/// Escapes a value for RTF. `before` is the text so far: a value must not run on from a control
/// word, as `Smith` would after `\b`.
pub(super) fn rtf(text: &str, before: &str) -> String {
    let escaped = replacing(text, |character| match character {
        '\\' | '{' | '}' => Some(format!("\\{character}")),
        '\n' => Some("\\line ".into()),
        '\t' => Some("\\tab ".into()),
        _ if character.is_ascii() => None,
        _ => {
            let mut units = [0; 2];
            let units = character.encode_utf16(&mut units).iter();
            Some(
                units
                    .map(|&unit| format!("{{\\uc1\\u{}?}}", unit as i16))
                    .collect(),
            )
        }
    });
    after_command(before, " ") + &escaped
}

/// Escapes a value for TeX. `before` is the text so far, which may end in a command.
pub(super) fn tex(text: &str, before: &str) -> String {
    let escaped = replacing(text, |character| {
        Some(match character {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
            '\\' => "\\textbackslash{}".into(),
            '~' => "\\textasciitilde{}".into(),
            '^' => "\\textasciicircum{}".into(),
            '<' => "\\textless{}".into(),
            '>' => "\\textgreater{}".into(),
            '|' => "\\textbar{}".into(),
            '`' => "\\textasciigrave{}".into(),
            // Bare, these could be taken as options of the command before.
            '[' | ']' | '*' => format!("{{{character}}}"),
            '\n' => "\\leavevmode\\newline{}".into(),
            _ => return None,
        })
    });
    after_command(before, "{}") + &escaped.replace("--", "-{}-{}")
}

/// `separator`, if `before` ends in a backslash and a word.
fn after_command(before: &str, separator: &str) -> String {
    let rest = before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '-');
    let slashes = rest.len() - rest.trim_end_matches('\\').len();
    let is_command = slashes % 2 == 1 && before[rest.len()..].starts_with(char::is_alphabetic);
    if is_command { separator } else { "" }.to_owned()
}

/// Escapes a value that is all or part of a link's address. A colon is kept only after a harmless
/// scheme, so that an answer cannot make a `javascript:` link.
pub(super) fn address(text: &str) -> String {
    let kept = if has_harmless_scheme(text) {
        "-._~@/:?#&=+%,;"
    } else {
        "-._~@/"
    };
    let encode = |byte: u8| match char::from(byte) {
        plain if plain.is_ascii_alphanumeric() || kept.contains(plain) => plain.to_string(),
        _ => format!("%{byte:02X}"),
    };
    text.bytes().map(encode).collect()
}

pub(super) fn has_harmless_scheme(address: &str) -> bool {
    address.split_once(':').is_some_and(|(scheme, _)| {
        ["http", "https", "mailto", "tel"]
            .iter()
            .any(|known| scheme.eq_ignore_ascii_case(known))
    })
}

pub(super) fn replacing(text: &str, replacement: impl Fn(char) -> Option<String>) -> String {
    let mut replaced = String::with_capacity(text.len());
    for character in text.chars() {
        match replacement(character) {
            Some(other) => replaced.push_str(&other),
            None => replaced.push(character),
        }
    }
    replaced
}
