//! The second step: turns each value into bits.
//!
//! A `Notation` reads the numbers in a text, and a `Converter` takes the bits of each number.

mod frequency;
mod notation;
mod order;
mod pair;
mod range;
mod span;
mod survey;
mod width;

pub use notation::Notation;
pub use span::{Remedy, Span};
pub use survey::{Reading, survey};

use range::Extractor;

use crate::error::usage;
use crate::options::{Options, Range};
use crate::pack::Packer;
use crate::watch::ValueWatch;
use crate::{FormError, View};

pub struct Converter {
    /// The bits in each number, and the numbers that are allowed.
    pub width: u32,
    valid: Range,
    rule: Rule,
    /// There is none if each value gives whole bytes.
    pub watch: Option<ValueWatch>,
}

enum Rule {
    /// The `bits` bits of each number from its bit `lowest` up.
    Part {
        lowest: u32,
        bits: u32,
    },
    Uniform(Box<Extractor>),
}

impl Converter {
    /// For numbers of `width` bits, or of any size if the options need no width.
    pub fn new(
        width: Option<u32>,
        signed: bool,
        options: &Options,
    ) -> Result<Converter, FormError> {
        let any = Range {
            low: i64::MIN.into(),
            high: u64::MAX.into(),
        };
        let (valid, width) = (
            width.map_or(any, |width| Range::of_width(width, signed)),
            width.unwrap_or(64),
        );
        options.form.view.check(width)?;
        let part = |lowest, bits| Rule::Part { lowest, bits };
        let rule = match (
            options.steps.range,
            options.steps.keep_low,
            options.form.view,
        ) {
            (Some(range), ..) if !valid.contains(range.low) || !valid.contains(range.high) => {
                return usage(format!(
                    "--range {range} does not fit numbers of {width} bits"
                ));
            }
            (Some(range), ..) => Rule::Uniform(Box::new(Extractor::new(range))),
            (_, Some(bits), _) if bits > width => {
                return usage(format!(
                    "--keep-low {bits} does not fit numbers of {width} bits"
                ));
            }
            (_, Some(bits), _) => part(0, bits),
            (.., View::Halves) => part(0, width),
            (.., View::Low) => part(0, 32),
            (.., View::High) => part(32, 32),
        };
        let valid = options.steps.range.unwrap_or(valid);
        let mut converter = Converter {
            width,
            valid,
            rule,
            watch: None,
        };
        if converter.bits_out().is_none_or(|bits| bits % 8 != 0) {
            converter.watch = Some(ValueWatch::new(u64::MAX));
        }
        Ok(converter)
    }

    /// Shows values to the search for repeats.
    #[inline(always)]
    pub fn watch(&mut self, values: impl IntoIterator<Item = u64>) {
        if let Some(watch) = &mut self.watch {
            watch.add(values.into_iter());
        }
    }

    /// Whether `value` is one of the numbers. Bits beyond the width are refused and not masked:
    /// they show that the form is wrong.
    #[inline(always)]
    #[must_use]
    pub fn integer(&mut self, value: i128, out: &mut Packer) -> bool {
        if !self.valid.contains(value) {
            return false;
        }
        let mut kept = (value - self.valid.low) as u64;
        match &mut self.rule {
            &mut Rule::Part { lowest, bits } => {
                kept = value as u64 >> lowest & u64::MAX >> (64 - bits);
                out.push(kept, bits);
            }
            Rule::Uniform(extractor) => extractor.take(kept, out),
        }
        self.watch([kept]);
        true
    }

    /// As [`Converter::integer`] for many numbers, none of them negative, and with no `--range`.
    /// The error is the index of the first that is refused.
    #[inline(always)]
    pub fn unsigned(&mut self, mut numbers: Vec<u64>, out: &mut Packer) -> Result<(), usize> {
        let (lowest, bits, greatest) = self.part().expect("a range's values come one by one");
        let (mut all, mut refused) = (0, None);
        for number in &numbers {
            all |= number;
        }
        if all > greatest {
            refused = numbers.iter().position(|&number| number > greatest);
            numbers.truncate(refused.unwrap_or(0));
        }
        for number in &mut numbers {
            *number = *number >> lowest & u64::MAX >> (64 - bits);
        }
        self.watch(numbers.iter().copied());
        out.push_all(numbers, bits);
        refused.map_or(Ok(()), Err)
    }

    /// Unless there is a `--range`: the lowest bit that is kept of a number, how many bits are kept,
    /// and the greatest number.
    #[inline(always)]
    pub fn part(&self) -> Option<(u32, u32, u64)> {
        match self.rule {
            Rule::Part { lowest, bits } => Some((lowest, bits, self.valid.high as u64)),
            Rule::Uniform(_) => None,
        }
    }

    /// Takes a bit from each symbol, and says whether all are one of the `pair`.
    #[inline(always)]
    pub fn symbols(&mut self, symbols: &[u8], pair: [u8; 2], out: &mut Packer) -> bool {
        self.watch(symbols.iter().map(|&symbol| symbol.into()));
        out.push_symbols(symbols, pair)
    }

    /// The leading bits of `x`. If that is not in [0, 1), the result is too wide to be a number.
    #[inline(always)]
    pub fn leading(&self, x: f64) -> u64 {
        // Shifting the significand gives vector code, and a cast does not.
        let (exponent, fraction) = (x.to_bits() >> 52 & 0x7FF, x.to_bits() << 11);
        let shift = (1086 - u64::from(self.width)).saturating_sub(exponent);
        let bits = (fraction | 1 << 63).unbounded_shr(shift as u32);
        if (0.0..1.0).contains(&x) {
            bits
        } else {
            u64::MAX
        }
    }

    /// Ends a batch of values. After the last, it gives the bits that were held back.
    pub fn finish(&mut self, is_last: bool, out: &mut Packer) {
        self.watch.iter_mut().for_each(ValueWatch::search);
        if is_last && let Rule::Uniform(extractor) = &mut self.rule {
            extractor.flush(out);
        }
    }

    /// The bits that each value gives, if all give as many.
    pub fn bits_out(&self) -> Option<u32> {
        match &self.rule {
            Rule::Part { bits, .. } => Some(*bits),
            Rule::Uniform(_) => Some(self.valid.size())
                .filter(|size| size.is_power_of_two())
                .map(u128::ilog2),
        }
    }

    pub fn range(&self) -> Option<Range> {
        matches!(self.rule, Rule::Uniform(_)).then_some(self.valid)
    }

    /// How the values so far are not uniform on their range, if that is far beyond chance.
    pub fn flaw(&self) -> Option<String> {
        match &self.rule {
            Rule::Uniform(extractor) => extractor.tests.flaw(),
            Rule::Part { .. } => None,
        }
    }
}
