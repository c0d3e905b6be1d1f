"""Times Sage's SBox on x^13 over GF(2^n). Prints the seconds, the uniformity and the nonlinearity."""
import sys
import time

try:
    from sage.all import GF
except ImportError:
    from sage.all__sagemath_modules import GF
from sage.crypto.sbox import SBox

size = 2 ** int(sys.argv[1])
field = GF(size, "a")
box = SBox([(field.from_integer(x) ** 13).to_integer() for x in range(size)])
start = time.perf_counter()
uniformity, nonlinearity = box.differential_uniformity(), box.nonlinearity()
print(time.perf_counter() - start, uniformity, nonlinearity)
