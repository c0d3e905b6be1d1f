//! The `kinv` command.

fn main() -> std::process::ExitCode {
    kinv::cli::main()
}
