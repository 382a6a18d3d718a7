/* The loop with a loose bound, ended early. */
#include "factorial_box.h"

#include <stdio.h>

int main(void) {
  unsigned n = 5000;
  sunzi_builder *builder = NULL;
  /* One integer, below 2^100000. */
  const int has_run = sunzi_builder_create(&builder, 1, 100000, NULL) == SUNZI_OK &&
                      sunzi_builder_set_termination(builder, SUNZI_AMORTISED, 1e-18) == SUNZI_OK &&
                      sunzi_builder_run(builder, factorial_modulo, &n) == SUNZI_OK;
  if (!has_run)
    fprintf(stderr, "%s\n", sunzi_last_error());
  const int is_right = has_run && report_factorial(builder, n);
  sunzi_builder_destroy(builder);
  return is_right ? 0 : 1;
}
