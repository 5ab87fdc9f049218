//! The same words in tables, logs and JSON, as people's programs write them.

use super::samples::{each, fraction, raw, savetxt};

/// A text, and the options that read it. Without them it is refused, with just those for advice.
pub struct Brought {
    pub name: &'static str,
    pub options: &'static str,
    pub text: String,
}

pub fn bits(words: &[u32]) -> Vec<usize> {
    let bits = |byte: u8| (0..8).rev().map(move |bit| usize::from(byte >> bit & 1));
    raw(words).into_iter().flat_map(bits).collect()
}

/// A line for each value, from its number and the value.
pub fn lines<T: Copy>(header: &str, values: &[T], line: impl Fn(usize, T) -> String) -> String {
    let lines = values
        .iter()
        .enumerate()
        .map(|(row, &value)| line(row, value) + "\n");
    [header.into()].into_iter().chain(lines).collect()
}

pub fn grouped(word: u32, mark: &str) -> String {
    let digits = word.to_string();
    let groups = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(|group| str::from_utf8(group).unwrap());
    Vec::from_iter(groups).join(mark)
}

fn clock(row: usize) -> String {
    format!(
        "{:02}:{:02}:{:02}.{}00",
        row / 36_000 % 24,
        row / 600 % 60,
        row / 10 % 60,
        row % 10
    )
}

#[rustfmt::skip]
pub fn brought(words: &[u32]) -> Vec<Brought> {
    let rows = |header: &str, line: &dyn Fn(usize, u32) -> String| lines(header, words, line);
    let joined = |item: &dyn Fn(usize, u32) -> String| rows("", item).trim_end().replace('\n', ", ");
    let unix = |row: usize| 1_700_000_000 + row;
    let warm = |word: u32| format!("2{}.{}", word % 3, word % 7);
    let comma = |word: u32| format!("{:.15}", fraction(word) + 1e-10).replace('.', ",");
    let (bytes, list) = (raw(words), format!("{words:?}"));
    let all = [
        ("time, value", "--column value", rows("time,value\n", &|i, x| format!("{},{x}", unix(3 * i)))),
        ("counter, constant", "--column 3", rows("", &|i, x| format!("{} 64 {x}", 10 * i))),
        ("time in steps of 4", "--column 2", rows("", &|i, x| format!("{},{x}", unix(4 * i)))),
        ("time and colon", "--column 2", rows("", &|i, x| format!("{}: {x}", unix(8 * i)))),
        ("counter last", "--column 1", rows("", &|i, x| format!("{x};{i};"))),
        ("logger", "--column rng", rows("Logger 7\nseed,7\n\nwhen,temp,rng\n", &|i, x| format!("2024-01-01T{}Z,{},{x}", clock(i), warm(x)))),
        ("German sheet", "--column 'Größe'", rows("Zeit;Temp;Größe\n", &|i, x| format!("{};{};{x}", clock(i), warm(x).replace('.', ",")))),
        ("quoted commas", "--column x", rows("t,x\n", &|i, x| format!("{},\"{}\"", 5 * i, comma(x)))),
        ("decimal commas", "--input floats", rows("x\n", &|_, x| comma(x))),
        ("R's write.csv2", "--input floats", rows("\"\";\"x\"\n", &|i, x| format!("\"{}\";{}", i + 1, comma(x)))),
        ("R's write.table", "--column x", rows("\"t\" \"x\"\n", &|i, x| format!("\"{}\" {} {x}", i + 1, 3 * i))),
        ("pandas, 2 columns", "--column v", rows(",t,v\n", &|i, x| format!("{i},{},{x}", unix(i)))),
        ("savetxt, header", "--column value", rows("# time value\n", &|i, x| format!("{:e} {}", i as f64 / 8.0, savetxt(x.into()).trim()))),
        ("TSV", "--column 'Raw value'", rows("Time (s)\tRaw value\n", &|i, x| format!("{:.1}\t{x}", i as f64 / 2.0))),
        ("Markdown", "--column v", rows("| t | v |\n|---|---|\n", &|i, x| format!("| {} | {x} |", 3 * i))),
        ("notes in quotes", "--column v", rows("v,note\n", &|i, x| format!("{x},{}", if i % 9 == 0 { "\"a, \"\"b\"\"\nc\"" } else { "ok" }))),
        ("grouped digits", "--column 1", rows("", &|_, x| grouped(x, ","))),
        ("grouped by blanks", "--column 2", rows("", &|i, x| format!("{};{}", 3 * i, grouped(x, "\u{202f}")))),
        ("tuples", "--column 2", rows("", &|i, x| format!("({}, {x})", 3 * i))),
        ("serial monitor", "--column -1", rows("", &|i, x| format!("{} -> rng: {x}", clock(i)))),
        ("two series", "--column rng", rows("boot ok\n", &|i, x| format!("{0} -> rng: {x}\n{0} -> temp: {1}", clock(i), 20 + x % 3))),
        ("serial plotter", "--column rng", rows("", &|_, x| format!("temp:{},rng:{x}", warm(x)))),
        ("label=value", "--column rng", rows("", &|i, x| format!("t={} rng={x} temp={}", 7 * i, warm(x)))),
        ("label = value", "--column -1", rows("", &|_, x| format!("x = {x}"))),
        ("coloured log", "--column -1", rows("ets Jun  8 2016\n", &|i, x| format!("\x1b[0;32mI ({}) main: {x:#010x}\x1b[0m", 10 * i))),
        ("Python's logging", "--column -1", rows("", &|i, x| format!("2024-01-01 09:00:00,{:03} INFO got {x}", i % 1000))),
        ("bytes in a log", "--column 3..", lines("", bytes.as_chunks::<8>().0, |i, row| format!("{} ->{}", clock(i), each(&row, |byte| format!(" {byte:02X}"))))),
        ("JSON object", "--column data", format!("{{\"seed\": 7, \"data\": {list}, \"count\": 2048}}")),
        ("nested JSON", "--column result.data", format!("{{\"result\": {{\"data\": {list}, \"at\": \"x\"}}, \"id\": 1}}")),
        ("JSON lines", "--column value", rows("", &|i, x| format!("{{\"t\": {}, \"value\": {x}}}", unix(i)))),
        ("JSON records", "--column v", format!("[{}]", joined(&|i, x| format!("{{\"id\": {i}, \"v\": \"{x}\"}}")))),
        ("JSON rows", "--column 2", format!("[{}]", joined(&|i, x| format!("[{}, {x}]", unix(i))))),
        ("JSON dict", "--column 1..", format!("{{{}}}", joined(&|i, x| format!("\"{i}\": {x}")))),
        ("pandas' to_json", "--column 0", format!("{{\"0\": {{{}}}}}", joined(&|i, x| format!("\"{i}\": {x}")))),
        ("Python's dicts", "--column v", rows("", &|i, x| format!("{{'t': {}, 'v': {x}}}", 3 * i))),
    ];
    all.map(|(name, options, text)| Brought { name, options, text }).into()
}
