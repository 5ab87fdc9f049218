//! SmokeRand, by Alexey L. Voskov.

mod battery;
mod rounds;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Result, bail, ensure};
use rsarng_harness::programs::External;
use rsarng_harness::text::{option, say, size};
use rsarng_harness::{Definition, Driver, Facts, Run, SizedJob, Suite, choose};
use rsarng_verdict::{Correction, Grade, Job, Row};

use battery::{Battery, EXPRESS_TEST_BYTES};

/// The thresholds are SmokeRand's own.
pub const FACTS: Facts = Facts::two_sided("smokerand", 1e-10);

#[doc(hidden)]
pub const DEFINITION: Definition = Definition {
    least: ("smokerand --battery express", EXPRESS_TEST_BYTES),
    asks_for_jobs: true,
    ..Definition::new::<SmokeRand, SmokeRand>(&FACTS, "SmokeRand", ABOUT, 0)
};

const ABOUT: &str = "Your copy of SmokeRand: a job for each test";

pub const PROGRAM: External = External {
    suite: "SmokeRand",
    variable: Some("SMOKERAND"),
    names: &["smokerand"],
    advice: "build it, and give its program with --smokerand PATH",
};

/// A generator that gives each 64-bit number only once fails `coll64dec` in its sixth round.
const ROUNDS: u64 = 8;

/// Runs a battery of SmokeRand and ends with PASS, FAIL or INVALID
#[derive(clap::Parser)]
#[command(after_help = "Example: rsarng-check suite smokerand --battery brief --seed 1")]
pub struct SmokeRand {
    /// Your smokerand [default: $SMOKERAND, or the one in PATH]
    #[arg(long, value_name = "PATH")]
    smokerand: Option<String>,

    /// The first four take from a second to an hour. The others are special tests
    #[arg(long, value_name = "NAME", default_value = "default")]
    battery: Battery,

    /// The rounds of freq or coll64dec, which would never end [default: 8]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=10_000))]
    rounds: Option<u64>,

    /// The word size that SmokeRand is told: 32 or 64 [default: that of the input's numbers]
    #[arg(long, value_name = "BITS", value_parser = word_bits)]
    word_bits: Option<u32>,
}

fn word_bits(text: &str) -> Result<u32> {
    match text.parse() {
        Ok(bits @ (32 | 64)) => Ok(bits),
        _ => bail!("expected 32 or 64"),
    }
}

impl SmokeRand {
    /// `None` for a battery that ends by itself.
    fn rounds(&self) -> Option<u64> {
        (self.battery.has_rounds()).then_some(self.rounds.unwrap_or(ROUNDS))
    }

    /// The most that the whole battery reads, as numbers of so many `bits`.
    fn bytes(&self, bits: u32) -> u64 {
        self.battery.bytes(bits) * self.rounds().unwrap_or(1)
    }

    /// The ID, the name and the most bytes of each test. Its general batteries change between
    /// versions, so the program is asked for those.
    fn tests(&self) -> Result<Vec<(String, String, u64)>> {
        if let Some(tests) = self.battery.unlisted_tests() {
            let (rounds, tests) = (self.rounds().unwrap_or(1), tests.into_iter().zip(1..));
            let test = |((name, bytes), id): (_, u32)| (id.to_string(), name, bytes * rounds);
            return Ok(tests.map(test).collect());
        }
        let listed = self.command("list")?.stdin(Stdio::null()).output()?;
        let (text, bytes) = (
            String::from_utf8_lossy(&listed.stdout),
            self.battery.test_bytes(),
        );
        let tests = text.lines().filter_map(numbered);
        let tests = Vec::from_iter(tests.map(|fields| (fields[0].into(), fields[1].into(), bytes)));
        ensure!(
            !tests.is_empty(),
            "smokerand lists no tests in the battery {}",
            self.battery.name()
        );
        Ok(tests)
    }

    /// The command for the next jobs, and the width that it names. The tests take the lowest or the
    /// highest bits of each number. SmokeRand knows no width below 32 bits.
    fn reader(&self, run: &mut Run, jobs: &[SizedJob]) -> Result<(Command, u32)> {
        let bits = self
            .word_bits
            .map_or_else(|| run.word_bits(jobs), Ok)?
            .max(32);
        Ok((self.command(&format!("stdin{bits}"))?, bits))
    }

    fn run_rounds(&self, run: &mut Run, rounds: u64) -> Result<()> {
        // `freq` holds its output back until it exits, which it does at the end of its input.
        run.feeds_no_more_than_needed = true;
        let (jobs, mut reports) = (run.jobs.clone(), rounds::Reports::default());
        let (command, bits) = self.reader(run, &jobs)?;
        let wanted = match self.battery {
            Battery::Freq => rounds * u64::from(64 / bits),
            _ => rounds,
        };
        run.version = "SmokeRand".into();
        let outcome = run.feed(&jobs, command, |line, _| {
            reports.take(line);
            // A line of progress is written again and again.
            say(line.rsplit('\r').next().unwrap_or(line))?;
            Ok(match reports.has_failed || reports.count == wanted {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            })
        })?;
        let (count, is_whole) = (reports.count, reports.count == wanted);
        if !is_whole && !reports.has_failed {
            outcome.got(jobs[0].bytes)?;
            outcome.exited(&[0, 1])?;
            bail!("smokerand gave {count} of the {wanted} reports that were due");
        }
        for (name, p) in reports.last {
            run.record(&jobs[0].job.id, name, p);
        }
        Ok(())
    }

