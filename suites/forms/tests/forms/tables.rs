//! Tables, logs and JSON: what is a value, and what is never taken for one.

use crate::*;

#[test]
fn what_editors_add_to_a_table_changes_no_word() {
    let words = words(30, 600);
    for Brought {
        name,
        options,
        text,
    } in brought(&words)
    {
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for input in [
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            text.trim_end().into(),
        ] {
            assert_gives(input, options, &raw(&words), name);
        }
    }
}

#[test]
fn a_header_that_is_a_number_is_skipped_where_that_is_plain_and_the_output_says_so() {
    let words = words(31, 2048);
    let fours = words.as_chunks::<4>().0;
    for text in [
        lines("0\n", &words, |_, x| x.to_string()),
        lines("0\n", &words, |_, x| fraction(x).to_string()),
        lines("0,1,2,3\n", fours, |_, x| {
            format!("{},{},{},{}", x[0], x[1], x[2], x[3])
        }),
        lines("a b c d\n", fours, |_, x| {
            each(&x, |word| format!("{word:08x} "))
        }),
    ] {
        assert_eq!(
            open(text.clone(), "").unwrap().notes()[0],
            "line 1 was taken for a header"
        );
        assert_gives(text.clone(), "", &raw(&words), &text[..20]);
    }
    let dice = lines("", &words, |_, x| (1 + x % 6).to_string());
    let headed = open(format!("0\n{dice}"), "--range 1..6");
    assert_eq!(
        finish(headed),
        Ok(finish(open(dice, "--range 1..6")).unwrap())
    );
    // A byte is often 0, and a padded number is no header.
    let bytes = [&[0], &raw(&words)[..]].concat();
    assert_gives(
        lines("", &bytes, |_, byte| byte.to_string()),
        "",
        &bytes,
        "bytes",
    );
    let words = [&[0], &words[..]].concat();
    assert_gives(
        lines("", &words, |_, x| format!("{x:010}")),
        "",
        &raw(&words),
        "padded",
    );
}

#[test]
fn an_error_cell_in_any_language_is_a_bad_line_and_a_comment_is_not() {
    let words = words(32, 1000);
    let with = |place: usize, cell: &str, row: &dyn Fn(usize, String) -> String| {
        lines("", &words, |i, x| {
            row(
                i,
                if i == place {
                    cell.into()
                } else {
                    x.to_string()
                },
            )
        })
    };
    let cells = "#NV #WERT! #N/D #N/A #¡VALOR! #NOM? #DIV/0! #Н/Д #値! #YOK #HIÁNYZIK ######";
    for (index, cell) in cells.split(' ').enumerate() {
        // The last three could be comments, where they stand above the data.
        for place in [700, 0].into_iter().take(if index < 9 { 2 } else { 1 }) {
            let cause = format!(
                "line {} of the input: \"{cell}\" is a spreadsheet's error",
                place + 1
            );
            assert_malformed(with(place, cell, &|_, x| x), "", &cause);
            assert_malformed(
                with(place, cell, &|i, x| format!("{};{x}", 3 * i)),
                "--column 2",
                &cause,
            );
            assert_malformed(
                with(place, cell, &|i, x| format!("{x};{}", 3 * i)),
                "--column 1",
                &cause,
            );
        }
    }
    for comment in [
        "# NV", "#note", "#SEED=7", "#RUN 2", "#END", "#乱数", "#", "% a", "// b",
    ] {
        let text = lines("", &words, |_, x| format!("{comment}\n{x}"));
        assert_gives(text, "", &raw(&words), comment);
    }
}

