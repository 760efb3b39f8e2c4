//! Makes one piece of code out of a template and the files that it includes, adapted to facts.
//!
//! MiniJinja has no way to give an object its own `+` or `<`, and money, dates and units need them.
//! So each operator, filter, test and method is made to offer its arguments to one filter first.
//! MiniJinja's own `include` and `extends` would run code that has not been adapted, so included
//! files and blocks are copied to where they are used.

use minijinja::machinery::{self, CodeGenerator, Instruction, Instructions, Span};
use minijinja::syntax::SyntaxConfig;

use super::check::own_names;
use super::jinja::{Code, JinjaSource};
use crate::document::prose::{CLOSE, OPEN};
use crate::source::limits;

/// The filter that every operation goes through. It takes a list of arguments and the operation's
/// name. It gives `{RESULT: value}` if it has done the work, and otherwise the arguments for
/// MiniJinja to use. No template can spell this name.
pub(super) const INTERCEPT: &str = "@intercept";
/// The filter that makes a list of text that is looped over, so that `loop.length` is known.
pub(super) const COUNTABLE: &str = "@countable";
pub(super) const RESULT: &str = "result";
/// The cache slot that tells MiniJinja not to cache a filter or test. Each file numbers its own
/// slots, so they would clash in linked code.
const UNCACHED: u8 = !0;

pub(super) fn each<'a, 'source>(
    code: &'a Instructions<'source>,
) -> impl Iterator<Item = (u32, &'a Instruction<'source>)> {
    (0..).map_while(|address| Some((address, code.get(address)?)))
}

/// The code that fills a template, or a fault in its syntax or its blocks.
pub(super) fn link(root: &JinjaSource) -> Result<Instructions<'_>, String> {
    let mut linker = Linker {
        code: Instructions::new("", &root.text),
        length: 0,
        span: Span::default(),
        is_word: root.region.is_some(),
        blocks_open: 0,
        blocks_copied: 0,
    };
    linker.add_template(root)?;
    let mut code = linker.code;
    let own = own_names(&code);
    for address in 0..linker.length {
        // `Enclose` looks a name up when a macro is defined. For a fact, that would ask a question
        // even if the macro were never called.
        if let Some(instruction) = code.get_mut(address)
            && let Instruction::Enclose(name) = *instruction
            && !own.contains(name)
            && !["loop", "caller"].contains(&name)
        {
            *instruction = Instruction::Jump(address + 1);
        }
    }
    Ok(code)
}

struct Linker<'a> {
    code: Instructions<'a>,
    length: u32,
    /// The place to report for the instructions that are being added.
    span: Span,
    is_word: bool,
    blocks_open: usize,
    blocks_copied: usize,
}

/// A template, then the one that it extends, and so on.
type Lineage<'a> = [(&'a JinjaSource, Code<'a>)];

impl<'a> Linker<'a> {
    fn add(&mut self, instructions: impl IntoIterator<Item = Instruction<'a>>) {
        for instruction in instructions {
            self.length = 1 + self.code.add_with_span(instruction, self.span);
        }
    }

    /// Makes the jump at `address` go to the next instruction that is added.
    fn land(&mut self, address: u32) {
        if let Some(target) = self.code.get_mut(address).and_then(target) {
            *target = self.length;
        }
    }

    fn add_template(&mut self, source: &'a JinjaSource) -> Result<(), String> {
        let (mut lineage, mut next) = (Vec::new(), Some(source));
        while let Some(source) = next {
            let code = source.compile()?;
            let extends = each(&code.main).find(|(_, it)| matches!(it, Instruction::LoadBlocks));
            next = extends.and_then(|(address, _)| {
                let mut parents = source.inclusions_at(code.main.get_span(address));
                parents.next()?.source.as_ref()
            });
            lineage.push((source, code));
        }
        for (level, (_, code)) in lineage.iter().enumerate() {
            self.add_code(&lineage, level, &code.main, None)?;
        }
        Ok(())
    }

    /// Adds the first block with this name, from `first_level` of the lineage onwards.
    fn add_block(
        &mut self,
        lineage: &Lineage<'a>,
        first_level: usize,
        name: &str,
    ) -> Result<(), String> {
        let mut levels = lineage.iter().enumerate().skip(first_level);
        let Some((level, block)) =
            levels.find_map(|(level, (_, code))| Some((level, code.blocks.get(name)?)))
        else {
            return Err(format!(
                "there is no block '{name}' for super() or self to show"
            ));
        };
        self.blocks_open += 1;
        self.blocks_copied += 1;
        if self.blocks_open > limits::TEMPLATE_NESTING
            || self.blocks_copied > limits::TEMPLATE_PARTS
        {
            return Err(format!(
                "the block '{name}' shows itself, or blocks are nested or repeated past the limit"
            ));
        }
        self.add([Instruction::PushWith]);
        self.add_code(lineage, level, block, Some(name))?;
        self.add([Instruction::PopFrame]);
        self.blocks_open -= 1;
        Ok(())
    }

