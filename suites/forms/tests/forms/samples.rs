//! The same words in each form, written as the programs that make those forms write them.

use clap::Parser;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rsarng_forms::Options;

pub struct Sample {
    pub name: &'static str,
    /// The options that it needs, and part of the description that it must get.
    pub options: &'static str,
    pub described: &'static str,
    pub bytes: Vec<u8>,
}

#[derive(Parser)]
#[command(no_binary_name = true)]
pub struct Line {
    #[command(flatten)]
    pub options: Options,
}

pub fn options(line: &str) -> Options {
    Line::try_parse_from(shlex::split(line).unwrap())
        .unwrap()
        .options
}

pub fn words(seed: u64, count: usize) -> Vec<u32> {
    let mut generator = ChaCha8Rng::seed_from_u64(seed);
    (0..count).map(|_| generator.next_u32()).collect()
}

pub fn raw(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

pub fn longs(words: &[u32]) -> Vec<u64> {
    raw(words)
        .as_chunks()
        .0
        .iter()
        .map(|&long| u64::from_le_bytes(long))
        .collect()
}

pub fn fraction(word: u32) -> f64 {
    f64::from(word) / 2f64.powi(32)
}

pub fn each<T: Copy>(values: &[T], write: impl Fn(T) -> String) -> String {
    values.iter().map(|&value| write(value)).collect()
}

pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// A converter's sample: bell-shaped noise of about 40 steps around `level`.
pub fn noise(word: u32, level: i16) -> i16 {
    let parts = word.to_le_bytes().map(|byte| i16::from(byte % 64));
    level + parts.iter().sum::<i16>() - 126
}

/// Version 4 UUIDs, with `hyphen` between their parts.
pub fn uuids(words: &[u32], hyphen: &str) -> String {
    each(raw(words).as_chunks().0, |bytes| {
        let bits = u128::from_be_bytes(bytes) & !(15 << 76 | 3 << 62) | 4 << 76 | 2 << 62;
        let hex = format!("{bits:032x}");
        [
            &hex[..8],
            &hex[8..12],
            &hex[12..16],
            &hex[16..20],
            &hex[20..],
        ]
        .join(hyphen)
            + "\n"
    })
}

/// C's `%.18e`, which is NumPy's default.
pub fn savetxt(x: f64) -> String {
    let text = format!("{x:.18e}");
    let (mantissa, power) = text.split_once('e').unwrap();
    format!("{mantissa}e{:+03}\n", power.parse::<i32>().unwrap())
}

/// The binary forms with raw words first, and then the text forms. `words` must fill its last 16 bytes.
pub fn all(words: &[u32]) -> Vec<Sample> {
    let (bytes, longs) = (raw(words), longs(words));
    let bits = bytes
        .iter()
        .flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1));
    let doubles = words.iter().flat_map(|&word| fraction(word).to_le_bytes());
    let decimal = each(words, |word| format!("{word}\r\n"));
    let binary: [(_, _, _, Vec<u8>); 8] = [
        ("u32", "", "raw 32-bit words", bytes.clone()),
        (
            "u32be",
            "--input u32be",
            "big-endian 32-bit",
            words.iter().flat_map(|x| x.to_be_bytes()).collect(),
        ),
        (
            "u64",
            "--input u64",
            "64-bit numbers, both halves",
            bytes.clone(),
        ),
        (
            "u64be",
            "--input u64be",
            "big-endian 64-bit",
            longs.iter().flat_map(|x| x.to_be_bytes()).collect(),
        ),
        (
            "u16",
            "--input u16",
            "16-bit numbers in 4 bytes",
            raw(&Vec::from_iter(
                words.iter().flat_map(|x| [x & 0xFFFF, x >> 16]),
            )),
        ),
        (
            "f64",
            "--input f64",
            "32 bits of 8-byte floats",
            doubles.collect(),
        ),
        (
            "bit-bytes",
            "--input bit-bytes",
            "one bit in each byte",
            bits.collect(),
        ),
        (
            "PowerShell's decimal",
            "",
            "UTF-16 text: 32-bit decimal",
            utf16(&format!("\u{feff}{decimal}"), u16::to_le_bytes),
        ),
    ];
    let binary = binary.map(|(name, options, described, bytes)| Sample {
        name,
        options,
        described,
        bytes,
    });
    let text = texts(words)
        .into_iter()
        .map(|(name, described, text)| Sample {
            name,
            options: "",
            described,
            bytes: text.into(),
        });
    binary.into_iter().chain(text).collect()
}

