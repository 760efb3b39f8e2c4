//! Type inference, and that operators keep to the types that they resolve to.

use super::*;
use crate::value::marked_constant;

#[test]
fn inference() {
    let pair = |input: &str| {
        input
            .split_once("; ")
            .map(|(left, right)| (declared(left), declared(right)))
            .unwrap()
    };
    let widened = "
        integer; number => a number
        number; money => an amount of money
        money $; money AUD => an amount in AUD
        integer; integer kg => a whole number of kilograms
        integer m; integer km => a number of metres
        integer; number % => a percentage
        string; gender => a gender
        time; time AEST => a time in AEST
        integer m; integer kg => none
        money USD; money AUD => none
        date; integer => none";
    check(widened, |input| {
        pair(input)
            .0
            .widen(pair(input).1)
            .map_or("none".to_owned(), |ty| ty.to_string())
    });
    let adopted = "
        integer; number kg => a whole number of kilograms
        number; money EUR => an amount in euros
        integer; money $ => a whole amount in dollars
        money; money EUR => an amount in euros
        money; number kg => an amount of money
        number kg; number lb => a number of kilograms
        time; time AEST => a time";
    check(adopted, |input| {
        pair(input).0.adopt_unit(pair(input).1).to_string()
    });
}

/// One operand of every sort, many of them at the edge of their range.
fn assorted_operands() -> Vec<(Value, Type)> {
    let expressions = "0; -9223372036854775808; 9223372036854775807; 0.0; 1e308; -1e-308; 1 DIVIDED 3; $0; \
        $79228162514264337593543950335; $0.0000000000000000000000000001; $1 DIVIDED 3 hours; $1 DIVIDED 1 year; \
        AUD 5; EUR 5; 5%; 0%; 3 kg; 1e300 Ym9; 2 ft; 9°F; 9°C; 2 weeks; 9223372036854775807 months; 31 December 9999; \
        1 January 1; 9am; 9am AEST PLUS 9223372036854000000; 5pm MINUS 9am; 2 May 2020 MINUS 1 May 2020; \
        2 May 2020 MINUS 1 May 2020 TIMES 2; 300 BC; AD 9223372036854775807; true; male; \"\"";
    expressions
        .split("; ")
        .map(|expression| evaluate(expression).unwrap())
        .collect()
}

fn is_of_kind(value: &Value, kind: Kind) -> bool {
    match value {
        Value::Uncertain => false,
        Value::Boolean(_) => kind == Kind::Boolean,
        Value::Integer(_) => kind == Kind::Integer,
        Value::Number(number) => kind == Kind::Number && number.is_finite(),
        Value::Money(_) => kind == Kind::Money,
        Value::Date(_) => kind == Kind::Date,
        Value::Time(_) => kind == Kind::Time,
        Value::Text(_) => matches!(kind, Kind::String | Kind::Gender),
        Value::List(_) => kind == Kind::List,
        Value::Record(_) => kind == Kind::Record,
        Value::Set(_) => matches!(kind, Kind::Period | Kind::Band),
    }
}

/// Sets of every sort, many of them at the edge of their range, and dates in other calendars.
fn assorted_sets() -> Vec<(Value, Type)> {
    let marked = "past; future; nothing; December 9999; January 0001; 5784 Hebrew; 2020-W53; \
        1 Safar 1445 Islamic; 3 January 1 Julian; 5373484 day number";
    let marked = marked
        .split("; ")
        .map(|text| constant(&marked_constant(text).unwrap()));
    let written = [
        ("past to 0; 9223372036854775806", Kind::Band),
        ("-9223372036854775807 to future", Kind::Band),
        (
            "past to 0001-01-01; 2020; 9999-12-31 to future",
            Kind::Period,
        ),
    ];
    let written = written.map(|(text, kind)| {
        let format = Format::new(Type::plain(kind), None, &Defaults::default()).unwrap();
        (
            format.read(text, DateOrder::DayFirst, &clock()).unwrap(),
            format.ty(),
        )
    });
    marked.chain(written).collect()
}

