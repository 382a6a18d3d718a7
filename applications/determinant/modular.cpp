// The remaindering loop whose black box is an elimination modulo a prime, on the CPU or on a device. It steps the
// builder itself, a group of primes at a time, so that long entries go through a batch reduction.
#include "applications/determinant/methods.hpp"

#include "cra/builder.hpp"
#include "kernels/basis/runs.hpp"
#include "kernels/gpu/gpu.hpp"
#include "kernels/matrix/short_integers.hpp"
#include "kernels/mul/integers.hpp"

namespace sunzi::applications {
namespace {

using cra::Builder;
using cra::Goal;

Goal goal_for(const Problem &quotient, Word certainty) {
  // A test for early termination costs about the bound's length, and an image the cube of the order. Where the test is
  // the cheaper, it may follow every prime.
  const size_t n = quotient.order;
  const sunzi_termination early = n * n >= quotient.bound_bits / n ? SUNZI_EARLIEST : SUNZI_AMORTISED;
  return {.length = 1,
          .rational = false,
          .num_bits = quotient.bound_bits,
          .den_bits = 1,
          .termination = certainty != 0 ? early : SUNZI_AT_BOUND,
          .certainty = certainty};
}

// The loop for the scaled determinant over its known divisor.
class QuotientLoop {
public:
  QuotientLoop(const ScaledMatrix &a, const Findings &known, Word certainty, const sunzi_options &options)
      : matrix(a), given(options), divisor_(known.divisor),
        quotient_{a.problem.order, a.problem.entries, a.problem.bound_bits + 1 - bit_count(divisor_)},
        builder_(goal_for(quotient_, certainty), a.problem.with_room_for_tables(options)) {
    builder_.set_patience(UINT64_MAX);
    for (const Image &image : known.images)
      hand_in(image);
  }

  [[nodiscard]] const Problem &quotient() const { return quotient_; }
  Builder &builder() { return builder_; }

  std::vector<Word> next_primes(size_t most) {
    std::vector<Word> primes;
    while (primes.size() < most && (primes.empty() || primes.back() != 0))
      primes.push_back(builder_.next());
    std::erase(primes, 0);
    return primes;
  }

  // An image is the determinant before the scale, or the prime itself if that divides a denominator. `scales` has the
  // scale's residues, or is null if those are cheap enough one at a time.
  void hand_in(std::span<const Word> primes, const Word *images, const Word *scales = nullptr) {
    for (size_t k = 0; k < primes.size(); ++k) {
      const Word prime = primes[k];
      const Word scale = scales != nullptr ? scales[k] : matrix.scale != nullptr ? residue_of(matrix.scale, prime) : 1;
      hand_in({prime, images[k] != prime ? product_mod(images[k], scale, make_divisor(prime)) : prime});
    }
    builder_.report_progress();
  }

  // Once the builder is done.
  [[nodiscard]] Integer result() const {
    Integer det;
    set_product(det, builder_.result().integers[0], divisor_, builder_.options());
    return det;
  }

  const ScaledMatrix &matrix;
  const sunzi_options &given;

private:
  // A prime of the divisor says nothing of the quotient.
  void hand_in(Image image) {
    const auto [prime, residue] = image;
    const Word inverse = inverse_mod(residue_of(divisor_, prime), prime);
    const Word quotient = inverse != prime ? product_mod(residue, inverse, make_divisor(prime)) : 0;
    if (!builder_.is_done())
      builder_.put(residue != prime && inverse != prime ? SUNZI_IMAGE_GOOD : SUNZI_IMAGE_SKIP, prime, &quotient, 0);
  }

  mpz_srcptr divisor_;
  Problem quotient_;
  Builder builder_;
};

// A device needs many primes at once to be busy. Under early termination they grow with those already taken.
void run_on_device(QuotientLoop &loop, gpu::Device &device) {
  const ScaledMatrix &a = loop.matrix;
  Builder &builder = loop.builder();
  const size_t n = a.problem.order, entries = n * n;
  const size_t most = lesser(
      std::clamp(costs::device_group_products / n / entries, costs::least_device_primes, costs::most_device_primes),
      device.matrices_held(n));
  // Read-only copies of the structs, which close the gaps between rows.
  std::vector<__mpz_struct> parts((a.scale != nullptr ? 2 : 1) * entries);
  for (size_t k = 0; k < parts.size(); ++k)
    parts[k] = *a.part(k);
  const gpu::Operands operands{parts.data(), a.scale != nullptr ? &parts[entries] : nullptr};
  builder.supply().set_modulus_bits(63);
  while (!builder.is_done()) {
    const bool proving = builder.goal().termination == SUNZI_AT_BOUND;
    const std::vector primes =
        loop.next_primes(proving ? most : lesser(most, costs::least_device_primes + builder.prime_count() / 4));
    loop.hand_in(primes, device.determinants(primes, n, operands).data());
  }
}

class CpuLoop {
public:
  explicit CpuLoop(QuotientLoop &loop)
      : loop_(loop), builder_(loop.builder()), a_(loop.matrix), n_(a_.problem.order), entries_(n_ * n_),
        parts_(entries_ * (a_.scale != nullptr ? 2 : 1)),
        kernels_(loop_kernels(a_.problem, a_.scale != nullptr ? bit_count(a_.scale) : 0)),
        stride_(a_.problem.entries.most_bits > matrix::entry_bits ? matrix::padded_row_words(parts_) : 0),
        team_(affordable_threads()), round_(team_.threads() * (builder_.goal().termination == SUNZI_AT_BOUND
                                                                   ? greater(costs::round_products / n_ / entries_, 1)
                                                                   : 1)) {
    builder_.supply().set_modulus_bits(costs::roomy_modulus_bits(kernels_.modulus_bits));
  }

