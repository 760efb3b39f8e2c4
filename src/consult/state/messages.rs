//! What is said between questions: verbose lines, explanations and `SAY`.

use crate::check::model::Selector;
use crate::consult::text::wording::{for_value, selected};
use crate::consult::{Consultation, Event};
use crate::engine::{Slot, Source, Trace};

impl Consultation {
    /// What there has been to say since this was last called: verbose events, explanations of new
    /// values, and `SAY` messages.
    pub fn take_messages(&mut self) -> Vec<Event> {
        let traces = self.machine.output.take_traces();
        let mut events = std::mem::take(&mut self.held_messages);
        events.extend(traces.into_iter().map(|(level, trace)| Event::Verbose {
            level,
            text: self.describe(trace),
        }));
        events.extend(self.new_explanations().into_iter().map(Event::Explanation));
        let said = self.machine.output.take_messages();
        events.extend(said.iter().map(|utterance| {
            Event::Explanation(
                self.markdown_narrator()
                    .utterance(&self.compiled().code, utterance),
            )
        }));
        events
    }

    /// The `EXPLAIN` text to show before the present question, in Markdown.
    pub fn explanation(&self) -> Option<String> {
        let slot = self.asked()?;
        let explanations = &self.compiled().catalogue.details(slot.fact).explanations;
        selected(explanations, &Selector::Any)
            .map(|text| self.markdown_narrator().passage(slot.scope, text))
    }

    /// The explanations of values that have not been explained yet. A conclusion with none for its
    /// value has the general one, which a premise had before its question.
    pub(crate) fn new_explanations(&mut self) -> Vec<String> {
        let (program, store) = (&self.program.0, &self.machine.store);
        let new = self.explained.news(store, &program.explained_facts);
        let texts = new
            .into_iter()
            .map(|entry| store.entry(entry))
            .filter_map(|entry| {
                let explanations = &program.catalogue.details(entry.slot.fact).explanations;
                for_value(explanations, &entry.value)
                    .or(selected(explanations, &Selector::Any)
                        .filter(|_| entry.source != Source::Premise))
                    .map(|text| (entry.slot.scope, text))
            });
        texts
            .map(|(scope, text)| self.markdown_narrator().passage(scope, text))
            .collect()
    }

    fn describe(&self, trace: Trace) -> String {
        let fact = |slot: Slot| self.slots().plain_name(slot);
        let rule = |rule| self.compiled().rule_title(rule);
        match trace {
            Trace::BackwardChaining(id) => format!("BACKWARD-CHAINING FOR {}", fact(id)),
            Trace::Blocked(id) => format!("BLOCKED {}", rule(id)),
            Trace::Calling(id) => format!("CALLING {}", rule(id)),
            Trace::Changed(id) => format!("CHANGED VALUE FOR {}", fact(id)),
            Trace::Determined(id) => format!("DETERMINED VALUE FOR {}", fact(id)),
            Trace::Determining(id) => format!("DETERMINING {}", fact(id)),
            Trace::Firing(id) => format!("FIRING {}", rule(id)),
            Trace::Forgot(id) => format!("FORGOT {}", fact(id)),
            Trace::ForwardChaining(id) => format!("FORWARD-CHAINING FOR {}", fact(id)),
            Trace::Score(id, score) => {
                format!("EXAMPLE RETURNED SCORE OF {score:.3} FOR {}", rule(id))
            }
            Trace::Variance(id, variance) => {
                format!(
                    "EFACT RETURNED VARIANCE OF {variance:.3} FOR {}",
                    fact(Slot::shared(id))
                )
            }
        }
    }
}
