use rsarng_harness::testing::program;

use crate::{Checkout, claim, refuses, succeeds};

/// Stands in for `rsarng-check`. Its fifth argument says what to find, but it always claims a PASS.
const CHECK: &str = r#"#!/bin/sh
echo "$5" >>calls
[ "$5" != nothing ] || exit 3
row() { printf 'smallcrush\t%s\ta|b\t%s\tpass\t1\t%s\t7\t0\n' "$@"; }
mkdir -p "$7" && exec >"$7/results.tsv"
printf '# rsarng results 1\n# command: rsarng-check smallcrush\n'
printf 'suite\tjob\tname\tp\tgrade\trepeat\tattempt\tseed\tdiscard\n'
row 3 0.9996 1 3 0.5 2
case $5 in
FAIL) row 4 1e-20 1 ;;
INVALID) for job in 4 5 6 7 8 9; do row $job 1e-4 1 $job 0.5 2; done ;;
esac
cat >"$7/summary.json" <<END
{"verdict": "PASS", "suite_versions": ["Mock 1"], "cpu_seconds": 9, "wall_seconds": 5, "doubts": [],
 "jobs": 1, "jobs_done": 1, "broken": []}
END
[ "$5" != INVALID ] || exit 3
[ "$5" = PASS ]
"#;

#[test]
fn failures_are_published_unfinished_runs_are_not_and_nothing_is_run_twice() {
    let runs = ["nothing", "FAIL", "INVALID", "PASS"].map(|name| {
        format!(
            "id = '{name}', label = '{name} run', arguments = 'smallcrush --seed 1 --only {name}'"
        )
    });
    let claims = claim("Sound", &runs.each_ref().map(String::as_str));
    let checkout = Checkout::new(&claims);
    checkout.script("check", CHECK);
    for _ in 0..2 {
        refuses(checkout.gather("./check"), "no record, for nothing");
    }
    assert_eq!(
        checkout.read("calls"),
        "nothing\nFAIL\nINVALID\nPASS\nnothing\n"
    );
    let headline = "| FAIL run; INVALID run; PASS run. | **Refuted** by FAIL run. \
                    **In doubt** after INVALID run. | *Not run:* nothing run. |";
    checkout.has("docs/studies/evidence.md", headline);
    checkout.has("docs/studies/evidence.md", "name themselves: Mock 1.");
    checkout.has(
        "docs/studies/evidence.md",
        "--only nothing` | *not run* | |\n",
    );
    let changes = "\n- FAIL: FAIL, recorded as PASS.\n- INVALID: INVALID, recorded as PASS.\n\n";
    checkout.has("docs/studies/evidence.md", changes);
    checkout.has(
        "docs/studies/evidence.md",
        "| **all** | 3 | 10 | 9 | 0.02 |",
    );
    checkout.has("docs/studies/evidence.md", "FAIL, against the claim");
    checkout.has(
        "docs/studies/evidence.md",
        r"a\|b (job 3): p = 1 - 4.0e-4, then 0.5000",
    );
    let setup = format!("| {} | 3 |", rsarng::Kernel::best());
    checkout.has("docs/studies/evidence.md", &setup);

    let reseeded = claims.replace("1 --only FAIL", "2 --only FAIL");
    checkout.write("evidence/claims.toml", &reseeded);
    refuses(checkout.gather("./check"), "need a new id");
}

#[test]
fn a_claim_is_confirmed_by_the_verdict_that_it_predicts() {
    let run = |id, verdict, expect| {
        format!(
            "id = '{id}', label = 'e = {{{id}}}', arguments = 'smallcrush --seed 1 --only {verdict}', expect = '{expect}'"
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
        "| Bounded | e = 3, 4, 5. | **Confirmed.** 2 results",
        "Outside the claim, it fails e = 3. |",
    ] {
        checkout.has("docs/studies/evidence.md", row);
    }
}

/// Test 26 fits this stream exactly, which at this size is no sign of a flaw.
#[test]
fn a_record_is_graded_with_the_corrections_of_its_size() {
    let arguments = "rabbit --bits 300480 --tests 26 --seed 6";
    let run = format!("id = 'coarse', label = 'it', arguments = '{arguments}'");
    let checkout = Checkout::new(&claim("Sound", &[&run]));
    succeeds(checkout.run("coarse"));
    checkout.has("evidence/records/coarse.tsv", "\tignored\t");
    checkout.has("docs/studies/evidence.md", "[PASS](");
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
    succeeds(checkout.gather(program("rsarng-check")));
    checkout.has("docs/studies/evidence.md", "| **Confirmed.** 6 results");
    checkout.has("docs/studies/evidence.md", "| **Refuted** by it. |");
    checkout.has(
        "docs/studies/evidence.md",
        "| streams that do not pass | 3 |",
    );
    checkout.has("docs/studies/evidence.md", "Stream 7, ");
    let table = checkout.read("evidence/records/good.tsv");
    let streams = table.lines().map(|line| line.split('\t').next().unwrap());
    assert!(streams.eq(["stream", "0", "10", "7"]));
}

#[test]
fn a_surveys_streams_are_judged_by_their_p_values() {
    let checkout = Checkout::of_the_records();
    let table = "evidence/records/streams-paper.tsv";
    checkout.edit(table, "\n6556\tPASS\t0.1926", "\n6556\tPASS\t1 - 2.0e-9");
    succeeds(checkout.run("--page"));
    checkout.has(
        "docs/studies/evidence.md",
        "- streams-paper: Stream 6556, FAIL, recorded as PASS.",
    );
    checkout.has(
        "docs/studies/evidence.md",
        "| streams that do not pass | 1 |",
    );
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
    assert!(include_str!("../../claims.toml").contains(&format!("also = {streams:?}")));
}
