//! Puts a template's tags where Jinja needs them.
//!
//! Word cuts text into runs wherever it likes. Each tag is moved whole into the run in which it
//! starts, so a value takes the formatting of its opening brace. Then `{%-` and `-%}` join lines,
//! and tags such as `{%p … %}` take the place of their element.

use super::tags::{Piece, SCOPES, Scope, Tag, pieces};
use super::xml::{Element, Node};
use super::{fields, notes};

/// The second is a paragraph of a chart or diagram.
pub(super) const PARAGRAPHS: [&str; 2] = ["w:p", "a:p"];
/// The elements that hold a paragraph's words. The last is part of an equation.
pub(super) const TEXTS: [&str; 3] = ["w:t", "a:t", "m:t"];
/// Holds tags that have taken the place of an element.
pub(super) const BARE_TAGS: &str = "ys:tags";
/// What a reader sees on a line.
pub(super) const VISIBLE: [&str; 11] = [
    "w:t",
    "m:t",
    "w:delText",
    "w:br",
    "w:tab",
    "w:sym",
    "w:drawing",
    "w:pict",
    "w:object",
    "w:footnoteReference",
    "w:endnoteReference",
];

pub(super) fn gather_tags(root: &mut Element) -> Result<(), String> {
    root.try_edit(&mut |element| {
        if element.is_any(&PARAGRAPHS) {
            fields::gather_codes(element);
            gather(element)?;
        }
        Ok(())
    })?;
    root.edit(&mut join_paragraphs);
    Ok(())
}

/// Gives each text element of a paragraph its words, and the tags and escapes that start in it.
fn gather(paragraph: &mut Element) -> Result<(), String> {
    let texts = paragraph.outermost(&TEXTS, &PARAGRAPHS);
    let whole: String = texts.iter().map(|text| text.text()).collect();
    let (mut unbroken, mut at) = (Vec::new(), 0);
    for piece in pieces(&whole)? {
        if !matches!(piece, Piece::Words(_)) {
            unbroken.push(at..at + piece.length());
        }
        at += piece.length();
    }
    let (mut start, mut old_end) = (0, 0);
    for text in texts {
        old_end += text.text().len();
        let next = unbroken.get(unbroken.partition_point(|range| range.end <= old_end));
        let end = match next {
            Some(range) if range.start < old_end => range.end,
            _ => old_end,
        };
        // A block may start in one text element and end in another, so all must keep their spaces.
        text.set_text(&whole[start..end]);
        start = end;
    }
    Ok(())
}

/// Whether something on a line asks to be joined to the line before, and to the line after.
#[derive(Clone, Copy, Default)]
struct Joins {
    before: bool,
    after: bool,
}

/// `None` for blank text, which a join looks past.
fn joins(item: &Element) -> Option<Joins> {
    if !item.is_any(&TEXTS) {
        return Some(Joins::default());
    }
    let text = item.text();
    let pieces = pieces(text.trim()).ok()?;
    let source = |piece: &Piece| match piece {
        Piece::Tag(tag) if tag.scope.is_none() => tag.source.clone(),
        _ => String::new(),
    };
    Some(Joins {
        before: source(pieces.first()?).starts_with("{%-"),
        after: source(pieces.last()?).ends_with("-%}"),
    })
}

/// Removes the line breaks beside `{%-` and `-%}`, and says what the paragraph's two ends ask for.
fn join_lines(paragraph: &mut Element) -> Joins {
    const JOINED: &str = "ys:joined";
    let items = paragraph.outermost(&VISIBLE, &["w:p", "w:pPr"]).into_iter();
    let mut items: Vec<_> = items
        .filter_map(|item| Some((joins(item)?, item)))
        .collect();
    for at in 0..items.len() {
        let is_joined = (at > 0 && items[at - 1].0.after)
            || items.get(at + 1).is_some_and(|(next, _)| next.before);
        let item = &mut items[at].1;
        if is_joined && item.name == "w:br" && item.get("w:type").is_none() {
            item.name = JOINED.to_owned();
        }
    }
    let ends = Joins {
        before: items.first().is_some_and(|(first, _)| first.before),
        after: items.last().is_some_and(|(last, _)| last.after),
    };
    paragraph.remove_all(|element| element.name == JOINED);
    ends
}