#[test]
fn every_operation_on_sets_has_the_type_that_was_promised() {
    use Operator::{Div, Except, ExclusiveUnion, Intersection, Item, Modulo, Through, Union};
    let (operands, clock) = ([assorted_operands(), assorted_sets()].concat(), clock());
    let added = [
        Div,
        Modulo,
        Through,
        Union,
        Intersection,
        Except,
        ExclusiveUnion,
        Item,
    ];
    let is_sound = |result: Result<Value, Fault>, ty: Type| match result {
        Ok(Value::Set(set)) if ty.kind == Kind::Period => {
            let open = |(low, high): (Option<i64>, Option<i64>)| (low.is_none(), high.is_none());
            let lost = set
                .dates()
                .map(|(low, high)| (low.is_none(), high.is_none()));
            lost.eq(set.numbers().map(open))
        }
        Ok(value) => is_of_kind(&value, ty.kind),
        Err(fault) => fault != Fault::WrongType,
    };
    for (left, left_type) in &operands {
        for (right, right_type) in &operands {
            for operator in OPERATORS.iter().map(|&(_, operator)| operator).chain(added) {
                if let Ok((binary, ty)) = Binary::resolve(operator, *left_type, *right_type) {
                    let result = binary.apply(left, right, &clock);
                    assert!(is_sound(result, ty), "{left:?} {operator:?} {right:?}");
                }
            }
            if let Ok(Some(conversion)) = Conversion::resolve(*left_type, *right_type) {
                let result = conversion.apply(left, &clock);
                assert!(is_sound(result, *right_type), "{left:?} to {right_type}");
            }
        }
    }
}

#[test]
fn every_result_has_the_type_that_was_promised() {
    let (operands, clock) = (assorted_operands(), clock());
    let is_sound = |result: Result<Value, Fault>, ty: Type| match result {
        Ok(value) => {
            is_of_kind(&value, ty.kind) && (ty.is_text() || !show(&(value, ty)).is_empty())
        }
        Err(fault) => fault != Fault::WrongType,
    };
    for (left, left_type) in &operands {
        for (right, right_type) in &operands {
            for (word, operator) in OPERATORS {
                if let Ok((binary, ty)) = Binary::resolve(operator, *left_type, *right_type) {
                    assert!(
                        is_sound(binary.apply(left, right, &clock), ty),
                        "{left:?} {word} {right:?}"
                    );
                    assert_eq!(
                        binary.apply(left, &Value::Uncertain, &clock),
                        Ok(Value::Uncertain)
                    );
                }
            }
            if let Ok(conversion) = Conversion::resolve(*left_type, *right_type) {
                let result = conversion.map_or(Ok(left.clone()), |conversion| {
                    conversion.apply(left, &clock)
                });
                assert!(is_sound(result, *right_type), "{left:?} to {right_type}");
            }
        }
    }
}

#[test]
fn widening_reaches_a_fixed_point() {
    let types: Vec<Type> = assorted_operands().into_iter().map(|(_, ty)| ty).collect();
    for first in &types {
        for second in &types {
            for third in &types {
                let pass = |start: Type| {
                    [first, second, third]
                        .into_iter()
                        .try_fold(start, |ty, next| ty.widen(*next))
                };
                let twice = pass(*first).and_then(pass);
                assert_eq!(twice.and_then(pass), twice, "{first}, {second}, {third}");
            }
        }
    }
}

#[test]
fn counting_from_the_day_before_finds_a_birthday() {
    let table = "
        28 February 2006 => 28th February, 2024
        1 March 2006 => 1st March, 2024
        29 February 2004 => 1st March, 2022
        1 March 2004 => 1st March, 2022";
    check(table, |born| {
        show(&evaluate(&std::format!("{born} MINUS 1 day PLUS 18 years PLUS 1 day")).unwrap())
    });
}

#[test]
fn a_year_stays_ungrouped_only_while_it_is_a_year() {
    let (date, ty) = constant("9 June 2024");
    let (unary, ty) = Unary::resolve(UnaryOperator::Part(TimeUnit::Year), ty).unwrap();
    let year = (unary.apply(&date).unwrap(), ty);
    let operand = |text| {
        if text == "year" {
            year.clone()
        } else {
            constant(text)
        }
    };
    let rows = [
        ("year", Operator::Plus, "1", "2025"),
        ("1", Operator::Plus, "year", "2025"),
        ("year", Operator::Minus, "18", "2006"),
        ("5000", Operator::Minus, "year", "2,976"),
        ("year", Operator::Plus, "year", "4,048"),
        ("year", Operator::Plus, "0.5", "2,024.5"),
        ("year", Operator::Times, "2", "4,048"),
        ("year", Operator::Mod, "3000", "2,024"),
    ];
    for (left, operator, right, shown) in rows {
        let (left, right) = (operand(left), operand(right));
        let (binary, ty) = Binary::resolve(operator, left.1, right.1).unwrap();
        let value = binary.apply(&left.0, &right.0, &clock()).unwrap();
        assert_eq!(show(&(value, ty)), shown);
    }
    let (integer, number) = (declared("integer"), declared("number"));
    assert_eq!(show(&year), "2024");
    assert_eq!(Binary::resolve(Operator::Minus, ty, ty).unwrap().1, integer);
    assert_eq!(integer.adopt_unit(ty), ty);
    assert_eq!(
        (ty.widen(number), number.adopt_unit(ty)),
        (Some(number), number)
    );
}
