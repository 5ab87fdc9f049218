//! The batteries of TestU01, by Pierre L'Ecuyer and Richard Simard, as jobs.

mod cost;
mod sized;
mod tables;

use anyhow::{Result, bail, ensure};
use rsarng::cli::parse_number;
use rsarng_fast::battery;
use rsarng_harness::text::{flag, option};
use rsarng_harness::{Facts, SizedJob, Suite, choose, usage};
use rsarng_verdict::{Job, Row};

use sized::{DEFAULT_BITS, LEAST_BITS, MOST_BITS};

/// In the order of `enum battery` in the bridge's `shim.c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[value(rename_all = "lower")]
pub enum Battery {
    /// 10 tests, seconds
    SmallCrush,
    /// 96 tests, about half an hour
    Crush,
    /// 106 tests, hours
    BigCrush,
    /// 26 tests of a given number of bits
    Rabbit,
    /// 9 tests of a given number of bits, meant for hardware generators
    Alphabit,
}

impl Battery {
    pub fn facts(self) -> &'static Facts {
        use rsarng_verdict::Suite;
        match self {
            Battery::SmallCrush => Suite::Smallcrush.facts(),
            Battery::Crush => Suite::Crush.facts(),
            Battery::BigCrush => Suite::Bigcrush.facts(),
            Battery::Rabbit => Suite::Rabbit.facts(),
            Battery::Alphabit => Suite::Alphabit.facts(),
        }
    }

    /// Its tests with their parameters, if the fast engine has them.
    fn parameters(self) -> Option<battery::Battery> {
        match self {
            Battery::SmallCrush => Some(battery::SMALLCRUSH),
            Battery::Crush => Some(battery::CRUSH),
            Battery::BigCrush => Some(battery::BIGCRUSH),
            Battery::Rabbit | Battery::Alphabit => None,
        }
    }

    fn is_sized(self) -> bool {
        matches!(self, Battery::Rabbit | Battery::Alphabit)
    }

    /// One job for each test; its ID is the test's number in TestU01's guide.
    fn jobs(self, bits: u64) -> Vec<SizedJob> {
        let families = match self {
            Battery::SmallCrush => tables::SMALLCRUSH,
            Battery::Crush => tables::CRUSH,
            Battery::BigCrush => tables::BIGCRUSH,
            Battery::Rabbit => tables::RABBIT,
            Battery::Alphabit => tables::ALPHABIT,
        };
        let mut jobs = Vec::new();
        for &(name, results, tests) in families {
            for (seconds, millions) in tests {
                let job = Job {
                    id: (jobs.len() + 1).to_string(),
                    results,
                    seconds: seconds * (bits as f64 / DEFAULT_BITS as f64),
                    name: name.into(),
                };
                let words = if self.is_sized() {
                    bits / 32
                } else {
                    (millions * 1e6).round() as u64
                };
                jobs.push(SizedJob {
                    job,
                    bytes: 4 * words,
                });
            }
        }
        jobs
    }
}

#[derive(Clone, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Options {
    /// Only these tests, numbered as in TestU01's guide, such as 1,5-9
    #[arg(long, value_name = "LIST")]
    tests: Option<String>,

    /// The bits that each test of rabbit or alphabit reads [default: 2^26, or all of a --file]
    #[arg(long, value_name = "N", value_parser = parse_number)]
    bits: Option<u64>,

    /// Count with our own code, several times as fast, for the same p-values (the three Crushes)
    #[arg(long)]
    fast: bool,
}

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct TestU01 {
    pub battery: Battery,
    #[command(flatten)]
    pub options: Options,
}

impl TestU01 {
    pub fn bits(&self) -> u64 {
        self.options.bits.unwrap_or(DEFAULT_BITS)
    }

    /// The battery as the fast engine has it, if `--fast` asks for that.
    #[doc(hidden)]
    pub fn fast(&self) -> Option<battery::Battery> {
        self.battery.parameters().filter(|_| self.options.fast)
    }

