import shutil
import signal
from pathlib import Path

import pytest

from support import run
from toolchain import SANITIZERS, Toolchain


@pytest.fixture(scope="module")
def program(toolchain: Toolchain) -> Path:
    return toolchain.build("gsl.c", *SANITIZERS, packages="rsarng gsl")


def test_a_state_is_copied_and_read_by_another_process(program: Path, tmp_path: Path) -> None:
    assert run(program, "save", cwd=tmp_path).stderr == ""
    assert run(program, "load", cwd=tmp_path).stderr == ""


def test_a_state_that_version_0_1_0_wrote(program: Path, tmp_path: Path) -> None:
    shutil.copy(Path(__file__).parent / "data/released-gsl-state.bin", tmp_path / "state")
    assert run(program, "load", cwd=tmp_path).stderr == ""


@pytest.mark.parametrize("place", [-100, -1170], ids=["a lane", "the count of words left"])
def test_a_damaged_state_is_named(program: Path, tmp_path: Path, place: int) -> None:
    run(program, "save", cwd=tmp_path)
    state = bytearray((tmp_path / "state").read_bytes())
    state[place] ^= 1
    (tmp_path / "state").write_bytes(state)
    done = run(program, "load", cwd=tmp_path, status=-signal.SIGABRT)
    assert done.stderr.startswith("rsarng_gsl: the state is corrupt")
