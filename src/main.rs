fn main() -> std::process::ExitCode {
    elbowroom::run()
}
