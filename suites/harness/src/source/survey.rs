//! What a regular file gives: its size, and for text its words.

use std::process::Command;

use anyhow::Result;

use super::decoded::Decoded;
use super::origin::{Kind, Origin, open};
use super::stream::Spare;

/// A binary sequence of up to so many bytes is decoded as text is, so that its last bits count too.
const MOST_COUNTED: u64 = 1 << 24;

/// What a regular file gives, before any is dropped.
#[derive(Clone, Debug)]
pub(super) enum Survey {
    Binary(u64),
    Text(Decoded),
}

impl Origin {
    /// Saves a suite's program, which `command` starts on this source, from decoding a text again.
    #[doc(hidden)]
    pub fn lend(&self, command: &mut Command) -> Result<()> {
        if let Some(Survey::Text(decoded)) = self.survey()? {
            decoded.lend(command)?;
        }
        Ok(())
    }

    /// The bytes of words that a regular file gives.
    pub fn size(&self) -> Result<Option<u64>> {
        let last = u64::from(self.last_byte()?.is_some());
        Ok(self.whole_bytes()?.map(|bytes| bytes + last))
    }

    /// The bits that a regular file gives.
    pub(crate) fn bits(&self) -> Result<Option<u64>> {
        let spare = self.spare()?.map_or(0, |spare| spare.bits.into());
        Ok(self
            .whole_bytes()?
            .map(|bytes| bytes.saturating_mul(8).saturating_add(spare)))
    }

    fn spare(&self) -> Result<Option<Spare>> {
        Ok(match self.survey()? {
            Some(Survey::Text(Decoded { label, .. })) if label.bytes >= self.dropped_bytes() => {
                label.spare
            }
            _ => None,
        })
    }

    /// The byte with a file's spare bits, if the suite reads them and no more.
    pub(super) fn last_byte(&self) -> Result<Option<u8>> {
        let (whole, wanted) = (self.whole_bytes()?, self.exact_bits.get().copied());
        Ok(self.spare()?.and_then(|spare| spare.padded(whole?, wanted)))
    }

    fn whole_bytes(&self) -> Result<Option<u64>> {
        let all = self.survey()?.map(|survey| match survey {
            Survey::Binary(bytes) => *bytes,
            Survey::Text(decoded) => decoded.label.bytes,
        });
        Ok(all.map(|all| all.saturating_sub(self.dropped_bytes())))
    }

    pub(super) fn survey(&self) -> Result<Option<&Survey>> {
        let (Kind::File { path, .. }, true, None) = (&self.kind, self.is_file(), self.survey.get())
        else {
            return Ok(self.survey.get());
        };
        let whole = Origin {
            discard: 0,
            ..self.clone()
        };
        let options = [whole.arguments(), vec![format!("{:?}", self.reads)]].concat();
        if let Some(lent) = Decoded::borrow(&options) {
            return Ok(Some(self.survey.get_or_init(|| Survey::Text(lent))));
        }
        let decoder = self.decode(Box::new(open(path)?))?;
        let length = open(path)?.metadata()?.len();
        let length = length.saturating_sub(self.forms.skipped_bytes());
        let is_counted = decoder.is_sequence() && length <= MOST_COUNTED;
        let survey = match decoder.binary_ratio().filter(|_| !is_counted) {
            Some((read, given)) => {
                let length = u128::from(length);
                Survey::Binary((length * u128::from(given) / u128::from(read)) as u64)
            }
            None => Survey::Text(Decoded::new(decoder, options)?),
        };
        Ok(Some(self.survey.get_or_init(|| survey)))
    }
}
