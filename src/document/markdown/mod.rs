//! Reads an author's Markdown so that the values in it play no part in its structure.
//!
//! 1. Each value is replaced by a numbered placeholder, so an answer such as `*` or `# 5` cannot
//!    start emphasis or a heading.
//! 2. The masked text is parsed.
//! 3. The values are put back. `events` puts them into the parser's events, for the HTML and Word
//!    writers. `write` puts them into the Markdown itself, each escaped for the place where it stands.

mod write;

use pulldown_cmark::{CowStr, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::escape;
use super::prose::{CLOSE, OPEN, Prose, Segment};
pub(super) use write::{LineBreaks, write};

/// Markdown in which each value is its number between two marks.
struct Masked<'a> {
    text: String,
    values: Vec<&'a str>,
}

impl<'a> Masked<'a> {
    fn new(prose: &'a Prose) -> Masked<'a> {
        let (mut text, mut values) = (String::new(), Vec::new());
        for segment in &prose.segments {
            match segment {
                Segment::Authored(authored) => text.push_str(authored),
                Segment::Literal(value) => {
                    text.push_str(&format!("{OPEN}{}{CLOSE}", values.len()));
                    values.push(value.as_str());
                }
            }
        }
        Masked { text, values }
    }

    fn parser(&self) -> Parser<'_> {
        Parser::new_ext(
            &self.text,
            Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH,
        )
    }

    /// Adds `part` to `out` with its values put back. `escape` is given a value, the text before it
    /// and the author's text after it.
    fn unmask_onto(
        &self,
        out: &mut String,
        part: &str,
        escape: impl Fn(&str, &str, &str) -> String,
    ) {
        let mut pieces = part.split(OPEN);
        out.push_str(pieces.next().unwrap_or_default());
        for piece in pieces {
            let (number, after) = piece.split_once(CLOSE).unwrap_or(("", piece));
            let value = number
                .parse()
                .ok()
                .and_then(|number: usize| self.values.get(number));
            out.push_str(&escape(value.unwrap_or(&""), out, after));
            out.push_str(after);
        }
    }

    fn unmask(&self, part: &str, escape: impl Fn(&str) -> String) -> String {
        let mut out = String::new();
        self.unmask_onto(&mut out, part, |value, _, _| escape(value));
        out
    }
}

/// The structure of some prose, fit to show anywhere: raw HTML has become text, links that could
/// run code have lost their address, and every line break is a hard one.
pub(super) fn events(prose: &Prose) -> Vec<Event<'static>> {
    let masked = Masked::new(prose);
    let typed = |text: &str| CowStr::from(masked.unmask(text, str::to_owned));
    let (mut events, mut in_code, mut links) = (Vec::new(), false, Vec::new());
    for event in masked.parser() {
        let event = match event {
            Event::Text(text) if in_code => Event::Text(typed(&text)),
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                for (index, line) in typed(&text).split('\n').enumerate() {
                    events.extend((index > 0).then_some(Event::HardBreak));
                    events.extend((!line.is_empty()).then(|| Event::Text(line.to_owned().into())));
                }
                continue;
            }
            Event::Code(text) => Event::Code(typed(&text)),
            Event::SoftBreak => Event::HardBreak,
            Event::Start(Tag::HtmlBlock) => Event::Start(Tag::Paragraph),
            Event::End(TagEnd::HtmlBlock) => {
                events.pop_if(|last| *last == Event::HardBreak);
                Event::End(TagEnd::Paragraph)
            }
            Event::Start(Tag::CodeBlock(_)) => {
                in_code = true;
                Event::Start(Tag::CodeBlock(pulldown_cmark::CodeBlockKind::Indented))
            }
            Event::End(TagEnd::CodeBlock) => {
                in_code = false;
                Event::End(TagEnd::CodeBlock)
            }
            Event::Start(
                ref tag @ (Tag::Link {
                    link_type,
                    ref dest_url,
                    ref title,
                    ..
                }
                | Tag::Image {
                    link_type,
                    ref dest_url,
                    ref title,
                    ..
                }),
            ) => {
                let scheme = if link_type == LinkType::Email {
                    "mailto:"
                } else {
                    ""
                };
                let address = format!("{scheme}{}", masked.unmask(dest_url, escape::address));
                let is_live = is_harmless(&address);
                links.push(is_live);
                let (link_type, dest_url, title, id) =
                    (LinkType::Inline, address.into(), typed(title), "".into());
                Event::Start(match tag {
                    _ if !is_live => continue,
                    Tag::Link { .. } => Tag::Link {
                        link_type,
                        dest_url,
                        title,
                        id,
                    },
                    _ => Tag::Image {
                        link_type,
                        dest_url,
                        title,
                        id,
                    },
                })
            }
            Event::End(TagEnd::Link | TagEnd::Image) if links.pop() != Some(true) => continue,
            other => other.into_static(),
        };
        events.push(event);
    }
    events
}

fn is_harmless(address: &str) -> bool {
    let first_part = address.split(['/', '?', '#']).next().unwrap_or_default();
    !first_part.contains(':') || escape::has_harmless_scheme(address)
}
