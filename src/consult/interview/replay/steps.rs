//! Runs a replay: gives each stored answer when it is asked for, then the new answer, then the
//! rest.

use foldhash::HashSet;

use super::documents::{MadeAttachments, TitledProduct};
use super::form::{FormReader, Reply};
use super::prompt::{Prompt, prompt, unfenced};
use super::stored_answers::Kept;
use crate::check::model::RuleId;
use crate::compile::Program;
use crate::consult::attachments::product::add_doubts;
use crate::consult::consultation::Consultation;
use crate::consult::event::Event;
use crate::consult::interview::collector::{Collected, Collector};
use crate::consult::preview::Preview;
use crate::consult::settings::Settings;
use crate::consult::state::answers::Answers;
use crate::consult::status::Status;
use crate::consult::text::explanations::statements;
use crate::consult::text::report::NO_CONCLUSIONS;
use crate::document::Document;
use crate::engine::{Premise, Slot};

/// What a replay is to do besides giving stored answers.
pub(crate) enum Move<'a> {
    Resume,
    /// Answer this fact anew, and go on.
    Answer(&'a str, Reply<'a>),
    /// Stop at the question for this fact.
    Revisit(&'a str),
}

/// Bounds on a whole replay. `Settings` bounds its time, and the steps in each part of it.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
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
        kept: &Kept,
        next: &Move,
        budget: Budget,
    ) -> Result<Replay, Abandoned> {
        let mut consultation = Consultation::start(program, settings, goal);
        consultation.fence_values();
        let mut left_out = Vec::new();
        consultation.step_through(kept.read(consultation.run(), &mut left_out));
        let mut replay = Replay {
            consultation,
            collector: Collector::default(),
            made: MadeAttachments::default(),
            budget,
            messages: Vec::new(),
            refusal: None,
            left_out,
        };
        replay.collect(OldMessages::Drop)?;
        match next {
            Move::Resume => replay.advance(None, OldMessages::Drop)?,
            Move::Revisit(name) => replay.advance(replay.find(name), OldMessages::Drop)?,
            Move::Answer(name, reply) => {
                replay.advance(replay.find(name), OldMessages::Drop)?;
                match replay.check(name, reply)? {
                    Ok(premise) => {
                        replay.consultation.accept(premise);
                        replay.collect(OldMessages::Drop)?;
                        replay.advance(None, OldMessages::Keep)?;
                    }
                    Err(refusal) => replay.refusal = Some(refusal),
                }
            }
        }
        // A page lists the answers in the order asked, and so does a file that it saves.
        let in_force = replay.consultation.known().all_premises();
        let all = in_force.into_iter().chain(replay.answers().reserved());
        replay.consultation.renumber(all.map(|it| it.slot));
        Ok(replay)
    }

    pub fn consultation(&self) -> &Consultation {
        &self.consultation
    }

    /// The texts of `SAY` and `EXPLAIN` that the person has not seen yet.
    pub fn messages(&self) -> impl Iterator<Item = Document> {
        self.messages.iter().map(|text| unfenced(text))
    }

    /// What an answer to the present question would lead to at once, or why it would be refused.
    pub fn preview(
        &self,
        name: &str,
        reply: &Reply,
    ) -> Result<Result<(Preview, Event), String>, Abandoned> {
        let outcome = self.check(name, reply)?.map(|premise| {
            let preview = self.consultation.preview(premise);
            (preview.clone(), preview.into_event())
        });
        self.check_time()?;
        Ok(outcome)
    }

    pub fn prompt(&self) -> Option<Prompt> {
        prompt(&self.consultation, &self.form())
    }

    /// The goal's results once it has finished, and then the attachments.
    pub fn documents(&self) -> Vec<TitledProduct> {
        self.made.with_results(self.consultation.run())
    }

    /// Puts the goal's doubts after its report or document in `events`.
    pub fn add_doubts(&self, events: &mut Vec<Event>) {
        add_doubts(self.consultation.run(), events);
    }

    /// A sentence for each attachment that could not be made.
    pub fn failures(&self) -> impl Iterator<Item = &String> {
        self.made.failures()
    }

    /// What a finished consultation says when it has nothing else to show.
    pub fn no_conclusions() -> Event {
        Event::Report(NO_CONCLUSIONS.to_owned())
    }

    /// What the caller is to keep: the answers in force, in order, and then those in reserve.
    pub fn kept(&self) -> Kept {
        let run = self.consultation.run();
        let mut premises = run.known().all_premises();
        premises.extend(self.reserve());
        Kept::of(run, &premises, self.answers().about(run.known(), &premises))
    }

    /// The facts whose answers have played no part.
    pub fn unused(&self) -> impl Iterator<Item = String> {
        let slots = self.consultation.slots();
        self.reserve().map(move |answer| slots.name(answer.slot))
    }

    /// The facts whose stored answers differ from what the rules have concluded.
    pub fn overruled(&self) -> impl Iterator<Item = String> {
        let known = self.consultation.known();
        let differs = move |answer: &Premise| {
            let concluded = known.store.value(answer.slot);
            concluded.is_some_and(|value| !value.same_as(&answer.value))
        };
        let answers = self.reserve().filter(differs);
        answers.map(move |answer| known.slots().plain_name(answer.slot))
    }

    /// The name of the fact, and a sentence, for each answer in force.
    pub fn answered(&self) -> Vec<(String, String)> {
        let known = self.consultation.known();
        let name = |entry| known.slots().name_as_asked(known.store.entry(entry).slot);
        let names = known.listed_premises().map(name);
        names
            .zip(statements(known, known.listed_premises()))
            .collect()
    }

    fn answers(&self) -> &Answers {
        &self.consultation.progress().answers
    }

    /// The answers in reserve. One whose topic has changed is left out, since a client that sent back
    /// the premises alone would make it an answer about the new topic.
    fn reserve(&self) -> impl Iterator<Item = Premise> {
        let (known, answers) = (self.consultation.known(), self.answers());
        let reserved = answers.reserved().into_iter();
        reserved.filter(move |answer| answers.earlier(known, answer.slot).is_some())
    }

    fn check_time(&self) -> Result<(), Abandoned> {
        let limit = &self.consultation.run().settings.time_limit;
        if limit.as_ref().is_some_and(|limit| limit.0()) {
            return Err(Abandoned::OutOfTime);
        }
        Ok(())
    }

    fn form(&self) -> FormReader<'_> {
        FormReader {
            run: self.consultation.run(),
            most_records: self.budget.records,
        }
    }

    fn find(&self, name: &str) -> Option<Slot> {
        let named = self.consultation.slots().find(name, false).ok()?;
        Some(named.slot)
    }

    fn check(&self, name: &str, reply: &Reply) -> Result<Result<Premise, String>, Abandoned> {
        let asked = self.consultation.run().asked();
        let slot = self.find(name).filter(|&slot| asked == Some(slot));
        Ok(self
            .form()
            .read_reply(slot.ok_or(Abandoned::NotAsked)?, name, reply))
    }

    /// Gives stored answers for as long as they are asked for and allowed, or until `stop` is asked.
    fn advance(&mut self, stop: Option<Slot>, old: OldMessages) -> Result<(), Abandoned> {
        while let Some(Premise { slot, value }) = self.consultation.progress().reserved_answer()
            && Some(slot) != stop
            && let Ok(premise) = self.form().allow(slot, value)
        {
            self.consultation.step(premise);
            self.collect(old)?;
        }
        Ok(())
    }

    /// Takes in all that has come of the last answer.
    fn collect(&mut self, old: OldMessages) -> Result<(), Abandoned> {
        let mut collected = self.collector.collect(&mut self.consultation);
        self.check_time()?;
        if self.consultation.explanation().is_some() {
            // The last message is the question's own explanation, which the prompt carries.
            collected.pop();
        }
        self.made.drop_outdated(&self.consultation);
        let mut said = Vec::new();
        for item in collected {
            match item {
                Collected::Message(Event::Explanation(text)) => said.push(text),
                Collected::NotMade(offer, cause) => self.made.add_failure(offer, cause),
                Collected::Message(_) => {}
                Collected::Attachment(offer, product) => self.made.add(offer, product),
            }
        }
        // `SAY` repeats on each pass, which a page that shows several passes at once must not.
        let repeated: HashSet<&String> = said.iter().collect();
        let goes_on = old == OldMessages::Keep && self.consultation.status() != Status::Exited;
        self.messages
            .retain(|text| goes_on && !repeated.contains(text));
        self.messages.extend(said);
        if self.messages.iter().map(String::len).sum::<usize>() > self.budget.message_bytes {
            return Err(Abandoned::TooMuchText);
        }
        Ok(())
    }
}

/// What becomes of the messages so far when another answer is given.
#[derive(Clone, Copy, PartialEq)]
enum OldMessages {
    /// The person saw them on an earlier page.
    Drop,
    Keep,
}
