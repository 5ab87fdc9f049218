//! Binary input that looks like another form keeps its bytes, and gets a hint.

use crate::*;

#[test]
fn a_likely_cause_is_named_and_no_byte_changes() {
    let words = words(5, 2048);
    let bytes = raw(&words);
    let map =
        |write: &dyn Fn(u32) -> Vec<u8>| Vec::from_iter(words.iter().flat_map(|&word| write(word)));
    let latin = each(&bytes, |byte| char::from(byte).into());
    for (input, cause) in [
        (
            map(&|word| fraction(word).to_le_bytes().into()),
            "--input f64",
        ),
        (
            map(&|word| (fraction(word & !255) as f32).to_le_bytes().into()),
            "--input f32",
        ),
        (
            bytes.iter().map(|byte| byte & 1).collect(),
            "--input bit-bytes",
        ),
        (
            map(&|word| (word >> 1).to_le_bytes().into()),
            "--input u31;",
        ),
        (
            map(&|word| (word >> 17).to_le_bytes().into()),
            "--input u15;",
        ),
        (
            map(&|word| (word >> 31).to_le_bytes().into()),
            "--cell 4 --width 1;",
        ),
        (
            map(&|word| (word >> 1).to_be_bytes().into()),
            "--input u32be --width 31",
        ),
        (
            map(&|word| u64::from(word).to_le_bytes().into()),
            "--input u64 --width 32",
        ),
        (
            latin
                .replace('\n', "\r\n")
                .chars()
                .map(|char| char as u8)
                .collect(),
            "text mode",
        ),
        (
            utf16(&format!("\u{feff}{latin}"), u16::to_le_bytes),
            "PowerShell's >",
        ),
        (
            bytes
                .iter()
                .map(|&byte| if byte < 128 { byte } else { b'?' })
                .collect(),
            "PowerShell pipe",
        ),
        (latin.clone().into(), "UTF-8"),
    ] {
        let hint = open(input.clone(), "").unwrap().hint().unwrap_or_default();
        assert!(hint.contains(cause), "{cause:?} is not in {hint:?}");
        assert_gives(input.clone(), "", &input, cause);
    }
}

#[test]
fn no_option_is_advised_under_which_the_values_would_fail_too() {
    let words = words(6, 8192);
    let mapped = |map: &dyn Fn(&[u32]) -> u32| raw(&Vec::from_iter(words.chunks(2).map(map)));
    let biased = Vec::from_iter(words.iter().map(|x| u8::from(x % 10 < 6)));
    let sticky = words.iter().scan(0, |bit, x| {
        *bit ^= u8::from(x % 4 == 0);
        Some(*bit)
    });
    let means = mapped(&|x| x[0] / 2 + x[1] / 2);
    for (input, options) in [
        (biased, "--input bit-bytes"),
        (sticky.collect(), "--input bit-bytes"),
        (means.clone(), ""),
        (means, "--cell 4"),
        (mapped(&|x| x[0] / 4 + x[1] / 4), ""),
        (mapped(&|x| x[0] >> 1 | 1), ""),
        (mapped(&|x| x[0] >> 1 | 1), "--cell 4"),
        (mapped(&|x| noise(x[0], 512) as u32 * 4 + 1), ""),
    ] {
        let hint = open(input, options).unwrap().hint().unwrap_or_default();
        assert!(!hint.contains("--"), "{options}: {hint}");
    }
}

#[test]
fn byte_values_that_never_come_are_named() {
    let bytes = raw(&words(7, 4096))
        .into_iter()
        .filter(|byte| ![0x11, 0x13].contains(byte));
    let cooked = Vec::from_iter(bytes.map(|byte| if byte == b'\r' { b'\n' } else { byte }));
    for options in ["", "--input u64"] {
        let hint = open(cooked.clone(), options).unwrap().hint().unwrap();
        assert!(hint.contains("bytes: 0x0d, 0x11, 0x13. "), "{hint}");
    }
}

#[test]
fn a_banner_gets_a_remark_with_a_cure_for_any_length() {
    let bytes = raw(&words(8, 4096));
    for (banner, cure) in [
        ("seed 7\n", "--skip-lines 1"),
        (
            "Generator ready, seed 18446744073709551615\r\n\n",
            "--skip-lines 2",
        ),
    ] {
        let input = [banner.as_bytes(), &bytes].concat();
        let remarks = open(input.clone(), "--input u64")
            .unwrap()
            .remarks()
            .concat();
        assert!(remarks.contains(cure), "{remarks}");
        let cured = open(input, &format!("--input u64 {cure}")).unwrap();
        assert!(cured.remarks().is_empty() && cured.skipped_bytes() == banner.len() as u64);
        assert!(finish(Ok(cured)).as_ref() == Ok(&bytes));
    }
    let endless = open_reader(std::io::repeat(0), "--skip-lines 1", false);
    assert!(finish(endless).unwrap_err().contains("no end of line 1"));
}

#[test]
fn slow_random_bytes_of_any_length_are_raw_and_get_no_hint() {
    for seed in 0..4000 {
        let bytes = raw(&words(seed, [4, 16, 64, 2048][seed as usize % 4]));
        let decoder = open(bytes, "").unwrap();
        assert!(decoder.is_raw() && decoder.hint().is_none(), "{seed}");
    }
    for mark in [&b"\xff\xfe"[..], b"\xfe\xff", b"\xef\xbb\xbf", b"#", b"1\n"] {
        for seed in 0..100 {
            let rest = raw(&words(seed, [4, 16, 64, 512, 30_000][seed as usize % 5]));
            let decoder = open([mark, &rest].concat(), "");
            let is_raw = decoder.is_ok_and(|it| it.is_raw() && it.hint().is_none());
            assert!(is_raw, "{mark:?} and seed {seed}");
        }
    }
}

#[test]
fn a_stuck_generator_stays_stuck_whatever_its_bytes_spell() {
    let patterns = [
        &b"5\n"[..],
        b"12, ",
        b"0.5\n",
        b"1 0 ",
        b"#a\r\n",
        b"1e5\n",
        b"7\0",
        b"1234567890\n",
    ];
    for pattern in (0..=255)
        .map(|byte| vec![byte])
        .chain(patterns.map(Vec::from))
    {
        let bytes = finish(open(pattern.repeat(70_000), ""))
            .unwrap_or_else(|error| panic!("{pattern:?}: {error}"));
        let repeats = |period: usize| bytes[period..] == bytes[..bytes.len() - period];
        assert!(bytes.len() > 8000 && (1..=11).any(repeats), "{pattern:?}");
    }
}
