//! Signals, and what must be removed or stopped however a run ends.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, ptr, thread};

use anyhow::{Context, Result};
use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, c_int, pid_t};
use signal_hook::iterator::Signals;
use tempfile::TempDir;

/// Those that people and batch systems send to end a program.
const FATAL: [c_int; 8] = [
    SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGXCPU, SIGUSR1, SIGUSR2,
];

pub(crate) enum Item {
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
    pub(crate) fn of<T>(make: impl FnOnce() -> Result<(T, Option<Item>)>) -> Result<(T, Litter)> {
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
}

impl Drop for Litter {
    fn drop(&mut self) {
        items().remove(&self.0);
    }
}

/// A private folder under `TMPDIR`.
pub struct Scratch {
    folder: TempDir,
    _litter: Litter,
}

impl Scratch {
    pub fn new() -> Result<Scratch> {
        let parent = std::env::temp_dir();
        let make = || {
            let complaint = || format!("cannot work in {}; set TMPDIR", parent.display());
            TempDir::with_prefix_in("rsarng-", &parent).with_context(complaint)
        };
        let (folder, _litter) = Litter::of_path(make, |folder| Some(folder.path()))?;
        Ok(Scratch { folder, _litter })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

/// A command whose process gets SIGTERM, on Linux, if the thread that starts it dies first.
pub fn dependant(program: &Path) -> Command {
    let mut command = Command::new(program);
    signal_when_orphaned(&mut command, SIGTERM);
    command
}

/// Covers `kill -9`, which no handler sees.
#[cfg(target_os = "linux")]
pub(crate) fn signal_when_orphaned(command: &mut Command, signal: c_int) {
    use std::os::unix::process::CommandExt;
    // SAFETY: prctl is a plain system call, so it may be made between fork and exec.
    unsafe {
        command.pre_exec(move || {
            libc::prctl(libc::PR_SET_PDEATHSIG, signal as libc::c_ulong);
            Ok(())
        })
    };
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn signal_when_orphaned(_: &mut Command, _: c_int) {}

/// Makes a write past `ulimit -f` an error. Children get the default again, unlike with `SIG_IGN`.
fn survive_file_size_limits() -> Result<()> {
    signal_hook::flag::register(libc::SIGXFSZ, Arc::default())?;
    Ok(())
}

/// The signals that end a run. What `nohup` or a shell set to be ignored stays ignored.
fn fatal_signals() -> Vec<c_int> {
    FATAL
        .into_iter()
        .filter(|&signal| !is_ignored(signal))
        .collect()
}

/// From now on a fatal signal cleans up and prints INVALID. The program then dies of that signal,
/// so that a shell's loop around it stops too.
pub fn catch_signals() -> Result<()> {
    survive_file_size_limits()?;
    let caught = fatal_signals();
    for &signal in &caught {
        signal_hook::flag::register_usize(signal, ARRIVED.clone(), signal as usize)?;
    }
    let mut signals = Signals::new(&caught)?;
    let small = thread::Builder::new().stack_size(256 << 10);
    small.spawn(move || {
        if let Some(signal) = signals.forever().find(|_| !DEFERRED.load(SeqCst)) {
            let _items = sweep();
            let _ = say_last("\nINVALID: interrupted\n");
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// Prints what no other thread may follow, though one is printing or holds the lock on stdout.
fn say_last(text: &str) -> io::Result<()> {
    let mut output = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    if let Ok(nowhere) = File::options().write(true).open("/dev/null") {
        // SAFETY: both descriptors are open, and stdout stays so.
        unsafe { libc::dup2(nowhere.as_raw_fd(), libc::STDOUT_FILENO) };
        // A write that had begun has this long to end.
        thread::sleep(Duration::from_millis(20));
    }
    output.write_all(text.as_bytes())
}

/// For a program that has more to do on a fatal signal. From now on it must call this often, and
/// act on the signal that it gives.
pub fn take_signal() -> Option<c_int> {
    DEFERRED.store(true, SeqCst);
    Some(ARRIVED.load(SeqCst) as c_int).filter(|&signal| signal != 0)
}

/// Stops what is still running before the verdict. After a signal it never returns: a child that
/// died of the same Ctrl-C is no result.
pub(crate) fn finish() {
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
