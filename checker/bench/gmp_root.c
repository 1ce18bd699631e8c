/* The peer of `fibsqrt root --file`: it reads numbers, and prints their roots in the same words. */

#include <stdio.h>

#include <gmp.h>

int main(void) {
  mpz_t n, root, remainder;
  mpz_inits(n, root, remainder, NULL);
  while (mpz_inp_str(n, stdin, 10) != 0) {
    mpz_sqrtrem(root, remainder, n);
    gmp_printf("%Zd: root %Zd, remainder %Zd\n", n, root, remainder);
  }
}
