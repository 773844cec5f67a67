//! The `ptss` command.

fn main() -> std::process::ExitCode {
    ptss::run_command_line()
}
