//! The words for a fact, before any name or value is put into them.

use crate::check::model::{Catalogue, FactId, Selector, Text};
use crate::english;
use crate::english::{Collection, Forms, Lexicon};
use crate::syntax::wording::{BLANK, plain};
use crate::value::{Kind, Type, Value};

/// The words of one fact.
#[derive(Clone, Copy)]
pub(crate) struct Wording<'a> {
    pub catalogue: &'a Catalogue,
    pub fact: FactId,
}

/// A fact's question, then its statements, as the program alone gives them.
pub(crate) fn translations(catalogue: &Catalogue, fact: FactId) -> (String, Vec<String>) {
    let wording = Wording { catalogue, fact };
    let mut statements = match catalogue.kind(fact) {
        Kind::Boolean => {
            let yes = !catalogue.is_asked_in_negative(fact);
            [yes, !yes]
                .map(|truth| wording.statement(&Value::Boolean(truth)))
                .into()
        }
        _ if catalogue.details(fact).is_yes_or_no => ["yes", "no"]
            .map(|answer| wording.statement(&Value::Text(answer.into())))
            .into(),
        Kind::List
            if wording.ty().is_list_of_records()
                && !catalogue.details(fact).is_assigned
                && wording.translation(&Selector::Any).is_none() =>
        {
            vec![wording.named(wording.collection().statement(BLANK))]
        }
        _ => vec![wording.with_any_value()],
    };
    for (selector, text) in &catalogue.details(fact).translations {
        let is_built_in = catalogue.details(fact).related.is_some()
            && *selector == Selector::Value(Value::Uncertain);
        if matches!(selector, Selector::Value(_)) && !is_built_in && !statements.contains(text) {
            statements.push(text.clone());
        }
    }
    let question = plain(&wording.punctuate_question(&wording.question().marked));
    (
        question,
        statements
            .iter()
            .map(|text| plain(&english::sentence(&text.marked)))
            .collect(),
    )
}

/// The question that a value given under the fact's name answers.
pub(crate) fn question_for_name(catalogue: &Catalogue, fact: FactId) -> String {
    if !catalogue.is_asked_in_negative(fact) {
        return translations(catalogue, fact).0;
    }
    let wording = Wording { catalogue, fact };
    let clause = catalogue.own_negative(fact).unwrap_or_default();
    let clause = english::mid_sentence(english::without_full_stop(clause));
    let question = wording.named(format!("is it false that {clause}"));
    plain(&english::question(&question.marked))
}

impl<'a> Wording<'a> {
    /// The question, with no capital or question mark added.
    pub fn question(self) -> Text {
        match &self.catalogue.details(self.fact).prompt {
            Some(prompt) if self.is_proposition() && reads_as_statement(&prompt.marked) => {
                let (forms, negated) = self.forms_of(prompt);
                let inverts = forms.doubt != Some(english::Doubt::NoVerb) && !negated;
                Text {
                    marked: if inverts {
                        forms.question
                    } else {
                        prompt.marked.clone()
                    },
                    embedded: prompt.embedded.clone(),
                }
            }
            Some(prompt) => prompt.clone(),
            None if self.is_proposition() => self.named(match self.own_negative() {
                Some(forms) => forms.question,
                None => self.form(english::question_form),
            }),
            None if self.ty().is_list_of_records() => self.named(self.collection().question()),
            None if self.ty().kind == Kind::List => self.named(format!(
                "what {} {}, separated by semicolons",
                self.copula(),
                english::mid_sentence(self.noun_phrase())
            )),
            None => {
                let name = self.noun_phrase();
                let question = english::value_question(name, &self.catalogue.lexicon);
                self.named(question.unwrap_or_else(|| {
                    format!("what {} {}", self.copula(), english::mid_sentence(name))
                }))
            }
        }
    }

    /// An author's own final full stop is kept, as in `Enter your name.`
    pub fn punctuate_question(self, question: &str) -> String {
        let prompt = self.catalogue.details(self.fact).prompt.as_ref();
        if prompt.is_some_and(|prompt| prompt.marked.ends_with(['.', '!'])) {
            english::sentence(question)
        } else {
            english::question(question)
        }
    }