    /// Adds each file that a tag may choose, after a test of the name that is on the stack.
    fn add_inclusions(&mut self, source: &'a JinjaSource, tag: Option<Span>) -> Result<(), String> {
        use Instruction as I;
        let mut exits = Vec::new();
        for inclusion in source.inclusions_at(tag) {
            let choice = I::LoadConst(inclusion.choice.clone());
            self.add([I::DupTop, choice, I::Eq, I::JumpIfFalse(0), I::DiscardTop]);
            let test = self.length - 2;
            if let Some(included) = &inclusion.source {
                self.add_template(included)?;
            }
            exits.push(self.length);
            self.add([I::Jump(0)]);
            self.land(test);
        }
        self.add([I::DiscardTop]);
        exits.into_iter().for_each(|exit| self.land(exit));
        Ok(())
    }

    /// Adds the body or a `block` of the template at `level`, and corrects its jumps.
    fn add_code(
        &mut self,
        lineage: &Lineage<'a>,
        level: usize,
        code: &Instructions<'a>,
        block: Option<&str>,
    ) -> Result<(), String> {
        use Instruction as I;
        let source = lineage[level].0;
        let (mut addresses, mut jumps, mut has_parent) = (Vec::new(), Vec::new(), false);
        for (address, instruction) in each(code) {
            addresses.push(self.length);
            let span = code.get_span(address);
            self.span = span.map_or_else(Span::default, |span| Span {
                start_offset: span.start_offset + source.start,
                end_offset: span.end_offset + source.start,
                ..span
            });
            match instruction.clone() {
                // A text file in a Word document has no markup, so it is escaped as a value is.
                I::EmitRaw(text) if self.is_word && source.region.is_none() => {
                    self.add([I::LoadConst(text.into()), I::Emit]);
                }
                // What the author wrote is marked, so that all else is known to be a value.
                I::EmitRaw(text) => {
                    self.add([I::LoadConst(format!("{OPEN}{text}{CLOSE}").into()), I::Emit]);
                }
                // Auto-escaping is always off, because values are escaped afterwards for the
                // template's own format.
                I::PushAutoEscape => {
                    self.add([I::DiscardTop, I::LoadConst(false.into()), I::PushAutoEscape]);
                }
                // An import has made its own frame, from which it takes the file's variables.
                I::Include(_) if source.inclusions_at(span).any(|it| it.is_import) => {
                    self.add_inclusions(source, span)?
                }
                I::Include(_) => {
                    self.add([I::PushWith]);
                    self.add_inclusions(source, span)?;
                    self.add([I::PopFrame]);
                }
                // After `extends`, a template's text is dropped and its blocks wait for the parent.
                I::LoadBlocks => {
                    has_parent = true;
                    self.add([I::DiscardTop]);
                    self.add(begin_capture());
                }
                I::PushLoop(flags) => {
                    self.add([
                        I::ApplyFilter(COUNTABLE, Some(1), UNCACHED),
                        I::PushLoop(flags),
                    ]);
                }
                I::CallBlock(_) if has_parent => {}
                I::CallBlock(name) => self.add_block(lineage, 0, name)?,
                I::FastSuper | I::CallFunction("super", Some(0)) => {
                    let offset = span.map(|span| span.start_offset as usize);
                    let name =
                        block.ok_or_else(|| source.locate(offset, "super() belongs in a block"))?;
                    self.add(begin_capture());
                    self.add_block(lineage, level + 1, name)?;
                    self.add([I::EndCapture]);
                    if matches!(instruction, I::FastSuper) {
                        self.add([I::Emit]);
                    }
                }
                // In `a < b < c`, a copy of `b` stays under the result for the next comparison.
                I::CompareAndPreserve(comparison) => {
                    self.add([
                        I::BuildList(Some(2)),
                        I::DupTop,
                        I::LoadConst(1.into()),
                        I::GetItem,
                    ]);
                    self.add([I::Swap, I::UnpackLists(1), I::DiscardTop]);
                    // MiniJinja does not export this type, so its values are known only by name.
                    let name = format!("{comparison:?}");
                    let operator = match name.as_str() {
                        "Eq" => I::Eq,
                        "Ne" => I::Ne,
                        "Lt" => I::Lt,
                        "Lte" => I::Lte,
                        "Gt" => I::Gt,
                        "Gte" => I::Gte,
                        _ => I::In,
                    };
                    self.add(intercepted(operator, self.length));
                    if name == "NotIn" {
                        self.add([I::Not]);
                    }
                }
                mut other => {
                    if target(&mut other).is_some() {
                        jumps.push(self.length);
                    }
                    self.add(intercepted(other, self.length));
                }
            }
        }
        for jump in jumps {
            if let Some(target) = self.code.get_mut(jump).and_then(target) {
                *target = addresses
                    .get(*target as usize)
                    .copied()
                    .unwrap_or(self.length);
            }
        }
        if has_parent {
            self.add([I::EndCapture, I::DiscardTop]);
        }
        Ok(())
    }
}

