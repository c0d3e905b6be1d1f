/* The loop over GMP that one would write instead of using kinv.

   loop weight|dec FIRST LAST   each Kasami inverse with FIRST <= n <= LAST and 0 < r < n
   loop weight|dec              the inverse for each row `exp n L` or `kasami n r` of standard input */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static mpz_t modulus, exponent, inverse;
static int decimal;

static void set_all_ones(mpz_t number, unsigned long bits) {
    mpz_set_ui(number, 0);
    mpz_setbit(number, bits);
    mpz_sub_ui(number, number, 1);
}

/* 4^r - 2^r + 1 is (2^r - 1) 2^r + 1. */
static void set_kasami(unsigned long r) {
    set_all_ones(exponent, r);
    mpz_mul_2exp(exponent, exponent, r);
    mpz_add_ui(exponent, exponent, 1);
}

static void print_inverse(void) {
    if (!mpz_invert(inverse, exponent, modulus)) putchar('-');
    else if (decimal) mpz_out_str(stdout, 10, inverse);
    else printf("%lu", mpz_popcount(inverse));
    putchar('\n');
}

static void sweep(unsigned long first, unsigned long last) {
    for (unsigned long n = first; n <= last; n++) {
        set_all_ones(modulus, n);
        for (unsigned long r = 1; r < n; r++) {
            set_kasami(r);
            print_inverse();
        }
    }
}

static void batch(void) {
    char *line = NULL;
    size_t capacity = 0;
    unsigned long previous_n = 0;
    while (getline(&line, &capacity, stdin) > 0) {
        char *parameter;
        unsigned long n = strtoul(strchr(line, ' '), &parameter, 10);
        if (n != previous_n) set_all_ones(modulus, n);
        previous_n = n;
        if (line[0] == 'k') set_kasami(strtoul(parameter, NULL, 10));
        else mpz_set_str(exponent, parameter, 10);
        print_inverse();
    }
    free(line);
}

int main(int argc, char **argv) {
    mpz_inits(modulus, exponent, inverse, NULL);
    decimal = !strcmp(argv[1], "dec");
    if (argc == 4) sweep(strtoul(argv[2], NULL, 10), strtoul(argv[3], NULL, 10));
    else batch();
    return 0;
}
