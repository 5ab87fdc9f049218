//! Pipes that keep up with the generator.

use std::os::fd::AsFd;

/// Lets both ends of a pipe run for longer between sleeps. It does nothing to any other file, or on
/// any system but Linux.
pub fn enlarge_pipe(_file: impl AsFd) {
    #[cfg(target_os = "linux")]
    {
        use std::os::fd::AsRawFd;
        // SAFETY: the descriptor is open, and this command takes one integer.
        unsafe { libc::fcntl(_file.as_fd().as_raw_fd(), libc::F_SETPIPE_SZ, 1 << 20) };
    }
}
