//! Word templates, and documents written for Word.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use std::collections::BTreeMap;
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
    docx_with(body, &[])
}

fn docx_with(body: &str, others: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let body = format!("<w:document><w:body>{body}</w:body></w:document>");
    for (name, xml) in [("word/document.xml", body.as_str())].iter().chain(others) {
        writer
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        writer.write_all(xml.as_bytes()).unwrap();
    }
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
    fill_parts(template).map(|parts| parts["word/document.xml"].clone())
}

fn fill_parts(template: Vec<u8>) -> Result<BTreeMap<String, String>, String> {
    let scratch = Scratch::new();
    scratch.write("form.docx", template);
    scratch.write(
        "main.ys",
        "STRING the name ATTACH TEMPLATE form.docx AS Filled\nRULE PROVIDES DETERMINE the name",
    );
    scratch.write("facts.json", r#"{"the name": "A & <B>\n{{ 1 }}"}"#);
    let output = scratch.run("ys main.ys -f facts.json 2>&1", "\n");
    if scratch.path("filled.docx").exists() {
        let file = fs::File::open(scratch.path("filled.docx")).unwrap();
        let mut archive = zip::ZipArchive::new(file).unwrap();
        let parts = (0..archive.len()).map(|index| {
            let entry = archive.by_index(index).unwrap();
            let name = String::from_utf8(entry.name_raw().to_vec()).unwrap();
            (name, std::io::read_to_string(entry).unwrap())
        });
        Ok(parts.collect())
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

/// Each value of an attribute, given all that comes before its opening quote.
fn values<'a>(xml: &'a str, lead: &str) -> Vec<&'a str> {
    let rests = xml.split(lead).skip(1);
    rests.map(|rest| rest.split('"').nth(1).unwrap()).collect()
}

/// A clause that is repeated for `n` of 1 and 2, then one that is left out.
fn repeated_and_dropped(repeated: &str, dropped: &str) -> String {
    let [start, end, test, end_test] = ["for n in [1, 2]", "endfor", "if false", "endif"]
        .map(|tag| paragraph(&format!("{{%p {tag} %}}")));
    format!("{start}<w:p>{repeated}</w:p>{end}{test}<w:p>{dropped}</w:p>{end_test}")
}

#[test]
fn dashes_join_lines_and_escapes_print_braces() {
    let body = [
        "Rent is",
        "{%- if true -%}",
        " due",
        "{%- endif %}",
        "{_|{ a }_} {_% b %_} {{r 1 }}{% set r = 2 %}{{r + 1 }}",
        "{% raw %}{{ a &lt; b }}{% endraw %}",
    ];
    let filled = fill(docx(&body.map(paragraph).concat())).unwrap();
    assert_eq!(text(&filled), "Rent is due|{{ a }} {% b %} 13|{{ a < b }}|");
}

#[test]
fn only_tracked_changes_at_tags_are_accepted() {
    let body = r#"<w:p><w:r><w:t>{{ 1</w:t></w:r><w:del><w:r><w:delText>2</w:delText></w:r></w:del><w:ins><w:r><w:t>3 }}{% if false %}</w:t></w:r></w:ins><w:r><w:t>no{% endif %} a</w:t></w:r><w:moveFrom><w:r><w:t>{{ gone }}</w:t></w:r></w:moveFrom><w:r><w:t> b</w:t></w:r><w:ins w:id="7"><w:r><w:t> c</w:t></w:r></w:ins></w:p>"#;
    let filled = fill(docx(body)).unwrap();
    assert_eq!(text(&filled), "13 a b c|");
    assert_eq!(values(&filled, "<w:ins"), ["7"]);
}

#[test]
fn values_stay_text_in_properties_fields_and_links() {
    let body = r#"<w:p><w:fldSimple w:instr="QUOTE {{ 'a&quot; \\x' }}"/><w:r><w:fldChar w:fldCharType="begin"/><w:instrText>HYPERLINK "mailto:{</w:instrText><w:instrText>{ 'a b?' }}"</w:instrText><w:fldChar w:fldCharType="end"/><v:textpath string="{{ name }}"/></w:r></w:p>"#;
    let links = r#"<Relationships><Relationship Id="a" Type="x/hyperlink" Target="https://example.org/%7b%7b%20n%20%7d%7d"/><Relationship Id="b" Type="x/image" Target="media/b.png"/></Relationships>"#;
    let body = body.to_owned()
        + &repeated_and_dropped(r#"<w:hyperlink r:id="a"/>"#, r#"<a:blip r:embed="b"/>"#);
    let title = "<p><dc:title>{{ name }}</dc:title></p>";
    let others = [
        ("word/_rels/document.xml.rels", links),
        ("docProps/core.xml", title),
        ("word/media/b.png", ""),
    ];
    let parts = fill_parts(docx_with(&body, &others)).unwrap();
    let body = &parts["word/document.xml"];
    assert_eq!(text(&parts["docProps/core.xml"]), "A & <B>\n{{ 1 }}");
    assert_eq!(
        values(body, "w:instr="),
        [r"QUOTE &quot;a\&quot; \\x&quot;"]
    );
    assert_eq!(values(body, "string="), ["A &amp; &lt;B&gt;&#10;{{ 1 }}"]);
    assert!(body.contains(r#"HYPERLINK "mailto:a%20b%3F""#), "{body}");
    assert_eq!(
        values(&parts[others[0].0], "Target="),
        ["https://example.org/1", "https://example.org/2"]
    );
    assert!(!parts.contains_key("word/media/b.png"));
}

#[test]
fn notes_comments_and_ids_follow_their_clause() {
    let clause = |id| {
        format!(
            r#"<w:bookmarkStart w:id="{id}" w:name="b{id}"/><w:commentRangeStart w:id="{id}"/><w:r><w:t>x</w:t><wp:docPr id="{id}"/><w:footnoteReference w:id="{id}"/></w:r><w:commentRangeEnd w:id="{id}"/><w:r><w:commentReference w:id="{id}"/></w:r><w:bookmarkEnd w:id="{id}"/>"#
        )
    };
    let notes = |kind| {
        let note = |id, words| {
            format!(
                r#"<w:{kind} w:id="{id}"><w:p w14:paraId="{kind}{id}"><w:r><w:t>{words}</w:t></w:r></w:p></w:{kind}>"#
            )
        };
        format!(
            "<w:{kind}s>{}{}</w:{kind}s>",
            note(1, "On {{ n }}"),
            note(2, "Private")
        )
    };
    let threads = r#"<w15:commentsEx><w15:commentEx w15:paraId="comment1"/><w15:commentEx w15:paraId="comment2"/></w15:commentsEx>"#;
    let others = [
        ("word/footnotes.xml", &*notes("footnote")),
        ("word/comments.xml", &notes("comment")),
        ("word/commentsExtended.xml", threads),
    ];
    let parts = fill_parts(docx_with(
        &repeated_and_dropped(&clause(1), &clause(2)),
        &others,
    ))
    .unwrap();
    let [footnotes, comments, threads] = others.map(|(name, _)| &parts[name]);
    for notes in [footnotes, comments] {
        assert_eq!(text(notes), "On 1|On 2|");
        assert_eq!(values(notes, "w:id="), ["1", "2"]);
    }
    assert_eq!(values(threads, "paraId="), values(comments, "paraId="));
    for lead in [
        "footnoteReference",
        "commentReference",
        "commentRangeStart",
        "docPr",
        "bookmarkStart",
        "bookmarkEnd",
    ] {
        assert_eq!(
            values(&parts["word/document.xml"], lead),
            ["1", "2"],
            "{lead}"
        );
    }
}

#[test]
fn cells_merge_and_the_grid_follows_the_columns() {
    let cells = |texts: &[&str]| {
        let cells = texts
            .iter()
            .map(|text| format!("<w:tc>{}</w:tc>", paragraph(text)));
        format!("<w:tr>{}</w:tr>", cells.collect::<Vec<_>>().concat())
    };
    let rows = [
        cells(&["{% colspan 2 %}{% cellbg '#FFCC00' %}Head"]),
        cells(&["{%tc for n in [1, 2] %}", "{% hm %}Wide", "{%tc endfor %}"]),
        cells(&["{%tr for n in [1, 2] %}"]),
        cells(&["{% vm %}Tall", "{{ n }}"]),
        cells(&["{%tr endfor %}"]),
    ];
    let grid = r#"<w:gridCol w:w="200"/>"#.repeat(3);
    let filled = fill(docx(&format!(
        "<w:tbl><w:tblGrid>{grid}</w:tblGrid>{}</w:tbl>",
        rows.concat()
    )))
    .unwrap();
    assert_eq!(text(&filled), "Head|Wide|Tall|1|2|");
    assert_eq!(values(&filled, "gridCol"), ["300", "300"]);
    assert_eq!(values(&filled, "gridSpan"), ["2", "2"]);
    assert_eq!(values(&filled, "vMerge"), ["restart", "continue"]);
    assert_eq!(values(&filled, "w:fill="), ["FFCC00"]);
}

#[test]
fn a_tag_that_cannot_be_filled_is_named() {
    let with_part = |name, xml| docx_with("<w:p/>", &[(name, xml)]);
    let field = |code| docx(&format!(r#"<w:p><w:fldSimple w:instr="{code}"/></w:p>"#));
    for (template, cause) in [
        (
            with_part("word/styles.xml", r#"<w:name w:val="{{ name }}"/>"#),
            "in the styles: '{{ name }}' cannot be filled",
        ),
        (
            with_part("word/page.htm", "<br>{{ name }}"),
            "'{{ name }}' cannot be filled in the embedded file",
        ),
        (
            field("INCLUDETEXT {{ name }}"),
            "cannot be filled in the field INCLUDETEXT",
        ),
        (
            field("{{ name }}"),
            "cannot be filled in the name of a field",
        ),
        (
            docx(&row(&paragraph("{% vm %}"))),
            "'{% vm %}' must be in a for loop",
        ),
        (
            docx(&row(&paragraph("{% cellbg name %}"))),
            "cellbg needs a colour",
        ),
    ] {
        let printed = fill(template).unwrap_err();
        assert!(printed.contains(cause), "{cause} is not in {printed}");
    }
}
