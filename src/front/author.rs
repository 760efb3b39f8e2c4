//! The flags that look at a program without running it.

use clap::Args;

use super::console::Console;
use super::conversation::Outcome;
use super::inputs::Inputs;
use crate::inspect;
use crate::source::Diagnostics;

#[derive(Debug, Args)]
#[command(next_help_heading = "Writing rules", about = None)]
pub(super) struct AuthorFlags {
    /// Look for errors and likely mistakes, and run nothing
    #[arg(short, long)]
    check: bool,

    /// List how each fact will be asked and stated
    #[arg(short, long)]
    translations: bool,
}

impl AuthorFlags {
    pub fn any(&self) -> bool {
        self.check || self.translations
    }

    pub fn run(&self, inputs: &Inputs, console: Console) -> Result<Outcome, Diagnostics> {
        let program = inputs.load()?;
        if self.check {
            console.warn(&inspect::lint(&program.0));
        } else {
            console.warn(program.warnings());
        }
        if self.translations {
            console.print(&inspect::translations(&program.0))?;
        }
        Ok(Outcome::Done)
    }
}
