//! The order and grouping of a product's factors do not change its value.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// Units that convert to each other, each with its size in the first.
const FAMILIES: [&[(&str, f64)]; 4] = [
    &[("months", 1.0), ("years", 12.0)],
    &[("g", 1.0), ("kg", 1000.0), ("lb", 453.592_37)],
    &[("cm", 1.0), ("km", 100_000.0), ("feet", 30.48)],
    &[("minutes", 1.0), ("hours", 60.0), ("weeks", 10_080.0)],
];

#[derive(Clone, Debug)]
struct Factor {
    text: String,
    /// What it multiplies or divides by, in the first unit of its family.
    size: f64,
    divides: bool,
}

fn factor(text: String, size: f64, divides: bool) -> Factor {
    Factor {
        text,
        size,
        divides,
    }
}

/// A quantity to multiply by, and a like one to divide by.
fn pair(family: &'static [(&str, f64)]) -> impl Strategy<Value = Vec<Factor>> {
    let quantity = |divides| {
        (1..60, select(family)).prop_map(move |(count, (unit, size))| {
            factor(format!("{count} {unit}"), f64::from(count) * size, divides)
        })
    };
    vec![quantity(false), quantity(true)]
}

/// An amount, up to `most_pairs` pairs of quantities and perhaps a percentage, in any order.
fn factors(most_pairs: usize) -> impl Strategy<Value = Vec<Factor>> {
    let pairs = subsequence(FAMILIES.to_vec(), 1..=most_pairs)
        .prop_flat_map(|families| families.into_iter().map(pair).collect::<Vec<_>>());
    let percentage = prop::option::of((1..200, any::<bool>()).prop_map(|(percent, divides)| {
        factor(format!("{percent}%"), f64::from(percent) / 100.0, divides)
    }));
    (1..5000_u32, pairs, percentage)
        .prop_map(|(dollars, pairs, percentage)| {
            let amount = factor(format!("${dollars}"), dollars.into(), false);
            let all = pairs.into_iter().flatten().chain(percentage);
            all.chain([amount]).collect::<Vec<_>>()
        })
        .prop_shuffle()
}

/// The product of the factors, grouped as `cuts` says, and whether it is a divisor of what it joins.
/// `None` if it is refused.
fn grouped(factors: &[Factor], cuts: &[usize]) -> Option<((Value, Type), bool)> {
    if let [only] = factors {
        return Some((constant(&only.text), only.divides));
    }
    let (left, right) = factors.split_at(1 + cuts[0] % (factors.len() - 1));
    let (operator, left, right, divides) =
        match (grouped(left, &cuts[1..])?, grouped(right, &cuts[1..])?) {
            ((left, false), (right, true)) => (Operator::Divided, left, right, false),
            ((left, true), (right, false)) => (Operator::Divided, right, left, false),
            ((left, divides), (right, _)) => (Operator::Times, left, right, divides),
        };
    let (binary, ty) = Binary::resolve(operator, left.1, right.1).ok()?;
    let value = binary.apply(&left.0, &right.0, &clock()).unwrap();
    Some(((value, ty), divides))
}

fn is_product_of(value: &Value, factors: &[Factor]) -> bool {
    let power = |factor: &Factor| factor.size.powi(if factor.divides { -1 } else { 1 });
    let wanted: f64 = factors.iter().map(power).product();
    let found = value.to_float().unwrap();
    matches!(value, Value::Money(_)) && (found - wanted).abs() <= 1e-9 * wanted.max(1.0)
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_order_and_grouping_is_right_or_refused(factors in factors(3), cuts in any::<[usize; 8]>()) {
        if let Some(((value, _), _)) = grouped(&factors, &cuts) {
            prop_assert!(is_product_of(&value, &factors), "{value:?}");
        }
    }

    #[test]
    fn one_pair_of_quantities_is_never_refused(mut factors in factors(1)) {
        // A chain cannot start with a divisor, and a percentage cannot be divided by a quantity.
        let first = factors.iter().position(|it| !it.divides && !it.text.ends_with('%')).unwrap();
        factors.swap(0, first);
        let link = |it: &Factor| format!(" {} {}", if it.divides { "DIVIDED" } else { "TIMES" }, it.text);
        let chain = factors[0].text.clone() + &factors[1..].iter().map(link).collect::<String>();
        let result = evaluate(&chain);
        prop_assert!(result.as_ref().is_ok_and(|(value, _)| is_product_of(value, &factors)), "{chain}: {result:?}");
    }
}

#[test]
fn rates_counts_of_days_and_units_left_over() {
    let table = "
        $2 TIMES 80 km/h TIMES 15 minutes => $40
        $2 TIMES 15 minutes TIMES 80 km/h => $40
        $2 TIMES (80 km/h TIMES 15 minutes) => $40
        $0.30 TIMES 2 kW TIMES 90 minutes DIVIDED 1 kWh => $0.90
        $1,200 TIMES (1 DIVIDED 1 year) TIMES 6 months => $600
        $1,200 TIMES 6 months TIMES 2 DIVIDED 1 year => $1,200
        $700 TIMES (4 July 2021 MINUS 1 July 2021) DIVIDED 1 week => $300
        $700 TIMES 1 week DIVIDED (15 July 2021 MINUS 1 July 2021) => $350
        $700 DIVIDED (15 July 2021 MINUS 1 July 2021) TIMES 1 week => $350
        $700 DIVIDED (15 July 2021 MINUS 1 July 2021) TIMES 3 kg => $150
        $365 TIMES (4 July 2021 MINUS 1 July 2021) DIVIDED 365 => $3
        $80 TIMES 90 minutes DIVIDED (5pm MINUS 9am) => $15
        $30 TIMES 8 hours TIMES 5 days => $1,200
        $30 TIMES (8 hours TIMES 5 days) => refused
        $5 TIMES 3 m TIMES 200 cm => refused
        $2 TIMES 3 kg DIVIDED 1 hour => refused
        $365 TIMES 3 days DIVIDED 1 year => refused
        $365 TIMES (4 July 2021 MINUS 1 July 2021) DIVIDED 1 year => refused
        $700 TIMES (4 July 2021 MINUS 1 July 2021) DIVIDED 7 DIVIDED 1 week => refused
        $1,200 TIMES 6 months PLUS $5 DIVIDED 1 year => refused";
    check(table, |expression| match evaluate(expression) {
        Ok(result) => show(&result),
        Err(message) if message.ends_with("incompatible units") => "refused".to_owned(),
        Err(message) => message,
    });
}
