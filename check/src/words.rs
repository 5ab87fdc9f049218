//! Numbers and commands as people read them.

use rsarng::cli::shell_quote;

pub fn command_line(words: &[String]) -> String {
    Vec::from_iter(words.iter().map(|word| shell_quote(word))).join(" ")
}

/// `42 s`, `7 min`, `2 h 05 min`.
pub fn duration(seconds: f64) -> String {
    match (seconds / 60.0).round() as u64 {
        _ if seconds < 9.95 => format!("{seconds:.1} s"),
        _ if seconds < 120.0 => format!("{seconds:.0} s"),
        minutes @ ..120 => format!("{minutes} min"),
        minutes => format!("{} h {:02} min", minutes / 60, minutes % 60),
    }
}

/// A p-value, with its distance from 0 or 1 legible however small.
pub fn p_value(p: f64) -> String {
    match p {
        _ if p.is_nan() => "none".into(),
        0.0 | 1.0 => format!("{p}"),
        ..0.001 => format!("{p:.1e}"),
        _ if p > 0.999 => format!("1 - {:.1e}", 1.0 - p),
        _ => format!("{p:.4}"),
    }
}

/// `1 job`, `2 jobs`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_stay_legible_at_the_ends() {
        let ps = [0.0, 2.5e-9, 0.25, 1.0 - 3e-7, 1.0, f64::NAN].map(p_value);
        assert_eq!(ps, ["0", "2.5e-9", "0.2500", "1 - 3.0e-7", "1", "none"]);
        let times = [0.26, 59.6, 400.0, 7500.0].map(duration);
        assert_eq!(times, ["0.3 s", "60 s", "7 min", "2 h 05 min"]);
    }
}
