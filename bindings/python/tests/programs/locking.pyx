# The two ways in which Cython code reaches a bit generator's lock.

from cpython.pycapsule cimport PyCapsule_GetPointer
from numpy.random cimport BitGenerator, bitgen_t


def draw_from_object(bit_generator):
    cdef bitgen_t *rng = <bitgen_t *> PyCapsule_GetPointer(bit_generator.capsule, "BitGenerator")
    cdef double number
    with bit_generator.lock, nogil:
        number = rng.next_double(rng.state)
    return number


def draw_from_typed(BitGenerator bit_generator):
    cdef double number
    with bit_generator.lock, nogil:
        number = bit_generator._bitgen.next_double(bit_generator._bitgen.state)
    return number
