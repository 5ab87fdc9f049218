//! A look at the start of a source, outside any run.

use std::io::Read;
use std::sync::Arc;

use anyhow::{Result, bail};

use super::stream::NOT_RANDOM;
use super::{About, Fault, Fingerprint, Gauge, Origin, Source};

/// The start of a source.
pub struct Sample {
    /// `None` if they are so degenerate that any suite will fail them.
    pub words: Option<Vec<u8>>,
    pub form: Option<String>,
    pub hint: Option<String>,
}

/// A [`Sample`] with all that there is to say of it.
pub struct Look {
    pub words: Option<Vec<u8>>,
    pub about: About,
}

impl Source {
    /// The first `bytes` of `origin`, and what it is read as.
    pub fn sample(origin: &Origin, bytes: u64) -> Result<Sample> {
        let Look { words, about } = Source::look(origin, bytes)?;
        let (form, hint) = (about.notes.into_iter().next(), about.hint);
        Ok(Sample { words, form, hint })
    }

    #[doc(hidden)]
    pub fn look(origin: &Origin, bytes: u64) -> Result<Look> {
        let gauge = Arc::new(Gauge::new(None));
        let source = Source::open(origin, &gauge, bytes, true)?;
        let mut about = gauge.about();
        // A job's rows keep only the name of a fault.
        if let Some(Fault::Fails {
            name: NOT_RANDOM,
            detail,
        }) = gauge.fault()
        {
            about.hint = Some(detail);
        }
        let words = match gauge.fault() {
            Some(Fault::Fails { .. }) => None,
            Some(Fault::Broke(cause)) => bail!(cause),
            None if source.held.is_empty() => {
                bail!("the source gave no numbers{}", gauge.readings().last_words)
            }
            None => Some(source.held.into()),
        };
        Ok(Look { words, about })
    }

    /// That of the first `bytes` of `origin`, or of all if it has fewer.
    #[doc(hidden)]
    pub fn fingerprint(origin: &Origin, bytes: u64) -> Result<Fingerprint> {
        let gauge = Arc::new(Gauge::new(None));
        let (mut source, mut print) = (
            Source::open(origin, &gauge, bytes, false)?.take(bytes),
            Fingerprint::default(),
        );
        let mut block = vec![0; 1 << 16];
        while let count @ 1.. = source.read(&mut block)? {
            print.see(&block[..count]);
        }
        Ok(print)
    }
}
