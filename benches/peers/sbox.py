"""Times Sage's SBox on x^l over GF(2^n). Given l, n and some of its methods, it prints the seconds and their values."""
import sys
import time

try:
    from sage.all import GF
except ImportError:
    from sage.all__sagemath_modules import GF
from sage.crypto.sbox import SBox

exponent, size, methods = int(sys.argv[1]), 2 ** int(sys.argv[2]), sys.argv[3:]
field = GF(size, "a")
box = SBox([(field.from_integer(x) ** exponent).to_integer() for x in range(size)])
start = time.perf_counter()
values = [getattr(box, method)() for method in methods]
print(time.perf_counter() - start, *values)
