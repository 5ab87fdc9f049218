//! The progress bar.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar on stderr, drawn only if that is a terminal, and cleared when dropped.
pub fn bar(total: u64, counts_bytes: bool) -> ProgressBar {
    let template = if counts_bytes {
        "{wide_bar} {percent:>3}%  {bytes} of {total_bytes}, {bytes_per_sec}, {eta} left"
    } else {
        "{wide_bar} {percent:>3}%  {human_pos} of {human_len} words, {eta} left"
    };
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    ProgressBar::new(total)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}
