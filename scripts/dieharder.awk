# Judges dieharder's lines of test_name,num,ntup,tsamples,psamples,p-value,Assessment.

BEGIN {
    grade_of["PASSED"] = "pass"
    grade_of["WEAK"] = "suspect"
    grade_of["FAILED"] = "fail"
}

/stdin_input_raw/ { broken = "the input ended before dieharder had finished" }

split($0, field, ",") == 7 && field[2] ~ /^[0-9]+$/ {
    job = field[2] (field[2] ~ /^20[0-3]$/ ? "-" field[3] : "")
    grade = field[7] in grade_of ? grade_of[field[7]] : "invalid"
    # dieharder itself marks diehard_sums "Do Not Use".
    if (job == "14")
        grade = "ignored"
    name = field[1] (expected[job] > 1 ? " " (found[job] + 1) : "")
    row(job, name, field[6], grade)
}

# The nominal share of WEAK rows is 1%, but dieharder's last step leans toward p = 1.
END { conclude(0.021 * (total - graded["ignored"])) }
