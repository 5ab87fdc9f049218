//! `--stream rank`.

use crate::*;

const NULL: &str = if cfg!(unix) { "/dev/null" } else { "NUL" };

#[test]
#[cfg(unix)]
fn one_real_mpi_rank_knows_that_it_is_alone() {
    // A rank that did not know the size would refuse a name without its number.
    if let Some(folder) = under_mpirun(1, "part.bin") {
        assert_eq!(names(&folder), ["part.bin"]);
    }
}

/// The folder in which so many ranks wrote their streams to `name`, unless there is no MPI.
#[cfg(unix)]
fn under_mpirun(ranks: u32, name: &str) -> Option<tempfile::TempDir> {
    if lacks("mpirun") {
        return None;
    }
    let version = Command::new("mpirun")
        .arg("--version")
        .output()
        .unwrap()
        .stdout;
    let folder = tempfile::tempdir().unwrap();
    let mut mpirun = Command::new("mpirun");
    if text(&version).contains("Open MPI") || text(&version).contains("OpenRTE") {
        let flags =
            "--allow-run-as-root --host localhost:2 --mca oob_tcp_if_include lo --bind-to none";
        mpirun.args(flags.split(' '));
    }
    mpirun.args(["-n", &ranks.to_string(), RSARNG]);
    mpirun.args("stream --seed 1 --stream rank --count 999 -o".split(' '));
    succeeded(mpirun.arg(name).current_dir(&folder).output().unwrap());
    Some(folder)
}

#[test]
#[cfg(unix)]
fn two_real_mpi_ranks_write_streams_0_and_1() {
    let Some(folder) = under_mpirun(2, "part-{stream}.bin") else {
        return;
    };
    assert_eq!(names(&folder), ["part-0.bin", "part-1.bin"]);
    for rank in 0..2 {
        let part = std::fs::read(folder.path().join(format!("part-{rank}.bin"))).unwrap();
        assert_eq!(
            part,
            stream(&format!("--seed 1 --stream {rank} --count 999"))
        );
    }
}

#[test]
fn a_rank_owns_its_interleaved_streams_and_finds_its_own_state() {
    let folder = tempfile::tempdir().unwrap();
    let piece = |arguments: &str| {
        let mut command = rsarng(&format!(
            "stream --stream rank --interleave 4 --count 9 {arguments}"
        ));
        succeeded(
            command
                .env("SLURM_ARRAY_TASK_ID", "3")
                .current_dir(&folder)
                .output()
                .unwrap(),
        )
    };
    let pieces = [
        piece("--seed 1 --save-state s{stream}"),
        piece("--load-state s{stream}"),
    ];
    assert_eq!(
        pieces.concat(),
        stream("--seed 1 --stream 12 --interleave 4 --count 18")
    );
    assert_eq!(names(&folder), ["s12"]);
}

#[test]
fn ranks_may_not_share_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let work = folder.path().join("run-7");
    std::fs::create_dir(&work).unwrap();
    let as_rank = |rank: u32, size: u32, arguments: &str| {
        let mut command = rsarng(&format!("stream -q --count 1 {arguments}"));
        command.envs([
            ("PMI_RANK", rank.to_string()),
            ("PMI_SIZE", size.to_string()),
        ]);
        command.current_dir(&work).output().unwrap()
    };
    for rank in 0..2 {
        for arguments in [
            "--seed 1 --stream rank -o out",
            "--stream rank --save-state s",
            "-o out",
        ] {
            assert_refused(as_rank(rank, 8, arguments), 2, "put {stream} in the name");
        }
    }
    assert_refused(as_rank(1, 8, "-o {stream}"), 2, "give --stream rank");
    assert!(names(&work).is_empty());
    for arguments in [
        "--stream rank -o part-1",
        &format!("--stream rank -o {NULL}"),
        "--seed 1 -o same",
    ] {
        succeeded(as_rank(1, 8, arguments));
    }
    succeeded(as_rank(0, 1, "--stream rank -o alone"));
    assert_eq!(names(&work), ["alone", "part-1", "same"]);
}

#[test]
fn a_rank_that_slurm_did_not_hand_out_is_not_taken_from_slurm() {
    let mut command = rsarng("stream --seed 1 --stream rank --count 9");
    command.envs([("SLURM_PROCID", "0"), ("SLURM_NTASKS", "4")]);
    assert_refused(command.output().unwrap(), 2, "in doubt");
    let third = succeeded(command.env("PMI_ID", "3").output().unwrap());
    assert_eq!(third, stream("--seed 1 --stream 3 --count 9"));
}

#[test]
fn the_elements_of_a_pbs_array_get_their_own_streams_and_files() {
    // Another rank's number comes last, so that no random digit in the name makes a file this one's.
    let folder = tempfile::TempDir::with_suffix("-0").unwrap();
    let second_of_two = |element: &str, arguments: &str| {
        let mut command = rsarng(&format!("stream -q --count 9 {arguments}"));
        command.envs([
            ("PBS_ARRAY_INDEX", element),
            ("PMI_RANK", "1"),
            ("PMI_SIZE", "2"),
        ]);
        command.current_dir(&folder).output().unwrap()
    };
    for (element, expected) in [("0", 1), ("3", 7)] {
        assert_eq!(
            succeeded(second_of_two(element, "--seed 1 --stream rank")),
            stream(&format!("--seed 1 --stream {expected} --count 9"))
        );
    }
    for arguments in ["--stream rank -o part-1", "-o out"] {
        assert_refused(second_of_two("3", arguments), 2, "put {stream}");
    }
    succeeded(second_of_two("3", "--stream rank -o part-3-1"));
    succeeded(second_of_two("3", "-o drawn-1"));
}
