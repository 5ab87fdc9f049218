use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use rsarng_harness::testing::{given, program};
use tempfile::TempDir;

struct Checkout(TempDir);

impl Checkout {
    fn new(claims: &str) -> Checkout {
        let checkout = Checkout(tempfile::tempdir().unwrap());
        fs::create_dir(checkout.0.path().join("evidence")).unwrap();
        checkout.write("evidence/claims.toml", claims);
        checkout
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    /// Through a child, or another test's fork could hold the script open for writing as it starts.
    fn script(&self, name: &str, text: &str) {
        let mut shell = Command::new("sh");
        shell.args(["-c", "printf %s \"$1\" >$0 && chmod +x $0", name, text]);
        assert!(shell.current_dir(&self.0).status().unwrap().success());
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    #[track_caller]
    fn has(&self, name: &str, part: &str) {
        let text = self.read(name);
        assert!(text.contains(part), "{name} lacks {part:?}:\n{text}");
    }

    fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rsarng-evidence"));
        command.current_dir(&self.0);
        command
    }

    fn gather(&self, check: impl AsRef<Path>) -> Output {
        let mut command = self.command();
        command.arg("--check").arg(check.as_ref()).output().unwrap()
    }

    fn margin(&self, rng_test: impl AsRef<Path>) -> Output {
        let mut command = self.command();
        command.env("PRACTRAND_RNG_TEST", rng_test.as_ref());
        command.output().unwrap()
    }
}

#[track_caller]
fn succeeds(output: Output) {
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}");
}

#[track_caller]
fn refuses(output: Output, cause: &str) {
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        !output.status.success() && errors.contains(cause),
        "{errors}"
    );
}

fn claim(title: &str, runs: &[&str]) -> String {
    let runs = Vec::from_iter(runs.iter().map(|run| format!("{{ {run} }}"))).join(", ");
    format!("[[claims]]\ntitle = '{title}'\nnote = ''\nruns = [{runs}]\n")
}

#[test]
fn the_pages_are_current() {
    let real = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let read = |name: &str| fs::read_to_string(real.join(name)).unwrap();
    let copy = Checkout::new(&read("evidence/claims.toml"));
    let records = copy.0.path().join("evidence/records");
    fs::create_dir(&records).unwrap();
    for entry in fs::read_dir(real.join("evidence/records")).unwrap() {
        let entry = entry.unwrap();
        fs::copy(entry.path(), records.join(entry.file_name())).unwrap();
    }
    succeeds(copy.command().arg("--page").output().unwrap());
    for name in [
        "docs/evidence.md",
        "docs/margin.md",
        "evidence/records/margin.svg",
    ] {
        assert!(
            copy.read(name) == read(name),
            "{name} is stale: cargo run -p rsarng-evidence -- --page"
        );
    }
}

/// Stands in for `rsarng-check`. Its "suite" is the verdict to give.
const CHECK: &str = r#"#!/bin/sh
echo "$1" >>calls
[ "$1" != INVALID ] || exit 3
mkdir -p "$5" && echo rows >"$5/results.tsv"
cat >"$5/summary.json" <<END
{"verdict": "$1", "suite_versions": [], "results": 15, "suspects": 1, "suspects_by_chance": 0.03,
 "cpu_seconds": 9, "wall_seconds": 5, "doubts": [{"job": "3", "name": "a|b", "outcome": "cleared",
 "attempts": [{"p": 0.9996}, {"p": 0.5}]}]}
END
[ "$1" = PASS ]
"#;

