"""The known answers in each language.

The stream.* programs take the fields of rsarng_options, the words to discard and the words to
draw. They draw a third singly, a third in bulk, and the rest from a clone that was saved and
restored. They leave the files `words` and `state`.
"""

import hashlib
from pathlib import Path
from typing import Any

import pytest

from support import SAVED_COUNT, SAVED_OPTIONS, SAVED_STATE, run, vectors
from toolchain import SANITIZERS, Toolchain

BUILDS = {
    "C": ["stream.c"],
    "C, static": ["stream.c", "-static"],
    "C, sanitized": ["stream.c", *SANITIZERS],
    "C++": ["stream.cpp"],
    "Fortran": ["stream.f90"],
    "Fortran, sanitized": ["stream.f90", *SANITIZERS],
}


@pytest.fixture(scope="module", params=BUILDS)
def program(toolchain: Toolchain, request: pytest.FixtureRequest) -> Path:
    return toolchain.build(*BUILDS[request.param])


def arguments(options: dict[str, Any], count: int) -> list[int]:
    get = options.get
    exponent, primes = get("exponent", 5), get("primes", 0)
    fields = [
        options["seed"],
        get("stream", 0),
        ["hashed", "shared", "reference"].index(get("seeding", "hashed")),
        get("ranks", 1),
        get("lanes", 16384),
        *(exponent if isinstance(exponent, tuple) else (exponent, exponent)),
        *(primes if isinstance(primes, tuple) else (primes, 0)),
        get("multiplier", 0),
        get("constant_skip", 0),
        get("interleave", 1),
        ["top", "low", "double", "cipher"].index(get("word", "top")),
        get("reverse_bits", 0),
        get("discard", 0),
        count,
    ]
    # Signed, for Fortran.
    return [(field + 2**63) % 2**64 - 2**63 for field in fields]


def test_known_answers(program: Path, tmp_path: Path) -> None:
    for vector in vectors():
        run(program, *arguments(vector.options, vector.count), cwd=tmp_path)
        digest = hashlib.sha256((tmp_path / "words").read_bytes()).hexdigest()
        assert digest == vector.digest, vector.options


def test_the_state_is_the_command_lines(program: Path, tmp_path: Path) -> None:
    run(program, *arguments(SAVED_OPTIONS, SAVED_COUNT), cwd=tmp_path)
    assert (tmp_path / "state").read_bytes() == SAVED_STATE.read_bytes()


def test_a_long_run_of_inline_draws_keeps_its_position(toolchain: Toolchain) -> None:
    assert run(toolchain.build("long_run.c", *SANITIZERS)).stderr == ""
