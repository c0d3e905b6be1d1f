//! Work on several threads, with the results taken in order and in bounded memory.

use std::collections::VecDeque;
use std::sync::mpsc::channel;
use std::thread;

use super::has_room_for_threads;

const MAX_THREADS: usize = 8;

/// The jobs that each thread may have in hand, so that none waits for a slower one.
const JOBS_AHEAD: usize = 4;

/// The number of worker threads to start: 0 with one core, or with too little memory for their stacks.
pub(crate) fn useful_threads() -> usize {
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS);
    if threads > 1 && has_room_for_threads(threads) { threads } else { 0 }
}

/// The items in order, `len` at a time.
pub(crate) fn blocks<Item>(mut items: impl Iterator<Item = Item>, len: usize) -> impl Iterator<Item = Vec<Item>> {
    std::iter::from_fn(move || Some(items.by_ref().take(len).collect::<Vec<_>>()).filter(|block| !block.is_empty()))
}

/// Hands `work(job)` to `take` for each job in turn, until `take` fails. With no `threads`, the caller's does the work.
pub(crate) fn for_each<Job: Send, Done: Send, Failure>(
    threads: usize,
    mut jobs: impl Iterator<Item = Job>,
    work: impl Fn(Job) -> Done + Sync,
    mut take: impl FnMut(Done) -> Result<(), Failure>,
) -> Result<(), Failure> {
    thread::scope(|scope| {
        let start_worker = |_| {
            let ((give, given), (finish, finished), work) = (channel(), channel(), &work);
            let serve = move || given.into_iter().try_for_each(|job| finish.send(work(job)).ok());
            thread::Builder::new().spawn_scoped(scope, serve).ok().map(|_| (give, finished))
        };
        let workers: Vec<_> = (0..threads).map_while(start_worker).collect();
        if workers.is_empty() {
            return jobs.try_for_each(|job| take(work(job)));
        }

        // Jobs are dealt in turn and collected in turn.
        let (mut turns, mut pending) = (workers.iter().cycle(), VecDeque::new());
        loop {
            for (job, (give, finished)) in
                jobs.by_ref().take(JOBS_AHEAD * workers.len() - pending.len()).zip(&mut turns)
            {
                give.send(job).expect("a worker lives while it can be given work");
                pending.push_back(finished);
            }
            let Some(finished) = pending.pop_front() else { return Ok(()) };
            take(finished.recv().expect("a worker finishes every job"))?;
        }
    })
}
