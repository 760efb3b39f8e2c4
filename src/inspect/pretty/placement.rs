//! Decides where each piece goes: on a new line and how far in, or after the last.

use super::INDENT;
use crate::syntax::Keyword;
use crate::syntax::outline::{Piece, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Placement {
    /// Starts a line, which wraps to `hanging`.
    Line { indent: usize, hanging: usize },
    /// Stays with the word before, unless a comment forces it to a line of its own at `indent`.
    Joined { indent: Option<usize> },
    /// Follows on, and may wrap.
    Flowing,
    /// Starts a short statement, which follows on only if it fits up to the piece at `end`.
    Short { end: usize },
}

/// The indents of a statement that is still open.
#[derive(Clone, Copy, Default)]
struct Level {
    first_line: usize,
    /// The indent of the line that introduces the statements within it.
    heading: usize,
}

pub(super) struct Placer<'a> {
    pieces: &'a [Piece],
    /// The indents of the open statement at each depth.
    levels: Vec<Level>,
    /// Where the next condition goes.
    condition: usize,
    /// For each piece, whether it is a bracket with several conditions inside.
    is_tall: Vec<bool>,
    last_heading: Role,
    /// Where conditions went before each tall bracket that is open.
    outer_conditions: Vec<usize>,
    /// Whether the statement's conditions have started lines of their own.
    is_on_own_line: bool,
}

