# What the suites' judges share. Its first file is the job list, and the second is the suite's
# output, which the suite's own program turns into calls of row() and one call of conclude().

FILENAME == "jobs" {
    expected[$1] = $2
    next
}

# Adds a row to the file `rows`, and lists it unless it passed.
function row(job, name, p, grade) {
    if (grade ~ /pass|suspect/ && !(p ~ /^[0-9.]+(e[-+]?[0-9]+)?$/ && p + 0 <= 1))
        grade = "invalid"
    if (grade == "invalid")
        p = "NaN"
    printf "%s\t%s\t%s\t%s\t%s\n", suite, job, name, p, grade > "rows"
    if (grade != "pass" && ++listed <= 30)
        printf "  %-8s job %s: %s, p = %s\n", grade, job, name, p
    found[job]++
    graded[grade]++
    total++
}

# Prints the verdict. `chance` is the number of suspect rows that a perfect generator averages.
# Set `broken` to the reason if the run broke off, and `at_least` if a job may give more rows.
function conclude(chance,    job, wanted, miscount, counted, suspects) {
    for (job in expected) {
        wanted += expected[job]
        if (found[job] < expected[job] + 0 || (found[job] > expected[job] + 0 && !at_least))
            miscount = 1
    }
    if (listed > 30)
        printf "  and %d more\n", listed - 30
    counted = total - graded["ignored"]
    suspects = sprintf("%d suspect (chance predicts %.2f)", graded["suspect"], chance)
    if (broken != "")
        print "INVALID: " broken
    else if (total != wanted && (miscount || !at_least))
        printf "INVALID: %d results, not the %d expected\n", total, wanted
    else if (miscount)
        print "INVALID: the results are not those of the tests asked for"
    else if (graded["fail"])
        printf "FAIL: %d of %d results failed, %s\n", graded["fail"], counted, suspects
    else if (graded["invalid"])
        printf "INVALID: %d of %d results have no p-value\n", graded["invalid"], counted
    else if (!counted)
        print "INVALID: the suite counts none of these results"
    else
        printf "PASS: %d results, %s\n", counted, suspects
}
