#!/usr/bin/env bash
# Runs the user's PractRand on the generator, and gives a verdict.

suite=practrand
help="Usage: practrand.sh [OPTIONS] [-- GENERATOR OPTIONS]

Runs PractRand's RNG_test to a given length and ends with PASS, FAIL or INVALID.
Example: practrand.sh --rng-test ~/PractRand/RNG_test --length 32G -- --seed 1

  --rng-test PATH    your RNG_test (default: \$PRACTRAND_RNG_TEST, or the one in PATH)
  --length SIZE      bytes to test, 1M or more (default 1G; K = KiB = 1024, KB = 1000)"

here=$(CDPATH='' cd -- "$(dirname -- "$(readlink -f -- "$0" 2>/dev/null || echo "$0")")" && pwd)
# shellcheck source-path=SCRIPTDIR source=lib.sh
. "$here/lib.sh" || exit 3

rng_test=${PRACTRAND_RNG_TEST:-RNG_test} length=$((1 << 30))
option() {
    case $1 in
        --rng-test) take_value "$@" && rng_test=$value ;;
        --length) take_number $((1 << 20)) $((1 << 52)) "$@" && length=$value ;;
        *) return 1 ;;
    esac
}

# The first report has 80 results for a sound generator, and 51 for one that gives only zeros.
job_table() { printf 'all\t40\t%s\tPractRand to %s KiB\n' $((1 + kib / 80000)) "$kib"; }

# -a prints every result, for the rows. People get a count of the unremarkable ones.
normal=0
show() {
    case $1 in
        '  '*' normal'*) normal=$((normal + 1)) ;;
        '  Test Name '*) ;;
        '') if [ $normal -gt 0 ]; then echo "  $normal results without anomalies"; fi && normal=0 && echo ;;
        *) printf '%s\n' "$1" ;;
    esac
}

parse_options "$@"
kib=$(((length + 1023) / 1024))
begin
program=$(locate "$rng_test") ||
    invalid "cannot run $rng_test: build PractRand, and give its RNG_test with --rng-test PATH"
announce

# Both limits are sizes: a limit in seconds would make the reports depend on the machine.
feed "$program" stdin32 -a -tlmin 1024KB -tlmax "${kib}KB"
version="PractRand $(sed -n '1s/.* PractRand version //p' "$work/output")"
judge practrand.awk -v bytes=$((kib * 1024))
