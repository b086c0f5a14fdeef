fn main() -> std::process::ExitCode {
    tm2pvs::cli::run(std::env::args_os().collect())
}
