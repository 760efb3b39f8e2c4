//! Turns a document's Markdown into Word's paragraphs, runs and tables.

use pulldown_cmark::{Alignment, Event, Tag, TagEnd};

use super::lists::{ListMarker, Lists};
use super::{STEP, TEXT_WIDTH};
use crate::document::{Document, escape, markdown};

#[derive(Default)]
pub(super) struct Body {
    pub xml: String,
    pub lists: Lists,
    /// The address of each link, in order.
    pub links: Vec<String>,
    /// The indent of the text, as a count of `STEP`.
    steps: usize,
    /// The number or bullet that the next paragraph takes.
    marker: Option<ListMarker>,
    open_lists: Vec<ListMarker>,
    in_paragraph: bool,
    /// How many bold spans are open. The next three fields count other spans in the same way.
    bold: usize,
    italic: usize,
    struck: usize,
    linked: usize,
    /// The text so far of a block of code.
    code: Option<String>,
    columns: Vec<Alignment>,
    /// The column of the cell that is open.
    column: Option<usize>,
    cells: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Font {
    /// The font of the paragraph's style.
    Normal,
    Monospace,
}

impl Body {
    pub fn of(document: &Document) -> Body {
        let mut body = Body::default();
        let markers = body.lists.for_clauses(&document.clauses);
        for (clause, marker) in document.clauses.iter().zip(markers) {
            body.steps = clause.depth + usize::from(marker.is_some());
            body.marker = marker;
            for event in markdown::events(&clause.body) {
                body.add(event);
            }
            body.finish_item();
        }
        body
    }

    fn add(&mut self, event: Event) {
        match event {
            Event::Start(tag) => self.start(tag),
            Event::End(tag) => self.end(tag),
            Event::Text(text) => match &mut self.code {
                Some(code) => code.push_str(&text),
                None => self.run(&text, Font::Normal),
            },
            Event::Code(text) => self.run(&text, Font::Monospace),
            Event::HardBreak => self.run("\n", Font::Normal),
            Event::Rule => {
                self.begin_paragraph(Some("Rule"));
                self.end_paragraph();
            }
            _ => {}
        }
    }

