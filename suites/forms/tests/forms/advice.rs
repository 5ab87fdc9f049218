//! Every piece of advice is taken from the message that gives it, and typed.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::*;

/// The error or the hint that `input` gets.
fn message(input: &[u8], options: &str) -> String {
    let hint = open(input, options).ok().and_then(|decoder| decoder.hint());
    let error = finish(open(input, options)).err();
    let start = String::from_utf8_lossy(&input[..input.len().min(60)]);
    (error.or(hint)).unwrap_or_else(|| panic!("no error and no hint for {start:?}"))
}

/// Each run of options in `message`, as it would be copied from there.
fn advised(message: &str) -> Vec<String> {
    let mut runs = Vec::new();
    let mut rest = message;
    while let Some(at) = ["give --", "or --"]
        .iter()
        .filter_map(|lead| Some(rest.find(lead)? + lead.len() - 2))
        .min()
    {
        rest = &rest[at..];
        let mut run = Vec::new();
        while let Some((flag, after)) = rest.split_once(' ').filter(|_| rest.starts_with("--")) {
            let end = match after.strip_prefix('\'') {
                Some(quoted) => quoted.find('\'').unwrap() + 2,
                None => after.find([' ', ',', ';']).unwrap_or(after.len()),
            };
            run.extend([flag, &after[..end]]);
            rest = after[end..].strip_prefix(' ').unwrap_or(&after[end..]);
        }
        runs.push(run.join(" "));
    }
    runs
}

/// Whether the bits are as evenly set, at each place in a byte, as random ones.
fn looks_random(bytes: &[u8]) -> bool {
    let excess = |bit: u32| {
        2.0 * bytes.iter().filter(|&&byte| byte >> bit & 1 == 1).count() as f64 - bytes.len() as f64
    };
    bytes.len() > 200 && (0..8).all(|bit| excess(bit).abs() < 5.0 * (bytes.len() as f64).sqrt())
}

/// The `first` advice must give random bits and no more advice. Any other has only to be accepted,
/// since it is there to show a flaw.
#[track_caller]
fn assert_advises(input: impl Into<Vec<u8>>, options: &str, first: &str) {
    let input = input.into();
    let message = message(&input, options);
    let runs = advised(&message);
    assert_eq!(runs.first().map(String::as_str), Some(first), "{message}");
    for run in &runs {
        let mut decoder = open(input.clone(), &format!("{options} {run}"))
            .unwrap_or_else(|error| panic!("{run}: {error}"));
        let mut bytes = Vec::new();
        decoder
            .read_to_end(&mut bytes)
            .unwrap_or_else(|error| panic!("{run}: {error}"));
        if run == first {
            assert!(looks_random(&bytes), "{run}");
            assert_eq!((decoder.hint(), decoder.flaw()), (None, None), "{run}");
        }
    }
}

#[test]
fn a_table_is_refused_and_every_column_that_is_advised_gives_its_words() {
    let words = words(20, 2048);
    for Brought {
        name,
        options,
        text,
    } in brought(&words)
    {
        assert_needs(text.clone(), "", options);
        for run in advised(&message(text.as_bytes(), "")) {
            assert_gives(
                text.clone(),
                &run,
                &raw(&words),
                &format!("{name} with {run}"),
            );
        }
    }
}

