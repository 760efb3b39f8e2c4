//! The flags that describe `ys` itself.

use clap::{ArgAction, Args, Command};
use clap_complete::Shell;

#[derive(Debug, Args)]
#[command(next_help_heading = "About", about = None)]
pub(in crate::front) struct AboutFlags {
    /// Write a completion script for bash, zsh, fish, elvish or powershell
    #[arg(long, value_name = "SHELL", hide_possible_values = true)]
    completions: Option<Shell>,

    /// Write the manual page, in roff
    #[arg(long)]
    man: bool,

    /// Show this summary
    #[arg(short, long, action = ArgAction::Help)]
    help: (),

    /// Show the version
    #[arg(short, long, action = ArgAction::Version)]
    version: (),
}

impl AboutFlags {
    /// The text that was asked for, if any, made from the definition of the command.
    pub fn text(&self, command: fn() -> Command) -> Option<String> {
        let mut text = Vec::new();
        match self.completions {
            Some(shell) => clap_complete::generate(shell, &mut command(), "ys", &mut text),
            None if self.man => clap_mangen::Man::new(command()).render(&mut text).ok()?,
            None => return None,
        }
        Some(String::from_utf8_lossy(&text).into_owned())
    }
}
