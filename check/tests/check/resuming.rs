use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::Child;

use rsarng_harness::testing::{self, interruptible, state};

use crate::support::{CHECK, Mock, ends, has, skipped, succeeds, until};

const COSTS: [u32; 4] = [4, 3, 2, 1];
const RUN: &str = "crush --seed 1 --out out --jobs 1";

/// The results of an undisturbed run, made with other `--jobs` and in another order.
fn undisturbed() -> String {
    let mock = Mock::new(&[1, 2, 3, 4]);
    mock.run("crush --seed 1 --out out --jobs 3", 0);
    mock.read("out/results.tsv")
}

/// Starts a run whose third job hangs, and gives the ID of a process which that job started.
fn stuck(mock: &Mock) -> (Child, String) {
    mock.write(
        "j3.1",
        "echo half way; sleep 60 & echo $! >pid.new; mv pid.new pid; wait",
    );
    let runner = interruptible(mock.command(CHECK).args(RUN.split(' ')))
        .spawn()
        .unwrap();
    until(|| mock.path("pid").exists());
    (runner, mock.read("pid").trim().into())
}

fn signal(runner: &Child, signal: i32) {
    assert!(testing::signal(runner.id() as i32, signal));
}

#[test]
fn a_killed_run_leaves_no_process_and_loses_only_the_job_in_flight() {
    for fatal in [libc::SIGKILL, libc::SIGINT, libc::SIGTERM] {
        let mock = Mock::new(&COSTS);
        let (runner, grandchild) = stuck(&mock);
        assert_ne!(state(&grandchild), 'Z');
        signal(&runner, fatal);
        let output = runner.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(fatal));
        if fatal != libc::SIGKILL {
            has(
                &String::from_utf8_lossy(&output.stdout),
                "The same command resumes the run.\nINVALID: unfinished, 2 of 4 jobs",
            );
        }
        until(|| state(&grandchild) == 'Z');
        mock.run("report out", 3);

        mock.run(RUN, 0);
        assert_eq!(mock.started(), ["j1", "j2", "j3", "j3", "j4"]);
        assert_eq!(mock.read("out/logs/j3.1.1.log").matches("$ ").count(), 2);
        has(&mock.read("out/logs/j3.1.1.log"), "half way");
        assert_eq!(mock.read("out/results.tsv"), undisturbed());
        assert_eq!(fs::read_dir(mock.path("out/scratch")).unwrap().count(), 0);
    }
}

#[test]
fn a_run_killed_in_a_retest_resumes_with_that_retest() {
    let mock = Mock::new(&[1]);
    mock.write("j1.1", "p=0.0001 grade=suspect")
        .write("j1.2", "touch begun; await never");
    let mut runner = mock.spawn(RUN);
    until(|| mock.path("begun").exists());
    runner.kill().and_then(|()| runner.wait()).unwrap();
    has(&mock.run("report out", 3), "suspect, not retested");
    mock.write("j1.3", "p=0.0002 grade=suspect").run(RUN, 1);
    assert_eq!(mock.seeds()[1], mock.seeds()[2]);
}

#[test]
fn suspending_the_runner_suspends_its_jobs() {
    let mock = Mock::new(&COSTS);
    let (mut runner, grandchild) = stuck(&mock);
    signal(&runner, libc::SIGTSTP);
    until(|| state(&grandchild) == 'T' && state(&runner.id().to_string()) == 'T');
    signal(&runner, libc::SIGCONT);
    until(|| state(&grandchild) == 'S');
    runner.kill().and_then(|()| runner.wait()).unwrap();
}

#[test]
fn a_full_disk_is_invalid_and_the_run_resumes_once_there_is_room() {
    let mock = Mock::new(&COSTS);
    let disk = mock.path("disk");
    fs::create_dir(&disk).unwrap();
    if !succeeds(
        "unshare",
        &[
            "-rm",
            "mount",
            "-t",
            "tmpfs",
            "none",
            disk.to_str().unwrap(),
        ],
    ) {
        return skipped("tool", "cannot mount a small disk with unshare");
    }
    mock.write("j3.1", "cat /dev/zero >disk/ballast");
    let script = r#"mount -t tmpfs -o size=1m none disk
        "$0" crush --seed 1 --out disk/out --jobs 1 >full; echo "status $?" >>full
        rm disk/ballast
        "$0" crush --seed 1 --out disk/out --jobs 1 && cp disk/out/results.tsv ."#;
    ends(
        &mock
            .command("unshare")
            .args(["-rm", "sh", "-c", script, CHECK])
            .output()
            .unwrap(),
        0,
    );
    let full = mock.read("full");
    assert!(
        full.starts_with("INVALID: ") && full.ends_with("\nstatus 3\n"),
        "{full}"
    );
    has(&full, "No space left on device");
    assert_eq!(mock.started(), ["j1", "j2", "j3", "j3", "j4"]);
    assert_eq!(mock.read("results.tsv"), undisturbed());
}

#[test]
fn a_job_that_broke_off_is_tried_again_on_the_same_data_and_its_record_is_kept() {
    let mock = Mock::new(&[1]);
    mock.write("j1.1", "exit 3").run(RUN, 3);
    mock.run(RUN, 0);
    assert_eq!(mock.seeds(), ["1", "1"]);
    has(&mock.read("out/logs/j1.1.1.broken-1.json"), "no conclusion");
}

#[test]
fn a_damaged_or_foreign_record_is_never_counted() {
    let mock = Mock::new(&COSTS);
    mock.run(RUN, 0);
    mock.run("crush --seed 1 --exponent 3 --out other", 0);
    let file = "out/attempts/j2.1.1.json";
    let sound = mock.read(file);
    let forgeries = [
        sound[..sound.len() / 2].to_string(),
        sound
            .lines()
            .filter(|line| !line.contains("steady"))
            .collect(),
        mock.read("other/attempts/j2.1.1.json"),
        mock.read("out/attempts/j3.1.1.json"),
    ];
    for forgery in forgeries {
        has(&mock.write(file, &forgery).run("report out", 3), "damaged");
        mock.run(RUN, 0);
        assert_eq!(mock.read("out/results.tsv"), undisturbed());
    }
}

#[test]
fn runners_that_start_together_agree_on_a_seed_and_share_the_jobs() {
    let mock = Mock::new(&[1; 12]);
    // Whoever has the first job keeps it until another runner has reached the last.
    mock.write("j1.1", "await last; [ -e last ] || exit 3")
        .write("j12.1", "touch last");
    let runners = [0; 3].map(|_| mock.spawn("crush --out out --jobs 1"));
    let said = runners.map(|runner| ends(&runner.wait_with_output().unwrap(), 0));
    assert!(said.iter().all(|text| *text == said[0]), "{said:?}");
    assert_eq!(mock.started().len(), 12);
    assert_eq!(mock.summary("out")["results"], 24);
}

#[test]
fn a_second_runner_takes_over_from_one_that_dies() {
    let mock = Mock::new(&COSTS);
    let (mut first, _) = stuck(&mock);
    let second = mock.spawn(RUN);
    until(|| mock.path("out/attempts/j4.1.1.json").exists());
    first.kill().and_then(|()| first.wait()).unwrap();
    ends(&second.wait_with_output().unwrap(), 0);
    assert_eq!(mock.started(), ["j1", "j2", "j3", "j4", "j3"]);
}