#[test]
fn advice_on_tables_that_need_more_or_less_works() {
    let words = words(21, 4000);
    let dice = lines("roll,temp,die\n", &words, |i, x| {
        format!("{},{},{}", 2 * i, 20 + x % 4, 1 + x / 4 % 6)
    });
    assert_eq!(
        advised(&message(dice.as_bytes(), ""))[..3],
        ["--column die", "--column 3", "--range 1..6"]
    );
    assert!(looks_random(
        &finish(open(dice.clone(), "--column die --range 1..6")).unwrap()
    ));

    let rare = lines("", &words, |i, x| {
        format!(
            "{i}s rng: {x}{}",
            if i == 3000 { "\n9s temp: 21" } else { "" }
        )
    });
    let twice = lines("v,v\n", &words, |_, x| format!("{x},{}", !x));
    let table = lines("t,v\n", &words, |i, x| format!("{},{x}", 3 * i));
    let gaps = lines("", &words, |i, x| format!("{},{x}", i + i / 100));
    let channel = lines("", &words, |_, x| format!("0,{x}"));
    for (text, options, last) in [
        (&rare, "--column -1", "--column rng"),
        (&table, "--column value", "--column 2"),
        (&table, "--column 3", "--column 2"),
        (&gaps, "", "--column 2.."),
        (&channel, "", "--column 2"),
    ] {
        assert_eq!(
            advised(&message(text.as_bytes(), options)).last().unwrap(),
            last
        );
        assert_gives(text.clone(), last, &raw(&words), last);
    }
    assert_eq!(
        advised(&message(twice.as_bytes(), "--column v")),
        ["--column 1", "--column 2"]
    );
    assert_gives(twice, "--column 1", &raw(&words), "two columns of one name");

    let bytes = lines("0\n", &raw(&words), |_, byte| byte.to_string());
    assert_eq!(
        advised(&open(bytes.clone(), "").unwrap().notes()[0]),
        ["--column 0"]
    );
    assert_gives(
        bytes,
        "--column 0",
        &raw(&words),
        "pandas' header over bytes",
    );
    let counted = lines("4000\n", &words, |_, x| x.to_string());
    assert!(open(counted.clone(), "").unwrap().notes()[0].contains("put a # before it"));
    assert_gives(format!("#{counted}"), "", &raw(&words), "a count");
}

#[test]
fn advice_on_the_values_of_a_text_works() {
    let words = words(22, 12_000);
    let text = |value: &dyn Fn(u32) -> String| each(&words, |word| value(word) + "\n");
    let below = |size: u64, word: u32| (u64::from(word) * size) as i64 >> 32;
    for (low, high) in [
        (1, 6),
        (0, 99),
        (1, 2),
        (0, 2),
        (1, 8),
        (0, 199),
        (1, 256),
        (-100, 100),
        (0, 9999),
        (0, 1_000_000),
        (0, 1_000_000_000),
    ] {
        let numbers = text(&|x| (low + below((high - low + 1) as u64, x)).to_string());
        assert_advises(numbers, "", &format!("--range {low}..{high}"));
    }
    let throws = |count: u32, x: u32| {
        String::from_iter((0..count).map(|i| (1 + x / 6u32.pow(i) % 6).to_string()))
    };
    for (input, first) in [
        (text(&|x| throws(3, x)), "--range 1..6"),
        (text(&|x| throws(5, x)), "--range 1..6"),
        (each(&words, |x| (x % 10).to_string()), "--range 0..9"),
        (text(&|x| (x >> 1).to_string()), "--width 31"),
        (text(&|x| format!("{:08x}", x >> 4)), "--width 28"),
        (text(&|x| (x % 2 * 255).to_string()), "--input bits"),
        (text(&|x| noise(x, 512).to_string()), "--keep-low 2"),
        (text(&|x| noise(x, 0).to_string()), "--keep-low 2"),
        (text(&|x| noise(x, 40).to_string()), "--keep-low 2"),
        (text(&|x| format!("{:.6}", fraction(x))), "--width 9"),
        (
            text(&|x| savetxt(fraction(x & !255)).trim().into()),
            "--width 24",
        ),
        (uuids(&words, "-"), "--input uuid"),
        (uuids(&words, ""), "--input uuid"),
    ] {
        assert_advises(input, "", first);
    }
    assert_advises(
        text(&|x| (1 + x % 6).to_string()),
        "--width 3",
        "--range 1..6",
    );

    let rounded = each(&longs(&words), |long| {
        format!("{}\n", long / 100_000 * 100_000)
    });
    assert_needs(rounded.clone(), "", "lost their last digits");
    assert_eq!(
        advised(&message(rounded.as_bytes(), "")),
        ["--input decimal"]
    );
    assert_eq!(
        finish(open(rounded, "--input decimal")).unwrap().len(),
        48_000
    );
    let doubles = each(&longs(&words), |long| format!("{}\n", long as f64 as u64));
    assert!(message(doubles.as_bytes(), "").contains("floating point"));
}

