//! Writes a document as HTML.

use super::numbering::{Numerals, STYLES, label};
use super::{Document, escape, markdown};

const STYLE: &str = "\
body { font: 1rem/1.5 Georgia, serif; max-width: 44rem; margin: 2rem auto; padding: 0 1rem }
ol, ul { padding-left: 2.5rem }
table { border-collapse: collapse }
th, td { border: 1px solid #999; padding: 0.25rem 0.5rem }
img { max-width: 100% }";

pub(super) fn page(document: &Document, title: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{}</title>\n<style>\n{STYLE}\n</style>\n</head>\n<body>\n{}</body>\n</html>\n",
        escape::xml(title),
        document.to_html()
    )
}

impl Document {
    /// The elements alone, for the body of a page. They hold no script, whatever was written or answered.
    pub fn to_html(&self) -> String {
        let mut html = String::new();
        // The depth of each list that is open.
        let mut open: Vec<usize> = Vec::new();
        for clause in &self.clauses {
            let kept = clause.depth + usize::from(clause.number.is_some());
            while open.pop_if(|depth| *depth >= kept).is_some() {
                html.push_str("</li></ol>\n");
            }
            let skipped = clause
                .depth
                .saturating_sub(open.last().map_or(0, |depth| depth + 1));
            let indent = match skipped {
                0 => String::new(),
                _ => format!(" style=\"margin-left: {}rem\"", skipped as f64 * 2.5),
            };
            let is_division = clause.number.is_none() && skipped > 0;
            if let Some(number) = clause.number {
                if open.last() == Some(&clause.depth) {
                    html.push_str("</li>\n");
                } else {
                    html.push_str(&format!(
                        "<ol type=\"{}\"{indent}>\n",
                        list_type(clause.depth)
                    ));
                    open.push(clause.depth);
                }
                let label = label(clause.depth, number);
                html.push_str(&format!(
                    "<li value=\"{number}\" style=\"list-style-type: '{label} '\">"
                ));
            } else if is_division {
                html.push_str(&format!("<div{indent}>"));
            }
            pulldown_cmark::html::push_html(&mut html, markdown::events(&clause.body).into_iter());
            html.push_str(if is_division { "</div>\n" } else { "" });
        }
        html + &"</li></ol>\n".repeat(open.len())
    }
}

fn list_type(depth: usize) -> char {
    match STYLES[depth].1 {
        Numerals::Decimal => '1',
        Numerals::LowerLetter => 'a',
        Numerals::LowerRoman => 'i',
        Numerals::UpperLetter => 'A',
        Numerals::UpperRoman => 'I',
    }
}