/// Joins the paragraphs of `parent` that `{%-` or `-%}` ask to have joined.
fn join_paragraphs(parent: &mut Element) {
    if parent.child("w:p").is_none() {
        return;
    }
    // The place of the paragraph that the next could join, and whether it asks for that.
    let mut previous: Option<(usize, bool)> = None;
    for mut node in std::mem::take(&mut parent.children) {
        match node.element_mut() {
            Some(paragraph) if paragraph.name == "w:p" => {
                let ends = join_lines(paragraph);
                if must_stay_apart(paragraph) {
                    previous = None;
                } else if let Some((at, is_asked)) = previous
                    && (is_asked || ends.before)
                    && let Some(first) = parent.children[at].element_mut()
                {
                    paragraph.remove_children(|child| child.name == "w:pPr");
                    first.children.append(&mut paragraph.children);
                    previous = Some((at, ends.after));
                    continue;
                } else {
                    previous = Some((parent.children.len(), ends.after));
                }
            }
            Some(other) if other.contains("w:p") => previous = None,
            _ => {}
        }
        parent.children.push(node);
    }
}

fn must_stay_apart(paragraph: &Element) -> bool {
    let stands_for_more = |piece: &Piece| match piece {
        Piece::Tag(tag) => tag.scope.is_some_and(|scope| scope.element != "w:r"),
        _ => false,
    };
    let has_such_tag =
        |text: &String| pieces(text).is_ok_and(|all| all.iter().any(stands_for_more));
    paragraph.contains("w:sectPr") || texts_in(paragraph).iter().any(has_such_tag)
}

/// The text of each text element inside `element`, but for those of reviewers' comments.
fn texts_in(element: &Element) -> Vec<String> {
    if element.is_any(&TEXTS) || element.name == BARE_TAGS {
        vec![element.text()]
    } else if element.name == notes::COMMENTS.note {
        Vec::new()
    } else {
        element.elements().flat_map(texts_in).collect()
    }
}

/// Puts each tag such as `{%p … %}` in place of the nearest element of its kind.
pub(super) fn replace_elements(parent: &mut Element) -> Result<(), String> {
    for mut node in std::mem::take(&mut parent.children) {
        if let Some(element) = node.element_mut() {
            replace_elements(element)?;
            if let Some(scope) = SCOPES.iter().find(|scope| scope.element == element.name)
                && let Some(tags) = tags_in_place_of(element, scope)?
            {
                parent.push(tags);
                parent.children.extend(remains(element));
                continue;
            }
        }
        parent.children.push(node);
    }
    Ok(())
}

fn tags_in_place_of(element: &Element, scope: &Scope) -> Result<Option<Element>, String> {
    let texts = texts_in(element);
    let (mut tags, mut has_more) = (Vec::<Tag>::new(), false);
    for text in &texts {
        for piece in pieces(text)? {
            match piece {
                Piece::Tag(tag) if tag.scope == Some(scope) => tags.push(tag),
                Piece::Words(words) => has_more |= !words.trim().is_empty(),
                _ => has_more = true,
            }
        }
    }
    let Some(first) = tags.first() else {
        return Ok(None);
    };
    if has_more {
        let (tag, noun) = (first.quoted(), scope.noun);
        return Err(format!(
            "{tag} must have its {noun} to itself, since the rest of the {noun} would be lost"
        ));
    }
    let mut bare = Element::new(BARE_TAGS);
    tags.iter().for_each(|tag| bare.push_text(tag.written));
    Ok(Some(bare))
}

/// What stays of an element that tags have replaced.
fn remains(element: &mut Element) -> Vec<Node> {
    // A paragraph that ends a section carries the page layout, and so stays, empty.
    if element.contains("w:sectPr") {
        element.remove_all(|inner| inner.is_any(&TEXTS));
        return vec![Node::Element(std::mem::take(element))];
    }
    // A bookmark or comment may start at the tag and go on to cover the clause.
    let starts = element.outermost(&["w:bookmarkStart", "w:commentRangeStart"], &[]);
    let starts = starts.into_iter().map(std::mem::take);
    starts.map(Node::Element).collect()
}
