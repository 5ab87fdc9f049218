"""The RSA-exponentiation random number generator of Datephanyawat and Beale, for NumPy.

It is not cryptographic.
"""

from ._bit_generator import BitGenerator
from ._core import STREAMS
from ._core import __version__ as __version__

__all__ = ["STREAMS", "BitGenerator"]
