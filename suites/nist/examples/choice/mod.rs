//! The arguments that the examples share.

use std::error::Error;

use rsarng_nist::{Settings, Test};

/// From `BITS [TEST[=LENGTH]...]`.
pub fn settings(bits: &str, tests: &[String]) -> Result<Settings, Box<dyn Error>> {
    let mut settings = Settings::new(bits.parse()?);
    if !tests.is_empty() {
        settings.tests.clear();
    }
    for choice in tests {
        let name = choice.split('=').next().unwrap_or_default();
        let test = Test::ALL.into_iter().find(|test| test.to_string() == name);
        let test = test.ok_or(format!("no test is called {name}"))?;
        settings.tests.push(test);
        if let Some((_, length)) = choice.split_once('=') {
            settings.block_lengths.insert(test, length.parse()?);
        }
    }
    Ok(settings)
}
