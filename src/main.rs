//! The `posetgen` command. Its code is in the library, where the Python package finds it too.

fn main() -> std::process::ExitCode {
    posetgen::unstable::command(std::env::args_os()).into()
}
