//! Jobs done on every core, whose answers are taken in the order in which they were asked.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

/// The longest wait between calls of `take`. A shorter one answers Ctrl-C sooner, and wakes more often.
#[cfg(not(target_arch = "wasm32"))]
const POLL_INTERVAL: std::time::Duration = std::time::Duration::from_millis(50);

/// `take` gets each answer, and may add a job or end the work. While it waits it gets `None` now and
/// then. `work` is told when its answer is no longer wanted.
#[cfg(not(target_arch = "wasm32"))]
pub fn run_in_order<J: Send, A: Send>(
    jobs: Vec<J>,
    work: impl Fn(J, &AtomicBool) -> A + Sync,
    mut take: impl FnMut(Option<A>) -> ControlFlow<(), Option<J>>,
) {
    use std::collections::VecDeque;
    use std::sync::atomic::Ordering::Relaxed;
    use std::sync::mpsc::{RecvTimeoutError, channel};

    let (is_cancelled, work) = (&AtomicBool::new(false), &work);
    rayon::in_place_scope_fifo(|scope| {
        let ask = |job| {
            let (sender, receiver) = channel();
            scope.spawn_fifo(move |_| {
                if !is_cancelled.load(Relaxed) {
                    let _ = sender.send(work(job, is_cancelled));
                }
            });
            receiver
        };
        let mut waiting: VecDeque<_> = jobs.into_iter().map(ask).collect();
        while let Some(next) = waiting.front() {
            // A caller that is itself one of the pool's threads must run jobs too, or it could wait for ever.
            let has_helped = rayon::yield_now() == Some(rayon::Yield::Executed);
            let wait = if has_helped { std::time::Duration::ZERO } else { POLL_INTERVAL };
            let answer = match next.recv_timeout(wait) {
                Ok(answer) => waiting.pop_front().and(Some(answer)),
                Err(RecvTimeoutError::Timeout) => None,
                Err(RecvTimeoutError::Disconnected) => break,
            };
            let ControlFlow::Continue(job) = take(answer) else { break };
            waiting.extend(job.map(ask));
        }
        is_cancelled.store(true, Relaxed);
    });
}

/// WebAssembly has one thread. The page spreads the jobs over its Workers itself.
#[cfg(target_arch = "wasm32")]
pub fn run_in_order<J, A>(
    jobs: Vec<J>,
    work: impl Fn(J, &AtomicBool) -> A,
    mut take: impl FnMut(Option<A>) -> ControlFlow<(), Option<J>>,
) {
    let mut waiting = std::collections::VecDeque::from(jobs);
    while let Some(job) = waiting.pop_front() {
        let ControlFlow::Continue(job) = take(Some(work(job, &AtomicBool::new(false)))) else {
            break;
        };
        waiting.extend(job);
    }
}
