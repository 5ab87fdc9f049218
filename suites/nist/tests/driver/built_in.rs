//! The built-in tests. `tests/nist` checks the statistics themselves.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::Command;

use rsarng_harness::testing::*;
use rsarng_verdict::Grade;
use rsarng_verdict::Verdict::{Fail, Invalid, Pass};

pub fn sound(bytes: usize) -> Vec<u8> {
    let mut found = vec![0; bytes];
    stream("--seed 1").read_exact(&mut found).unwrap();
    found
}

pub fn on_file(folder: &Path, bytes: &[u8], options: &str) -> Command {
    fs::write(folder.join("input"), bytes).unwrap();
    let mut command = command(&format!("nist-sts.sh --file input {options}"));
    command.current_dir(folder);
    command
}

fn p_values(run: &Run) -> Vec<String> {
    run.rows
        .rows
        .iter()
        .map(|row| format!("{} {:.6}", row.name, row.p))
        .collect()
}

#[test]
fn it_is_the_default_and_passes_and_fails() {
    let line = "nist-sts.sh --sequences 55 --bits 400000";
    assert_eq!(size(line), (15, 188));
    let run = expect(Pass, &mut command(&format!("{line} -- --seed 1")));
    run.says("188 results");
    has(&run.stdout, "C10  P-VALUE  PROPORTION  STATISTICAL TEST");
    has(&run.stdout, "built into rsarng");
    has(&run.rows.version, "accurate constants");
    repeats(&run);
    let mut on_three = command(&format!("{line} --cores 3 -- --seed 1"));
    assert_eq!(expect(Pass, &mut on_three).rows, run.rows);

    let mut one_job = command(&format!("{line} --job Serial -- --seed 1"));
    assert_eq!(
        expect(Pass, &mut one_job).rows.rows,
        run.rows.rows[185..187]
    );
    expect(Fail, &mut command(&format!("{line} -- {RAMP}"))).says("results failed");
}

#[test]
fn one_sequence_in_a_file_gives_the_p_values_of_assess() {
    let folder = tempfile::tempdir().unwrap();
    let bytes = sound(125_100);
    let run = expect(Pass, &mut on_file(folder.path(), &bytes, "--like-assess"));
    has(&run.rows.command, "--sequences 1 --bits 1000000");
    has(&run.rows.version, "the constants of assess");
    let found = p_values(&run);
    assert_eq!(found.len(), 188);
    for wanted in ["Frequency 0.408804", "FFT 0.349265", "Serial 2 0.609251"] {
        assert!(found.contains(&wanted.into()), "{wanted}");
    }
    has(&run.stdout, "0.349265      1/1       FFT");
}

#[test]
fn a_file_sets_the_size_and_tests_that_do_not_apply_are_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let sized = |verdict, bytes, options| {
        expect(verdict, &mut on_file(folder.path(), &sound(bytes), options))
    };
    let short = sized(Pass, 1252, "");
    has(
        &short.rows.command,
        "--sequences 1 --bits 10016 --non-overlapping-template 5 --approximate-entropy 7 --serial 10",
    );
    has(
        &short.stdout,
        "Universal is ignored: too short; it needs sequences of 387840 bits",
    );
    short.says("22 results");
    // Folders store these options, so they keep the default block lengths.
    let given = sized(Pass, 1252, "--sequences 1 --bits 10016");
    given.says("7 results");
    given.says("181 ignored");
    assert_eq!(given.rows.rows[..6], short.rows.rows[..6]);
    has(
        &sized(Pass, 400_000, "").rows.command,
        "--sequences 3 --bits 1066666",
    );
    has(
        &sized(Pass, 12_500, "--bits 1000").rows.command,
        "--sequences 100 --bits 1000",
    );
    has(
        &sized(Pass, 12_500, "--sequences 4").rows.command,
        "--sequences 4 --bits 25000",
    );
    sized(Invalid, 12, "").says("too short");
    sized(Invalid, 1000, "--bits 99").says("too short");
    sized(Invalid, 1000, "--sequences 9 --bits 1000").says("too short");
}

