//! The data in `units/`, against the manual's figures and GNU Units.

use super::super::calendar::Zone;
use super::super::currency::Currency;
use super::super::unit::{BaseUnit, Measure};
use super::*;

fn unit(text: &str, expected: Option<Measure>) -> Measure {
    Measure::parse(text, expected).unwrap_or_else(|| panic!("unknown unit {text}"))
}

#[track_caller]
fn assert_size(from: Measure, to: Measure, size: f64, what: &str) {
    assert!(from.converts_to(to), "{what}");
    assert!(
        (from.size_in(to) / size - 1.0).abs() < 1e-12,
        "{what}: {} is not {size}",
        from.size_in(to)
    );
}

#[test]
fn every_unit_of_the_manual_has_its_name_and_abbreviation() {
    let mut count = 0;
    for [name, abbreviation, prefixes] in data::rows(include_str!("fixtures/manual_units.txt")) {
        let ty = declared(&format!("number {name}"));
        let named = ty.measure().unwrap();
        assert_size(unit(abbreviation, Some(named)), named, 1.0, name);
        assert!(
            matches!(read_constant(&format!("2 {name}"), Some(ty), &Defaults::default()), Some(Ok((_, read))) if read.measure() == Some(named)),
            "{name}"
        );
        if prefixes == "*" && name != "hectopascals" {
            assert_size(unit(&format!("kilo{name}"), None), named, 1000.0, name);
            assert_size(
                unit(&format!("k{abbreviation}"), None),
                named,
                1000.0,
                abbreviation,
            );
        }
        count += 1;
    }
    assert!(count > 140);
}

#[test]
fn every_synonym_of_the_manual() {
    for [synonym, name] in data::rows(include_str!("fixtures/manual_synonyms.txt")) {
        assert_size(unit(synonym, None), unit(name, None), 1.0, synonym);
    }
}

#[test]
fn every_prefix() {
    let large = "kilo k mega M giga G tera T peta P exa E zetta Z yotta Y";
    let small = "milli m micro μ nano n pico p femto f atto a zepto z yocto y";
    let ladders = [
        (large, 1e3),
        (small, 1e-3),
        ("deca da hecto h", 10.0),
        ("deci d centi c", 0.1f64),
    ];
    for (words, step) in ladders {
        for (index, prefix) in words.split(' ').enumerate() {
            let name = format!("{prefix}{}", if index % 2 == 0 { "joules" } else { "J" });
            assert_size(
                unit(&name, None),
                unit("J", None),
                step.powi(index as i32 / 2 + 1),
                &name,
            );
        }
    }
}

#[test]
fn every_unit_reads_back_as_it_is_shown() {
    let prefixes = data::rows(include_str!("../../../units/prefixes.txt"))
        .map(|[_, names]| data::first(names));
    for prefix in prefixes.chain([""]) {
        for name in BaseUnit::all().map(|base| Measure::of(base).plural()) {
            let Some(measure) = Measure::parse(&format!("{prefix}{name}"), None) else {
                assert_ne!(prefix, "", "{name}");
                continue;
            };
            assert_size(
                unit(&measure.symbol(), Some(measure)),
                measure,
                1.0,
                &measure.symbol(),
            );
            assert_eq!(
                unit(&measure.plural(), Some(measure)),
                measure,
                "{prefix}{name}"
            );
        }
    }
}

#[test]
fn conversion_factors_agree_with_gnu_units() {
    let mut checked = Vec::new();
    for [name, _, target, size] in data::rows(include_str!("fixtures/gnu_units.txt")) {
        assert_size(
            unit(name, None),
            unit(target, None),
            size.parse().unwrap(),
            name,
        );
        checked.push(unit(name, None));
    }
    let unchecked: Vec<String> = BaseUnit::all()
        .map(Measure::of)
        .filter(|unit| !checked.contains(unit))
        .map(Measure::plural)
        .collect();
    assert_eq!(unchecked, ["percent"]);
}

#[test]
fn every_currency_of_the_manual() {
    for [name, code] in data::rows(include_str!("fixtures/manual_currencies.txt")) {
        let ty = declared(&format!("money {name}"));
        let mut spellings = vec![format!("5 {name}s")];
        if code != "-" {
            assert_eq!(declared(&format!("money {code}")), ty);
            spellings.extend([format!("{code} 5"), format!("5 {code}")]);
        }
        for spelling in spellings {
            assert_eq!(
                constant(&spelling),
                (Value::Money(5.into()), ty),
                "{spelling}"
            );
        }
    }
}

#[test]
fn every_currency_symbol_is_an_answer() {
    for [_, _, symbol, _, names] in data::rows(include_str!("../../../units/currencies.txt"))
        .filter(|row: &[&str; 5]| row[2] != "-")
    {
        let format = format(&format!("money {}", data::first(names)), None);
        for answer in [
            format!("{symbol}5"),
            format!("{symbol} 5"),
            format!("5 {symbol}"),
        ] {
            assert_eq!(
                format.read(&answer, DateOrder::DayFirst, &clock()),
                Ok(Value::Money(5.into())),
                "{answer}"
            );
        }
    }
    assert!(Currency::all().count() < usize::from(u8::MAX));
}

#[test]
fn every_zone_of_the_manual() {
    for [abbreviation, offset] in data::rows(include_str!("fixtures/manual_zones.txt")) {
        assert_eq!(
            evaluate(&format!("9am {abbreviation} MINUS 9am {offset}"))
                .unwrap()
                .0,
            Value::Integer(0),
            "{abbreviation}"
        );
        assert_eq!(
            show(&constant(&format!("9am {abbreviation}"))),
            format!("9am {abbreviation}")
        );
    }
    for [place] in data::rows(include_str!("fixtures/manual_places.txt")) {
        assert!(
            matches!(
                declared(&format!("time {place}")).zone(),
                Some(Zone::Place(_))
            ),
            "{place}"
        );
    }
}
