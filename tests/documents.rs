//! Text templates, and documents written to files.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use pulldown_cmark::{Event as Markdown, Options, Parser, Tag};
use support::Scratch;
use ys::{Dialogue, Event, Program, Settings};

const PROGRAM: &str = r#"
STRING the name
STRING the note
STRING the unused text
STRING the choice RANGE "yes" RANGE "no"
MONEY the rent
MONEY the bond
DATE the start
NUMBER the rate UNIT percent
INTEGER the count
FACT the tenant is insured
FACT it is done ATTACH TEMPLATE FILE AS Form
GOAL RULE PROVIDES ASSERT it is done
"#;

const AWKWARD: &str = "A & <b>B</b> {{ 7*7 }} \\par 50% _x_ é\n# two";

/// The first turn of a consultation that attaches `template`.
fn open(
    scratch: &Scratch,
    file: &str,
    template: impl AsRef<[u8]>,
    name: &str,
) -> (Dialogue, Vec<Event>) {
    scratch.write(file, template);
    scratch.write("main.ys", PROGRAM.replace("FILE", file));
    let mut dialogue = Dialogue::new(
        &Program::load(scratch.path("main.ys")).unwrap(),
        Settings::default(),
    );
    let facts = serde_json::json!({
        "name": name, "note": null, "choice": "no", "rent": "1200.10", "bond": null,
        "start": "2025-01-31", "rate": 12.5, "count": 3, "the tenant is insured": false,
    });
    assert_eq!(dialogue.load(&facts.to_string()), Ok(Vec::new()));
    let events = dialogue.start();
    (dialogue, events)
}

fn shown(template: &str) -> Result<String, String> {
    let (_, events) = open(&Scratch::new(), "form.txt", template, "O'Hara");
    let outcome = events.iter().find_map(|event| match event {
        Event::Document(text) => Some(Ok(text.clone())),
        Event::Error(text) => Some(Err(text.clone())),
        _ => None,
    });
    outcome.unwrap_or_else(|| panic!("{template} gave {events:?}"))
}

fn saved(file: &str, template: impl AsRef<[u8]>) -> String {
    let scratch = Scratch::new();
    let (mut dialogue, _) = open(&scratch, file, template, AWKWARD);
    let copy = format!("saved-{file}");
    dialogue.respond(scratch.path(&copy).to_str().unwrap());
    scratch.read(&copy)
}

#[test]
fn values_print_in_their_style_and_calculate_as_in_rules() {
    for (template, wanted) in [
        (
            "{{ rent }} {{ rent * 12 }} {{ -rent }}",
            "$1,200.10 $14,401.20 -$1,200.10",
        ),
        (
            "{{ rent * 3 == 3600.30 }} {{ rent > '$1,000' }}",
            "True True",
        ),
        ("{{ rent * rate }} {{ rate > '10%' }}", "$150.01 True"),
        (
            "{{ (rent / 7) | round }} {{ '%.2f' | format(rent) }}",
            "$171 1200.10",
        ),
        (
            "{{ [rent, 5, rent * 2] | max }} {{ [rent, rent] | sum }}",
            "$2,400.20 $2,400.20",
        ),
        (
            "{{ start + '1 month' }} {{ start.year }}",
            "28th February, 2025 2025",
        ),
        (
            "{{ start > '2025-01-04' }} {{ start - '2025-01-01' }}",
            "True 30",
        ),
        (
            "{% for i in range(count) %}{{ i + count }}{% endfor %}",
            "345",
        ),
        (
            "{{ count in [1, 3] }} {{ count is odd }} {{ name[:count] }}",
            "True True O'H",
        ),
        (
            "{{ name == \"o'hara\" }} {{ name not in ['x'] }}",
            "True True",
        ),
        ("{{ [1, 3] | sort(reverse=true) | join }}", "31"),
        ("{% if choice %}yes{% else %}no{% endif %}", "no"),
        (
            "{{ the_tenant_is_not_insured }} {{ tenant_is_insured }}",
            "true false",
        ),
        (
            "{% set s %} a {{ name }} {% endset %}[{{ s | trim | upper }}]",
            "[A O'HARA]",
        ),
    ] {
        assert_eq!(shown(template).as_deref(), Ok(wanted), "{template}");
    }
}

#[test]
fn facts_that_are_not_reached_are_not_asked() {
    let template = "{% macro m() %}{{ unused_text }}{% endmacro %}{% if count > 5 and unused_text %}{{ m() }}{% endif %}done";
    assert_eq!(shown(template).as_deref(), Ok("done"));
}

#[test]
fn an_uncertain_value_leaves_a_gap_and_never_picks_a_branch() {
    let gaps =
        "{{ note | upper }} {{ bond * 2 }} {{ note | default('none') }} {{ bond is uncertain }}";
    assert_eq!(
        shown(gaps).as_deref(),
        Ok("[the note] [depends on the bond] none True")
    );
    for test in [
        "note",
        "not note",
        "note == 'x'",
        "bond > 5",
        "note | length > 1",
        "5 in [bond]",
    ] {
        let error = shown(&format!("{{% if {test} %}}a{{% else %}}b{{% endif %}}")).unwrap_err();
        assert!(error.contains("which is uncertain"), "{test}: {error}");
    }
}