  // Until it is done, or has so many images.
  void run(size_t most_primes) {
    const size_t group = stride_ != 0 ? group_size() : round_;
    Buffer words(greater(group * stride_, parts_));
    for (size_t k = 0; stride_ == 0 && k < parts_; ++k)
      words.data()[k] = static_cast<Word>(matrix::signed_word(a_.part(k)));
    while (!builder_.is_done() && builder_.prime_count() < most_primes)
      run_group(words.data(), lesser(group, most_primes - builder_.prime_count()));
  }

private:
  [[nodiscard]] size_t work_words() const { return round_up(kernels_.determinant_scratch_words(n_), cache_line_words); }

  // The caller has asked for the threads, and for the memory that they need. Only the budget limits that.
  [[nodiscard]] size_t affordable_threads() const {
    return std::clamp<size_t>(loop_.given.memory_budget_bytes / 8 / (work_words() + stride_), 1,
                              builder_.options().threads);
  }

  // A basis as long as an entry is the cheapest to reduce by, unless it is too short to fill its kernels.
  [[nodiscard]] size_t group_size() const {
    const size_t bits = greater(a_.problem.entries.most_bits, costs::least_prime_group_bits);
    const size_t wanted = lesser(bits, loop_.quotient().bound_bits) / builder_.supply().modulus_bits() + 1;
    const size_t allowed = a_.problem.allowed_words(loop_.given), threads = team_.threads();
    const size_t affordable = (allowed - lesser(allowed, work_words())) / stride_;
    return greater(lesser(ceil_div(wanted, threads), affordable / threads), 1) * threads;
  }

  [[nodiscard]] Word image(const Word *parts, Word prime) const {
    Scratch scratch(work_words() + (a_.scale != nullptr ? entries_ : 0));
    if (a_.scale == nullptr)
      return kernels_.determinant(parts, n_, prime, scratch.data());
    Word *cleared = scratch.data() + work_words();
    const Word dens = kernels_.clear_denominators(cleared, parts, parts + entries_, n_, prime, scratch.data());
    return dens == 0 ? prime
                     : product_mod(kernels_.determinant(cleared, n_, prime, scratch.data()), inverse_mod(dens, prime),
                                   make_divisor(prime));
  }

  void run_group(Word *words, size_t count) {
    const std::vector primes = loop_.next_primes(count);
    std::vector<Word> scales(stride_ != 0 && a_.scale != nullptr ? primes.size() : 0);
    if (stride_ != 0) {
      const PlannedBasis basis(primes, builder_.options());
      reduce_runs(WordRows{words, stride_}, parts_, basis, [this](size_t k) { return view_of(a_.part(k)); });
      if (!scales.empty())
        reduce_runs(WordRows{scales.data(), 1}, 1, basis, [this](size_t) { return view_of(a_.scale); });
    }
    std::vector<Word> images(round_);
    for (size_t first = 0; first < primes.size() && !builder_.is_done(); first += round_) {
      const std::span round = std::span(primes).subspan(first, lesser(round_, primes.size() - first));
      team_.for_each(round.size(), [&](size_t k) { images[k] = image(words + (first + k) * stride_, round[k]); });
      loop_.hand_in(round, images.data(), scales.empty() ? nullptr : &scales[first]);
    }
  }

  QuotientLoop &loop_;
  Builder &builder_;
  const ScaledMatrix &a_;
  size_t n_, entries_, parts_;
  const matrix::Kernels &kernels_;
  size_t stride_; // between the residues of two primes; short parts need no reducing, and all primes share them
  Team team_;
  size_t round_; // in primes
};

} // namespace

Integer scaled_determinant(const ScaledMatrix &a, const Findings &known, Word certainty, const sunzi_options &options) {
  if (a.problem.bound_bits == 0)
    return {};
  QuotientLoop loop(a, known, certainty, options);
  options.device != nullptr ? run_on_device(loop, *options.device) : CpuLoop(loop).run(SIZE_MAX);
  return loop.result();
}

std::optional<Integer> early_determinant(const ScaledMatrix &a, size_t most_primes, Word certainty,
                                         const sunzi_options &options) {
  const Findings nothing;
  QuotientLoop loop(a, nothing, certainty, options);
  CpuLoop(loop).run(most_primes);
  return loop.builder().is_done() ? std::optional(loop.result()) : std::nullopt;
}

} // namespace sunzi::applications
