//! The command line: arguments in, reports out.

pub fn run() -> std::process::ExitCode {
    std::process::ExitCode::SUCCESS
}