impl<'a> Placer<'a> {
    pub fn new(pieces: &'a [Piece]) -> Placer<'a> {
        Placer {
            pieces,
            levels: Vec::new(),
            condition: INDENT,
            is_tall: tall_brackets(pieces),
            last_heading: Role::Block,
            outer_conditions: Vec::new(),
            is_on_own_line: false,
        }
    }

    /// Where a piece goes. This must be called for each piece in turn, as it tracks the open statements.
    pub fn place(&mut self, index: usize) -> Placement {
        let piece = self.pieces[index];
        if self.levels.len() <= piece.depth + 1 {
            self.levels.resize(piece.depth + 2, Level::default());
        }
        let placement = match piece.role {
            Role::Block => {
                self.levels[1] = Level::default();
                let is_rule = self
                    .rest_of_line(index)
                    .any(|piece| piece.keyword == Some(Keyword::Provides));
                Placement::Line {
                    indent: 0,
                    hanging: if is_rule { 0 } else { 2 * INDENT },
                }
            }
            Role::Detail => self.line(index, INDENT),
            Role::Attribute => {
                self.levels[1] = Level::default();
                self.line(index, 0)
            }
            Role::Statement => self.statement(index),
            Role::Clause => self.clause(index),
            Role::Arm => {
                let level = &mut self.levels[piece.depth];
                level.heading = level.first_line + INDENT;
                let indent = level.heading;
                self.line(index, indent)
            }
            _ => return self.within_line(index),
        };
        (self.last_heading, self.is_on_own_line) = (piece.role, false);
        placement
    }

    fn statement(&mut self, index: usize) -> Placement {
        let piece = self.pieces[index];
        let outer = (piece.depth > 1).then(|| self.levels[piece.depth - 1].heading);
        let follows_arm = self.last_heading == Role::Arm;
        let follows_heading = follows_arm
            || matches!(
                self.keyword_before(index),
                Some(Keyword::Then | Keyword::Else | Keyword::Do)
            );
        let joins = follows_heading && piece.keyword == Some(Keyword::Begin);
        let indent = outer.map_or(0, |outer| if joins { outer } else { outer + INDENT });
        self.levels[piece.depth] = Level {
            first_line: indent,
            heading: indent,
        };
        if joins {
            return Placement::Joined {
                indent: Some(indent),
            };
        }
        let line = self.line(index, indent);
        match follows_arm
            .then(|| self.end_of_short_statement(index))
            .flatten()
        {
            Some(end) => Placement::Short { end },
            None => line,
        }
    }

    fn clause(&mut self, index: usize) -> Placement {
        let piece = self.pieces[index];
        let indent = self.levels[piece.depth].first_line;
        let line = self.line(index, indent);
        let ends_own_branch = index
            .checked_sub(1)
            .map(|before| self.pieces[before])
            .is_some_and(|before| {
                before.keyword == Some(Keyword::End)
                    && before.role == Role::Clause
                    && before.depth == piece.depth + 1
            });
        if piece.keyword == Some(Keyword::Else) && ends_own_branch {
            Placement::Joined {
                indent: Some(indent),
            }
        } else {
            line
        }
    }

    /// A line that starts a statement or part of one.
    fn line(&mut self, index: usize, indent: usize) -> Placement {
        // A guard's later lines go further in than the statement that it guards.
        let is_guard = matches!(
            self.pieces[index].keyword,
            Some(Keyword::If | Keyword::Else | Keyword::While | Keyword::Once)
        );
        self.condition = indent + if is_guard { 2 * INDENT } else { INDENT };
        // A conclusion wraps to its own margin, which sets it apart from its conditions.
        let has_conditions = self
            .rest_of_line(index)
            .any(|piece| piece.keyword == Some(Keyword::Only));
        Placement::Line {
            indent,
            hanging: if has_conditions {
                indent
            } else {
                self.condition
            },
        }
    }

    fn within_line(&mut self, index: usize) -> Placement {
        let piece = self.pieces[index];
        let Some(before) = index.checked_sub(1).map(|before| self.pieces[before]) else {
            return Placement::Flowing;
        };
        let opens = before.role == Role::Opening && self.is_tall[index - 1];
        let closes = piece.role == Role::Closing && self.is_tall[index];
        if opens {
            self.outer_conditions.push(self.condition);
        }
        // A `WHERE` takes in all the conditions after it, as a bracket does.
        if opens || before.keyword == Some(Keyword::Where) && self.is_on_own_line {
            self.condition += INDENT;
        } else if closes {
            self.condition = self.outer_conditions.pop().unwrap_or(INDENT);
        }
        self.is_on_own_line |= opens || before.role == Role::Connective;
        if opens || closes || before.role == Role::Connective {
            return Placement::Line {
                indent: self.condition,
                hanging: self.condition + INDENT,
            };
        }
        let ends_phrase = matches!(
            piece.role,
            Role::Connective | Role::Ending | Role::Closing | Role::Verbatim
        ) || matches!(piece.keyword, Some(Keyword::Then | Keyword::As));
        if ends_phrase
            || before.role == Role::Opening
            || (piece.keyword.is_some()
                && before.keyword.is_some()
                && before.role != Role::Ending
                && piece.role != Role::Opening)
        {
            Placement::Joined { indent: None }
        } else {
            Placement::Flowing
        }
    }

    fn keyword_before(&self, index: usize) -> Option<Keyword> {
        self.pieces[index.checked_sub(1)?].keyword
    }

    fn rest_of_line(&self, index: usize) -> impl Iterator<Item = &Piece> {
        self.pieces[index + 1..]
            .iter()
            .take_while(|piece| !starts_line(piece))
    }

    fn end_of_short_statement(&self, index: usize) -> Option<usize> {
        let end = index + 1 + self.rest_of_line(index).count();
        let depth = self.pieces[index].depth;
        let is_over = self.pieces.get(end).is_none_or(|next| next.depth < depth);
        let is_flat = !self.rest_of_line(index).any(|piece| {
            matches!(
                piece.role,
                Role::Connective | Role::Passage | Role::Verbatim
            )
        });
        (is_over && is_flat).then_some(end)
    }
}

pub(super) fn starts_line(piece: &Piece) -> bool {
    matches!(
        piece.role,
        Role::Block | Role::Detail | Role::Attribute | Role::Statement | Role::Clause | Role::Arm
    )
}

fn tall_brackets(pieces: &[Piece]) -> Vec<bool> {
    let mut is_tall = vec![false; pieces.len()];
    let (mut open, mut last_connective) = (Vec::new(), 0);
    for (index, piece) in pieces.iter().enumerate() {
        match piece.role {
            Role::Opening => open.push(index),
            Role::Connective => last_connective = index,
            Role::Closing => {
                if let Some(opening) = open.pop().filter(|&opening| opening < last_connective) {
                    (is_tall[opening], is_tall[index]) = (true, true);
                }
            }
            _ => {}
        }
    }
    is_tall
}
