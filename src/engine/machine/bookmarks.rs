//! Keeps the place of a long rule between silent firings.
//!
//! Such a rule is fired after each answer that it reads, and reading it from the top each time would
//! take quadratic time. While facts are only added, the part that has been read would read the same.

use foldhash::HashMap;

use crate::compile::bytecode::{Address, Op, RoutineId};
use crate::engine::machine::frames::Activation;
use crate::engine::machine::interpreter::Flow;
use crate::engine::machine::operands::{Height, Operands};
use crate::engine::{Machine, Mark, Scope, Slot, World};

/// A rule with fewer instructions is quicker to read again.
const LONG: usize = 48;

pub(in crate::engine) type Bookmarks = HashMap<RoutineId, Bookmark>;

/// How far a rule can be read without its having any effect.
#[derive(Clone, Debug)]
pub(in crate::engine) struct Bookmark {
    taken: Mark,
    address: Address,
    operands: Operands,
    /// The last address so far at which there were no operands.
    statement: Address,
}

impl Machine {
    /// Where a silent firing may start, with the same result as from the top.
    pub(in crate::engine) fn first_useful_address(
        &mut self,
        world: World,
        root: Activation,
    ) -> Address {
        // Verbose mode takes no short cuts, so that tests can compare the two.
        if self.output.verbose
            || root.scope != Scope::SHARED
            || world.program.code.ops_of(root.routine).len() < LONG
        {
            return root.address;
        }
        let kept = self.bookmarks.remove(&root.routine);
        let mut bookmark = kept
            .filter(|bookmark| self.store.added_since(bookmark.taken).is_some())
            .unwrap_or_else(|| Bookmark {
                taken: self.store.mark(),
                address: root.address,
                operands: Operands::default(),
                statement: root.address,
            });
        std::mem::swap(&mut self.operands, &mut bookmark.operands);
        let address = self.read_on(world, root, &mut bookmark);
        std::mem::swap(&mut self.operands, &mut bookmark.operands);
        self.bookmarks.insert(root.routine, bookmark);
        address
    }

    /// Moves the bookmark on. Returns the instruction at which the firing will stop for want of a
    /// fact, or else the start of the first statement that may do something.
    fn read_on(&mut self, world: World, root: Activation, bookmark: &mut Bookmark) -> Address {
        let running = Activation {
            operands: Height::default(),
            ..root
        };
        loop {
            self.steps += 1;
            if self.operands.is_empty() {
                bookmark.statement = bookmark.address;
            }
            let flow = match world.program.code.ops[bookmark.address as usize] {
                Op::Assign(fact)
                    if self.store.latest(Slot::shared(fact)).is_some_and(|entry| {
                        self.store.entry(entry).value == *self.operands.top()
                            && !self.store.is_outdated(entry)
                    }) =>
                {
                    self.operands.drop_last(1);
                    Ok(Flow::Next)
                }
                Op::Unknown(fact) if self.store.latest(Slot::shared(fact)).is_none() => {
                    Ok(Flow::Control)
                }
                Op::LoopStart
                | Op::Say(_)
                | Op::Write(..)
                | Op::LoadLocal(_)
                | Op::StoreLocal(_)
                | Op::BindLocal(_)
                | Op::Remember(_)
                | Op::Annotate(_) => Ok(Flow::Control),
                op => self.evaluate(world, running, op),
            };
            match flow {
                Ok(Flow::Next) => bookmark.address += 1,
                Ok(Flow::Jump(address)) => bookmark.address = address,
                Ok(Flow::Need(_)) => return bookmark.address,
                Ok(Flow::Control) | Err(_) => return bookmark.statement,
            }
        }
    }
}