/// The instruction that starts to gather output into a value. MiniJinja does not export the type
/// of its operand, so it is taken from a tag that uses it.
fn begin_capture() -> Option<Instruction<'static>> {
    const TAG: &str = "{% set text %}{% endset %}";
    let mut generator = CodeGenerator::new("", TAG);
    generator.compile_stmt(&machinery::parse(TAG, "", SyntaxConfig::default()).ok()?);
    generator.finish().0.get(0).cloned()
}

/// The address that an instruction jumps to, if it has one.
fn target<'a>(instruction: &'a mut Instruction) -> Option<&'a mut u32> {
    match instruction {
        Instruction::Jump(target)
        | Instruction::JumpIfFalse(target)
        | Instruction::JumpIfFalseOrPop(target)
        | Instruction::JumpIfTrueOrPop(target)
        | Instruction::Iterate(target)
        | Instruction::BuildMacro(_, target, _) => Some(target),
        _ => None,
    }
}

/// The instructions that replace `instruction`, given that they start at `address`. They offer the
/// arguments to [`INTERCEPT`], and run MiniJinja's own operation only if it declines.
fn intercepted(instruction: Instruction<'_>, address: u32) -> Vec<Instruction<'_>> {
    use Instruction as I;
    // Unpacking leaves a count on the stack, which a call uses and an operator does not.
    let operator = |name: &str, count| {
        (
            name.to_owned(),
            Some(count),
            vec![I::DiscardTop, instruction.clone()],
        )
    };
    let (name, count, native) = match instruction {
        I::ApplyFilter(name, count, _) => (
            format!("|{name}"),
            count,
            vec![I::ApplyFilter(name, None, UNCACHED)],
        ),
        I::PerformTest(name, count, _) => (
            format!("is {name}"),
            count,
            vec![I::PerformTest(name, None, UNCACHED)],
        ),
        I::CallMethod(name, count) => (format!(".{name}"), count, vec![I::CallMethod(name, None)]),
        I::CallFunction("range", count) => (
            "range".to_owned(),
            count,
            vec![I::CallFunction("range", None)],
        ),
        I::Add => operator("+", 2),
        I::Sub => operator("-", 2),
        I::Mul => operator("*", 2),
        I::Div => operator("/", 2),
        I::Rem => operator("%", 2),
        I::IntDiv => operator("//", 2),
        I::Pow => operator("**", 2),
        I::StringConcat => operator("~", 2),
        I::Neg => operator("-", 1),
        I::Eq => operator("==", 2),
        I::Ne => operator("!=", 2),
        I::Lt => operator("<", 2),
        I::Lte => operator("<=", 2),
        I::Gt => operator(">", 2),
        I::Gte => operator(">=", 2),
        I::In => operator("in", 2),
        I::GetItem => operator("[]", 2),
        I::Slice => operator("[:]", 4),
        _ => return vec![instruction],
    };
    // The index of `UnpackLists` below, where MiniJinja's own operation begins.
    const BEFORE_NATIVE: u32 = 8;
    let mut expansion = vec![
        I::BuildList(count.map(usize::from)),
        I::LoadConst(name.into()),
        I::ApplyFilter(INTERCEPT, Some(2), UNCACHED),
        I::DupTop,
        I::PerformTest("mapping", Some(1), UNCACHED),
        I::JumpIfFalse(address + BEFORE_NATIVE),
        I::GetAttr(RESULT),
        I::Jump(address + BEFORE_NATIVE + 1 + native.len() as u32),
        I::UnpackLists(1),
    ];
    expansion.extend(native);
    expansion
}
