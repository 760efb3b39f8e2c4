//! Warns of a heading that a reader would take for a duty or a ban that the program does not state.
//!
//! "Must sublet" and "must not sublet" name one fact, each as the other's opposite. Where the
//! program writes only one of them, the other means no more than that the first does not hold.

use crate::check::model::FactId;
use crate::compile::Compiled;
use crate::consult::caseload::{Caseload, NamedSlot};
use crate::english;
use crate::source::abridge;
use crate::syntax::wording::plain;

/// The warning, if any, for an input heading that names `named`.
pub(super) fn misleading_input(
    program: &Compiled,
    heading: &str,
    named: NamedSlot,
) -> Option<String> {
    let (catalogue, fact) = (&program.catalogue, named.slot.fact);
    let own = if named.negated {
        let verb_at = catalogue.fact(fact).verb_at.map(|at| at as usize);
        let (name, lexicon) = (catalogue.marked_name(fact), &catalogue.lexicon);
        let is_misleading = catalogue.details(fact).narrow_negative.is_none()
            && english::narrow_negative(&heading.replace('_', " "), name, lexicon).is_some()
            && !english::is_bare_permission(name, verb_at, lexicon);
        is_misleading.then(|| catalogue.fact_name(fact))?
    } else if catalogue.details(fact).alias.as_deref() == Some(heading) {
        return None;
    } else {
        only_negative(program, fact)?
    };
    Some(format!(
        "{}; use that as the heading, with the opposite values",
        meaning(heading, &own)
    ))
}

/// A warning for each output that is headed by a positive which the program never writes.
pub(super) fn misleading_outputs(caseload: &Caseload) -> impl Iterator<Item = String> {
    caseload.outputs().iter().filter_map(|&output| {
        if caseload.shows_negative(output.fact) {
            return None;
        }
        let own = only_negative(caseload.program(), output.fact)?;
        let meaning = meaning(&caseload.output_name(output), &own);
        Some(format!(
            "{meaning}; give that to --show for a column in the program's words"
        ))
    })
}

fn only_negative(program: &Compiled, fact: FactId) -> Option<String> {
    program.catalogue.own_negative(fact).map(plain)
}

fn meaning(heading: &str, own: &str) -> String {
    let (heading, own) = (abridge(heading), abridge(own));
    format!("yes under '{heading}' means only that it is not the case that '{own}'")
}
