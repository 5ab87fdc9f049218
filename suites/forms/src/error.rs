//! What can go wrong.

use std::io;

/// Why the input cannot be decoded. [`Decoder::new`](crate::Decoder::new) returns it, and a later
/// read returns it inside an [`io::Error`] with the same message.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FormError {
    /// The options do not fit each other or the input, or the input needs an option to be clear.
    #[error("{0}")]
    Usage(String),
    /// A line or a value is not of the input's form.
    #[error("{0}")]
    Malformed(String),
    /// The reader failed.
    #[error("cannot read the input: {0}")]
    Io(io::Error),
}

impl FormError {
    /// Whether the user must change the options, as opposed to the input being bad.
    pub fn is_usage(&self) -> bool {
        matches!(self, FormError::Usage(_))
    }
}

pub(crate) fn usage<T>(message: impl Into<String>) -> Result<T, FormError> {
    Err(FormError::Usage(message.into()))
}

/// The start of some of the input, fit to print.
pub(crate) fn excerpt(text: &[u8]) -> String {
    let start = String::from_utf8_lossy(&text[..text.len().min(40)]);
    let more = if text.len() > 40 { "..." } else { "" };
    format!("{}{more}", start.escape_debug())
}

#[cold]
pub(crate) fn bad_line(line: u64, text: &[u8], fault: &str) -> String {
    format!("line {line} of the input: \"{}\" {fault}", excerpt(text))
}
