fn main() -> std::process::ExitCode {
    frusta::run_command_line()
}
