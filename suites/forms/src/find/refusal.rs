//! What to say of a text that is no list.

use super::advice::advise;
use super::grid::Grid;
use super::keys::Outline;
use super::list::Unlisted;
use crate::FormError;
use crate::options::Column;

/// `None` if no values are found in `start` at all.
pub fn refusal(
    why: Unlisted,
    start: &[u8],
    is_whole: bool,
    json: Option<&Outline>,
    needs: impl Fn(Column) -> Option<String>,
) -> Option<FormError> {
    let advice = || match json {
        Some(json) => json.advise(),
        None => {
            let grid = Grid::all(start, is_whole).into_iter().next()?;
            advise(&grid, start).filter(|_| !matches!(why, Unlisted::Groups) || grid.has_groups())
        }
    };
    let (cause, remedy) = match why {
        Unlisted::Other(error) => return Some(error),
        Unlisted::NoNumbers | Unlisted::Keys | Unlisted::Counters if json.is_some() => (
            "the JSON has keys, which are not data",
            Some("name the key of the values with --column"),
        ),
        Unlisted::NoNumbers => ("the text has more in it than numbers", None),
        Unlisted::Keys => (
            "the text has keys, which are not data",
            Some("write it as JSON, or write only the values"),
        ),
        Unlisted::Groups => (
            "the digits of the numbers seem to be grouped, as in 1,234,567",
            Some("write them without the separators"),
        ),
        Unlisted::Counters => (
            "the text has a time or a counter among its values",
            Some("write a table with a line for each value, or write only the values"),
        ),
        Unlisted::UnlikeColumns => (
            "the columns of the text are not alike, so they are not tested as one stream",
            Some("name the column of the values with --column"),
        ),
    };
    let remedy = match advice() {
        Some(advice) => match needs(advice.column) {
            Some(more) => format!("{}. Besides, {more}", advice.text),
            None => advice.text,
        },
        None => remedy?.into(),
    };
    Some(FormError::Usage(format!("{cause}: {remedy}")))
}
