//! Word templates, and documents written for Word.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use std::fs;
use std::io::{Cursor, Read, Write};

use quick_xml::events::Event;
use support::Scratch;
use zip::write::SimpleFileOptions;

fn part(scratch: &Scratch, file: &str, name: &str) -> String {
    let mut archive = zip::ZipArchive::new(fs::File::open(scratch.path(file)).unwrap()).unwrap();
    let mut xml = String::new();
    archive
        .by_name(&format!("word/{name}.xml"))
        .unwrap()
        .read_to_string(&mut xml)
        .unwrap();
    xml
}

/// The text of some well-formed XML, with a bar after each paragraph.
fn text(xml: &str) -> String {
    let (mut reader, mut text) = (quick_xml::Reader::from_str(xml), String::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Eof => {
                return quick_xml::escape::unescape(text.trim())
                    .unwrap()
                    .into_owned();
            }
            Event::Text(words) => text.push_str(&words),
            Event::GeneralRef(name) => text.extend(["&", &name, ";"]),
            Event::End(element) if &*element == "w:p" => text.push('|'),
            Event::Empty(element) if &*element == "w:br" => text.push('\n'),
            _ => {}
        }
    }
}

fn docx(body: &str) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    writer
        .start_file("word/document.xml", SimpleFileOptions::default())
        .unwrap();
    write!(writer, "<w:document><w:body>{body}</w:body></w:document>").unwrap();
    writer.finish().unwrap().into_inner()
}

/// A paragraph with a run for each piece between bars.
fn paragraph(runs: &str) -> String {
    let runs = runs
        .split('|')
        .map(|run| format!("<w:proofErr/><w:r><w:t>{run}</w:t></w:r>"));
    format!("<w:p>{}</w:p>", runs.collect::<String>())
}

fn row(cell: &str) -> String {
    format!("<w:tr><w:tc>{cell}</w:tc></w:tr>")
}