#[test]
fn a_row_that_is_not_like_the_others_gives_no_value() {
    let words = words(33, 1000);
    let table = |row: &str| {
        lines("t,v,w\n", &words, |i, x| {
            if i == 900 {
                row.into()
            } else {
                format!("{},{x},1", 3 * i)
            }
        })
    };
    for (row, cause) in [
        ("2700,5,1,2", "does not have 3 columns"),
        ("2700,5", "does not have 3 columns"),
        ("2700,,1", "has no value"),
        ("2700,NaN,1", "is not a whole"),
        ("2700,(5),1", "is not a whole"),
        ("Total,12345,1", "starts with a word"),
        ("2700,\"5,1", "never closed"),
    ] {
        assert_malformed(table(row), "--column v", "line 902 ");
        assert_malformed(table(row), "--column v", cause);
    }
    let list = lines("", &words, |_, x| x.to_string());
    assert_malformed(format!("value\nNaN\n{list}"), "", "line 2 ");
    assert_gives(
        format!("sep=,\n{}", table("2700,5,1")),
        "--column t --width 16",
        &packed((0..1000).map(|i| 3 * i), 16),
        "Excel's first line",
    );
    assert_malformed(format!("{{\"v\": [NaN, {list}"), "--column v", "not JSON");
    let cut = lines("", &words, |i, x| format!("{},{x}", 3 * i)) + "30";
    assert_gives(cut, "--column 2", &raw(&words), "a logger that was stopped");
    let json = lines("", &words, |i, x| {
        if i == 900 {
            "{\"v\": oops}".into()
        } else {
            format!("{{\"v\": {x}}}")
        }
    });
    assert_malformed(
        json.clone(),
        "--column v",
        "line 901 of the input is not JSON",
    );
    assert_malformed(
        json.replace("oops", "null"),
        "--column v",
        "line 901 of the input: \"null\"",
    );
    assert_malformed(format!("{{\"v\": {words:?}"), "--column v", "not JSON");
}

#[test]
fn keys_counters_and_unknown_text_are_never_tested() {
    let words = words(34, 1000);
    let pairs = |pair: &dyn Fn(usize, u32) -> String| lines("", &words, pair).replace('\n', ",");
    assert_needs(
        format!("{{{}}}", pairs(&|i, x| format!("{i}: {x}"))),
        "",
        "keys",
    );
    assert_needs(
        pairs(&|i, x| format!("{},{x}", 1_700_000_000 + i)),
        "",
        "a time or a counter",
    );
    let by_rows = pairs(&|i, _| (5 * i).to_string()) + "\n" + &pairs(&|_, x| x.to_string());
    assert_needs(by_rows, "", "a time or a counter");
    assert_needs(
        lines("", &words, |_, x| grouped(x >> 16, ",")),
        "",
        "grouped",
    );
    let two = format!("{{\"a\": {{\"v\": {words:?}}}, \"b\": {{\"v\": {words:?}}}}}");
    assert_needs(two.clone(), "--column v", "several things");
    assert_gives(two.clone(), "--column b.v", &raw(&words), "a path");
    assert_needs(two, "--column w", "no values in a column \"w\"");
    for text in [
        each(&words, |x| format!("<v>{x}</v>\n")),
        "Nothing but words here.\n".into(),
    ] {
        assert_malformed(text, "", "no numbers were recognised");
    }
}

#[test]
fn a_key_is_found_however_far_in_it_is() {
    let words = words(35, 1000);
    let text = format!(
        "{{\"t\": {:?}, \"v\": {words:?}}}",
        Vec::from_iter(0..400_000)
    );
    assert_gives(text, "--column v", &raw(&words), "after a long array");
    let endless = Cursor::new("{\"t\": 1}\n".repeat(400_000));
    let error = finish(open_reader(endless, "--column v", false)).unwrap_err();
    assert!(error.contains("1 MiB"), "{error}");
}

#[test]
fn slow_a_long_string_may_come_before_the_key() {
    let (words, note) = (words(38, 2048), "x\\\"".repeat(500_000));
    let text = format!("{{\"note\": \"{note}\", \"data\": {words:?}}}");
    assert_gives(text, "--column data", &raw(&words), "a long string");
    let endless = Cursor::new("{\"note\": \"").chain(std::io::repeat(b'x'));
    let error = finish(open_reader(endless, "--column data", false)).unwrap_err();
    assert!(error.contains("64 MiB"), "{error}");
}

#[test]
fn a_wide_table_with_a_time_is_refused_with_the_columns_to_give() {
    let words = words(39, 8 * 4096);
    let rows = Vec::from_iter(words.chunks(4096));
    let table = |time: &dyn Fn(usize) -> String| {
        lines("", &rows, |i, row| {
            time(i) + &each(row, |word| format!("{word},"))
        })
    };
    assert_gives(table(&|_| String::new()), "", &raw(&words), "no time");
    for text in [
        table(&|i| format!("09:00:{i:02},")),
        table(&|i| format!("{},", 1_700_000_000 + 7 * i)),
    ] {
        assert_needs(text.clone(), "", "--column 2..");
        assert_gives(text, "--column 2..", &raw(&words), "a wide table");
    }
}

