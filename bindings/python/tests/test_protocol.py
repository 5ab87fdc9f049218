"""What NumPy expects of any bit generator: state, pickling, raw words, the lock and the capsule."""

import copy
import ctypes
import gc
import pickle
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pytest
from numpy.random import PCG64, Generator, RandomState, SeedSequence

from rsarng import BitGenerator
from support import SAVED_COUNT, SAVED_OPTIONS, SAVED_STATE

COPIERS = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]


def test_the_state_is_the_command_lines() -> None:
    saved = {"bit_generator": "BitGenerator", "state": SAVED_STATE.read_bytes()}
    original, loaded = BitGenerator(**SAVED_OPTIONS), BitGenerator()
    original.random_raw(SAVED_COUNT)
    assert original.state == saved
    loaded.state = saved
    assert loaded.options == original.options
    assert np.array_equal(loaded.random_raw(99), original.random_raw(99))


@pytest.mark.parametrize(
    ("change", "error", "cause"),
    [
        (lambda state: {"1"}, TypeError, "dict"),
        (lambda state: PCG64().state, ValueError, "rsarng BitGenerator"),
        (lambda state: state | {"state": 5}, TypeError, "bytes"),
        (lambda state: state | {"state": state["state"][:-1]}, ValueError, "truncated"),
        (lambda state: state | {"state": state["state"] + b"x"}, ValueError, "follows"),
        (lambda state: state | {"state": state["state"][:-4] + b"xxxx"}, ValueError, "checksum"),
    ],
)
def test_a_bad_state_changes_nothing(change: Callable[..., Any], error: type, cause: str) -> None:
    bits = BitGenerator(1)
    with pytest.raises(error, match=cause):
        bits.state = change(BitGenerator(2).state)
    assert bits.state == BitGenerator(1).state


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_goes_on_alike_and_apart(copier: Callable[..., Any]) -> None:
    bits = BitGenerator(1, 2, exponent=9, lanes=100)
    bits.random_raw(77)
    bits.spawn(3)
    other = copier(bits)
    assert type(other) is BitGenerator
    assert other.lock is not bits.lock
    assert other.seed_seq.state == bits.seed_seq.state
    assert np.array_equal(other.random_raw(999), bits.random_raw(999))


class Labelled(BitGenerator):
    __slots__ = ("label",)

    def __init__(self, label: str) -> None:
        super().__init__(len(label), lanes=4)
        self.label, self.rng = label, Generator(self)


class Counted(BitGenerator):
    count = 0

    def __getstate__(self) -> tuple[Any, ...]:
        return (*super().__getstate__(), self.count)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        super().__setstate__(state[:2])
        self.count = state[2]


@pytest.mark.parametrize("copier", [*COPIERS, lambda bits: bits.jumped(0)])
def test_a_copy_of_a_subclass_keeps_its_class_and_attributes(copier: Callable[..., Any]) -> None:
    bits = Labelled("walker")
    other = copier(bits)
    assert (type(other), other.label, other.state) == (Labelled, "walker", bits.state)
    assert other.rng.bit_generator is (bits if other.rng is bits.rng else other)
    assert type(bits.jumped()) is Labelled

    counted = Counted(1, lanes=4)
    counted.count = 5
    assert copier(counted).count == 5


@pytest.mark.parametrize("copier", COPIERS[1:])
@pytest.mark.parametrize("kind", [Generator, RandomState])
def test_numpys_generators_are_copied_with_it(kind: Any, copier: Callable[..., Any]) -> None:
    rng = kind(BitGenerator(1, lanes=64))
    rng.standard_normal(3)
    assert np.array_equal(copier(rng).standard_normal(99), rng.standard_normal(99))


def test_getstate_has_numpys_form() -> None:
    bits = BitGenerator(1)
    state, sequence = bits.__getstate__()
    assert state == bits.state
    assert isinstance(sequence, SeedSequence)


def test_random_raw() -> None:
    bits, words = BitGenerator(0), BitGenerator(0).random_raw(20)
    assert bits.random_raw() == words[0] == 1538135046
    assert bits.random_raw(output=False) is None
    assert bits.random_raw(4, output=False) is None
    table = bits.random_raw((2, 3))
    assert table.dtype == np.uint64
    assert np.array_equal(table, words[6:12].reshape(2, 3))


def addresses(bits: BitGenerator) -> tuple[int, int | None]:
    """Of the capsule's struct, and of the state that the struct points to."""
    signature = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    struct = signature(("PyCapsule_GetPointer", ctypes.pythonapi))(bits.capsule, b"BitGenerator")
    return struct, ctypes.c_void_p.from_address(struct).value


def test_the_address_never_moves() -> None:
    bits = BitGenerator(1, lanes=1)
    rng, interface, before = Generator(bits), bits.ctypes, addresses(bits)
    for change in (lambda: setattr(bits, "state", BitGenerator(2).state), lambda: bits.__init__(2)):
        change()
        gc.collect()
        expected = Generator(BitGenerator(2)).random(2)
        assert addresses(bits) == before
        assert [rng.random(), interface.next_double(interface.state)] == expected.tolist()


@pytest.mark.parametrize(
    "use",
    [
        lambda bits: Generator(bits).random(),
        lambda bits: bits.random_raw(),
        lambda bits: bits.state,
        lambda bits: setattr(bits, "state", BitGenerator(2).state),
        lambda bits: bits.fill_doubles(np.empty(1)),
        lambda bits: bits.fill_words(np.empty(1, "u4")),
        lambda bits: bits.discard(1),
    ],
)
def test_every_use_waits_for_the_lock_except_by_its_holder(use: Callable[..., Any]) -> None:
    bits = BitGenerator(1)
    other = threading.Thread(target=use, args=[bits])
    with bits.lock:
        use(bits)
        other.start()
        other.join(0.05)
        assert other.is_alive()
    other.join()


def test_threads_share_out_the_same_numbers() -> None:
    bits, parts = BitGenerator(1), np.empty((40, 5001))
    rng = Generator(bits)

    def fill(row: int) -> None:
        if row % 2:
            rng.random(out=parts[row])
        else:
            bits.fill_doubles(parts[row])

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(fill, range(len(parts))))
    alone = Generator(BitGenerator(1)).random(parts.size)
    assert np.array_equal(np.sort(parts, axis=None), np.sort(alone))
