//! Threads with room for the deepest expression that the parser accepts.

const STACK_BYTES: usize = 256 << 20;

/// Runs `work`, and its parallel iterators, on `threads` threads, or on one for each core if that
/// is 0. If none can be started, the caller's own must do.
pub fn run<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES);
    match pool.build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}