#[test]
fn rows_of_errors_are_not_a_title() {
    let words = words(40, 2048);
    let text = |header: &str, errors: usize, row: &dyn Fn(String, String) -> String| {
        lines(header, &words, |i, x| {
            let value = if i < errors {
                "ERR 0".into()
            } else {
                x.to_string()
            };
            row(format!("09:{:02}:{:02}", i / 60, i % 60), value)
        })
    };
    let (last, first) = (
        |time, x| format!("{time},{x}"),
        |time, x| format!("{x},{time}"),
    );
    for errors in [1, 90] {
        for options in ["--column value", "--column 2", "--column 2.."] {
            assert_malformed(text("time,value\n", errors, &last), options, "line 2 ");
        }
        assert_malformed(
            text("value,time\n", errors, &first),
            "--column value",
            "line 2 ",
        );
    }
    assert_malformed(text("", 90, &last), "--column 2", "line 1 ");
    assert_malformed(text("value\n", 90, &|_, x| x), "--column value", "line 2 ");
    assert_malformed(
        text("", 90, &|time, x| format!("{time} rng: {x}")),
        "--column rng",
        "line 1 ",
    );
    let units = text("seed,7\ntime,value\ns,counts\n", 0, &last);
    assert_gives(units, "--column value", &raw(&words), "a line of units");
}

#[test]
fn a_flawed_generator_in_columns_is_read_so_that_it_fails() {
    let words = Vec::from_iter(words(36, 4096).iter().map(|word| word >> 8));
    let bytes = raw(&words);
    let dump = lines("", bytes.as_chunks::<16>().0, |_, row| {
        each(&row, |byte| format!(" {byte}"))
    });
    assert_gives(dump, "", &bytes, "every fourth byte is 0");
    let counter = Vec::from_iter((1 << 31..).take(4096));
    let rows = lines("", counter.as_chunks::<4>().0, |_, row| {
        each(&row, |x| format!(" {x}"))
    });
    assert_gives(rows, "", &raw(&counter), "a counter");
}

#[test]
fn two_values_are_bits_in_their_order() {
    let words = words(37, 256);
    let bits = bits(&words);
    for (pair, options) in [
        (["0.0", "1.0"], ""),
        (["0.0", "1.0"], "--width 1"),
        (["0.0", "1.0"], "--input floats"),
        (["0.000e+00", "1.000e+00"], ""),
        (["0", "1"], "--input decimal"),
        (["0", "1"], "--range 0..1"),
        (["-1", "+1"], ""),
        (["-1", "1"], "--range -1..1"),
        (["1", "2"], "--range 1..2"),
        (["512", "513"], "--keep-low 1"),
        (["FALSE", "TRUE"], ""),
        (["FALSCH", "WAHR"], ""),
        (["heads", "tails"], ""),
    ] {
        assert_gives(
            lines("flip\n", &bits, |_, bit| pair[bit].into()),
            options,
            &raw(&words),
            pair[1],
        );
        let table = lines("t;flip\n", &bits, |i, bit| {
            format!("{};{}", 3 * i, pair[bit])
        });
        assert_gives(
            table,
            &format!("{options} --column flip"),
            &raw(&words),
            pair[1],
        );
    }
    assert_gives(
        each(&bits, |bit| ["H", "T"][bit].into()),
        "",
        &raw(&words),
        "HT",
    );
    let stuck = each(&bits, |bit| ["deadbeef\n", "ffffffff\n"][bit].into());
    assert_eq!(finish(open(stuck, "")).unwrap().len(), 4 * bits.len());
}

#[test]
fn the_first_values_are_shown_as_they_were_read() {
    let notes = |input: &[u8], options| open(input, options).unwrap().notes().join("; ");
    assert_eq!(
        notes(
            b"t,v\n5,3\n10,1\n15,6\n20,2\n25,2\n",
            "--column v --range 1..6"
        ),
        "line 1 was taken for a header; its first values are 3, 1, 6, 2"
    );
    assert_eq!(
        notes(&[0, 2, 255, 1], "--cell 2"),
        "its first values are 512, 511"
    );
    assert_eq!(notes(&[1, 2, 3, 4], ""), "its first values are 0x04030201");
}

#[test]
fn a_word_in_another_column_does_not_make_the_first_row_a_header() {
    let words = words(30, 300);
    let text = lines("v,temperature\n", &words, |i, x| {
        format!("{x},{}", if i == 0 { "unknown" } else { "20.5" })
    });
    assert_gives(text, "--column v", &raw(&words), "a word in the first row");
}
