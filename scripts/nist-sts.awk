# Judges the STS's finalAnalysisReport.txt for `sequences` sequences.
#
# A row holds ten counts of p-values, a p-value for their uniformity, and the number of sequences
# that passed at the 1% level. The STS's stars allow neither for the number of rows nor for the
# skew of the binomial, and its p-value stops at six decimals and rounds the expected count down.
# So both statistics are worked out again from the counts.

# The chance of a chi-squared above 2x, with 9 degrees of freedom.
function chi_squared_tail(x,    i, term, sum, scale) {
    if (x <= 0)
        return 1
    scale = exp(4.5 * log(x) - x) / 11.631728396567448   # that is Gamma(4.5)
    if (x > 25) {
        # The asymptotic series, since 1 - sum would have no digits left.
        for (term = 1 / x; i < 12; term *= (4.5 - ++i) / x)
            sum += term
        return scale * sum
    }
    for (term = 1 / 4.5; i < 200; term *= x / (4.5 + ++i))
        sum += term
    return 1 - scale * sum
}

# The chance that k or more of n sequences fail, each with chance 1%.
function binomial_tail(k, n,    i, log_term, sum) {
    log_term = n * log(0.99)
    for (i = 0; i <= n; i++) {
        if (i >= k)
            sum += exp(log_term)
        if (i < n)
            log_term += log((n - i) / (i + 1) / 99)
    }
    return sum < 1 ? sum : 1
}

NF >= 13 && $1 ~ /^[0-9]+$/ && $NF ~ /^[A-Za-z]+$/ {
    name = $NF ($NF ~ /Cumul|NonOver|Excursions|Serial/ ? " " (++seen[$NF]) : "")
    n = chi_squared = 0
    for (i = 1; i <= 10; i++)
        n += $i
    passed = size = -1
    if (match($0, /[0-9]+\/[0-9]+/) && split(substr($0, RSTART, RLENGTH), part, "/")) {
        passed = part[1] + 0
        size = part[2] + 0
    }
    # The excursion tests skip sequences that have too few cycles, about 38% at 10^6 bits.
    if (size != n || passed > n || n < 10 || (n != sequences + 0 && $NF !~ /Excursions/)) {
        row("all", name, "NaN", "invalid")
        next
    }
    for (i = 1; i <= 10; i++)
        chi_squared += ($i - n / 10) ^ 2 / (n / 10)
    uniformity = chi_squared_tail(chi_squared / 2)
    proportion = binomial_tail(n - passed, n)
    # The smaller of the two, corrected for there being two.
    p = uniformity < proportion ? uniformity : proportion
    p *= 2 - p
    row("all", name, sprintf("%.9g", p), p < 0.001 / 188 ? "fail" : p < 0.001 ? "suspect" : "pass")
}

/^For further guidelines/ { whole = 1 }

END {
    if (!whole)
        broken = "the STS's report is cut short"
    conclude(0.001 * total)
}
