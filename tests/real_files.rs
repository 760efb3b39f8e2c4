//! Text as editors and word processors save it gives the same result as clean text, or is refused.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use encoding_rs::Encoding;
use support::Scratch;
use unicode_normalization::UnicodeNormalization;

const FILES: [(&str, &str); 5] = [
    (
        "main.ys",
        "INCLUDE \"terms.ys\"\n// The rule\nRULE PROVIDES the café's licence is valid ONLY IF\n  the fee GREATER THAN £1 000 AND the town EQUALS \"Orléans\" AND the café is open\n",
    ),
    (
        "terms.ys",
        "MONEY the fee UNIT GBP\nSTRING the town\nFACT the café's licence is valid ATTACH TEMPLATE form.txt\n",
    ),
    (
        "form.txt",
        "The café in {{ town }}\npaid {{ fee ~ \" in fees\" }}.\n",
    ),
    ("facts.json", "{\n  \"the café is open\": true\n}\n"),
    ("answers", "£2 000\nOrléans\nno\n"),
];

fn encoded(text: &str, label: &str) -> Vec<u8> {
    let (bytes, _, is_lossy) = Encoding::for_label(label.as_bytes()).unwrap().encode(text);
    assert!(!is_lossy, "{label}");
    bytes.into_owned()
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let wide =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let (marked, windows) = (format!("\u{FEFF}{text}"), text.replace('\n', "\r\n"));
    let mut opens = false;
    let curled = text.chars().map(|character| match character {
        '"' if std::mem::replace(&mut opens, false) => '”',
        '"' => {
            opens = true;
            '“'
        }
        '\'' => '’',
        other => other,
    });
    vec![
        ("curly quotes", curled.collect::<String>().into()),
        (
            "UTF-16LE",
            wide(&format!("\u{FEFF}{windows}"), u16::to_le_bytes),
        ),
        ("UTF-16BE", wide(&marked, u16::to_be_bytes)),
        ("UTF-16LE with no mark", wide(text, u16::to_le_bytes)),
        ("UTF-16BE with no mark", wide(text, u16::to_be_bytes)),
        ("byte-order mark", marked.into()),
        ("Windows-1252", encoded(&windows, "windows-1252")),
        ("CRLF", windows.into()),
        ("CR", text.replace('\n', "\r").into()),
        (
            "tabs",
            text.replace("  ", "\t").replace(" IF", "\tIF").into(),
        ),
        ("no-break spaces", text.replace(' ', "\u{A0}").into()),
        ("zero-width spaces", text.replace('e', "\u{200B}e").into()),
        ("soft hyphens", text.replace('n', "n\u{AD}").into()),
        ("decomposed accents", text.nfd().collect::<String>().into()),
        ("no final newline", text.trim_end().into()),
    ]
}

