//! Bounds on what a program may ask of the interpreter. `docs/limits.md` lists them for users.

/// One file of any kind, and all of a program's source together.
pub(crate) const SOURCE_BYTES: usize = 256 << 20;
/// One name, string or block of text in the source.
pub(crate) const DESCRIPTOR_BYTES: usize = 1 << 20;
/// Statements and expressions inside one another.
pub(crate) const NESTING: usize = 200;
/// Embedded facts inside one another.
pub(crate) const EMBEDDING: usize = 16;
pub(crate) const COMMENT_NESTING: usize = 1_000;
pub(crate) const INCLUDE_NESTING: usize = 64;
pub(crate) const INCLUDED_FILES: usize = 10_000;
pub(crate) const CASE_ARMS: usize = 4_096;
/// Rules made from generic rules.
pub(crate) const GENERIC_INSTANCES: usize = 200_000;
/// All the fact names made from generic rules, together.
pub(crate) const GENERIC_BYTES: usize = 64 << 20;
/// The words that take the place of `{}` in one copy.
pub(crate) const GENERIC_FILLING_BYTES: usize = 2_000;
/// Messages and document paragraphs that wait for the next question.
pub(crate) const QUEUED_MESSAGES: usize = 1_000_000;
/// All the text that a consultation has worked out or queued.
pub(crate) const WORKING_TEXT_BYTES: usize = 256 << 20;
/// The values and reasons that a consultation holds, once earlier values have been dropped.
pub(crate) const WORKING_BYTES: usize = 512 << 20;
/// Work between two questions, unless the caller sets another bound.
pub(crate) const DEFAULT_STEPS: u64 = 20_000_000;
/// Rule sets and branches that have been applied and have not yet stopped.
pub(crate) const APPLY_DEPTH: usize = 100_000;
/// The length of a list that is asked for or loaded. Messages give this figure too.
pub(crate) const LIST_RECORDS: usize = 100_000;
/// The length of any list.
pub(crate) const LIST_ITEMS: usize = 1_000_000;
/// All the instances of one consultation.
pub(crate) const INSTANCES: usize = 1_000_000;
/// Instances that are attributes of one another.
pub(crate) const INSTANCE_NESTING: usize = 32;
pub(crate) const RECORD_KINDS: usize = 64;
/// One typed answer or command.
pub(crate) const ANSWER_BYTES: usize = 1 << 20;
/// One template, and all that a Word template expands to.
pub(crate) const TEMPLATE_BYTES: usize = 64 << 20;
/// Files that include one another in a template, or blocks inside one another.
pub(crate) const TEMPLATE_NESTING: usize = 32;
/// The files inside a Word template, or the times that a template includes files or shows blocks.
pub(crate) const TEMPLATE_PARTS: usize = 10_000;
/// The work of filling a template once. Text that it makes counts towards this.
pub(crate) const TEMPLATE_STEPS: u64 = 3_000_000;
/// Lists and mappings inside one another in a YAML file, once its aliases are followed.
pub(crate) const YAML_NESTING: usize = 128;
/// How many times larger its aliases may make a YAML file.
pub(crate) const YAML_GROWTH: usize = 100;
/// All the text that is parsed again for comments in one YAML file that have no space before them.
pub(crate) const YAML_REPARSED_BYTES: usize = 64 << 20;
