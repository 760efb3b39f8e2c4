//! Reads a list of records, keeping each value as it was written and where.
//!
//! Each alias is replaced by a copy of what it names. A small file could make such copies without
//! end, so their depth and their total size are limited.

use std::path::Path;

use foldhash::HashSet;

use super::commas::split_number;
use super::parse::{Documents, Node, NodeId, Scalar, invalid_yaml};
use crate::source::{Code, Diagnostic, abridge, limits};

/// The key whose mapping is merged into the one around it.
pub(crate) const MERGE: &str = "<<";
/// The hint for a list, mapping or plain value that stands where another of them should.
pub(crate) const SHAPE_HINT: &str =
    "check the indenting, and put quotes around a value that starts with [ or {";

/// Keys and values in order, repeats included.
pub(crate) type Record = Vec<(Scalar, Field)>;

pub(crate) enum Field {
    Scalar(Scalar),
    Table(Record),
    List(Vec<Field>),
}

/// The records of all the documents in `text`. The keys in `scalars` must have plain values. The keys
/// in `tables` must have mappings. The merge key `<<` takes a mapping or a list of them. Any other key of
/// a record gets an empty table, whatever was written.
pub(crate) fn read_records(
    path: &Path,
    text: &str,
    scalars: &[&str],
    tables: &[&str],
) -> Result<Vec<Record>, Diagnostic> {
    let documents = Documents::parse(path, text)?;
    let mut reader = RecordReader {
        path,
        nodes: &documents.nodes,
        scalars,
        tables,
        size_left: text.len().saturating_mul(limits::YAML_GROWTH),
    };
    let mut records = Vec::new();
    for &root in &documents.roots {
        let items: &[NodeId] = match &documents.nodes[root] {
            Node::Sequence(list) => &list.children,
            node if node.is_blank() => &[],
            _ => return Err(reader.expected("a list, with '- ' before each item", root)),
        };
        for &item in items {
            records.push(reader.record(item, 1)?);
        }
    }
    Ok(records)
}

/// In each of its methods, `depth` is the number of lists and mappings around the node `id`.
struct RecordReader<'a> {
    path: &'a Path,
    nodes: &'a [Node],
    scalars: &'a [&'a str],
    tables: &'a [&'a str],
    /// How much more may be copied, counting one for each node and each byte of text.
    size_left: usize,
}

impl<'a> RecordReader<'a> {
    /// A record's own keys replace those that it merges in.
    fn record(&mut self, id: NodeId, depth: usize) -> Result<Record, Diagnostic> {
        self.check_depth(id, depth)?;
        let (mut record, mut merged) = (Vec::new(), Vec::new());
        for &[key, value] in self.pairs(id)? {
            let key = self.scalar(key)?;
            let field = if key.text == MERGE {
                for source in self.merge_sources(value) {
                    self.count_size(source, 1)?;
                    merged.extend(self.record(source, depth + 1)?);
                }
                continue;
            } else if self.tables.contains(&key.text.as_str()) {
                Field::Table(self.table(value, depth + 1)?)
            } else if self.scalars.contains(&key.text.as_str()) {
                Field::Scalar(self.scalar(value)?)
            } else {
                Field::Table(Vec::new())
            };
            record.push((key, field));
        }
        let mut keys: HashSet<String> = record.iter().map(|(key, _)| key.text.clone()).collect();
        merged.retain(|(key, _)| keys.insert(key.text.clone()));
        record.extend(merged);
        Ok(record)
    }

    /// Each mapping that is merged in becomes a table of its own, under the key `<<`.
    fn table(&mut self, id: NodeId, depth: usize) -> Result<Record, Diagnostic> {
        self.check_depth(id, depth)?;
        self.check_commas(id)?;
        let mut table = Vec::new();
        for &[key, value] in self.pairs(id)? {
            let key = self.scalar(key)?;
            if key.text == MERGE {
                for source in self.merge_sources(value) {
                    self.count_size(source, 1)?;
                    table.push((key.clone(), Field::Table(self.table(source, depth + 1)?)));
                }
            } else {
                table.push((key, self.field(value, depth + 1)?));
            }
        }
        Ok(table)
    }

    /// The mappings that a merge key names: one, or a list in which the earlier ones prevail.
    fn merge_sources(&self, id: NodeId) -> Vec<NodeId> {
        match &self.nodes[id] {
            Node::Sequence(list) => list.children.clone(),
            _ => vec![id],
        }
    }

    fn check_commas(&self, id: NodeId) -> Result<(), Diagnostic> {
        let Some([first, second]) = split_number(self.nodes, id) else {
            return Ok(());
        };
        let range = first.range.start..second.range.end;
        let (first, second) = (abridge(&first.text), abridge(&second.text));
        let message = format!("the comma in '{first},{second}' splits it in two");
        Err(
            Diagnostic::in_data_file(Code::WrongYamlShape, self.path, range, message)
                .hint("put quotes around a number that holds a comma, or a space after a comma that ends a value"),
        )
    }

