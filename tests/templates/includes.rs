//! `include`, `import`, `from` and `extends`.

use super::support::Scratch;
use super::{FACTS, loader, outcome};

fn folder(files: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    std::fs::create_dir_all(scratch.path("parts")).unwrap();
    for (name, content) in files {
        scratch.write(name, content);
    }
    scratch
}

const PARTS: [(&str, &str); 8] = [
    (
        "parts/a.txt",
        "{{ price | round }}{% set x = 2 %}{% include 'b.txt' %}\n",
    ),
    ("parts/b.txt", "<{{ x | string }}>"),
    (
        "lib.txt",
        "text{% set tax = 2 %}{% macro twice(a) %}{{ inner(a * tax) }}{% endmacro %}{% macro inner(a) %}[{{ a }} {{ refund }}]{% endmacro %}",
    ),
    (
        "base.txt",
        "1{% block a %}A{% endblock %}2{% block b %}B{{ title }}{% endblock %}",
    ),
    (
        "middle.txt",
        "{% extends 'base.txt' %}{% block a %}m{{ super() }}{% endblock %}",
    ),
    ("circle.txt", "{% include 'parts/../form.txt' %}"),
    ("misspelt.txt", "\n{{ prise }}"),
    ("zero.txt", "\n\n{{ price / 0 }}"),
];

fn fill(template: &str) -> Result<String, String> {
    let scratch = folder(&PARTS);
    scratch.write("form.txt", template);
    outcome(loader(&scratch, FACTS))
}

#[test]
fn files_are_brought_in_as_in_jinja2() {
    for (template, wanted) in [
        (
            "{% set x = 1 %}{% include 'parts/a.txt' %}{{ x | abs }}",
            "$27<2>1",
        ),
        (
            "{% for x in [1, 2] %}{% include 'parts/b.txt' %}{% endfor %}",
            "<1><2>",
        ),
        (
            "{% include 'zero.txt' if n > 0 else 'parts/a.txt' %}",
            "$27<2>",
        ),
        (
            "{% include 'no.txt' ignore missing %}{% include ['no.txt', 'parts/a.txt'] %}",
            "$27<2>",
        ),
        (
            "{% import 'lib.txt' as lib %}{{ lib.twice(price) }}{{ lib.tax }}",
            "[$53.50 $4.35]2",
        ),
        (
            "{% from 'lib.txt' import twice as t, tax %}{{ t(tax) }}",
            "[4 $4.35]",
        ),
        (
            "{% extends 'middle.txt' %}lost{% set title = n %}{% block a %}c{{ super() | upper }}{% endblock %}",
            "1cMA2B-7",
        ),
    ] {
        assert_eq!(fill(template).as_deref(), Ok(wanted), "{template}");
    }
    let error = fill("{% include 'parts/a.txt' %}{% include 'zero.txt' %}").unwrap_err();
    assert!(
        error.contains("line 3 of zero.txt: division by zero"),
        "{error}"
    );
}

#[test]
fn faults_are_found_on_loading() {
    for (template, cause) in [
        (
            "\n{% if false %}{% include 'no.txt' %}{% endif %}",
            "line 2: can't open 'no.txt'",
        ),
        ("{% include 'misspelt.txt' %}", "line 2 of misspelt.txt"),
        ("{{ [] | map('uper') }}", "no filter 'uper'"),
        ("{% include 'circle.txt' %}", "includes itself"),
        ("{% extends 'form.txt' %}", "includes itself"),
        (
            "{% include 'file://lib.txt' ignore missing %}",
            "cannot be a URL",
        ),
        ("{% include n ~ '.txt' %}", "name in quotes"),
        (
            "{% from 'lib.txt' import thrice %}",
            "no macro or variable 'thrice'",
        ),
        (
            "{% import 'lib.txt' as lib %}{{ lib.thrice() }}",
            "macro 'thrice'",
        ),
        (
            "{% if n %}{% extends 'base.txt' %}{% endif %}",
            "extends one file",
        ),
        ("{% block a %}{{ self.a() }}{% endblock %}", "shows itself"),
    ] {
        let error = fill(template).unwrap_err();
        assert!(
            error.starts_with("load: ") && error.contains(cause),
            "{template}: {error}"
        );
    }
}

#[test]
fn files_that_multiply_or_nest_meet_a_limit() {
    for (depth, copies, cause) in [(40, 1, "more deeply"), (20, 2, "more times")] {
        let scratch = folder(&[("form.txt", "{% include '0.txt' %}")]);
        for level in 0..depth {
            let tag = format!("{{% include '{}.txt' ignore missing %}}", level + 1);
            scratch.write(&format!("{level}.txt"), tag.repeat(copies));
        }
        let error = outcome(loader(&scratch, FACTS)).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[cfg(unix)]
#[test]
fn an_included_file_stays_inside_the_template_folder() {
    let scratch = folder(&[("outside.txt", "outside"), ("parts/inside.txt", "inside")]);
    std::os::unix::fs::symlink(scratch.path("outside.txt"), scratch.path("parts/link.txt"))
        .unwrap();
    let include = |name: &str| {
        scratch.write("parts/form.txt", format!("{{% include '{name}' %}}"));
        outcome(loader(&scratch, FACTS).templates(scratch.path("parts")))
    };
    assert_eq!(include("inside.txt").as_deref(), Ok("inside"));
    for name in [
        "../outside.txt",
        "link.txt",
        scratch.path("outside.txt").to_str().unwrap(),
    ] {
        let error = include(name).unwrap_err();
        assert!(
            error.starts_with("load: ") && error.contains("can't open"),
            "{name}: {error}"
        );
    }
}

#[test]
fn a_fact_in_an_included_file_is_asked_only_if_it_is_reached() {
    let scratch = folder(&[
        (
            "main.ys",
            "STRING the town STRING the street\nFACT it is done ATTACH TEMPLATE form.txt\nGOAL RULE PROVIDES ASSERT it is done",
        ),
        ("form.txt", "{% from 'lib.txt' import a, b %}In {{ a() }}."),
        (
            "lib.txt",
            "{% macro b() %}{{ street }}{% endmacro %}{% macro a() %}{{ town }}{% endmacro %}",
        ),
    ]);
    let output = String::from_utf8(scratch.run("ys main.ys", "Perth\n").stdout).unwrap();
    assert!(
        output.contains("In Perth.") && !output.contains("street"),
        "{output}"
    );
}
