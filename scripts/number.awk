# Prints $TEXT as a plain whole number, or fails if it is not one from `least` to `most`.
# Reads 1000, 1_000, 1e3, 2^10 and 0x400, and the sizes 1K = 1KiB = 1024 and 1KB = 1000.

BEGIN {
    text = tolower(ENVIRON["TEXT"])
    gsub(/_/, "", text)
    unit = 1
    if (text ~ /^0x[0-9a-f]+$/) {
        for (i = 3; i <= length(text); i++)
            n = 16 * n + index("123456789abcdef", substr(text, i, 1))
    } else {
        if (match(text, /[kmgtp](i?b)?$/)) {
            unit = (RLENGTH == 2 ? 1000 : 1024) ^ index("kmgtp", substr(text, RSTART, 1))
            text = substr(text, 1, RSTART - 1)
        }
        if (text ~ /^[0-9]+(\.[0-9]+)?(e[0-9]+)?$/)
            n = text * unit
        else if (text ~ /^[0-9]+\^[0-9]+$/ && split(text, part, "^") == 2)
            n = part[1] ^ part[2] * unit
        else
            exit 1
    }
    if (n < least + 0 || n > most + 0 || n % 1)
        exit 1
    printf "%.0f\n", n
}
