//! Numbers and sizes as people type them.

use std::ops::RangeInclusive;

use super::UsageError;

/// Reads `1000000`, `1_000_000`, `1e6`, `2.5e6`, `2^20` or `0xF4240`, exactly.
pub fn parse_number(text: &str) -> Result<u64, UsageError> {
    number_in(0..=u64::MAX)(text)
}

/// A parser like [`parse_number`] whose errors state the accepted range.
pub fn number_in<T: TryFrom<u64>>(
    accepted: RangeInclusive<u64>,
) -> impl Fn(&str) -> Result<T, UsageError> + Clone + Send + Sync {
    move |text| {
        let value = scaled(&text.trim().to_ascii_lowercase(), 1).filter(|x| accepted.contains(x));
        value.and_then(|x| x.try_into().ok()).ok_or_else(|| {
            let (least, most) = (accepted.start(), accepted.end());
            let advice = without_unit(text).unwrap_or_default();
            UsageError(format!(
                "{advice}expected a whole number from {least} to {most}"
            ))
        })
    }
}

/// What to type for a number with a unit. `1M` is not guessed at, since it is 2^20 in a size and
/// a million to most people.
fn without_unit(text: &str) -> Option<String> {
    let text = text.trim().to_ascii_lowercase();
    let size = parse_size(&text)
        .ok()
        .filter(|_| scaled(&text, 1).is_none())?;
    let decimal = parse_size(&format!("{text}b")).map(|number| format!("{number} or "));
    let decimal = decimal.unwrap_or_default();
    Some(format!(
        "this number takes no unit, so write {decimal}{size}; "
    ))
}

/// Reads a number of bytes, with a unit as in coreutils but in any letter case: `K` and `KiB` are
/// 1024, `KB` is 1000, and so on for M, G, T, P and E.
pub fn parse_size(text: &str) -> Result<u64, UsageError> {
    let text = text.trim().to_ascii_lowercase();
    let with_unit = || {
        let (rest, base) = match text.strip_suffix("ib") {
            Some(rest) => (rest, 1024u64),
            None => text
                .strip_suffix('b')
                .map_or((&text[..], 1024), |rest| (rest, 1000)),
        };
        let (prefix, power) = "kmgtpe"
            .chars()
            .zip(1..)
            .find(|&(c, _)| rest.ends_with(c))?;
        scaled(rest.strip_suffix(prefix)?.trim_end(), base.pow(power))
    };
    scaled(&text, 1).or_else(with_unit).ok_or_else(|| {
        let most = u64::MAX;
        UsageError(format!(
            "expected a whole number of bytes from 0 to {most}, such as 4096, 1e9, 64K, 2GiB or 500MB"
        ))
    })
}

/// The number in lower-case `text` times `unit`, if that is whole and fits.
fn scaled(text: &str, unit: u64) -> Option<u64> {
    let (mut numerator, mut tens) = (u128::from(unit), 0i64);
    if let Some(hex) = text.strip_prefix("0x") {
        numerator = numerator.checked_mul(digits(hex, 16)?)?;
    } else if let Some((base, power)) = text.split_once('^') {
        let power = digits(base, 10)?.checked_pow(digits(power, 10)?.try_into().ok()?)?;
        numerator = numerator.checked_mul(power)?;
    } else {
        let (mantissa, power) = text.split_once('e').unwrap_or((text, "0"));
        tens = u32::try_from(digits(power.strip_prefix('+').unwrap_or(power), 10)?)
            .ok()?
            .into();
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        // "1.000" is a thousand in much of the world, so a point needs a power or a unit.
        if mantissa.contains('.') && mantissa == text && unit == 1 {
            return None;
        }
        tens -= fraction.bytes().filter(u8::is_ascii_digit).count() as i64;
        numerator = numerator.checked_mul(digits(&format!("{whole}{fraction}"), 10)?)?;
    }
    let scale = 10u128.checked_pow(tens.unsigned_abs().try_into().ok()?)?;
    let value = match tens {
        0.. => numerator.checked_mul(scale)?,
        _ => (numerator % scale == 0).then_some(numerator / scale)?,
    };
    value.try_into().ok()
}

/// Digits, with single underscores between them.
fn digits(text: &str, radix: u32) -> Option<u128> {
    let plain = |group: &str| !group.is_empty() && group.chars().all(|c| c.is_digit(radix));
    text.split('_')
        .all(plain)
        .then(|| u128::from_str_radix(&text.replace('_', ""), radix).ok())?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_exactly() {
        for text in [
            "1000000",
            "1_000_000",
            "1e6",
            "1E+6",
            "0.1e7",
            "10^6",
            "0xF4240",
            " 1000000\r",
        ] {
            assert_eq!(parse_number(text), Ok(1_000_000), "{text}");
        }
        assert_eq!(parse_number("1.8446744073709551615e19"), Ok(u64::MAX));
        assert_eq!(parse_number("010"), Ok(10));
        assert_eq!(parse_number("0x1e5"), Ok(0x1e5));
    }

    #[test]
    fn what_is_not_a_whole_number_in_range_is_refused() {
        for text in [
            "",
            "-1",
            "+",
            "1.5",
            "1.000",
            "1,000",
            "1e-1",
            "1.25e1",
            "2^64",
            "1e20",
            "1e",
            "e1",
            "_1",
            "1__0",
            "0x",
            "0x+1",
            "2^",
            "2^2^2",
            "1e4294967296",
            "2^4294967296",
            "1.2.3e5",
            "18446744073709551616",
            "١",
            "1K",
            "nan",
            ".e1",
        ] {
            assert!(parse_number(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_unit_is_refused_with_what_to_type() {
        let refusal = |text| parse_number(text).unwrap_err().0;
        assert!(refusal("1M").contains("write 1000000 or 1048576;"));
        assert!(refusal("2KiB").contains("write 2048;"));
        assert!(refusal("1.5kB").contains("write 1500;"));
        assert!(refusal("x").starts_with("expected"));
        assert!(
            number_in::<u32>(1..=9)("10")
                .unwrap_err()
                .0
                .starts_with("expected")
        );
    }

    #[test]
    fn sizes_follow_coreutils_in_any_case() {
        for (text, size) in [
            ("1k", 1024),
            ("1KiB", 1024),
            ("1kB", 1000),
            ("1.5 gib", 3 << 29),
            ("2MB", 2_000_000),
            ("1e3", 1000),
            ("1E", 1 << 60),
            ("2^10K", 1 << 20),
            ("0x1B", 27),
        ] {
            assert_eq!(parse_size(text), Ok(size), "{text}");
        }
        // In coreutils `b` is 512 bytes, which nobody would guess.
        for text in ["16E", "K", "1b", "1ib", "1Ki", "0.0001K", "1KK", "é"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