#[test]
fn failures_are_published_unfinished_runs_are_not_and_nothing_is_run_twice() {
    let runs = ["INVALID", "FAIL", "PASS"]
        .map(|name| format!("id = '{name}', label = '{name} run', arguments = '{name} --seed 1'"));
    let claims = claim("Sound", &runs.each_ref().map(String::as_str));
    let checkout = Checkout::new(&claims);
    checkout.script("check", CHECK);
    for _ in 0..2 {
        refuses(checkout.gather("./check"), "no record, for INVALID");
    }
    assert_eq!(checkout.read("calls"), "INVALID\nFAIL\nPASS\nINVALID\n");
    let headline = "| FAIL run; PASS run. | **Refuted** by FAIL run. | *Not run:* INVALID run. |";
    checkout.has("docs/evidence.md", headline);
    checkout.has("docs/evidence.md", "FAIL, against the claim");
    checkout.has(
        "docs/evidence.md",
        r"a\|b (job 3): p = 1 - 4.0e-4, then 0.5000",
    );
    let setup = format!(
        "| {} | unknown | part of rsarng | FAIL, PASS |",
        rsarng::Kernel::best()
    );
    checkout.has("docs/evidence.md", &setup);

    let reseeded = claims.replace("FAIL --seed 1", "FAIL --seed 2");
    checkout.write("evidence/claims.toml", &reseeded);
    refuses(checkout.gather("./check"), "need a new id");
}

#[test]
fn a_claim_is_confirmed_by_the_verdict_that_it_predicts() {
    let run = |id, verdict, expect| {
        format!(
            "id = '{id}', label = 'e = {{{id}}}', arguments = '{verdict} --seed 1', expect = '{expect}'"
        )
    };
    let claims = [
        claim("Flawed", &[&run(1, "FAIL", "FAIL")]),
        claim("Not flawed", &[&run(2, "PASS", "FAIL")]),
        claim(
            "Bounded",
            &[
                &run(3, "FAIL", "none"),
                &run(4, "PASS", "PASS"),
                &run(5, "PASS", "PASS"),
            ],
        ),
    ];
    let checkout = Checkout::new(&claims.concat());
    checkout.script("check", CHECK);
    succeeds(checkout.gather("./check"));
    for row in [
        "| Flawed | e = 1. | **Confirmed.**",
        "| Not flawed | e = 2. | **Refuted** by e = 2. |",
        "| Bounded | e = 3, 4, 5. | **Confirmed.** Of 30 results",
        "Outside the claim, it fails e = 3. |",
    ] {
        checkout.has("docs/evidence.md", row);
    }
}

#[test]
fn a_survey_passes_good_streams_and_fails_bad_ones() {
    let survey = |id, options| {
        let arguments = format!("paper --seed 1 --at-least 1 --only poker,serial-3 {options}");
        let streams = "survey = true, streams = 2, spacing = 10, also = [7]";
        claim(
            id,
            &[&format!(
                "id = '{id}', label = 'it', arguments = '{arguments}', {streams}"
            )],
        )
    };
    let ramp = "--lanes 1 --exponent 1 --constant-skip 2^40";
    let checkout = Checkout::new(&(survey("good", "") + &survey("bad", ramp)));
    program("rsarng-paper-tests");
    succeeds(checkout.gather(program("rsarng-check")));
    checkout.has("docs/evidence.md", "| good | it. | **Confirmed.**");
    checkout.has("docs/evidence.md", "| bad | it. | **Refuted** by it. |");
    checkout.has("docs/evidence.md", "| streams that FAIL | 3 |");
    checkout.has("docs/evidence.md", "Stream 7, ");
    let table = checkout.read("evidence/records/good.tsv");
    let streams = table.lines().map(|line| line.split('\t').next().unwrap());
    assert!(streams.eq(["stream", "0", "10", "7"]));
}

const MARGIN: &str = "claims = []
[margin]
least_bits = 12
instances = [{ seed = 1, limit = 20 }]
series = [{ exponent = 1, step = 2 }]
";

