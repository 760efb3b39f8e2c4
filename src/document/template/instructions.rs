//! Adapts a compiled template to facts.
//!
//! MiniJinja has no way to give an object its own `+` or `<`, and money, dates and units need them.
//! So each operator, filter and test is made to offer its arguments to one filter first.

use minijinja::machinery::{Instruction, Instructions};

use crate::document::prose::{CLOSE, OPEN};

/// The filter that every operation goes through. It takes a list of arguments and the operation's
/// name. It gives `{RESULT: value}` if it has done the work, and otherwise the arguments for
/// MiniJinja to use. No template can spell this name.
pub(super) const INTERCEPT: &str = "@intercept";
pub(super) const RESULT: &str = "result";
/// The cache slot that tells MiniJinja not to cache a filter or test.
const UNCACHED: u8 = !0;

pub(super) fn each<'a, 'source>(
    code: &'a Instructions<'source>,
) -> impl Iterator<Item = (u32, &'a Instruction<'source>)> {
    (0..).map_while(|address| Some((address, code.get(address)?)))
}

/// Rewrites compiled code to work with facts, and corrects its jumps for the instructions added.
/// `is_global` says whether a name is one that the template never sets.
pub(super) fn adapt<'a>(
    code: &Instructions<'a>,
    is_global: impl Fn(&str) -> bool,
) -> Instructions<'a> {
    let mut adapted = Instructions::new(code.name(), code.source());
    let (mut addresses, mut jumps, mut length) = (Vec::new(), Vec::new(), 0);
    for (address, instruction) in each(code) {
        addresses.push(length);
        let expansion = match instruction.clone() {
            // What the author wrote is marked, so that all else is known to be a value.
            Instruction::EmitRaw(text) => vec![
                Instruction::LoadConst(format!("{OPEN}{text}{CLOSE}").into()),
                Instruction::Emit,
            ],
            // `Enclose` looks a name up when a macro is defined. For a fact, that would ask a
            // question even if the macro were never called.
            Instruction::Enclose(name)
                if is_global(name) && !["loop", "caller"].contains(&name) =>
            {
                Vec::new()
            }
            // Auto-escaping is always off, because values are escaped afterwards for the template's
            // own format.
            Instruction::PushAutoEscape => vec![
                Instruction::DiscardTop,
                Instruction::LoadConst(false.into()),
                Instruction::PushAutoEscape,
            ],
            mut other => {
                jumps.extend(target(&mut other).map(|_| length));
                intercepted(other, length)
            }
        };
        for instruction in expansion {
            length = 1 + match code.get_span(address) {
                Some(span) => adapted.add_with_span(instruction, span),
                None => adapted.add(instruction),
            };
        }
    }
    for jump in jumps {
        if let Some(target) = adapted.get_mut(jump).and_then(target) {
            *target = addresses.get(*target as usize).copied().unwrap_or(length);
        }
    }
    adapted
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
        I::ApplyFilter(name, count, slot) => (
            format!("|{name}"),
            count,
            vec![I::ApplyFilter(name, None, slot)],
        ),
        I::PerformTest(name, count, slot) => (
            format!("is {name}"),
            count,
            vec![I::PerformTest(name, None, slot)],
        ),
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