/// The filled body, or else all that was printed.
fn fill(template: Vec<u8>) -> Result<String, String> {
    let scratch = Scratch::new();
    scratch.write("form.docx", template);
    scratch.write(
        "main.ys",
        "STRING the name ATTACH TEMPLATE form.docx AS Filled\nRULE PROVIDES DETERMINE the name",
    );
    scratch.write("facts.json", r#"{"the name": "A & <B>\n{{ 1 }}"}"#);
    let output = scratch.run("ys main.ys -f facts.json 2>&1", "\n");
    if scratch.path("filled.docx").exists() {
        Ok(part(&scratch, "filled.docx", "document"))
    } else {
        Err(String::from_utf8(output.stdout).unwrap())
    }
}

#[test]
fn the_example_agreement_is_filled_in_every_part() {
    let scratch = Scratch::with_examples();
    let answers = "Lee & <Sons>\na pump\n$20\n7\nyes\n1\nunknown\n2025-07-01\nno\n\n";
    assert!(scratch.run("ys examples/hire.ys", answers).status.success());
    let read = |name| text(&part(&scratch, "hire-agreement.docx", name));
    let body = read("document");
    for wanted in [
        "supply Lee & <Sons> (the Hirer), of an address to be advised, with a pump.",
        "8th July, 2025.|The Hirer collects the equipment from our yard and returns it there.|No bond is payable.|Charges|",
        "|Hire at $20 a day|$140|Due on signing|$140|",
    ] {
        assert!(body.contains(wanted), "{wanted} is not in {body}");
    }
    assert_eq!(read("header1"), "Example Hire and LEE & <SONS>|");
    assert!(read("footer1").starts_with("Hire starting 1st July, 2025."));
    assert!(read("footnotes").contains("Each day after that costs $30."));
    let bold_name = r#"<w:b/></w:rPr><w:t xml:space="preserve">Lee &amp; &lt;Sons&gt;</w:t>"#;
    assert!(part(&scratch, "hire-agreement.docx", "document").contains(bold_name));
}

#[test]
fn a_tag_may_be_split_anywhere() {
    let source = "To {{ name }}{% if name != “it’s” %}!{% endif %} {x}";
    for (at, _) in source.char_indices() {
        let filled = fill(docx(&paragraph(&format!(
            "{}|{}",
            &source[..at],
            &source[at..]
        ))))
        .unwrap();
        assert_eq!(text(&filled), "To A & <B>\n{{ 1 }}! {x}|", "split at {at}");
    }
}

#[test]
fn rows_repeat_and_what_is_left_stays_valid() {
    let table = |tags: [&str; 3]| {
        format!(
            "<w:tbl>{}</w:tbl>",
            tags.map(|tag| row(&paragraph(tag))).concat()
        )
    };
    let repeated = table([
        "{%tr for n in [1, 2] if n &lt; 3 %}",
        "{{ n }}",
        "{%tr endfor %}",
    ]);
    assert_eq!(text(&fill(docx(&repeated)).unwrap()), "1|2|");
    let emptied = table(["{%tr if false %}", "gone", "{%tr endif %}"]);
    assert!(!fill(docx(&emptied)).unwrap().contains("w:tbl"));
    let cell = row(&["{%p if false %}", "gone", "{%p endif %}"]
        .map(paragraph)
        .concat());
    assert!(fill(docx(&cell)).unwrap().contains("<w:tc><w:p/></w:tc>"));
}

#[test]
fn a_row_repeats_for_each_instance() {
    let rows = [
        "{%tr for box in the_boxes %}",
        "{{ loop.index }}. {{ box }} weighs {{ box.|weight }}",
        "{%tr endfor %}",
    ];
    let rows = rows.map(|tag| row(&paragraph(tag))).concat();
    let scratch = Scratch::new();
    scratch.write("form.docx", docx(&format!("<w:tbl>{rows}</w:tbl>")));
    scratch.write(
        "main.ys",
        "USING records
DECLARE THING the box
HAS INTEGER the weight of the box
LIST the boxes OF the box ATTACH TEMPLATE form.docx AS Filled
RULE PROVIDES DETERMINE the boxes",
    );
    scratch.run("ys main.ys", "2\nCrate\n3\nTin\n4\n\n");
    assert_eq!(
        text(&part(&scratch, "filled.docx", "document")),
        "1. Crate weighs 3|2. Tin weighs 4|"
    );
}

#[test]
fn faulty_templates_are_refused_with_the_cause() {
    let whole = docx(&paragraph("{{ name }}"));
    let crossed = paragraph("{% if false %}") + &row(&paragraph("{% endif %}"));
    for (template, cause) in [
        (
            docx(&paragraph("{{ the_|nam }}")),
            "at {{ the_nam }} in the body: there is no fact 'the_nam'; did you mean 'the name'?",
        ),
        (
            docx(&paragraph("{{ name")),
            "'{{ name' has no }} before its paragraph ends",
        ),
        (
            docx(&paragraph("{%p if name %}Kept?")),
            "must have its paragraph to itself",
        ),
        (
            docx(&paragraph("{%tr if name %}")),
            "must be in a table row",
        ),
        (docx("<w:p></w:r>"), "damaged"),
        (docx(&crossed), "starts and ends at different levels"),
        (whole[..whole.len() / 2].to_vec(), "damaged or cut short"),
        (
            docx(&" ".repeat(65 << 20)),
            "expands to more than the limit of 64 MiB",
        ),
    ] {
        let printed = fill(template).unwrap_err();
        assert!(printed.contains(cause), "{cause} is not in {printed}");
    }
}

#[test]
fn output_has_real_headings_and_numbers() {
    let scratch = Scratch::new();
    let program = "DOCUMENT Deed PROVIDES PARAGRAPH ## For {the name}\nNUMBERED PARAGRAPH One\nNUMBERED LEVEL 2 PARAGRAPH Two";
    scratch.write("main.ys", program);
    scratch.run("ys main.ys --output deed.docx", "**A** & <B>\n");
    let body = part(&scratch, "deed.docx", "document");
    assert_eq!(text(&body), "For **A** & <B>|One|Two|");
    assert!(body.contains(r#"<w:pStyle w:val="Heading2"/>"#));
    assert!(body.contains(r#"<w:ilvl w:val="1"/><w:numId w:val="1"/>"#));
    assert!(part(&scratch, "deed.docx", "numbering").contains(r#"<w:lvlText w:val="(%2)"/>"#));
}
