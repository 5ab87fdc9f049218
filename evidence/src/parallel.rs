//! Work on several cores.

use std::sync::{Mutex, MutexGuard};
use std::thread;

use anyhow::Result;

pub fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().expect("no worker panics")
}

/// Does `work` on the items in their order, `jobs` at a time. After an error no other is begun.
pub fn each<T>(
    items: impl Iterator<Item = T> + Send,
    jobs: usize,
    work: impl Fn(T) -> Result<()> + Sync,
) -> Result<()> {
    let items = Mutex::new(Some(items));
    let next = || lock(&items).as_mut()?.next();
    let worker = || {
        let done = std::iter::from_fn(next).try_for_each(&work);
        done.inspect_err(|_| *lock(&items) = None)
    };
    thread::scope(|scope| {
        let workers = Vec::from_iter((0..jobs).map(|_| scope.spawn(worker)));
        let mut ended = workers.into_iter().map(|worker| worker.join());
        ended.try_for_each(|outcome| outcome.expect("no worker panics"))
    })
}
