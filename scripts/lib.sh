# shellcheck shell=bash
# The suites' contract (docs/contract.md) for the scripts beside this file. Runs under bash 3.2.
#
# A script sets `suite` and `help`, and defines two functions: `option` takes one of its own
# options, and `job_table` prints the jobs that the options select.

set -u
export LC_ALL=C
: "${here:?}" "${suite:?}" "${help:?}"

stdin='' list_jobs='' job='' rows_file='' version=$suite work='' litter='' status=''
typed=("$0") stream=()

# --- Ending ---

usage() {
    printf '%s: %s\nTry %s --help\n' "${0##*/}" "$1" "$0" >&2
    leave 2
}

# Prints the last line, which starts with the verdict, and exits with its status.
conclude() {
    local last=$1
    if [ -n "$rows_file" ] && ! write_rows "${last%%:*}" >"$rows_file"; then
        last="INVALID: cannot write $rows_file"
    fi
    printf '%s\n' "${last//[[:cntrl:]]/ }" || leave 3
    case $last in
        PASS:*) leave 0 ;;
        FAIL:*) leave 1 ;;
        *) leave 3 ;;
    esac
}

invalid() { conclude "INVALID: $1"; }

leave() {
    status=$1
    exit "$1"
}

write_rows() {
    printf '# rsarng rows 1\n# version: %s\n# command: %s\n' "$version" "$(repeat_command)" &&
        printf 'suite\tjob\tname\tp\tgrade\n' &&
        if [ -n "$work" ] && [ -f "$work/rows" ]; then cat "$work/rows"; fi &&
        printf '# verdict: %s\n' "$1"
}

# At most two jobs run at once. No loop or subshell here: after a signal bash may skip them.
# KILL, because a job that has only just been forked would catch TERM with this script's trap.
clean_up() {
    trap '' INT TERM HUP PIPE
    {
        kill -s KILL %- %+
        wait
    } 2>/dev/null
    rm -rf -- ${work:+"$work"} ${litter:+"$litter"}
}

# The shell's own errors exit with 1, which would read as FAIL.
on_exit() {
    clean_up
    [ -n "$status" ] || echo "INVALID: ${0##*/} stopped unexpectedly"
    exit "${status:-3}"
}

# Dies of the same signal, so that a loop around the script stops too.
on_signal() {
    clean_up
    printf '\nINVALID: interrupted\n' 2>/dev/null
    trap - EXIT "$1"
    kill -s "$1" $$
}

trap on_exit EXIT
trap 'on_signal INT' INT
trap 'on_signal TERM' TERM
trap 'on_signal HUP' HUP
trap 'leave 3' PIPE

# --- Options ---

# For `option`: sets `value` from the argument after the option's name.
take_value() {
    [ -n "${2:-}" ] || usage "$1 needs a value"
    value=$2 taken=2
}

parse_options() {
    local taken
    while [ $# -gt 0 ]; do
        taken=1
        case $1 in
            --) shift && stream=("$@") && break ;;
            --stdin=* | --list-jobs=* | --quick=*) usage "${1%%=*} takes no value" ;;
            --?*=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" && continue ;;
            -h | --help) show_help && leave 0 ;;
            --stdin) stdin=1 ;;
            --list-jobs) list_jobs=1 ;;
            --job) take_value "$@" && job=$value ;;
            --rows) take_value "$@" && rows_file=$value ;;
            *) option "$@" || usage "unknown option $1 (the generator's options go after --)" ;;
        esac
        [ "$1" = --rows ] || typed+=("${@:1:taken}")
        shift "$taken"
    done
    [ -z "$stdin" ] || [ ${#stream[@]} -eq 0 ] || usage "--stdin takes no generator options"
}

show_help() {
    cat <<END
$help
  --stdin            test the 32-bit words on standard input, from any generator
  --list-jobs        print the jobs that the other options select, and run nothing
  --job ID           run that job alone
  --rows FILE        also write the p-values to FILE
  -- OPTIONS         the generator's options, as for \`rsarng stream\`

RSARNG names the rsarng program; by default it is the checkout's, or the one in PATH.
Exit status: 0 PASS, 1 FAIL, 2 wrong usage, 3 INVALID (no conclusion).
END
}

# For `option`: like take_value, for a whole number from $1 to $2 as `rsarng` reads it.
take_number() {
    local number
    take_value "${@:3}"
    number=$(TEXT=$value awk -v least="$1" -v most="$2" -f "$here/number.awk") ||
        usage "$3 takes a whole number from $1 to $2, not $value"
    value=$number
}

# Quotes each argument that needs it, for a command that the user may paste.
quote() {
    local word text='' escaped="'\\''"
    for word; do
        case $word in
            *[[:cntrl:]]*) printf -v word %q "$word" ;;
            '' | *[!A-Za-z0-9_./,:=+-]*) word="'${word//\'/$escaped}'" ;;
        esac
        text="$text${text:+ }$word"
    done
    printf '%s\n' "$text"
}

repeat_command() { quote "${typed[@]}" ${stream[0]+-- "${stream[@]}"}; }

