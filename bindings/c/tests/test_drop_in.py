"""randomRSA.h, through programs/drop_in.c."""

import struct
from collections.abc import Callable
from pathlib import Path

import pytest

from support import run
from toolchain import SANITIZERS, Toolchain, mpirun

Q = 2**63 - 25
LANES = 16384
STATE = struct.Struct(f"6I{2 * LANES}Q")
P, SMALLER_PRIME, EXPONENT, ROOT, INDEX, HASH, MESSAGES = range(7)
SKIPS = MESSAGES + LANES
TRANSCRIPTS = (Path(__file__).parent / "data/drop-in.tsv").read_text().splitlines()[1:]

# What the script of `sbatch --cpus-per-task 8` sees.
BATCH = {"SLURM_JOB_ID": 9, "SLURM_PROCID": 0, "SLURM_JOB_NUM_NODES": 1, "SLURM_CPUS_ON_NODE": 8}

# The time that the program's clock shows. As a seed, it picks the flawed multiplier.
CLOCK = 1700000005123456
FLAWED = "randomRSA: warning: multiplier 3163786287"

Calls = Callable[..., list[str]]


@pytest.fixture(autouse=True)
def stopped_clock(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("CLOCK", str(CLOCK))


@pytest.fixture(scope="module")
def program(toolchain: Toolchain) -> Path:
    return toolchain.build("drop_in.c", "-pthread", *SANITIZERS)


@pytest.fixture
def answers(program: Path, tmp_path: Path) -> Calls:
    return lambda calls, **more: run(program, *calls.split(), cwd=tmp_path, **more).stdout.split()


@pytest.mark.parametrize("row", TRANSCRIPTS, ids=range(14))
def test_the_authors_transcripts(answers: Calls, row: str) -> None:
    calls, expected = row.split("\t")
    assert answers(calls) == expected.split()


@pytest.mark.parametrize("count", [LANES - 1, LANES, 2 * LANES - 1, 3 * LANES, 3 * LANES + 1])
def test_bulk_calls_end_where_smaller_ones_do(answers: Calls, count: int) -> None:
    whole = answers(f"seed 3 one many {count} save one")
    pieces = answers(f"seed 3 many 9000 many {count - 9000} one save one")
    assert whole[-3:] == pieces[-3:]


@pytest.mark.parametrize(
    "start",
    [
        "seed 9",
        "seed 9 many 32768",
        "seed 0 many 7",
        "seed 9 exponent 257 root 3 primes 4294967087 4294965887 many 5",
    ],
)
def test_a_state_continues_in_a_fresh_process(
    program: Path, answers: Calls, tmp_path: Path, start: str
) -> None:
    rest = "show save one many 20000"
    first = run(program, *f"{start} save write {rest}".split(), cwd=tmp_path)
    assert first.stderr == ""
    expected = first.stdout.split()[-4:]
    assert answers(f"read restore 0 {rest} count") == ["0", *expected, "20001"]


def test_the_flawed_multiplier_is_warned_of_once_and_can_be_restored(program: Path) -> None:
    calls = " ".join(f"mpi 0 {rank} 64 show save restore 0" for rank in range(40))
    done = run(program, *calls.split())
    assert done.stdout.count(",3163786287 ") > 1
    assert set(done.stdout.split()[2::3]) == {"0"}
    assert len(done.stderr.splitlines()) == 1
    assert FLAWED in done.stderr


@pytest.mark.parametrize(
    ("calls", "warnings"),
    [
        ("init", 1),
        ("one one", 1),
        ("exponent 7 many 3 many 3", 1),
        ("save restore 0", 1),
        ("exponent 7 seed 1 one", 0),
        ("show primes 4294967087 4294965887 seed 1 many 3", 0),
        ("exponent 7 root 3 one", 0),
        (f"exponent 7 seed 1 one seed {CLOCK}", 1),
    ],
)
def test_a_multiplier_from_the_clock_is_warned_of_only_if_the_program_keeps_it(
    program: Path, calls: str, warnings: int
) -> None:
    lines = run(program, *calls.split()).stderr.splitlines()
    assert [line.startswith(FLAWED) for line in lines] == [True] * warnings


def test_a_new_root_takes_one_step(answers: Calls, tmp_path: Path) -> None:
    _, _, status, shown, _, first = answers("seed 5 one save write root 7 show save one")
    old = STATE.unpack((tmp_path / "state").read_bytes())
    n = old[P] * old[SMALLER_PRIME]
    message = (old[MESSAGES] + 7 * old[SKIPS] % Q) % n
    assert (status, shown.split(",")[-1]) == ("0", "7")
    assert float(first) == float(pow(message, 5, n)) / float(n)


@pytest.mark.parametrize(
    ("calls", "cause"),
    [
        ("root 2", "randomRSA_set_primitiveroot: 2 is not a primitive root"),
        ("root 3163786287", "not a primitive root"),
        ("root 0", "multiplier must be"),
        ("exponent 259", "from 3 to 257"),
        ("primes 4294967291 2744748647", "4294967291 is not a safe prime"),
        ("primes 3360368927 2147483579", "a prime must be"),
        ("primes 3360368927 3360368927", "greater than q"),
        ("mpi 1 4 4", "rank 4 of 4"),
        ("mpi 1 -1 4", "rank -1 of 4"),
        ("mpi 1 0 10000001", "10000000"),
        ("misuse", "vrandomRSA: out is a null pointer"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(
    program: Path, answers: Calls, calls: str, cause: str
) -> None:
    done = run(program, *f"seed 7 one {calls} show save one count".split())
    assert cause in done.stderr
    assert done.stdout.split()[-4:] == answers("seed 7 one show save one count")[-4:]


@pytest.mark.parametrize(
    ("field", "value", "status"),
    [
        (MESSAGES, 0, "0"),
        (P, 4294967291, "1"),
        (SMALLER_PRIME, 0, "1"),
        (EXPONENT, 4, "1"),
        (ROOT, 2, "1"),
        (INDEX, LANES + 1, "1"),
        (MESSAGES, 2**64 - 1, "1"),
        (SKIPS, 0, "1"),
        (SKIPS, Q, "1"),
    ],
)
def test_a_right_hash_does_not_excuse_a_wrong_value(
    answers: Calls, tmp_path: Path, field: int, value: int, status: str
) -> None:
    answers("seed 9 save write")
    state = list(STATE.unpack((tmp_path / "state").read_bytes()))
    state[field] = value
    p, q, e, a, index = state[:HASH]
    state[HASH] = (p * q + e * a * (index + 1) + sum(state[MESSAGES:])) % 4294967291
    (tmp_path / "state").write_bytes(STATE.pack(*state))
    number = "0" if status == "0" else answers("seed 1 one")[0]
    assert answers("seed 1 read restore 0 one") == [status, number]


def test_threads_share_out_the_same_numbers(answers: Calls) -> None:
    assert answers("threads 11 count") == ["240000"]


@pytest.mark.parametrize(
    ("calls", "variables", "rank", "size"),
    [
        ("show", {}, 0, 1),
        ("seed 1 init", {"SLURM_PROCID": 5, "SLURM_NTASKS": 300}, 5, 300),
        ("", {"PMIX_RANK": 3}, 3, 10**7),
        ("", BATCH, 0, 1),
        ("init", BATCH | {"SLURM_NTASKS": 1}, 0, 1),
    ],
)
def test_seeding_from_the_clock_and_the_launcher(
    answers: Calls, calls: str, variables: dict[str, int], rank: int, size: int
) -> None:
    expected = answers(f"mpi {CLOCK} {rank} {size} one show")
    assert answers(f"{calls} one show", **variables)[-2:] == expected


def test_real_mpi_ranks_need_no_mpi_in_the_program(program: Path, answers: Calls) -> None:
    each = 'echo "${OMPI_COMM_WORLD_RANK:-$PMI_RANK} $("$0" show)"'
    shown = dict(map(str.split, run(*mpirun(2), "sh", "-c", each, program).stdout.splitlines()))
    assert shown == {str(rank): answers(f"mpi {CLOCK} {rank} 2 show")[0] for rank in range(2)}


@pytest.mark.parametrize(
    ("calls", "variables", "cause"),
    [
        ("init", {"PMI_RANK": "x"}, 'randomRSA_init: PMI_RANK is "x"'),
        ("", {"PMI_RANK": 4, "PMI_SIZE": 4}, "randomRSA: rank 4 of 4"),
        ("", BATCH | {"SLURM_NTASKS": 4}, "start the program with srun"),
        ("mpi 1 4 4", {}, "randomRSA_init_seed_MPI: rank 4 of 4"),
        ("mpi 1 -1 4", {}, "rank -1 of 4"),
        ("exponent 7 mpi 1 4 4", {}, "rank 4 of 4"),
    ],
)
def test_a_failed_seeding_is_printed_once_and_gives_no_numbers(
    program: Path, calls: str, variables: dict[str, object], cause: str
) -> None:
    done = run(program, *f"{calls} one one exponent 3 one count".split(), **variables)
    assert done.stdout.split()[-5:] == ["nan", "nan", "1", "nan", "0"]
    (line,) = done.stderr.splitlines()
    assert cause in line


def test_a_later_seeding_ends_the_refusal_and_keeps_the_exponent(answers: Calls) -> None:
    expected = answers("seed 2 exponent 7 seed 1 show one")[-2:]
    assert answers("exponent 7 mpi 1 4 4 one seed 1 show one")[-2:] == expected
    assert answers("mpi 1 4 4 init one") == ["0", *answers(f"seed {CLOCK} one")]


def test_each_cause_is_printed_once(program: Path) -> None:
    done = run(program, *("seed 1" + " exponent 4 root 2" * 3).split())
    assert done.stdout.split() == ["1"] * 6
    assert len(done.stderr.splitlines()) == 2
