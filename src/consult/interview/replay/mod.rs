//! A consultation rebuilt from answers that the caller keeps, for a front end with no memory.
//!
//! An answer is given only when its fact is asked, and only once. So after an earlier answer has
//! changed, a later one cannot override what a rule now concludes or escape its present range, and
//! a program that forgets a fact asks for it again.

mod documents;
mod goal;
mod prompt;
mod reasons;
mod stored_answers;

use std::time::Instant;

use foldhash::HashSet;
use serde_json::{Map, Value as Json};

use crate::check::model::RuleId;
use crate::compile::Program;
use crate::consult::interview::dialogue::what_if;
use crate::consult::text::narrator::FENCE;
use crate::consult::{Collected, Collector, Consultation, Event, Preview, Settings, Status};
use crate::document::{Document, Prose};
use crate::engine::{Premise, Slot};
use documents::MadeAttachments;
pub(crate) use documents::TitledProduct;
pub(crate) use goal::Goal;
pub(crate) use prompt::Prompt;
pub(crate) use reasons::Reasons;
use stored_answers::StoredAnswers;
pub(crate) use stored_answers::read_saved;

/// An answer that has not been checked yet.
pub(crate) enum Reply<'a> {
    /// As a person typed it.
    Typed(&'a str),
    /// As saved facts hold it.
    Stored(&'a Json),
}

/// What a replay is to do besides giving stored answers.
pub(crate) enum Move<'a> {
    Resume,
    /// Answer this fact anew, and go on.
    Answer(&'a str, Reply<'a>),
    /// Stop at the question for this fact.
    Revisit(&'a str),
}

/// Bounds on a whole replay. `Settings::max_steps` bounds each part of it.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub deadline: Instant,
    pub message_bytes: usize,
    /// The most that the lengths of all lists of records may add up to.
    pub records: i64,
}

#[derive(Debug)]
pub(crate) enum Abandoned {
    OutOfTime,
    TooMuchText,
    /// The new answer is to a question that these answers do not lead to.
    NotAsked,
}

pub(crate) struct Replay {
    consultation: Consultation,
    reserve: StoredAnswers,
    collector: Collector,
    made: MadeAttachments,
    budget: Budget,
    /// What has been said since the new answer, or without one since the last. Values are fenced.
    messages: Vec<String>,
    /// Why the new answer was not taken.
    pub refusal: Option<String>,
    /// A sentence for each premise that does not fit the program.
    pub left_out: Vec<String>,
}

impl Replay {
    pub fn run(
        program: &Program,
        settings: Settings,
        goal: RuleId,
        premises: &Map<String, Json>,
        next: &Move,
        budget: Budget,
    ) -> Result<Replay, Abandoned> {
        let mut consultation = Consultation::start(program, settings, goal);
        consultation.fence = FENCE;
        let mut left_out = Vec::new();
        let mut replay = Replay {
            reserve: StoredAnswers::read(&consultation, premises, &mut left_out),
            consultation,
            collector: Collector::default(),
            made: MadeAttachments::default(),
            budget,
            messages: Vec::new(),
            refusal: None,
            left_out,
        };
        replay.collect(false)?;
        match next {
            Move::Resume => replay.advance(None, false)?,
            Move::Revisit(name) => replay.advance(replay.find(name), false)?,
            Move::Answer(name, reply) => {
                replay.advance(replay.find(name), false)?;
                match replay.check(name, reply)? {
                    Ok(premise) => {
                        replay.reserve.supersede(&replay.consultation, &premise);
                        replay.consultation.accept(premise);
                        replay.collect(false)?;
                        replay.advance(None, true)?;
                    }
                    Err(refusal) => replay.refusal = Some(refusal),
                }
            }
        }
        Ok(replay)
    }

    pub fn consultation(&self) -> &Consultation {
        &self.consultation
    }

    /// The texts of `SAY` and `EXPLAIN` that are news.
    pub fn messages(&self) -> impl Iterator<Item = Document> {
        self.messages.iter().map(|text| unfenced(text))
    }

    /// What an answer to the present question would lead to at once, or why it would be refused.
    pub fn preview(
        &self,
        name: &str,
        reply: &Reply,
    ) -> Result<Result<(Preview, Event), String>, Abandoned> {
        Ok(self.check(name, reply)?.map(|premise| {
            let preview = self.consultation.preview(premise);
            (preview.clone(), what_if(preview))
        }))
    }

    fn find(&self, name: &str) -> Option<Slot> {
        let named = self.consultation.slots().find(name, false).ok()?;
        Some(named.slot)
    }

    fn check(&self, name: &str, reply: &Reply) -> Result<Result<Premise, String>, Abandoned> {
        let asked = self.consultation.asked();
        let slot = self.find(name).filter(|&slot| asked == Some(slot));
        Ok(self.read_reply(slot.ok_or(Abandoned::NotAsked)?, name, reply))
    }

    /// Gives stored answers for as long as they are asked for and allowed, or until `stop` is asked.
    fn advance(&mut self, stop: Option<Slot>, keeps_messages: bool) -> Result<(), Abandoned> {
        while let Some(slot) = self.consultation.asked().filter(|&slot| Some(slot) != stop) {
            if Instant::now() > self.budget.deadline {
                return Err(Abandoned::OutOfTime);
            }
            let stored = self.reserve.get(slot);
            let Some(Ok(premise)) = stored.map(|value| self.allow(slot, value.clone())) else {
                break;
            };
            self.reserve.spend(slot);
            self.consultation.accept(premise);
            self.collect(keeps_messages)?;
        }
        Ok(())
    }

    /// Takes in all that has come of the last answer.
    fn collect(&mut self, keeps_messages: bool) -> Result<(), Abandoned> {
        let mut deliveries = self.collector.collect(&mut self.consultation);
        if self.consultation.explanation().is_some() {
            // That one belongs to the question.
            deliveries.pop();
        }
        self.made.tidy(&self.consultation);
        let mut said = Vec::new();
        for delivery in deliveries {
            match delivery {
                Collected::Message(Event::Explanation(text)) => said.push(text),
                Collected::Message(Event::Error(complaint)) => self.made.add_failure(&complaint),
                Collected::Message(_) => {}
                Collected::Attachment(offer, product) => self.made.add(offer, product),
            }
        }
        // `SAY` repeats on each pass, which a page that shows several passes at once must not.
        let repeated: HashSet<&String> = said.iter().collect();
        let goes_on = keeps_messages && self.consultation.status() != Status::Exited;
        self.messages
            .retain(|text| goes_on && !repeated.contains(text));
        self.messages.extend(said);
        if self.messages.iter().map(String::len).sum::<usize>() > self.budget.message_bytes {
            return Err(Abandoned::TooMuchText);
        }
        Ok(())
    }
}

/// Markdown in which what lies between two fences is a value, and never markup.
fn unfenced(text: &str) -> Document {
    let mut prose = Prose::default();
    for (index, part) in text.split(FENCE).enumerate() {
        if index % 2 == 0 {
            prose.authored(part);
        } else {
            prose.literal(part);
        }
    }
    Document::of(prose)
}
