"""States in files, and what version 0.1.0 wrote to the files in data/. Never write those again."""

import io
import json
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from rsarng import BitGenerator

DATA = Path(__file__).parent / "data"

READERS = [
    lambda file: file,
    dict,
    lambda file: {name: array.item() for name, array in file.items()},
    lambda file: {name: array[()] for name, array in file.items()},
]


@pytest.mark.parametrize("form", ["state", "json_state"])
@pytest.mark.parametrize("read", READERS)
def test_a_state_survives_savez(read: Callable[..., Any], form: str) -> None:
    bits, loaded, last_bytes = BitGenerator(115, lanes=4), BitGenerator(0, lanes=1), set()
    for _ in range(200):
        file = io.BytesIO()
        np.savez(file, **getattr(bits, form))
        file.seek(0)
        loaded.state = read(np.load(file))
        assert loaded.state == bits.state
        last_bytes.add(bits.state["state"][-1])
        bits.random_raw()
    assert 0 in last_bytes


def test_a_state_survives_json() -> None:
    bits, loaded = BitGenerator(1, 2), BitGenerator(3)
    bits.random_raw(5)
    loaded.state = json.loads(json.dumps(bits.json_state))
    assert loaded.state == bits.state
    with pytest.raises(ValueError, match="not Base64"):
        loaded.state = bits.state | {"state": "b'rsarng state'"}


@pytest.mark.parametrize("read", READERS)
def test_a_released_savez_file_whose_last_byte_is_zero(read: Callable[..., Any]) -> None:
    bits = BitGenerator(0)
    with np.load(DATA / "released-state.npz") as file:
        bits.state = read(file)
    assert bits.state["state"][-1] == 0
    assert bits.random_raw(2).tolist() == [1041362612, 4198819617]


def test_released_pickles() -> None:
    bits, generator, legacy, state = pickle.loads((DATA / "released.pickle").read_bytes())
    assert bits.state == state
    assert bits.random_raw(2).tolist() == [3998913023, 432918595]
    assert bits.spawn(1)[0].random_raw() == 2434607245
    assert generator.random() == 0.3579785280972497
    assert legacy.normal() == -1.4841450278101473
