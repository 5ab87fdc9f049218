from typing import Any

import numpy as np
import pytest

from rsarng import STREAMS, BitGenerator


def test_a_jump_starts_another_stream_and_leaves_the_original() -> None:
    bits = BitGenerator(1, 2, lanes=5, exponent=9)
    bits.random_raw(7)
    before = bits.state
    assert bits.jumped().state == BitGenerator(1, 8083531, lanes=5, exponent=9).state
    assert bits.jumped(0).state == bits.state == before
    assert bits.jumped(0) is not bits
    assert bits.jumped().lock is not bits.lock


@pytest.mark.parametrize(("stream", "interleave"), [(0, 1), (STREAMS - 1, 1), (STREAMS - 7, 5)])
def test_jumps_add_up(stream: int, interleave: int) -> None:
    bits = BitGenerator(1, stream, lanes=1, interleave=interleave)
    assert bits.jumped().jumped(np.int64(40)).state == bits.jumped(41).state


def test_a_thousand_jumps_stay_clear_of_five_thousand_neighbours() -> None:
    bits = BitGenerator(1, lanes=1)
    streams = sorted(bits.jumped(jumps).options["stream"] for jumps in range(1001))
    assert np.diff([*streams, STREAMS]).min() >= 5000


def test_a_jumped_generator_has_children_of_its_own() -> None:
    bits = BitGenerator(1, lanes=1)
    parents = [bits.jumped(1), bits.jumped(2), bits]
    words = [parent.spawn(1)[0].random_raw() for parent in parents]
    assert len(set(words)) == 3
    assert words[2] == BitGenerator(1, lanes=1).spawn(1)[0].random_raw()


@pytest.mark.parametrize(
    ("options", "jumps", "cause"),
    [
        ({}, -1, "jumps is out of range"),
        ({}, STREAMS, "jumps is out of range"),
        ({"interleave": 2}, STREAMS // 2, "only 6539711 jumps"),
        ({"seeding": "reference"}, 1, "cannot jump: reference"),
    ],
)
def test_a_jump_that_could_repeat_a_stream_is_refused(
    options: dict[str, Any], jumps: int, cause: str
) -> None:
    with pytest.raises(ValueError, match=cause):
        BitGenerator(1, lanes=1, **options).jumped(jumps)
