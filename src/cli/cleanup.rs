//! Signals, and what must be removed or stopped however a program ends.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::{fs, mem, ptr, thread};

use anyhow::Result;
use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, c_int, pid_t};
use signal_hook::iterator::Signals;

use super::files::{Replacement, is_replaced};

/// Those that people and batch systems send to end a program.
const FATAL: [c_int; 8] = [
    SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGXCPU, SIGUSR1, SIGUSR2,
];

pub enum Item {
    Path(PathBuf),
    /// A child, or if negative a process group.
    Process(pid_t),
}

static ITEMS: Mutex<BTreeMap<u64, Item>> = Mutex::new(BTreeMap::new());
/// The fatal signal that has arrived, or 0.
static ARRIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static DEFERRED: AtomicBool = AtomicBool::new(false);

/// While this lives, a signal that ends the run removes or kills what it stands for.
pub struct Litter(u64);

impl Litter {
    /// No signal is acted on between `make` and the record of what it made.
    pub fn of<T>(make: impl FnOnce() -> Result<(T, Option<Item>)>) -> Result<(T, Litter)> {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let (mut items, key) = (items(), NEXT.fetch_add(1, SeqCst));
        let (made, item) = make()?;
        items.extend(item.map(|item| (key, item)));
        Ok((made, Litter(key)))
    }

    /// For a file or folder, which `path` finds in what `make` returns.
    pub fn of_path<T>(
        make: impl FnOnce() -> Result<T>,
        path: impl FnOnce(&T) -> Option<&Path>,
    ) -> Result<(T, Litter)> {
        Litter::of(|| {
            let made = make()?;
            let item = path(&made).map(|path| Item::Path(path.into()));
            Ok((made, item))
        })
    }

    /// Begins a replacement whose draft no signal leaves behind.
    pub fn replacement(path: &Path) -> Result<(Replacement, Litter)> {
        if is_replaced(path) {
            return Litter::of_path(|| Ok(Replacement::begin(path)?), Replacement::draft);
        }
        // Opening a FIFO waits for its reader, and Ctrl-C must work meanwhile.
        let direct = Replacement::begin(path)?;
        Litter::of(|| Ok((direct, None)))
    }
}

impl Drop for Litter {
    fn drop(&mut self) {
        items().remove(&self.0);
    }
}

/// Makes a write past `ulimit -f` an error. Children get the default again, unlike with `SIG_IGN`.
pub fn survive_file_size_limits() -> Result<()> {
    signal_hook::flag::register(libc::SIGXFSZ, Arc::default())?;
    Ok(())
}

/// From now on a fatal signal clears the litter and calls `last_words`. The program then dies of
/// that signal, so that a shell's loop around it stops too. Only the first call has an effect.
pub fn catch_signals(last_words: fn()) -> Result<()> {
    static CAUGHT: AtomicBool = AtomicBool::new(false);
    if CAUGHT.swap(true, SeqCst) {
        return Ok(());
    }
    survive_file_size_limits()?;
    // What `nohup` or a shell set to be ignored stays ignored.
    let caught = Vec::from_iter(FATAL.into_iter().filter(|&signal| !is_ignored(signal)));
    // This comes first, so that no signal is noted in `ARRIVED` and then missed by the thread.
    let mut signals = Signals::new(&caught)?;
    for &signal in &caught {
        signal_hook::flag::register_usize(signal, ARRIVED.clone(), signal as usize)?;
    }
    let small = thread::Builder::new().stack_size(256 << 10);
    small.spawn(move || {
        if let Some(signal) = signals.forever().find(|_| !DEFERRED.load(SeqCst)) {
            let _items = sweep();
            last_words();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// For a program that has more to do on a fatal signal. From now on it must call this often, and
/// act on the signal that it gives.
pub fn take_signal() -> Option<c_int> {
    DEFERRED.store(true, SeqCst);
    Some(ARRIVED.load(SeqCst) as c_int).filter(|&signal| signal != 0)
}

/// Clears the litter before a program gives its outcome. After a signal it never returns: a child
/// that died of the same Ctrl-C is no result.
pub fn finish() {
    while ARRIVED.load(SeqCst) != 0 {
        thread::park();
    }
    drop(sweep());
}

fn sweep() -> MutexGuard<'static, BTreeMap<u64, Item>> {
    let mut items = items();
    // The newest first, so that a child is dead before its folder goes.
    while let Some((_, item)) = items.pop_last() {
        match item {
            Item::Path(path) => drop(fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path))),
            // SAFETY: the only pointer is a null one, which `waitpid` allows.
            Item::Process(id) => unsafe {
                libc::kill(id, libc::SIGKILL);
                if id > 0 {
                    libc::waitpid(id, ptr::null_mut(), 0);
                }
            },
        }
    }
    items
}

fn items() -> MutexGuard<'static, BTreeMap<u64, Item>> {
    ITEMS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: an all-zero sigaction is valid, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}
