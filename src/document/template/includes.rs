//! Reads the files that a template names in `include`, `import`, `from` and `extends` tags.
//!
//! They are all read when the program loads, so their names must be constants. A file that is
//! named twice is read twice, because `instructions` copies its code into each place.

use std::io;
use std::path::{Path, PathBuf};

use minijinja::Value as Jinja;
use minijinja::machinery::ast::{Expr, Stmt};

use super::check::own_names;
use super::jinja::JinjaSource;
use super::read_text;
use super::tree::{Nodes, alternatives};
use crate::document::extension;
use crate::source::{Files, abridge, describe_io_error, limits};

/// Where templates are read from.
pub(crate) struct Shelf<'a> {
    pub files: &'a dyn Files,
    /// Whether `files` is the template folder. If not, a path is relative to the file that names it.
    pub is_confined: bool,
}

impl Shelf<'_> {
    /// The path and content of the template that a file in `folder` calls `name`.
    pub fn read(&self, folder: &Path, name: &str) -> io::Result<(PathBuf, Vec<u8>)> {
        if name.contains("://") {
            return Err(io::Error::other(
                "a template cannot be a URL; save a copy and name that",
            ));
        }
        let path = if self.is_confined {
            PathBuf::from(name)
        } else {
            folder.join(name)
        };
        let bytes = self.files.read(&path)?;
        Ok((path, bytes))
    }
}

/// One file that a tag may bring in.
#[derive(Debug)]
pub(super) struct Inclusion {
    /// Where the tag starts in its own source.
    pub offset: u32,
    /// The value of the tag's expression that chooses this file: a name, or a list of names to try.
    pub choice: Jinja,
    pub is_import: bool,
    /// `None` if the file is missing and the tag allows that.
    pub source: Option<JinjaSource>,
}

/// A tag that names a file.
struct Tag<'tree, 'source> {
    offset: u32,
    name: &'tree Expr<'source>,
    may_be_missing: bool,
    is_import: bool,
    /// The names that a `from` tag takes from the file.
    imports: Vec<&'source str>,
}

impl<'tree, 'source> Tag<'tree, 'source> {
    fn of(statement: &'tree Stmt<'source>) -> Option<Self> {
        let mut imports = Vec::new();
        let (span, name) = match statement {
            Stmt::Include(tag) => (tag.span(), &tag.name),
            Stmt::Import(tag) => (tag.span(), &tag.expr),
            Stmt::Extends(tag) => (tag.span(), &tag.name),
            Stmt::FromImport(tag) => {
                for (name, _) in &tag.names {
                    if let Expr::Var(name) = name {
                        imports.push(name.id);
                    }
                }
                (tag.span(), &tag.expr)
            }
            _ => return None,
        };
        Some(Tag {
            offset: span.start_offset,
            name,
            may_be_missing: matches!(statement, Stmt::Include(tag) if tag.ignore_missing),
            is_import: matches!(statement, Stmt::Import(_) | Stmt::FromImport(_)),
            imports,
        })
    }
}

/// Reads all that one template brings in, within the limits.
pub(super) struct IncludeReader<'a> {
    shelf: &'a Shelf<'a>,
    /// The identities of the files being read, outermost first.
    open: Vec<PathBuf>,
    count: usize,
    /// The length of all the source so far, which is where the next file's offsets start.
    length: usize,
}

impl<'a> IncludeReader<'a> {
    pub fn new(shelf: &'a Shelf<'a>) -> Self {
        IncludeReader {
            shelf,
            open: Vec::new(),
            count: 0,
            length: 0,
        }
    }

    /// Fills in the inclusions of `source`, which was read from `path`.
    pub fn complete(&mut self, source: &mut JinjaSource, path: &Path) -> Result<(), String> {
        source.start = self.length as u32;
        self.length += source.text.len() + 1;
        self.open.push(self.identify(path));
        source.inclusions = self.inclusions(source, path.parent().unwrap_or(Path::new("")))?;
        self.open.pop();
        Ok(())
    }

    fn identify(&self, path: &Path) -> PathBuf {
        let identity = self.shelf.files.identify(path);
        identity.unwrap_or_else(|_| path.to_owned())
    }

