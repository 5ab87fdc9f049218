//! From raw words to the bytes that are written.

use std::io::Write;

use byteorder::{ByteOrder, LE};

use crate::Word;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Raw,
    Text,
    Bits,
}

impl Format {
    /// The fewest bytes that one word takes.
    pub fn least_bytes(self, word: Word) -> u64 {
        match self {
            Format::Raw => word.bytes() as u64,
            Format::Text => 2,
            Format::Bits => 8 * word.bytes() as u64 + 1,
        }
    }

    /// The text for some words, unless the format is raw.
    pub fn render(self, word: Word, raw: &[u8]) -> Option<Vec<u8>> {
        if self == Format::Raw {
            return None;
        }
        let mut text = Vec::new();
        for bytes in raw.chunks(word.bytes()) {
            let written = match (self, word) {
                (Format::Bits, _) => bytes
                    .iter()
                    .try_for_each(|&byte| text.write_all(&digits(byte))),
                // Unlike `Display`, `Debug` does not spell out a tiny number's leading zeros.
                (_, Word::Double) => write!(text, "{:?}", LE::read_f64(bytes)),
                _ => write!(text, "{}", LE::read_uint(bytes, bytes.len())),
            };
            written.expect("a Vec takes every write");
            text.push(b'\n');
        }
        Some(text)
    }
}

fn digits(byte: u8) -> [u8; 8] {
    std::array::from_fn(|place| b'0' + (byte >> (7 - place) & 1))
}
