//! The `ptss` command.

/// Loading and planning make many small allocations, on which this saves about a quarter of a quick
/// run.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    ptss::run_command_line()
}