    /// The numbers of the tests that `--tests` asks for, each once and in order.
    fn asked(&self) -> Result<Vec<usize>> {
        let all = self.battery.jobs(DEFAULT_BITS).len();
        let Some(list) = &self.options.tests else {
            return Ok((1..=all).collect());
        };
        let number = |text: &str| text.trim().parse().ok().filter(|n| (1..=all).contains(n));
        let mut tests = Vec::new();
        for item in list.split(',') {
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            match (number(first), number(last)) {
                (Some(first), Some(last)) if first <= last => tests.extend(first..=last),
                _ => bail!(usage(format!(
                    "--tests takes 1 to {all} and rising ranges, as in 1,5-9, not {item:?}"
                ))),
            }
        }
        tests.sort_unstable();
        tests.dedup();
        Ok(tests)
    }

    fn is_left_out(&self, test: usize) -> bool {
        sized::is_left_out(self.battery, self.bits(), test)
    }
}

impl Suite for TestU01 {
    fn facts(&self) -> &'static Facts {
        self.battery.facts()
    }

    fn arguments(&self) -> Vec<String> {
        let tests = self.asked().unwrap_or_default();
        let range = |run: &[usize]| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        };
        let list = Vec::from_iter(tests.chunk_by(|a, b| a + 1 == *b).map(range)).join(",");
        let some = tests.len() < self.battery.jobs(DEFAULT_BITS).len();
        let bits = self.battery.is_sized().then(|| self.bits());
        [
            option("--tests", some.then_some(list)),
            option("--bits", bits),
            flag("--fast", self.options.fast),
        ]
        .concat()
    }

    fn fit(&mut self, bytes: u64) {
        if self.battery.is_sized() {
            self.options.bits.get_or_insert(sized::fitting(bytes));
        }
    }

    fn ignores(&self, row: &Row) -> Option<String> {
        sized::ignores(self.battery, self.bits(), row)
    }

    fn idle_options(&self) -> Vec<String> {
        flag(
            "--bits",
            self.options.bits.is_some() && !self.battery.is_sized(),
        )
    }

    fn peak_bytes(&self, job: &str) -> u64 {
        let place = job.parse::<usize>().ok().and_then(|id| id.checked_sub(1));
        match place.and_then(|place| self.battery.parameters()?.tests().nth(place)) {
            Some(test) if self.options.fast => cost::fast_bytes(test),
            Some(test) => cost::testu01_bytes(test),
            None => 0,
        }
    }

    fn jobs(&self, only: &[String]) -> Result<Vec<SizedJob>> {
        let bits = self.bits();
        ensure!(
            self.battery.is_sized() || self.options.bits.is_none(),
            usage("--bits is only for rabbit and alphabit")
        );
        ensure!(
            !self.options.fast || self.fast().is_some(),
            usage("--fast is only for smallcrush, crush and bigcrush")
        );
        ensure!(
            (LEAST_BITS..=MOST_BITS).contains(&bits),
            usage(format!("--bits takes 2^16 to 2^40, not {bits}"))
        );
        let (mut all, mut tests) = (self.battery.jobs(bits), self.asked()?);
        if let Some(fast) = self.fast() {
            for (sized, test) in all.iter_mut().zip(fast.tests()) {
                sized.job.seconds = cost::fast_seconds(test, sized.bytes / 4);
            }
        }
        tests.retain(|&test| !self.is_left_out(test));
        ensure!(
            !tests.is_empty(),
            usage(format!(
                "those tests need more than {bits} bits; 2^26 is enough for all"
            ))
        );
        choose(
            tests.iter().map(|test| all[test - 1].clone()).collect(),
            only,
        )
    }

    fn left_out(&self) -> Vec<String> {
        let asked = self.asked().unwrap_or_default().into_iter();
        asked
            .filter(|&test| self.is_left_out(test))
            .map(|test| test.to_string())
            .collect()
    }

    fn stretch(&self) -> u64 {
        match self.battery {
            Battery::SmallCrush => 1 << 28,
            Battery::Crush => 1 << 36,
            Battery::BigCrush => 1 << 39,
            Battery::Rabbit | Battery::Alphabit => self.bits() / 16,
        }
    }
}
