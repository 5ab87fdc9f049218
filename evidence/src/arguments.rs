//! The arguments of `rsarng-check`, as the lists of runs give them.

use std::fmt;

use rsarng_verdict::{ParseError, Suite};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Arguments {
    pub suite: Suite,
    pub options: Vec<String>,
}

impl Arguments {
    pub fn has(&self, option: &str) -> bool {
        self.options.iter().any(|word| word == option)
    }
}

impl TryFrom<String> for Arguments {
    type Error = ParseError;

    fn try_from(text: String) -> Result<Arguments, ParseError> {
        let mut words = text.split_whitespace();
        Ok(Arguments {
            suite: words.next().unwrap_or_default().parse()?,
            options: words.map(String::from).collect(),
        })
    }
}

impl fmt::Display for Arguments {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.suite)?;
        self.options
            .iter()
            .try_for_each(|word| write!(f, " {word}"))
    }
}