#[test]
fn a_template_that_goes_wrong_says_where_and_why() {
    for (template, cause) in [
        ("\n{{ rent / 0 }}", "line 2: division by zero"),
        ("{{ name > 5 }}", "inappropriate terms"),
        (
            "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}",
            "recursion limit",
        ),
        (
            "{% set s = 'x' * 99999 %}{% for i in range(9999) %}{{ s }}{% endfor %}",
            "too much",
        ),
        (
            "{% filter replace('X', name) %}<b>X</b>{% endfilter %}",
            "works on values",
        ),
    ] {
        let error = shown(template).unwrap_err();
        assert!(error.contains(cause), "{template}: {error}");
    }
}

#[test]
fn answers_are_escaped_for_the_format() {
    let html = "A &amp; &lt;b&gt;B&lt;/b&gt; {{ 7*7 }} \\par 50% _x_ é";
    let through_macro = "{% macro m(x) %}<i>{{ x | safe }}</i>{% endmacro %}{{ m(name | e) }}";
    assert_eq!(
        saved("a.html", through_macro),
        format!("<i>{html}<br/># two</i>")
    );
    assert_eq!(
        saved(
            "a.xml",
            "<?xml version='1.0' encoding='latin1'?><a>{{ name }}</a>"
        ),
        format!("<?xml version='1.0' encoding='UTF-8'?><a>{html}\n# two</a>")
    );
    let rtf = r"{\rtf1\b A & <b>B</b> \{\{ 7*7 \}\} \\par 50% _x_ {\uc1\u233?}\line # two}";
    assert_eq!(saved("a.rtf", r"{\rtf1\b{{ name }}}"), rtf);
    assert_eq!(saved("a.rtf", r"{\rtf1\b\{\{ name \}\}}"), rtf);
    assert_eq!(
        saved("a.tex", "{{ name }}"),
        r"A \& \textless{}b\textgreater{}B\textless{}/b\textgreater{} \{\{ 7{*}7 \}\} \textbackslash{}par 50\% \_x\_ é\leavevmode\newline{}\# two"
    );
}

/// The file that `--output` writes for a document of one paragraph.
fn written(file: &str, paragraph: &str, answer: &str) -> String {
    let scratch = Scratch::new();
    scratch.write(
        "main.ys",
        format!("DOCUMENT Letter PROVIDES PARAGRAPH {paragraph}"),
    );
    scratch.write(
        "facts.json",
        serde_json::json!({ "the name": answer }).to_string(),
    );
    scratch.run(&format!("ys main.ys -f facts.json --output {file}"), "");
    scratch.read(file)
}

#[test]
fn markdown_renders_each_answer_as_typed() {
    for answer in [
        AWKWARD,
        "1. one",
        "- two",
        "---",
        "a\n    code",
        "> q",
        "[a](b)",
        "![a](b)",
        "`c` ~~d~~ a|b",
        "&amp;",
        "end\\",
    ] {
        let markdown = written("out.md", "{the name}", answer);
        let rendered: String = Parser::new_ext(
            &markdown,
            Options::all() - Options::ENABLE_SMART_PUNCTUATION,
        )
        .map(|event| match event {
            Markdown::Text(text) => text.into_string(),
            Markdown::InlineHtml(html) if &*html == "<br>" => "\n".to_owned(),
            Markdown::Start(Tag::Paragraph) | Markdown::End(_) => String::new(),
            other => panic!("{answer:?} became {other:?}"),
        })
        .collect();
        assert_eq!(rendered, answer);
    }
}

#[test]
fn html_holds_nothing_live() {
    let paragraph = r"[a](javascript:go) [b]({the name}) [c](https://example.org) \<script\>go\</script\> {the name}";
    let html = written("out.html", paragraph, "javascript:go<img>");
    let wanted = "<p>a <a href=\"javascript%3Ago%3Cimg%3E\">b</a> <a href=\"https://example.org\">c</a> \
                  &lt;script&gt;go&lt;/script&gt; javascript:go&lt;img&gt;</p>";
    assert!(html.contains(wanted), "{html}");
}

#[test]
fn a_server_saves_under_a_new_name_each_time() {
    let scratch = Scratch::new();
    scratch.write("form.html", "<p>{{ name }}</p>");
    scratch.write("main.ys", PROGRAM.replace("FILE", "form.html"));
    let output = String::from_utf8(scratch.run("ys -j main.ys", "Ann\nyes\nBo\n").stdout).unwrap();
    let objects = output
        .lines()
        .filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    let contents: Vec<_> = objects
        .filter_map(|object| Some(scratch.read(object["file"]["name"].as_str()?)))
        .collect();
    assert_eq!(contents, ["<p>Ann</p>", "<p>Bo</p>"]);
}
