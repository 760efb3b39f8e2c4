//! A template and a rule agree on every operator.

use proptest::prelude::*;

use super::fill;
use super::support::seeded;

const OPERATORS: [(&str, &str); 11] = [
    ("+", "PLUS"),
    ("-", "MINUS"),
    ("*", "TIMES"),
    ("/", "DIVIDED BY"),
    ("%", "MOD"),
    ("==", "EQUALS"),
    ("!=", "NOT EQUALS"),
    ("<", "IS LESS THAN"),
    ("<=", "IS LESSEQUAL THAN"),
    (">", "IS GREATER THAN"),
    (">=", "IS GREATEREQUAL THAN"),
];

/// A constant of one of nine kinds. Small numbers are common, so that some pairs are equal.
fn constant(kind: u8, number: i32) -> String {
    let (sign, size) = (if number < 0 { "-" } else { "" }, number.abs());
    let decimal = format!("{}.{:02}", size / 100, size % 100);
    match kind {
        0 => number.to_string(),
        1 => format!("{sign}{decimal}"),
        2 => format!("{sign}${decimal}"),
        3 => format!("{sign}{decimal}%"),
        4 => format!("{sign}{decimal} km"),
        5 => format!("{number} metres"),
        6 => format!("{} months", number % 50),
        7 => format!("{} March {}", size % 31 + 1, 2000 + size % 40),
        _ => format!("{}.{:02}pm", size % 11 + 1, size % 60),
    }
}

fn number() -> impl Strategy<Value = i32> {
    prop_oneof![-2..3, -99_999..99_999]
}

/// Whether a template's `symbol` gives what a rule's `words` give, or both refuse the operands.
fn agree(left: &str, right: &str, symbol: &str, words: &str) -> Result<(), TestCaseError> {
    let facts = format!("the left IS {left}\nASSERT the right IS {right}");
    prop_assert!(fill(&facts, "x").is_ok(), "{facts}");
    let (rule, name) = if symbol.contains(['=', '<', '>']) {
        ("ASSERT it holds ONLY IF", "it_holds")
    } else {
        ("ASSERT the result IS", "result")
    };
    let rule = format!("{facts}\n{rule} the left {words} the right");
    let by_rule = fill(&rule, &format!("{{{{ {name} }}}}"));
    let by_template = fill(&facts, &format!("{{{{ left {symbol} right }}}}"));
    prop_assert_eq!(
        by_template.as_ref().ok().map(|text| text.to_lowercase()),
        by_rule.as_ref().ok().map(|text| text.to_lowercase()),
        "{} {} {}: {:?} and {:?}",
        left,
        symbol,
        right,
        by_template,
        by_rule
    );
    Ok(())
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn operators_give_the_same_result(kinds in (0..9_u8, 0..9_u8, any::<bool>()), left in number(), right in number()) {
        let (left_kind, other_kind, are_alike) = kinds;
        let right_kind = if are_alike { left_kind } else { other_kind };
        for (symbol, words) in OPERATORS {
            // `%` is `MOD` only where the signs are the same. The next test has the other cases.
            let (left, right) = if symbol == "%" { (left.abs(), right.abs()) } else { (left, right) };
            agree(&constant(left_kind, left), &constant(right_kind, right), symbol, words)?;
        }
    }

    #[test]
    fn floor_division_is_div_and_modulo(left in number(), right in 1..500) {
        let rule = format!("the left IS {left}\nASSERT the right IS {right}\nASSERT the quotient IS the left DIV the right\nASSERT the rest IS the left MODULO the right");
        let filled = fill(&rule, "{{ left // right == quotient }} {{ left % right == rest }}");
        prop_assert_eq!(filled.as_deref(), Ok("True True"));
    }
}
