//! Shows how yscript divides propositions and what it makes of them.

use std::io::{self, BufRead, ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

/// Show how yscript divides a proposition, why, and its three forms.
///
/// Reads one proposition a line from standard input. Put a tilde (~) before the verb to choose it
/// yourself.
#[derive(Parser)]
#[command(
    name = "trans",
    version,
    after_help = "Example: echo 'the fee was paid' | trans"
)]
struct Arguments {}

fn main() -> ExitCode {
    Arguments::parse();
    match filter(io::stdin().lock(), io::stdout().lock()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            // There is nowhere left to report a failure to report.
            let _ = writeln!(io::stderr(), "trans: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn filter(input: impl BufRead, mut output: impl Write) -> io::Result<()> {
    for line in input.split(b'\n') {
        let line = line?;
        let line = String::from_utf8_lossy(&line);
        if line.chars().any(|c| !c.is_whitespace() && !c.is_control()) {
            writeln!(output, "{}", ys::explain_proposition(&line))?;
        }
    }
    output.flush()
}
