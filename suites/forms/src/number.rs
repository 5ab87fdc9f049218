//! Reads one number from a token.

/// No number is longer. A longer token, such as an endless line of bits, comes in pieces.
pub const LONGEST: usize = 4096;

/// The value of each character as a digit, or 255.
const DIGITS: [u8; 256] = {
    let mut digits = [u8::MAX; 256];
    let mut byte = 0;
    while byte < 256 {
        if let Some(digit) = (byte as u8 as char).to_digit(16) {
            digits[byte] = digit as u8;
        }
        byte += 1;
    }
    digits
};

#[inline(always)]
pub fn digit(byte: u8) -> u8 {
    DIGITS[usize::from(byte)]
}

/// A whole number with an optional sign. Hex may have `0x` and binary `0b`, a decimal number may
/// have a point and an exponent if it is whole all the same, and any may end in C's `U` and `L`.
#[inline(always)]
pub fn integer(text: &[u8], radix: u8) -> Option<i128> {
    if let &[only] = text {
        return (digit(only) < radix).then(|| digit(only).into());
    }
    let (sign, text) = signed(text);
    let text = match (radix, text) {
        (16, [b'0', b'x' | b'X', rest @ ..]) | (2, [b'0', b'b' | b'B', rest @ ..]) => rest,
        _ => text,
    };
    let size = digits(text, radix)
        .map(i128::from)
        .or_else(|| unusual(text, radix))?;
    Some(if sign < 0 { -size } else { size })
}

/// Nothing but digits, with a value below 2^64.
#[inline(always)]
pub fn digits(text: &[u8], radix: u8) -> Option<u64> {
    if text.is_empty() || text.len() > LONGEST {
        return None;
    }
    // Sixteen digits cannot overflow, so the usual number needs no branch for each digit.
    if text.len() <= 16 {
        let (value, greatest) = text.iter().fold((0u64, 0), |(value, greatest), &byte| {
            let value = value
                .wrapping_mul(radix.into())
                .wrapping_add(digit(byte).into());
            (value, digit(byte).max(greatest))
        });
        return (greatest < radix).then_some(value);
    }
    text.iter().try_fold(0u64, |value, &byte| {
        let digit = Some(digit(byte)).filter(|&digit| digit < radix)?;
        value.checked_mul(radix.into())?.checked_add(digit.into())
    })
}

/// Any finite number, with a comma allowed for the point and Fortran's `D` for the `E`.
#[inline(always)]
pub fn float(text: &[u8]) -> Option<f64> {
    let parse = |text: &[u8]| str::from_utf8(text).ok()?.parse::<f64>().ok();
    if text.len() > LONGEST {
        return None;
    }
    let plain = |&byte: &u8| match byte {
        b',' => b'.',
        b'd' | b'D' => b'e',
        _ => byte,
    };
    let respelt = || match [0; 64].get_mut(..text.len()) {
        Some(copy) => {
            copy.iter_mut()
                .zip(text)
                .for_each(|(to, from)| *to = plain(from));
            parse(copy)
        }
        None => parse(&Vec::from_iter(text.iter().map(plain))),
    };
    let x = match text {
        [_, b',', ..] => respelt(),
        _ => parse(text).or_else(respelt),
    };
    x.filter(|x| x.is_finite())
}

/// A whole number whose digits may be in groups of three, as in `1,234,567` or `1 234 567`.
pub fn grouped(text: &[u8]) -> Option<i128> {
    let (sign, text) = signed(text);
    let lead = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (groups, rest) = text[lead..].as_chunks::<4>();
    let first = digits(&text[..lead], 10).filter(|_| lead <= 3 && rest.is_empty())?;
    let size = groups.iter().try_fold(first, |size, group| {
        let is_marked = group[0] == groups[0][0] && b",. '_".contains(&group[0]);
        let group = digits(&group[1..], 10).filter(|_| is_marked)?;
        size.checked_mul(1000)?.checked_add(group)
    })?;
    Some(sign * i128::from(size))
}

/// The 128 bits of a UUID, with or without its hyphens.
pub fn uuid(text: &[u8]) -> Option<u128> {
    let part = |from: usize, to: usize| digits(&text[from..to], 16).map(u128::from);
    match text.len() {
        32 => Some(part(0, 16)? << 64 | part(16, 32)?),
        36 if [8, 13, 18, 23].iter().all(|&at| text[at] == b'-') => {
            let high = part(0, 8)? << 32 | part(9, 13)? << 16 | part(14, 18)?;
            Some(high << 64 | part(19, 23)? << 48 | part(24, 36)?)
        }
        _ => None,
    }
}

/// The power of ten that the last written digit stands for: −2 in `0.25`, and 3 in `1.5e4`.
pub fn last_place(text: &[u8]) -> Option<i32> {
    let (_, fraction, power) = parts(signed(text).1)?;
    Some(power - fraction.len() as i32)
}

#[inline(always)]
fn signed(text: &[u8]) -> (i128, &[u8]) {
    match text {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] => (1, rest),
        _ => (1, text),
    }
}

fn unusual(text: &[u8], radix: u8) -> Option<i128> {
    let suffix = text
        .iter()
        .rev()
        .take(3)
        .take_while(|byte| b"uUlL".contains(byte))
        .count();
    if suffix > 0 || radix != 10 {
        return digits(&text[..text.len() - suffix], radix).map(i128::from);
    }
    let (whole, mut fraction, power) = parts(text)?;
    while let [rest @ .., b'0'] = fraction {
        fraction = rest;
    }
    let mut all = whole.iter().chain(fraction);
    let value = all.try_fold(0u128, |value, &byte| {
        (byte.is_ascii_digit() && value < 1 << 100).then(|| value * 10 + u128::from(byte - b'0'))
    })?;
    let power = power - fraction.len() as i32;
    let scale = 10u128.checked_pow(power.unsigned_abs())?;
    match power {
        0.. => value.checked_mul(scale)?.try_into().ok(),
        _ => value.is_multiple_of(scale).then(|| (value / scale) as i128),
    }
}

/// What comes before the point, what comes after it, and the exponent.
fn parts(text: &[u8]) -> Option<(&[u8], &[u8], i32)> {
    let (mantissa, power) = match text
        .iter()
        .position(|byte| matches!(byte, b'e' | b'E' | b'd' | b'D'))
    {
        Some(at) => (
            &text[..at],
            str::from_utf8(&text[at + 1..]).ok()?.parse::<i16>().ok()?,
        ),
        None => (text, 0),
    };
    let (whole, fraction) = match mantissa.iter().position(|byte| matches!(byte, b'.' | b',')) {
        Some(at) => (&mantissa[..at], &mantissa[at + 1..]),
        None => (mantissa, &[][..]),
    };
    (whole.len() + fraction.len() > 0 && text.len() <= LONGEST).then_some((
        whole,
        fraction,
        power.into(),
    ))
}

/// Whether `text` is a number, bits or bytes in some notation, give or take a typo in a long run.
pub fn is_numeric(text: &[u8]) -> bool {
    is_run(text, 16)
        || integer(text, 16).is_some()
        || integer(text, 10).is_some()
        || integer(text, 2).is_some()
        || float(text).is_some()
}

/// Whether at least 63 in 64 of the characters are digits.
pub fn is_run(text: &[u8], radix: u8) -> bool {
    64 * text.iter().filter(|&&byte| digit(byte) >= radix).count() <= text.len()
}
