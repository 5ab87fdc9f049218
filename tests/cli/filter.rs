//! Standard output, standard error and terminals.

use std::fs::File;
use std::io::Read;
use std::os::fd::FromRawFd;
use std::process::Stdio;
use std::ptr::null_mut;

use crate::*;

/// A pseudo-terminal: the screen's side and the program's.
fn terminal() -> (File, File) {
    let (mut screen, mut program) = (0, 0);
    // SAFETY: the null arguments are optional, and each new descriptor gets one owner.
    unsafe {
        assert_eq!(
            libc::openpty(
                &mut screen,
                &mut program,
                null_mut(),
                null_mut(),
                null_mut()
            ),
            0
        );
        libc::fcntl(program, libc::F_SETFD, libc::FD_CLOEXEC);
        (File::from_raw_fd(screen), File::from_raw_fd(program))
    }
}

#[test]
fn it_is_endless_and_ends_silently_with_its_reader() {
    for threads in [1, 2] {
        let mut command = rsarng(&format!("stream --seed 1 --threads {threads}"));
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut vec![0; 20 << 20])
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), ""));
    }
}

#[test]
fn a_drawn_seed_is_printed_and_repeats_the_run() {
    let output = run("stream --count 9");
    let seed = text(&output.stderr).strip_prefix("rsarng: seed ").unwrap();
    assert_eq!(stream(&format!("--count 9 --seed {seed}")), output.stdout);
    let quiet = run("stream --count 9 --exponent 1 -q");
    assert!(quiet.stderr.is_empty());
    assert_ne!(stream("--count 9"), output.stdout);
}

#[test]
fn a_terminal_gets_text_but_no_raw_bytes() {
    let (_screen, program) = terminal();
    let on_terminal = |arguments| {
        rsarng(arguments)
            .stdout(program.try_clone().unwrap())
            .output()
            .unwrap()
    };
    assert_refused(on_terminal("stream --count 1"), 2, "--format text");
    succeeded(on_terminal("stream --count 1 --format text"));
}

#[test]
fn progress_shows_on_a_terminal_unless_quiet() {
    for (flag, shown) in [("", true), ("-q", false)] {
        let (mut screen, program) = terminal();
        let arguments = format!("stream --seed 1 --bytes 1M -o /dev/null {flag}");
        let mut child = rsarng(&arguments)
            .env("TERM", "xterm")
            .stderr(program)
            .spawn()
            .unwrap();
        let mut seen = Vec::new();
        // Linux reports the end of a terminal as an error.
        let _ = screen.read_to_end(&mut seen);
        assert!(child.wait().unwrap().success());
        assert_eq!(
            text(&seen).contains("of 1.00 MiB"),
            shown,
            "{}",
            text(&seen)
        );
    }
}

#[test]
fn a_full_device_is_named() {
    let Ok(full) = File::options().write(true).open("/dev/full") else {
        return skipped("there is no /dev/full");
    };
    assert_refused(
        rsarng("stream --seed 1").stdout(full).output().unwrap(),
        1,
        "No space left",
    );
}
