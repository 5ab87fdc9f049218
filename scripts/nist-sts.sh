#!/usr/bin/env bash
# Writes input for the NIST Statistical Test Suite, runs the user's copy on it, and gives a verdict.

suite=nist
help="Usage: nist-sts.sh [OPTIONS] [-- GENERATOR OPTIONS]

Writes an input file for the NIST STS. Given its program \`assess\`, also runs all 15 tests on the
file and ends with PASS, FAIL or INVALID.
Examples: nist-sts.sh --output input.bin -- --seed 1
          nist-sts.sh --assess ~/sts-2.1.2/assess --sequences 100 -- --seed 1

  --assess PATH      your assess (default: \$NIST_STS_ASSESS)
  --sequences N      default 1000; a verdict needs 55 or more
  --bits N           in each sequence, a multiple of 32; default 1e6; a verdict needs 387840 or more
  --format FORM      binary (default) or ascii
  -o, --output FILE  keep the input in FILE. With no assess that is the whole task: status 0, no verdict"

here=$(CDPATH='' cd -- "$(dirname -- "$(readlink -f -- "$0" 2>/dev/null || echo "$0")")" && pwd)
# shellcheck source-path=SCRIPTDIR source=lib.sh
. "$here/lib.sh" || exit 3

assess=${NIST_STS_ASSESS:-} sequences=1000 bits=1000000 format=binary output=''
option() {
    case $1 in
        --assess) take_value "$@" && assess=$value ;;
        --sequences) take_number 1 1000000 "$@" && sequences=$value ;;
        --bits) take_number 32 1000000000 "$@" && bits=$value ;;
        --format) take_value "$@" && format=$value ;;
        -o | --output) take_value "$@" && output=$value ;;
        *) return 1 ;;
    esac
}

job_table() {
    printf 'all\t188\t%s\tNIST STS, %s x %s bits\n' $((1 + sequences * bits / 700000)) "$sequences" "$bits"
}

# Writes the file $1, replacing it only when it is whole: the STS passes input that is too short.
write_input() {
    local words=$((sequences * bits / 32)) size
    litter=$1.$$.$RANDOM.part
    (set -o noclobber && true >"$litter") || { litter='' && invalid "cannot write $1"; }
    if [ -z "$stdin" ]; then
        "$rsarng" stream --quiet "${stream[@]}" --format "$stream_format" --count "$words" >"$litter" &
    elif [ "$format" = binary ]; then
        head -c $((4 * words)) <&0 >"$litter" &
    else
        od -An -v -tu1 -N $((4 * words)) <&0 >"$work/lines" &
        awk '
            BEGIN { for (b = 0; b < 256; b++) for (i = 128; i >= 1; i /= 2) bit[b] = bit[b] int(b / i) % 2 }
            { for (i = 1; i + 3 <= NF; i += 4) print bit[$i] bit[$(i + 1)] bit[$(i + 2)] bit[$(i + 3)] }
        ' <"$work/lines" >"$litter" &
    fi
    await "writing $1" $!
    size=$(wc -c <"$litter")
    [ $((size)) -eq $((words * word_size)) ] || invalid "the input ended before $sequences x $bits bits"
    mv -f -- "$litter" "$1" || invalid "cannot write $1"
}

# What assess asks: a file, its name, all tests, default parameters, how many sequences, which form.
answers() { printf '%s\n' 0 rsarng-input 1 0 "$sequences" "$mode"; }

explain() {
    echo "Wrote $sequences sequences of $bits bits to $(quote "$output") ($format)."
    echo "To test them, run this script again with --assess PATH. Or, in the STS's directory:"
    echo "  ln -sf $(quote "$(absolute "$output")") rsarng-input"
    echo "  echo $(answers | xargs) | ./assess $bits"
    echo "and read experiments/AlgorithmTesting/finalAnalysisReport.txt."
}

# assess writes into its working directory, and reads from there the 9-bit words that cannot
# overlap themselves.
run_assess() {
    local test results=$work/experiments/AlgorithmTesting
    for test in Frequency BlockFrequency CumulativeSums Runs LongestRun Rank FFT \
        NonOverlappingTemplate OverlappingTemplate Universal ApproximateEntropy RandomExcursions \
        RandomExcursionsVariant Serial LinearComplexity; do
        mkdir -p "$results/$test" "$work/templates"
    done
    awk 'BEGIN { for (w = 0; w < 512; w++) {
        for (k = 1; k < 9 && int(w / 2 ^ k) != w % 2 ^ (9 - k); k++) continue
        for (i = 256; k == 9 && i >= 1; i /= 2) printf "%d%s", int(w / i) % 2, (i > 1 ? " " : "\n")
    } }' >"$work/templates/template9"
    answers >"$work/answers"

    echo "Running $sequences sequences of $bits bits; the STS prints nothing until it has finished."
    (cd "$work" && exec "$program" "$bits" <answers >log 2>&1) &
    # 1 is its status on success.
    await assess $! 1
    if grep -E 'ERROR|[Aa]borted|Insuffic' "$work/log"; then invalid "assess reported an error"; fi
    [ "$(grep -c "BITSREAD = $bits " "$results/freq.txt")" = "$sequences" ] ||
        invalid "assess did not read $sequences sequences of $bits bits"
    tee "$work/output" <"$results/finalAnalysisReport.txt" || invalid "assess left no report"
}

parse_options "$@"
case $format in
    binary) stream_format=raw word_size=4 mode=1 extension=bin ;;
    ascii) stream_format=bits word_size=33 mode=0 extension=txt ;;
    *) usage "--format takes binary or ascii, not $format" ;;
esac
[ $((bits % 32)) -eq 0 ] || usage "--bits must be a multiple of 32, or the STS reads the two forms differently"
[ ! -e "$output" ] || [ -f "$output" ] || usage "--output must be a regular file: $output"
if [ -n "$assess$list_jobs" ]; then
    [ "$sequences" -ge 55 ] || usage "a verdict needs --sequences 55 or more, for the test of uniformity"
    [ "$bits" -ge 387840 ] || usage "a verdict needs --bits 387840 or more, for the Universal test"
fi
begin
version='NIST STS'
missing="the NIST STS was not run: give its assess with --assess PATH"

if [ -n "$assess" ]; then
    program=$(locate "$assess") || invalid "cannot run $assess: build the NIST STS, and give the path of its assess"
    announce
    write_input "${output:-$work/rsarng-input}"
    [ -z "$output" ] || ln -s "$(absolute "$output")" "$work/rsarng-input"
    run_assess
    judge nist-sts.awk -v sequences="$sequences"
fi

[ -z "$job$rows_file" ] || invalid "$missing"
announce
if [ -n "$output" ]; then
    write_input "$output"
    explain
    leave 0
fi
# The process ID keeps runs in one directory apart.
output=nist-input-$$.$extension
write_input "$output"
explain
invalid "$missing"