#[test]
fn each_sequences_p_values_are_written_and_only_whole() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("p.tsv");
    let write = |bytes| {
        let mut command = command("nist-sts.sh --stdin --sequences 3 --bits 1000 --p-values");
        command
            .arg(&file)
            .stdin(stream(&format!("--seed 1 --bytes {bytes}")));
        command
    };
    let run = expect(Pass, &mut write(376));
    let text = fs::read_to_string(&file).unwrap();
    let lines: Vec<Vec<&str>> = text
        .lines()
        .map(|line| line.split('\t').collect())
        .collect();
    assert_eq!(lines.len(), 4);
    assert_eq!(
        lines[0],
        Vec::from_iter(run.rows.rows.iter().map(|row| &row.name))
    );
    // The third sequence begins at byte 250.
    let alone = expect(
        Pass,
        &mut on_file(folder.path(), &sound(378)[250..], "--bits 1000"),
    );
    let written = lines[0]
        .iter()
        .zip(&lines[3])
        .map(|(name, p)| format!("{name} {:.6}", p.parse::<f64>().unwrap()));
    assert_eq!(Vec::from_iter(written), p_values(&alone));

    expect(Invalid, &mut write(300)).says("input ended");
    assert_eq!(fs::read_to_string(&file).unwrap(), text);
    refused(
        "nist-sts.sh --output a --p-values b",
        "--p-values needs the built-in tests",
    );
}

#[test]
fn sizes_that_the_errors_of_assess_would_decide_are_invalid() {
    let line = "nist-sts.sh --job OverlappingTemplate --sequences 1 --bits 2e8";
    expect(Pass, &mut command(&format!("{line} -- --seed 1")));
    let like = expect(
        Invalid,
        &mut command(&format!("{line} --like-assess -- --seed 1")),
    );
    like.says("OverlappingTemplate (its probabilities are a Poisson approximation)");
    assert_eq!(like.rows.rows[0].grade, Grade::Invalid);
    let mut real = command("nist-sts.sh --assess false --bits 1e7 -- --seed 1");
    expect(Invalid, &mut real).says("Poisson approximation");
}

#[test]
fn block_lengths_reach_their_tests_and_are_checked() {
    let run = |options: &str| {
        let line = format!("nist-sts.sh --sequences 1 --bits 400000 {options} -- --seed 2");
        expect(Pass, &mut command(&line))
    };
    let usual = p_values(&run(""));
    for (option, test) in [
        ("--block-frequency 10000", "BlockFrequency"),
        ("--non-overlapping-template 10", "NonOverlappingTemplate"),
        ("--overlapping-template 10", "OverlappingTemplate"),
        ("--approximate-entropy 5", "ApproximateEntropy"),
        ("--serial 8", "Serial"),
        ("--linear-complexity 1000", "LinearComplexity"),
    ] {
        let changed = run(option);
        has(&changed.rows.command, option);
        for (found, usual) in p_values(&changed).iter().zip(&usual) {
            assert_eq!(found != usual, found.starts_with(test), "{option}: {found}");
        }
    }
    assert_eq!(size("nist-sts.sh --non-overlapping-template 4"), (15, 46));
    refused("nist-sts.sh --linear-complexity 499", "from 500 to 5000");
    refused("nist-sts.sh --serial 17", "needs sequences of 1048576 bits");
    refused(
        "nist-sts.sh --assess false --non-overlapping-template 8",
        "9 or 10",
    );
}

#[test]
fn too_little_memory_is_invalid() {
    let mut shell = in_workspace("sh");
    shell.args([
        "-c",
        "ulimit -v 4000000 && exec \"$0\" --built-in --bits 1e9 \"$@\"",
    ]);
    expect(Invalid, shell.arg(script("nist-sts.sh"))).says("not enough memory");
}

#[test]
fn a_folder_resumes_test_by_test_and_never_mixes_engines() {
    let folder = tempfile::tempdir().unwrap();
    let check = |options: &str| {
        let line =
            format!("rsarng-check nist --seed 1 --sequences 3 --bits 400000 --out run {options}");
        command(&line).current_dir(&folder).output().unwrap()
    };
    ends_with(Invalid, &check("--shard 0/2"));
    has(&ends_with(Pass, &check("")), "built into rsarng");
    has(&refusal(&check("--like-assess")), "a different run");

    let check = |options: &str| {
        let line = format!(
            "rsarng-check nist --seed 1 --sequences 55 --bits 400000 --out other {options}"
        );
        command(&line).current_dir(&folder).output().unwrap()
    };
    ends_with(Invalid, &check("--assess false"));
    has(&refusal(&check("")), "never share a folder");
    ends_with(Invalid, &check("--assess false"));
}
