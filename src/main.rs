//! The `mkp` command.

fn main() -> std::process::ExitCode {
    mkp_rl::cli::main()
}