#[test]
fn advice_on_binary_input_works() {
    let words = words(23, 12_000);
    let map =
        |write: &dyn Fn(u32) -> Vec<u8>| Vec::from_iter(words.iter().flat_map(|&word| write(word)));
    let after = |start: &[u8]| [start, &raw(&words)].concat();
    for (input, first) in [
        (map(&|x| vec![x as u8 & 15]), "--cell 1 --width 4"),
        (map(&|x| vec![x as u8 & 1]), "--input bit-bytes"),
        (map(&|x| vec![1 + (x % 6) as u8]), "--cell 1 --range 1..6"),
        (
            map(&|x| (i64::from(x % 7) - 3).to_le_bytes().into()),
            "--cell 8 --range -3..3",
        ),
        (
            map(&|x| (x as u16 >> 4).to_le_bytes().into()),
            "--cell 2 --width 12",
        ),
        (
            map(&|x| noise(x, 512).to_le_bytes().into()),
            "--cell 2 --keep-low 2",
        ),
        (
            map(&|x| noise(x, 0).to_le_bytes().into()),
            "--cell 2 --keep-low 2",
        ),
        (
            map(&|x| noise(x, 2000).to_be_bytes().into()),
            "--cell 2be --keep-low 2",
        ),
        (map(&|x| (x >> 1).to_le_bytes().into()), "--input u31"),
        (
            map(&|x| (x >> 1).to_be_bytes().into()),
            "--input u32be --width 31",
        ),
        (
            map(&|x| u64::from(x).to_le_bytes().into()),
            "--input u64 --width 32",
        ),
        (map(&|x| fraction(x).to_le_bytes().into()), "--input f64"),
        (
            map(&|x| (fraction(x & !255) as f32).to_le_bytes().into()),
            "--input f32",
        ),
        (after(b"generator ready, seed 7\n\n\n"), "--skip-bytes 26"),
        (
            after(&[&b"\x93NUMPY\x01\0\x76\0"[..], &[b' '; 118]].concat()),
            "--skip-bytes 128",
        ),
        (
            after(&[&b"RIFF\0\0\0\0WAVEfmt "[..], &[0; 20], b"data\0\0\0\0"].concat()),
            "--skip-bytes 44",
        ),
    ] {
        assert_advises(input, "", first);
    }
    assert_advises(
        map(&|x| noise(x, 512).to_le_bytes().into()),
        "--cell 2",
        "--keep-low 2",
    );
    assert_advises(
        [&b"READY\r\n"[..], &map(&|x| (x >> 1).to_le_bytes().into())].concat(),
        "--input u31",
        "--skip-bytes 7",
    );
}

/// What a shell command makes of `input`, or `None` if its program is not installed.
fn filter(command: &str, input: Vec<u8>) -> Option<Vec<u8>> {
    let mut shell = Command::new("sh");
    let mut child = shell
        .args(["-c", command])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    // It is small enough for the pipe, which is closed if there is no such program.
    let _ = child.stdin.take().unwrap().write_all(&input);
    let output = child.wait_with_output().unwrap();
    (output.status.code() != Some(127)).then_some(output.stdout)
}

#[test]
fn a_packed_file_is_refused_and_the_command_that_is_advised_unpacks_it() {
    let bytes = raw(&words(24, 1000));
    let mut tried = 0;
    for program in [
        "gzip",
        "base64",
        "xz",
        "xz --format=lzma",
        "bzip2",
        "zstd",
        "lz4",
    ] {
        let Some(packed) = filter(program, bytes.clone()) else {
            continue;
        };
        let message = finish(open(packed.clone(), "")).unwrap_err();
        let command = message
            .split(" it with ")
            .nth(1)
            .unwrap()
            .split([',', '.'])
            .next()
            .unwrap();
        assert!(
            filter(command, packed.clone()) == Some(bytes.clone()),
            "{command}"
        );
        assert_eq!(advised(&message), ["--input u32"]);
        assert_gives(packed.clone(), "--input u32", &packed, program);
        tried += 1;
    }
    assert!(tried >= 2, "every system has gzip and base64");
    for (mark, remedy) in [
        (&b"\xfd7zXZ\0"[..], "xz -dc"),
        (b"BZh41AY&SY", "bzip2 -dc"),
        (b"\x28\xb5\x2f\xfd", "zstd -dc"),
        (b"PK\x03\x04", "unzip -p"),
        (b"PK\x03\x04[Content_Types].xml", "save it as CSV"),
    ] {
        for options in ["", "--input u64", "--column 2"] {
            assert_needs([mark, &bytes].concat(), options, remedy);
        }
    }
}
