// The remaindering loop: a builder's settings, its steps, its controllers and its results.
#include "api/boundary.hpp"
#include "cra/controller.hpp"

#include <cinttypes>

using namespace sunzi;

struct sunzi_builder : cra::Builder {
  using Builder::Builder;
};

namespace {

constexpr uint64_t most_bound_bits = uint64_t{1} << 40;

void require_bound(uint64_t bits) {
  if (bits > most_bound_bits)
    fail(SUNZI_TOO_LARGE, "a bound of %" PRIu64 " bits is more than the limit of 2^40", bits);
}

void require_result(const sunzi_builder *builder) {
  if (!builder->is_done())
    fail(SUNZI_INVALID_ARGUMENT, "the builder has no result yet");
}

sunzi_status create(sunzi_builder **out, const cra::Goal &goal, const sunzi_options *options) {
  return creating(out, [&] {
    require_length(goal.length);
    require_bound(goal.num_bits);
    require_bound(goal.den_bits);
    if (goal.den_bits == 0)
      fail(SUNZI_INVALID_ARGUMENT, "no denominator is below 2^0");
    return new sunzi_builder(goal, or_defaults(options));
  });
}

} // namespace

sunzi_status sunzi_builder_create(sunzi_builder **out, size_t length, uint64_t bits, const sunzi_options *options) {
  return create(out, {length, false, bits, 1}, options);
}

sunzi_status sunzi_builder_create_rational(sunzi_builder **out, size_t length, uint64_t num_bits, uint64_t den_bits,
                                           const sunzi_options *options) {
  return create(out, {length, true, num_bits, den_bits}, options);
}

void sunzi_builder_destroy(sunzi_builder *builder) { delete builder; }

sunzi_status sunzi_builder_set_termination(sunzi_builder *builder, sunzi_termination termination,
                                           double failure_probability) {
  return guarded_on(builder, "builder", [&] {
    if (static_cast<unsigned>(termination) > SUNZI_AMORTISED)
      fail(SUNZI_INVALID_ARGUMENT, "%d is not a termination", static_cast<int>(termination));
    cra::Goal goal = builder->goal();
    goal.termination = termination;
    goal.certainty = termination != SUNZI_AT_BOUND ? certainty_of(failure_probability) : 0;
    builder->set_goal(goal);
  });
}

sunzi_status sunzi_builder_set_tolerance(sunzi_builder *builder, uint64_t wrong_bits) {
  return guarded_on(builder, "builder", [&] {
    require_bound(wrong_bits);
    cra::Goal goal = builder->goal();
    goal.wrong_bits = wrong_bits;
    builder->set_goal(goal);
  });
}

sunzi_status sunzi_builder_set_modulus_bits(sunzi_builder *builder, unsigned modulus_bits) {
  return guarded_on(builder, "builder", [&] {
    require_modulus_bits(modulus_bits);
    builder->supply().set_modulus_bits(modulus_bits);
  });
}

sunzi_status sunzi_builder_set_seed(sunzi_builder *builder, uint64_t seed) {
  return guarded_on(builder, "builder", [&] { builder->supply().set_seed(seed); });
}

sunzi_status sunzi_builder_set_prime_source(sunzi_builder *builder, sunzi_prime_source source, void *context) {
  return guarded_on(builder, "builder", [&] { builder->supply().set_source(source, context); });
}

sunzi_status sunzi_builder_set_patience(sunzi_builder *builder, uint64_t count) {
  return guarded_on(builder, "builder", [&] { builder->set_patience(count); });
}

sunzi_status sunzi_builder_set_checkpoint(sunzi_builder *builder, const char *path, unsigned seconds) {
  return guarded_on(builder, "builder", [&] {
    if (path != nullptr && *path == 0)
      fail(SUNZI_INVALID_ARGUMENT, "the path is empty");
    builder->set_checkpoint(path, seconds);
  });
}

sunzi_status sunzi_builder_run(sunzi_builder *builder, sunzi_black_box box, void *context) {
  return guarded_on(builder, "builder", [&] {
    if (box == nullptr)
      fail(SUNZI_INVALID_ARGUMENT, "box is a null pointer");
    cra::run(*builder, box, context);
  });
}

sunzi_status sunzi_builder_next(uint64_t *prime, sunzi_builder *builder) {
  return guarded_on(builder, "builder", [&] {
    require_pointer(prime, "prime");
    *prime = builder->next();
  });
}

sunzi_status sunzi_builder_put(sunzi_builder *builder, sunzi_verdict verdict, uint64_t prime, const uint64_t *residues,
                               uint64_t grade) {
  return guarded_on(builder, "builder", [&] {
    if (prime < 2)
      fail(SUNZI_INVALID_ARGUMENT, "%" PRIu64 " is not a prime", prime);
    if (verdict == SUNZI_IMAGE_GOOD || verdict == SUNZI_IMAGE_RESTART)
      require_array(residues, "residues", builder->goal().length, 1);
    builder->put(verdict, prime, words_at(residues), grade);
    builder->report_progress();
  });
}

sunzi_status sunzi_builder_recall(sunzi_builder *builder) {
  return guarded_on(builder, "builder", [&] { builder->recall(); });
}

sunzi_builder_state sunzi_builder_get_state(const sunzi_builder *builder) {
  return builder != nullptr ? builder->result().state : SUNZI_RUNNING;
}

size_t sunzi_builder_length(const sunzi_builder *builder) { return builder != nullptr ? builder->goal().length : 0; }

size_t sunzi_builder_prime_count(const sunzi_builder *builder) {
  return builder != nullptr ? builder->prime_count() : 0;
}

sunzi_status sunzi_builder_get(mpz_ptr xs, const sunzi_builder *builder) {
  return guarded_on(builder, "builder", [&] {
    require_array(xs, "xs", builder->goal().length, 1);
    if (builder->goal().rational)
      fail(SUNZI_INVALID_ARGUMENT, "the builder is for rationals");
    require_result(builder);
    for (const Integer &x : builder->result().integers)
      mpz_set(xs++, x);
  });
}

sunzi_status sunzi_builder_get_rationals(mpq_ptr qs, const sunzi_builder *builder) {
  return guarded_on(builder, "builder", [&] {
    require_array(qs, "qs", builder->goal().length, 1);
    require_result(builder);
    for (const Integer &x : builder->result().integers)
      mpq_set_z(qs++, x);
    for (const rational::Fraction &f : builder->result().fractions) {
      mpq_set_num(qs, f.num);
      mpq_set_den(qs++, f.den);
    }
  });
}

const uint64_t *sunzi_builder_wrong_primes(size_t *count, const sunzi_builder *builder) {
  if (count != nullptr)
    *count = builder != nullptr ? builder->result().wrong_primes.size() : 0;
  return builder != nullptr ? as_uint64(builder->result().wrong_primes.data()) : nullptr;
}

sunzi_status sunzi_builder_save(const sunzi_builder *builder, const char *path) {
  return guarded_on(builder, "builder", [&] {
    require_pointer(path, "path");
    builder->save(path);
  });
}

sunzi_status sunzi_builder_resume(sunzi_builder *builder, const char *path) {
  return guarded_on(builder, "builder", [&] {
    require_pointer(path, "path");
    builder->resume(path);
  });
}
