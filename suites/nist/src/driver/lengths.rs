//! The six block lengths that `assess` asks for.

use std::collections::BTreeMap;

use rsarng_harness::text::option;

use crate::{BlockLength, Settings, Test};

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct BlockLengths {
    /// The block length of the block frequency test, 20 or more [default: 128]
    #[arg(long, value_name = "M", help_heading = HEADING)]
    block_frequency: Option<usize>,

    /// The length of the non-overlapping templates, 2 to 10 [default: 9]
    #[arg(long, value_name = "M", help_heading = HEADING)]
    non_overlapping_template: Option<usize>,

    /// The length of the overlapping template; NIST recommends 9 or 10 [default: 9]
    #[arg(long, value_name = "M", help_heading = HEADING)]
    overlapping_template: Option<usize>,

    /// The block length of the approximate entropy test, at most log2(bits) - 6 [default: 10]
    #[arg(long, value_name = "M", help_heading = HEADING)]
    approximate_entropy: Option<usize>,

    /// The block length of the serial test, 2 to log2(bits) - 3 [default: 16]
    #[arg(long, value_name = "M", help_heading = HEADING)]
    serial: Option<usize>,

    /// The block length of the linear complexity test, 500 to 5000 [default: 500]
    #[arg(long, value_name = "M", help_heading = HEADING)]
    linear_complexity: Option<usize>,
}

const HEADING: &str = "Block lengths";

fn default(test: Test) -> Option<usize> {
    BlockLength::of(test).map(|length| length.default)
}

impl BlockLengths {
    /// In the order of the menu of `assess`.
    fn all(&self) -> [(&'static str, Test, Option<usize>); 6] {
        [
            (
                "--block-frequency",
                Test::BlockFrequency,
                self.block_frequency,
            ),
            (
                "--non-overlapping-template",
                Test::NonOverlappingTemplate,
                self.non_overlapping_template,
            ),
            (
                "--overlapping-template",
                Test::OverlappingTemplate,
                self.overlapping_template,
            ),
            (
                "--approximate-entropy",
                Test::ApproximateEntropy,
                self.approximate_entropy,
            ),
            ("--serial", Test::Serial, self.serial),
            (
                "--linear-complexity",
                Test::LinearComplexity,
                self.linear_complexity,
            ),
        ]
    }

    pub fn given(&self) -> BTreeMap<Test, usize> {
        self.all()
            .into_iter()
            .filter_map(|(_, test, length)| Some((test, length?)))
            .collect()
    }

    pub fn of(&self, test: Test) -> usize {
        self.given()
            .get(&test)
            .copied()
            .or(default(test))
            .unwrap_or(0)
    }

    /// Gives each test that is too long for `bits` at its default the longest length that fits.
    pub fn shorten(&mut self, bits: usize) {
        let longest = |test: Test| {
            let BlockLength { default, range } = BlockLength::of(test)?;
            (*range.start()..=default).rfind(|&length| {
                let mut settings = Settings::new(bits);
                settings.block_lengths.insert(test, length);
                // A single block would only repeat the frequency test.
                let is_split = length == default || 5 * length <= bits;
                is_split && settings.check().is_ok()
            })
        };
        for (test, length) in [
            (Test::BlockFrequency, &mut self.block_frequency),
            (
                Test::NonOverlappingTemplate,
                &mut self.non_overlapping_template,
            ),
            (Test::OverlappingTemplate, &mut self.overlapping_template),
            (Test::ApproximateEntropy, &mut self.approximate_entropy),
            (Test::Serial, &mut self.serial),
        ] {
            *length = length.or_else(|| longest(test));
        }
    }

    /// Defaults are left out, so that equal runs are spelled alike.
    pub fn arguments(&self) -> Vec<String> {
        let spell = |(name, test, length)| {
            option(name, Option::filter(length, |_| length != default(test)))
        };
        self.all().map(spell).concat()
    }

    /// What to type at the menu of `assess`, with the 0 that leaves it.
    pub fn answers(&self) -> String {
        let items = (1..).zip(self.all());
        let changes = items.filter_map(|(item, (.., length))| Some(format!("{item} {} ", length?)));
        changes.collect::<String>() + "0"
    }
}