    fn start(&mut self, tag: Tag) {
        match tag {
            Tag::Paragraph => self.begin_paragraph(None),
            Tag::Heading { level, .. } => {
                self.begin_paragraph(Some(&format!("Heading{}", level as usize)))
            }
            Tag::CodeBlock(_) => {
                self.begin_paragraph(Some("Code"));
                self.code = Some(String::new());
            }
            Tag::BlockQuote(_) => {
                self.end_paragraph();
                self.steps += 1;
            }
            Tag::List(start) => {
                self.finish_item();
                self.steps += 1;
                self.open_lists
                    .push(self.lists.for_items(start, self.steps));
            }
            Tag::Item => self.marker = self.open_lists.last().copied(),
            Tag::Table(columns) => self.begin_table(columns),
            Tag::TableHead => {
                self.xml.push_str("<w:tr><w:trPr><w:tblHeader/></w:trPr>");
                self.bold += 1;
            }
            Tag::TableRow => self.xml.push_str("<w:tr>"),
            Tag::TableCell => {
                self.xml.push_str("<w:tc>");
                self.column = self.cells.checked_rem(self.columns.len());
                self.cells += 1;
                self.begin_paragraph(Some("Cell"));
            }
            Tag::Strong => self.bold += 1,
            Tag::Emphasis => self.italic += 1,
            Tag::Strikethrough => self.struck += 1,
            // A picture is not fetched. Its description links to it.
            Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } => {
                self.ensure_paragraph();
                if self.linked == 0 {
                    self.xml
                        .push_str(&format!(r#"<w:hyperlink r:id="link{}">"#, self.links.len()));
                    self.links.push(dest_url.into_string());
                }
                self.linked += 1;
            }
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Paragraph | TagEnd::Heading(_) => self.end_paragraph(),
            TagEnd::CodeBlock => {
                let code = self.code.take().unwrap_or_default();
                self.run(code.trim_end_matches('\n'), Font::Normal);
                self.end_paragraph();
            }
            TagEnd::BlockQuote(_) => self.steps -= 1,
            TagEnd::List(_) => {
                self.open_lists.pop();
                self.steps -= 1;
            }
            TagEnd::Item => self.finish_item(),
            // The paragraph keeps the table apart from what follows.
            TagEnd::Table => self
                .xml
                .push_str(r#"</w:tbl><w:p><w:pPr><w:spacing w:after="0"/></w:pPr></w:p>"#),
            TagEnd::TableHead => {
                self.xml.push_str("</w:tr>");
                self.bold -= 1;
            }
            TagEnd::TableRow => self.xml.push_str("</w:tr>"),
            TagEnd::TableCell => {
                self.end_paragraph();
                self.column = None;
                self.xml.push_str("</w:tc>");
            }
            TagEnd::Strong => self.bold -= 1,
            TagEnd::Emphasis => self.italic -= 1,
            TagEnd::Strikethrough => self.struck -= 1,
            TagEnd::Link | TagEnd::Image => {
                self.linked -= 1;
                if self.linked == 0 {
                    self.xml.push_str("</w:hyperlink>");
                }
            }
            _ => {}
        }
    }

    fn begin_table(&mut self, columns: Vec<Alignment>) {
        self.finish_item();
        let indent = (self.steps * STEP).min(TEXT_WIDTH / 2);
        let width = TEXT_WIDTH - indent;
        let column = format!(r#"<w:gridCol w:w="{}"/>"#, width / columns.len().max(1));
        self.xml.push_str(&format!(
            r#"<w:tbl><w:tblPr><w:tblStyle w:val="TableGrid"/><w:tblW w:w="{width}" w:type="dxa"/><w:tblInd w:w="{indent}" w:type="dxa"/></w:tblPr><w:tblGrid>{}</w:tblGrid>"#,
            column.repeat(columns.len())
        ));
        (self.columns, self.cells) = (columns, 0);
    }

    fn begin_paragraph(&mut self, style: Option<&str>) {
        self.end_paragraph();
        let style = style.map(|style| format!(r#"<w:pStyle w:val="{style}"/>"#));
        let place = match (
            self.marker.take(),
            self.column.map(|column| self.columns[column]),
        ) {
            (Some(ListMarker { list, level }), _) => {
                format!(r#"<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{list}"/></w:numPr>"#)
            }
            (_, Some(Alignment::Right)) => r#"<w:jc w:val="right"/>"#.to_owned(),
            (_, Some(Alignment::Center)) => r#"<w:jc w:val="center"/>"#.to_owned(),
            (_, None) if self.steps > 0 => format!(r#"<w:ind w:left="{}"/>"#, self.steps * STEP),
            _ => String::new(),
        };
        self.xml.push_str(&format!(
            "<w:p><w:pPr>{}{place}</w:pPr>",
            style.unwrap_or_default()
        ));
        self.in_paragraph = true;
    }

    /// The items of a tight list have text but no paragraph.
    fn ensure_paragraph(&mut self) {
        if !self.in_paragraph {
            self.begin_paragraph(None);
        }
    }

    fn end_paragraph(&mut self) {
        if std::mem::take(&mut self.in_paragraph) {
            self.xml.push_str("</w:p>");
        }
    }

    /// Ends the paragraph. If an item had no text to take its number, the number gets an empty
    /// paragraph, so that Word's count stays right.
    fn finish_item(&mut self) {
        if self.marker.is_some() {
            self.begin_paragraph(None);
        }
        self.end_paragraph();
    }

    /// Writes a run: Word's unit of text that has one formatting.
    fn run(&mut self, text: &str, font: Font) {
        self.ensure_paragraph();
        let properties = [
            (self.linked > 0, r#"<w:rStyle w:val="Hyperlink"/>"#),
            (
                font == Font::Monospace,
                r#"<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>"#,
            ),
            (self.bold > 0, "<w:b/>"),
            (self.italic > 0, "<w:i/>"),
            (self.struck > 0, "<w:strike/>"),
        ];
        let properties: String = properties
            .iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, xml)| *xml)
            .collect();
        self.xml.push_str(&format!(
            r#"<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{}</w:t></w:r>"#,
            escape::word(text)
        ));
    }
}