    /// The statement that the fact has `value`. Where the value goes, the fact is embedded.
    pub fn statement(self, value: &Value) -> Text {
        if let Some(text) = for_value(&self.catalogue.details(self.fact).translations, value) {
            return text.clone();
        }
        match (value, self.truth(value)) {
            (_, Some(truth)) => self.proposition(truth),
            (Value::Uncertain, _) if self.is_proposition() => {
                self.after("it is uncertain whether or not")
            }
            (Value::Uncertain, _)
                if self.ty().is_list_of_records()
                    && !self.catalogue.details(self.fact).is_assigned =>
            {
                self.named(format!("{} is uncertain", self.collection().number()))
            }
            (Value::List(list), _)
                if list.is_empty() && self.translation(&Selector::Any).is_none() =>
            {
                self.named(self.collection().statement("0"))
            }
            (Value::List(list), _)
                if list.len() == 1 && self.translation(&Selector::Any).is_none() =>
            {
                let mut text =
                    self.named(format!("{} is {BLANK}", self.collection().only_member()));
                text.embedded.push(self.fact);
                text
            }
            (Value::Integer(count), _)
                if self.ty().kind == Kind::List && self.translation(&Selector::Any).is_none() =>
            {
                self.named(self.collection().statement(&count.to_string()))
            }
            (Value::Uncertain, _) => self.named(format!(
                "{} {} uncertain",
                self.noun_phrase(),
                self.copula()
            )),
            _ => self.with_any_value(),
        }
    }

    /// The words of `lead`, followed by the fact as a topic, as in "This will help determine the fee".
    pub fn after(self, lead: &str) -> Text {
        let topic = if self.is_proposition() {
            self.affirmation()
        } else {
            self.named(self.noun_phrase().to_owned())
        };
        Text {
            marked: format!(
                "{lead} {}",
                english::mid_sentence(english::without_full_stop(&topic.marked))
            ),
            embedded: topic.embedded,
        }
    }

    pub fn is_proposition(self) -> bool {
        self.catalogue.kind(self.fact) == Kind::Boolean
            || self.catalogue.details(self.fact).is_yes_or_no
    }

