//! The `kinv` command.

mod cli;

// The unwinder is linked in, because loading libgcc_s is a tenth of a small query's time.
// The block declares nothing.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
#[allow(unsafe_code)]
unsafe extern "C" {}

fn main() -> std::process::ExitCode {
    cli::main()
}
