//! The `ys` command.

fn main() -> std::process::ExitCode {
    ys::main()
}
