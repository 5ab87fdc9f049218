use std::io::Read;
use std::process::{Command, Stdio};

use rsarng::{Generator, Options};

/// Those of stream 0.
const REAL: &str = "--parameters 9223372036854775783,3466636919,2660608499,2307085864";

fn shrunk(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rsarng-shrunk"));
    command.args(arguments.split(' '));
    command
}

fn bytes(arguments: &str, count: usize) -> Vec<u8> {
    let mut child = shrunk(arguments).stdout(Stdio::piped()).spawn().unwrap();
    let mut bytes = vec![0; count];
    child.stdout.take().unwrap().read_exact(&mut bytes).unwrap();
    assert!(child.wait().unwrap().success());
    bytes
}

fn parameters(bits: u32, seed: u64) -> [u64; 4] {
    described(&format!("--seed {seed} --bits {bits}"))
}

fn described(arguments: &str) -> [u64; 4] {
    let output = shrunk(&format!("{arguments} --describe")).output();
    let text = String::from_utf8(output.unwrap().stdout).unwrap();
    serde_json::from_str(&format!("[{text}]")).unwrap()
}

#[test]
fn the_real_parameters_give_the_real_stream() {
    for (exponent, lanes) in [
        (5, 16384),
        (1, 1),
        (1, 2),
        (3, 1),
        (3, 2),
        (5, 1),
        (5, 2),
        (9, 7),
    ] {
        let mut options = Options::new(7, 0);
        (options.exponents, options.lanes) = ([exponent; 2], lanes);
        let mut real = vec![0; 1 << 18];
        Generator::with_options(&options)
            .unwrap()
            .fill_raw(&mut real);
        let arguments = format!("--seed 7 {REAL} --exponent {exponent} --lanes {lanes}");
        assert!(bytes(&format!("{arguments} --words"), real.len()) == real);
        let leading = real.chunks(4).map(|word| word[3]);
        assert!(bytes(&arguments, real.len() / 4).into_iter().eq(leading));
    }
}

#[test]
fn drawn_instances_are_like_the_real_ones() {
    let is_prime = |x: u64| (2..=x.isqrt()).all(|factor| !x.is_multiple_of(factor));
    for (bits, seed) in (12..=20).flat_map(|bits| (1..=5).map(move |seed| (bits, seed))) {
        let [skips, p, q, a] = parameters(bits, seed);
        assert!([skips, p, p / 2, q, q / 2].into_iter().all(is_prime) && p != q);
        assert_eq!([skips.ilog2(), (p * q).ilog2()], [bits - 1; 2]);
        assert!(skips.abs_diff(p * q) <= 1 + ((p * q) >> (20 * bits / 63)));
        assert!((skips - 1) % p != 0 && (skips - 1) % q != 0);
        let powers = std::iter::successors(Some(a), |&s| (s != 1).then(|| s * a % skips));
        assert_eq!(powers.count() as u64, skips - 1);
    }
}

/// Small instances take their words from a table, which the real parameters never do.
#[test]
fn a_small_instance_follows_the_recurrence_from_some_start() {
    let [skips, p, q, a] = parameters(12, 1);
    let (n, found) = (p * q, bytes("--seed 1 --bits 12 --exponent 3", 100_000));
    let mut starts = (1..skips).flat_map(|s| (0..n).map(move |m| (s, m)));
    assert!(starts.any(|(mut s, mut m)| found.iter().all(|&byte| {
        s = s * a % skips;
        m = (m + s) % n;
        u64::from(byte) == m.pow(3) % n * 256 / n
    })));
}

#[test]
fn a_q_can_have_the_real_small_factors() {
    for (bits, seed) in (12..=16).flat_map(|bits| (1..=3).map(move |seed| (bits, seed))) {
        let [skips, ..] = described(&format!("--seed {seed} --bits {bits} --real-factors"));
        let divisors = |q: u64| [2, 3, 4, 5].map(|d| (q - 1).is_multiple_of(d));
        assert_eq!(divisors(skips), divisors((1 << 63) - 25));
    }
}

#[test]
fn a_small_q_goes_under_a_real_modulus() {
    let found = described("--seed 0 --skip-bits 5");
    assert_eq!(found, [31, 3466636919, 2660608499, 11]);
    assert_ne!(described("--seed 1 --skip-bits 5")[1..3], found[1..3]);
    // With Q = 3 the messages go up by 3 every two steps, so there a cubic has no fourth differences.
    let words = bytes("--seed 1 --skip-bits 2 --exponent 3 --words", 4000);
    let mut words = Vec::from_iter(words.as_chunks().0.iter().map(|&it| i32::from_le_bytes(it)));
    for _ in 0..4 {
        words = words
            .windows(3)
            .map(|it| it[2].wrapping_sub(it[0]))
            .collect();
    }
    assert!(words.iter().all(|rounding| rounding.abs() <= 8));
}

#[test]
fn a_permutation_changes_only_the_word_of_each_message() {
    let [skips, p, q, _] = parameters(12, 1);
    let period = ((skips - 1) * p * q) as usize;
    let [encrypted, permuted] = ["--exponent 5", "--permutation"].map(|cipher| {
        let found = bytes(&format!("--seed 1 --bits 12 {cipher}"), period);
        let mut counts = [0; 256];
        found.iter().for_each(|&byte| counts[byte as usize] += 1);
        (counts, found)
    });
    assert!(encrypted.0 == permuted.0 && encrypted.1 != permuted.1);
}

#[test]
fn the_control_is_as_uneven_as_n_makes_it() {
    let [_, p, q, _] = parameters(12, 1);
    let (mut seen, mut shares) = ([0.0; 256], [0.0; 256]);
    let found = bytes("--seed 1 --bits 12 --control", 1 << 20);
    found.iter().for_each(|&byte| seen[byte as usize] += 1.0);
    (0..p * q).for_each(|c| shares[(c * 256 / (p * q)) as usize] += 1.0 / (p * q) as f64);
    let chi_squared = |shares: [f64; 256]| -> f64 {
        let cells = seen
            .iter()
            .zip(shares.map(|share| share * found.len() as f64));
        cells.map(|(seen, due)| (seen - due).powi(2) / due).sum()
    };
    assert!(chi_squared(shares) < 350.0 && chi_squared([1.0 / 256.0; 256]) > 700.0);
}

#[test]
fn unusable_parameters_are_refused_by_name() {
    for (arguments, cause) in [
        ("--bits 11", "12..=63"),
        ("--bits 16 --words", "above 2^32"),
        ("--bits 25 --permutation", "at most 16777216"),
        ("--parameters 1,2", "four numbers"),
        ("--parameters 101,7,11,101", "1 < A < Q"),
        ("--parameters 101,0,11,2", "P1 times P2"),
        ("--parameters 101,7,11,2", "above 2^8"),
    ] {
        let output = shrunk(&format!("--seed 1 {arguments}")).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(
            !output.status.success() && errors.contains(cause),
            "{errors}"
        );
    }
}