/// Fails its first input at 2^15 bytes and its second at 2^17, and breaks off once in the third.
const RNG_TEST: &str = r#"#!/bin/sh
echo >>calls
report() { printf 'length= some (2^%s bytes), time= 1 seconds\n  %s\n\n' "$1" "$2"; }
case $(($(wc -l <calls))) in
1) report 15 'Gap-16:A  R= +31.9  p =  2.2e-25  FAIL !!' ;;
2) report 17 '[Low1/8]Gap-16:B  R= +31.9  p =  2.2e-25  FAIL !!' ;;
3) report 19 'no anomalies in 90 test result(s)' ;;
*) report 20 'no anomalies in 90 test result(s)' ;;
esac
"#;

#[test]
fn a_ladder_resumes_ends_at_its_limit_and_keeps_every_run() {
    let checkout = Checkout::new(MARGIN);
    checkout.script("RNG_test", RNG_TEST);
    refuses(checkout.margin("./RNG_test"), "stopped before its limit");
    checkout.has("docs/margin.md", "The study is unfinished");
    succeeds(checkout.margin("./RNG_test"));
    assert_eq!(checkout.read("calls").len(), 4);
    assert!(!checkout.read("docs/margin.md").contains("unfinished"));
    checkout.has(
        "docs/margin.md",
        "| 12 | 15 |\n| 14 | 17 |\n| 16 | >20 |\n\n",
    );
    checkout.has("docs/margin.md", "| Gap-16 |");

    checkout.write(
        "evidence/claims.toml",
        &MARGIN.replace("seed = 1", "seed = 2"),
    );
    refuses(checkout.margin("./RNG_test"), "no longer leads to");
}

#[test]
#[cfg(target_os = "linux")]
fn no_run_outlives_the_program() {
    use rsarng_harness::testing::{state, until};

    let run = "id = 'long', label = 'it', arguments = 'crush --seed 1'";
    for claims in [&claim("Sound", &[run]), MARGIN] {
        let checkout = Checkout::new(claims);
        checkout.script("wait", "#!/bin/sh\necho $$ >a; mv a pid; exec sleep 90\n");
        let mut command = checkout.command();
        command.args(["--check", "./wait"]);
        let mut parent = command.env("PRACTRAND_RNG_TEST", "./wait").spawn().unwrap();
        until(|| checkout.0.path().join("pid").exists());
        let child = checkout.read("pid");
        assert_ne!(state(&child), 'Z');
        parent.kill().unwrap();
        parent.wait().unwrap();
        until(|| state(&child) == 'Z');
    }
}

#[test]
fn the_real_practrand_fails_a_small_copy() {
    let Some(rng_test) = given("PRACTRAND_RNG_TEST") else {
        return;
    };
    let checkout = Checkout::new(&MARGIN.replace("step = 2", "step = 28"));
    succeeds(checkout.margin(rng_test));
    checkout.has("docs/margin.md", "| e = 1 | 1 |");
    checkout.has("docs/margin.md", "| 40 | >20 |");
}

#[test]
fn the_survey_has_the_catalogues_extremes() {
    let mut options = rsarng::Options::new(1, 0);
    (options.lanes, options.interleave) = (1, rsarng::STREAMS as _);
    let pair = |instance: &rsarng::Instance| match instance.primes {
        rsarng::Primes::Two(p, q) => (i128::from(p), i128::from(q)),
        _ => unreachable!(),
    };
    let instances = options.instances().unwrap();
    let extreme = |key: fn((i128, i128)) -> i128| {
        let keys = instances.iter().map(|instance| key(pair(instance)));
        keys.zip(0..).max().unwrap().1
    };
    let streams: [u64; 5] = [
        extreme(|(p, _)| p),
        extreme(|(p, _)| -p),
        extreme(|(p, q)| -p * q),
        extreme(|(p, q)| p * q),
        extreme(|(p, q)| -(p * q - (1 << 63) + 25).abs()),
    ];
    assert_eq!(extreme(|(p, q)| q - p), streams[1]);
    assert!(include_str!("../claims.toml").contains(&format!("also = {streams:?}")));
}
