//! The width of the numbers in a text, and the forms that cannot fill one.

use super::span::{Remedy, Span};
use crate::FormError;
use crate::error::usage;
use crate::kind::{MANY, Texts, count, has_prefix, median, most, nearly_all, usual_length};
use crate::number::{float, integer, last_place};
use crate::options::Range;

/// Numbers that are padded with zeros show their width, whether or not they fill it.
pub fn padded_width(texts: &Texts, radix: u8) -> Option<u32> {
    let prefix = if most(texts, |text| has_prefix(text, b'x')) {
        2
    } else {
        0
    };
    let length = usual_length(texts);
    let width = match (radix, length.saturating_sub(prefix)) {
        (16, digits @ (2 | 4 | 8 | 16)) => 4 * digits as u32,
        (8, digits @ (3 | 6 | 11 | 22)) => 3 * digits as u32 / 8 * 8,
        (10, 10) => 32,
        (10, 20) => 64,
        _ => return None,
    };
    let is_padded = radix != 10 && texts.len() < MANY
        || count(texts, |text| text.get(prefix) == Some(&b'0')) > texts.len() / 64;
    (is_padded && nearly_all(texts, |text| text.len() == length)).then_some(width)
}

/// The width that the numbers fill. Were 31 bits taken as a width, a stuck top bit would pass.
pub fn filled_width(span: &Span) -> Result<u32, FormError> {
    let (width, ends) = (span.width, span.ends);
    let whole = width.next_power_of_two().clamp(8, 64);
    let holds_all = |&bits: &u32| {
        [ends.low, ends.high]
            .iter()
            .all(|&end| Range::of_width(bits, span.signed).contains(end))
    };
    let as_whole = [8, 16, 32, 64]
        .into_iter()
        .find(holds_all)
        .map_or(String::new(), |bits| {
            format!(", or --width {bits} to test them as {bits}-bit numbers")
        });
    let remedy = match span.remedy(whole) {
        Some(remedy @ Remedy::Range(..)) => remedy,
        Some(remedy @ Remedy::KeepLow(_)) if span.overflows() => remedy,
        _ if width >= whole => return Ok(whole),
        Some(remedy) => remedy,
        None if span.fills_width(1e-4) || ends.size() == 1 => Remedy::Width(width),
        None => span.range(),
    };
    let (cause, other) = match remedy {
        Remedy::Width(_) => (
            format!("fill {width} bits, which is no whole width"),
            as_whole,
        ),
        Remedy::Range(..) => (
            format!(
                "run from {} to {}, which fills no power of two",
                ends.low, ends.high
            ),
            as_whole,
        ),
        Remedy::KeepLow(_) => (
            format!("run from {} to {}, and not evenly", ends.low, ends.high),
            format!(", or {} if they are meant to be uniform", span.range()),
        ),
    };
    usage(format!(
        "the numbers in the text {cause}: give {remedy} {}{other}",
        remedy.condition()
    ))
}

/// Floating point keeps 15 to 17 digits of a whole number, and a spreadsheet may show fewer.
pub fn check_exact(texts: &Texts) -> Result<(), FormError> {
    let is_rounded = |text: &[u8]| {
        let is_huge = || integer(text, 10).is_some_and(|value| value.abs() > 1 << 53);
        text.iter().any(|byte| b".,".contains(byte)) && (is_huge() || last_place(text) > Some(0))
    };
    let is_filled_up = |text: &[u8]| text.len() >= 18 && text.ends_with(b"00");
    let are_inexact = most(texts, is_rounded) || texts.len() >= MANY && most(texts, is_filled_up);
    if !are_inexact {
        return Ok(());
    }
    usage(
        "the numbers in the text have lost their last digits to floating point, as in a spreadsheet: \
         write them in full, as with NumPy's fmt='%d', or give --input decimal to test them as they are",
    )
}

/// The leading bits to take of floats, and a hint if they have too few digits to fill those evenly.
pub fn float_width(texts: &Texts, stated: Option<u32>) -> Result<(u32, Option<String>), FormError> {
    let width = stated.unwrap_or(32);
    if width > 53 {
        return usage(format!(
            "--width {width} does not fit floats, which have up to 53 bits"
        ));
    }
    let decimals = median(texts.iter().filter_map(|text| Some(-last_place(text)?)))
        .map_or(17, |median| median.max(0));
    let bits = (f64::from(decimals) * 10f64.log2()) as u32;
    // Each value of the leading bits then gets 1024 decimal fractions or more, give or take one.
    let even = bits.saturating_sub(10).max(1);
    let advice =
        format!("write 17 decimals, or give --width {even} to test only their leading bits");
    let in_range = || {
        nearly_all(texts, |text| {
            float(text).is_some_and(|x| (0.0..=1.0).contains(&x))
        })
    };
    if bits < 32 && texts.len() >= MANY && stated.is_none() && in_range() {
        return usage(format!(
            "the floats in the text have {decimals} decimals, too few for 32 bits: {advice}"
        ));
    }
    let hint = (even < width)
        .then(|| format!("floats with {decimals} decimals fill {width} bits unevenly: {advice}"));
    Ok((width, hint))
}
