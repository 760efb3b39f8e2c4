//! What the grammar remembers between one word and the next.

use super::readings::{NounKind, Verb};
use crate::english::words::function_words::{Number, VerbForm};

/// How deeply clauses may nest inside subjects.
const MAX_WAITING: usize = 3;

/// All that the grammar knows about the words so far. Two partial parses with equal states have the
/// same choices ahead of them, so the search keeps only the cheaper.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct State {
    pub(crate) position: Position,
    /// The clauses that have begun but have no verb yet, outermost first.
    waiting: [Option<WaitingClause>; MAX_WAITING],
    /// Whether the current noun phrase is the head of the innermost waiting subject, and so decides
    /// its number. In "the owner of the goods", "the owner" is and "the goods" is not.
    pub(crate) in_head: bool,
    /// Whether the current relative clause must still leave a gap where the noun that it describes
    /// would stand. In "the notice the landlord served", the gap is the object of "served".
    pub(crate) needs_gap: bool,
    /// The form of the main verb, once there is one.
    pub(crate) main: Option<VerbForm>,
    /// The form of the latest verb below the main clause, which another verb could be joined to.
    pub(crate) lower: Option<VerbForm>,
    /// The form of the verb after the main clause's auxiliary.
    pub(crate) governed: Option<VerbForm>,
    /// A phrase comes before the main subject: "in that case the fee is due".
    pub(crate) in_preamble: bool,
    /// The latest verb may still take a second object.
    pub(crate) takes_second_object: bool,
}

/// Where the latest word has left the parse. This decides which readings may come next.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Position {
    /// Before a subject.
    Opening,
    /// After a preposition.
    Preposition,
    /// Inside a noun phrase that lacks its noun, with the number its determiner demands, if any.
    Modifier(Option<Number>),
    /// After a noun that another could follow.
    Noun {
        number: Number,
        demanded: Option<Number>,
        kind: NounKind,
        is_countable: bool,
    },
    /// After a noun phrase that can take no more nouns.
    CompleteNounPhrase,
    /// After an adverb or adjective that ends a phrase.
    PhraseEnd,
    /// After a verb or auxiliary.
    Verb {
        verb: Verb,
        voice: Voice,
        level: ClauseLevel,
    },
    /// After the "to" of an infinitive.
    To,
    /// After "who", "which" or "that".
    Relative,
    /// After a comma.
    Comma,
    /// After "and" or "or".
    Conjunction(Conjunct),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Voice {
    Active,
    Passive,
}

/// Whether a verb belongs to the main clause, or to a clause or phrase inside the main clause.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum ClauseLevel {
    Main,
    Lower,
}

/// Whether a subject is something that acts. "The buyer paid" is likely to be a clause, and "the
/// amount paid" is likely to be a noun phrase.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Agency {
    /// A person, a body of people, a name or a pronoun.
    Agent,
    Thing,
}

/// What stands just before "and" or "or". Like is usually joined to like.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Conjunct {
    Verb,
    PluralNoun,
    OtherNoun,
    Other,
}

/// A clause whose subject has begun, and whose verb has not been reached.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct WaitingClause {
    pub(crate) kind: ClauseKind,
    pub(crate) number: Number,
    pub(crate) agency: Agency,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum ClauseKind {
    Main,
    /// The main clause of a question, whose auxiliary has gone before.
    Inverted,
    /// A relative clause that lacks an object: "the notice [the landlord served]".
    Gapped,
    Subordinate,
    /// A second main clause, after "and" or "or".
    Joined,
}

/// The part that a word plays in a finished parse.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum WordRole {
    /// The first word of a subject.
    Subject,
    /// The first word of the main subject, after a preamble.
    LateSubject,
    /// The first word of any other noun phrase.
    Object,
    /// A later word of a noun phrase.
    Continuation,
    MainVerb,
    /// A finite verb that shares the main verb's subject, or a second main clause's verb.
    JoinedVerb,
    /// The verb after the main clause's auxiliary, or one joined to it.
    GovernedVerb,
    /// A participle after the noun it describes.
    Postmodifier,
    OtherVerb,
    Adverb,
    Other,
}

impl State {
    pub(crate) fn new(kind: ClauseKind) -> Self {
        Self {
            position: Position::Opening,
            waiting: [Some(WaitingClause::new(kind)), None, None],
            in_head: true,
            needs_gap: false,
            main: None,
            lower: None,
            governed: None,
            in_preamble: false,
            takes_second_object: false,
        }
    }

    /// A quick hash of the parts that most often tell states apart.
    pub(crate) fn quick_hash(&self) -> u8 {
        let form = |form: Option<VerbForm>| form.map_or(7, |form| form as u8);
        let clause = |clause: Option<WaitingClause>| {
            clause.map_or(u8::MAX, |clause| {
                (clause.kind as u8) << 2 | clause.number as u8
            })
        };
        let position = match self.position {
            Position::Noun { number, .. } => number as u8,
            Position::Verb { verb, .. } => 4 + verb.form as u8,
            Position::Modifier(_) => 11,
            Position::CompleteNounPhrase => 12,
            Position::PhraseEnd => 13,
            _ => 14,
        };
        let [outer, middle, inner] = self.waiting;
        let flags = u8::from(self.in_head)
            | u8::from(self.needs_gap) << 1
            | u8::from(self.in_preamble) << 2;
        let parts = [
            position,
            clause(outer),
            clause(middle),
            clause(inner),
            form(self.main),
            form(self.lower),
            form(self.governed),
            flags,
        ];
        (u64::from_le_bytes(parts).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as u8
    }

    pub(crate) fn at(mut self, position: Position) -> Self {
        self.position = position;
        self
    }

    /// Moves to `position`, and ends the subject's head, so that later nouns do not change the
    /// subject's number.
    pub(crate) fn leaving_head(mut self, position: Position) -> Self {
        self.in_head = false;
        self.takes_second_object = false;
        self.at(position)
    }

    /// How many clauses are waiting for their verb.
    pub(crate) fn depth(&self) -> usize {
        self.waiting.iter().flatten().count()
    }

    pub(crate) fn outermost(&self) -> Option<WaitingClause> {
        self.waiting[0]
    }

    /// Starts a clause inside the current one. `None` if clauses are already nested as deeply as
    /// allowed.
    pub(crate) fn open(mut self, kind: ClauseKind) -> Option<Self> {
        let depth = self.depth();
        *self.waiting.get_mut(depth)? = Some(WaitingClause::new(kind));
        self.in_head = true;
        self.needs_gap = false;
        self.takes_second_object = false;
        Some(self.at(Position::Opening))
    }

    /// Takes the innermost waiting clause off the list, because its verb has been reached.
    pub(crate) fn close(mut self) -> Option<(Self, WaitingClause)> {
        let clause = self.waiting.iter_mut().rev().find_map(Option::take)?;
        Some((self, clause))
    }

    /// Records the number and agency of the innermost waiting subject, if the current word is part
    /// of its head. A subject joined by "and" stays joint.
    pub(crate) fn headed_by(mut self, number: Number, agency: Agency) -> Self {
        if let Some(clause) = self.waiting.iter_mut().rev().flatten().next()
            && self.in_head
        {
            if clause.number != Number::Joint {
                clause.number = number;
            }
            clause.agency = agency;
        }
        self
    }
}

impl WaitingClause {
    fn new(kind: ClauseKind) -> Self {
        Self {
            kind,
            number: Number::Either,
            agency: Agency::Thing,
        }
    }
}