    /// A value of whatever shape it has.
    fn field(&mut self, id: NodeId, depth: usize) -> Result<Field, Diagnostic> {
        self.count_size(id, 1)?;
        match &self.nodes[id] {
            Node::Scalar(_) => self.scalar(id).map(Field::Scalar),
            Node::Mapping(_) => self.table(id, depth).map(Field::Table),
            Node::Sequence(list) => {
                self.check_depth(id, depth)?;
                self.check_commas(id)?;
                let items = list.children.iter();
                let fields = items.map(|&item| self.field(item, depth + 1));
                fields.collect::<Result<_, _>>().map(Field::List)
            }
        }
    }

    fn scalar(&mut self, id: NodeId) -> Result<Scalar, Diagnostic> {
        let Node::Scalar(scalar) = &self.nodes[id] else {
            return Err(self.expected("one plain value", id));
        };
        self.count_size(id, scalar.text.len() + 1)?;
        Ok(scalar.clone())
    }

    /// The keys of a mapping, each with its value.
    fn pairs(&self, id: NodeId) -> Result<&'a [[NodeId; 2]], Diagnostic> {
        match &self.nodes[id] {
            Node::Mapping(mapping) => Ok(mapping.children.as_chunks().0),
            node if node.is_blank() => Ok(&[]),
            _ => Err(self.expected("lines of the form 'name: value'", id)),
        }
    }

    fn check_depth(&self, id: NodeId, depth: usize) -> Result<(), Diagnostic> {
        if depth >= limits::YAML_NESTING {
            return Err(self.invalid("recursion limit exceeded", id));
        }
        Ok(())
    }

    fn count_size(&mut self, id: NodeId, size: usize) -> Result<(), Diagnostic> {
        if size > self.size_left {
            return Err(self.invalid("its aliases repeat too much", id));
        }
        self.size_left -= size;
        Ok(())
    }

    fn invalid(&self, cause: &str, id: NodeId) -> Diagnostic {
        invalid_yaml(self.path, self.nodes[id].range(), cause)
    }

    fn expected(&self, shape: &str, id: NodeId) -> Diagnostic {
        let (range, message) = (self.nodes[id].range(), format!("expected {shape}"));
        Diagnostic::in_data_file(Code::WrongYamlShape, self.path, range, message).hint(SHAPE_HINT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Vec<Record>, Diagnostic> {
        read_records(Path::new("a.yaml"), text, &["name"], &["given"])
    }

    /// Each plain value under the first key, as its text, line, column and whether it is quoted.
    fn values(text: &str) -> Vec<(String, usize, usize, bool)> {
        let records = read(text).unwrap();
        let Field::Table(table) = &records[0][0].1 else {
            return Vec::new();
        };
        let scalars = table.iter().filter_map(|(_, field)| match field {
            Field::Scalar(scalar) => Some(scalar.clone()),
            _ => None,
        });
        scalars
            .map(|it| {
                (
                    it.text,
                    it.range.start.line,
                    it.range.start.column,
                    it.is_quoted,
                )
            })
            .collect()
    }

    #[test]
    fn values_keep_their_text_and_place() {
        let found = values("- given:\n    é: 0.10\n    b: \"x\\ty\"\n    c:\t~\n    d:\n");
        assert_eq!(found[0], ("0.10".to_owned(), 2, 8, false));
        assert_eq!(found[1], ("x\ty".to_owned(), 3, 8, true));
        assert_eq!(found[2], ("~".to_owned(), 4, 8, false));
        assert_eq!(found[3].0, "");
    }

    #[test]
    fn brackets_and_quotes_may_continue_without_indenting() {
        let text = "- given:\n    a: [\n    1,\n  ]\n    b: 'one\n  two'\n";
        assert_eq!(values(text), [("one two".to_owned(), 5, 8, true)]);
    }

    #[test]
    fn a_comment_may_touch_a_quote_or_bracket() {
        let text = "- given:\n    é: [1]# one\n    b: 'x'# two\n";
        assert_eq!(values(text), [("x".to_owned(), 3, 8, true)]);
    }

    #[test]
    fn a_fault_has_a_code_and_a_range() {
        let error = read("- name: a\n- name: [b, c]\n").err().unwrap();
        let range = error.range().unwrap();
        assert_eq!(error.code(), Code::WrongYamlShape);
        assert_eq!((range.start.column, range.end.column), (9, 15));
        assert_eq!(error.message(), "expected one plain value");
        assert_eq!(error.headline(), "a.yaml: 2: expected one plain value");
    }
}
