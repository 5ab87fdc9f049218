//! The options on a command line and in a result folder.

use clap::Parser;
use rsarng_forms::FormArgs;

use crate::*;

#[test]
fn options_come_back_from_their_arguments_and_from_json() {
    for (line, json) in [
        ("", "{}"),
        ("--input u31", r#"{"input":"u31"}"#),
        ("--input bit-bytes", r#"{"input":"bit-bytes"}"#),
        ("--width 64 --view high", r#"{"width":64,"view":"high"}"#),
    ] {
        let form = args(line);
        assert_eq!(
            (form.arguments().join(" "), form.is_empty()),
            (line.into(), line.is_empty())
        );
        assert_eq!(serde_json::to_string(&form).unwrap(), json);
        assert_eq!(serde_json::from_str::<FormArgs>(json).unwrap(), form);
    }
}

#[test]
fn the_options_of_every_step_come_back_from_their_arguments() {
    for line in [
        "--column=-1 --range=-3..3",
        "--column 'a b' --bit-order high-first",
        "--column 2..",
        "--cell 2be --skip-bytes 26 --keep-low 2",
    ] {
        assert_eq!(options(line).arguments(), shlex::split(line).unwrap());
    }
}

#[test]
fn options_that_contradict_each_other_are_refused() {
    for (line, cause) in [
        ("--cell 2 --input u64", "does not go with --input"),
        ("--cell 2 --column 1", "is for text"),
        ("--range 1..6 --keep-low 1", "give one"),
        ("--input f64 --keep-low 1", "whole numbers"),
        ("--cell 1 --width 9", "up to 8 bits"),
        ("--cell 1 --keep-low 9", "8 bits"),
        ("--cell 1 --range 0..256", "8 bits"),
        ("--skip-bytes 401", "400 bytes"),
    ] {
        assert_needs(raw(&words(7, 100)), line, cause);
    }
}

#[test]
fn wrong_options_are_refused_with_the_right_ones() {
    for (line, advice) in [
        ("--input u33", "u1 to u31"),
        ("--width 0", "1 to 64"),
        ("--width -1", "1 to 64"),
        ("--cell 3", "1, 2, 4 or 8"),
        ("--range 6", "as in 1..6"),
        ("--range 6..6", "LO below HI"),
        ("--range -1..18446744073709551615", "2^64"),
    ] {
        let error = Line::try_parse_from(line.split(' ')).err().unwrap();
        assert!(error.to_string().contains(advice), "{error}");
    }
    let stored: FormArgs = serde_json::from_str(r#"{"width":0}"#).unwrap();
    assert!(stored.check().unwrap_err().is_usage());
    let words = words(7, 100);
    assert_needs(raw(&words), "--view low", "--input u64");
    assert_needs(raw(&words), "--input f64 --view high", "64-bit numbers");
    assert_needs(raw(&words), "--width 40", "up to 32 bits");
    assert_needs(
        raw(&words),
        "--input u31 --width 8",
        "does not fit --input u31",
    );
    assert_needs(
        each(&words, |word| format!("{word}\n")),
        "--view high",
        "--width 64",
    );
    assert_needs("0.25\n", "--width 64", "up to 53 bits");
}
