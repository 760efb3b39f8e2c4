//! Text that remembers which parts are an author's and which are values.

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Prose {
    pub(super) segments: Vec<Segment>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Segment {
    /// What the author wrote, which may hold markup.
    Authored(String),
    /// A value, which must come out exactly as it is.
    Literal(String),
}

/// `OPEN` and `CLOSE` mark off an author's text from values while both are in one string. They are
/// Unicode noncharacters, and are removed from all text that comes in, so no answer can contain
/// them.
pub(super) const OPEN: char = '\u{FDD0}';
pub(super) const CLOSE: char = '\u{FDD1}';

pub(super) fn without_marks(text: &str) -> String {
    text.replace([OPEN, CLOSE], "\u{FFFD}")
}

impl Prose {
    pub fn authored(&mut self, text: &str) {
        match self.segments.last_mut() {
            _ if text.is_empty() => {}
            Some(Segment::Authored(last)) => last.push_str(&without_marks(text)),
            _ => self.segments.push(Segment::Authored(without_marks(text))),
        }
    }

    pub fn literal(&mut self, text: &str) {
        match self.segments.last_mut() {
            Some(Segment::Literal(last)) => last.push_str(&without_marks(text)),
            _ => self.segments.push(Segment::Literal(without_marks(text))),
        }
    }

    pub(super) fn append(&mut self, other: &Prose) {
        for segment in &other.segments {
            match segment {
                Segment::Authored(text) => self.authored(text),
                Segment::Literal(text) => self.literal(text),
            }
        }
    }

    pub(super) fn characters(&self) -> impl DoubleEndedIterator<Item = char> {
        self.segments.iter().flat_map(|segment| {
            let (Segment::Authored(text) | Segment::Literal(text)) = segment;
            text.chars()
        })
    }

    pub(super) fn as_typed(&self) -> String {
        self.characters().collect()
    }

    /// The whole text, with each literal part passed through `escape` along with all that precedes it.
    pub(super) fn escaped(&self, escape: impl Fn(&str, &str) -> String) -> String {
        let mut whole = String::new();
        for segment in &self.segments {
            match segment {
                Segment::Authored(text) => whole.push_str(text),
                Segment::Literal(text) => whole.push_str(&escape(text, &whole)),
            }
        }
        whole
    }
}
