//! Listing, forgetting, copying, saving and loading facts.

use std::ffi::{c_char, c_int};
use std::path::Path;
use std::ptr::null_mut;

use serde_json::{Map, Value as Json};

use super::boundary::{Result, count, guard};
use super::constants::{CONTEXT, MessageType, copy};
use super::pointers::{Out, Stream, Text, deliver};
use super::returned_strings::return_string;
use super::session::{Session, library};
use crate::check::model::FactId;
use crate::consult::may_replace;
use crate::source::{Disk, Files, describe_io_error, read_text};
use crate::value::Kind;

#[unsafe(no_mangle)]
extern "C" fn ys_premises_count() -> c_int {
    guard(-1, || {
        count(library().session()?.consultation.premise_facts().count())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_fact(number: c_int, premises: c_int) -> *mut c_char {
    guard(null_mut(), || {
        let mut library = library();
        let session = library.session()?;
        let (program, consultation) = (&session.program.0, &session.consultation);
        let index = usize::try_from(number).unwrap_or(0).checked_sub(1);
        let (found, noun) = if number == 0 {
            (
                session
                    .asking()?
                    .asked_slot()
                    .zip(consultation.asked_fact()),
                "fact",
            )
        } else if premises & !CONTEXT == 0 {
            let mut all = consultation
                .concluded_facts()
                .zip(consultation.conclusions());
            (index.and_then(|index| all.nth(index)), "conclusion")
        } else {
            let mut all = consultation.premise_facts().zip(consultation.premises());
            (index.and_then(|index| all.nth(index)), "premise")
        };
        let (slot, text) = found.ok_or_else(|| format!("There is no {noun} {number}."))?;
        let text = match premises & CONTEXT {
            0 => text,
            _ => program.qualified(program.catalogue.fact(slot.fact).context, &text),
        };
        return_string("ys_get_fact", Some(text))
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_forget(number: c_int) -> c_int {
    guard(-1, || {
        let mut library = library();
        let session = library.session_to_change()?;
        if number == -1 {
            session.consultation = session.consultation.another_problem();
        } else if !session
            .consultation
            .forget(usize::try_from(number).unwrap_or(0))
        {
            return Err(format!("There is no premise {number}.").into());
        }
        session.note_rebuild();
        Ok(0)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_save_facts(filename: Text) -> c_int {
    guard(-1, || {
        let name = filename.required("filename")?;
        let saved = library().session()?.consultation.save();
        if !may_replace(&Disk, Path::new(&name)) {
            return Err(format!(
                "{name} holds something other than saved answers, so it was left alone."
            )
            .into());
        }
        write_file(&name, saved.as_bytes()).map(|()| 0)
    })
}

pub(super) fn write_file(name: &str, content: &[u8]) -> Result<()> {
    let written = Disk.write(Path::new(name), content);
    Ok(written.map_err(|error| format!("Can't write {name}: {}.", describe_io_error(&error)))?)
}

#[unsafe(no_mangle)]
extern "C" fn ys_load_facts(filename: Text) -> c_int {
    guard(-1, || {
        let (name, mut library) = (filename.required("filename")?, library());
        let session = library.session_to_change()?;
        let loaded = session
            .consultation
            .load(&read_text(&Disk, Path::new(&name))?);
        let left_out = loaded.map_err(|rejection| format!("{name}: {rejection}"))?;
        session.has_goal = true;
        session.note_rebuild();
        for complaint in &left_out {
            session.messages.say(MessageType::Error, complaint.clone());
        }
        count(left_out.len())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_copy_facts(stream: Stream, mem: Out<*mut c_char>, flags: c_int) -> c_int {
    mem.set(null_mut());
    guard(-1, || {
        if flags & !copy::EVERY_FLAG != 0 {
            return Err(format!("{flags} is not a set of YS_FACTS_ flags.").into());
        }
        let text = Listing {
            session: library().session()?,
            flags,
        }
        .text()?;
        deliver(&text, stream, mem).map(|_| 0)
    })
}

struct Listing<'a> {
    session: &'a Session,
    flags: c_int,
}

impl Listing<'_> {
    fn has(&self, flag: c_int) -> bool {
        self.flags & flag != 0
    }

    fn text(&self) -> Result<String> {
        let consultation = &self.session.consultation;
        let goal = self.has(copy::INCL_GOAL).then(|| {
            if self.has(copy::EXCL_CONTEXT) {
                consultation.goal()
            } else {
                self.session.program.0.full_title(consultation.goal_rule())
            }
        });
        let facts = self.renamed(consultation.stored_facts(self.has(copy::ALL)))?;
        Ok(match goal {
            _ if !self.has(copy::JSON) => self.lines(goal, &facts),
            Some(goal) => format!(
                "{:#}\n",
                serde_json::json!({ "goal": goal, "facts": facts })
            ),
            None => format!("{:#}\n", Json::Object(facts)),
        })
    }

    /// The facts that the flags keep, under the names that they ask for, however deep in instances.
    fn renamed(&self, facts: Map<String, Json>) -> Result<Map<String, Json>> {
        let (slots, mut renamed) = (self.session.consultation.slots(), Map::new());
        for (key, mut value) in facts {
            let mut holds_facts = false;
            let items = match &mut value {
                Json::Array(items) => items.as_mut_slice(),
                other => std::slice::from_mut(other),
            };
            for instance in items.iter_mut().filter_map(Json::as_object_mut) {
                *instance = self.renamed(std::mem::take(instance))?;
                holds_facts |= !instance.is_empty();
            }
            // A fact about two instances has them after its name.
            let found = match (slots.program.find_fact(&key), slots.find(&key, false)) {
                (_, Ok(flat)) => Some((flat.slot.fact, slots.suffix(flat.slot.scope))),
                (Ok(named), _) => Some((named.fact, String::new())),
                _ => None,
            };
            let name = match found {
                Some((fact, _)) if !holds_facts && self.leaves_out(fact) => continue,
                Some((fact, instances)) => self.name(fact) + &instances,
                None => key,
            };
            if renamed.insert(name.clone(), value).is_some() {
                return Err(
                    format!("With these flags, two facts are both called '{name}'.").into(),
                );
            }
        }
        Ok(renamed)
    }

    fn leaves_out(&self, fact: FactId) -> bool {
        let catalogue = &self.session.program.0.catalogue;
        let is_boolean = catalogue.kind(fact) == Kind::Boolean;
        catalogue.details(fact).alias.is_none()
            && (self.has(copy::ALIASES_ONLY) || (self.has(copy::NON_BOOLEAN) && is_boolean))
    }

    fn name(&self, fact: FactId) -> String {
        let program = &self.session.program.0;
        let name = match &program.catalogue.details(fact).alias {
            Some(alias) if self.has(copy::ALIASES | copy::ALIASES_ONLY) => alias.clone(),
            _ if self.has(copy::EXCL_CONTEXT) => program.catalogue.fact_name(fact),
            _ => program.qualified_fact_name(fact),
        };
        if self.has(copy::UNDERSCORE) {
            name.replace(' ', "_")
        } else {
            name
        }
    }

    fn lines(&self, goal: Option<String>, facts: &Map<String, Json>) -> String {
        let line = |label: &str, text: &str| {
            let label = if self.has(copy::IDENTIFY) { label } else { "" };
            format!(
                "{label}{}\n",
                text.replace('\\', "\\\\").replace('\n', "\\n")
            )
        };
        let pairs = facts.iter().map(|(name, value)| {
            let value = match value {
                Json::Null => "uncertain".to_owned(),
                Json::String(text) => text.clone(),
                other => other.to_string(),
            };
            line("FACT ", name) + &line("VALUE ", &value)
        });
        goal.iter()
            .map(|goal| line("GOAL ", goal))
            .chain(pairs)
            .collect()
    }
}
