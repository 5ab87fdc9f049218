# Judges the report of `RNG_test -a` at `bytes` bytes, or the earlier one at which it failed.

/^length= / {
    reached = $0
    sub(/^.*\(2\^/, "", reached)
    sub(/ .*/, "", reached)
    lines = 0
    whole = 0
}

/^  [^ ].* R[=<>]/ {
    line[++lines] = $0
    if (/ FAIL/)
        failed = 1
}

# An empty line closes a report.
$0 == "" && lines { whole = 1 }

/^error/ { broken = /error reading/ ? "the input ended before RNG_test had finished" : "RNG_test: " $0 }

# p is printed as 0.25, 2.5e-9 or 1-2.5e-9. A few results have none.
function p_value(text) {
    if (!sub(/^.* p[ ~]= */, "", text))
        return "NaN"
    sub(/ .*/, "", text)
    return text ~ /^1-/ ? sprintf("%.15g", 1 - substr(text, 3)) : text
}

END {
    for (i = 1; i <= lines; i++) {
        $0 = line[i]
        p = p_value($0)
        grade = / FAIL/ ? "fail" : /suspicious|SUSPICIOUS/ ? "suspect" : "pass"
        if (grade != "fail" && p == "NaN" && $0 !~ /"fail"|nan/)
            grade = "ignored"
        row("all", $1 (seen[$1]++ ? " " seen[$1] : ""), p, grade)
    }
    power = log(bytes) / log(2)
    wanted = sprintf(2 ^ int(power + 0.5) == bytes + 0 ? "%.0f" : "%.3f", power)
    if (broken == "" && !(whole && (failed || reached "" == wanted "")))
        broken = "RNG_test gave no full report for 2^" wanted " bytes"
    at_least = 1
    # RNG_test allows for the number of results: "mildly suspicious" is one report in 100.
    conclude(0.01)
}
