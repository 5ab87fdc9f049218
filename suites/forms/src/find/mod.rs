//! The first step: finds the values.
//!
//! Binary input has one in each cell. Text is a list, of which every token is a value, unless
//! `--column` selects from a table, a log or JSON. A text that is not plainly a list is refused,
//! with the `--column` to give.

mod advice;
mod cells;
mod choice;
mod columns;
mod comment;
mod counter;
mod encoding;
mod grid;
mod json;
mod keys;
mod label;
mod lexer;
mod list;
mod plain;
mod refusal;
mod row;
mod rows;
mod table;
mod title;
mod wrapping;

pub use cells::{BLOCK, Cells, cell_values, with_sign};
pub use comment::is_error_cell;
pub use counter::Dump;
pub use encoding::{is_surely_text, may_be_text};
pub use list::OMITTED_LINES;
pub use wrapping::{packed, preamble};

use encoding::Encoding;
use keys::{JsonColumn, JsonSample};
use list::List;
use plain::NotAList;
use table::Table;

use crate::error::excerpt;
use crate::options::{Column, Options};
use crate::{Form, FormError};

/// Comments or blanks may never end, and no suite should wait for ever for its next word. One
/// document of JSON may have long arrays beside the one that is read.
const MOST_IDLE_BYTES: usize = 1 << 20;
const MOST_IDLE_BYTES_IN_A_DOCUMENT: usize = 1 << 30;

/// A string in JSON is held in memory until it ends.
const LONGEST_STRING: usize = 64 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a [u8],
    /// Counted from 1.
    pub line: u64,
    /// How many tokens, and how many bytes, come before it on its line.
    pub index: u64,
    pub column: u64,
    /// The character after it, unless the input ends there.
    pub next: Option<u8>,
}

/// What the layout of a text says about its values.
#[derive(Default)]
pub struct LayoutFacts {
    /// The form and the width that dieharder's header states.
    pub form: Option<Form>,
    pub width: Option<u32>,
    pub dump: Option<Dump>,
    /// Where the values are, as in ` in column 2`.
    pub place: String,
    /// The first and the last line of the title, and the first line with data.
    pub title: Option<(u64, u64, u64)>,
    /// A note on a first line that was read as a value and may be a header.
    pub doubt: Option<String>,
}

enum Layout {
    List(List),
    Table(Table),
    Json(JsonColumn),
}

/// Finds the values of a text.
pub struct Finder {
    encoding: Encoding,
    layout: Layout,
    /// Text that has been converted to UTF-8, and is not yet a complete token or line.
    text: Vec<u8>,
    /// The bytes since the last value.
    idle: usize,
    may_close: bool,
    /// Once the text has ended, what to say of a closing line that was left out.
    pub closing_remark: Option<String>,
}

impl<'a> Token<'a> {
    /// A value that is known to be whole.
    #[inline(always)]
    fn field(text: &'a [u8], line: u64) -> Token<'a> {
        Token {
            text,
            line,
            index: 0,
            column: 0,
            next: Some(b' '),
        }
    }
}

/// Lets a closure take `#[inline(always)]`, which Rust allows only on one that is an argument.
fn inlined<F: FnMut(Token) -> Result<(), String>>(take: F) -> F {
    take
}

impl Finder {
    /// Works out the layout from `start`, which the caller must then scan. It is `None` if the input
    /// may be binary. `needs` names the other options that a column needs, to complete the advice.
    pub fn survey(
        start: &[u8],
        is_whole: bool,
        options: &Options,
        needs: impl Fn(Column) -> Option<String>,
    ) -> Result<Option<(Finder, LayoutFacts)>, FormError> {
        let (encoding, mut text) = (Encoding::of(start), Vec::new());
        encoding.convert(start, is_whole, &mut text);
        let json = JsonSample::of(&text, is_whole);
        let (layout, facts) = match (&options.steps.column, &json) {
            (Some(column), Some(json)) => json
                .select(column)
                .map(|(json, facts)| (Layout::Json(json), facts))?,
            (Some(column), None) => choice::select(&text, is_whole, column)
                .map(|(table, facts)| (Layout::Table(table), facts))?,
            (None, _) => {
                let list = match &json {
                    Some(json) if !json.has_alike_rows() => Err(NotAList::UnlikeColumns),
                    _ => List::survey(&text, is_whole, options.form.input),
                };
                match list {
                    Ok((list, facts)) => (Layout::List(list), facts),
                    Err(NotAList::NoNumbers) if !is_surely_text(start) => return Ok(None),
                    Err(why) => {
                        return refusal::refusal(why, &text, is_whole, json.as_ref(), needs)
                            .map_or(Ok(None), Err);
                    }
                }
            }
        };
        let finder = Finder {
            encoding,
            layout,
            text: Vec::new(),
            idle: 0,
            may_close: json.is_none() && title::may_have_closing_line(&text),
            closing_remark: None,
        };
        Ok(Some((finder, facts)))
    }

    /// Names the encoding, as in `UTF-16 text`.
    pub fn description(&self) -> String {
        self.encoding
            .name()
            .map_or("text".into(), |name| name + " text")
    }

    /// Hands each complete value in `bytes` to `take`, and says how many bytes it has taken over.
    #[inline(always)]
    pub fn scan(
        &mut self,
        bytes: &[u8],
        is_last: bool,
        mut take: impl FnMut(Token) -> Result<(), String>,
    ) -> Result<usize, String> {
        let used = self.encoding.convert(bytes, is_last, &mut self.text);
        let mut is_idle = true;
        let take = inlined(
            #[inline(always)]
            |token| {
                is_idle = false;
                take(token)
            },
        );
        // What may be a closing line waits until more follows it, or the text ends.
        let starts_a_line = !matches!(&self.layout, Layout::List(list) if list.is_within_line());
        let closing = title::closing_line(&self.text, starts_a_line).filter(|_| self.may_close);
        let (text, held) = self.text.split_at(closing.unwrap_or(self.text.len()));
        let (scanned, line) = match &mut self.layout {
            Layout::List(list) => (list.scan(text, is_last, take)?, list.line()),
            Layout::Table(table) => (table.scan(text, is_last, take)?, table.rows.line + 1),
            Layout::Json(json) => (json.scan(text, is_last, take)?, json.walk.line),
        };
        if is_last && closing.is_some() {
            let said = excerpt(held.trim_ascii());
            self.closing_remark = Some(format!("the last line, \"{said}\", was left out"));
        }
        let most = match &self.layout {
            Layout::Json(json) if json.walk.unfinished > LONGEST_STRING => LONGEST_STRING,
            Layout::Json(json) if json.walk.documents <= 1 => MOST_IDLE_BYTES_IN_A_DOCUMENT,
            _ => MOST_IDLE_BYTES,
        };
        self.text.drain(..scanned);
        self.idle = if is_idle { self.idle + used } else { 0 };
        if self.idle > most {
            return Err(format!(
                "line {line} of the input: no number has come for {} MiB",
                most >> 20
            ));
        }
        Ok(used)
    }
}
