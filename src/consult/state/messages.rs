//! What is said between questions: verbose lines, explanations and `SAY`.

use foldhash::HashSet;

use super::run::Run;
use crate::check::model::Selector;
use crate::consult::event::Event;
use crate::consult::facts::changes::ChangeTracker;
use crate::consult::text::narrator::Narrator;
use crate::consult::text::trace::describe_trace;
use crate::consult::text::wording::{for_value, selected};
use crate::engine::Source;

/// What is still to be said, and what has been said and must not be said again.
#[derive(Clone, Debug, Default)]
pub(crate) struct Messages {
    /// Messages that were taken from a machine when it was set aside, and not yet handed over.
    pub held: Vec<Event>,
    /// Sentences about loaded facts. Unlike `held`, they outlast a change of goal.
    pub warnings: Vec<String>,
    /// The values whose explanations have been given.
    pub explained: ChangeTracker,
    /// What goes on each side of a value in `EXPLAIN`, `INFO` and `SAY` text.
    pub fence: &'static str,
}

impl Messages {
    /// For text that may be rendered, where an answer must not be taken for markup.
    pub fn markdown_narrator<'a>(&self, run: &'a Run) -> Narrator<'a> {
        Narrator {
            fence: self.fence,
            ..run.narrator()
        }
    }

    /// What there has been to say since this was last called: verbose events, explanations of new
    /// values, and `SAY` messages.
    pub fn take(&mut self, run: &mut Run) -> Vec<Event> {
        let traces = run.machine.output.take_traces();
        let mut events: Vec<Event> = self.warnings.drain(..).map(Event::Warning).collect();
        events.append(&mut self.held);
        events.extend(traces.into_iter().map(|(level, trace)| Event::Verbose {
            level,
            text: describe_trace(run.known(), trace),
        }));
        events.extend(
            self.new_explanations(run)
                .into_iter()
                .map(Event::Explanation),
        );
        let said = run.machine.output.take_messages();
        events.extend(said.iter().map(|text| {
            Event::Explanation(self.markdown_narrator(run).text(&run.compiled().code, text))
        }));
        events
    }

    /// Holds what several passes of the goal have said, to be handed over at once. `SAY` repeats on
    /// each pass, so only the last pass to say a thing keeps it.
    pub fn hold_passes(&mut self, passes: Vec<Vec<Event>>) {
        let mut said_later = HashSet::<String>::default();
        let mut kept = Vec::new();
        for mut pass in passes.into_iter().rev() {
            pass.retain(|it| !matches!(it, Event::Explanation(text) if said_later.contains(text)));
            for event in &pass {
                if let Event::Explanation(text) = event {
                    said_later.insert(text.clone());
                }
            }
            kept.push(pass);
        }
        self.held = kept.into_iter().rev().flatten().collect();
    }

    /// The `EXPLAIN` text to show before the present question, in Markdown.
    pub fn before_question(&self, run: &Run) -> Option<String> {
        let slot = run.asked()?;
        let explanations = &run.compiled().catalogue.details(slot.fact).explanations;
        selected(explanations, &Selector::Any)
            .map(|text| self.markdown_narrator(run).passage(slot.scope, text))
    }

    /// The explanations of values that have not been explained yet. If a fact has no explanation
    /// for its value, a conclusion gets the fact's general one. An answer does not, since the general
    /// one was shown before its question.
    pub fn new_explanations(&mut self, run: &Run) -> Vec<String> {
        let (program, store) = (&run.program.0, &run.machine.store);
        let new = self.explained.take_new(store, &program.explained_facts);
        let texts = new
            .into_iter()
            .map(|entry| store.entry(entry))
            .filter_map(|entry| {
                let explanations = &program.catalogue.details(entry.slot.fact).explanations;
                let text = match for_value(explanations, &entry.value) {
                    None if entry.source != Source::Premise => {
                        selected(explanations, &Selector::Any)
                    }
                    specific => specific,
                };
                Some((entry.slot.scope, text?))
            });
        texts
            .map(|(scope, text)| self.markdown_narrator(run).passage(scope, text))
            .collect()
    }
}