    fn inclusions(&mut self, outer: &JinjaSource, folder: &Path) -> Result<Vec<Inclusion>, String> {
        let tree = outer.parse()?;
        let nodes = Nodes::of(&tree);
        check_extends(outer, &tree, &nodes)?;
        let mut inclusions = Vec::new();
        for tag in nodes.statements.iter().copied().filter_map(Tag::of) {
            let fault = |cause: &str| outer.locate(Some(tag.offset as usize), cause);
            for alternative in alternatives(tag.name) {
                let choice = alternative.as_const().ok_or_else(|| {
                    fault("write the file's name in quotes, so that it can be checked; to choose a file, use an if")
                })?;
                let mut found = self
                    .open_first(&choice, folder, &tag)
                    .map_err(|cause| fault(&cause))?;
                if let Some((path, source)) = &mut found {
                    self.complete(source, path)?;
                    if let Some(name) = missing_import(source, &tag)? {
                        let file = source.name.as_deref().unwrap_or_default();
                        return Err(fault(&format!("{file} has no macro or variable '{name}'")));
                    }
                }
                inclusions.push(Inclusion {
                    offset: tag.offset,
                    choice,
                    is_import: tag.is_import,
                    source: found.map(|(_, source)| source),
                });
            }
        }
        Ok(inclusions)
    }

    /// Reads the file that `choice` names or, if it is a list of names, the first that exists.
    fn open_first(
        &mut self,
        choice: &Jinja,
        folder: &Path,
        tag: &Tag,
    ) -> Result<Option<(PathBuf, JinjaSource)>, String> {
        let names: Vec<Jinja> = match choice.try_iter() {
            Ok(names) if choice.as_str().is_none() => names.collect(),
            _ => vec![choice.clone()],
        };
        let mut failure = "it names no file".to_owned();
        for name in &names {
            let name = name.as_str().ok_or("a file's name must be in quotes")?;
            match self.shelf.read(folder, name) {
                Ok((path, bytes)) => {
                    let source = self.admit(&abridge(name), &path, bytes)?;
                    return Ok(Some((path, source)));
                }
                Err(error) => {
                    let cause = describe_io_error(&error);
                    failure = format!("can't open '{}': {cause}", abridge(name));
                    if error.kind() != io::ErrorKind::NotFound {
                        return Err(failure);
                    }
                }
            }
        }
        if tag.may_be_missing {
            Ok(None)
        } else {
            Err(failure)
        }
    }

    /// Decodes a file, unless it would make a circle or pass a limit.
    fn admit(&mut self, name: &str, path: &Path, bytes: Vec<u8>) -> Result<JinjaSource, String> {
        self.count += 1;
        if self.open.contains(&self.identify(path)) {
            return Err(format!(
                "'{name}' includes itself, directly or through other files"
            ));
        }
        if self.open.len() > limits::TEMPLATE_NESTING {
            return Err(format!(
                "files include one another more deeply than the limit of {}",
                limits::TEMPLATE_NESTING
            ));
        }
        if self.count > limits::TEMPLATE_PARTS {
            return Err(format!(
                "files are included more times than the limit of {}",
                limits::TEMPLATE_PARTS
            ));
        }
        if self.length + bytes.len() > limits::TEMPLATE_BYTES {
            return Err(format!(
                "with '{name}', the template is larger than the limit of {} MiB",
                limits::TEMPLATE_BYTES >> 20
            ));
        }
        if bytes.starts_with(b"PK\x03\x04") {
            return Err(format!(
                "'{name}' is a Word or zip file, and only a text file can be included"
            ));
        }
        let extension = extension(path);
        let mut text =
            read_text(bytes, &extension).map_err(|cause| format!("'{name}': {cause}"))?;
        // As in Jinja2, the line break that ends a file is not part of its text.
        if text.ends_with('\n') {
            text.pop();
        }
        let mut source = if extension == "rtf" {
            JinjaSource::rtf(text)
        } else {
            JinjaSource::text(text)
        };
        source.name = Some(name.to_owned());
        Ok(source)
    }
}

/// Blocks are matched with their parents before filling, so a file's parent may not depend on facts.
fn check_extends(source: &JinjaSource, tree: &Stmt, nodes: &Nodes) -> Result<(), String> {
    let Stmt::Template(root) = tree else {
        return Ok(());
    };
    let allowed = root.children.iter().find_map(|statement| match statement {
        Stmt::Extends(tag) if tag.name.as_const().is_some() => Some(tag.span()),
        _ => None,
    });
    for statement in &nodes.statements {
        if let Stmt::Extends(tag) = statement
            && Some(tag.span()) != allowed
        {
            return Err(source.locate(
                Some(tag.span().start_offset as usize),
                "a template extends one file, named in quotes and outside any other tag",
            ));
        }
    }
    Ok(())
}

/// The first name that a `from` tag wants and its file does not set.
fn missing_import<'a>(source: &JinjaSource, tag: &Tag<'_, 'a>) -> Result<Option<&'a str>, String> {
    if tag.imports.is_empty() {
        return Ok(None);
    }
    let code = source.compile()?;
    let own = own_names(&code.main);
    Ok(tag.imports.iter().copied().find(|name| !own.contains(name)))
}