/// All that is printed when one of the files has other content.
fn outcome(name: &str, content: &[u8]) -> String {
    let scratch = Scratch::new();
    FILES
        .iter()
        .for_each(|(name, text)| scratch.write(name, text));
    scratch.write(name, content);
    let output = scratch.run("ys main.ys -f facts.json <answers 2>&1", "");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn each_kind_of_file_reads_the_same_however_it_was_saved() {
    let words = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let clean = words(outcome("unused", b""));
    assert!(clean.contains("licence is valid because"), "{clean}");
    assert!(
        clean.contains("The café in Orléans paid £2,000 in fees."),
        "{clean}"
    );
    for (name, text) in FILES {
        for (variant, content) in variants(text) {
            assert_eq!(words(outcome(name, &content)), clean, "{name}: {variant}");
        }
    }
}

#[test]
fn other_formats_are_named() {
    let word = include_bytes!("../examples/hire-agreement.docx");
    for (content, named) in [
        (&word[..], ".docx"),
        (b"{\\rtf1 RULE}", ".rtf"),
        (b"%PDF-1.7", ".pdf"),
    ] {
        for name in ["main.ys", "terms.ys", "facts.json"] {
            let shown = outcome(name, content);
            assert!(shown.contains(named) && shown.contains("hint: "), "{shown}");
        }
    }
}

#[test]
fn other_code_pages_are_refused() {
    for (words, label) in [
        ("東京", "shift_jis"),
        ("契約", "euc-jp"),
        ("北京", "gbk"),
        ("香港", "big5"),
        ("서울", "euc-kr"),
        ("Москва", "windows-1251"),
        ("да", "koi8-r"),
        ("Αθήνα", "windows-1253"),
        ("חוזה", "windows-1255"),
        ("عقد", "windows-1256"),
        ("Wrocław", "windows-1250"),
        ("the café", "macintosh"),
        ("the tenant’s", "macintosh"),
    ] {
        let content = encoded(&format!("\n{words}\n"), label);
        for name in ["main.ys", "terms.ys", "facts.json", "form.txt"] {
            let shown = outcome(name, &content);
            assert!(shown.contains("line 2 is not in UTF-8"), "{label}: {shown}");
        }
        let shown = outcome("answers", &[b"2000", &content[..]].concat());
        assert!(
            shown.contains("Please respond in UTF-8"),
            "{label}: {shown}"
        );
    }
}

#[test]
fn western_text_is_not_mistaken_for_another_code_page() {
    let western = "«Élève» créée à São João, ação; ¿Él? größer „Maß“ päätöntä §§ 2–3 ¶4 “£5½” 20°C m² Nestlé® n° 1º 3×4 µm…";
    let said = |content: &[u8]| {
        let output = Scratch::new().run("ys", [b"RULE PROVIDES SAY ", content].concat());
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(said(&encoded(western, "windows-1252")).contains(western));
    let pasted = ["Zoë in 北京 ".as_bytes(), b"\x93caf\xE9\x94"].concat();
    assert!(said(&pasted).contains("Zoë in 北京 “café”"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let nasty = "\u{1B}]0;x\u{7}\u{1B}[2J\u{9B}1m\u{8}\u{7F}\u{1}";
    let escaped = serde_json::to_string(nasty).unwrap();
    let scratch = Scratch::new();
    let source = format!(
        "PERSON the owner STRING the note ATTACH TEMPLATE form.txt\nRULE PROVIDES SAY {nasty}
         DETERMINE the note DETERMINE the owner is {nasty} late"
    );
    scratch.write(&format!("{nasty}.ys"), source);
    scratch.write(
        "form.txt",
        format!("{nasty} {{{{ note }}}} {{{{ '\\u001b[2J\\u009b' }}}}"),
    );
    scratch.write(
        "bad.ys",
        format!("RULE {nasty} PROVIDES CALL {nasty}x INCLUDE {nasty}y"),
    );
    scratch.write(
        "facts",
        format!("{{\"note\": {escaped}, {escaped}: {escaped}}}"),
    );
    let typed = [
        "",
        "save ",
        "load ",
        "goal ",
        "show rule ",
        "what if ",
        "how ",
        "",
        "",
        "",
    ];
    let input = typed.map(|command| format!("{command}{nasty}\n")).concat();
    let input = input + "verbose\nrules\nrule\nshow fact\nyes\nwhat\n";
    for arguments in [
        "$N",
        "$N -f facts",
        "$N -j",
        "$N -y -f facts",
        "$N -p",
        "$N -p --check",
        "$N -cxtns",
        "$N -jp",
        "$N -yxt",
        "bad.ys",
        "bad.ys -j",
        "no$N",
        "$N -f no$N",
        "$N --goal no$N",
        "$N -T no$N",
        "$N -o $N",
        "$N -o $N.md",
        "$N --today $N",
    ] {
        let line = format!("set -f; N='{nasty}'; ys {arguments} 2>&1");
        let shown = String::from_utf8(scratch.run(&line, &input).stdout).unwrap();
        // JSON is for programs, and escapes only the controls that come before the space.
        let is_data = |c: char| arguments.contains("-j") && c > ' ';
        let is_command = |c: char| c.is_control() && c != '\n' && c != '\t' && !is_data(c);
        assert!(
            !shown.is_empty() && !shown.contains(is_command),
            "{arguments}: {shown:?}"
        );
    }
}

#[test]
fn usage_errors_and_json_have_no_control_characters() {
    for arguments in ["--seed $N", "--$N", "-j $N"] {
        let line = format!("set -f; N='\u{1B}[2J\u{9B}1m'; ys {arguments} 2>&1");
        let shown = String::from_utf8(Scratch::new().run(&line, "").stdout).unwrap();
        assert!(!shown.contains(['\u{1B}', '\u{9B}']), "{shown:?}");
    }
}
