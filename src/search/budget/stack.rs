//! The stack of a search.

/// Room for the deepest expression that the parser accepts.
const STACK_BYTES: usize = 64 << 20;

/// Runs `work` with room for the deepest expression that the parser accepts.
pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        match std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, &work)
        {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