pub fn texts(words: &[u32]) -> Vec<(&'static str, &'static str, String)> {
    let (bytes, longs) = (raw(words), longs(words));
    let bits = each(&bytes, |byte| format!("{byte:08b}"));
    let hex = |bytes: &[u8]| each(bytes, |byte| format!("{byte:02x}"));
    let shown = |bytes: &[u8]| {
        each(bytes, |byte| {
            if (32..127).contains(&byte) {
                byte as char
            } else {
                '.'
            }
            .into()
        })
    };
    let dump = |line: &dyn Fn(usize, &[u8]) -> String| -> String {
        bytes
            .chunks(16)
            .enumerate()
            .map(|(index, row)| line(16 * index, row))
            .collect()
    };
    let pairs = |row: &[u8], write: fn(u16) -> String| {
        each(row.as_chunks().0, |pair| write(u16::from_le_bytes(pair)))
    };
    let spaced = |row: &[u8]| each(row, |byte| format!(" {byte:02x}"));
    let header = format!(
        "#====\n# generator x  seed = 1\n#====\ntype: d\ncount: {}\nnumbit: 32\n",
        words.len()
    );
    let rows: String = words
        .iter()
        .enumerate()
        .map(|(row, word)| format!("{row},{word}\n"))
        .collect();
    let end = bytes.len();
    vec![
        ("bits, one line", "bits as 0 and 1", bits.clone()),
        (
            "bits, one a line",
            "bits as 0 and 1",
            each(bits.as_bytes(), |bit| format!("{}\n", bit as char)),
        ),
        (
            "Python's bin()",
            "32-bit binary",
            each(words, |word| format!("{word:#b}\n")),
        ),
        (
            "binary, no padding",
            "32-bit binary",
            each(words, |word| format!("{word:b}\n")),
        ),
        (
            "hex",
            "32-bit hex",
            each(words, |word| format!("{word:08x}\n")),
        ),
        (
            "hex, no padding",
            "32-bit hex",
            each(words, |word| format!("{word:X}\n")),
        ),
        (
            "hex, 64 bits",
            "64-bit hex",
            each(&longs, |long| format!("{long:016x}\n")),
        ),
        (
            "C array",
            "32-bit hex",
            each(words, |word| format!("{word:#010X}U, ")),
        ),
        (
            "hex, 0x bytes",
            "8-bit hex",
            each(&bytes, |byte| format!("{byte:#04x}, ")),
        ),
        ("hex, one line", "bytes in hex", hex(&bytes)),
        (
            "xxd -p",
            "bytes in hex",
            bytes.chunks(30).map(|row| hex(row) + "\n").collect(),
        ),
        (
            "xxd",
            "bytes in hex in a dump",
            dump(&|at, row| {
                format!(
                    "{at:08x}:{}  {}\n",
                    pairs(row, |pair| format!(" {:04x}", pair.swap_bytes())),
                    shown(row)
                )
            }),
        ),
        (
            "hexdump",
            "16-bit hex numbers in a dump",
            dump(&|at, row| format!("{at:07x}{}\n", pairs(row, |pair| format!(" {pair:04x}"))))
                + &format!("{end:07x}\n"),
        ),
        (
            "hexdump -C",
            "bytes in hex in a dump",
            dump(&|at, row| {
                format!(
                    "{at:08x} {} {}  |{}|\n",
                    spaced(&row[..8]),
                    spaced(&row[8..]),
                    shown(row)
                )
            }) + &format!("{end:08x}\n"),
        ),
        (
            "od",
            "16-bit octal numbers in a dump",
            dump(&|at, row| format!("{at:07o}{}\n", pairs(row, |pair| format!(" {pair:06o}"))))
                + &format!("{end:07o}\n"),
        ),
        (
            "od -An -tx1",
            "bytes in hex",
            dump(&|_, row| spaced(row) + "\n"),
        ),
        (
            "od -An -tu1",
            "8-bit decimal",
            dump(&|_, row| each(row, |byte| format!("{byte:4}")) + "\n"),
        ),
        (
            "Format-Hex",
            "bytes in hex in a dump",
            format!(
                "\n   Path: C:\\x.bin\n\n          {}\n\n",
                spaced(&Vec::from_iter(0..16))
            ) + &dump(&|at, row| format!("{at:08X}  {}  {}\n", spaced(row), shown(row))),
        ),
        (
            "decimal",
            "32-bit decimal",
            each(words, |word| format!("{word}\n")),
        ),
        (
            "decimal, signed",
            "signed 32-bit decimal",
            each(words, |word| format!("{:+},", word as i32)),
        ),
        (
            "decimal, 64 bits",
            "64-bit decimal",
            each(&longs, |long| format!("{long}\n")),
        ),
        (
            "Java's nextLong()",
            "signed 64-bit decimal",
            each(&longs, |long| format!("{}\n", long as i64)),
        ),
        (
            "dieharder",
            "in dieharder's format",
            header + &each(words, |word| format!("{word:10}\n")),
        ),
        ("pandas", "in numbered rows", format!(",0\n{rows}")),
        (
            "savetxt, integers",
            "32-bit decimal",
            each(words, |word| savetxt(word.into())),
        ),
        (
            "savetxt, floats",
            "32 bits of floats",
            each(words, |word| savetxt(fraction(word))),
        ),
        (
            "floats",
            "32 bits of floats",
            each(words, |word| format!("{:?}\n", fraction(word))),
        ),
    ]
}
