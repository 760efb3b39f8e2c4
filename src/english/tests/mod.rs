mod canonical;
mod counting;
mod forms;
mod lexicon;
mod phrases;
mod pronouns;
mod properties;
mod wording;

/// Lets a test write `~` for the verb mark and braces around a value.
fn marked(text: &str) -> String {
    text.replace('~', "\u{3}")
        .replace('{', "\u{1}")
        .replace('}', "\u{2}")
}

/// Fails with every row that `wrong` objects to, not just the first.
#[track_caller]
fn check<Row: std::fmt::Debug>(rows: &[Row], wrong: impl Fn(&Row) -> Option<String>) {
    let report = |row| Some(format!("{row:?}: got {}", wrong(row)?));
    let failures: Vec<String> = rows.iter().filter_map(report).collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

fn unless_equal<T: PartialEq + std::fmt::Debug>(got: T, wanted: T) -> Option<String> {
    (got != wanted).then(|| format!("{got:?}"))
}
