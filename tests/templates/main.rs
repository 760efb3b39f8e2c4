//! What templates calculate and print, and the files that they bring in.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod includes;
mod operators;
#[path = "../support/mod.rs"]
mod support;

use support::Scratch;
use ys::{Dialogue, Event, Loader, Settings};

const FACTS: &str = "n IS -7
    ASSERT the refund IS $4.35
    ASSERT the price IS $26.75
    ASSERT the fortune IS $123,456,789,012,345.675
    ASSERT the rate IS 12.5%
    ASSERT the road IS 2 km
    ASSERT the path IS 500 metres
    ASSERT the start IS 31 January 2025
    ASSERT the share IS 0.29";

/// A loader for a program that runs `statements` and then shows `form.txt`.
fn loader(scratch: &Scratch, statements: &str) -> Loader {
    let source = format!(
        "USING periods\nFACT it is done ATTACH TEMPLATE form.txt\nGOAL RULE PROVIDES {statements}\nASSERT it is done"
    );
    Loader::new().text(scratch.path("main.ys"), &source)
}

/// The filled template, or the error. One found on loading starts with "load: ".
fn outcome(loader: Loader) -> Result<String, String> {
    let program = loader.load().map_err(|errors| format!("load: {errors}"))?;
    let events = Dialogue::new(&program, Settings::default()).start();
    let outcome = events.iter().find_map(|event| match event {
        Event::Document(text) => Some(Ok(text.clone())),
        Event::Error(text) => Some(Err(text.clone())),
        _ => None,
    });
    outcome.unwrap_or_else(|| Err(format!("{events:?}")))
}

fn fill(statements: &str, template: &str) -> Result<String, String> {
    let scratch = Scratch::new();
    // The brackets keep white space at the ends.
    scratch.write("form.txt", format!("«{template}»"));
    let text = outcome(loader(&scratch, statements))?;
    Ok(text.trim_matches(['«', '»']).to_owned())
}