# --- Running ---

# Serves --list-jobs, or else gets ready to run the jobs in `selected`.
begin() {
    selected=$(job_table | JOB=$job awk -F '\t' 'ENVIRON["JOB"] == "" || $1 "" == ENVIRON["JOB"]')
    [ -n "$selected" ] || usage "there is no job $job; --list-jobs shows them"
    if [ -n "$list_jobs" ]; then
        printf 'job\tresults\tseconds\tname\n%s\n' "$selected"
        leave 0
    fi
    if [ -z "$stdin" ]; then
        resolve_stream
    elif [ -t 0 ]; then
        usage "--stdin needs a pipe or a file, not a terminal"
    fi
    # Emptied now, so that an interrupted run cannot leave an earlier run's verdict.
    [ -z "$rows_file" ] || true >"$rows_file" || usage "cannot write $rows_file"
    # Named before it is made, unlike mktemp's, so that no signal can fall between the two.
    work=$(absolute "${TMPDIR:-/tmp}/rsarng-$suite.$$.$RANDOM$RANDOM")
    mkdir -m 700 "$work" || work=''
    [ -n "$work" ] && mkfifo "$work/words" "$work/lines" &&
        printf '%s\n' "$selected" >"$work/jobs" && true >"$work/output" && return
    invalid "cannot work in ${TMPDIR:-/tmp}; set TMPDIR"
}

absolute() {
    case $1 in
        /*) printf '%s\n' "$1" ;;
        *) printf '%s\n' "$PWD/$1" ;;
    esac
}

# Prints the absolute path of a program given by path or by name.
locate() {
    local path
    path=$(type -P -- "$1") && [ -f "$path" ] && [ -x "$path" ] && absolute "$path"
}

# Validates the generator's options, and replaces them by a form that includes the seed.
resolve_stream() {
    local word info target=${CARGO_TARGET_DIR:-$here/../target}
    for word in ${stream[0]+"${stream[@]}"}; do
        case ${word%%=*} in
            --count | --bytes | --format | -o | --output | --save-state)
                usage "$word cannot follow --: the suite decides what it reads (or pipe into --stdin)"
                ;;
        esac
    done
    if [ -n "${RSARNG:-}" ]; then
        rsarng=$(locate "$RSARNG") || invalid "RSARNG is not a program: $RSARNG"
    else
        rsarng=$(locate "$target/release/rsarng" || locate "$target/debug/rsarng" || locate rsarng) ||
            invalid "rsarng is not installed: run cargo build --release, or set RSARNG"
    fi
    info=$("$rsarng" info ${stream[0]+"${stream[@]}"} </dev/null)
    case $? in
        0) ;;
        2) leave 2 ;;
        *) invalid "$rsarng info failed" ;;
    esac
    # That form leaves out the options that change no byte, but the user may be testing a kernel.
    set -- ${stream[0]+"${stream[@]}"}
    read -r -a stream <<<"$(printf '%s\n' "$info" | sed -n 's/^command  *rsarng stream //p')"
    case ${stream[*]:-} in
        '') usage "these generator options describe no stream" ;;
        *'--word double'* | *'--word cipher'*) usage "this suite tests bits: use --word top or low" ;;
    esac
    while [ $# -gt 0 ]; do
        case $1 in
            --kernel | --threads) stream+=("$1" "$2") ;;
            --kernel=* | --threads=*) stream+=("$1") ;;
        esac
        shift
    done
}

# Runs a command on the words under test, showing its output as it comes and adding it to
# $work/output. Its exit status says nothing of the generator, but a crash is no result.
# Everything runs in the background, since bash holds signals back during a foreground command.
feed() {
    local producer='' consumer line
    if [ -n "$stdin" ]; then
        "$@" <&0 >"$work/lines" 2>&1 &
    else
        "$rsarng" stream --quiet "${stream[@]}" >"$work/words" &
        producer=$!
        "$@" <"$work/words" >"$work/lines" 2>&1 &
    fi
    consumer=$!
    while IFS= read -r line; do
        printf '%s\n' "$line" >>"$work/output"
        show "$line" || leave 3
    done <"$work/lines"
    await "${1##*/}" "$consumer"
    [ -z "$producer" ] || await "rsarng stream" "$producer"
}

show() { printf '%s\n' "$1"; }

# Waits for the process $2, named $1, which must exit with $3 (default 0).
await() {
    wait "$2" 2>/dev/null
    set -- "$1" $? "${3:-0}"
    [ "$2" -eq "$3" ] || invalid "$1 stopped with status $2"
}

announce() { printf 'To repeat: %s\n\n' "$(repeat_command)"; }

# Turns $work/output into rows with the awk program $1, and concludes. Further arguments go to awk.
judge() {
    local text
    text=$(cd "$work" && awk -v suite="$suite" "${@:2}" -f "$here/judge.awk" -f "$here/$1" jobs output) ||
        invalid "the suite's output could not be judged"
    echo
    announce
    printf '%s\n' "$text" | sed '$d'
    conclude "${text##*$'\n'}"
}
