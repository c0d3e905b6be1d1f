/* gmp invert|decimal N TERM...: times GMP on the exponent that is the sum of the terms, where +5 is
   2^5 and -5 is -2^5. Prints the seconds, and the inverse modulo the benchmark's fingerprint prime. */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

int main(int argc, char **argv) {
    mpz_t modulus, exponent, term, inverse;
    mpz_inits(modulus, exponent, term, inverse, NULL);
    mpz_setbit(modulus, strtoul(argv[2], NULL, 10));
    mpz_sub_ui(modulus, modulus, 1);
    for (int i = 3; i < argc; i++) {
        mpz_set_si(term, argv[i][0] == '-' ? -1 : 1);
        mpz_mul_2exp(term, term, strtoul(argv[i] + 1, NULL, 10));
        mpz_add(exponent, exponent, term);
    }
    mpz_mod(exponent, exponent, modulus);

    int decimal = !strcmp(argv[1], "decimal"), runs = 0;
    if (decimal && !mpz_invert(inverse, exponent, modulus)) return 1;
    double start = now();
    for (; now() - start < 0.1; runs++) {
        if (decimal) free(mpz_get_str(NULL, 10, inverse));
        else if (!mpz_invert(inverse, exponent, modulus)) return 1;
    }
    double seconds = (now() - start) / runs;
    printf("%.9f %lu\n", seconds, mpz_fdiv_ui(inverse, 1000000000000000009UL));
    return 0;
}
