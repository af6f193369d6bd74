//! The `parsestep` command.

fn main() -> std::process::ExitCode {
    parsestep::main()
}
