/* What a release stored opens whole. `stored write FOLDER`, linked to that release, made its two checkpoints, and the
 * command at the head of gentle.txt made that. `stored read FOLDER` checks all three. It uses only what 1.0.0 has. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunzi/sunzi.h>

enum { LENGTH = 3, BITS = 400, STORED_IMAGES = 5, GRADE = 7 };

#define REQUIRE(condition) require(condition, #condition)
static void require(int holds, const char *condition) {
  if (!holds) {
    fprintf(stderr, "failed: %s (%s)\n", condition, sunzi_last_error());
    exit(1);
  }
}

typedef struct {
  mpq_t values[LENGTH];
  uint64_t first_primes[STORED_IMAGES + 1]; /* of which one was skipped */
  int calls, is_writing;
} Box;

static sunzi_verdict image_of(void *context, sunzi_image *image) {
  Box *box = context;
  ++box->calls;
  if (box->is_writing && (box->calls == 2 || box->calls > STORED_IMAGES + 1))
    return box->calls == 2 ? SUNZI_IMAGE_SKIP : SUNZI_IMAGE_FAILED;
  for (int i = 0; i <= STORED_IMAGES; ++i)
    REQUIRE(box->is_writing || image->prime != box->first_primes[i]);
  mpz_t p, residue;
  mpz_init_set_ui(p, image->prime);
  mpz_init(residue);
  for (int k = 0; k < LENGTH; ++k) {
    mpz_invert(residue, mpq_denref(box->values[k]), p);
    mpz_mul(residue, residue, mpq_numref(box->values[k]));
    image->residues[k] = mpz_fdiv_ui(residue, image->prime);
  }
  mpz_clears(p, residue, NULL);
  image->grade = GRADE;
  return SUNZI_IMAGE_GOOD;
}

static void check_result(const sunzi_builder *builder, const Box *box) {
  mpq_t found[LENGTH];
  for (int k = 0; k < LENGTH; ++k)
    mpq_init(found[k]);
  REQUIRE(sunzi_builder_get_rationals(found[0], builder) == SUNZI_OK);
  for (int k = 0; k < LENGTH; ++k) {
    REQUIRE(mpq_equal(found[k], box->values[k]));
    mpq_clear(found[k]);
  }
}

static void use_checkpoint(const char *path, int is_rational, int is_writing) {
  Box box = {.is_writing = is_writing};
  for (int k = 0; k < LENGTH; ++k) {
    mpq_init(box.values[k]);
    mpz_ui_pow_ui(mpq_numref(box.values[k]), 3, 250 - k);
    mpz_mul_si(mpq_numref(box.values[k]), mpq_numref(box.values[k]), 1 - k);
    mpz_ui_pow_ui(mpq_denref(box.values[k]), 5, is_rational && k != 1 ? 40 : 0);
  }
  sunzi_basis *primes = NULL;
  REQUIRE(sunzi_basis_create_primes(&primes, BITS, 50, NULL) == SUNZI_OK);
  for (int i = 0; i <= STORED_IMAGES; ++i)
    box.first_primes[i] = sunzi_basis_moduli(primes)[i];
  sunzi_basis_destroy(primes);

  sunzi_builder *builder = NULL;
  REQUIRE((is_rational ? sunzi_builder_create_rational(&builder, LENGTH, BITS, 100, NULL)
                       : sunzi_builder_create(&builder, LENGTH, BITS, NULL)) == SUNZI_OK);
  if (is_writing) {
    REQUIRE(sunzi_builder_run(builder, image_of, &box) == SUNZI_BLACK_BOX_FAILED);
    REQUIRE(sunzi_builder_save(builder, path) == SUNZI_OK);
  } else {
    REQUIRE(sunzi_builder_resume(builder, path) == SUNZI_OK);
    REQUIRE(sunzi_builder_prime_count(builder) == STORED_IMAGES);
    REQUIRE(sunzi_builder_run(builder, image_of, &box) == SUNZI_OK);
    check_result(builder, &box);
  }
  sunzi_builder_destroy(builder);
  for (int k = 0; k < LENGTH; ++k)
    mpq_clear(box.values[k]);
}

/* The basis has every modulus of the text, in order. A row has four, after its epsilon. */
static void read_table(const char *path) {
  static char text[4096];
  FILE *file = fopen(path, "rb");
  REQUIRE(file != NULL);
  const size_t length = fread(text, 1, sizeof text - 1, file);
  fclose(file);
  sunzi_basis *basis = NULL;
  REQUIRE(sunzi_basis_create_from_table(&basis, text, length, NULL) == SUNZI_OK);
  char *next = strchr(strrchr(text, '#'), '\n');
  for (size_t i = 0; i < sunzi_basis_count(basis); ++i) {
    REQUIRE(i % 4 != 0 || strtoull(next, &next, 10) != 0);
    REQUIRE(strtoull(next, &next, 10) == sunzi_basis_moduli(basis)[i]);
  }
  REQUIRE(strcmp(next, "\n") == 0);
  sunzi_basis_destroy(basis);
}

static const char *path_of(const char *folder, const char *name) {
  static char path[4096];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  return path;
}

int main(int argc, char **argv) {
  REQUIRE(argc == 3);
  const int is_writing = strcmp(argv[1], "write") == 0;
  use_checkpoint(path_of(argv[2], "integers.checkpoint"), 0, is_writing);
  use_checkpoint(path_of(argv[2], "rationals.checkpoint"), 1, is_writing);
  if (!is_writing)
    read_table(path_of(argv[2], "gentle.txt"));
  return 0;
}
