//! Wraps text by the width that it takes on a screen.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

const NARROWEST: usize = 10;

pub(super) fn width_of(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.graphemes(true).map(UnicodeWidthStr::width).sum()
    }
}

/// Breaks one line at spaces, and inside a word only if it is wider than a whole line. Later lines
/// hang under the text of the first, past its indent and any list marker.
pub(super) fn wrap(line: &str, width: usize) -> String {
    let (line, width) = (line.replace('\t', "    "), width.max(NARROWEST));
    if width_of(&line) <= width {
        return line;
    }
    let hang = hanging_indent(&line).min(width / 2);
    let (mut wrapped, mut column) = (String::new(), 0);
    let mut add = |piece: &str, column: &mut usize| {
        let visible = width_of(piece.trim_end_matches(' '));
        if *column + visible > width && *column > hang && visible > 0 {
            wrapped.truncate(wrapped.trim_end_matches(' ').len());
            wrapped.push('\n');
            wrapped.extend(std::iter::repeat_n(' ', hang));
            *column = hang;
        }
        wrapped.push_str(piece);
        *column += width_of(piece);
    };
    for word in line.split_inclusive(' ') {
        if width_of(word.trim_end()) > width - hang {
            word.graphemes(true)
                .for_each(|grapheme| add(grapheme, &mut column));
        } else {
            add(word, &mut column);
        }
    }
    wrapped
}

fn hanging_indent(line: &str) -> usize {
    let text = line.trim_start_matches([' ', '>']);
    let is_marker = |word: &&str| {
        let is_number = word
            .strip_suffix(['.', ')'])
            .is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()));
        matches!(*word, "-" | "*" | "+")
            || is_number
            || (word.starts_with('(') && word.ends_with(')') && word.len() <= 6)
    };
    line.len() - text.len()
        + text
            .split(' ')
            .next()
            .filter(is_marker)
            .map_or(0, |marker| marker.len() + 1)
}

#[cfg(test)]
mod tests {
    use super::wrap;

    #[test]
    fn breaks_at_spaces_and_hangs_under_a_marker() {
        assert_eq!(
            wrap("one two three four five", 13),
            "one two three\nfour five"
        );
        assert_eq!(
            wrap("> (a) one two three four", 16),
            "> (a) one two\n      three four"
        );
    }

    #[test]
    fn measures_graphemes_and_never_splits_one() {
        assert_eq!(wrap("東京都千代田区霞が関", 10), "東京都千代\n田区霞が関");
        let accented = "e\u{301}".repeat(12);
        assert_eq!(
            wrap(&accented, 10),
            format!("{}\n{}", "e\u{301}".repeat(10), "e\u{301}".repeat(2))
        );
        let family = "👩\u{200D}👩\u{200D}👧";
        assert_eq!(
            wrap(&family.repeat(6), 10),
            format!("{}\n{family}", family.repeat(5))
        );
    }
}
