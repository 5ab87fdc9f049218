"""From a seed sequence to a seed and a stream. Changing a value here is an API break."""

import itertools
import math
from typing import Any

import numpy as np
from numpy.random import SeedSequence
from numpy.random.bit_generator import ISeedSequence

from ._core import STREAMS


def seed_and_stream(sequence: ISeedSequence, stream: int, interleave: int) -> tuple[int, int]:
    if isinstance(sequence, SeedSequence):
        if sequence.spawn_key:
            return _spawned(sequence, stream, interleave)
        if isinstance(sequence.entropy, int | np.integer) and int(sequence.entropy) < 2**64:
            return int(sequence.entropy), stream
    return _first_word(sequence), stream


def most_siblings(interleave: int) -> int:
    return STREAMS // interleave


def jumped_stream(stream: int, jumps: int, interleave: int) -> int:
    """A jump goes round the streams by the golden ratio, and no stream comes twice before all have.

    A step of one would land on the stream of the next rank or task, with the same seed.
    """
    place, offset = divmod(stream, interleave)
    places = (STREAMS - offset) // interleave
    if jumps >= places:
        raise ValueError(f"cannot jump: there are streams for only {places - 1} jumps")
    golden = (math.isqrt(5 * places**2) - places) // 2
    step = next(step for step in itertools.count(golden) if math.gcd(step, places) == 1)
    return (place + jumps * step) % places * interleave + offset


def obstacle_to_spawning(options: dict[str, Any]) -> str | None:
    """Why children with these options might share a modulus or a sequence."""
    if options["primes"] is not None:
        return "fixed primes would give all children the same modulus"
    if options["seeding"] == "reference":
        return "reference seeding picks the modulus by seed and rank, so children could share one"
    if options["seeding"] == "shared" and options["constant_skip"] is not None:
        return "shared seeding with a constant skip ignores the seed, so children could be alike"
    return None


def _spawned(sequence: SeedSequence, family: int, interleave: int) -> tuple[int, int]:
    """Siblings take consecutive streams, from a place that their parent's sequence picks.

    `family` is the stream of the first ancestor. It enters both hashes, because generators that
    differ only in their stream have equal sequences, and their children must still differ.
    """
    *parent_key, number = sequence.spawn_key
    if not isinstance(number, int | np.integer):
        raise TypeError("the last item of a spawn key must be an integer")
    parent = SeedSequence(sequence.entropy, spawn_key=parent_key, pool_size=sequence.pool_size)
    place = (_hash(parent, family) + int(number)) % most_siblings(interleave)
    return _hash(sequence, family), place * interleave


def _hash(sequence: SeedSequence, family: int) -> int:
    return _first_word(SeedSequence([*sequence.generate_state(4).tolist(), family]))


def _first_word(sequence: ISeedSequence) -> int:
    return int(sequence.generate_state(1, np.uint64)[0])
