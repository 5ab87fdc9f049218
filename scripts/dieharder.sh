#!/usr/bin/env bash
# Runs dieharder on the generator, and gives a verdict.

suite=dieharder
help="Usage: dieharder.sh [OPTIONS] [-- GENERATOR OPTIONS]

Runs all of \`dieharder -a\` (about half an hour) and ends with PASS, FAIL or INVALID.
Example: dieharder.sh --quick -- --seed 1 --exponent 3

  --quick            run fewer tests, at their full sample counts (about a minute)"

here=$(CDPATH='' cd -- "$(dirname -- "$(readlink -f -- "$0" 2>/dev/null || echo "$0")")" && pwd)
# shellcheck source-path=SCRIPTDIR source=lib.sh
. "$here/lib.sh" || exit 3

quick=''
option() { [ "$1" = --quick ] && quick=1; }

# Fewer tests, never fewer samples: with few, dieharder fails perfect generators.
quick_jobs='0 1 3 4 8 9 10 11 12 13 15 16 100 102 200-1 200-4 201-2 202-3 202-5 203-0 204 206'

# A job is a test's number, and its -n where it takes one.
job_table() {
    awk -v only="${quick:+ $quick_jobs }" '!/^#/ && (only == "" || index(only, " " $1 " ")) {
        print $1 "\t" $2 "\t" $3 "\t" $4 ($1 ~ /-/ ? " -n " substr($1, 5) : "")
    }' "$here/dieharder-jobs.txt"
}

parse_options "$@"
begin
locate dieharder >/dev/null || invalid "dieharder is not installed (its package is dieharder)"
version="dieharder $(dieharder -V </dev/null)"
announce

# Plain CSV, with test numbers. The default format would spend the first 40 MB on a speed trial.
run() { feed dieharder -g 200 -D 33272 -D 16384 -c , "$@"; }

echo "# $version"
echo 'test_name,num,ntup,tsamples,psamples,p-value,Assessment'
if [ -z "$quick$job" ]; then
    run -a
else
    for id in ${job:-$quick_jobs}; do
        case $id in
            *-*) run -d "${id%-*}" -n "${id#*-}" ;;
            *) run -d "$id" ;;
        esac
        if grep -q stdin_input_raw "$work/output"; then break; fi
    done
fi
judge dieharder.awk
