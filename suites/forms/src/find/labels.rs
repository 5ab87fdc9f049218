//! A first column that counts: the offsets of a dump, or the row numbers of a table.

use super::Token;
use crate::number::{digits, is_numeric};

/// This many lines in step are no accident, and tell octal offsets from hex ones.
const SAMPLE: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Labels {
    pub radix: u8,
    pub first: u64,
    pub step: u64,
    pub dump: Option<Dump>,
}

#[derive(Clone, Copy, Debug)]
pub struct Dump {
    /// The bytes that one token stands for.
    pub cell_bytes: u64,
    /// The column after the last cell. Some dumps go on with the bytes as characters.
    pub end: u64,
    /// xxd, which puts a colon after the offset, keeps bytes in order where od swaps them.
    pub is_xxd: bool,
}

impl Labels {
    /// The labels that start on the first of `lines`, none of which is empty. They need not go on
    /// for long, so that an early bad line is reported and not taken for the end of a title.
    pub fn find(lines: &[&[Token]]) -> Option<Labels> {
        // The last line may be short, or hold only the dump's length.
        let (_, full) = lines[..lines.len().min(SAMPLE)].split_last()?;
        let dumps = [10, 8, 16].into_iter().filter_map(|radix| {
            let run = Run::of(full, radix).filter(|run| run.lines >= full.len().min(3))?;
            Some((
                run.lines,
                Labels {
                    dump: Some(run.dump(full[0])?),
                    ..run.labels
                },
            ))
        });
        let rows = || {
            Run::of(full, 10)
                .filter(Run::numbers_rows)
                .map(|run| run.labels)
        };
        dumps
            .max_by_key(|found| found.0)
            .map(|found| found.1)
            .or_else(rows)
    }

    /// Whether a token after the label holds data.
    #[inline(always)]
    pub fn is_cell(&self, token: Token) -> bool {
        self.dump.is_none_or(|dump| token.column < dump.end)
    }
}

/// Leading lines whose first tokens go up in equal steps.
struct Run {
    labels: Labels,
    lines: usize,
    /// The numbers after the label that all of them have.
    cells: u64,
}

impl Run {
    fn of(lines: &[&[Token]], radix: u8) -> Option<Run> {
        let values = Vec::from_iter(lines.iter().map_while(|line| digits(line[0].text, radix)));
        let (first, step) = (*values.first()?, values.get(1)?.checked_sub(values[0])?);
        let in_step = |pair: &&[u64]| pair[1].checked_sub(pair[0]) == Some(step);
        let length = 1 + values.windows(2).take_while(in_step).count();
        let numbers = |line: &&[Token]| {
            line[1..]
                .iter()
                .take_while(|token| is_numeric(token.text))
                .count()
        };
        let cells = lines[..length]
            .iter()
            .map(numbers)
            .min()
            .filter(|&cells| cells > 0)?;
        Some(Run {
            labels: Labels {
                radix,
                first,
                step,
                dump: None,
            },
            lines: length,
            cells: cells as u64,
        })
    }

    fn dump(&self, line: &[Token]) -> Option<Dump> {
        let (step, last) = (self.labels.step, line[self.cells as usize]);
        let (cell_bytes, is_xxd) = (step / self.cells, line[0].next == Some(b':'));
        let fits = step.is_multiple_of(self.cells) && [1, 2, 4, 8].contains(&cell_bytes)
            || is_xxd && (1..=256).contains(&step);
        let end = last.column + last.text.len() as u64;
        // An offset is padded with zeros, or else it is an aligned address. A Unix time is neither.
        let (Labels { radix, first, .. }, offset) = (self.labels, line[0].text);
        let is_address =
            radix == 16 && [8, 12, 16].contains(&offset.len()) && (first | step) % 16 == 0;
        (fits && offset.len() >= 6 && (offset[0] == b'0' || is_address)).then_some(Dump {
            cell_bytes,
            end,
            is_xxd,
        })
    }

    /// A table numbers its rows, and R prints the place of each line's first number.
    fn numbers_rows(&self) -> bool {
        self.lines >= 7 && self.labels.first <= 1 && [1, self.cells].contains(&self.labels.step)
    }
}
