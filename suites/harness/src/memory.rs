//! How much memory there is to use.

use std::fs;

/// What Linux has available, within a container's limit. Elsewhere there is no known bound.
#[doc(hidden)]
pub fn free_bytes() -> u64 {
    let number = |path: &str, label: &str| -> Option<u64> {
        let text = fs::read_to_string(path).ok()?;
        text.split_once(label)?
            .1
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    };
    let machine = number("/proc/meminfo", "MemAvailable:").map(|kibibytes| kibibytes << 10);
    let container = number("/sys/fs/cgroup/memory.max", "");
    machine
        .into_iter()
        .chain(container)
        .min()
        .unwrap_or(u64::MAX)
}
