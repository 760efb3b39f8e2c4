//! The lines of verbose mode.

use crate::consult::facts::known::Known;
use crate::engine::{Slot, Trace};

pub(crate) fn describe_trace(known: Known, trace: Trace) -> String {
    let fact = |slot: Slot| known.slots().plain_name(slot);
    let rule = |rule| known.program.rule_title(rule);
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
