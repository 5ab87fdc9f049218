//! Turns text in any common encoding into UTF-8, with plain blanks, signs and digits.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    /// UTF-8, or any code page that agrees with ASCII.
    Bytes,
    /// UTF-16 or UTF-32.
    Wide { size: usize, big_endian: bool },
}

impl Encoding {
    /// Goes by the byte-order mark, or else by where the zero bytes are.
    pub fn of(start: &[u8]) -> Encoding {
        let start = &start[..start.len().min(512)];
        let fits = |&(size, big_endian): &(usize, bool)| {
            let units = || {
                start
                    .chunks_exact(size)
                    .map(move |unit| code(unit, big_endian))
            };
            let ascii = units().filter(|code| (1..128).contains(code)).count();
            units().next() == Some(0xFEFF) || ascii >= 4 && 10 * ascii >= 9 * units().count()
        };
        let found = [(4, false), (4, true), (2, false), (2, true)]
            .into_iter()
            .find(fits);
        found.map_or(Encoding::Bytes, |(size, big_endian)| Encoding::Wide {
            size,
            big_endian,
        })
    }

    pub fn name(self) -> Option<String> {
        match self {
            Encoding::Bytes => None,
            Encoding::Wide { size, .. } => Some(format!("UTF-{}", 8 * size)),
        }
    }

    /// Adds the whole characters in `bytes` to `text`, and says how many bytes they took.
    pub fn convert(self, bytes: &[u8], is_last: bool, text: &mut Vec<u8>) -> usize {
        if let Encoding::Wide { size, big_endian } = self {
            let units = bytes.chunks_exact(size);
            units.for_each(|unit| push(code(unit, big_endian), text));
            return bytes.len() - bytes.len() % size;
        }
        if bytes.is_ascii() {
            text.extend(bytes);
            return bytes.len();
        }
        let mut used = 0;
        for chunk in bytes.utf8_chunks() {
            chunk
                .valid()
                .chars()
                .for_each(|char| push(char.into(), text));
            used += chunk.valid().len();
            if used + chunk.invalid().len() == bytes.len() && !is_last {
                // The rest of this character may be in the next read.
                break;
            }
            // Latin-1 is the likeliest code page.
            chunk
                .invalid()
                .iter()
                .for_each(|&byte| push(byte.into(), text));
            used += chunk.invalid().len();
        }
        used
    }
}

#[inline(always)]
fn code(unit: &[u8], big_endian: bool) -> u32 {
    match (unit, big_endian) {
        (&[low, high], false) | (&[high, low], true) => u16::from_le_bytes([low, high]).into(),
        (&[a, b, c, d], false) | (&[d, c, b, a], true) => u32::from_le_bytes([a, b, c, d]),
        _ => unreachable!("a unit has two or four bytes"),
    }
}

#[inline(always)]
fn push(code: u32, text: &mut Vec<u8>) {
    let plain = match code {
        0..128 => code as u8,
        // The byte-order mark, and spaces that do not break or are wide.
        0xFEFF | 0xA0 | 0x2009 | 0x202F | 0x3000 => b' ',
        // The typographic minus, and the full-width copy of ASCII.
        0x2212 => b'-',
        0xFF01..=0xFF5E => (code - 0xFEE0) as u8,
        _ => {
            let char = char::from_u32(code).unwrap_or('?');
            return text.extend(char.encode_utf8(&mut [0; 4]).as_bytes());
        }
    };
    text.push(plain);
}

/// A quick test that spares binary input the closer look. One random byte in nine is a control.
pub fn may_be_text(start: &[u8]) -> bool {
    let text = converted(&start[..start.len().min(512)]);
    controls(&text) <= 1 + text.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() / 100
        || is_mostly_printable(start)
}

/// Whether random bytes would look so much like text less than once in a million times.
pub fn is_surely_text(start: &[u8]) -> bool {
    let text = converted(start);
    // One binary input in 32,768 starts with a byte-order mark, but few of its characters are ASCII.
    let ascii = text.iter().filter(|byte| byte.is_ascii()).count();
    let is_wide = Encoding::of(start) != Encoding::Bytes && ascii >= (start.len() / 16).max(8);
    let is_encoded = is_wide && start.len() >= 32
        || str::from_utf8(start).map_or_else(|error| error.error_len().is_none(), |_| true);
    let is_clean = is_encoded && start.len() >= 16 && controls(&text) == 0;
    is_clean || is_mostly_printable(start)
}

/// A serial monitor's log has colour codes, and noise from before the rate was set.
fn is_mostly_printable(start: &[u8]) -> bool {
    let printable = start
        .iter()
        .filter(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    // A PowerShell pipe turns half of all binary bytes into question marks.
    let questions = start.iter().filter(|&&byte| byte == b'?').count();
    start.len() >= 64 && 10 * printable.count() >= 9 * start.len() && 10 * questions < start.len()
}

fn converted(start: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    Encoding::of(start).convert(start, true, &mut text);
    text
}

fn controls(text: &[u8]) -> usize {
    let is_control = |byte: &&u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    text.iter().filter(is_control).count()
}
