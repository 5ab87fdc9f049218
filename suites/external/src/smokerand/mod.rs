//! SmokeRand, by Alexey L. Voskov.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Result, bail, ensure};
use rsarng_harness::programs::External;
use rsarng_harness::text::{option, say, size};
use rsarng_harness::{Definition, Driver, Facts, Run, SizedJob, Suite, choose};
use rsarng_verdict::{Grade, Job};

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

/// The largest tests of `express` read 2^22 numbers, of up to 64 bits.
const EXPRESS_TEST_BYTES: u64 = 8 << 22;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Battery {
    Express,
    Brief,
    Default,
    Full,
}

/// Runs a battery of SmokeRand and ends with PASS, FAIL or INVALID
#[derive(clap::Parser)]
#[command(after_help = "Example: rsarng-check suite smokerand --battery brief --seed 1")]
pub struct SmokeRand {
    /// Your smokerand [default: $SMOKERAND, or the one in PATH]
    #[arg(long, value_name = "PATH")]
    smokerand: Option<String>,

    /// From a second's work to an hour's
    #[arg(long, value_name = "NAME", default_value = "default")]
    battery: Battery,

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
    fn battery(&self) -> String {
        format!("{:?}", self.battery).to_lowercase()
    }

    /// The most that the whole battery reads, as numbers of so many `bits`. The large batteries'
    /// figures are those of SmokeRand's help, which understates what `express` reads.
    fn bytes(&self, bits: u32) -> u64 {
        match self.battery {
            Battery::Express if bits == 32 => 83_971_072,
            Battery::Express => 151_155_712,
            Battery::Brief => 1 << 37,
            Battery::Default => 1 << 38,
            Battery::Full => 1 << 41,
        }
    }

    /// The most that one test reads, at either width.
    fn test_bytes(&self) -> u64 {
        match self.battery {
            Battery::Express => EXPRESS_TEST_BYTES,
            _ => self.bytes(64),
        }
    }

    fn command(&self, source: &str) -> Result<Command> {
        let mut command = Command::new(PROGRAM.find(self.smokerand.as_deref())?);
        command.args([&self.battery(), source]);
        Ok(command)
    }
}

impl Suite for SmokeRand {
    fn facts(&self) -> &'static Facts {
        &FACTS
    }

    fn arguments(&self) -> Vec<String> {
        let battery = option("--battery", Some(self.battery()));
        [battery, option("--word-bits", self.word_bits)].concat()
    }

    fn locations(&self) -> Vec<String> {
        option("--smokerand", self.smokerand.as_ref())
    }

    fn external_program(&self) -> Result<Option<PathBuf>> {
        PROGRAM.find(self.smokerand.as_deref()).map(Some)
    }

    /// Its batteries change between versions, so the program is asked.
    fn jobs(&self, only: &[String]) -> Result<Vec<SizedJob>> {
        let listed = self.command("list")?.stdin(Stdio::null()).output()?;
        let text = String::from_utf8_lossy(&listed.stdout);
        let tests: Vec<Vec<&str>> = text.lines().filter_map(numbered).collect();
        ensure!(
            !tests.is_empty(),
            "smokerand lists no tests in the battery {}",
            self.battery()
        );
        let sized = |fields: &Vec<&str>| SizedJob {
            job: Job {
                id: fields[0].into(),
                results: 1,
                seconds: (self.bytes(64) as f64 / 1e9 / tests.len() as f64).ceil(),
                name: fields[1].into(),
            },
            bytes: self.test_bytes(),
        };
        choose(tests.iter().map(sized).collect(), only)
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
        if run.source().file().is_none() {
            // Together the tests read no more than the battery does.
            let share = (self.bytes(64) / run.jobs.len() as u64).min(self.test_bytes());
            run.jobs.iter_mut().for_each(|job| job.bytes = share);
        }
        for jobs in run.passes() {
            // Its tests take the lowest or the highest bits of each number. It knows no width below
            // 32 bits.
            let bits = self.word_bits.map_or_else(|| run.word_bits(&jobs), Ok)?;
            let bits = bits.max(32);
            let mut command = self.command(&format!("stdin{bits}"))?;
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
