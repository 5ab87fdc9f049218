"""The class that users see."""

import copy
import threading
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, Literal, Self, SupportsIndex

import numpy as np
from numpy.random import SeedSequence
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

from ._arguments import OneOrTwo, flat_view, integer, one_or_two, text
from ._core import STREAMS, Core
from ._seeding import jumped_stream, most_siblings, obstacle_to_spawning, seed_and_stream
from ._state import to_bytes, to_text, unwrapped

Seed = int | np.integer[Any] | Sequence[int] | NDArray[np.integer[Any]] | ISeedSequence | None

# A long discard goes in pieces, so that Ctrl-C can end it.
_PIECE = 2**27

# What a copy makes for itself.
_ATTRIBUTES = ("_core", "_family", "_threads")


class BitGenerator(np.random.BitGenerator):
    """The rsarng generator, for `numpy.random.Generator`.

    With a `seed` below 2**64, the numbers are those of `rsarng stream --seed SEED --stream STREAM`,
    and the keywords are that command's options. Any other seed that NumPy takes is hashed to 64
    bits, and None takes one from the operating system. Valid but weak options raise a warning.

    `threads` serves the bulk methods. Neither it nor `kernel` changes a number.
    """

    _core: Core

    def __init__(
        self,
        seed: Seed = None,
        stream: SupportsIndex = 0,
        *,
        lanes: SupportsIndex = 16384,
        exponent: OneOrTwo = 5,
        word: Literal["top", "low", "double", "cipher"] = "top",
        discard: SupportsIndex = 0,
        seeding: Literal["hashed", "shared", "reference"] = "hashed",
        ranks: SupportsIndex = 1,
        primes: OneOrTwo | None = None,
        multiplier: SupportsIndex | None = None,
        constant_skip: SupportsIndex | None = None,
        interleave: SupportsIndex = 1,
        reverse_bits: bool = False,
        threads: SupportsIndex = 1,
        kernel: str = "auto",
    ) -> None:
        sequence: Any = seed if isinstance(seed, ISeedSequence) else SeedSequence(seed)  # type: ignore[arg-type, unused-ignore]
        family = integer("stream", stream, STREAMS - 1)
        threads = integer("threads", threads, 1024, least=1)
        discard = integer("discard", discard, 2**63 - 1)
        interleave = integer("interleave", interleave, STREAMS, least=1)
        exponents = one_or_two("exponent", exponent)
        options: dict[str, Any] = {
            "lanes": integer("lanes", lanes, 2**20, least=1),
            "exponent": (exponents, exponents) if isinstance(exponents, int) else exponents,
            "word": text("word", word),
            "seeding": text("seeding", seeding),
            "ranks": integer("ranks", ranks, 10**7, least=1),
            "primes": None if primes is None else one_or_two("primes", primes),
            "multiplier": None
            if multiplier is None
            else integer("multiplier", multiplier, least=2),
            "constant_skip": None
            if constant_skip is None
            else integer("constant_skip", constant_skip, 2**64 - 1, least=1),
            "interleave": interleave,
            "reverse_bits": bool(reverse_bits),
        }
        options["seed"], options["stream"] = seed_and_stream(sequence, family, interleave)
        if getattr(sequence, "spawn_key", ()) and (obstacle := obstacle_to_spawning(options)):
            raise ValueError(f"cannot use a spawned SeedSequence: {obstacle}")
        core = Core(options, text("kernel", kernel))
        for weakness in core.weaknesses():
            warnings.warn(weakness, stacklevel=2)
        self._adopt(core, sequence)
        self._family, self._threads = family, threads
        self.discard(discard)

    def _adopt(self, core: Core, sequence: Any) -> None:
        # A Generator keeps the lock and the core's address, so a second __init__ replaces neither.
        # The lock must be reentrant, which NumPy's is not before 2.4, because `state` takes it and
        # so may the caller of `state`.
        lock = self.lock or threading.RLock()
        with lock:
            if hasattr(self, "_core"):
                self._core.assign(core)
            else:
                self._core = core
            super().__init__(sequence)
            Core.replace_lock(self.capsule, self.lock, lock)
            self._core.attach(self.capsule)

    @property
    def options(self) -> dict[str, Any]:
        """The arguments that make this stream again from its start, with the seed as a number."""
        with self.lock:
            return self._core.keywords()

    @property
    def state(self) -> dict[str, Any]:
        """The class's name under "bit_generator", and the bytes of `--save-state` under "state"."""
        with self.lock:
            return {"bit_generator": type(self).__name__, "state": self._core.save()}

    @state.setter
    def state(self, value: Mapping[str, Any]) -> None:
        if not isinstance(value, Mapping):
            raise TypeError(f"state must be a dict, not {type(value).__name__}")
        if unwrapped(value.get("bit_generator")) != type(self).__name__:
            raise ValueError(f"state must be for an rsarng {type(self).__name__}")
        saved = to_bytes(value.get("state"))
        with self.lock:
            self._core.restore(saved)

    @property
    def json_state(self) -> dict[str, Any]:
        """`state` with its bytes in Base64, for `json.dump`. `state` can be set to it."""
        state = self.state
        return state | {"state": to_text(state["state"])}

    def __reduce__(self) -> tuple[Any, ...]:
        state: Any = self.__getstate__()
        # A subclass with a __getstate__ of its own decides what to keep.
        if type(self).__getstate__ is BitGenerator.__getstate__ and (added := self._added()):
            state = (*state, added)
        # The kernel stays behind: another CPU may lack it.
        return _blank, (type(self), self._family, self._threads), state

    def _added(self) -> dict[str, Any]:
        """The attributes that a subclass has added, slots included."""
        found: Any = object.__getstate__(self)
        attributes = found[0] | found[1] if isinstance(found, tuple) else found
        return {name: value for name, value in attributes.items() if name not in _ATTRIBUTES}

    def __setstate__(self, state: Any) -> None:
        if isinstance(state, tuple) and len(state) > 2 and isinstance(state[2], dict):
            for name, value in state[2].items():
                object.__setattr__(self, name, value)
        super().__setstate__(state)  # type: ignore[misc, unused-ignore]

    def jumped(self, jumps: SupportsIndex = 1) -> Self:
        """A generator at the start of another stream, with the same seed and options.

        It is not a later place in this stream, as NumPy's own generators give, because there is no
        jump-ahead. `jumped(0)` is a copy.
        """
        count, other = integer("jumps", jumps, STREAMS - 1), copy.copy(self)
        if count == 0:
            return other
        options = other.options
        if obstacle := obstacle_to_spawning(options):
            raise ValueError(f"cannot jump: {obstacle}")
        options["stream"] = jumped_stream(options["stream"], count, options["interleave"])
        other._adopt(Core(options, "auto"), copy.copy(self.seed_seq))
        # Its children must differ from this generator's.
        other._family = jumped_stream(self._family, count, 1)
        return other

    def spawn(self, n_children: int) -> list[Self]:
        """New generators with the same options, each with a seed and a modulus of its own."""
        count, sequence = integer("n_children", n_children), self.seed_seq
        if not isinstance(sequence, SeedSequence):
            raise TypeError("The underlying SeedSequence is not NumPy's own, so it cannot spawn.")
        with self.lock:
            options = self.options
            if obstacle := obstacle_to_spawning(options):
                raise ValueError(f"cannot spawn: {obstacle}")
            most = most_siblings(options["interleave"])
            if sequence.n_children_spawned + count > most:
                raise ValueError(f"cannot spawn: there are moduli for only {most} children in all")
            children = sequence.spawn(count)
        del options["seed"], options["stream"]
        return [
            type(self)(child, self._family, threads=self._threads, **options) for child in children
        ]

    def fill_doubles(self, out: NDArray[np.float64]) -> None:
        """Fills an array with the numbers of `Generator.random`, faster and without the GIL."""
        view = flat_view(out, np.float64)
        with self.lock:
            self._core.fill_doubles(view, self._threads)

    def fill_words(self, out: NDArray[np.uint32]) -> None:
        """Fills an array with the next 32-bit words, without the GIL."""
        view = flat_view(out, np.uint32)
        with self.lock:
            self._core.fill_words(view, self._threads)

    def discard(self, count: SupportsIndex) -> None:
        """Passes over `count` words. There is no jump-ahead, so the time grows with `count`."""
        total = integer("count", count, 2**63 - 1)
        with self.lock:
            for done in range(0, total, _PIECE):
                self._core.discard(min(_PIECE, total - done), self._threads)


def _blank(kind: type[BitGenerator], family: int, threads: int) -> BitGenerator:
    """A generator that is ready for a state. Pickles name this function, so it must stay as it is.

    A subclass's `__init__` is not called, because its arguments are unknown.
    """
    bits = kind.__new__(kind)
    BitGenerator.__init__(bits, 0, family, lanes=1, threads=threads)
    return bits
