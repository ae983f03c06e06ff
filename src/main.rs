fn main() -> std::process::ExitCode {
    rotaplan::run()
}