#[test]
fn output_is_what_jinja2_gives() {
    let mut differences = Vec::new();
    for line in include_str!("jinja2.txt").lines().skip(1) {
        let (template, wanted): (String, String) = serde_json::from_str(line).unwrap();
        let got = fill("n IS -7", &template);
        if got.as_ref() != Ok(&wanted) {
            differences.push(format!("{template} gave {got:?}, not {wanted:?}"));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn facts_stay_exact_and_keep_their_meaning() {
    let mut differences = Vec::new();
    for (expression, wanted) in [
        ("refund | round(2, 'floor')", "$4.35"),
        ("refund | round(method='ceil', precision=2)", "$4.35"),
        ("(-refund) | round(1)", "-$4.40"),
        ("(-refund) | round(1, 'ceil')", "-$4.30"),
        ("(refund * 1000) | round(-2)", "$4,400"),
        ("(refund * 100) | int ~ ' ' ~ (share * 100) | int", "435 29"),
        ("(refund | float * 100) | int", "435"),
        ("refund | float * 3", "13.05"),
        ("(price | float / 10) | round(2)", "2.68"),
        ("refund // 0.05 ~ ' ' ~ refund % 0.05", "87 $0"),
        ("-refund % 1", "$0.65"),
        ("refund is divisibleby 0.05", "True"),
        ("'%.2f %.1f' | format(price / 10, -refund)", "2.68 -4.4"),
        ("'%(a).2f' | format(a=price / 10)", "2.68"),
        ("'%(a).2f' % {'a': price / 10}", "2.68"),
        ("'%.2e %.3g' % (price, price)", "2.68e+01 26.8"),
        ("'%.0f %d' % (-refund / 100, price)", "0 26"),
        ("'{:,.2f}'.format(fortune)", "123,456,789,012,345.68"),
        ("'%s|%7s' % (start, refund)", "31st January, 2025|  $4.35"),
        ("'{:.0%} {:.0%}'.format(rate, share)", "13% 29%"),
        (
            "'{:%d/%m} '.format(start) ~ start.strftime('%-d %b %Y')",
            "31/01 31 Jan 2025",
        ),
        (
            "[price / 10, refund] | map('round', 1) | join(' ')",
            "$2.70 $4.40",
        ),
        ("[-refund] | map('abs') | map('string') | first", "$4.35"),
        ("[refund, price] | sum(start=refund)", "$35.45"),
        (
            "[{'a': refund}, {'a': price}] | sum(attribute='a')",
            "$31.10",
        ),
        ("[refund, price] | select('gt', 5) | join", "$26.75"),
        (
            "[{'a': refund}, {'a': 5}] | max(attribute='a') | tojson",
            "{\"a\": 5}",
        ),
        ("[refund, 4.35, price] | unique | join(' ')", "$4.35 $26.75"),
        ("[{'a': refund}, {'a': 4.35}] | groupby('a') | length", "1"),
        (
            "{'a': price, 'b': 5} | dictsort(by='value') | map('first') | join",
            "ba",
        ),
        ("[price] | batch(2, refund) | first | last", "$4.35"),
        ("{}.a | default(refund)", "$4.35"),
        ("{}.get('a', refund) * 2", "$8.70"),
        ("', '.join([refund, rate])", "$4.35, 12.5%"),
        ("refund | center(7)", " $4.35 "),
        ("[refund, start] | tojson", "[4.35, \"2025-01-31\"]"),
        (
            "([road, path] | min) == path and [road, path] | select('gt', '1 km') | list == [road]",
            "True",
        ),
        ("road // path", "4"),
        ("(rate + '100%') ** 2", "1.265625"),
        (
            "([start, '2024-12-01'] | sort | first), ([start + 1, start] | min).day",
            "('2024-12-01', 31)",
        ),
        ("'$4' < refund < 5", "True"),
        (
            "it_is_done ~ ' ' ~ [it_is_done, it_is_done] | sum ~ ' ' ~ (it_is_done is true)",
            "true 2 True",
        ),
    ] {
        let got = fill(FACTS, &format!("{{{{ ({expression}) }}}}"));
        if got.as_deref() != Ok(wanted) {
            differences.push(format!("{expression} gave {got:?}, not {wanted:?}"));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn a_pattern_that_would_drop_its_value_is_refused_on_loading() {
    for (template, cause) in [
        (
            "{{ '{:,.2f}' | format(price) }}",
            "braces belong to the method",
        ),
        ("{{ '0.00' | format(price) }}", "no place for its value"),
        ("{{ '%%' % price }}", "no place for its value"),
        ("{{ '%.0s' % price }}", "no place for its value"),
        ("{{ '%s' | format(price, refund) }}", "no place for value 2"),
        ("{{ '%s %s' % (price,) }}", "is not given value 2"),
        ("{{ '%(a)s' | format(a=1, b=price) }}", "no place for 'b'"),
        ("{{ '%.2f'.format(price) }}", "no place for its value"),
        ("{{ '{1}'.format(price, refund) }}", "no place for value 1"),
        ("{{ '%Y' | format(start) }}", "starts no place"),
        (
            "{{ start.strftime('dd/mm/yyyy') }}",
            "no place for its value",
        ),
        ("{{ start | format('dd/mm/yyyy') }}", "'start' is not text"),
        (
            "{% set p = '#.##' %}{% if false %}{{ p | format(price) }}{% endif %}",
            "no place for its value",
        ),
    ] {
        let error = fill(FACTS, template).unwrap_err();
        assert!(
            error.starts_with("load: ") && error.contains(cause),
            "{template}: {error}"
        );
    }
}

#[test]
fn a_slip_found_while_filling_stops_it() {
    for (template, cause) in [
        ("{{ ('a' ~ n) | format(price) }}", "no place for its value"),
        (
            "{{ [{'a': 1}] | sum(attribute='b') }}",
            "lacks the attribute",
        ),
        (
            "{{ [{}, {}] | sort(attribute='b') }}",
            "lacks the attribute",
        ),
        (
            "{% set s = namespace(a=[]) %}{% for i in range(99) %}{% set s.a = [s.a] %}{% endfor %}{{ [s.a, s.a] | sort }}",
            "nested too deeply",
        ),
        ("{{ start | int }}", "is not a number"),
        ("{{ start.strftime('%H') }}", "does not have"),
        ("{{ [price, road] | sort }}", "line 1: "),
        ("{{ 'a' | center(99999999999) }}", "too much"),
        (
            "{% set b %}<b>{% endset %}{{ '%.2s' % b }}",
            "formatted whole",
        ),
        (
            "{% set b %}<b>{% endset %}{{ b.split('b') }}",
            "works on values",
        ),
    ] {
        let error = fill(FACTS, template).unwrap_err();
        assert!(
            !error.starts_with("load: ") && error.contains(cause),
            "{template}: {error}"
        );
    }
}
