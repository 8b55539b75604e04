//! The `tyfam` program.

fn main() -> std::process::ExitCode {
    tyfam::main()
}
