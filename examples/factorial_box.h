/* A black box for the loop: n! modulo a prime. */
#pragma once

#include <sunzi/sunzi.h>

/* The context points to n. With the default primes, of 50 bits, n below 2^14 keeps each product within a word. */
static inline sunzi_verdict factorial_modulo(void *context, sunzi_image *image) {
  uint64_t product = 1;
  for (uint64_t k = 2; k <= *(const unsigned *)context; ++k)
    product = product * k % image->prime;
  image->residues[0] = product;
  return SUNZI_IMAGE_GOOD;
}

/* Prints the result's length, and returns whether GMP agrees with it. */
static inline int report_factorial(const sunzi_builder *builder, unsigned n) {
  mpz_t x, expected;
  mpz_inits(x, expected, NULL);
  mpz_fac_ui(expected, n);
  const int is_right = sunzi_builder_get(x, builder) == SUNZI_OK && mpz_cmp(x, expected) == 0;
  gmp_printf("%u! has %zu bits, and is %s\n", n, mpz_sizeinbase(x, 2),
             !is_right                                          ? "wrong"
             : sunzi_builder_get_state(builder) == SUNZI_PROVED ? "proved"
                                                                : "probable");
  mpz_clears(x, expected, NULL);
  return is_right;
}