    pub fn translation(self, wanted: &Selector) -> Option<&'a Text> {
        selected(&self.catalogue.details(self.fact).translations, wanted)
    }

    /// The positive of a proposition, in words that do not need its value.
    fn affirmation(self) -> Text {
        if self.catalogue.details(self.fact).translations.is_empty()
            && let Some(forms) = self.own_negative()
        {
            return self.named(forms.positive);
        }
        let yes = if self.catalogue.kind(self.fact) == Kind::Boolean {
            Value::Boolean(true)
        } else {
            Value::Text("yes".into())
        };
        Some(self.statement(&yes))
            .filter(|text| !text.embedded.contains(&self.fact))
            .unwrap_or_else(|| self.named(self.form(english::positive_form)))
    }

    fn truth(self, value: &Value) -> Option<bool> {
        match value {
            Value::Boolean(truth) => Some(*truth),
            Value::Text(text)
                if self.is_proposition() && self.translation(&Selector::Any).is_none() =>
            {
                [("yes", true), ("no", false)]
                    .into_iter()
                    .find(|(word, _)| text.eq_ignore_ascii_case(word))
                    .map(|(_, truth)| truth)
            }
            _ => None,
        }
    }

    fn proposition(self, truth: bool) -> Text {
        let Some(text) = self.translation(&Selector::Any) else {
            return self.named(self.untranslated(truth));
        };
        let is_for_false = self
            .translation(&Selector::Value(Value::Boolean(true)))
            .is_some();
        if truth || is_for_false || text.embedded.contains(&self.fact) {
            return text.clone();
        }
        // One translation for both values is the positive, and must not be said of the negative.
        Text {
            marked: self.denial_of(text),
            embedded: text.embedded.clone(),
        }
    }

    /// The statement of a proposition, made from the program's own spellings of it.
    fn untranslated(self, truth: bool) -> String {
        if let Some(forms) = self.own_negative() {
            return if truth {
                forms.negative
            } else {
                forms.positive
            };
        }
        match &self.catalogue.details(self.fact).narrow_negative {
            _ if truth => self.form(english::positive_form),
            // The program writes both "must" and "must not", so the second is what false means.
            Some(negative) => english::without_full_stop(&negative.clause).to_owned(),
            None => self.form(english::forms).negative,
        }
    }

    /// The forms of a fact that the program writes only as "must not", or the like. Their positive
    /// is that clause, which holds when the fact is false.
    fn own_negative(self) -> Option<Forms> {
        let clause = self.catalogue.own_negative(self.fact)?;
        Some(english::wrapped_forms(clause, &self.catalogue.lexicon))
    }

    /// The opposite of an author's sentence.
    fn denial_of(self, text: &Text) -> String {
        let lexicon = &self.catalogue.lexicon;
        let read = english::canonical(&text.marked, lexicon);
        match english::narrow_negative(&text.marked, &read.positive, lexicon) {
            Some(clause) if read.negated => english::wrapped_forms(&clause, lexicon).negative,
            Some(clause) => clause,
            None if read.negated => english::positive_form(&read.positive, read.verb_at, lexicon),
            None => english::forms(&read.positive, read.verb_at, lexicon).negative,
        }
    }

    fn with_any_value(self) -> Text {
        let mut text = match self.translation(&Selector::Any) {
            Some(text) if text.embedded.contains(&self.fact) => return text.clone(),
            Some(text) => text.clone(),
            None if self.is_proposition() => self.named(format!(
                "the answer to \"{}\" is",
                english::question(&self.form(english::question_form))
            )),
            None => self.named(format!("{} {}", self.noun_phrase(), self.copula())),
        };
        text.marked = format!("{} {BLANK}", text.marked.trim_end());
        text.embedded.push(self.fact);
        text
    }

    fn form<T>(self, make: fn(&str, Option<usize>, &Lexicon) -> T) -> T {
        let verb_at = self.catalogue.fact(self.fact).verb_at.map(|at| at as usize);
        make(
            self.catalogue.marked_name(self.fact),
            verb_at,
            &self.catalogue.lexicon,
        )
    }

    /// The forms of an author's sentence, and whether it is in the negative.
    fn forms_of(self, text: &Text) -> (Forms, bool) {
        let read = english::canonical(&text.marked, &self.catalogue.lexicon);
        (
            english::forms(&read.positive, read.verb_at, &self.catalogue.lexicon),
            read.negated,
        )
    }

    fn ty(self) -> Type {
        self.catalogue.format(self.fact).ty()
    }

    fn collection(self) -> Collection {
        let member = self
            .ty()
            .record_kind()
            .map(|kind| self.catalogue.description_of_kind(kind));
        let context = self.catalogue.fact(self.fact).context;
        let is_subject = |words: &str| {
            let mentions = self.catalogue.subjects.mentions(words, context, |_| true);
            mentions
                .first()
                .is_some_and(|(range, _)| range.len() == words.len())
        };
        Collection::new(self.noun_phrase(), member.unwrap_or("the item")).with_holder(is_subject)
    }

    fn noun_phrase(self) -> &'a str {
        english::without_full_stop(self.catalogue.marked_name(self.fact))
    }

    fn copula(self) -> &'static str {
        if english::is_plural(self.noun_phrase()) {
            "are"
        } else {
            "is"
        }
    }

    /// Words made from the fact's name, which keep its embedded facts in order.
    pub fn named(self, mut marked: String) -> Text {
        // The name of a rule or example does not say whose duties or situation it is about.
        let is_likeness = self.catalogue.details(self.fact).is_likeness;
        if is_likeness || self.catalogue.chain_of(self.fact).is_some() {
            let link = if is_likeness {
                " in the case of "
            } else {
                " for "
            };
            let kinds = self.catalogue.records.of_fact(self.fact);
            for (index, kind) in (kinds - self.catalogue.records.owners(kinds))
                .iter()
                .enumerate()
            {
                marked.extend([
                    if index == 0 { link } else { " and " },
                    self.catalogue.description_of_kind(kind),
                ]);
            }
        }
        Text {
            marked,
            embedded: self.catalogue.details(self.fact).embedded.clone(),
        }
    }
}

fn reads_as_statement(prompt: &str) -> bool {
    let first = prompt.split(' ').next().unwrap_or_default().to_lowercase();
    ["the", "a", "an", "you", "your", "there", "it", "this"].contains(&first.as_str())
        && !prompt.contains(['?', '.', ':', ','])
}

/// The one of an author's texts that is for this value.
pub(crate) fn for_value<'a>(texts: &'a [(Selector, Text)], value: &Value) -> Option<&'a Text> {
    texts
        .iter()
        .find(|(selector, _)| matches!(selector, Selector::Value(wanted) if wanted.same_as(value)))
        .map(|(_, text)| text)
}

/// The one of an author's texts that has this selector.
pub(crate) fn selected<'a>(texts: &'a [(Selector, Text)], wanted: &Selector) -> Option<&'a Text> {
    texts
        .iter()
        .find(|(selector, _)| selector == wanted)
        .map(|(_, text)| text)
}
