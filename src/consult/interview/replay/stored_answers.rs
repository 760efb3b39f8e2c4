//! The answers that the caller keeps: reading them, and handing them back.

use serde_json::{Map, Value as Json};

use crate::compile::Program;
use crate::consult::facts::goal::Goal;
use crate::consult::facts::saved::parse_saved;
use crate::consult::input::stored::StoredReader;
use crate::consult::settings::Settings;
use crate::consult::state::answers::Answers;
use crate::consult::state::load::Contents;
use crate::consult::state::run::Run;
use crate::engine::Premise;
use crate::source::abridge;

/// The answers as the caller keeps them.
#[derive(Clone, Default)]
pub(crate) struct Kept {
    /// One flat object, under the facts' full names.
    pub premises: Map<String, Json>,
    /// What the answers were about, where the premises alone do not tell.
    pub about: Map<String, Json>,
}

impl Kept {
    pub(super) fn of(run: &Run, premises: &[Premise], about: Map<String, Json>) -> Kept {
        let named = |Premise { slot, value }: &Premise| {
            (run.slots().name(*slot), run.known().exact(*slot, value))
        };
        Kept {
            premises: premises.iter().map(named).collect(),
            about,
        }
    }

    /// The answers that fit the program, all in reserve.
    pub(super) fn read(&self, run: &Run, left_out: &mut Vec<String>) -> Answers {
        let reader = StoredReader {
            suggests: false,
            ..run.stored_reader()
        };
        let (premises, _) = reader.read_facts(&self.premises, None, left_out);
        let mut answers = Answers::recall(run.known(), &premises, &self.about);
        for premise in premises {
            answers.put_in_reserve(premise);
        }
        answers
    }
}

/// A file of saved facts, as far as it fits the program.
pub(crate) struct Loaded {
    pub goal: Option<Goal>,
    pub kept: Kept,
    pub left_out: Vec<String>,
}

/// Matches a file of saved facts with the program.
/// The error is a sentence about the file.
pub(crate) fn read_saved(
    program: &Program,
    settings: Settings,
    json: &str,
) -> Result<Loaded, String> {
    let saved = parse_saved(json)?;
    let reader = Run::start(program, settings, program.0.default_goal());
    let mut left_out = Vec::new();
    let contents = Contents::read(&reader, &saved, &mut left_out)?;
    left_out.extend(contents.ambiguities);
    let mut goal = saved.goal.map(|(name, namesakes)| Goal { name, namesakes });
    if let Some(gone) = goal.take_if(|goal| goal.find(&program.0).is_none()) {
        left_out.push(format!(
            "Not loaded: the goal '{}', as there is no rule of that name.",
            abridge(&gone.name)
        ));
    }
    Ok(Loaded {
        goal,
        kept: Kept::of(&reader, &contents.premises, contents.about),
        left_out,
    })
}
