//! Finds a number that YAML has split at its own comma: between brackets, `$1,200` is `$1` and `200`.

use super::parse::{Node, NodeId, Scalar};

/// The first two neighbours in a list or mapping that look like the halves of one number.
pub(super) fn split_number(nodes: &[Node], id: NodeId) -> Option<[&Scalar; 2]> {
    let (Node::Sequence(collection) | Node::Mapping(collection)) = &nodes[id] else {
        return None;
    };
    let pairs = collection.children.windows(2).filter_map(|pair| {
        match (&nodes[pair[0]], &nodes[pair[1]]) {
            (Node::Scalar(first), Node::Scalar(second)) => Some([first, second]),
            _ => None,
        }
    });
    // An author who puts a space after some commas does not mean the others to end values.
    let is_spaced = !pairs.clone().all(touch);
    pairs.filter(|&pair| touch(pair)).find(|[first, second]| {
        let figures = first
            .text
            .trim_start_matches(|it: char| !it.is_ascii_digit());
        let is_number = |it: char| it.is_ascii_digit() || matches!(it, '.' | ' ');
        let digits = second.text.bytes().take_while(u8::is_ascii_digit).count();
        if first.is_quoted
            || second.is_quoted
            || figures.is_empty()
            || !figures.chars().all(is_number)
        {
            return false;
        }
        let has_currency = first.text.trim_start_matches(['-', '+']) != figures;
        let has_label = second.text[digits..].contains(|it| !is_number(it));
        // `[100,200,300]` and `[1,2,3]` are left as the lists that they seem to be.
        let could_group = figures.len() < 3 || second.text.starts_with('0');
        match digits {
            0 => false,
            3 if could_group => true,
            _ => is_spaced || has_currency || has_label,
        }
    })
}

/// Whether only one character, which must be a comma, lies between the two.
fn touch([first, second]: [&Scalar; 2]) -> bool {
    let (end, start) = (first.range.end, second.range.start);
    end.line == start.line && end.column + 1 == start.column
}
