//! The warnings that are about many rows, and so are given once, when all have been decided.

use crate::check::model::FactId;
use crate::consult::caseload::{Caseload, Decision};

#[derive(Default)]
pub(super) struct Summary {
    /// In the order of their first rows.
    contradicted: Vec<Contradicted>,
    /// The line of the first row that has a doubt, and the uncertain fact.
    first_doubt: Option<(usize, String)>,
}

/// The rows that give one fact against the rules.
struct Contradicted {
    fact: FactId,
    first_line: usize,
    /// About the first row. Only a part that starts after a thread's first such row can lack it.
    clause: Option<String>,
    rows: u64,
}

impl Summary {
    #[inline]
    pub fn note(&mut self, line: usize, decision: &Decision) {
        if let Some(fact) = decision.doubts.first() {
            self.first_doubt.get_or_insert_with(|| (line, fact.clone()));
        }
        for found in &decision.contradictions {
            self.count(Contradicted {
                fact: found.fact,
                first_line: line,
                clause: found.clause.clone(),
                rows: 1,
            });
        }
    }

    /// Adds the summary of later rows, whose lines are counted from `lines_before`.
    pub fn append(&mut self, later: Summary, lines_before: usize) {
        if let Some((line, fact)) = later.first_doubt {
            self.first_doubt.get_or_insert((lines_before + line, fact));
        }
        for mut contradicted in later.contradicted {
            contradicted.first_line += lines_before;
            self.count(contradicted);
        }
    }

    fn count(&mut self, new: Contradicted) {
        match self
            .contradicted
            .iter_mut()
            .find(|old| old.fact == new.fact)
        {
            Some(old) => old.rows += new.rows,
            None => self.contradicted.push(new),
        }
    }

    /// The lines for standard error. `name` is what they call the input.
    pub fn warnings(&self, name: &str, caseload: &Caseload) -> String {
        let mut text = String::new();
        for contradicted in &self.contradicted {
            let others = match contradicted.rows - 1 {
                0 => String::new(),
                1 => "; 1 more row gives this fact against the rules".to_owned(),
                more => format!("; {more} more rows give this fact against the rules"),
            };
            let (line, clause) = (contradicted.first_line + 1, contradicted.clause.as_deref());
            text += &format!(
                "{name}: {line}: {}{others} (warning)\n",
                clause.unwrap_or_default()
            );
        }
        if let Some((line, fact)) = &self.first_doubt
            && !caseload.lists_doubts()
        {
            text += &format!(
                "{name}: {}: this row's results could change, as '{fact}' is uncertain; add --doubts to see this for every row (warning)\n",
                line + 1
            );
        }
        text
    }
}
