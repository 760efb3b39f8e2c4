//! The `ys` command.

/// Loading makes and frees many small nodes. The library leaves this choice to its host.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    ys::main()
}