    fn command(&self, source: &str) -> Result<Command> {
        let mut command = Command::new(PROGRAM.find(self.smokerand.as_deref())?);
        command.args([&self.battery.name(), source]);
        Ok(command)
    }
}

impl Suite for SmokeRand {
    fn facts(&self) -> &'static Facts {
        &FACTS
    }

    fn arguments(&self) -> Vec<String> {
        [
            option("--battery", Some(self.battery.name())),
            option("--rounds", self.rounds()),
            option("--word-bits", self.word_bits),
        ]
        .concat()
    }

    fn locations(&self) -> Vec<String> {
        option("--smokerand", self.smokerand.as_ref())
    }

    fn external_program(&self) -> Result<Option<PathBuf>> {
        PROGRAM.find(self.smokerand.as_deref()).map(Some)
    }

    fn idle_options(&self) -> Vec<String> {
        let is_idle = self.rounds.is_some() && self.rounds().is_none();
        Vec::from_iter(is_idle.then(|| "--rounds".into()))
    }

    fn correction(&self, row: &Row) -> Option<Correction> {
        rounds::correction(row)
    }

    fn jobs(&self, only: &[String]) -> Result<Vec<SizedJob>> {
        let tests = self.tests()?;
        let seconds = (self.bytes(64) as f64 / 1e9 / tests.len() as f64).ceil();
        let results = match self.battery {
            Battery::Freq => rounds::FREQUENCIES.len(),
            _ => 1,
        };
        let sized = |(id, name, bytes)| SizedJob {
            job: Job {
                id,
                results,
                seconds,
                name,
            },
            bytes,
        };
        choose(tests.into_iter().map(sized).collect(), only)
    }

    fn stretch(&self) -> u64 {
        match self.battery {
            Battery::Express => 1 << 25,
            _ => self.bytes(64) / 2,
        }
    }
}

impl Driver for SmokeRand {
    fn suite(&mut self) -> &mut dyn Suite {
        self
    }

    fn run(&self, run: &mut Run) -> Result<()> {
        if let Some(rounds) = self.rounds() {
            return self.run_rounds(run, rounds);
        }
        if run.source().file().is_none() && self.battery.unlisted_tests().is_none() {
            // Together the tests read no more than the battery does.
            let share = (self.bytes(64) / run.jobs.len() as u64).min(self.battery.test_bytes());
            run.jobs.iter_mut().for_each(|job| job.bytes = share);
        }
        for jobs in run.passes() {
            let (mut command, bits) = self.reader(run, &jobs)?;
            if let [one] = &jobs[..] {
                command.arg(format!("--testid={}", one.job.id));
            }
            let mut lines = Vec::new();
            let outcome = run.feed(&jobs, command, |line, _| {
                lines.push(line.to_string());
                say(line).map(ControlFlow::Continue)
            });
            let version = lines
                .iter()
                .find_map(|line| line.strip_prefix("SmokeRand version:"));
            run.version = format!("SmokeRand {}", version.unwrap_or_default().trim());
            let table = lines
                .iter()
                .skip_while(|line| !line.contains("Interpretation"));
            let results: Vec<Vec<&str>> = table.filter_map(|line| numbered(line)).collect();
            for fields in &results {
                let (p, grade) = result(fields);
                run.record_graded(fields[0], fields[1], p, grade);
            }
            // It exits with 1 both on a failure and at the end of its input, there without a table.
            let outcome = outcome?;
            if let (Some(given), [], [_, _, ..]) = (outcome.delivered, &results[..], &jobs[..]) {
                let (given, most) = (size(given), size(self.bytes(bits)));
                bail!("the input ended after {given}, and the battery reads up to {most}");
            }
            outcome.got(if results.is_empty() { u64::MAX } else { 1 })?;
            outcome.exited(if results.is_empty() { &[0] } else { &[0, 1] })?;
        }
        Ok(())
    }
}

/// The fields of a line that starts with a test's number and name.
fn numbered(line: &str) -> Option<Vec<&str>> {
    let fields: Vec<&str> = line.split_whitespace().collect();
    (fields.len() >= 2 && fields[0].bytes().all(|byte| byte.is_ascii_digit())).then_some(fields)
}

/// From number, name, statistic, p, interpretation and thread. SmokeRand calls a NaN "Ok".
fn result(fields: &[&str]) -> (f64, Grade) {
    let number = |text: &str| text.parse().unwrap_or(f64::NAN);
    let (p, interpretation) = match fields {
        [_, _, _, "1", "-", tail, interpretation, _] => (1.0 - number(tail), *interpretation),
        [_, _, _, p, interpretation, _] => (number(p), *interpretation),
        _ => (f64::NAN, ""),
    };
    let grade = match interpretation {
        "Ok" => Grade::Pass,
        "SUSPICIOUS" => Grade::Suspect,
        "FAIL" if !p.is_nan() => Grade::Fail,
        _ => Grade::Invalid,
    };
    (p, grade)
}
