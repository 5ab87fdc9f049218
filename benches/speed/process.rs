//! What is measured on whole processes: pipes, start-up and memory.

use std::io::Read;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use crate::{Case, median_and_spread};

fn spawn(program: &str, arguments: &str) -> Child {
    let mut command = Command::new(program);
    command
        .args(arguments.split(' '))
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    command.spawn().unwrap()
}

fn stream(arguments: &str) -> Child {
    spawn(
        env!("CARGO_BIN_EXE_rsarng"),
        &format!("stream --seed 1 {arguments}"),
    )
}

/// `producer | cat >/dev/null`, for one GiB.
fn piped(name: &str, producer: fn() -> Child) -> Case {
    Case::new(name, move || {
        let mut producer = producer();
        let pipe = producer.stdout.take().unwrap();
        let cat = Command::new("cat")
            .stdin(pipe)
            .stdout(Stdio::null())
            .status();
        assert!(cat.unwrap().success() && producer.wait().unwrap().success());
        1 << 28
    })
}

pub fn pipes() -> Vec<Case> {
    fn dd() -> Child {
        spawn("dd", "if=/dev/zero bs=1048576 count=1024")
    }
    let mut cases = vec![
        piped("`rsarng stream \\| cat`", || stream("--bytes 1G")),
        piped("`dd if=/dev/zero bs=1M \\| cat`", dd),
    ];
    #[cfg(target_os = "linux")]
    cases.push(piped(
        "the same, with the pipe enlarged as rsarng does",
        || {
            use std::os::fd::AsRawFd;
            let dd = dd();
            // SAFETY: the descriptor is open, and this command takes one integer.
            unsafe {
                libc::fcntl(
                    dd.stdout.as_ref().unwrap().as_raw_fd(),
                    libc::F_SETPIPE_SZ,
                    1 << 20,
                )
            };
            dd
        },
    ));
    cases
}

/// Milliseconds from starting the process to its first byte, and its peak MiB after 256 MiB.
fn start_up(arguments: &str) -> (f64, Option<f64>) {
    let start = Instant::now();
    let mut child = stream(arguments);
    let mut pipe = child.stdout.take().unwrap();
    pipe.read_exact(&mut [0]).unwrap();
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    std::io::copy(&mut pipe.by_ref().take(256 << 20), &mut std::io::sink()).unwrap();
    let status =
        std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
    drop(pipe);
    assert!(child.wait().unwrap().success());
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    (
        milliseconds,
        peak.map(|kib| kib.trim().parse::<f64>().unwrap() / 1024.0),
    )
}

pub fn print_start_up() {
    println!(
        "\n| `rsarng stream` with | first byte, ms | spread | peak resident, MiB |\n|---|--:|--:|--:|"
    );
    for arguments in [
        "--stream 0",
        "--stream 13079423",
        "--seeding reference",
        "--threads 2",
        "--interleave 4096 --lanes 1",
    ] {
        let (times, peaks): (Vec<_>, Vec<_>) = (0..7).map(|_| start_up(arguments)).unzip();
        let (median, spread) = median_and_spread(times);
        let peak = peaks.into_iter().flatten().reduce(f64::max);
        let peak = peak.map_or("unmeasured".into(), |peak| format!("{peak:.1}"));
        println!("| `{arguments}` | {median:.1} | {spread:.0}% | {peak} |");
    }
}
