//! Faulty data must not pass, and the same data get the same verdict from every command.

use std::fs;

use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rsarng_harness::testing::program;

use crate::support::{Mock, ends, has};

/// So many bytes, in which a bit is 1 with the chance `ones`.
fn biased(bytes: usize, ones: f64, seed: u64) -> Vec<u8> {
    let mut rng = ChaCha20Rng::seed_from_u64(seed);
    let mut bit = || u8::from(f64::from(rng.next_u32()) < ones * 2f64.powi(32));
    Vec::from_iter((0..bytes).map(|_| (0..8).fold(0, |byte, _| byte << 1 | bit())))
}

fn sound(bytes: usize, seed: u64) -> Vec<u8> {
    let mut data = vec![0; bytes];
    ChaCha20Rng::seed_from_u64(seed).fill_bytes(&mut data);
    data
}

/// The last lines of `suite` run alone, of `rsarng-check` and of `report`, which must all end with
/// one of `statuses`, and with the same.
#[track_caller]
fn by_every_command(suite: &str, data: &[u8], statuses: &[i32]) -> [String; 3] {
    let place = Mock::new(&[]);
    fs::write(place.path("in"), data).unwrap();
    let arguments = format!("{suite} --file in");
    let mut alone = place.command(program("rsarng-testu01").to_str().unwrap());
    alone.args(arguments.split(' '));
    if suite.starts_with("nist") {
        alone = place.real(&format!("suite {arguments}"));
    }
    let output = alone.output().unwrap();
    let status = output.status.code().unwrap();
    let said = [
        ends(&output, status),
        place.run_real(&format!("{arguments} --out out"), status),
        place.run_real("report out", status),
    ];
    assert!(statuses.contains(&status), "{}", said[0]);
    said.map(|text| text.lines().last().unwrap().into())
}

const PASS: &[i32] = &[0];
const FAIL: &[i32] = &[1];
const NO_PASS: &[i32] = &[1, 3];

#[test]
fn a_slight_bias_is_no_pass_even_where_sound_bits_follow() {
    let start = biased(1 << 17, 0.5027, 1);
    has(
        &by_every_command("alphabit", &start, NO_PASS)[0],
        "hardly explains",
    );
    let warming = [start, sound(1 << 19, 2)].concat();
    let said = by_every_command("alphabit --bits 2^20", &warming, NO_PASS);
    has(&said[1], "a retest on other data cannot excuse that");
}

#[test]
fn a_dropout_a_bad_tail_and_a_parity_bit_fail() {
    let mut dropout = sound(60 * 12_500, 3);
    dropout[9 * 12_500..][..12_500].copy_from_slice(&biased(12_500, 0.6, 4));
    for said in by_every_command("nist --bits 1e5", &dropout, FAIL) {
        has(&said, "sequence 10");
    }
    by_every_command(
        "nist",
        &[sound(125_000, 5), biased(120_000, 0.1, 6)].concat(),
        FAIL,
    );
    let parity = sound(2500, 7)
        .into_iter()
        .map(|byte| byte << 1 | (byte << 1).count_ones() as u8 & 1);
    by_every_command("nist", &Vec::from_iter(parity), FAIL);
}

#[test]
fn ignored_results_are_no_chances() {
    // 1000 bits with 438 changes, where 499.5 are due.
    let mut changes = [[1; 438].as_slice(), &[0; 562]].concat();
    let mut rng = ChaCha20Rng::seed_from_u64(8);
    (1..1000).for_each(|last| changes.swap(last, rng.next_u32() as usize % (last + 1)));
    let bits = changes.iter().scan(0u8, |bit, change| {
        *bit ^= change;
        Some(b'0' + *bit)
    });
    by_every_command("nist", &Vec::from_iter(bits), NO_PASS);
}

#[test]
fn a_stuck_file_fails_however_long_it_is() {
    for (suite, bytes) in [
        ("nist", 13),
        ("nist", 300),
        ("nist", 200_000),
        ("rabbit", 1 << 13),
        ("alphabit", 1 << 18),
    ] {
        for byte in [0, 0x55, 0xFF] {
            by_every_command(suite, &vec![byte; bytes], FAIL);
        }
    }
}

#[test]
fn the_verdict_says_how_much_of_a_file_was_not_tested() {
    let data = sound(1 << 15, 9);
    for said in by_every_command("alphabit --bits 2^16", &data, PASS) {
        has(
            &said,
            "not tested: the last 24576 bytes of the file, which is 75.0% of it",
        );
    }
    assert!(
        !by_every_command("alphabit", &data, PASS)
            .concat()
            .contains("not tested")
    );
}
