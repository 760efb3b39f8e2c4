//! Reads the templates that a program attaches, and matches the names in them with facts.

use foldhash::HashMap;

use super::Compiled;
use super::names::{NamedFact, Unmatched};
use crate::check::model::{FactId, TemplateFile};
use crate::document::{Shelf, Template};
use crate::source::{Code, Diagnostic, abridge, describe_io_error};
use crate::value::Kind;

/// How many unknown names in one template are each reported.
const REPORTED_NAMES: usize = 20;

/// An `ATTACH` declaration: its fact, and its position among that fact's attachments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct AttachmentId {
    pub fact: FactId,
    pub index: usize,
}

/// A Jinja2 template with the fact that each of its names stands for.
#[derive(Debug)]
pub(crate) struct BoundTemplate {
    pub template: Template,
    pub names: HashMap<String, NamedFact>,
    /// The facts of instances that it may reach.
    attributes: Vec<FactId>,
}

impl BoundTemplate {
    /// All the facts that filling it may need.
    pub fn facts(&self) -> impl Iterator<Item = FactId> {
        let named = self.names.values().map(|named| named.fact);
        named.chain(self.attributes.iter().copied())
    }
}

impl Compiled {
    pub fn attachments_of(&self, fact: FactId) -> impl Iterator<Item = AttachmentId> + use<> {
        (0..self.catalogue.details(fact).attachments.len())
            .map(move |index| AttachmentId { fact, index })
    }

    /// Returns what is wrong with the templates.
    pub(super) fn load_templates(&mut self, shelf: &Shelf) -> Vec<Diagnostic> {
        let ids: Vec<_> = self
            .attached_facts
            .iter()
            .flat_map(|&fact| self.attachments_of(fact))
            .collect();
        let mut errors = Vec::new();
        for id in ids {
            let Some(file) = &self.catalogue.details(id.fact).attachments[id.index].template else {
                continue;
            };
            match self.load_template(file, shelf) {
                Ok(template) => self
                    .templates
                    .extend(template.map(|template| (id, template))),
                Err(faults) => {
                    errors.extend(faults.into_iter().map(|fault| fault.locate(&self.sources)))
                }
            }
        }
        errors
    }

    fn attributes_in(&self, template: &Template) -> Vec<FactId> {
        /// Longer text is not worth parsing as English.
        const LONGEST_NAME: usize = 400;
        if self.catalogue.records.is_empty() {
            return Vec::new();
        }
        let mut facts = Vec::new();
        for name in template
            .attributes()
            .iter()
            .filter(|name| name.len() <= LONGEST_NAME)
        {
            let kinds = (0..=u8::MAX).take(self.catalogue.records.kinds.len());
            facts.extend(
                kinds.filter_map(|kind| Some(self.find_attribute(kind, name, false).ok()?.fact)),
            );
        }
        facts
    }

    /// `None` for a DataLex template, which has only to be there.
    fn load_template(
        &self,
        file: &TemplateFile,
        shelf: &Shelf,
    ) -> Result<Option<BoundTemplate>, Vec<Diagnostic>> {
        let name = abridge(&file.path);
        let unopened = |cause: String| {
            vec![
                Diagnostic::error(
                    Code::CannotOpenTemplate,
                    file.span,
                    format!("can't open template - '{name}'"),
                )
                .hint(cause),
            ]
        };
        let folder = self.sources.folder(self.sources.file_at(file.span));
        let (path, bytes) = shelf
            .read(folder, &file.path)
            .map_err(|error| unopened(describe_io_error(&error)))?;
        if file.is_datalex {
            return Ok(None);
        }
        let faulty = |cause: String| {
            Diagnostic::error(
                Code::BadTemplate,
                file.span,
                format!("template {name}: {cause}"),
            )
        };
        let mut template = Template::read(&path, bytes).map_err(|cause| vec![faulty(cause)])?;
        template
            .read_included(&path, shelf)
            .map_err(|cause| vec![faulty(cause)])?;
        let (mut names, mut errors) = (HashMap::default(), Vec::new());
        for mention in template.check().map_err(|cause| vec![faulty(cause)])? {
            match self.find_fact(&mention.name) {
                Ok(named)
                    if mention.is_pattern
                        && !mention.is_own
                        && self.catalogue.format(named.fact).ty().kind != Kind::String =>
                {
                    let name = abridge(&mention.name);
                    let cause = format!(
                        "{}: '{name}' is not text, so it cannot be the pattern for format",
                        mention.place
                    );
                    errors.push(faulty(cause).hint(format!("write \"%.2f\" | format({name}) for a number, or {name}.strftime(\"%d %B %Y\") for a date")));
                }
                // The name is also listed as an ordinary mention.
                _ if mention.is_pattern => {}
                Ok(named) if self.catalogue.records.of_fact(named.fact).is_empty() => {
                    names.insert(mention.name, named);
                }
                _ if mention.is_own || errors.len() == REPORTED_NAMES => {}
                Ok(named) => {
                    let kinds = self.catalogue.records.of_fact(named.fact).iter();
                    let kinds: Vec<_> = kinds
                        .map(|kind| self.catalogue.description_of_kind(kind))
                        .collect();
                    let name = abridge(&mention.name);
                    let cause = format!(
                        "{}: '{name}' has a value for each instance of {}",
                        mention.place,
                        kinds.join(" and ")
                    );
                    errors.push(faulty(cause).hint(format!("say whose it is, as in {{% for item in a_list %}}{{{{ item.{name} }}}}{{% endfor %}}")));
                }
                Err(unmatched) => {
                    let cause = self.describe_unmatched(&mention.name, unmatched, true);
                    errors.push(faulty(format!("{}: {cause}", mention.place)).hint(match unmatched {
                        Unmatched::Unknown => "write a fact's name with underscores, or its ALIAS; declare a fact that only the template uses",
                        Unmatched::Ambiguous => "give the fact an ALIAS, and use that in the template",
                    }));
                }
            }
        }
        if errors.is_empty() {
            let attributes = self.attributes_in(&template);
            Ok(Some(BoundTemplate {
                template,
                names,
                attributes,
            }))
        } else {
            Err(errors)
        }
    }
}
