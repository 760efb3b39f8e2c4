//! Keeps the place of a long rule between silent firings.
//!
//! A rule with a thousand conditions is fired silently after each answer that it reads. Running it from
//! the top each time would take quadratic time. So long as facts are only added, the instructions that
//! have run would give the same results again, so the rule goes on from a bookmark. A bookmark only ever
//! passes instructions that have no effect, and the real firing starts at the first that may have one.

use foldhash::HashMap;

use super::frames::Activation;
use super::interpreter::{self, Flow, Observer, Request};
use super::operands::{Height, Operands};
use crate::compile::bytecode::{Address, Effect, Op, RoutineId};
use crate::engine::{Environment, Machine, Mark, Scope, Slot, Store};

/// A rule with fewer instructions is quicker to run again from the top.
const LONG: usize = 48;

pub(in crate::engine) type Bookmarks = HashMap<RoutineId, Bookmark>;

#[derive(Clone, Debug)]
pub(in crate::engine) struct Bookmark {
    /// The bookmark holds for as long as the store has only gained facts since this mark.
    taken: Mark,
    address: Address,
    operands: Operands,
    statement: StatementStart,
}

/// The start of the latest statement that has been reached: an address at which there were no operands.
#[derive(Clone, Copy, Debug)]
struct StatementStart(Address);

/// Where a silent firing may start, with the same result as from the top.
#[inline]
pub(in crate::engine) fn first_useful_address(
    machine: &mut Machine,
    env: Environment,
    root: &Activation,
) -> Address {
    // Verbose mode takes no short cuts, so that tests can compare the two.
    if machine.output.verbose
        || root.scope != Scope::SHARED
        || env.program.code.ops_of(root.routine).len() < LONG
    {
        return root.address;
    }
    advance_bookmark(machine, env, root)
}

/// Returns the instruction at which the firing will stop for want of a fact, or else the start of the
/// first statement that may have an effect.
#[inline(never)]
fn advance_bookmark(machine: &mut Machine, env: Environment, root: &Activation) -> Address {
    let kept = machine.bookmarks.remove(&root.routine);
    let mut bookmark = kept
        .filter(|bookmark| machine.store.added_since(bookmark.taken).is_some())
        .unwrap_or_else(|| Bookmark {
            taken: machine.store.mark(),
            address: root.address,
            operands: Operands::default(),
            statement: StatementStart(root.address),
        });
    let mut running = Activation {
        address: bookmark.address,
        operands: Height::default(),
        ..*root
    };
    std::mem::swap(&mut machine.operands, &mut bookmark.operands);
    let paused = interpreter::run(machine, env, &mut running, &mut bookmark.statement);
    std::mem::swap(&mut machine.operands, &mut bookmark.operands);
    bookmark.address = running.address;
    let start = match paused {
        Ok(Request::Need(_)) => bookmark.address,
        _ => bookmark.statement.0,
    };
    machine.bookmarks.insert(root.routine, bookmark);
    start
}

impl Observer for StatementStart {
    fn before(
        &mut self,
        store: &Store,
        operands: &mut Operands,
        address: Address,
        op: Op,
    ) -> Option<Flow> {
        if operands.is_empty() {
            self.0 = address;
        }
        let latest = |fact| store.latest(Slot::shared(fact));
        // Assigning a fact the value that it already has, for reasons that still hold, has no effect.
        if let Op::Assign(fact) = op
            && let Some(entry) = latest(fact)
            && store.entry(entry).value == *operands.top()
            && !store.is_outdated(entry)
        {
            operands.drop_last(1);
            return Some(Flow::Next);
        }
        // Adding a fact would change what `UNKNOWN` gives.
        let may_change = matches!(op, Op::Unknown(fact) if latest(fact).is_none());
        if may_change || op.effect() != Effect::Computes {
            return Some(Flow::Pause(Request::Interrupted));
        }
        None
    }
}
