"""The weight of the inverse for each row `exp n L` or `kasami n r` of standard input, by gmpy2."""
import sys

from gmpy2 import invert, mpz, popcount


def main():
    one, write = mpz(1), sys.stdout.write
    for line in sys.stdin:
        family, n, last = line.split()
        if family == "exp":
            exponent = mpz(last)
        else:
            exponent = (one << 2 * int(last)) - (one << int(last)) + 1
        try:
            write(f"{popcount(invert(exponent, (one << int(n)) - 1))}\n")
        except ZeroDivisionError:
            write("-\n")


main()
