/* A host that uses FFTW, and loads and unloads the module at argv[1]. It links neither sunzi nor oneTBB. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */
#include <dlfcn.h>
#include <fftw3.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(claim)                                                                                                 \
  if (!(claim))                                                                                                        \
  exit(fprintf(stderr, "line %d: %s is false\n", __LINE__, #claim) != 0)

enum { limbs = 200000 };

static void find(void *function, void *module, const char *name) {
  void *address = dlsym(module, name);
  REQUIRE(address != NULL);
  memcpy(function, (const void *)&address, sizeof address);
}

/* On a thread that then ends, so that no destructor of a thread keeps the module loaded. */
static void *square_on_two_threads(void *module) {
  static uint64_t a[limbs], square[2 * limbs];
  int (*create)(void **), (*set_threads)(void *, size_t), (*mul)(void *, void *, size_t, void *, size_t, void *);
  void *options = NULL;
  find((void *)&create, module, "sunzi_options_create");
  find((void *)&set_threads, module, "sunzi_options_set_threads");
  find((void *)&mul, module, "sunzi_mul");
  memset(a, 0xff, sizeof a);
  REQUIRE(create(&options) == 0 && set_threads(options, 2) == 0 && mul(square, a, limbs, a, limbs, options) == 0);
  REQUIRE(square[0] == 1 && square[limbs] == UINT64_MAX - 1);
  return NULL;
}

int main(int argc, char **argv) {
  REQUIRE(argc == 2);
  void *module = dlopen(argv[1], RTLD_NOW);
  REQUIRE(module != NULL && dlclose(module) == 0);
  fftw_complex x[8];
  fftw_plan plan = fftw_plan_dft_1d(8, x, x, FFTW_FORWARD, FFTW_ESTIMATE);
  REQUIRE(plan != NULL);
  fftw_destroy_plan(plan);

  pthread_t thread;
  module = dlopen(argv[1], RTLD_NOW);
  REQUIRE(module != NULL && pthread_create(&thread, NULL, square_on_two_threads, module) == 0);
  REQUIRE(pthread_join(thread, NULL) == 0 && dlclose(module) == 0);
  /* A worker may still be running in either. */
  REQUIRE(dlopen(argv[1], RTLD_NOW | RTLD_NOLOAD) != NULL);
  REQUIRE(dlopen("libtbb.so.12", RTLD_NOW | RTLD_NOLOAD) != NULL);
  return 0;
}
