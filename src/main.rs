//! The `acsa` program.

fn main() -> std::process::ExitCode {
    acsa::main()
}
