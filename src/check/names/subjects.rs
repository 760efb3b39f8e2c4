//! Makes the named subjects, and ties each to its related facts: name, gender and so on.

use super::lookup::Meanings;
use crate::check::model::{Catalogue, FactId, Selector, SubjectId, Text};
use crate::check::subjects::{Role, Subjects};
use crate::english::is_plural;
use crate::syntax::wording::BLANK;
use crate::value::Value;

pub(crate) fn make(catalogue: &mut Catalogue, meanings: &Meanings) {
    catalogue.subjects = Subjects::new(catalogue.lexicon.clone());
    for declared in &meanings.mentions.subjects {
        let mut related = [None; 4];
        for &(role, mention) in &declared.related {
            related[role as usize] = meanings.of(mention).map(|meaning| meaning.fact);
        }
        let Some(name) = related[Role::Name as usize] else {
            continue;
        };
        // A repeated declaration, or one FROM another context, is the same subject.
        if let Some((same, _)) = catalogue.details(name).related {
            catalogue.subjects.admit(same, declared.context);
            continue;
        }
        let id = catalogue.subjects.next_id();
        let description = catalogue.symbols.get(declared.description).to_owned();
        for (role, fact) in Role::ALL.into_iter().zip(related) {
            if let Some(fact) = fact {
                describe_related_fact(catalogue, fact, id, role, &description);
            }
        }
        let contexts = [declared.context, catalogue.fact(name).context];
        catalogue
            .subjects
            .add(description, declared.kind, declared.qualifiers, related);
        for context in contexts {
            catalogue.subjects.admit(id, context);
        }
    }
}

/// Marks a fact as related to a subject. It gets standard wording where its name would read badly.
fn describe_related_fact(
    catalogue: &mut Catalogue,
    fact: FactId,
    subject: SubjectId,
    role: Role,
    description: &str,
) {
    let details = catalogue.facts[fact.index()].details_mut();
    details.related = Some((subject, role));
    let owner = if description.ends_with('s') && is_plural(description) {
        format!("{description}'")
    } else {
        format!("{description}'s")
    };
    let phrase = match (role.owned_by_pronoun(description), role) {
        (Some(phrase), _) => phrase,
        (None, Role::Gender) => format!("{owner} preferred gender"),
        (None, Role::FormOfAddress) => format!("{owner} preferred form of address"),
        (None, Role::IsPerson) if description.eq_ignore_ascii_case("you") => {
            let text = |words: &str| Text {
                marked: words.to_owned(),
                embedded: Vec::new(),
            };
            details.prompt = Some(text("are you a person"));
            details.translations = vec![(Selector::Any, text("you are a person"))];
            return;
        }
        (None, Role::Name | Role::IsPerson) => return,
    };
    details.prompt = Some(Text {
        marked: format!("what is {phrase}"),
        embedded: Vec::new(),
    });
    details.translations = vec![
        (
            Selector::Any,
            Text {
                marked: format!("{phrase} is {BLANK}"),
                embedded: vec![fact],
            },
        ),
        (
            Selector::Value(Value::Uncertain),
            Text {
                marked: format!("{phrase} is unspecified"),
                embedded: Vec::new(),
            },
        ),
    ];
}
